//! The methods that find an implicit equation.

implicitize_base::named_enum! {
    /// How the implicit equation is found. Every method gives the same certified answer.
    #[derive(Default)]
    pub enum Method "method" {
        /// The fastest method that applies.
        #[default]
        Auto = "auto",
        /// Interpolation modulo primes.
        Modular = "modular",
        /// A floating-point kernel vector, refined and rationalized.
        Svd = "svd",
        /// Sylvester resultants, iterated when there are several parameters.
        Sylvester = "sylvester",
        /// Bezout's matrix.
        Bezout = "bezout",
        /// The resultant of a plane curve's mu-basis.
        MuBasis = "mu-basis",
        /// Elimination by a Groebner basis.
        Groebner = "groebner",
    }
}
