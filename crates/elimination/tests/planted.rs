//! Each algorithm on its own, against answers that are planted or known from textbooks.

use implicitize_algebra::gcd::Ring;
use implicitize_algebra::{Fraction, MonomialOrder, Poly, RationalMap, System, Variables};
use implicitize_base::{Control, Error};
use implicitize_elimination::analysis::{Analysis, Analyzer, Assignment};
use implicitize_elimination::envelope::{Outcome, critical_set};
use implicitize_elimination::ideal::{Arranged, normal_form};
use implicitize_elimination::{Eliminator, Formula, Graph, resultant};
use implicitize_evaluation::vanishing::at_random_points;
use implicitize_syntax::{Purpose, Symbols, parse_map, parse_system, write_polynomial};
use rand::Rng;

fn map(text: &str) -> RationalMap {
    parse_map(text, &Symbols::default(), &Control::new()).unwrap()
}

fn system(text: &str, purpose: Purpose) -> System {
    parse_system(text, &Symbols::default(), purpose, &Control::new()).unwrap()
}

/// The polynomial `text` in the variables `names`.
fn poly(names: &str, text: &str) -> Poly {
    system(&format!("vars: {names}; {text} = 0"), Purpose::Ideal).polynomials.remove(0)
}

fn written(Assignment { name, value, variables }: &Assignment) -> String {
    let text = |poly| write_polynomial(poly, variables.names(), 0, MonomialOrder::Grevlex);
    format!("{name} = ({})/({})", text(&value.numerator), text(&value.denominator))
}

fn analyze(text: &str) -> Analysis {
    let control = &Control::new();
    let certify = &|map: &RationalMap, polys: &[Poly]| {
        at_random_points(map, polys, control)?.map(drop).ok_or_else(|| Error::no_answer("wrong"))
    };
    Analyzer { complete: true, seed: 0, control, certify }.analyze(&map(text)).unwrap()
}

#[test]
fn a_resultant_is_the_product_of_the_differences_of_roots() {
    let control = Control::new();
    let [f, g] = ["(t - a)*(t - 2)", "(t - b)*(t + 1)*(t - 5)"].map(|text| poly("t, a, b", text));
    let expected = poly("t, a, b", "(a - b)*(a + 1)*(a - 5)*(2 - b)");
    for formula in [Formula::Sylvester, Formula::Bezout, Formula::Euclid] {
        let found = resultant(Ring::new(&[], &control), formula, &f, &g, 0).unwrap();
        assert_eq!(found.primitive(), expected.primitive(), "{formula:?}");
    }
}

#[test]
fn classical_methods_drop_powers_and_extraneous_factors() {
    let control = Control::new();
    let graph = |text| Graph::new(Ring::new(&[], &control), &map(text)).unwrap();
    let twice = graph("x = t^4; y = t^6");
    let whitney = graph("x = s t; y = s; z = t^2");
    for formula in [Formula::Sylvester, Formula::Bezout] {
        let on = |graph| Eliminator { graph, formula, report: &|_| () };
        assert_eq!(on(&twice).curve().unwrap(), poly("x, y", "x^3 - y^2"));
        assert_eq!(on(&twice).moving_lines().unwrap(), poly("x, y", "x^3 - y^2"));
        assert_eq!(on(&whitney).surface().unwrap(), poly("x, y, z", "y^2 z - x^2"));
    }
}

#[test]
fn a_triangular_map_is_inverted() {
    let inversion = analyze("x = s; y = t + s^2").inversion.unwrap();
    let formulas: Vec<String> = inversion.iter().map(written).collect();
    assert_eq!(formulas, ["s = (x)/(1)", "t = (-x^2 + y)/(1)"]);
}

#[test]
fn a_planted_cover_has_its_degree_and_is_undone() {
    let mut random = implicitize_base::random(1, 0);
    for degree in 2..6 {
        let [a, b, c] = [(); 3].map(|()| random.random_range(1..50));
        let found = analyze(&format!(
            "r = (t^{degree} + {a})/(t + {b} + 50); x = r^2 + {c} r; y = r^3 - r^2 + 1/r"
        ));
        assert_eq!(found.map_degree, Some(degree));
        let proper = found.reparametrization.unwrap();
        assert_eq!(proper.map_degree, 1);
        assert_eq!(proper.map.polynomials().map(Poly::degree).max().map(|d| d <= 4), Some(true));
        assert!(proper.inversion.is_some());
    }
}

#[test]
fn an_angle_is_counted_over_one_period() {
    for (angle, degree) in [("t", 1), ("2t", 2), ("pi t", 1), ("2 pi t", 1), ("2 pi t/3", 1)] {
        let found = analyze(&format!("x = cos({angle}); y = sin({angle})"));
        assert_eq!(found.map_degree, Some(degree), "{angle}");
    }
}

#[test]
fn the_degrees_of_a_mu_basis_add_up_to_that_of_the_curve() {
    let lines = analyze("x = 3t/(1 + t^3); y = 3t^2/(1 + t^3)").mu_basis.unwrap();
    assert_eq!(lines.polys.iter().map(|line| line.degree_in(0)).collect::<Vec<_>>(), [1, 2]);
}

#[test]
fn each_family_has_its_outcome() {
    let outcome = |text| critical_set(&system(text, Purpose::Family), 0, &Control::new()).unwrap();
    let Outcome::Critical(tangents) = outcome("y = 3t^2 x - 2t^3") else { panic!("degenerate") };
    assert_eq!(tangents.envelope, poly("t, x, y", "x^3 - y"));
    assert_eq!(tangents.members, poly("t, x, y", "y"));
    assert!(matches!(outcome("t*(x^2 + y^2) = t"), Outcome::OneMember));
    assert!(matches!(outcome("t x + y = y + t x"), Outcome::Identity));
    assert!(matches!(outcome("y = s x + t; 2y = 2s x + 2t"), Outcome::AllCritical));
}

#[test]
fn a_divisor_gets_an_inverse_to_eliminate() {
    let hyperbola = system("vars: x, t, y; x = t; y = 1/t", Purpose::Ideal);
    let arranged = Arranged::new(&hyperbola, &["t".into()], &Control::new()).unwrap();
    assert_eq!((arranged.dropped, arranged.kept), (2, vec!["x".into(), "y".into()]));
    let expected = ["x - t", "y t - 1", "w t - 1"].map(|text| poly("w, t, x, y", text));
    assert_eq!(arranged.generators, expected);
}

#[test]
fn a_normal_form_is_in_lowest_terms() {
    let variables = Variables::new(&["x".into()], &[], &[]);
    let dividend = Fraction { numerator: poly("x", "2x^3"), denominator: Poly::constant(1, -4) };
    let basis = [poly("x", "3x^2 - 1")];
    let found = normal_form(dividend, &basis, &variables, MonomialOrder::Lex, &Control::new());
    assert_eq!(found.unwrap(), (poly("x", "-x"), 6.into()));
}
