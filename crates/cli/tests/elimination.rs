//! The classical methods, `analyze` and `envelope` on the command line.

mod common;

use common::{json, refusal, run};
use serde_json::json;

#[test]
fn verbose_shows_the_matrix_apart_from_the_result() {
    let run = run(&["data/sphere.txt", "--method", "bezout", "--verbose"]);
    assert_eq!(run.stdout, "x^2 + y^2 + z^2 - 1\n");
    assert!(run.stderr.contains("2 x 2 Bezout matrix") && run.stderr.contains("extraneous factor"));
    assert!(refusal(&["data/sphere.txt", "--method", "mu-basis"], 3).contains("does not apply"));
}

#[test]
fn an_analysis_has_its_fields() {
    let [answer] = &json(&["analyze", "x = t^2; y = t^4"])[..] else { panic!("not one line") };
    let fields = ["dimension", "independent", "proper", "map_degree", "inversion", "omitted"];
    assert_eq!(json!(fields.map(|name| &answer[name])), json!([1, true, false, 2, null, []]));
    assert_eq!(answer["reparametrization"]["substitution"][0]["text"], "t^2");
    assert_eq!(answer["relations"]["polynomials"][0]["text"], "t^2 - x");
    assert_eq!(answer["mu_basis"]["degrees"], json!([2, 2]));
}

#[test]
fn an_envelope_reports_members_apart() {
    let family = "y = 3t^2 x - 2t^3";
    let answer = &json(&["envelope", family])[0];
    assert_eq!(answer["polynomials"][0]["text"], "x^3 - y");
    assert_eq!((&answer["members"][0]["text"], &answer["points"]), (&json!("y"), &json!([])));
    let run = run(&["envelope", family]);
    assert_eq!(run.stdout, "x^3 - y\n");
    assert!(run.stderr.contains("members of the family: y = 0"));
    assert!(refusal(&["envelope", "y = x + t"], 3).contains("no envelope"));
}
