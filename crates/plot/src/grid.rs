//! Zero sets from the signs on a grid.

use crate::crossing::Crossings;
use crate::function::{Function, distance};
use crate::isolated::isolated_point;
use crate::mesh::{Mesh, TRIANGLE_BYTES, Vertex};
use crate::{Bounds, Line, Vector};
use implicitize_base::{Control, Result};
use implicitize_geometry::{PrincipalAxes, direction, is_finite};
use implicitize_query::Sheet;
use nalgebra::{Matrix3, Point3};
use rayon::prelude::*;

/// Inner nodes are moved by these fractions of a cell, off the axes and diagonals where zeros gather.
const SHIFTS: [f64; 3] = [0.1372, -0.2161, 0.0593];
/// The six tetrahedra of a cube, as the orders in which a path to the far corner takes the axes.
const PATHS: [[usize; 3]; 6] = [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]];

/// The bytes of a node: its point and its value.
const NODE_BYTES: f64 = 32.0;

/// Part of a zero set.
#[derive(Clone, Debug, Default)]
pub struct Zeros {
    /// The branches of a curve. A point that is not finite is a gap.
    pub lines: Vec<Line>,
    /// The isolated points of a plane curve.
    pub points: Vec<Vector>,
    /// The sheets of a surface, with normals towards its positive side.
    pub mesh: Mesh,
    /// How many changes of sign were left out, since rounding could account for them.
    pub doubts: usize,
}

impl Zeros {
    /// Adds the zeros in `other`.
    pub fn append(&mut self, other: Self) {
        self.lines.extend(other.lines);
        self.points.extend(other.points);
        self.mesh.append(other.mesh);
        self.doubts += other.doubts;
    }

    /// The part that is at most `radius` from `sheet`.
    pub fn near(mut self, sheet: &Sheet, radius: f64) -> Self {
        let depth = |point: &Vector| radius - distance_to_net(sheet, point);
        let far = self.lines.iter_mut().flatten().filter(|point| depth(point) < 0.0);
        far.for_each(|point| point.fill(f64::NAN));
        self.points.retain(|point| depth(point) >= 0.0);
        Self { mesh: self.mesh.clip(depth), ..self }
    }

    /// The part within `view`.
    pub fn within(mut self, view: &Bounds) -> Self {
        self.points.retain(|point| view.excess(point) <= 0.0);
        Self {
            lines: crate::viewport::clip(view, &self.lines),
            mesh: self.mesh.within(view),
            ..self
        }
    }
}

/// The distance to the edges that meet at the nearest sample of `sheet`.
fn distance_to_net(sheet: &Sheet, point: &Vector) -> f64 {
    let samples = sheet.samples();
    let side = if sheet.is_curve() { samples.len() } else { samples.len().isqrt() };
    let squares = samples.iter().map(|sample| (sample - point).norm_squared()).zip(0usize..);
    let (square, k) = squares.fold((f64::INFINITY, 0), |a, b| if b.0 < a.0 { b } else { a });
    let along = [k.checked_sub(1), Some(k + 1)].map(|n| n.filter(|n| n / side == k / side));
    let neighbours = along.into_iter().chain([k.checked_sub(side), Some(k + side)]).flatten();
    let to_edge = |end: &Vector| {
        let [offset, edge] = [point, end].map(|to| to - samples[k]);
        (offset - edge * (offset.dot(&edge) / edge.norm_squared()).clamp(0.0, 1.0)).norm()
    };
    neighbours.filter_map(|n| samples.get(n)).map(to_edge).fold(square.sqrt(), f64::min)
}

/// A parallelogram or parallelepiped, cut into as many cells along each axis.
#[derive(Clone, Debug)]
pub struct Grid {
    corner: Vector,
    /// The columns are its edges. The third is zero in the plane.
    edges: Matrix3<f64>,
    cells: usize,
}

impl Grid {
    /// The grid that fills `bounds`.
    pub fn new(bounds: &Bounds, cells: usize) -> Self {
        Self { corner: bounds.low, edges: Matrix3::from_diagonal(&bounds.sides()), cells }
    }

