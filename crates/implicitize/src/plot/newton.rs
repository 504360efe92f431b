//! The predicted Newton polygon or polytope of a shape.

use super::options::Options;
use crate::query::Shape;
use crate::support::{self, support};
use crate::{Error, Result};
use implicitize_base::option;
use implicitize_plot::views::polytope::{self, Polytope};
use implicitize_plot::{Canvas, Picture};

/// The most lattice points that are drawn. More would only fill the picture.
const MAX_POINTS: u64 = 100_000;

pub(super) fn draw(shape: &Shape, options: &Options, canvas: &Canvas) -> Result<Picture> {
    let control = &options.control;
    let [part] = shape.parts() else {
        return Err(Error::input("each piece has its own Newton polygon")
            .with_help(format!("choose one with {}", option("piece"))));
    };
    let map = part.parametrization().ok_or_else(|| {
        Error::input(
            "a Newton polygon is predicted from a rational parametrization, and here is none",
        )
    })?;
    let asked = support::Options::new().predictor(options.predictor).seed(options.seed);
    let asked = asked.control(control.clone());
    if support(&map, &asked)?.lattice_point_count() > Some(MAX_POINTS) {
        return Err(Error::limit(format!("the lattice points are past the limit of {MAX_POINTS}")));
    }
    let prediction = support(&map, &asked.points(true))?;
    let facets = prediction.facets();
    let predicted = Polytope {
        dimension: prediction.dimension(),
        vertices: prediction.vertices(),
        facets: facets.iter().map(|facet| (&facet.normal[..], facet.offset)).collect(),
        points: prediction.points().into_iter().flatten().collect(),
    };
    let terms = part.polynomials(control)?.iter().flat_map(|polynomial| polynomial.terms());
    let terms = terms.map(|term| term.exponents[..shape.dimension()].to_vec()).collect();
    polytope::draw(&predicted, terms, canvas)
}
