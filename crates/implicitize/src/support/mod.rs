//! Not built yet.

implicitize_algebra::named_enum! {
    /// How the Newton polytope is predicted.
    #[derive(Default)]
    pub enum Predictor "predictor" {
        /// The tightest valid prediction.
        #[default]
        Auto = "auto",
    }
}
