//! The structured routes against one dense matrix, on seeded random maps.

use crate::Settings;
use crate::discovery::{Discovery, Verdict};
use crate::plan::{Plan, Route};
use crate::region::Region;
use crate::routes::determinant::Determinant;
use crate::routes::planes::Pencil;
use crate::routes::slices::{self, Layout};
use crate::routes::{Solved, curve};
use crate::structure::Structure;
use implicitize_algebra::grading::Grading;
use implicitize_algebra::{MapMod, ModPoly, Monomials, Primes, RationalMap};
use implicitize_base::{Control, Random, random};
use implicitize_evaluation::modular::Points;
use implicitize_sections::measure;
use implicitize_support::Predictor;
use implicitize_syntax::{Symbols, parse_map};
use rand::Rng;
use std::sync::Arc;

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
            let (grid, found) =
                curve::solve(map, &Default::default(), random, &Control::new()).unwrap().unwrap();
            assert_eq!(monic(map, &ModPoly::new(&grid.monomials, found)), *expected);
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
                let solved = slices::solve(map, &layout, random, &Control::new()).unwrap();
                assert!(!matches!(solved, Solved::NoneOnSupport));
                if let Solved::Equation(found) = solved {
                    assert_eq!(monic(map, &ModPoly::new(&support, found)), *expected);
                    sliced.set(sliced.get() + 1);
                }
            }
        }
    });
    assert!(sliced.get() > 150, "only {} could be sliced", sliced.get());
}

/// A graded, symmetric, improper or plain sparse map in three or four parameters.
fn structured_map(seed: u64) -> Option<RationalMap> {
    let random = &mut random(seed, 2);
    let mut sparse = |symbols: &[&str], terms| polynomial(symbols, 1, terms, random);
    let formulas: Vec<String> = match seed % 5 {
        // A cone over a surface, in coordinates of unequal weights.
        0 => (1..=4).map(|i| format!("u^{}*({})", 1 + i % 2, sparse(&["s", "t"], 3))).collect(),
        // Turning the parameters turns the first three coordinates.
        1 => {
            let formula = sparse(&["A", "B", "C"], 2);
            let turned =
                |[a, b, c]: [&str; 3]| formula.replace('A', a).replace('B', b).replace('C', c);
            let turns = [["s", "t", "u"], ["t", "u", "s"], ["u", "s", "t"]];
            turns.map(turned).into_iter().chain(["s + t + u".into()]).collect()
        }
        2 => (0..4).map(|_| sparse(&["s^2", "t^2 + s", "u"], 2)).collect(),
        3 => (0..4)
            .map(|_| format!("({})/({})", sparse(&["s", "t", "u"], 2), sparse(&["s"], 2)))
            .collect(),
        _ => (0..3).map(|_| sparse(&["s", "t", "a"], 3)).collect(),
    };
    let lines: String = formulas.iter().enumerate().map(|(i, f)| format!("x{i} = {f}\n")).collect();
    let parameters = ["s", "t", "u"][..formulas.len() - 1].join(", ");
    let map =
        parse_map(&format!("params: {parameters}\n{lines}"), &Symbols::default(), &Control::new())
            .ok()?;
    (map.independent_parameters(random).len() + 1 == formulas.len()).then_some(map)
}

#[test]
fn the_routes_by_sections_agree_with_one_matrix() {
    let control = &Control::new();
    let (mut checked, mut symmetric) = (0, 0);
    for seed in 0..120 {
        let Some(map) = structured_map(seed) else { continue };
        let map = &map.modulo(&Primes::fourier(&[]).next().unwrap()).unwrap();
        let random = &mut random(seed, 3);
        let Some(expected) = by_one_matrix(map, random) else { continue };
        let degrees = measure(map, &mut |_| Ok(true), random, control).unwrap().unwrap();
        assert_eq!(degrees.total as u64, expected.degree(), "{seed}");
        let Some(structure) = Structure::new(map, degrees, random, control).unwrap() else {
            continue;
        };
        let structure = &Arc::new(structure);
        if seed % 2 == 1 || seed % 5 == 1 {
            structure.find_symmetries(map, random, control).unwrap();
            symmetric += usize::from(!structure.known_symmetries().unwrap().is_trivial());
        }

        let class = structure.class.list(100_000).unwrap();
        assert!(expected.monomials().iter().all(|term| class.iter().any(|e| e == term)), "{seed}");
        assert!((structure.class_size / class.len() as f64).ln().abs() < 2.0, "{seed}");

        let planes = structure.planes(map, random, control).unwrap().unwrap();
        let mut discovery = Discovery::new(structure, map, planes, f64::INFINITY, random);
        assert!(matches!(discovery.run(control).unwrap(), Verdict::Done), "{seed}");
        assert_eq!(monic(map, &discovery.peeling.terms()), expected, "{seed}");

        let support = Arc::new(expected.monomials().clone());
        let mut routes = vec![Route::Peeling(structure.clone())];
        if !structure.free.is_empty() {
            routes.push(Route::Planes(structure.clone(), Pencil::new(structure, control).unwrap()));
        }
        for route in routes {
            let mut plan = Plan { support: support.clone(), coordinate: None, route, cost: 0.0 };
            let found = plan.solve(map, random, control).unwrap().unwrap();
            assert_eq!(
                monic(map, &ModPoly::new(&support, found)),
                expected,
                "{seed} {}",
                plan.name()
            );
            plan.support = support.select(1..support.len()).into();
            assert!(
                matches!(plan.try_route(map, random, control).unwrap(), Solved::NoneOnSupport),
                "{seed}"
            );
        }
        checked += 1;
    }
    assert!(checked > 60 && symmetric > 10, "{checked} maps were usable, {symmetric} symmetric");
}

#[test]
fn a_determinant_is_the_minimal_equation_or_is_declined() {
    let control = &Control::new();
    let mut accepted = [0; 4];
    for seed in 0..48 {
        let random = &mut random(seed, 4);
        let kind = seed as usize % 4;
        let mut net = || {
            let powers = (0..=3).flat_map(|i| (0..=3).map(move |j| (i, j)));
            let powers = powers.filter(|&(i, j)| match kind {
                0 => i + j <= 3,
                // Every polynomial vanishes at the origin: a base point.
                1 => j <= 2 && i <= 2 && i + j > 0,
                // The surface is traced twice.
                2 => j <= 2 && i % 2 == 0,
                _ => j <= 2 && i <= 2,
            });
            let terms =
                powers.map(|(i, j)| format!("({})*s^{i}*t^{j}", random.random_range(-9..=9)));
            terms.collect::<Vec<_>>().join(" + ")
        };
        let below = if seed % 8 == 3 { "1".into() } else { net() };
        let text = format!(
            "params: s, t; x = ({})/({below}); y = ({})/({below}); z = ({})/({below})",
            net(),
            net(),
            net()
        );
        let map = parse_map(&text, &Symbols::default(), control).unwrap();
        let map = &map.modulo(&Primes::new(&[]).next().unwrap()).unwrap();
        let Some(determinant) = Determinant::find(map, random, control).unwrap() else { continue };
        let found = determinant.solve(map, random, control).unwrap().unwrap();
        let found = monic(map, &ModPoly::new(&determinant.grid.monomials, found));
        assert_eq!(Some(found), by_one_matrix(map, random), "{text}");
        accepted[kind] += 1;
    }
    // The proof of irreducibility gives up on a few small ones.
    assert!(matches!(accepted, [10..=12, 10..=12, 0, 10..=12]), "{accepted:?}");
}
