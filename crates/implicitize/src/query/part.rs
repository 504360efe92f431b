//! One curve or surface of a shape.

use super::Evaluator;
use super::read::natural_range;
use crate::approx::Approximation;
use crate::approx::subject::Subject;
use crate::cad::{Piece, PieceKind};
use crate::{Control, Error, Options, Parametrization, Polynomial, Result, equation};
use implicitize_algebra::IBig;
use implicitize_base::constant_set_to;
use implicitize_query::{Approximate, Atlas, Sheet, Vector, Zeros};
use nalgebra::Point3;
use std::sync::{Arc, OnceLock};

/// A curve or surface with an implicit form and, where it is known, a parametrization on a domain.
///
/// The implicit form is found when it is first needed, and kept.
#[derive(Clone, Debug, Default)]
pub struct Part {
    pub(super) piece: Option<Piece>,
    pub(super) fit: Option<Arc<Approximation>>,
    /// The exact map of equations, without constants. That of a piece is made on demand.
    pub(super) map: Option<Parametrization>,
    pub(super) parameters: Vec<String>,
    pub(crate) sheet: Option<Sheet>,
    pub(super) polynomials: OnceLock<Vec<Polynomial>>,
    pub(super) evaluators: OnceLock<Vec<Evaluator>>,
    /// The exact map on its domain, and on all real parameters.
    pub(super) atlases: [OnceLock<Atlas>; 2],
}

impl Part {
    pub(super) fn of_piece(piece: Piece) -> Self {
        let (origin, bezier) = piece.centered();
        let sheet = Sheet::bezier(origin, &bezier, piece.region());
        let names: &[&str] = if sheet.is_curve() { &["t"] } else { &["u", "v"] };
        let parameters = names.iter().map(|&name| name.into()).collect();
        Self { piece: Some(piece), parameters, sheet: Some(sheet), ..Self::default() }
    }

    /// The Bezier piece that it is, or that its fit stands for.
    pub fn piece(&self) -> Option<&Piece> {
        self.piece.as_ref()
    }

    /// The fit that is its implicit form. The pieces of a joint fit are parts that share one.
    pub fn approximation(&self) -> Option<&Approximation> {
        self.fit.as_deref()
    }

    /// The exact parametrization, if it has one and is no fit.
    pub fn parametrization(&self) -> Option<Parametrization> {
        let of_piece = || self.piece.as_ref().map(Piece::parametrization);
        self.fit.is_none().then(|| self.map.clone().or_else(of_piece)).flatten()
    }

    /// The names of the parameters: one, two, or none if only an implicit form is known.
    pub fn parameters(&self) -> &[String] {
        &self.parameters
    }

    /// The range of each parameter, and `[0, 1]` for those of a piece.
    ///
    /// Without a given range an angle has one period, and any other parameter has infinite ends.
    pub fn domain(&self) -> &[[f64; 2]] {
        self.sheet.as_ref().map_or(&[], Sheet::ranges)
    }

    /// The point at the given shares of the [`domain`](Self::domain), each from 0 to 1, if there is
    /// a parametrization. It is not finite at a pole.
    ///
    /// An infinite range is followed to a million, evenly over the powers of ten. A triangle is a
    /// square with one collapsed edge.
    pub fn point(&self, shares: &[f64]) -> Option<Point3<f64>> {
        let at = [0, 1].map(|k| shares.get(k).copied().unwrap_or(0.0));
        Some(self.sheet.as_ref()?.point(at).into())
    }

    /// The exact equation, or the generators of a space curve's ideal.
    ///
    /// A fit has none, nor have transcendental functions.
    pub fn polynomials(&self, control: &Control) -> Result<&[Polynomial]> {
        let found = cached(&self.polynomials, || {
            let Some(map) = self.parametrization() else { return Ok(Vec::new()) };
            let found = equation(&map, &Options::new().control(control.silent()));
            found.map(|found| found.polynomials().to_vec()).map_err(|error| self.named_in(error))
        });
        found.map(Vec::as_slice)
    }

    /// An evaluator for each polynomial of the equation or fit, accurate near this part.
    pub fn evaluators(&self, control: &Control) -> Result<&[Evaluator]> {
        let found = cached(&self.evaluators, || {
            if let Some(fit) = &self.fit {
                let each = implicitize_query::Evaluator::of_fit(&fit.fit.form);
                return Ok(each.into_iter().map(Evaluator).collect());
            }
            let near = self.typical_points();
            self.polynomials(control)?.iter().map(|p| Evaluator::new(p, &near, control)).collect()
        });
        found.map(Vec::as_slice)
    }

