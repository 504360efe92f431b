//! The structured routes against one dense matrix, on seeded random maps.

use crate::layout::Layout;
use crate::region::Region;
use crate::{Settings, curve, slices};
use implicitize_algebra::grading::Grading;
use implicitize_algebra::{MapMod, ModPoly, Monomials, Primes, RationalMap};
use implicitize_base::{Control, Random, random};
use implicitize_evaluation::modular::Points;
use implicitize_support::Predictor;
use implicitize_syntax::{Symbols, parse_map};
use rand::Rng;

/// A sum of random terms whose degree in each of `symbols` is at most `degree`.
fn polynomial(symbols: &[&str], degree: u32, terms: usize, random: &mut Random) -> String {
    let term = |_| {
        let powers = symbols.iter().map(|s| format!("*({s})^{}", random.random_range(0..=degree)));
        let powers: String = powers.collect();
        format!("({}){powers}", [-7, -3, -1, 1, 2, 5, 9][random.random_range(0..7)])
    };
    (0..terms).map(term).collect::<Vec<_>>().join(" + ")
}

/// A sparse, rational, improper, base-point, trigonometric or symbolic map, as `seed` decides.
fn random_map(parameters: &[&str], degree: u32, seed: u64) -> Option<RationalMap> {
    let random = &mut random(seed, 0);
    let (first, last) = (parameters[0], parameters[parameters.len() - 1]);
    let replaced = |by: &str| {
        parameters.iter().map(|&p| if p == last { by.into() } else { p.into() }).collect()
    };
    let mut symbols: Vec<String> = match seed % 6 {
        2 => replaced(&format!("{last}^2 + {first}")),
        4 => replaced(&format!("cos({last}) + sin({last})/2")),
        _ => replaced(last),
    };
    symbols.extend((seed % 6 == 5).then(|| "a".into()));
    let symbols: Vec<&str> = symbols.iter().map(String::as_str).collect();
    let degree = if seed % 6 == 5 { degree.div_ceil(2) } else { degree };
    let mut part = |terms| match seed % 6 {
        // Every such polynomial vanishes where the parameters are 1.
        3 => {
            let [p, q] = [0, 1].map(|_| polynomial(&symbols, degree - 1, terms, random));
            format!("({first} - 1)*({p}) + ({last} - 1)*({q})")
        }
        _ => polynomial(&symbols, degree, terms, random),
    };
    let denominator = if seed % 2 == 1 { part(2) } else { "1".into() };
    let lines = (0..=parameters.len()).map(|i| format!("x{i} = ({})/({denominator})\n", part(3)));
    let text = format!("params: {}\n{}", parameters.join(", "), lines.collect::<String>());
    let map = parse_map(&text, &Symbols::default(), &Control::new()).ok()?;
    (map.parameters.len() == parameters.len()
        && map.independent_parameters(random).len() == parameters.len())
    .then_some(map)
}

fn monic(map: &MapMod, poly: &ModPoly) -> ModPoly {
    let inverse = map.field().inv(poly.coefficients()[0]);
    poly.map(|&c| map.field().mul(c, inverse))
}

/// The least equation among all monomials, with no prediction, grading or structure.
fn by_one_matrix(map: &MapMod, random: &mut Random) -> Option<ModPoly> {
    let all =
        Region::Points(Region::Bounds { total: 40, each: vec![40; map.outputs()] }.least(700));
    let draw = |count| Some(Points::random(map, count, random));
    all.search(&Grading::default(), draw, &Control::new()).unwrap().map(|poly| monic(map, &poly))
}

/// Runs `check` with each random map, its image modulo a prime, and its equation there.
fn for_each_map(
    parameters: &[&str],
    degree: u32,
    check: impl Fn(&RationalMap, &MapMod, &ModPoly, &mut Random),
) {
    let mut checked = 0;
    for seed in 0..72 {
        let Some(map) = random_map(parameters, degree, seed) else { continue };
        let reduced = map.modulo(&Primes::with_bits(47, &map.radicands).next().unwrap()).unwrap();
        let random = &mut random(seed, 1);
        if let Some(expected) = by_one_matrix(&reduced, random) {
            check(&map, &reduced, &expected, random);
            checked += 1;
        }
    }
    assert!(checked > 40, "only {checked} maps were usable");
}

#[test]
fn the_chosen_routes_agree_with_one_matrix() {
    for (parameters, degree) in [(&["t"][..], 9), (&["s", "t"], 2), (&["s", "t", "u"], 1)] {
        for_each_map(parameters, degree, |map, reduced, expected, _| {
            for predictor in [Predictor::Auto, Predictor::Resultant] {
                let settings = Settings { predictor, seed: 0, control: &Control::new() };
                let mut candidates = 0;
                let agrees = |candidate: implicitize_algebra::Poly, _: &_| {
                    candidates += 1;
                    assert!(candidates < 4, "{map:?}");
                    Ok((monic(reduced, &candidate.modulo(reduced.field())) == *expected)
                        .then_some(()))
                };
                crate::equation(map, settings, agrees).unwrap();
            }
        });
    }
}

#[test]
fn the_curve_route_agrees_with_one_matrix() {
    for_each_map(&["t"], 9, |_, map, expected, random| {
        if map.constants() == 0 {
            let found = curve::solve(map, random, &Control::new()).unwrap().unwrap();
            assert_eq!(monic(map, &found.to_poly()), *expected);
        }
    });
}

#[test]
fn slices_agree_with_one_matrix_on_tight_and_loose_supports() {
    let sliced = std::cell::Cell::new(0);
    for_each_map(&["s", "t"], 2, |_, map, expected, random| {
        let loose = Monomials::up_to_degree(map.outputs(), expected.degree() as u32 + 1);
        let constants: Vec<usize> = (3..map.outputs()).collect();
        for support in [expected.monomials().clone(), loose.select((0..loose.len()).rev())] {
            for coordinate in 0..3 {
                let layout =
                    Layout::new(&support, &[&constants[..], &[coordinate]].concat()).unwrap();
                if let Ok(found) = slices::solve(map, &layout, random, &Control::new()).unwrap() {
                    assert_eq!(monic(map, &ModPoly::new(&support, found.unwrap())), *expected);
                    sliced.set(sliced.get() + 1);
                }
            }
        }
    });
    assert!(sliced.get() > 150, "only {} could be sliced", sliced.get());
}
