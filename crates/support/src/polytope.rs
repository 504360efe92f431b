//! Convex polytopes with integer vertices.

use crate::Point;
use crate::budget::Budget;
use crate::hull::{self, Facet, Hull};
use crate::integer::{dot, narrow};
use crate::lattice::Lattice;
use crate::prune::{prune, widen};
use crate::scan::Scan;
use implicitize_algebra::Monomials;
use implicitize_base::{Control, Error, Result};

/// The most vertices of a product of polytopes. A box in 18 variables has this many.
const MAX_VERTICES: usize = 1 << 18;

/// A nonempty convex polytope with integer vertices, known exactly. It may be flat.
#[derive(Clone, Debug)]
pub struct Polytope {
    vertices: Vec<Point>,
    facets: Vec<Facet>,
    equations: Vec<Facet>,
}

impl PartialEq for Polytope {
    fn eq(&self, other: &Self) -> bool {
        self.vertices == other.vertices
    }
}

impl Polytope {
    /// The convex hull of one or more exponent vectors.
    pub fn from_points(points: &Monomials, control: &Control) -> Result<Self> {
        let corners: Vec<Point> = prune(points.iter().collect()).into_iter().map(widen).collect();
        Self::hull_of(&corners, &Budget::full(control))
    }

    pub(crate) fn hull_of(points: &[Point], budget: &Budget) -> Result<Self> {
        let points = prune(points.iter().map(Vec::as_slice).collect());
        if points.is_empty() {
            return Err(Error::input("a support needs at least one point"));
        }
        #[cfg(feature = "qhull")]
        if let Some(Some(hull)) = budget.attempt(|budget| crate::qhull::hull(&points, budget))? {
            return Ok(Self::from_hull(hull));
        }
        Self::own_hull(&points, budget)
    }

    pub(crate) fn own_hull(points: &[&[i64]], budget: &Budget) -> Result<Self> {
        Self::grow(points[0].len(), budget, |direction| farthest(points, direction, budget))
    }

    /// The polytope for which `extreme` gives a farthest point in any direction.
    pub(crate) fn grow(
        ambient: usize,
        budget: &Budget,
        extreme: impl FnMut(&[i128]) -> Result<Point>,
    ) -> Result<Self> {
        Ok(Self::from_hull(Hull::grow(ambient, budget, extreme)?))
    }

    pub(crate) fn from_hull(Hull { points, sides, equations }: Hull) -> Self {
        let vertices = hull::vertices(&sides, points.len()).map(|i| points[i].clone()).collect();
        Self::new(vertices, sides.into_iter().map(|side| side.facet).collect(), equations)
    }

    fn new(mut vertices: Vec<Point>, mut facets: Vec<Facet>, equations: Vec<Facet>) -> Self {
        vertices.sort_unstable();
        facets.sort_unstable();
        let leads_negative = |e: &Facet| e.normal().iter().find(|&&x| x != 0) < Some(&0);
        let oriented = |e: Facet| if leads_negative(&e) { e.reversed() } else { e };
        Self { vertices, facets, equations: equations.into_iter().map(oriented).collect() }
    }

    /// The number of coordinates of a point.
    pub fn ambient_size(&self) -> usize {
        self.vertices[0].len()
    }

    /// The dimension, which is less than the ambient size if the polytope is flat.
    pub fn dimension(&self) -> usize {
        self.ambient_size() - self.equations.len()
    }

    /// The vertices, in lexicographic order.
    pub fn vertices(&self) -> &[Vec<i64>] {
        &self.vertices
    }

    /// One inequality for each facet. With the equations they define the polytope.
    pub fn facets(&self) -> &[Facet] {
        &self.facets
    }

    /// Independent equations of the affine hull. Each is a grading of all the lattice points.
    pub fn equations(&self) -> &[Facet] {
        &self.equations
    }

    /// Whether the monomial with these `exponents` lies in the polytope.
    pub fn contains(&self, exponents: &[u32]) -> bool {
        let point = widen(exponents);
        self.equations.iter().all(|equation| equation.slack(&point) == Ok(0))
            && self.facets.iter().all(|facet| facet.slack(&point).is_ok_and(|slack| slack >= 0))
    }

    /// A search through its lattice points.
    pub(crate) fn scan(&self, budget: &Budget) -> Result<Scan> {
        Scan::new(self.vertices(), self.facets(), self.directions()?, budget)
    }

    /// The hull of the points that `scan` finds, unless there are none.
    pub(crate) fn hull_of_scan(scan: &Scan, budget: &Budget) -> Result<Option<Self>> {
        let ends = scan.ends(budget)?;
        (!ends.is_empty()).then(|| Self::hull_of(&ends, budget)).transpose()
    }

    /// The lattice points, in ascending grevlex order. Too many for the memory limit are refused
    /// before they are listed.
    pub fn lattice_points(&self, control: &Control) -> Result<Monomials> {
        let budget = Budget::full(control);
        self.scan(&budget)?.list(&budget)
    }

    /// The number of lattice points, at the cost of one step for each line of them.
    pub fn count(&self, control: &Control) -> Result<u64> {
        let budget = Budget::full(control);
        self.scan(&budget)?.count(&budget)
    }

    /// Roughly the number of lattice points, at a cost that does not depend on it. Small counts
    /// are exact.
    pub fn estimate(&self, control: &Control) -> Result<f64> {
        let budget = Budget::full(control);
        self.scan(&budget)?.estimate(&budget)
    }

