//! What queries need to know of one curve or surface.

use crate::evaluator::Evaluator;
use crate::exact::{Atlas, Zeros};
use crate::numerical::ZeroSet;
use crate::sheet::Sheet;
use implicitize_algebra::{ParameterKind, RationalMap};
use implicitize_base::{Control, Error, Result};
use implicitize_geometry::{Bounds, Vector};

/// The highest degree, as a rational map, at which angles, roots and exponentials are treated
/// exactly. Against a line, `cos(50 t)` has degree 100 and takes 0.1 s, while `cos(1.41 t)` beside
/// `sin(t)` has degree 282 and takes many seconds. Enclosures answer both in milliseconds.
const MAX_EXACT_DEGREE: u64 = 200;
/// An equation is centred on a point to this fraction of its coordinates. The rest costs no digits
/// that the point itself has, and powers of it up to the thirtieth fit in a double.
const CENTRED: f64 = 1e-8;

/// The implicit form that queries use.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Form {
    /// Exact polynomials.
    Exact,
    /// Polynomials whose coefficients may be off by this fraction.
    Rounded(f64),
    /// A fit, whose zero set is within `slack` of what it stands for.
    Fit {
        /// Its proved bound, or else twice its sampled distance.
        slack: f64,
        /// The box around its points, if it was fitted to points.
        bounds: Option<Bounds>,
    },
    /// There is none: the functions are not rational, or only of a very high degree.
    Missing,
}

impl Form {
    /// The form of the image of `map`.
    pub fn of_map(map: &RationalMap) -> Self {
        let is_plain = map.parameters.iter().all(|p| p.kind == ParameterKind::Power(1));
        if is_plain || degree(map) <= MAX_EXACT_DEGREE { Self::Exact } else { Self::Missing }
    }

    /// How far the zero set may be from what it stands for.
    pub fn slack(self) -> f64 {
        if let Self::Fit { slack, .. } = self { slack } else { 0.0 }
    }

    /// The box outside which no zero counts.
    pub fn bounds(self) -> Option<Bounds> {
        if let Self::Fit { bounds, .. } = self { bounds } else { None }
    }
}

/// The highest degree of a numerator or denominator of `map` in its parameters.
pub(crate) fn degree(map: &RationalMap) -> u64 {
    let polys = map.fractions.iter().flat_map(|f| [&f.numerator, &f.denominator]);
    let terms = polys.flat_map(|poly| poly.terms());
    terms
        .map(|(e, _)| implicitize_algebra::total_degree(&e[..map.parameters.len()]))
        .max()
        .unwrap_or(0)
}

/// One curve or surface of a shape. What is costly is made when it is first asked for.
pub trait Operand: Sync {
    /// The parametrization on its domain, if it has one.
    fn sheet(&self) -> Option<&Sheet>;

    /// The kind of its implicit form.
    fn form(&self) -> Form;

    /// The exact map of a formula, if it has one. A Bezier piece need not give its own.
    fn map(&self) -> Option<&RationalMap>;

    /// The polynomials of its form in floating point, accurate near it.
    fn equations(&self, control: &Control) -> Result<Vec<&Evaluator>>;

    /// The polynomials of an exact or rounded form, as they stand.
    fn zeros(&self, control: &Control) -> Result<Zeros<'_>>;

    /// The exact parametrization on its domain or, if `extended`, on all real parameters.
    fn atlas(&self, extended: bool, control: &Control) -> Result<Option<&Atlas>>;

    /// What messages call it, if it is one piece of many.
    fn label(&self) -> Option<String>;

    /// The error with the name of this operand.
    fn named_in(&self, error: Error) -> Error {
        match self.label() {
            Some(label) => error.within(label),
            None => error,
        }
    }

    /// The polynomials of an exact or rounded form, rounded anew to be accurate at `point`. Far from
    /// where they were first rounded, their terms cancel and hide small features.
    fn equations_at(&self, point: &Vector, control: &Control) -> Result<Vec<Evaluator>> {
        let zeros = self.zeros(control)?;
        let dimension =
            zeros.polys.first().map_or(0, |poly| poly.variables() - zeros.radicands.len());
        let near =
            Bounds::cube(dimension, CENTRED * point.amax()).corners().map(|corner| point + corner);
        zeros
            .polys
            .iter()
            .map(|poly| Evaluator::new(poly, &zeros.radicands, &near, control))
            .collect()
    }

    /// The zero set in floating point.
    fn zero_set(&self, control: &Control) -> Result<ZeroSet<'_>> {
        let form = self.form();
        let equations = if form == Form::Missing { Vec::new() } else { self.equations(control)? };
        Ok(ZeroSet { equations, sheet: self.sheet(), bounds: form.bounds(), slack: form.slack() })
    }
}

/// The choices that all queries take.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    /// The distance within which a point is on a shape, and a chord near its curve.
    pub tolerance: Option<f64>,
    /// Seeds the random projections of exact work.
    pub seed: u64,
    /// The limits, and where notes and progress go.
    pub control: Control,
}
