//! What an input says must survive elimination and saving.

use implicitize::groebner::{self, System};
use implicitize::query::{self, Shape};
use implicitize::{Control, ErrorKind, Options, ParseOptions, Result, Source, equation};

fn basis(text: &str) -> Result<String> {
    Ok(groebner::basis(&text.parse()?, &groebner::Options::new())?.to_string())
}

#[test]
fn linear_relations_among_angles_are_used() {
    for (text, expected) in [
        ("params: s, t; x = cos(s); y = cos(t); s = 2t", "2*y^2 - x - 1"),
        ("params: s, t; x = cos(s); y = cos(t); s + t = pi/2; 2s = pi - 2t", "x^2 + y^2 - 1"),
        ("params: s, t, u; x = cos(s); y = cos(u); s = t + u; t = u", "2*y^2 - x - 1"),
        ("params: s, t; x = exp(s); y = exp(t); 2s + 3t = 0", "x^2*y^3 - 1"),
        ("params: s, t; x = cos(pi s); y = cos(pi t); s = t + 1", "x + y"),
        ("params: t; x = cos(t); y = sin(t); t = 0", "y\nx - 1"),
        // A parameter that is free may stand outside its angle too.
        ("params: t; x = cos(t); y = sin(t); z = t", "x^2 + y^2 - 1"),
    ] {
        assert_eq!(basis(text).unwrap(), expected, "{text}");
    }
}

#[test]
fn other_relations_among_angles_are_refused() {
    for tie in ["s = t^2", "s = t + 1", "z = t; z = 0", "t z = 1; s z = 2", "exp(t) = 2"] {
        let error = basis(&format!("params: s, t; x = cos(s); y = cos(t); {tie}")).unwrap_err();
        assert!(
            error.kind() == ErrorKind::NoAnswer && error.message().contains("inside"),
            "{error}"
        );
    }
}

#[test]
fn an_angle_can_be_eliminated_by_name() {
    let source = Source::new("x sin(θ) + y cos(θ) = a; y sin(θ) - x cos(θ) = b");
    let system = System::read(&source, &ParseOptions::new().eliminate(["theta"]), &Control::new());
    let found = groebner::basis(&system.unwrap(), &groebner::Options::new()).unwrap();
    assert_eq!(found.to_string(), "a^2 + b^2 - x^2 - y^2");
}

/// The distance from `point` to the shape of the saved equation of `text`.
fn distance_after_saving(text: &str, point: &str) -> f64 {
    let saved = equation(&text.parse().unwrap(), &Options::new()).unwrap().to_json();
    let shape = Shape::read(&Source::new(saved), &ParseOptions::new(), None, &Control::new());
    let found = shape.unwrap().locate(&point.parse().unwrap(), &query::Options::new());
    let fields: serde_json::Value = serde_json::from_str(&found.unwrap().to_json()).unwrap();
    fields["distance"].as_f64().unwrap()
}

#[test]
fn a_saved_equation_keeps_its_range() {
    for (text, point, expected) in [
        ("x = cos(t); y = sin(t); 0 <= t <= pi/2", "(-1, 0)", 2f64.sqrt()),
        ("x = t; y = sqrt(t^2); -2 <= t <= -1", "(0, 0)", 2f64.sqrt()),
        ("x = t; y = sqrt(t^2)", "(-3, -4)", 5.0),
    ] {
        assert!((distance_after_saving(text, point) - expected).abs() < 1e-6, "{text}");
    }
}
