//! Cuts, maps and floating-point pieces against the definitions.

use implicitize_algebra::RBig;
use implicitize_base::{Random, random};
use implicitize_spline::{Domain, Knots, Layout, Net, Number, Points, Spline};
use nalgebra::Vector3;
use rand::Rng;

/// The B-spline `i` of a degree, by the recurrence of Cox and de Boor.
fn b_spline(knots: &[i64], i: usize, degree: usize, t: &RBig) -> RBig {
    if degree == 0 {
        return u8::from(RBig::from(knots[i]) <= *t && *t < RBig::from(knots[i + 1])).into();
    }
    let ramp = |from: i64, to: i64| {
        if from == to { RBig::ZERO } else { (t - RBig::from(from)) / RBig::from(to - from) }
    };
    ramp(knots[i], knots[i + degree]) * b_spline(knots, i, degree - 1, t)
        + ramp(knots[i + degree + 1], knots[i + 1]) * b_spline(knots, i + 1, degree - 1, t)
}

fn numbers(values: &[i64]) -> Vec<Number> {
    values.iter().map(|&value| value.into()).collect()
}

fn ratio(top: i64, bottom: i64) -> RBig {
    RBig::from(top) / RBig::from(bottom)
}

fn integers(random: &mut Random, count: usize, range: std::ops::Range<i64>) -> Vec<i64> {
    (0..count).map(|_| random.random_range(range.clone())).collect()
}

#[test]
fn cuts_of_unclamped_surfaces_with_repeated_knots_are_exact() {
    let mut checked = 0;
    for seed in 0..40 {
        let mut random = random(seed, 0);
        let degrees = [random.random_range(1..5), random.random_range(1..4)];
        let counts = degrees.map(|degree: usize| degree + random.random_range(1..4));
        let mut knots = [0, 1].map(|k| integers(&mut random, counts[k] + degrees[k] + 1, -6..6));
        knots.iter_mut().for_each(|knots| knots.sort());
        let Ok(axes) =
            (0..2).map(|k| Knots::new(degrees[k], counts[k], numbers(&knots[k]))).collect()
        else {
            continue;
        };
        let size = counts[0] * counts[1];
        let (coordinates, weights) =
            (integers(&mut random, 3 * size, -9..9), integers(&mut random, size, 1..5));
        let points = Points::new(3, numbers(&coordinates), Some(numbers(&weights))).unwrap();
        let spline = Spline::nurbs(axes, points).unwrap();
        for (domain, net) in (0..spline.pieces()).map(|k| spline.cut(k)) {
            let at = [ratio(1, 4), ratio(5, 8)];
            let [u, v] = domain.at([0.25, 0.625]).map(|t| RBig::try_from(t).unwrap());
            let share = |k: usize| {
                b_spline(&knots[0], k / counts[1], degrees[0], &u)
                    * b_spline(&knots[1], k % counts[1], degrees[1], &v)
                    * RBig::from(weights[k])
            };
            let sum = |value: &dyn Fn(usize) -> i64| {
                (0..size).fold(RBig::ZERO, |sum, k| sum + share(k) * RBig::from(value(k)))
            };
            let expected: Vec<RBig> =
                (0..3).map(|c| sum(&|k| coordinates[3 * k + c]) / sum(&|_| 1)).collect();
            assert_eq!(net.exact_point(&at), expected, "seed {seed}");
            checked += 1;
        }
    }
    assert!(checked > 40);
}

fn random_nets() -> impl Iterator<Item = Net> {
    let layouts = [
        Layout::Curve(1),
        Layout::Curve(5),
        Layout::Tensor(3, 2),
        Layout::Tensor(1, 4),
        Layout::Triangle(1),
        Layout::Triangle(4),
    ];
    (0..).zip(layouts.into_iter().cycle().take(12)).map(|(seed, layout)| {
        let mut random = random(seed, 1);
        let coordinates = integers(&mut random, 3 * layout.size(), -99..99)
            .into_iter()
            .map(|x| ratio(x, 70).into());
        let weights = (seed >= 6).then(|| numbers(&integers(&mut random, layout.size(), 1..7)));
        Spline::bezier(layout, Points::new(3, coordinates.collect(), weights).unwrap())
            .unwrap()
            .cut(0)
            .1
    })
}

fn rounded(point: Vec<RBig>) -> Vector3<f64> {
    Vector3::from_iterator(point.into_iter().map(|x| Number::from(x).to_f64()))
}

#[test]
fn jets_agree_with_the_exact_map() {
    for net in random_nets() {
        let (at, step) = ([ratio(1, 5), ratio(3, 10)], ratio(1, 1 << 50));
        let (jet, here) = (net.round(&Vector3::zeros()).jet([0.2, 0.3]), net.exact_point(&at));
        assert!((jet.point - rounded(here.clone())).norm() < 1e-14);
        for k in 0..2 {
            let mut near = at.clone();
            near[k] += &step;
            let slope =
                net.exact_point(&near).iter().zip(&here).map(|(b, a)| (b - a) / &step).collect();
            assert!((jet.derivatives[k] - rounded(slope)).norm() < 1e-12, "{:?}", net.layout());
        }
    }
}

#[test]
fn subdivision_stays_within_its_error_bound() {
    for whole in random_nets() {
        let (mut bezier, mut domain) =
            (whole.round(&Vector3::zeros()), Domain::unit(whole.layout()));
        for depth in 0..9 {
            bezier = bezier.halves(depth % 2)[depth / 2 % 2].clone();
            domain = domain.halves(depth % 2)[depth / 2 % 2];
        }
        let part = whole.restrict(&domain);
        let outer = domain.at([0.25, 0.5]).map(|t| RBig::try_from(t).unwrap());
        assert_eq!(part.exact_point(&[ratio(1, 4), ratio(1, 2)]), whole.exact_point(&outer));
        assert!(bezier.points().zip(part.points()).all(|(a, b)| (a - b).norm() <= bezier.error()));
        assert!(bezier.error() < 1e-12);
    }
}

#[test]
fn a_triangle_keeps_its_points_as_a_tensor_patch() {
    for net in random_nets().filter(|net| matches!(net.layout(), Layout::Triangle(_))) {
        let triangle = net.round(&Vector3::zeros());
        assert!(
            (triangle.to_tensor().point([0.3, 0.6]) - triangle.point([0.3, 0.42])).norm() < 1e-14
        );
    }
}

#[test]
fn a_far_piece_is_rounded_after_the_origin_is_taken_off() {
    let coordinates = ["1000000.1", "0", "1000000.3", "1"].map(|x| Number::parse(x).unwrap());
    let line = Spline::bezier(Layout::Curve(1), Points::new(2, coordinates.into(), None).unwrap());
    let near = line.unwrap().cut(0).1.round(&Vector3::new(1e6, 0.0, 0.0));
    assert_eq!(near.points().map(|p| p.x).collect::<Vec<_>>(), [0.1, 0.3]);
    assert!(near.error() < 1e-15);
}
