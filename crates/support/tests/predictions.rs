//! Predictions against linear algebra: monomials hold a multiple of the implicit equation exactly
//! when their values on the image are linearly dependent.

use implicitize_algebra::{Embedding, Monomials, RationalMap};
use implicitize_base::{Control, Random, random};
use implicitize_base::{ErrorKind, Named};
use implicitize_support::{
    CurvePolygon, Polytope, Predictor, SymbolicResultant, degree_bounds, predict,
    resultant_polytope,
};
use implicitize_syntax::{Symbols, parse_map};
use rand::Rng;

/// Larger supports are left unchecked, to keep the tests quick.
const MOST_COLUMNS: u64 = 260;

fn parse(text: &str) -> RationalMap {
    parse_map(text, &Symbols::default(), &Control::new()).unwrap()
}

fn polytope(map: &RationalMap, predictor: Predictor) -> Polytope {
    predict(map, predictor, 0, &Control::new()).unwrap().polytope
}

fn count(polytope: &Polytope) -> u64 {
    polytope.count(&Control::new()).unwrap()
}

/// The monomials of the first linear relation on the image, if there is one.
fn relation(map: &RationalMap, support: &Monomials) -> Option<Monomials> {
    let mut random = random(9, 0);
    let modular = map.modulo(&Embedding::random(61, &map.radicands, &mut random)).unwrap();
    let field = modular.field();
    let mut row = |_| -> Vec<u64> {
        let point = modular.random_point(&mut random).1;
        let power = |product, (&x, &e): (&u64, &u32)| field.mul(product, field.pow(x, e.into()));
        support.iter().map(|e| point.iter().zip(e).fold(1, power)).collect()
    };
    let mut rows: Vec<Vec<u64>> = (0..support.len()).map(&mut row).collect();
    for k in 0..support.len() {
        let Some(found) = (k..rows.len()).find(|&i| rows[i][k] != 0) else {
            return Some(support.select((0..k).filter(|&i| rows[i][k] != 0).chain([k])));
        };
        rows.swap(k, found);
        let inverse = field.inv(rows[k][k]);
        let pivot: Vec<u64> = rows[k].iter().map(|&x| field.mul(x, inverse)).collect();
        for row in &mut rows {
            let factor = field.neg(row[k]);
            row.iter_mut()
                .zip(&pivot)
                .skip(k)
                .for_each(|(x, &p)| *x = field.mul_add(factor, p, *x));
        }
        rows[k] = pivot;
    }
    None
}

/// Checks every predictor whose polytope is small, and returns the equation's own polytope.
fn check_all(text: &str) -> Option<Polytope> {
    let (map, control, mut truth) = (parse(text), Control::new(), None);
    let least = count(&polytope(&map, Predictor::Auto));
    for &predictor in Predictor::ALL {
        if predictor == Predictor::Curve && map.coordinates.len() != 2 {
            continue;
        }
        let predicted = polytope(&map, predictor);
        assert!(least <= count(&predicted), "{predictor} beats auto on {text}");
        if count(&predicted) <= MOST_COLUMNS {
            let terms = relation(&map, &predicted.lattice_points(&control).unwrap());
            let terms = terms.unwrap_or_else(|| panic!("{predictor} misses {text}"));
            truth.get_or_insert(Polytope::from_points(&terms, &control).unwrap());
        }
    }
    truth
}

fn sparse(names: &[&str], terms: usize, degree: u32, random: &mut Random) -> String {
    let term = |_| {
        let coefficient = random.random_range(1..1000);
        let powers =
            names.iter().map(|name| format!("*{name}^{}", random.random_range(0..=degree)));
        format!("{coefficient}{}", powers.collect::<String>())
    };
    format!("({})", (0..terms).map(term).collect::<Vec<_>>().join(" + "))
}

/// The text of a hypersurface with these parameters, unless they turn out dependent.
fn hypersurface(parameters: &[&str], mut coordinate: impl FnMut() -> String) -> Option<String> {
    let lines = (0..=parameters.len()).map(|i| format!("\nx{i} = {}", coordinate()));
    let text = format!("params: {}{}", parameters.join(", "), lines.collect::<String>());
    let (map, mut random) =
        (parse_map(&text, &Symbols::default(), &Control::new()).ok()?, random(8, 0));
    let modular = map.modulo(&Embedding::random(61, &map.radicands, &mut random))?;
    (modular.independent_parameters(&mut random).len() == parameters.len()).then_some(text)
}

#[test]
fn degenerate_maps_keep_the_promise() {
    let sizes = [
        // Base points, and a common denominator.
        ("x = (1-s^2-t^2)/(1+s^2+t^2); y = 2*s/(1+s^2+t^2); z = 2*t/(1+s^2+t^2)", 10),
        ("x = 2*s/(1+s^2+t^2); y = 2*t/(1+s^2+t^2); z = (s^2+t^2-1)/(2*(1+s^2+t^2))", 10),
        // Improper maps.
        ("x = (t^2+t)^2; y = (t^2+t)^3", 2),
        ("x = s^2; y = t^3; z = s^2*t^3 + 1", 3),
        ("x = s^2 + s; y = t^3 + t; z = (s^2 + s)^2 + (t^3 + t)^2 + 1", 9),
        // Supports that are not essential.
        ("x = cos(t); y = sin(t); z = s^3 + sin(t)", 6),
        ("x = s*t; y = s^2*t^2 + 1; z = s + t^5", 4),
        // Constant coordinates.
        ("x = 0; y = t^2", 1),
        ("x = s + t^2; y = 0; z = s*t", 1),
        ("x = 3; y = t^2 + 1/t", 2),
        ("params: s, t\nx = s; y = t; z = a^2/b", 2),
        // Constants in only some coefficients, and square roots.
        ("x = a*t; y = a/(1 + t^2)", 4),
        ("x = a*cos(t); y = a*sin(t)", 6),
        ("x = sqrt(2)*cos(t); y = sin(t) + sqrt(3)", 6),
    ];
    for (text, size) in sizes {
        assert!(check_all(text).is_some(), "{text}");
        assert_eq!(count(&polytope(&parse(text), Predictor::Auto)), size, "{text}");
    }
}

