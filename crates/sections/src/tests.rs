//! Sections of maps whose equations are known.

use crate::{Degrees, Orbit, Planes, Symmetries, gradings, measure};
use implicitize_algebra::{MapMod, ModPoly, Primes, univariate};
use implicitize_base::{Control, random};
use implicitize_syntax::{Symbols, parse_map};

const FOLIUM: [&str; 2] = ["x = 3a t/(1+t^3); y = 3a t^2/(1+t^3)", "x^3 + y^3 - 3a x y"];
/// The cubics with a double root.
const DISCRIMINANT: [&str; 2] = [
    "params: t, p, q; a = t^2 p; b = 2t p + t^2 q; c = p + 2t q; d = q",
    "b^2 c^2 - 4a c^3 - 4b^3 d + 18a b c d - 27a^2 d^2",
];
/// Singular 2 x 2 matrices, traced twice.
const DETERMINANT: [&str; 2] = ["params: r, s, t; a = r^2; b = r^2 s; c = t; d = t s", "a d - b c"];
const STEINER: [&str; 2] = [
    "params: s, t; x = 2s/(1+s^2+t^2); y = 2t/(1+s^2+t^2); z = 2s t/(1+s^2+t^2)",
    "x^2 y^2 + y^2 z^2 + z^2 x^2 - 2x y z",
];
const SPARSE: [&str; 2] = ["params: s, t; x = s^9; y = t; z = s^2 + t^3", "(z - y^3)^9 - x^2"];

/// The map, and the planted equation in its outputs, modulo a prime.
fn planted([map, equation]: [&str; 2]) -> (MapMod, ModPoly) {
    let read = |text: &str| parse_map(text, &Symbols::default(), &Control::new()).unwrap();
    let map = read(map);
    let names = map.equation_variables().names().join(", ");
    let embedding = Primes::new(&[]).next().unwrap();
    let equation =
        read(&format!("params: {names}; F = {equation}; G = {}", names.replace(',', " +")));
    (map.modulo(&embedding).unwrap(), embedding.reduce(&equation.fractions[0].numerator))
}

fn degrees(map: &MapMod) -> Degrees {
    measure(map, &mut |_| Ok(true), &mut random(0, 0), &Control::new()).unwrap().unwrap()
}

#[test]
fn degrees_and_gradings_are_those_of_the_equation() {
    for (case, rank) in
        [(FOLIUM, 1), (DISCRIMINANT, 2), (DETERMINANT, 3), (STEINER, 0), (SPARSE, 1)]
    {
        let (map, equation) = planted(case);
        let found = degrees(&map);
        let each: Vec<usize> = equation.monomials().degrees().iter().map(|&d| d as usize).collect();
        assert_eq!((found.total as u64, &found.each), (equation.degree(), &each), "{case:?}");
        let basis = gradings(&map, &found, 0, &mut random(1, 0), &Control::new()).unwrap();
        assert_eq!(basis.len(), rank, "{case:?}");
        for grading in basis {
            for exponents in equation.monomials().iter() {
                let weight = grading.weights.iter().zip(exponents).map(|(w, &e)| w * i64::from(e));
                assert_eq!(weight.sum::<i64>(), grading.degree, "{case:?}");
            }
        }
    }
}

#[test]
fn a_small_budget_is_kept() {
    let (map, _) = planted(["x = t^1000; y = t^999 + t", "x"]);
    assert!(
        measure(&map, &mut |cost| Ok(cost < 1e7), &mut random(0, 0), &Control::new())
            .unwrap()
            .is_none()
    );
}

#[test]
fn the_black_box_is_one_multiple_of_the_equation() {
    for case in [FOLIUM, DISCRIMINANT, DETERMINANT, STEINER, SPARSE] {
        let (map, equation) = planted(case);
        let (field, random, control) = (map.field(), &mut random(2, 0), &Control::new());
        for axis in 0..map.outputs() {
            let moving: Vec<usize> = (0..map.outputs()).filter(|&v| v != axis).collect();
            let planes = Planes::new(&map, &degrees(&map), axis, &moving, random, control);
            let planes = planes.unwrap().unwrap();
            let leading = *equation.on_line(field, axis, planes.point()).last().unwrap();
            let points: Vec<Vec<u64>> =
                (0..11).map(|_| moving.iter().map(|_| field.random(random)).collect()).collect();
            for (mut point, values) in
                points.clone().into_iter().zip(planes.values(&points, control).unwrap())
            {
                point.insert(axis, 0);
                let mut found = vec![0; equation.degree_in(axis) as usize + 1];
                planes
                    .layers()
                    .iter()
                    .zip(values.unwrap())
                    .for_each(|(&(j, _), value)| found[j] = value);
                let expected = equation.on_line(field, axis, &point);
                assert_eq!(univariate::scale(field, &found, leading), expected, "{case:?}");
            }
        }
    }
}

#[test]
fn symmetries_have_the_known_order_and_signs() {
    for (case, order) in
        [(FOLIUM, 2), (DISCRIMINANT, 2), (DETERMINANT, 8), (STEINER, 6), (SPARSE, 1)]
    {
        let (map, equation) = planted(case);
        let (degrees, random, control) = (degrees(&map), &mut random(3, 0), &Control::new());
        let basis = gradings(&map, &degrees, 0, random, control).unwrap();
        let group = Symmetries::find(&map, &degrees, &basis, 0, random, control).unwrap();
        assert_eq!(group.log_order.exp().round(), f64::from(order), "{case:?}");
        let mut orbit = Orbit::default();
        for (exponents, &c) in equation.terms() {
            group.orbit(exponents, &mut orbit);
            for (image, is_negated) in orbit.terms() {
                let expected = if is_negated { map.field().neg(c) } else { c };
                assert!(equation.terms().any(|term| term == (image, &expected)), "{case:?}");
            }
        }
    }
}
