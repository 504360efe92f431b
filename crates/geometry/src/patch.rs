//! A curve or surface on the unit interval or square.

use crate::enclosure::coordinates;
use crate::{Vector, jet};
use implicitize_base::{Error, Result};
use implicitize_spline::{Bezier, Domain, Jet};
use implicitize_syntax::Functions;
use std::sync::Arc;

/// Something that can be evaluated. Its parameters run from 0 to 1, and a curve ignores the second.
#[derive(Clone, Debug)]
pub enum Patch {
    /// A Bezier curve or tensor-product patch. [`Patch::bezier`] makes one of a triangle.
    Bezier {
        /// The point that the control points are measured from.
        origin: Vector,
        /// The piece less `origin`.
        bezier: Bezier,
    },
    /// Two or three functions of one or two parameters.
    Formula {
        /// The coordinates.
        functions: Arc<Functions>,
        /// The interval or rectangle that the unit interval or square is stretched to.
        domain: Domain,
    },
}

impl Patch {
    /// The piece `origin + bezier`. A triangle becomes a square with one collapsed edge.
    pub fn bezier(origin: Vector, bezier: &Bezier) -> Self {
        Self::Bezier { origin, bezier: bezier.to_tensor() }
    }

    /// 2 in the plane, 3 in space.
    pub fn coordinates(&self) -> usize {
        match self {
            Self::Bezier { bezier, .. } => bezier.dimension(),
            Self::Formula { functions, .. } => functions.coordinates.len(),
        }
    }

    /// 1 for a curve, 2 for a surface.
    pub fn parameters(&self) -> usize {
        match self {
            Self::Bezier { bezier, .. } => bezier.layout().parameters(),
            Self::Formula { domain, .. } => domain.pairs().len(),
        }
    }

    /// The point at `at`, which is not finite where a formula is undefined.
    pub fn point(&self, at: [f64; 2]) -> Vector {
        self.origin() + self.offset(at)
    }

    /// The point and first derivatives at `at`.
    pub fn jet(&self, at: [f64; 2]) -> Jet {
        match self {
            Self::Bezier { origin, bezier } => {
                let jet = bezier.jet(at);
                Jet { point: origin + jet.point, ..jet }
            }
            Self::Formula { functions, domain } => {
                let width = |k: usize| domain.pairs().get(k).map_or(0.0, |[low, high]| high - low);
                let own = domain.at(at);
                let variables =
                    [0, 1].map(|k| jet::Jet::<f64, 2, 0>::variable(k, own[k], width(k)));
                let values = coordinates(functions, &variables);
                let derivatives = [0, 1].map(|k| values.map(|x| x.first[k]).into());
                Jet { point: values.map(|x| x.value).into(), derivatives }
            }
        }
    }

    /// Whether it is given by functions, not by control points.
    pub fn is_formula(&self) -> bool {
        matches!(self, Self::Formula { .. })
    }

    /// The point that offsets are measured from, which keeps their digits far from zero.
    pub fn origin(&self) -> Vector {
        match self {
            Self::Bezier { origin, .. } => *origin,
            Self::Formula { .. } => Vector::zeros(),
        }
    }

    /// The fewest samples along one parameter that show its form.
    pub fn least_side(&self) -> usize {
        match self {
            Self::Bezier { bezier, .. } => {
                2 * bezier.layout().degrees().into_iter().max().unwrap_or(0) + 2
            }
            Self::Formula { .. } => [128, 24][self.parameters() - 1],
        }
    }

    fn offset(&self, at: [f64; 2]) -> Vector {
        match self {
            Self::Bezier { bezier, .. } => bezier.point(at),
            Self::Formula { functions, domain } => coordinates(functions, &domain.at(at)).into(),
        }
    }

    /// The point at `at` less the origin, or an error that says where a formula is undefined.
    pub fn finite_offset(&self, at: [f64; 2]) -> Result<Vector> {
        let offset = self.offset(at);
        match self {
            _ if offset.iter().all(|x| x.is_finite()) => Ok(offset),
            Self::Bezier { .. } => {
                Err(Error::limit("its coordinates are past the range of doubles"))
            }
            Self::Formula { functions, domain } => {
                let values = functions.parameters.iter().zip(domain.at(at));
                let place: Vec<String> =
                    values.map(|(name, value)| format!("{name} = {value}")).collect();
                Err(Error::input(format!("there is no finite real point at {}", place.join(", ")))
                    .with_help("choose a domain that leaves it out"))
            }
        }
    }
}
