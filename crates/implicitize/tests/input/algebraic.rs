//! Roots, ties, functions of constants and the usual ways to ask, against equations worked out by hand.

use implicitize::query::Shape;
use implicitize::{
    Control, Equation, ErrorKind, Event, Options, Parametrization, ParseOptions, Source, equation,
};
use std::sync::{Arc, Mutex};

/// The answer, and the notes of the solver.
fn solved(text: &str) -> (Equation, String) {
    let notes = Arc::new(Mutex::new(String::new()));
    let held = notes.clone();
    let control = Control::new().observe(move |event| {
        if let Event::Note(note) = event {
            *held.lock().unwrap() += note;
        }
    });
    let answer = text.parse().and_then(|map| equation(&map, &Options::new().control(control)));
    let notes = notes.lock().unwrap().clone();
    (answer.unwrap_or_else(|error| panic!("{text}: {error}")), notes)
}

fn check(cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        let (answer, _) = solved(text);
        assert_eq!(answer.to_string(), *expected, "{text}");
        assert!(answer.certificate().error_bound().unwrap() <= 0.5f64.powi(100), "{text}");
    }
}

#[test]
fn only_principal_roots_count() {
    check(&[
        ("x = t; y = sqrt(1 - t^2)", "x^2 + y^2 - 1"),
        ("x = t; y = -sqrt(t^4 - 2t^3 + 3t^2 - 2t + 1)", "x^2 - x + y + 1"),
        ("x = sqrt(t^2 + 1); y = (8t^2 + 8)^(1/3)", "y^3 - 8*x^2"),
        ("x = sqrt(t^2 + 1); y = sqrt(2t^2 + 2)", "2*x - sqrt(2)*y"),
        // The nested root is sqrt(t) + sqrt(t + 1).
        ("x = t; y = sqrt(2t + 1 + 2 sqrt(t^2 + t)) - sqrt(t)", "y^2 - x - 1"),
        ("x = sqrt(t^2); y = sqrt(-t)", "y^2 - x"),
        ("x = t; y = abs(t - 1); -3 <= t <= 0", "x + y - 1"),
        ("x = t; y = abs(t - a); 0 <= t <= a", "x + y - a"),
        ("x = t; y = abs(t^2 + 1 - t); z = t", "x - z\nz^2 - y - z + 1"),
        (
            "x = t; y = sqrt(1/1000000 - (t - 5)^2)",
            "1000000*x^2 + 1000000*y^2 - 10000000*x + 24999999",
        ),
    ]);
}

#[test]
fn several_components_are_multiplied_and_told() {
    for (text, expected) in [
        ("x = t; y = abs(t)", "x^2 - y^2"),
        ("x = t; y = sqrt(t^2); -1 <= t <= 1", "x^2 - y^2"),
        ("x = t; y = abs(t - 1000000)", "x^2 - y^2 - 2000000*x + 1000000000000"),
        ("params: c, s; x = c + s; y = c s; c^2 = s^2", "x^3 - 4*x*y"),
    ] {
        let (answer, notes) = solved(text);
        assert_eq!(answer.to_string(), expected);
        assert!(notes.contains("2 components"), "{text}: {notes}");
    }
    // Both lines have one image.
    assert!(solved("params: c, s; x = c^2; y = s^4; c^2 = s^2").1.contains("several components"));
}

#[test]
fn ties_give_loci() {
    check(&[
        ("x = c^2 - s^2; y = 2c s; c^2 + s^2 = 1", "x^2 + y^2 - 1"),
        ("params: p, q; x = p/4; y = q; p^2/4 + q^2 = 1", "4*x^2 + y^2 - 1"),
        ("x = t^2; t y = 1", "x*y^2 - 1"),
        ("params: s, t; x = cos(s); y = cos(t); s - 2t = 0", "2*y^2 - x - 1"),
        // The outer offset of the unit circle is not the inner one.
        ("params: p, q; P = (p, q); Q = P + 3 unit(P); p^2 + q^2 = 1", "x^2 + y^2 - 16"),
    ]);
}

#[test]
fn functions_of_constants_stay_reduced() {
    check(&[
        ("x = cos(t); y = cos(t + 0.3)", "x^2 - 2*cos(3/10)*x*y + y^2 - sin(3/10)^2"),
        ("params: t; x = t cos(a); y = t sin(a)", "sin(a)*x - cos(a)*y"),
        ("x = 4^t; y = 8^t", "x^3 - y^2"),
        ("x = log(t^2 - 1); y = log(t - 1) + log(2t + 2)", "x - y + log(2)"),
        ("x = sqrt(a) t; y = t", "x - sqrt(a)*y"),
        // Only the relation of the number makes this a line.
        ("x = (t^3 - 2)/(t - 2^(1/3)); y = t^2 + 2^(1/3) t", "x - y - (2^(1/3))^2"),
        ("x = (sqrt(3 + 2 sqrt(2)) - sqrt(2)) t; y = t^2", "x^2 - y"),
        ("x = t; y = (k^2 + k) t; k^2 + k + 1 = 0", "x + y"),
    ]);
}

