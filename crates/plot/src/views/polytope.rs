//! A predicted Newton polygon or polytope, with the terms that the equation has.

use crate::chart::{Axis, counted};
use crate::colour::{CURVE, ZERO_CURVE};
use crate::scene::{Content, Layer};
use crate::stage::Stage;
use crate::{Bounds, Canvas, Line, Picture, Vector, viewport};
use implicitize_base::Result;
use std::collections::HashSet;

/// The angles from which a polytope shows its slanted face, and few points hide each other.
const CAMERA: [f64; 2] = [33.0, 21.0];
const EDGE_COLOUR: &str = "#555555";

/// A lattice polytope in two or three coordinates.
pub struct Polytope<'a> {
    /// Its own dimension, which may be lower.
    pub dimension: usize,
    /// The corners.
    pub vertices: &'a [Vec<i64>],
    /// The normal and the offset of each facet.
    pub facets: Vec<(&'a [i128], i128)>,
    /// The lattice points.
    pub points: Vec<&'a [u32]>,
}

/// Draws `polytope` with `terms`, the exponents of the equation.
pub fn draw(polytope: &Polytope<'_>, mut terms: Vec<Vec<u32>>, canvas: &Canvas) -> Result<Picture> {
    terms.sort();
    terms.dedup();
    let mut label = format!("{} of the equation", counted(terms.len(), "term"));
    if let Some(moved) = polytope.moved_inside(&terms) {
        terms = moved;
        label += ", times a monomial";
    }
    let predicted: Vec<Vector> = polytope.points.iter().map(|point| place(point)).collect();
    let actual: Vec<Vector> = terms.iter().map(|term| place(term)).collect();

    let dimension = canvas.dimension();
    let is_polygon = dimension == 2;
    let all = || predicted.iter().chain(&actual);
    let top = all().fold(1f64, |top, point| top.max(point.max()));
    let corner = |value: f64| Bounds::cube(dimension, value).high;
    let highest = all().fold(corner(top / 2.0), |high, point| high.sup(point));
    let margin = corner(if is_polygon { 0.5f64.max(0.03 * top) } else { 0.0 });
    let camera = canvas.camera.or(Some(CAMERA));
    let canvas = Canvas { camera, is_y_down: false, ..canvas.clone() };
    let stage = Stage::exactly(Bounds { low: -margin, high: highest + margin }, &canvas)?;

    let spacing = f64::from(canvas.size[0].min(canvas.size[1])) / (top + 1.0);
    let radius = (spacing * if is_polygon { 0.3 } else { 0.08 }).clamp(1.0, 9.0);
    let dots = |points: &[Vector], radius: f64| {
        let shown = points.iter().copied().filter(|point| stage.view.excess(point) <= 0.0);
        Content::Dots(shown.collect(), radius)
    };
    let name = if is_polygon { "polygon" } else { "polytope" };
    let edges = Content::Lines(viewport::clip(&stage.view, &polytope.edges()), 1.5);
    let count = format!("{} predicted", counted(predicted.len(), "term"));
    let layers = vec![
        Layer::new(format!("predicted {name}"), EDGE_COLOUR, edges),
        Layer::new(count, ZERO_CURVE, dots(&predicted, radius)),
        Layer::new(label, CURVE, dots(&actual, 0.65 * radius)),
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

impl Polytope<'_> {
    /// The terms times a monomial that brings them inside, if they are not there already.
    fn moved_inside(&self, terms: &[Vec<u32>]) -> Option<Vec<Vec<u32>>> {
        let inside: HashSet<&[u32]> = self.points.iter().copied().collect();
        if terms.iter().all(|term| inside.contains(&term[..])) {
            return None;
        }
        // Each lattice point is tried as the image of the first term.
        self.points.iter().find_map(|image| {
            let moved = |term: &Vec<u32>| {
                let each = (0..term.len()).map(|k| (term[k] + image[k]).checked_sub(terms[0][k]));
                each.collect::<Option<Vec<u32>>>().filter(|term| inside.contains(&term[..]))
            };
            terms.iter().map(moved).collect()
        })
    }

    /// Up to dimension 3, two vertices make an edge just if they share `dimension - 1` facets.
    pub(crate) fn edges(&self) -> Vec<Line> {
        let holds = |(normal, offset): &(&[i128], i128), vertex: &[i64]| {
            normal.iter().zip(vertex).map(|(n, &e)| n * i128::from(e)).sum::<i128>() == *offset
        };
        let end = |vertex: &[i64]| Vector::from_fn(|k, _| vertex.get(k).map_or(0.0, |&e| e as f64));
        let mut edges = Vec::new();
        for (position, a) in self.vertices.iter().enumerate() {
            for b in &self.vertices[..position] {
                let shared = self.facets.iter().filter(|facet| holds(facet, a) && holds(facet, b));
                if shared.count() + 1 >= self.dimension {
                    edges.push(vec![end(a), end(b)]);
                }
            }
        }
        edges
    }
}
