//! The `groebner` command, and implicit ideals on the command line.

mod common;

use common::{json, refusal, run, text};

const CUSP: &str = "vars: x, t, y; x = t^2; y = t^3";

#[test]
fn an_elimination_names_what_remains() {
    assert_eq!(text(&["groebner", CUSP, "--eliminate", "t"]), "x^3 - y^2\n");
    let answer = &json(&["groebner", CUSP, "--eliminate", "t", "--order", "lex"])[0];
    assert_eq!(answer["variables"], serde_json::json!(["x", "y"]));
    assert_eq!(answer["parameters"], serde_json::json!(["t"]));
    assert_eq!(answer["order"], "lex");
    assert_eq!(answer["certificate"]["kind"], "agreement");
    assert!(answer["certificate"]["error_bound"].is_null());
    assert_eq!(json(&["groebner", CUSP, "--certify", "proof"])[0]["certificate"]["kind"], "proof");
}

#[test]
fn refusals_name_their_cause() {
    assert!(refusal(&["groebner", CUSP, "--eliminate", "s"], 2).contains("`s`"));
    let cyclic = "data/groebner/cyclic-7.txt";
    assert!(refusal(&["groebner", cyclic, "--max-memory", "1M"], 3).contains("memory"));
    assert!(
        refusal(&["groebner", cyclic, "--order", "lex", "--timeout", "5ms"], 3).contains("time")
    );
}

#[test]
fn a_degree_bound_comes_with_a_warning() {
    let arguments = ["equation", "x = t^3; y = t^4; z = t^5", "--max-degree", "2"];
    let partial = run(&arguments);
    assert_eq!(partial.stdout, "y^2 - x*z\n");
    assert!(partial.stderr.contains("may be incomplete"));
    assert_eq!(json(&arguments)[0]["complete"], false);
}
