//! The files in `data/released`, read back by every reader of the library that takes them.

use implicitize::approx::Approximation;
use implicitize::cad::InputKind;
use implicitize::kernel::{self, Kernel};
use implicitize::query::{self, Point, Shape, Status};
use implicitize::stability::{Outcome, Report, Study, Trial};
use implicitize::{Control, Equation, Parametrization, ParseOptions, Polynomial, Source, plot};
use serde_json::{Value, json};
use std::path::Path;

/// The curve of the saved supports, kernels and trials.
const CUBIC: &str = "x = t^2; y = t^3 + t";
/// The lattice points of its Newton polygon, sorted.
const CUBIC_SUPPORT: [[u32; 2]; 5] = [[0, 2], [1, 0], [1, 1], [2, 0], [3, 0]];
/// The points in `shapes.json` are nearer than this to their shapes.
const TOLERANCE: f64 = 0.01;
/// How far a number may move when it is computed again, as Bernstein coefficients are.
const ROUNDING: f64 = 1e-9;

fn source(file: &str) -> Source {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../data/released");
    Source::open(folder.join(file), &Control::new()).unwrap()
}

fn parse(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

/// One saved result: a line of a file.
struct Saved {
    file: String,
    text: String,
    fields: Value,
}

fn results_in(file: &str) -> Vec<Saved> {
    let saved = |line: &str| Saved { file: file.into(), text: line.into(), fields: parse(line) };
    source(file).text().lines().map(saved).collect()
}

/// The rows of `shapes.json`.
fn shapes() -> Vec<Value> {
    list(&parse(source("shapes.json").text())).to_vec()
}

/// All the results that `command` saved and that are shapes.
fn results_of(command: &str) -> Vec<Saved> {
    let shapes = shapes();
    let files = shapes.iter().map(|shape| shape["file"].as_str().unwrap());
    let results: Vec<_> =
        files.filter(|file| file.starts_with(command)).flat_map(results_in).collect();
    assert!(!results.is_empty(), "no file of {command} is listed");
    results
}

/// Checks that `written` has all that `saved` has. It may have more fields, and a later `format`.
fn assert_holds(written: &Value, saved: &Value, place: &str) {
    match saved {
        Value::Object(fields) => {
            for (name, field) in fields.iter().filter(|(name, _)| *name != "format") {
                let place = format!("{place}.{name}");
                let found = written.get(name).unwrap_or_else(|| panic!("{place} is lost"));
                assert_holds(found, field, &place);
            }
        }
        Value::Array(items) => {
            assert_eq!(written.as_array().map(Vec::len), Some(items.len()), "length of {place}");
            for (index, item) in items.iter().enumerate() {
                assert_holds(&written[index], item, &format!("{place}[{index}]"));
            }
        }
        Value::Number(number) if number.is_f64() => {
            let expected = number.as_f64().unwrap();
            let error = (written.as_f64().unwrap_or(f64::NAN) - expected).abs();
            assert!(error <= ROUNDING * expected.abs().max(1.0), "{place}: {written} for {saved}");
        }
        _ => assert_eq!(written, saved, "{place}"),
    }
}

#[test]
fn equations_come_back_whole() {
    for Saved { file, text, mut fields } in results_of("equation") {
        let equation = Equation::from_json(&text).unwrap();
        let error_bound = fields["certificate"]["error_bound"].as_f64();
        assert_eq!(equation.certificate().error_bound(), error_bound, "{file}");
        // An `Equation` does not keep the piece of a model. A `Shape` does.
        fields.as_object_mut().unwrap().remove("source");
        assert_holds(&parse(&equation.to_json()), &fields, &file);
    }
}

#[test]
fn polynomials_come_back_whole() {
    let as_json = |polynomial: &Polynomial| {
        let terms = polynomial.terms().map(
            |term| json!({"exponents": term.exponents, "coefficient": term.coefficient.to_string()}),
        );
        json!({"text": polynomial.to_string(), "terms": Value::from_iter(terms)})
    };
    for command in ["equation", "envelope", "groebner"] {
        for Saved { file, text, fields } in results_of(command) {
            let polynomials = Polynomial::all_from_json(&text).unwrap();
            assert_eq!(json!(polynomials[0].variables()), fields["variables"], "{file}");
            assert_holds(&polynomials.iter().map(as_json).collect(), &fields["polynomials"], &file);
        }
    }
}

#[test]
fn approximations_come_back_whole() {
    for Saved { file, text, fields } in results_of("approx") {
        let approximation = Approximation::from_json(&text).unwrap();
        assert_eq!(approximation.bound(), fields["distance"]["bound"].as_f64(), "{file}");
        assert_holds(&parse(&approximation.to_json()), &fields, &file);
    }
}

#[test]
fn pieces_come_back_whole() {
    let file = "equation-pieces.json";
    let shape = Shape::read(&source(file), &ParseOptions::new(), None, &Control::new()).unwrap();
    let results = results_in(file);
    assert_eq!(shape.parts().len(), results.len());
    for (part, saved) in shape.parts().iter().zip(results) {
        let written = parse(&part.piece().unwrap().to_json());
        assert_holds(&written["source"], &saved.fields["source"], file);
    }
}

/// The values that a row of `shapes.json` gives to constants.
fn constants(row: &Value) -> ParseOptions {
    let mut options = ParseOptions::new();
    for (name, value) in row["set"].as_object().unwrap() {
        options = options.set(name, value.as_str().unwrap());
    }
    options
}

fn point(coordinates: &Value) -> Point {
    let texts: Vec<String> = list(coordinates).iter().map(Value::to_string).collect();
    texts.join(",").parse().unwrap()
}

#[test]
fn shapes_pass_through_their_points() {
    let options = query::Options::new().tolerance(TOLERANCE);
    for row in shapes() {
        let file = row["file"].as_str().unwrap();
        assert_eq!(InputKind::of(&source(file)), InputKind::Saved, "{file}");
        let shape = Shape::read(&source(file), &constants(&row), None, &Control::new()).unwrap();
        assert_eq!(shape.parts().len(), list(&row["on"]).len(), "{file}");
        let status = |at: &Value| shape.locate(&point(at), &options).unwrap().status();
        for on in list(&row["on"]) {
            assert_eq!(status(on), Status::On, "{file} at {on}");
        }
        assert_eq!(status(&row["off"]), Status::Off, "{file}");
    }
}

#[test]
fn shapes_are_read_together() {
    let (circle, ellipse) = (source("equation-plain.json"), source("approx-curve.json"));
    let plain = ParseOptions::new();
    let inputs = [(&circle, &plain, None), (&ellipse, &plain, None)];
    let shapes = Shape::read_each(&inputs, &plain, None, &Control::new()).unwrap();
    assert_eq!(shapes.len(), 2);
    assert!(shapes[0].parts()[0].parametrization().is_some());
    assert!(shapes[1].parts()[0].approximation().is_some());
}

#[test]
fn shapes_are_drawn() {
    let options = plot::Options::new().format(plot::Format::Png).size(320, 320).resolution(16);
    for row in shapes() {
        let file = row["file"].as_str().unwrap();
        let picture = plot::plot_source(&source(file), &constants(&row), None, &options).unwrap();
        assert!(picture.bytes().starts_with(b"\x89PNG"), "{file}");
    }
}

fn cubic() -> Parametrization {
    CUBIC.parse().unwrap()
}

fn kernel_of_cubic(options: kernel::Options) -> Kernel {
    kernel::kernel(&cubic(), &options).unwrap()
}

#[test]
fn supports_come_back_whole() {
    for file in
        ["support-vertices.json", "support-points.json", "kernel.json", "kernel-support.csv"]
    {
        let kernel = kernel_of_cubic(kernel::Options::new().support_file(source(file)));
        let mut support: Vec<&[u32]> = kernel.support().collect();
        support.sort();
        assert_eq!(support, CUBIC_SUPPORT, "{file}");
    }
}

#[test]
fn samples_come_back_whole() {
    let saved = parse(source("kernel.json").text());
    for file in ["kernel.json", "kernel-samples.csv"] {
        let kernel = kernel_of_cubic(kernel::Options::new().samples_file(source(file)));
        assert_holds(&parse(&kernel.to_json())["samples"], &saved["samples"], file);
    }
}

#[test]
fn trials_come_back_whole_and_run() {
    for Saved { file, text, fields } in results_in("stability-trials.json") {
        let trial = Trial::from_json(&text).unwrap();
        assert_holds(&parse(&trial.to_json()), &fields, &file);
        assert_eq!(serde_json::from_str::<Trial>(&text).unwrap(), trial);
        let outcome = Study::new().run_trial(&trial, &cubic()).unwrap();
        assert_eq!(outcome.trial, trial);
    }
}

#[test]
fn outcomes_come_back_whole() {
    for Saved { file, text, fields } in results_in("stability-outcomes.json") {
        let outcome = Outcome::from_json(&text).unwrap();
        assert_holds(&parse(&outcome.to_json()), &fields, &file);
        assert_eq!(serde_json::from_str::<Outcome>(&text).unwrap(), outcome);
    }
}

#[test]
fn a_report_is_made_again_from_its_outcomes() {
    let saved = parse(source("stability.json").text());
    let read = |outcome: &Value| Outcome::from_json(&outcome.to_string()).unwrap();
    let report = Report::new(list(&saved["outcomes"]).iter().map(read));
    let written = parse(&report.to_json());
    for field in ["outcomes", "summaries"] {
        assert_holds(&written[field], &saved[field], field);
    }
}
