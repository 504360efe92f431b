//! Qhull as a second back end for the hull of given points.
//!
//! Qhull works in floating point, so its answer is only a proposal of which points share a facet.
//! Each facet is derived again in integers and checked, and the list is proved to be complete.

use crate::Point;
use crate::budget::Budget;
use crate::hull::{Facet, Hull, Side};
use crate::integer::dot;
use crate::lattice::{Lattice, offset};
use implicitize_base::Result;
use qhull::Qh;
use std::collections::BTreeSet;
use std::ops::RangeInclusive;

/// Qhull needs two dimensions. Above six it can take long, and it cannot be cancelled.
const DIMENSIONS: RangeInclusive<usize> = 2..=6;

/// The indices of the points on a face, ascending.
type Face = Vec<usize>;

/// The exact hull of one or more `points`, unless Qhull declines or its proposal is wrong.
pub(crate) fn hull(points: &[&[i64]], budget: &Budget) -> Result<Option<Hull>> {
    let points: BTreeSet<Point> = points.iter().map(|point| point.to_vec()).collect();
    let points: Vec<Point> = points.into_iter().collect();
    let span = Lattice::spanned_by(points[0].len(), points.iter().map(|p| offset(p, &points[0])))?;
    // Qhull refuses flat input. On these axes the shadow is faithful and not flat.
    let axes = span.pivots();
    let shadow: Vec<Point> = points.iter().map(|p| axes.iter().map(|&i| p[i]).collect()).collect();
    let Some(proposal) = propose(&shadow) else { return Ok(None) };
    let mut facets = BTreeSet::new();
    for face in proposal {
        budget.spend(1000 + 4 * shadow.len() * axes.len())?;
        let Some(facet) = facet_through(&face, &shadow)? else { return Ok(None) };
        let weight = |i| axes.iter().position(|&axis| axis == i).map_or(0, |k| facet.normal()[k]);
        facets.insert(Facet::new((0..points[0].len()).map(weight), facet.offset()));
    }
    let on =
        |facet: &Facet| (0..points.len()).filter(|&i| facet.slack(&points[i]) == Ok(0)).collect();
    let faces: Vec<Face> = facets.iter().map(on).collect();
    if !is_complete(&faces, axes.len(), &mut BTreeSet::new(), budget)? {
        return Ok(None);
    }
    let sides = facets.into_iter().map(|facet| Side::new(facet, &points)).collect::<Result<_>>()?;
    let normals = Lattice::orthogonal_to(points[0].len(), &span.rows())?;
    let equation = |n: &&[i128]| Ok(Facet::new(n.iter().copied(), dot(n, &points[0])?));
    let equations = normals.rows().iter().map(equation).collect::<Result<_>>()?;
    Ok(Some(Hull { points, sides, equations }))
}

/// The vertices of each facet, by Qhull's account.
fn propose(points: &[Point]) -> Option<Vec<Face>> {
    let dimension = Some(points[0].len()).filter(|d| DIMENSIONS.contains(d))?;
    let mut coordinates: Vec<f64> = points.iter().flatten().map(|&x| x as f64).collect();
    let qh = Qh::builder().capture_stdout(true).build(dimension, &mut coordinates).ok()?;
    qh.facets().map(|facet| facet.vertices()?.iter().map(|v| v.index(&qh)).collect()).collect()
}

/// The facet that the points of `face` span, if they span one.
fn facet_through(face: &[usize], points: &[Point]) -> Result<Option<Facet>> {
    let Some(origin) = face.first().map(|&i| &points[i]) else { return Ok(None) };
    let span = Lattice::spanned_by(origin.len(), face.iter().map(|&i| offset(&points[i], origin)))?;
    let normals = Lattice::orthogonal_to(origin.len(), &span.rows())?;
    let [normal] = normals.rows()[..] else { return Ok(None) };
    let facet = Facet::new(normal.iter().copied(), dot(normal, origin)?);
    let holds = |facet: &Facet| points.iter().all(|p| facet.slack(p).is_ok_and(|slack| slack >= 0));
    Ok([facet.reversed(), facet].into_iter().find(holds))
}

/// Whether distinct proper `faces` are all the facets of a face of this `dimension`.
///
/// Facets are connected through ridges. So it is enough that, within each of them, its greatest
/// intersections with the others are all its own facets, down to edges with their two ends.
fn is_complete(
    faces: &[Face],
    dimension: usize,
    proved: &mut BTreeSet<(usize, Face)>,
    budget: &Budget,
) -> Result<bool> {
    if dimension == 1 || faces.is_empty() {
        return Ok(faces.len() == 2 && faces.iter().all(|end| end.len() == 1));
    }
    for face in faces {
        if !proved.insert((dimension, face.clone())) {
            continue;
        }
        budget.spend(20 * faces.len() * face.len())?;
        let meet = |other: &Face| -> Face {
            face.iter().copied().filter(|i| other.binary_search(i).is_ok()).collect()
        };
        let meets: BTreeSet<Face> = faces.iter().filter(|&other| other != face).map(meet).collect();
        let is_inside = |a: &Face, b: &Face| a != b && a.iter().all(|i| b.contains(i));
        let greatest = meets.iter().filter(|a| !meets.iter().any(|b| is_inside(a, b)));
        if !is_complete(&greatest.cloned().collect::<Vec<_>>(), dimension - 1, proved, budget)? {
            return Ok(false);
        }
    }
    Ok(true)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Polytope;
    use implicitize_base::{Control, random};
    use rand::Rng;

    /// The vertices, the vertices on each facet, and the number of lattice points.
    fn shape(polytope: &Polytope) -> (Vec<Point>, BTreeSet<Vec<Point>>, u64) {
        let vertices = polytope.vertices();
        let on = |f: &Facet| vertices.iter().filter(|v| f.slack(v) == Ok(0)).cloned().collect();
        let count = polytope.count(&Control::new()).unwrap();
        (vertices.to_vec(), polytope.facets().iter().map(on).collect(), count)
    }

    #[test]
    fn the_two_back_ends_agree() {
        let (control, mut random) = (Control::new(), random(1, 0));
        let (budget, mut answered) = (Budget::full(&control), 0);
        for trial in 0..200 {
            let (dimension, range) = (2 + trial % 4, 2 + trial as i64 % 7);
            let point = |_| {
                let mut point: Point =
                    (0..dimension).map(|_| random.random_range(0..range)).collect();
                point.extend((trial % 3 == 0).then(|| 2 * point[0] + 3 * point[1]));
                point
            };
            let points: Vec<Point> = (0..8 + trial % 30).map(point).collect();
            let points: Vec<&[i64]> = points.iter().map(Vec::as_slice).collect();
            if let Some(hull) = hull(&points, &budget).unwrap() {
                let own = Polytope::own_hull(&points, &budget).unwrap();
                assert_eq!(shape(&Polytope::from_hull(hull)), shape(&own));
                answered += 1;
            }
        }
        assert!(answered >= 190, "Qhull answered only {answered} times");
    }

    #[test]
    fn a_missing_facet_is_noticed() {
        let control = Control::new();
        let side = |k: usize| (0..8).filter(|corner| corner >> (k / 2) & 1 == k % 2).collect();
        let cube: Vec<Face> = (0..6).map(side).collect();
        let check = |faces| is_complete(faces, 3, &mut BTreeSet::new(), &Budget::full(&control));
        assert_eq!((check(&cube), check(&cube[1..])), (Ok(true), Ok(false)));
    }
}
