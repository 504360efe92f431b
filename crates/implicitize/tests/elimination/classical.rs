use crate::{CLASSICAL, assert_proportional, details, implicit, parse};
use implicitize::{Control, ErrorKind, Method, Options, equation};
use std::time::Duration;

const SPHERE: &str = "x = (1-s^2-t^2)/(1+s^2+t^2); y = 2s/(1+s^2+t^2); z = 2t/(1+s^2+t^2)";

fn report(text: &str, method: Method) -> Vec<String> {
    details(|control| drop(equation(&parse(text), &Options::new().method(method).control(control))))
}

#[test]
fn curves_have_their_textbook_equations() {
    for (text, expected) in [
        ("x = 3a t/(1+t^3); y = 3a t^2/(1+t^3)", "x^3 + y^3 - 3*a*x*y"),
        ("x = a cos(t)^3; y = a sin(t)^3", "(x^2 + y^2 - a^2)^3 + 27*a^2*x^2*y^2"),
        ("x = cos(3t); y = sin(3t)", "x^2 + y^2 - 1"),
        ("x = t^6; y = t^9", "x^3 - y^2"),
        ("x = 1/(t^2+1) + 2; y = (t^2+1)^3", "(x - 2)^3*y - 1"),
        ("x = 3; y = t^2", "x - 3"),
        ("x = t^2; y = 2t^2 + 1", "2*x - y + 1"),
        ("x = sqrt(2) cosh(t); y = sqrt(3) sinh(t) + x0", "3*x^2 - 2*(y - x0)^2 - 6"),
        ("x = (t^2 - 2)/(t - sqrt(2)); y = t^2", "(x - sqrt(2))^2 - y"),
        ("params: s, t; x = cos(s + t); y = 2 sin(s + t)", "4*x^2 + y^2 - 4"),
    ] {
        CLASSICAL.iter().for_each(|&method| assert_proportional(implicit(text, method), expected));
    }
}

#[test]
fn surfaces_lose_their_extraneous_factors() {
    for (text, expected) in [
        (SPHERE, "x^2 + y^2 + z^2 - 1"),
        (
            "x = s t/(1+s^2+t^2); y = t/(1+s^2+t^2); z = s/(1+s^2+t^2)",
            "x^2*y^2 + x^2*z^2 + y^2*z^2 - x*y*z",
        ),
        ("x = s + t; y = s t; z = s^3 + t^3", "x^3 - 3*x*y - z"),
        ("x = (s^2+t^2)^2; y = (s^2+t^2)^3; z = s t", "x^3 - y^2"),
        ("x = s^2/t^2; y = s^3/t; z = s^4/t^3 + 1/sqrt(2)", "(z - 1/sqrt(2))^4 - x^5*y^2"),
        (
            "x = a cos(s) cosh(t); y = a sin(s) cosh(t); z = c sinh(t)",
            "c^2*(x^2+y^2) - a^2*z^2 - a^2*c^2",
        ),
        ("x = s + t; y = s t; z = 0", "z"),
    ] {
        for method in [Method::Sylvester, Method::Bezout] {
            assert_proportional(implicit(text, method), expected);
        }
    }
}

#[test]
fn the_report_names_the_matrix_and_what_was_removed() {
    let lines = report(SPHERE, Method::Sylvester);
    assert!(lines.contains(&"a 4 x 4 Sylvester matrix eliminates t".into()), "{lines:?}");
    let factor = lines.iter().find_map(|line| line.strip_prefix("removed the extraneous factor "));
    let printed =
        "x^2*y^4 + y^6 + y^4*z^2 - 4*x*y^2*z^2 + 4*x^2*z^2 - y^4 - 4*y^2*z^2 + 8*x*z^2 + 4*z^2";
    assert_proportional(factor.unwrap(), printed);

    let lines = report("x = 1/(t^2 + 1) + 2; y = 1/(t^6 + 2) + 3", Method::Bezout);
    let expected = [
        "a 6 x 6 Bezout matrix eliminates t",
        "removed the extraneous factor (y - 3)^4",
        "removed a power: the determinant holds its equation 2 times",
    ];
    assert_eq!(lines, expected);
}

#[test]
fn a_method_that_does_not_apply_says_so() {
    let curve = "x = t; y = t^2; z = t^3";
    for (text, method) in
        [(SPHERE, Method::MuBasis), (curve, Method::Sylvester), (curve, Method::Bezout)]
    {
        let error = equation(&parse(text), &Options::new().method(method)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::NoAnswer);
        assert!(error.message().contains("does not apply"), "{error}");
    }
}

#[test]
fn limits_are_obeyed() {
    let curve = parse("x = (t + 1)^300 + t; y = (t + 2)^299");
    for control in
        [Control::new().timeout(Duration::from_millis(50)), Control::new().max_memory(1 << 19)]
    {
        for method in CLASSICAL {
            let options = Options::new().method(method).control(control.clone());
            assert_eq!(equation(&curve, &options).unwrap_err().kind(), ErrorKind::Limit);
        }
    }
}
