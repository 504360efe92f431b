//! Hulls and lattice points against brute force.

use implicitize_algebra::{MonomialOrder, Monomials};
use implicitize_base::{Control, ErrorKind, Random, random};
use implicitize_support::Polytope;
use rand::Rng;
use std::collections::BTreeSet;

type Point = Vec<i64>;
/// A normal and an offset.
type Inequality = (Point, i64);

fn monomials(points: &[Point]) -> Monomials {
    let row = |p: &Point| p.iter().map(|&x| x as u32).collect::<Vec<_>>();
    Monomials::from_rows(points[0].len(), points.iter().map(row))
}

fn hull(points: &[Point]) -> Polytope {
    Polytope::from_points(&monomials(points), &Control::new()).unwrap()
}

fn dot(a: &[i64], b: &[i64]) -> i64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// The signed maximal minors of a matrix with one more column than rows.
fn cross(rows: &[Point]) -> Point {
    let minor = |j: usize| {
        let rest: Vec<Point> = rows.iter().map(|r| [&r[..j], &r[j + 1..]].concat()).collect();
        let value = rest.split_first().map_or(1, |(first, rest)| dot(first, &cross(rest)));
        if j.is_multiple_of(2) { value } else { -value }
    };
    (0..=rows.len()).map(minor).collect()
}

/// Every hyperplane through some of the points that has all of them on one side.
fn brute_facets(points: &[Point]) -> BTreeSet<Inequality> {
    let dimension = points[0].len();
    let mut facets = BTreeSet::new();
    for subset in (0..1u32 << points.len()).filter(|s| s.count_ones() as usize == dimension) {
        let chosen: Vec<&Point> =
            (0..points.len()).filter(|i| subset >> i & 1 == 1).map(|i| &points[i]).collect();
        let edge = |p: &&Point| p.iter().zip(chosen[0]).map(|(a, b)| a - b).collect();
        let normal = cross(&chosen[1..].iter().map(edge).collect::<Vec<_>>());
        let largest = normal.iter().map(|x| x.abs()).max().unwrap();
        let Some(content) = (1..=largest).rfind(|d| normal.iter().all(|x| x % d == 0)) else {
            continue;
        };
        for divisor in [content, -content] {
            let normal: Point = normal.iter().map(|x| x / divisor).collect();
            let offset = dot(&normal, chosen[0]);
            if points.iter().all(|p| dot(&normal, p) <= offset) {
                facets.insert((normal, offset));
            }
        }
    }
    facets
}

fn grid(dimension: usize, size: i64) -> impl Iterator<Item = Point> {
    (0..size.pow(dimension as u32))
        .map(move |index| (0..dimension as u32).map(|k| index / size.pow(k) % size).collect())
}

/// Random points in a grid of this size that are not all in one hyperplane, with their facets.
fn solid(dimension: usize, size: i64, random: &mut Random) -> (Vec<Point>, BTreeSet<Inequality>) {
    loop {
        let count = random.random_range(dimension + 1..12);
        let point = |_| (0..dimension).map(|_| random.random_range(0..size)).collect();
        let points: Vec<Point> = (0..count).map(point).collect();
        let facets = brute_facets(&points);
        if facets.iter().any(|(normal, offset)| points.iter().any(|p| dot(normal, p) < *offset)) {
            return (points, facets);
        }
    }
}

fn inside(facets: &BTreeSet<Inequality>, dimension: usize, size: i64) -> Vec<Point> {
    grid(dimension, size)
        .filter(|p| facets.iter().all(|(n, offset)| dot(n, p) <= *offset))
        .collect()
}

#[test]
fn hulls_match_brute_force() {
    let (control, mut random) = (Control::new(), random(1, 0));
    for trial in 0..400 {
        let (dimension, size) = (1 + trial % 5, 2 + trial as i64 / 5 % 5);
        let (points, facets) = solid(dimension, size, &mut random);
        let polytope = hull(&points);
        let found = polytope.facets().iter().map(|facet| {
            (facet.normal().iter().map(|&x| x as i64).collect(), facet.offset() as i64)
        });
        assert_eq!(
            found.collect::<Vec<Inequality>>(),
            Vec::from_iter(facets.clone()),
            "{points:?}"
        );

        let is_vertex = |p: &&Point| {
            let through = || facets.iter().filter(|(normal, offset)| dot(normal, p) == *offset);
            points.iter().all(|q| q == *p || through().any(|(n, offset)| dot(n, q) < *offset))
        };
        let vertices: BTreeSet<Point> = points.iter().filter(is_vertex).cloned().collect();
        assert_eq!(polytope.vertices(), Vec::from_iter(vertices));

        let expected = monomials(&inside(&facets, dimension, size)).sorted(MonomialOrder::Grevlex);
        assert_eq!(polytope.count(&control), Ok(expected.len() as u64));
        assert_eq!(polytope.lattice_points(&control), Ok(expected));
    }
}