#[test]
fn random_maps_keep_the_promise() {
    let (mut random, mut checked) = (random(1, 0), 0);
    for trial in 0..240 {
        let parameters = &["s", "t", "u"][..1 + trial % 3];
        let names = [parameters, &["a"][..usize::from(trial % 4 == 0)]].concat();
        let degree = if parameters.len() == 1 { 3 } else { 1 };
        let shared = sparse(&names, 2, degree, &mut random);
        let base = sparse(parameters, 2, 1, &mut random);
        let coordinate = || {
            let [f, g] = [2, 1].map(|terms| sparse(&names, terms, degree, &mut random));
            match trial / 3 % 4 {
                0 => format!("{f}/{shared}"),
                1 => format!("{f}/({g} + 1)"),
                2 => format!("({g}*{base} + {})/{shared}", sparse(&[], 1, 0, &mut random)),
                _ => f.replace('s', "(s^2 + s)"),
            }
        };
        checked +=
            hypersurface(parameters, coordinate).and_then(|text| check_all(&text)).iter().count();
    }
    assert!(checked > 150, "{checked}");
}

#[test]
fn generic_coefficients_fill_the_resultant_polytope() {
    let (control, mut random, mut checked) = (Control::new(), random(2, 0), 0);
    for trial in 0..150 {
        let parameters = &["s", "t", "u", "v"][..1 + trial % 4];
        let (terms, degree) = [(4, 9), (3, 2), (3, 1), (2, 1)][trial % 4];
        let coordinate = || format!("{}/s", sparse(parameters, terms, degree, &mut random));
        let Some(text) = hypersurface(parameters, coordinate) else { continue };
        let map = parse(&text);
        let predicted = polytope(&map, Predictor::Resultant);
        if count(&predicted) <= MOST_COLUMNS {
            let terms = relation(&map, &predicted.lattice_points(&control).unwrap()).unwrap();
            assert_eq!(Polytope::from_points(&terms, &control).unwrap(), predicted, "{text}");
            let bounds = degree_bounds(&map, &control).unwrap();
            assert_eq!(bounds.total, terms.degree(), "{text}");
            assert!(bounds.each.iter().zip(terms.degrees()).all(|(&b, d)| b == u64::from(d)));
            checked += 1;
        }
    }
    assert!(checked > 100, "{checked}");
}

#[test]
fn the_polygon_is_exact_for_repeated_and_shared_roots() {
    let mut random = random(3, 0);
    for _ in 0..80 {
        let coordinate = || {
            let factors = ["t", "(t - 1)", "(t + 2)", "(t^2 + 1)"];
            factors.map(|factor| format!("{factor}^({})", random.random_range(-2..3))).join("*")
        };
        let Some(text) = hypersurface(&["t"], coordinate) else { continue };
        assert_eq!(check_all(&text), Some(polytope(&parse(&text), Predictor::Curve)), "{text}");
    }
}

#[test]
fn the_polygon_knows_the_degree_of_the_map() {
    let map = parse("x = (t^3 + 1/t)^2; y = (t^3 + 1/t)^3 + 1");
    let mut random = random(4, 0);
    let modular = map.modulo(&Embedding::random(61, &[], &mut random)).unwrap();
    let mut polygon = CurvePolygon::of_map(&modular, &mut random).unwrap();
    polygon.vertices.sort();
    assert_eq!(polygon, CurvePolygon { vertices: vec![[0, 0], [0, 2], [3, 0]], map_degree: 4 });
}

#[test]
fn a_spent_budget_is_no_error_but_a_cancellation_is() {
    let (map, control) = (parse("x = a*t; y = a/(1 + t^2)"), Control::new());
    assert_eq!(resultant_polytope(&map, 100, &control), Ok(None));
    control.cancel();
    assert_eq!(resultant_polytope(&map, 100, &control).unwrap_err().kind(), ErrorKind::Cancelled);
}

#[test]
fn the_symbolic_polytope_of_two_quadratics_is_sylvesters() {
    // (a0 b2 - a2 b0)^2 - (a0 b1 - a1 b0)(a1 b2 - a2 b1) has seven terms, and six are vertices.
    let control = Control::new();
    let map = parse("x = t + 2*t^2; y = 3*t - t^2");
    let resultant = SymbolicResultant::new(&map, &control).unwrap();
    let vertices = [
        [0, 0, 2, 2, 0, 0],
        [0, 1, 1, 1, 1, 0],
        [0, 2, 0, 1, 0, 1],
        [1, 0, 1, 0, 2, 0],
        [1, 1, 0, 0, 1, 1],
        [2, 0, 0, 0, 0, 2],
    ];
    assert_eq!(resultant.polytope.vertices(), vertices);
    assert_eq!(count(&resultant.polytope), 7);
    // They specialize to 4 y^2, -6 y, y, -18 x, 3 x, x^2 and -2 x y.
    let products = resultant.products(&control).unwrap();
    let mut numbers: Vec<_> = products.iter().map(|p| p.coefficients()[0].clone()).collect();
    numbers.sort();
    assert_eq!(numbers, [-18, -6, -2, 1, 1, 3, 4].map(Into::into));
}
