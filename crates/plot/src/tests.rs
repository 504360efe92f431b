//! Each step of a picture, on shapes with closed forms.

use crate::figure::simplified;
use crate::function::Function;
use crate::grid::{Grid, Zeros};
use crate::mesh::Mesh;
use crate::views::polytope::Polytope;
use crate::views::section::Plane;
use crate::{Bounds, Vector, framing, parametric};
use implicitize_base::{Control, Result};
use implicitize_query::Sheet;
use implicitize_syntax::{Symbols, parse_functions};
use nalgebra::Point3;
use std::collections::HashSet;
use std::f64::consts::{PI, TAU};

/// A polynomial that is given by its value and gradient.
struct ClosedForm(fn(&Vector) -> (f64, Vector));

impl Function for ClosedForm {
    fn jet(&self, point: &Vector) -> (f64, Vector) {
        self.0(point)
    }

    fn error(&self, _: &Vector) -> f64 {
        1e-14
    }

    fn values(&self, points: &[Point3<f64>], _: &Control) -> Result<Vec<f64>> {
        Ok(points.iter().map(|point| self.0(&point.coords).0).collect())
    }
}

const SPHERE: ClosedForm = ClosedForm(|p| (p.norm_squared() - 1.0, 2.0 * p));

fn zeros(functions: &[&dyn Function], dimension: usize, cells: usize) -> Zeros {
    Grid::new(&Bounds::cube(dimension, 1.5), cells).zeros(functions, &Control::new()).unwrap()
}

fn length(line: &[Vector]) -> f64 {
    line.windows(2).map(|pair| (pair[1] - pair[0]).norm()).sum()
}

/// The volume between a mesh and the origin, which is positive if the mesh faces away from it.
fn volume(mesh: &Mesh) -> f64 {
    let corners = mesh.triangles.iter().map(|corners| corners.map(|k| mesh.vertices[k].point));
    corners.map(|[a, b, c]| a.cross(&b).dot(&c) / 6.0).sum()
}

fn curve(text: &str, range: [f64; 2]) -> Sheet {
    let functions = parse_functions(text, &Symbols::default(), &Control::new()).unwrap();
    Sheet::formula(functions.into(), vec![range])
}

#[test]
fn a_circle_is_one_closed_line() {
    let [line] = &zeros(&[&SPHERE], 2, 60).lines[..] else { panic!("not one line") };
    assert_eq!(line.first(), line.last());
    assert!(line.iter().all(|point| (point.norm() - 1.0).abs() < 1e-12));
    assert!((length(line) - TAU).abs() < 2e-3);
}

#[test]
fn a_sphere_is_closed_and_faces_outwards() {
    let mesh = zeros(&[&SPHERE], 3, 24).mesh;
    let sides = mesh.triangles.iter().flat_map(|&[a, b, c]| [(a, b), (b, c), (c, a)]);
    let sides: HashSet<(usize, usize)> = sides.collect();
    assert!(sides.iter().all(|&(a, b)| sides.contains(&(b, a))));
    assert!((volume(&mesh) - 4.0 * PI / 3.0).abs() < 0.05);
    let upper_half = mesh.clip(|point| point.z);
    assert!((volume(&upper_half) - 2.0 * PI / 3.0).abs() < 0.03);
}

#[test]
fn two_surfaces_give_their_common_curve() {
    let plane = ClosedForm(|p| (p.z - 0.6, Vector::z()));
    let [line] = &zeros(&[&plane, &SPHERE], 3, 24).lines[..] else { panic!("not one line") };
    assert!((length(line) - 0.8 * TAU).abs() < 0.01);
}

#[test]
fn an_acnode_is_found_and_a_cusp_is_not_taken_for_one() {
    let acnodal = ClosedForm(|p| {
        let gradient = Vector::new(2.0 * p.x - 3.0 * p.x * p.x, 2.0 * p.y, 0.0);
        (p.y * p.y + p.x * p.x * (1.0 - p.x), gradient)
    });
    let cuspidal =
        ClosedForm(|p| (p.y * p.y - p.x.powi(3), Vector::new(-3.0 * p.x * p.x, 2.0 * p.y, 0.0)));
    let [point] = zeros(&[&acnodal], 2, 60).points[..] else { panic!("not one point") };
    assert!(point.norm() < 1e-9);
    assert!(zeros(&[&cuspidal], 2, 60).points.is_empty());
}

#[test]
fn a_curve_is_broken_at_its_pole() {
    let hyperbola = curve("x = t; y = 1/t", [-3.0, 3.1]);
    let lines = parametric::trace(&hyperbola, &Bounds::cube(2, 2.0), &Control::new()).unwrap();
    assert_eq!(lines.len(), 2);
    assert!(lines.iter().flatten().all(|point| (point.x * point.y - 1.0).abs() < 1e-3));
}

#[test]
fn a_half_line_is_framed_alike_in_both_directions() {
    let frame = |range| framing::of_sheet(&curve("x = t; y = t^2", range)).unwrap();
    let right = frame([1.0, f64::INFINITY]);
    let left = frame([f64::NEG_INFINITY, -1.0]);
    assert!((right.low - Vector::new(1.0, 1.0, 0.0)).norm() < 1e-9 && right.high.y < 100.0);
    assert!((left.low.x + right.high.x).abs() < 0.1 && (left.high.x + 1.0).abs() < 1e-9);
}

#[test]
fn simplifying_keeps_only_the_corner() {
    let along = (0..=10).map(|k| [f64::from(k), 0.0]);
    let up = (1..=10).map(|k| [10.0, f64::from(k)]);
    assert_eq!(simplified(along.chain(up).collect()), [[0.0, 0.0], [10.0, 0.0], [10.0, 10.0]]);
}

#[test]
fn the_diagonals_of_a_square_are_no_edges() {
    let vertices = [vec![0, 0], vec![1, 0], vec![0, 1], vec![1, 1]];
    let facets: Vec<(&[i128], i128)> =
        vec![(&[1, 0], 1), (&[0, 1], 1), (&[-1, 0], 0), (&[0, -1], 0)];
    let edges = Polytope { dimension: 2, vertices: &vertices, facets, points: Vec::new() }.edges();
    assert_eq!(edges.iter().map(|edge| length(edge)).collect::<Vec<_>>(), [1.0; 4]);
}

#[test]
fn a_section_halves_the_thinnest_side_by_default() {
    let names = ["x", "y", "z"].map(String::from);
    let slab = Bounds::from_ranges(&[[0.0, 9.0], [2.0, 3.0], [0.0, 9.0]]);
    let read = |text| Plane::read(text, &names, &slab).ok();
    assert_eq!(read(None), Some(read(Some("y = 2.5")).unwrap()));
    assert_eq!([read(Some("w=1")), read(Some("z=inf"))], [None, None]);
}