    /// Whether it has an exact equation.
    pub(super) fn is_exact(&self) -> bool {
        let has_polynomials = self.polynomials.get().is_some_and(|all| !all.is_empty());
        self.fit.is_none() && (self.piece.is_some() || self.map.is_some() || has_polynomials)
    }

    /// How far the zero set of its fit may be from what it stands for.
    pub(super) fn slack(&self) -> f64 {
        self.fit.as_ref().map_or(0.0, |fit| fit.bound().unwrap_or(2.0 * fit.sampled()))
    }

    /// The exact zero set of a part that has one.
    pub(super) fn zeros(&self, control: &Control) -> Result<Zeros<'_>> {
        let polynomials = self.polynomials(control)?;
        let radicands = polynomials.first().map_or(Ok(Vec::new()), radicands)?;
        Ok(Zeros { polys: polynomials.iter().map(|p| &p.poly).collect(), radicands })
    }

    /// The box around the points that its fit was made from.
    pub(super) fn cloud_bounds(&self) -> Option<[Vector; 2]> {
        let Subject::Cloud(cloud) = &self.fit.as_ref()?.subject else { return None };
        Some([0, 1].map(|end| Vector::from_fn(|k, _| cloud.bounds.get(k).map_or(0.0, |b| b[end]))))
    }

    /// The zero set in floating point.
    pub(super) fn approximate(&self, control: &Control) -> Result<Approximate<'_>> {
        let bounds = self.cloud_bounds();
        let evaluators = self.evaluators(control)?.iter().map(|evaluator| &evaluator.0).collect();
        Ok(Approximate { evaluators, sheet: self.sheet.as_ref(), bounds, slack: self.slack() })
    }

    /// The exact parametrization on its domain or, if `extended`, on all real parameters.
    pub(super) fn atlas(&self, extended: bool, control: &Control) -> Result<Option<&Atlas>> {
        let cell = &self.atlases[usize::from(extended)];
        if cell.get().is_some() || self.sheet.is_none() {
            return Ok(cell.get());
        }
        let Some(Parametrization { map, .. }) = self.parametrization() else { return Ok(None) };
        let ranges = match extended {
            true => self
                .parameters
                .iter()
                .map(|name| natural_range(Some(&map), name))
                .collect::<Result<_>>()?,
            false => self.domain().to_vec(),
        };
        let is_triangle = self.piece().is_some_and(|piece| piece.kind() == PieceKind::Triangle);
        cached(cell, || Atlas::new(&map, &ranges, is_triangle, control)).map(Some)
    }

    /// The samples of a bounded domain, without those that run off towards a pole.
    fn typical_points(&self) -> Vec<Point3<f64>> {
        /// Points are kept within so many times the median distance from the median point.
        const SPREAD: f64 = 8.0;
        let samples = self.sheet.iter().filter(|sheet| sheet.is_bounded()).flat_map(Sheet::samples);
        let finite: Vec<&Vector> = samples.filter(|p| p.sum().is_finite()).collect();
        let median = |of: &dyn Fn(&Vector) -> f64| {
            let mut values: Vec<f64> = finite.iter().map(|p| of(p)).collect();
            values.sort_by(f64::total_cmp);
            values.get(values.len() / 2).copied().unwrap_or(0.0)
        };
        let centre = Vector::from_fn(|k, _| median(&|p| p[k]));
        let radius = SPREAD * median(&|p| (p - centre).norm());
        finite
            .iter()
            .filter(|p| (**p - centre).norm() <= radius)
            .map(|p| Point3::from(**p))
            .collect()
    }

    /// The error with the name of this part, if it is a piece.
    pub(super) fn named_in(&self, error: Error) -> Error {
        self.piece.iter().fold(error, |error, piece| error.within(piece.label()))
    }
}

/// The value in `cell`, made if need be. No thread waits for another, which could deadlock a pool.
pub(super) fn cached<T>(cell: &OnceLock<T>, make: impl FnOnce() -> Result<T>) -> Result<&T> {
    match cell.get() {
        Some(value) => Ok(value),
        None => make().map(|value| cell.get_or_init(|| value)),
    }
}

/// The numbers under the square roots of a polynomial. One with a constant is refused.
pub(super) fn radicands(polynomial: &Polynomial) -> Result<Vec<IBig>> {
    match polynomial.variables.constants() {
        [] => Ok(polynomial.variables.radicands().to_vec()),
        [constant, ..] => Err(no_value(constant)),
    }
}

pub(super) fn no_value(constant: &str) -> Error {
    Error::input(format!("the constant `{constant}` has no value"))
        .with_help(format!("give it one, as with {}", constant_set_to(constant, 1)))
}