    /// The grid along the principal axes of `sheet`, with a margin of `radius`.
    ///
    /// It is finest across a flat patch, where the sheets of its equation lie close together.
    pub fn around(sheet: &Sheet, dimension: usize, radius: f64, cells: usize) -> Option<Self> {
        let points: Vec<Vector> = sheet.samples().iter().copied().filter(is_finite).collect();
        let centre = Bounds::around(points.iter().copied())?.centre();
        let offsets = || points.iter().map(|point| point - centre);
        let axes = if dimension == 3 {
            PrincipalAxes::new(&points, &centre, dimension).rotation.transpose()
        } else {
            Matrix3::identity()
        };
        let local = Bounds::around(offsets().map(|offset| axes.tr_mul(&offset)))?;
        let margin = Vector::from_fn(|k, _| if k < dimension { 2.0 * radius } else { 0.0 });
        let local = local.with_sides(local.sides() + margin);
        let edges = axes * Matrix3::from_diagonal(&local.sides());
        Some(Self { corner: centre + axes * local.low, edges, cells })
    }

    /// The common zeros of `functions`: a curve or surface of one, or a space curve of several.
    pub fn zeros(&self, functions: &[&dyn Function], control: &Control) -> Result<Zeros> {
        let Some((&first, others)) = functions.split_first() else { return Ok(Zeros::default()) };
        let is_plane = self.edges.column(2).amax() == 0.0;
        let nodes = self.nodes(if is_plane { 2 } else { 3 }, control)?;
        let mut crossings = Crossings::new(first, &nodes, control)?;
        if is_plane {
            let lines = crossings.lines(self.triangles(), control)?;
            let points = self.isolated_points(first, &nodes, &crossings.values, control)?;
            let doubts = lines.iter().flatten().filter(|point| !is_finite(point)).count();
            return Ok(Zeros { lines, points, doubts, ..Zeros::default() });
        }
        let triangles = self.march(&nodes, &mut crossings, control)?;
        let vertex = |point: Vector| {
            control
                .check()
                .map(|()| Vertex { normal: direction(&first.jet(&point).1), ..Vertex::at(point) })
        };
        let vertices: Vec<Vertex> =
            crossings.places(control)?.into_par_iter().map(vertex).collect::<Result<_>>()?;
        let doubts = vertices.iter().filter(|vertex| !is_finite(&vertex.point)).count();
        // Clipping nothing away still drops the triangles of the doubtful vertices.
        let mesh = Mesh { vertices, triangles }.clip(|_| 0.0);
        Ok(match others {
            [] => Zeros { mesh, doubts, ..Zeros::default() },
            _ => Zeros { lines: self.on_mesh(&mesh, others, control)?, doubts, ..Zeros::default() },
        })
    }

    /// The nodes, with the first axis running fastest.
    fn nodes(&self, dimension: u32, control: &Control) -> Result<Vec<Point3<f64>>> {
        let side = self.cells + 1;
        control.reserve((side as f64).powi(dimension as i32) * NODE_BYTES, "the grid")?;
        let fraction = |k: usize, index: usize| {
            let step = index / side.pow(k as u32) % side;
            (step as f64 + if step.is_multiple_of(self.cells) { 0.0 } else { SHIFTS[k] })
                / self.cells as f64
        };
        let node =
            |index| (self.corner + self.edges * Vector::from_fn(|k, _| fraction(k, index))).into();
        Ok((0..side.pow(dimension)).into_par_iter().map(node).collect())
    }

    fn triangles(&self) -> impl Iterator<Item = [usize; 3]> {
        let cells = self.cells;
        let side = cells + 1;
        let firsts = (0..cells).flat_map(move |row| row * side..row * side + cells);
        firsts.flat_map(move |k| [[k, k + 1, k + side + 1], [k, k + side + 1, k + side]])
    }