#[test]
fn the_usual_ways_to_ask() {
    check(&[
        ("r = 2 cos(theta)", "x^2 + y^2 - 2*x"),
        ("r^2 = cos(2 theta)", "x^4 + 2*x^2*y^2 + y^4 - x^2 + y^2"),
        ("z = (1 + i t)^2", "y^2 + 4*x - 4"),
        ("w = z + 1/z; z = 2 e^(i t)", "36*x^2 + 100*y^2 - 225"),
        ("B = (1 - t)^2 A + t^2 C; A = (1, 0); C = (0, 1)", "x^2 - 2*x*y + y^2 - 2*x - 2*y + 1"),
        ("f(s) = s^3; x = f'(t + 1); y = f''(t + 1)", "y^2 - 12*x"),
        ("P = (tan t, sec t); x = diff(P_x, t); y = P_y", "y^2 - x"),
    ]);
}

#[test]
fn what_has_no_equation_is_refused() {
    for (text, kind, cause) in [
        ("x = t; y = sqrt(2t - t^2 - 2)", ErrorKind::NoAnswer, "formulas are real"),
        ("x = t; y = 2^t", ErrorKind::NoAnswer, "transcendental"),
        ("x = k t; y = t^2; k^2 = 4", ErrorKind::Input, "no minimal polynomial"),
        (
            "params: s, t; x = cos(s); y = t; s^2 + t^2 = 1",
            ErrorKind::NoAnswer,
            "inside a function",
        ),
        ("params: s, t; x = s; y = t; s t = 1; s t = 2", ErrorKind::NoAnswer, "no solution"),
        ("P = (t, 1); Q = P + t", ErrorKind::Input, "a vector beside a number"),
        ("x = t; y = g'(t)", ErrorKind::Input, "no derivative"),
    ] {
        let error = text
            .parse()
            .and_then(|map: Parametrization| equation(&map, &Options::new()))
            .unwrap_err();
        assert!(error.kind() == kind && error.message().contains(cause), "{text}: {error}");
    }
}

#[test]
fn a_saved_answer_reads_back_as_a_shape() {
    for text in
        ["P = (cos t, 2 sin t); Q = P + perp(unit(P'))/4", "x = 2^(1/3) c; y = s; c^2 + s^2 = 1"]
    {
        let (answer, _) = solved(text);
        let json = answer.to_json();
        assert_eq!(Equation::from_json(&json).unwrap().polynomials(), answer.polynomials());
        let saved: serde_json::Value = serde_json::from_str(&json).unwrap();
        assert_eq!(
            solved(saved["parametrization"].as_str().unwrap()).0.polynomials(),
            answer.polynomials()
        );
        let shape = Shape::read(&Source::new(json), &ParseOptions::new(), None, &Control::new());
        assert_eq!(shape.unwrap().coordinates(), ["x", "y"]);
    }
}

#[test]
fn envelopes_have_roots_and_an_error_bound() {
    use implicitize::envelope::{Options, envelope};
    for (text, expected) in [
        ("y = t x + sqrt(1 + t^2)", "x^2 + y^2 - 1"),
        ("sqrt((x - t)^2 + y^2) = 1", "y^2 - 1"),
        ("(x - t)^2 + y^2 = t", "4*y^2 - 4*x - 1"),
        ("x/s + y/t + s t z = 3", "x*y*z - 1"),
    ] {
        let found = envelope(&text.parse().unwrap(), &Options::new()).unwrap();
        assert_eq!(found.to_string(), expected);
        assert!(found.certificate().error_bound().unwrap() <= 0.5f64.powi(100));
    }
}

#[test]
fn a_triangular_map_in_seven_variables_is_inverted() {
    use implicitize::analysis::{Options, analyze};
    let steps: String = (2..=7).map(|k| format!("x{k} = t{k} + t{}^2; ", k - 1)).collect();
    let analysis =
        analyze(&format!("x1 = t1; {steps}").parse().unwrap(), &Options::new().complete(true))
            .unwrap();
    let inverse = analysis.inversion().unwrap();
    assert_eq!(inverse[1].to_string(), "t2 = -x1^2 + x2");
    assert_eq!(inverse[6].numerator().degree(), 64);
}
