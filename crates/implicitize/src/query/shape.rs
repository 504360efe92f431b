//! What queries are asked of.

use super::part::Part;
use crate::approx::Approximation;
use crate::approx::subject::Subject;
use crate::cad::{Model, Piece};
use crate::{Error, Polynomial, Result, faces};
use implicitize_faces::Filled;
use implicitize_query::{Equations, Sheet, Vector};
use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

/// Curves and surfaces, all in the plane or all in space.
#[derive(Clone, Debug)]
pub struct Shape {
    pub(super) coordinates: Vec<String>,
    pub(super) parts: Vec<Part>,
    /// The implicit equations that it was typed as, if it was.
    pub(crate) typed: Option<Equations>,
    /// The trimmed faces that it is. Its parts are then made only if they are asked for.
    pub(crate) model: Option<faces::Model>,
    pub(super) face_parts: OnceLock<Vec<Part>>,
    /// The origin and the direction, if it is a ray.
    pub(super) ray: Option<[Vector; 2]>,
    /// The region that an SVG drawing fills.
    pub(super) filled: Option<Arc<Filled>>,
}

impl Shape {
    pub(super) fn new(coordinates: Vec<String>, parts: Vec<Part>) -> Self {
        Self {
            coordinates,
            parts,
            typed: None,
            model: None,
            face_parts: OnceLock::new(),
            ray: None,
            filled: None,
        }
    }

    /// The zeros of `equations`, whose coefficients may be off by the fraction `rounding`.
    pub(super) fn implicit(
        Equations { variables, polys }: Equations,
        rounding: Option<f64>,
    ) -> Self {
        let coordinates = variables.coordinates().to_vec();
        let polynomials = Polynomial::all(polys, variables).into();
        Self::new(coordinates, vec![Part { polynomials, rounding, ..Part::default() }])
    }

    /// Itself beside a shape with these `coordinates`: a typed `y = 0` is a line or a plane.
    pub(super) fn beside(&self, coordinates: &[String]) -> Cow<'_, Self> {
        match self.typed.as_ref().and_then(|equations| equations.in_coordinates(coordinates)) {
            Some(equations) => Cow::Owned(Self::implicit(equations, None)),
            None => Cow::Borrowed(self),
        }
    }

    /// The parts that come from the piece with this index.
    pub(super) fn only(mut self, index: usize) -> Result<Self> {
        self.filled = None;
        self.parts.retain(|part| part.piece().is_some_and(|piece| piece.index() == index));
        if self.parts.is_empty() {
            Err(Error::input(format!("there is no piece {index}")))
        } else {
            Ok(self)
        }
    }

    /// The parts of all the shapes.
    pub(super) fn join(shapes: impl IntoIterator<Item = Result<Self>>) -> Result<Self> {
        let mut shapes = shapes.into_iter();
        let mut all =
            shapes.next().ok_or_else(|| Error::input("there is no curve or surface"))??;
        for shape in shapes {
            let shape = shape?;
            if shape.dimension() != all.dimension() {
                return Err(Error::input("some pieces lie in the plane and others in space"));
            }
            all.parts.extend(shape.parts);
        }
        Ok(all)
    }

    /// Whether it comes from an SVG drawing, whose `y` runs downwards.
    pub(crate) fn is_y_down(&self) -> bool {
        self.parts.first().and_then(Part::piece).is_some_and(|piece| piece.is_y_down)
    }

    /// The names of the coordinates.
    pub fn coordinates(&self) -> &[String] {
        &self.coordinates
    }

    /// 2 in the plane, 3 in space.
    pub fn dimension(&self) -> usize {
        self.coordinates.len()
    }

    /// The parts in file order, at least one.
    ///
    /// Those of a model of faces are patches that cover the faces, and some of what is trimmed away.
    pub fn parts(&self) -> &[Part] {
        let Some(model) = &self.model else { return &self.parts };
        let parts = (0..model.len()).flat_map(|position| Part::of_face(model, position));
        self.face_parts.get_or_init(|| parts.collect())
    }

    /// The trimmed and placed faces that it is, if it was read from a file that has any.
    pub fn faces(&self) -> Option<&faces::Model> {
        self.model.as_ref()
    }
}

impl From<Piece> for Shape {
    fn from(piece: Piece) -> Self {
        let coordinates = ["x", "y", "z"][..piece.dimension()].iter().map(|&name| name.into());
        Self::new(coordinates.collect(), vec![Part::of_piece(piece)])
    }
}

/// It fails for a model that is empty, or that mixes the plane with space.
impl TryFrom<&Model> for Shape {
    type Error = Error;

    fn try_from(model: &Model) -> Result<Self> {
        let mut shape = Self::join(model.outline().map(|piece| Ok(piece.into())))?;
        shape.filled = model.filled().map(Arc::new);
        Ok(shape)
    }
}

impl From<faces::Model> for Shape {
    fn from(model: faces::Model) -> Self {
        Self {
            model: Some(model),
            ..Self::new(["x", "y", "z"].map(String::from).into(), Vec::new())
        }
    }
}

impl From<Approximation> for Shape {
    fn from(fit: Approximation) -> Self {
        let mut parts: Vec<Part> = match &fit.subject {
            Subject::Formula(formula) => {
                let sheet =
                    Sheet::formula(formula.functions.clone(), formula.domain.pairs().to_vec());
                let parameters = formula.functions.parameters.clone();
                vec![Part { parameters, sheet: Some(sheet), ..Part::default() }]
            }
            Subject::Cloud(_) => vec![Part::default()],
            _ => fit.pieces().iter().cloned().map(Part::of_piece).collect(),
        };
        let fit = Arc::new(fit);
        parts.iter_mut().for_each(|part| part.fit = Some(fit.clone()));
        Self::new(fit.coordinates(), parts)
    }
}
