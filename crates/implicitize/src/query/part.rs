//! One curve or surface of a shape.

use super::evaluator::{Evaluator, radicands};
use crate::approx::Approximation;
use crate::approx::subject::Subject;
use crate::cad::{Piece, PieceKind};
use crate::{Control, Options, Parametrization, Polynomial, Result, equation};
use implicitize_algebra::RationalMap;
use implicitize_query::{Atlas, Bounds, Form, Operand, Sheet, Vector, Zeros, natural_range};
use implicitize_spline::{Bezier, Domain};
use nalgebra::Point3;
use std::sync::{Arc, OnceLock};

/// A curve or surface with an implicit form and, where it is known, a parametrization on a domain.
///
/// The implicit form is found when it is first needed, and kept.
#[derive(Clone, Debug, Default)]
pub struct Part {
    pub(super) piece: Option<Piece>,
    /// The number of the face that it covers a part of.
    pub(super) face: Option<usize>,
    pub(super) fit: Option<Arc<Approximation>>,
    /// The exact map of equations, without constants. That of a piece is made on demand.
    pub(super) map: Option<Parametrization>,
    pub(super) parameters: Vec<String>,
    pub(crate) sheet: Option<Sheet>,
    pub(super) polynomials: OnceLock<Vec<Polynomial>>,
    /// By what fraction the coefficients of those may be off, if they were read as decimals.
    pub(super) rounding: Option<f64>,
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

    /// The patches that cover the face at `position`.
    pub(super) fn of_face(model: &crate::faces::Model, position: usize) -> Vec<Self> {
        let (face, occurrence) = model.assembly.face(position);
        let part = |patch: &Bezier| Self {
            face: Some(model.numbers(position).0),
            parameters: vec!["u".into(), "v".into()],
            sheet: Some(Sheet::bezier(Vector::zeros(), patch, Domain::unit(patch.layout()))),
            ..Self::default()
        };
        face.patches(&occurrence.placement).iter().map(part).collect()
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

    /// The point at the given fractions of the [`domain`](Self::domain), each from 0 to 1, if there is
    /// a parametrization. It is not finite at a pole.
    ///
    /// An infinite range is followed to a million, evenly over the powers of ten. A triangle is a
    /// square with one collapsed edge.
    pub fn point(&self, fractions: &[f64]) -> Option<Point3<f64>> {
        let at = [0, 1].map(|k| fractions.get(k).copied().unwrap_or(0.0));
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
            let near: Vec<_> =
                self.sheet.iter().flat_map(Sheet::typical_points).map(Point3::from).collect();
            self.polynomials(control)?.iter().map(|p| Evaluator::new(p, &near, control)).collect()
        });
        found.map(Vec::as_slice)
    }
}

#[doc(hidden)]
impl Operand for Part {
    fn sheet(&self) -> Option<&Sheet> {
        self.sheet.as_ref()
    }

    fn form(&self) -> Form {
        if let Some(fit) = &self.fit {
            let slack = fit.bound().unwrap_or(2.0 * fit.sampled());
            let Subject::Cloud(cloud) = &fit.subject else {
                return Form::Fit { slack, bounds: None };
            };
            return Form::Fit { slack, bounds: Some(Bounds::from_ranges(&cloud.bounds)) };
        }
        match (self.rounding, self.map(), &self.sheet) {
            (Some(fraction), ..) => Form::Rounded(fraction),
            (_, Some(map), Some(_)) => Form::of_map(map),
            (_, None, Some(sheet)) if !sheet.is_bezier() || self.face.is_some() => Form::Missing,
            _ => Form::Exact,
        }
    }

    fn map(&self) -> Option<&RationalMap> {
        self.map.as_ref()?.rational().ok()
    }

    fn equations(&self, control: &Control) -> Result<Vec<&implicitize_query::Evaluator>> {
        Ok(self.evaluators(control)?.iter().map(|evaluator| &evaluator.0).collect())
    }

    fn zeros(&self, control: &Control) -> Result<Zeros<'_>> {
        let polynomials = self.polynomials(control)?;
        let radicands = polynomials.first().map_or(Ok(Vec::new()), radicands)?;
        Ok(Zeros { polys: polynomials.iter().map(|p| &p.poly).collect(), radicands })
    }

    fn atlas(&self, extended: bool, control: &Control) -> Result<Option<&Atlas>> {
        let cell = &self.atlases[usize::from(extended)];
        if cell.get().is_some() || self.sheet.is_none() {
            return Ok(cell.get());
        }
        let Some(parametrization) = self.parametrization() else { return Ok(None) };
        let map = parametrization.rational()?;
        let ranges = if extended {
            let each = self.parameters.iter().map(|name| natural_range(Some(map), name));
            each.collect::<Result<_>>()?
        } else {
            self.domain().to_vec()
        };
        let is_triangle = self.piece().is_some_and(|piece| piece.kind() == PieceKind::Triangle);
        cached(cell, || Atlas::new(map, &ranges, is_triangle, control)).map(Some)
    }

    fn label(&self) -> Option<String> {
        self.piece().map(Piece::label)
    }
}

/// The value in `cell`, made if need be. No thread waits for another, which could deadlock a pool.
fn cached<T>(cell: &OnceLock<T>, make: impl FnOnce() -> Result<T>) -> Result<&T> {
    match cell.get() {
        Some(value) => Ok(value),
        None => make().map(|value| cell.get_or_init(|| value)),
    }
}
