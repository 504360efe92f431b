//! The predicted Newton polygon or polytope, with the terms that the equation has.

use super::stage::{LINES, Stage, counted, layer};
use super::{Options, Picture};
use crate::query::Shape;
use crate::support::{Constraint, Support, support};
use crate::{Error, Result};
use implicitize_base::option;
use implicitize_plot::chart::Axis;
use implicitize_plot::{Bounds, Content, Line, Vector};

/// The most lattice points that are drawn.
const MAX_POINTS: u64 = 100_000;
/// The angles from which a polytope shows its slanted face, and few points hide each other.
const CAMERA: [f64; 2] = [33.0, 21.0];

pub(super) fn draw(shape: &Shape, options: &Options) -> Result<Picture> {
    let (dimension, control) = (shape.dimension(), &options.control);
    let [part] = shape.parts() else {
        return Err(Error::input("each piece has its own Newton polygon")
            .with_help(format!("choose one with {}", option("piece"))));
    };
    let map = part.parametrization().ok_or_else(|| {
        Error::input(
            "a Newton polygon is predicted from a rational parametrization, and here is none",
        )
    })?;
    let asked = crate::support::Options::new().predictor(options.predictor).seed(options.seed);
    let asked = asked.control(control.clone());
    if support(&map, &asked)?.lattice_point_count() > Some(MAX_POINTS) {
        return Err(Error::limit(format!("the lattice points are past the limit of {MAX_POINTS}")));
    }
    let prediction = support(&map, &asked.points(true))?;
    let predicted: Vec<&[u32]> = prediction.points().into_iter().flatten().collect();
    let terms = part.polynomials(control)?.iter().flat_map(|polynomial| polynomial.terms());
    let mut terms: Vec<Vec<u32>> = terms.map(|term| term.exponents[..dimension].to_vec()).collect();
    terms.sort();
    terms.dedup();
    let mut label = format!("{} of the equation", counted(terms.len(), "term"));
    if let Some(moved) = moved_into(&terms, &prediction, &predicted) {
        (terms, label) = (moved, label + ", times a monomial");
    }
    let [predicted, actual]: [Vec<Vector>; 2] =
        [predicted.iter().map(|e| place(e)).collect(), terms.iter().map(|e| place(e)).collect()];
    let top = predicted.iter().chain(&actual).fold(1f64, |top, point| top.max(point.max()));
    let corner = |value: f64| Vector::from_fn(|k, _| if k < dimension { value } else { 0.0 });
    let highest =
        predicted.iter().chain(&actual).fold(corner(top / 2.0), |high, point| high.sup(point));
    let margin = if dimension == 2 { 0.5f64.max(0.03 * top) } else { 0.0 };
    let view = Bounds { low: corner(-margin), high: highest + corner(margin) };
    let options = &Options { camera: options.camera.or(Some(CAMERA)), ..options.clone() };
    let stage = Stage::exactly(shape.coordinates(), view, options)?;
    let shown =
        |points: Vec<Vector>| points.into_iter().filter(|p| stage.view.excess(p) <= 0.0).collect();
    let spacing = f64::from(options.size[0].min(options.size[1])) / (top + 1.0);
    let radius = (spacing * if dimension == 2 { 0.3 } else { 0.08 }).clamp(1.0, 9.0);
    let name = if dimension == 2 { "polygon" } else { "polytope" };
    let count = format!("{} predicted", counted(predicted.len(), "term"));
    let layers = vec![
        layer(
            format!("predicted {name}"),
            "#555555",
            Content::Lines(implicitize_plot::view::clip(&stage.view, &edges(&prediction)), 1.5),
        ),
        layer(count, LINES[1], Content::Dots(shown(predicted), radius)),
        layer(label, LINES[0], Content::Dots(shown(actual), 0.65 * radius)),
    ];
    let mut scene = stage.scene(format!("Newton {name}"), layers);
    for axis in &mut scene.axes {
        *axis = Axis::counting(format!("exponent of {}", axis.label), axis.range);
    }
    stage.finish(&scene)
}

fn place(exponents: &[u32]) -> Vector {
    Vector::from_fn(|k, _| exponents.get(k).map_or(0.0, |&e| e.into()))
}

/// The terms times a monomial that brings them into the prediction, if they are not there already.
fn moved_into(
    terms: &[Vec<u32>],
    prediction: &Support,
    points: &[&[u32]],
) -> Option<Vec<Vec<u32>>> {
    let first = terms.first().filter(|_| !terms.iter().all(|term| prediction.contains(term)))?;
    points.iter().find_map(|point| {
        let moved = |term: &Vec<u32>| {
            let each = (0..term.len()).map(|k| (term[k] + point[k]).checked_sub(first[k]));
            each.collect::<Option<Vec<u32>>>().filter(|term| prediction.contains(term))
        };
        terms.iter().map(moved).collect()
    })
}

/// The edges: up to three dimensions, the pairs of vertices that share all but one facet of a corner.
fn edges(polytope: &Support) -> Vec<Line> {
    let (facets, vertices) = (polytope.facets(), polytope.vertices());
    let holds = |facet: &Constraint, vertex: &[i64]| {
        facet.normal.iter().zip(vertex).map(|(n, &e)| n * i128::from(e)).sum::<i128>()
            == facet.offset
    };
    let pairs = (0..vertices.len()).flat_map(|a| (0..a).map(move |b| [&vertices[a], &vertices[b]]));
    let is_edge = |[a, b]: &[&Vec<i64>; 2]| {
        facets.iter().filter(|f| holds(f, a) && holds(f, b)).count() + 1 >= polytope.dimension()
    };
    let end = |vertex: &Vec<i64>| Vector::from_fn(|k, _| vertex.get(k).map_or(0.0, |&e| e as f64));
    pairs.filter(is_edge).map(|pair| pair.map(end).to_vec()).collect()
}
