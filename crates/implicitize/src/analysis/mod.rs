//! What a parametrization is like: its dimension, its degree, its inverse and its moving lines.
//!
//! The questions are those of Gao and Chou (1992).
//!
//! ```
//! use implicitize::analysis::{Options, analyze};
//!
//! let folium = "x = 3t/(1 + t^3); y = 3t^2/(1 + t^3)".parse()?;
//! let analysis = analyze(&folium, &Options::new())?;
//! assert_eq!(analysis.map_degree(), Some(1));
//! assert_eq!(analysis.inversion().unwrap()[0].to_string(), "t = y/x");
//! # Ok::<(), implicitize::Error>(())
//! ```

mod formula;
mod report;
mod result;

pub use formula::Formula;
pub use result::{Analysis, Reparametrization};

use crate::certificate::certify;
use crate::parametrization::Form;
use crate::{Certificate, Certify, Control, Parametrization, Result};
use implicitize_algebra::blackbox::unlucky;
use implicitize_algebra::{Poly, RationalMap};
use implicitize_elimination::analysis::Analyzer;
use std::cell::Cell;

/// Options of [`analyze`].
#[derive(Clone, Debug, Default)]
pub struct Options {
    complete: bool,
    seed: u64,
    control: Control,
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Finds every formula, however large. By default one that would take more than some seconds is
    /// left out, and listed in [`Analysis::omitted`].
    pub fn complete(self, complete: bool) -> Self {
        Self { complete, ..self }
    }

    /// Seeds the random samples. Only the values given to redundant parameters depend on it.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets the limits, and where notes and progress go.
    pub fn control(self, control: Control) -> Self {
        Self { control, ..self }
    }
}

/// Analyzes a parametrization, for generic values of its constants.
///
/// Every formula in the result has been checked by composition with the input. An angle `t` is read
/// through `tan(t/2)`, so the results are those of one period. The [module](self) has an example.
///
/// # Errors
///
/// [`NoAnswer`](crate::ErrorKind::NoAnswer) if the map is not algebraic, as when a parameter stands
/// both inside and outside a sine. [`Limit`](crate::ErrorKind::Limit) past a limit of the control.
pub fn analyze(parametrization: &Parametrization, options: &Options) -> Result<Analysis> {
    let Options { complete, seed, ref control } = *options;
    let weakest = Cell::new(None::<Certificate>);
    let certify = |map: &RationalMap, polys: &[Poly]| {
        let passed = certify(map, polys, Certify::Probable, control)?.ok_or_else(unlucky)?;
        if weakest.get().is_none_or(|weakest| weakest.error_bound() < passed.error_bound()) {
            weakest.set(Some(passed));
        }
        Ok(())
    };
    let analyzer = Analyzer { complete, seed, control, certify: &certify };
    let found = match &parametrization.form {
        Form::Rational(map) => analyzer.analyze(map)?,
        Form::Algebraic { map, .. } => analyzer.analyze_algebraic(map)?,
    };
    Ok(Analysis::new(parametrization, found, weakest.get()))
}
