//! Parametrizations from coefficients, and exact values of their equations.

use implicitize::{ErrorKind, Options, Parametrization, Polynomial, Rational, equation};

fn implicit(parametrization: &Parametrization) -> Polynomial {
    equation(parametrization, &Options::new()).unwrap().polynomials()[0].clone()
}

#[test]
fn the_folium_is_built_with_a_constant_and_a_common_factor() {
    let cube = [(1, [0, 0]), (1, [3, 0])];
    let folium = Parametrization::builder(["t"])
        .constants(["a"])
        .quotient("x", [(1.25, [1, 1]), (1.75, [1, 1])], cube)
        .quotient("y", [("1", [3, 1])], [("1/3", [1, 0]), ("1/3", [4, 0])])
        .build()
        .unwrap();
    assert_eq!(folium, "x = 3a t/(1 + t^3); y = 3a t^2/(1 + t^3)".parse().unwrap());
    assert_eq!(implicit(&folium).to_string(), "x^3 + y^3 - 3*a*x*y");
}

#[test]
fn faulty_coefficients_are_refused_with_their_cause() {
    let line = || Parametrization::builder(["t"]).polynomial("x", [(1, [1])]);
    for (builder, cause) in [
        (Parametrization::builder(["t"]), "no coordinates"),
        (line().polynomial("y", [(f64::NAN, [1])]), "coefficient of `y`"),
        (line().polynomial("y", [("sqrt(2)", [1])]), "coefficient of `y`"),
        (line().polynomial("y", [(1, [1, 2])]), "2 exponents"),
        (line().quotient("y", [(1, [1])], [(1, [2]), (-1, [2])]), "denominator is zero"),
        (line().polynomial("t", [(1, [1])]), "`t` names two"),
        (line().polynomial("pi", [(1, [1])]), "cannot be a name"),
        (line().polynomial("y + 1", [(1, [1])]), "cannot be a name"),
    ] {
        let error = builder.build().unwrap_err();
        assert!(error.kind() == ErrorKind::Input && error.message().contains(cause), "{error}");
    }
    let steep = line().polynomial("y", [(1, [u32::MAX])]);
    assert_eq!(steep.build().unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn values_are_exact() {
    let cusp = implicit(&"x = a t^2; y = t^3".parse().unwrap());
    assert_eq!(cusp.to_string(), "a^3*y^2 - x^3");
    assert!(cusp.evaluate(["5/9", "1/27", "5"]).unwrap().is_zero());
    assert_eq!(cusp.evaluate([0.5, 0.0, 7.0]).unwrap().to_string(), "-1/8");
    // Doubles would lose the 1 beside 2^200.
    let large = cusp.evaluate([1, 1i128 << 100, 1]).unwrap().to_rational().unwrap();
    assert_eq!(large, "2^200 - 1".parse::<Rational>().unwrap());
    assert!(cusp.evaluate([1, 2]).unwrap_err().message().contains("x, y, a"));
    assert!(cusp.evaluate([1.0, 2.0, f64::INFINITY]).is_err());
}

#[test]
fn square_roots_stay_in_a_value() {
    let parabola = implicit(&"x = t; y = sqrt(2) t + t^2".parse().unwrap());
    let value = parabola.evaluate([0.5, 0.0]).unwrap();
    assert_eq!((value.to_string().as_str(), value.to_rational()), ("(2*sqrt(2) + 1)/4", None));
    assert_eq!(parabola.evaluate([0, 3]).unwrap().to_rational(), Some((-3).into()));
}
