//! `implicitize approx`.

mod common;

use common::{json, refusal, run, text};

const CIRCLE: &str = "x = 2*cos(t); y = 2*sin(t)";
const VASE: &str = "data/cad/vase.bpt";

#[test]
fn the_json_alone_gives_the_polynomial() {
    let fit = &json(&["approx", CIRCLE, "--domain", "-1..pi/2"])[0];
    let number = |value: &serde_json::Value| value.as_f64().unwrap();
    let value = |point: [f64; 2]| -> f64 {
        let offset = |j: usize| point[j] - number(&fit["origin"][j]);
        let local = |i: usize| (0..2).map(|j| number(&fit["axes"][i][j]) * offset(j)).sum::<f64>();
        let term = |term: &serde_json::Value| {
            let power = |i: usize| local(i).powf(number(&term["exponents"][i]));
            number(&term["coefficient"]) * power(0) * power(1)
        };
        fit["terms"].as_array().unwrap().iter().map(term).sum()
    };
    assert_eq!(fit["degree"], 2);
    // The multiple of x^2 + y^2 - 4 with a unit gradient on the circle.
    assert!(value([-1.2, -1.6]).abs() < 1e-12 && (value([0.0, 0.0]) + 1.0).abs() < 1e-12);
    assert!(number(&fit["distance"]["bound"]) < 1e-11);
}

#[test]
fn pieces_keep_their_order_on_any_number_of_threads() {
    let on = |threads| {
        json(&["approx", VASE, "--degree", "2", "--pieces", "7,0-4", "--threads", threads])
    };
    let numbers: Vec<_> = on("3").iter().map(|fit| fit["source"]["piece"].clone()).collect();
    assert_eq!(numbers, [7, 0, 1, 2, 3, 4]);
    assert_eq!(on("3"), on("1"));
}

#[test]
fn a_tolerance_out_of_reach_names_its_pieces() {
    let message = refusal(&["approx", VASE, "--pieces", "2,5", "--tolerance", "1e-30"], 3);
    assert!(
        message.contains("piece 2 ")
            && message.contains("piece 5 ")
            && message.contains("rounding")
    );
    let message = refusal(&["approx", VASE, "--tolerance", "1e-9", "--max-degree", "1"], 3);
    assert_eq!(message.matches("more than 4096 parts").count(), 12, "{message}");
    let bent = "x = t; y = (t + abs(t))^2";
    let some =
        run(&["approx", bent, "--domain=-1..1", "--tolerance=0.02", "--degree=1", "--max-parts=3"]);
    assert!(
        some.status == 3
            && some.stdout.contains("t in [-1, 0]")
            && some.stderr.contains("t in [0, 0.5]")
    );
}

#[test]
fn wrong_options_are_refused() {
    let cases: [(&[&str], &str); 9] = [
        (&[CIRCLE], "--domain t=0..2*pi"),
        (&[CIRCLE, "--domain", "1..0"], "must go upwards"),
        (&[CIRCLE, "--domain", "s=0..1"], "one range for each of: t"),
        (&["x = t; y = log(t)", "--domain", "0..1"], "at t = 0"),
        (&[VASE, "--domain", "0..1"], "only to equations"),
        (&[VASE, "--degree", "0"], "at least 1"),
        (&[VASE, "--tolerance", "-1"], "positive"),
        (&[VASE, "--degree", "3", "--peel", "1"], "only one of"),
        (&[VASE, "--pieces", "0-99999999999"], "no piece 12"),
    ];
    for (arguments, expected) in cases {
        let message = refusal(&[&["approx"], arguments].concat(), 2);
        assert!(message.contains(expected), "{message}");
    }
    assert!(refusal(&["approx", VASE, "--degree", "4000000000"], 3).contains("past the limit"));
}

#[test]
fn a_script_names_every_piece() {
    let script = text(&["approx", VASE, "--degree", "2", "--pieces", "0-1", "--format", "c"]);
    assert!(
        script.contains("f1_gradient")
            && script.contains("f2_gradient")
            && script.contains("proved bound")
    );
}