#[test]
fn a_flat_polytope_has_the_points_of_its_own_lattice() {
    let (control, mut random) = (Control::new(), random(2, 0));
    for trial in 0..200 {
        let dimension = 1 + trial % 3;
        let (points, facets) = solid(dimension, 5, &mut random);
        // The graph of an integer linear map, with the dependent coordinates first.
        let form = |_| (0..dimension).map(|_| random.random_range(-40..40)).collect();
        let forms: Vec<Point> = (0..1 + trial % 4).map(form).collect();
        let embed = |points: &[Point]| -> Vec<Point> {
            let graph =
                |p: &Point| forms.iter().map(|f| 500 + dot(f, p)).chain(p.clone()).collect();
            points.iter().map(graph).collect()
        };
        let polytope = hull(&embed(&points));
        assert_eq!((polytope.dimension(), polytope.facets().len()), (dimension, facets.len()));
        let expected =
            monomials(&embed(&inside(&facets, dimension, 5))).sorted(MonomialOrder::Grevlex);
        assert!(expected.iter().all(|point| polytope.contains(point)));
        assert_eq!(polytope.lattice_points(&control), Ok(expected));
    }
}

#[test]
fn a_point_and_a_long_segment_are_quick() {
    let control = Control::new();
    let point = [vec![3, 1, 4]];
    assert_eq!(hull(&point).lattice_points(&control), Ok(monomials(&point)));
    let segment = hull(&[vec![0, 3_000_000_003], vec![3_000_000_000, 0]]);
    assert_eq!(segment.count(&control), Ok(4));
}

#[test]
fn closing_downwards_adds_the_shadows() {
    let mut random = random(3, 0);
    for trial in 0..60 {
        let dimension = 1 + trial % 4;
        let points = solid(dimension, 6, &mut random).0;
        let masked = |p: &Point, mask: Point| p.iter().zip(mask).map(|(x, m)| x * m).collect();
        let shadows =
            points.iter().flat_map(|p| grid(dimension, 2).map(move |mask| masked(p, mask)));
        let closed = hull(&points).closed_downwards(&Control::new());
        assert_eq!(closed, Ok(hull(&shadows.collect::<Vec<_>>())));
    }
}

fn simplex(dimension: usize, degree: i64, with_origin: bool) -> Polytope {
    let corner = |i| (0..dimension).map(|j| if i == j { degree } else { 0 }).collect();
    hull(&(0..dimension + usize::from(with_origin)).map(corner).collect::<Vec<_>>())
}

#[test]
fn peeling_lowers_the_degree_by_one() {
    let control = Control::new();
    for with_origin in [true, false] {
        let peeled = |layers| simplex(3, 6, with_origin).inner_offset(layers, &control).unwrap();
        for layers in 0..=6 {
            assert_eq!(peeled(layers), Some(simplex(3, 6 - i64::from(layers), with_origin)));
        }
        assert_eq!((peeled(7), peeled(u32::MAX)), (None, None));
    }
    // The facet x + 2 y <= 10 moves to 6, and the facets that rounding makes on the way stay put.
    let triangle = |a| hull(&[vec![0, 0], vec![a, 0], vec![0, a / 2]]);
    assert_eq!(triangle(10).inner_offset(4, &control), Ok(Some(triangle(6))));
    let rectangle = |a, b| hull(&[vec![0, 0], vec![a, 0], vec![0, b], vec![a, b]]);
    assert_eq!(rectangle(5, 3).inner_offset(2, &control), Ok(Some(rectangle(3, 1))));
}

#[test]
fn large_polytopes_are_estimated_and_refused() {
    let control = Control::new();
    let binomial = |n: i64, k: i64| (1..=k).map(|i| (n + i) as f64 / i as f64).product::<f64>();
    for (dimension, degree) in [(3, 1_000_000), (5, 300)] {
        let polytope = simplex(dimension, degree, true);
        let ratio = polytope.estimate(&control).unwrap() / binomial(degree, dimension as i64);
        assert!((0.7..1.4).contains(&ratio), "{ratio}");
        assert_eq!(polytope.lattice_points(&control).unwrap_err().kind(), ErrorKind::Limit);
    }
    assert_eq!(simplex(3, 1_000_000, true).count(&control).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(simplex(3, 500, true).count(&control), Ok(501 * 502 * 503 / 6));
}
