//! The region of the plane that the shapes of a drawing fill.

use crate::search::Tree;
use implicitize_geometry::{Bounds, Vector};
use implicitize_spline::Bezier;

/// A curve is halved at most this often. The point is then on it, as far as doubles can tell.
const MAX_HALVINGS: u32 = 52;

/// One shape, as chains of Bezier curves in the plane. A straight line closes each chain.
#[derive(Clone, Debug)]
pub struct FilledShape {
    /// Whether it fills where its winding number is odd, and not wherever that is not zero.
    pub is_even_odd: bool,
    /// The chains.
    pub subpaths: Vec<Vec<Bezier>>,
}

/// The union of some filled shapes.
#[derive(Clone, Debug)]
pub struct Filled {
    shapes: Vec<FilledShape>,
    tree: Tree,
}

impl Filled {
    /// The union of `shapes`.
    pub fn new(shapes: Vec<FilledShape>) -> Self {
        let bounds = |shape: &FilledShape| {
            let points = shape.subpaths.iter().flatten().flat_map(Bezier::points);
            Bounds::around(points).unwrap_or(Bounds::point(Vector::zeros()))
        };
        Self { tree: Tree::new(&shapes.iter().map(bounds).collect::<Vec<_>>()), shapes }
    }

    /// Whether any of the shapes fills `point`.
    pub fn contains(&self, point: &Vector) -> bool {
        let mut is_inside = false;
        self.tree.nearest(point, 0.0, |index, limit| {
            let shape = &self.shapes[index];
            let winding: i64 = shape.subpaths.iter().map(|chain| winding(chain, point)).sum();
            is_inside |= if shape.is_even_odd { winding % 2 != 0 } else { winding != 0 };
            limit
        });
        is_inside
    }
}

/// The signed count of the crossings of a closed chain with the ray from `point` along `x`.
fn winding(chain: &[Bezier], point: &Vector) -> i64 {
    // Each joint is bridged too, since the two curves at it may have rounded it differently.
    let joints = chain.iter().zip(chain.iter().cycle().skip(1));
    let of_joints =
        joints.map(|(before, after)| chord_crossings([ends(before)[1], ends(after)[0]], point));
    chain.iter().map(|curve| crossings(curve, point, MAX_HALVINGS)).chain(of_joints).sum()
}

fn ends(curve: &Bezier) -> [Vector; 2] {
    let points = curve.homogeneous();
    [points[0], points[points.len() - 1]].map(|end| end.xyz() / end.w)
}

/// A curve counts as its chord does, once the point is outside its box.
fn crossings(curve: &Bezier, point: &Vector, halvings: u32) -> i64 {
    let [low, high] = curve.bounds();
    if halvings == 0
        || curve.homogeneous().len() == 2
        || (Bounds { low, high }).distance(point) > 0.0
    {
        return chord_crossings(ends(curve), point);
    }
    curve.halves(0).iter().map(|half| crossings(half, point, halvings - 1)).sum()
}

fn chord_crossings([start, end]: [Vector; 2], point: &Vector) -> i64 {
    let rise = i64::from(end.y > point.y) - i64::from(start.y > point.y);
    let side = (end - start).xy().perp(&(point - start).xy());
    if side * rise as f64 > 0.0 { rise } else { 0 }
}