    /// The zeros that no sign shows, from the nodes that are nearer to zero than all around them.
    fn isolated_points(
        &self,
        function: &dyn Function,
        nodes: &[Point3<f64>],
        values: &[f64],
        control: &Control,
    ) -> Result<Vec<Vector>> {
        let side = self.cells + 1;
        let cell = self.edges.diagonal() / self.cells as f64;
        let mut points: Vec<Vector> = Vec::new();
        for k in (1..self.cells).flat_map(|row| row * side + 1..row * side + self.cells) {
            let mut around = [1, side - 1, side, side + 1].into_iter().flat_map(|d| [k - d, k + d]);
            if around.all(|other| values[other] * values[k].signum() > values[k].abs()) {
                control.check()?;
                let is_new =
                    |new: &Vector| points.iter().all(|old| (old - new).norm() > cell.norm());
                let found = isolated_point(function, nodes[k].coords, cell).filter(is_new);
                points.extend(found);
            }
        }
        Ok(points)
    }

    /// Marching tetrahedra. Neighbours agree on their faces, so the mesh has no cracks.
    fn march(
        &self,
        nodes: &[Point3<f64>],
        crossings: &mut Crossings<'_>,
        control: &Control,
    ) -> Result<Vec<[usize; 3]>> {
        let cells = self.cells;
        let side = cells + 1;
        let mut triangles = Vec::new();
        let strides = [1, side, side * side];
        for row in (0..cells).flat_map(|layer| layer * side..layer * side + cells) {
            control.check()?;
            let bytes = nodes.len() as f64 * NODE_BYTES + triangles.len() as f64 * TRIANGLE_BYTES;
            control.reserve(bytes, "the mesh")?;
            for first in row * side..row * side + cells {
                for [a, b, c] in PATHS.map(|path| path.map(|axis| strides[axis])) {
                    let corners = [first, first + a, first + a + b, first + a + b + c];
                    cut(corners, nodes, crossings, &mut triangles);
                }
            }
        }
        Ok(triangles)
    }

    /// The curve in which the first of `functions` cuts the mesh, where the others vanish too.
    fn on_mesh(
        &self,
        mesh: &Mesh,
        functions: &[&dyn Function],
        control: &Control,
    ) -> Result<Vec<Line>> {
        let nodes: Vec<Point3<f64>> = mesh.vertices.iter().map(|v| v.point.into()).collect();
        let mut crossings = Crossings::new(functions[0], &nodes, control)?;
        let mut lines = crossings.lines(mesh.triangles.iter().copied(), control)?;
        let slack = self.edges.norm() / self.cells as f64 / 10.0;
        for point in lines.iter_mut().flatten() {
            control.check()?;
            if functions[1..].iter().any(|&function| distance(function, point) > slack) {
                point.fill(f64::NAN);
            }
        }
        Ok(lines)
    }
}

/// Adds the one or two triangles, if any, that part the signs at the corners of a tetrahedron.
fn cut(
    mut corners: [usize; 4],
    nodes: &[Point3<f64>],
    crossings: &mut Crossings<'_>,
    triangles: &mut Vec<[usize; 3]>,
) {
    let negative = corners.iter().filter(|&&node| !crossings.is_positive(node)).count();
    // The cut edges in their order round the section, once the negative corners come first.
    let ring: &[[usize; 2]] = match negative {
        1 => &[[0, 1], [0, 2], [0, 3]],
        2 => &[[0, 2], [0, 3], [1, 3], [1, 2]],
        3 => &[[0, 3], [1, 3], [2, 3]],
        _ => return,
    };
    corners.sort_by_key(|&node| crossings.is_positive(node));
    // Each ring runs anticlockwise, seen from the positive side, if the corners are right-handed.
    let [u, v, w] = [1, 2, 3].map(|k| nodes[corners[k]] - nodes[corners[0]]);
    let is_right_handed = u.cross(&v).dot(&w) > 0.0;
    for k in 2..ring.len() {
        let order = if is_right_handed { [0, k - 1, k] } else { [0, k, k - 1] };
        triangles.push(order.map(|i| crossings.between(corners[ring[i][0]], corners[ring[i][1]])));
    }
}
