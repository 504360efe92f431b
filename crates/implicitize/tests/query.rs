//! Saved equations, and the evaluator of an exact polynomial.

use implicitize::cad::{ControlPoints, Model};
use implicitize::nalgebra::{Point3, Vector3};
use implicitize::query::Shape;
use implicitize::{Control, Equation, Options, Parametrization, equation};
use serde_json::{Value, json};

fn solve(text: &str) -> Equation {
    equation(&text.parse::<Parametrization>().unwrap(), &Options::new()).unwrap()
}

#[test]
fn a_saved_equation_comes_back_with_its_parametrization() {
    for text in [
        "x = 3a t/(1+t^3); y = 3a t^2/(1+t^3)",
        "x = cos(t/2 + pi/3); y = tan(t)/(2 + sin(t))",
        "x = (2 + cos(u))*cos(v); y = (2 + cos(u))*sin(v); z = sin(u - v)",
        "x = cos(pi*t); y = sqrt(2)*sin(2*pi*t)",
        "x = cosh(t/3); y = pi*sinh(t)",
        "x = t^(1/2); y = t^(1/3) - 1/t",
        "x = cos(t); y = sin(t); z = t",
    ] {
        let line = solve(text).to_json();
        let back = Equation::from_json(&line).unwrap();
        assert_eq!((back.to_json(), back.polynomials()), (line.clone(), solve(text).polynomials()));
        let fields: Value = serde_json::from_str(&line).unwrap();
        let written = fields["parametrization"].as_str().unwrap();
        assert_eq!(written.parse::<Parametrization>(), text.parse(), "{written}");
    }
}

#[test]
fn damaged_json_is_refused_with_its_place() {
    let line = solve("x = cos(t); y = sin(t)").to_json();
    assert!(Equation::from_json(&line[..line.len() / 2]).unwrap_err().location().is_some());
    for (pointer, value, words) in [
        ("/format", json!(2), "format 2"),
        ("/coordinates/0", json!("q"), "`variables`"),
        ("/polynomials/0/terms/1/exponents", json!([1]), "`terms[1]`"),
        ("/polynomials/0/terms/1/exponents", json!([4_000_000_000u32, 0]), "`terms[1]`"),
        ("/polynomials/0/terms/2/coefficient", json!("1.5"), "`terms[2]`"),
        ("/polynomials/0/terms", json!([]), "`terms`"),
        ("/certificate/kind", json!("proof"), "`certificate`"),
    ] {
        let mut fields: Value = serde_json::from_str(&line).unwrap();
        *fields.pointer_mut(pointer).unwrap() = value;
        let error = Equation::from_json(&fields.to_string()).unwrap_err();
        assert!(error.message().contains(words), "{error}");
    }
    let forged = Equation::from_json(&line.replace("\"-1\"", "\"-2\"")).unwrap();
    assert!(Shape::try_from(&forged).unwrap_err().message().contains("do not vanish"));
}

#[test]
fn a_distant_slanted_bicubic_does_not_cancel_to_noise() {
    let corner = |k: i32| {
        let [u, v] = [k / 4, k % 4].map(f64::from);
        let wobble = |seed: i32| f64::from((k * k * seed + k) % 17) / 512.0;
        Point3::new(1000.0 + u + wobble(3), v - 500.0 + wobble(5), u / 2.0 - v / 4.0 + wobble(7))
    };
    let mut model = Model::new();
    model.add_bezier_patch([3, 3], &ControlPoints::new((0..16).map(corner))).unwrap();
    let (shape, control) = (Shape::try_from(&model).unwrap(), Control::new());
    let (part, piece) = (&shape.parts()[0], model.piece(0).unwrap());
    let evaluator = &part.evaluators(&control).unwrap()[0];
    assert_eq!(evaluator.degree(), 18);
    let points: Vec<_> = (0..5000)
        .map(|k| piece.point(&[f64::from(k % 71) / 70.0, f64::from(k / 71) / 70.0]))
        .collect();
    let (mut values, mut gradients) = (vec![0.0; 5000], vec![Vector3::zeros(); 5000]);
    evaluator.values_and_gradients(&points, &mut values, &mut gradients, &control).unwrap();
    let mut distances = Vec::new();
    for ((point, value), gradient) in points.iter().zip(values).zip(gradients) {
        assert!(value.abs() <= evaluator.error_bound(point));
        distances.push(value.abs() / gradient.norm());
    }
    distances.sort_by(f64::total_cmp);
    assert!(
        distances[2500] < 1e-11 && distances[4950] < 1e-8,
        "{} {}",
        distances[2500],
        distances[4950]
    );
}