    /// The hull of all the nonnegative points that lie below a point of the polytope. It holds
    /// whatever the polytope holds after a translation by a nonnegative vector.
    pub fn closed_downwards(&self, control: &Control) -> Result<Self> {
        Self::below(&self.vertices, &Budget::full(control))
    }

    pub(crate) fn below(points: &[Point], budget: &Budget) -> Result<Self> {
        Self::grow(points[0].len(), budget, |direction| {
            let upwards: Vec<i128> = direction.iter().map(|&w| w.max(0)).collect();
            let point = farthest(points, &upwards, budget)?;
            Ok(point.iter().zip(direction).map(|(&x, &w)| if w > 0 { x } else { 0 }).collect())
        })
    }

    /// What is left after peeling this many `layers`, or `None` if nothing is.
    ///
    /// A layer is the lattice points that are outermost across any facet that lies in no
    /// coordinate hyperplane. The hull of the rest is moved back against those hyperplanes. So the
    /// simplex of degree `d` becomes that of degree `d - layers`, and so does a homogeneous one.
    pub fn inner_offset(&self, layers: u32, control: &Control) -> Result<Option<Self>> {
        let (budget, outer) = (Budget::full(control), self.outer_facets());
        let mut rest = self.clone();
        for _ in 0..layers {
            let mut scan = rest.scan(&budget)?;
            for normal in outer.iter().map(|facet| facet.normal()) {
                let reach = dot(normal, &farthest(&rest.vertices, normal, &budget)?)?;
                scan.cut(&Facet::new(normal.iter().copied(), reach - 1))?;
            }
            match Self::hull_of_scan(&scan, &budget)? {
                Some(inner) if !outer.is_empty() => rest = inner,
                _ => return Ok(None),
            }
        }
        if layers == 0 { Ok(Some(rest)) } else { rest.against_axes().map(Some) }
    }

    /// The facets that lie in no coordinate hyperplane, or if there are none, any one facet.
    fn outer_facets(&self) -> Vec<&Facet> {
        let occurs = |&i: &usize| self.vertices.iter().any(|v| v[i] != 0);
        let axes: Vec<usize> = (0..self.ambient_size()).filter(occurs).collect();
        let is_outer = |facet: &&Facet| {
            let on = || self.vertices.iter().filter(|v| facet.slack(v) == Ok(0));
            axes.iter().all(|&i| on().any(|v| v[i] != 0))
        };
        let outer: Vec<&Facet> = self.facets.iter().filter(is_outer).collect();
        if outer.is_empty() { self.facets.iter().take(1).collect() } else { outer }
    }

    /// The translate in which the least value of each coordinate is zero.
    pub(crate) fn against_axes(&self) -> Result<Self> {
        let least = |i| self.vertices.iter().map(|v| v[i]).min().unwrap_or(0);
        let corner: Point = (0..self.ambient_size()).map(least).collect();
        let vertex = |v: &Point| v.iter().zip(&corner).map(|(x, c)| x - c).collect();
        let moved = |facets: &[Facet]| -> Result<Vec<Facet>> {
            let facet = |f: &Facet| Ok(Facet::new(f.normal().iter().copied(), f.slack(&corner)?));
            facets.iter().map(facet).collect()
        };
        let vertices = self.vertices.iter().map(vertex).collect();
        Ok(Self::new(vertices, moved(&self.facets)?, moved(&self.equations)?))
    }

    /// The product with the box from the origin to `corner`, in further coordinates.
    pub(crate) fn times_box(mut self, corner: &[u64]) -> Result<Self> {
        for &length in corner {
            let (length, axis) = (narrow(length)?, vec![0; self.ambient_size()]);
            let end = |sign, offset| Facet::new(axis.iter().copied().chain([sign]), offset);
            for facet in self.facets.iter_mut().chain(&mut self.equations) {
                *facet = Facet::new(facet.normal().iter().copied().chain([0]), facet.offset());
            }
            let heights = if length == 0 { vec![0] } else { vec![0, length] };
            match length {
                0 => self.equations.push(end(1, 0)),
                _ => self.facets.extend([end(-1, 0), end(1, length.into())]),
            }
            if self.vertices.len() * heights.len() > MAX_VERTICES {
                return Err(Error::limit(format!("the box has over {MAX_VERTICES} vertices")));
            }
            let lifted = |v: &Point| heights.iter().map(|&h| [v, &[h][..]].concat()).collect();
            self.vertices = self.vertices.iter().flat_map::<Vec<_>, _>(lifted).collect();
        }
        Ok(Self::new(self.vertices, self.facets, self.equations))
    }

    /// The integer vectors that are parallel to the polytope.
    pub(crate) fn directions(&self) -> Result<Lattice> {
        let normals: Vec<&[i128]> = self.equations.iter().map(Facet::normal).collect();
        Lattice::orthogonal_to(self.ambient_size(), &normals)
    }
}

/// The lexicographically greatest of the `points` that are farthest in `direction`: a vertex.
fn farthest(points: &[impl AsRef<[i64]>], direction: &[i128], budget: &Budget) -> Result<Point> {
    budget.spend(points.len() * (2 * direction.len() + 2))?;
    let mut best = (i128::MIN, &[][..]);
    for point in points {
        best = best.max((dot(direction, point.as_ref())?, point.as_ref()));
    }
    Ok(best.1.to_vec())
}
