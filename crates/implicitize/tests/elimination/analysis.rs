use crate::{assert_proportional, implicit, parse};
use implicitize::analysis::{Analysis, Formula, Options, analyze};
use implicitize::{ErrorKind, Method};

fn analysis(text: &str) -> Analysis {
    analyze(&parse(text), &Options::new()).unwrap()
}

fn written(formulas: &[Formula]) -> Vec<String> {
    formulas.iter().map(Formula::to_string).collect()
}

#[test]
fn the_improper_sextic_becomes_a_proper_cubic() {
    let sextic = analysis(include_str!("../../../../data/improper-sextic.txt"));
    assert_eq!((sextic.dimension(), sextic.map_degree()), (1, Some(2)));
    assert!(sextic.is_independent() && !sextic.is_proper() && sextic.inversion().is_none());
    // Gao and Chou's equations 5.6.2 and 5.6.3, with the opposite sign for the new parameter.
    let cubic = sextic.reparametrization().unwrap();
    assert_eq!(written(cubic.substitution()), ["t = (s^2 + 1)/(s - 1)"]);
    let expected = [
        "x = (8*t^3 - 12*t^2 - 36*t - 16)/(t^3 - 3*t^2 - 3*t)",
        "y = (24*t^2 + 78*t + 54)/(t^3 - 3*t^2 - 3*t)",
    ];
    assert_eq!(written(cubic.formulas()), expected);
    assert!(analyze(cubic.parametrization(), &Options::new()).unwrap().is_proper());
}

#[test]
fn proper_maps_are_inverted() {
    for (text, expected) in [
        ("x = 3a t/(1+t^3); y = 3a t^2/(1+t^3)", &["t = y/x"][..]),
        ("x = t^2/sqrt(2); y = t^3/a", &["t = sqrt(2)*a*y/(2*x)"]),
        ("x = 2cosh(t); y = 3sinh(t)", &["exp(t) = (3*x + 2*y)/6"]),
        ("x = s; y = s t", &["s = x", "t = y/x"]),
        (include_str!("../../../../data/sphere.txt"), &["s = y/(x + 1)", "t = z/(x + 1)"]),
    ] {
        let found = written(analysis(text).inversion().unwrap());
        let plain = |line: &str| line.replace("a*sqrt(2)", "sqrt(2)*a");
        assert_eq!(found.iter().map(|line| plain(line)).collect::<Vec<_>>(), expected);
    }
}

#[test]
fn improper_maps_get_a_tower_of_relations() {
    let roots = analysis("x = s + t + u; y = s t + t u + s u; z = s t u");
    assert_eq!(roots.map_degree(), Some(6));
    let expected = ["s^3 - x*s^2 + y*s - z", "s^2 + s*t + t^2 - x*(s + t) + y", "s + t + u - x"];
    assert_eq!(roots.relations().unwrap().len(), 3);
    roots.relations().unwrap().iter().zip(expected).for_each(|(r, e)| assert_proportional(r, e));
    let squares = analysis("x = s^2; y = t^2; z = s^2 t^2 + s^2");
    assert_proportional(&squares.relations().unwrap()[0], "s^2 - x");
}

#[test]
fn the_degree_leaves_out_base_points_and_counts_one_period() {
    for (text, degree) in [
        ("x = s^2/(s^2 + t^6); y = t^3/(s^2 + t^6); z = t^3", 6),
        ("x = 1/s^3; y = t^2/s; z = 1", 6),
        ("x = cos(6t); y = sin(6t)", 6),
        ("x = cos(t); y = cos(2t)", 2),
        ("x = sin(u) cos(v); y = sin(u) sin(v); z = cos(u)", 2),
        ("x = (t^2 - 2)/(t - sqrt(2)); y = 1", 1),
    ] {
        assert_eq!(analysis(text).map_degree(), Some(degree), "{text}");
    }
}

#[test]
fn dependent_parameters_give_way_to_one_proper_parameter() {
    let text = "params: s, t; x = (s + a t)^2; y = sqrt(2) (s + a t)^4 + a";
    let found = analysis(text);
    assert_eq!((found.dimension(), found.is_independent(), found.map_degree()), (1, false, None));
    let formulas = written(found.reparametrization().unwrap().formulas()).join("\n");
    assert!(analysis(&formulas).is_proper());
    assert_proportional(implicit(&formulas, Method::Auto), "y - sqrt(2)*x^2 - a");
}

#[test]
fn mu_bases_have_their_known_degrees() {
    for (text, expected) in [
        ("x = t; y = t^5", &[1, 4][..]),
        ("x = t; y = t^2; z = t^3", &[1, 1, 1]),
        ("x = t; y = t^3; z = t^4", &[1, 1, 2]),
        ("x = cos(t); y = sin(t); z = 1", &[0, 1, 1]),
    ] {
        let found = analysis(text);
        let degree = |plane: &implicitize::Polynomial| plane.terms().map(|t| t.exponents[0]).max();
        let degrees: Vec<u32> = found.mu_basis().unwrap().iter().filter_map(degree).collect();
        assert_eq!(degrees, expected, "{text}");
    }
}

#[test]
fn what_is_too_large_is_listed_and_what_is_not_algebraic_is_refused() {
    let found = analysis("x = t^1400 + t; y = t^1399 + 2t^7; z = t");
    assert_eq!((found.is_proper(), found.omitted()), (true, &["mu_basis"][..]));
    let helix = analyze(&parse("x = cos(t); y = sin(t); z = t"), &Options::new());
    assert_eq!(helix.unwrap_err().kind(), ErrorKind::NoAnswer);
}
