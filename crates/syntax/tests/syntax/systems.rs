//! Systems of equations.

use crate::noted;
use implicitize_algebra::{MonomialOrder, ParameterKind, Poly, System};
use implicitize_base::Control;
use implicitize_syntax::{Purpose, Symbols, parse_system, write_polynomial};

fn system(text: &str, purpose: Purpose) -> System {
    parse_system(text, &Symbols::default(), purpose, &Control::new()).unwrap()
}

fn written(polys: &[Poly], names: &[String]) -> Vec<String> {
    polys.iter().map(|p| write_polynomial(p, names, names.len(), MonomialOrder::Grevlex)).collect()
}

#[test]
fn equations_and_bare_polynomials_are_one() {
    for text in ["x^2 + y^2 = 1\n-x = 3y", "{x^2 + y^2 - 1, -x - 3y}", "x^2\n + y^2 -\n 1\n-x-3*y"]
    {
        let read = system(text, Purpose::Ideal);
        assert_eq!(written(&read.polynomials, &read.variables), ["x^2 + y^2 - 1", "-x - 3*y"]);
    }
}

#[test]
fn denominators_are_cleared_and_reported() {
    let read = system("vars: y, x\n(x^2 - 1)/(x - 1) = 0.5/y", Purpose::Ideal);
    assert_eq!(written(&read.polynomials, &read.variables), ["2*y*x + 2*y - 1"]);
    assert_eq!(written(&read.denominators, &read.variables), ["2*y"]);
    assert_eq!(written(&read.divisors, &read.variables), ["y", "x - 1"]);
}

#[test]
fn a_family_has_parameters_and_constants() {
    let read = system("x sin t + y cos t = L sin t cos t", Purpose::Family);
    assert_eq!(
        (&*read.parameters[0].name, read.parameters[0].kind),
        ("t", ParameterKind::Angle(1))
    );
    assert_eq!((read.variables, read.constants), (vec!["x".into(), "y".into()], vec!["L".into()]));
    assert_eq!(system("y = m x + 1/m", Purpose::Family).parameters[0].name, "m");
}

#[test]
fn doubtful_systems_are_refused_or_explained() {
    let read =
        |text| noted(|control| parse_system(text, &Symbols::default(), Purpose::Ideal, control));
    for (text, cause) in [
        ("vars: x, y\nxy = 1", "`x*y`"),
        ("x + 0,5*y = 1", "decimal comma"),
        ("x y = 0; x != 0", "only equations"),
        ("x = y = 1", "second `=`"),
        ("x = sin(y)", "params:"),
        ("vars: x, x\nx", "twice"),
    ] {
        assert!(read(text).0.unwrap_err().to_string().contains(cause), "{text}");
    }
    assert!(read("x^2\n - y = 0").1.contains("new equation"));
}

#[test]
fn constants_are_written_first() {
    let read = system("vars: x, y\nx^3 + y^3 = 3 a x y + sqrt(2)", Purpose::Ideal);
    let names = ["x", "y", "a", "sqrt(2)"].map(String::from);
    let text = write_polynomial(&read.polynomials[0], &names, 2, MonomialOrder::Lex);
    assert_eq!(text, "x^3 - 3*a*x*y + y^3 - sqrt(2)");
}
