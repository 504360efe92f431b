//! `locate` and `intersect` on planted cases.

mod common;

use common::{json, refusal, text};
use serde_json::{Value, json};
use std::f64::consts::PI;

const CIRCLE: &str = "x = cos(t); y = sin(t)";
const NODE: &str = "x = t^2 - 1; y = t^3 - t";
const AXIS: &str = "x = s; y = 0";
const SPHERE: &str =
    "x = sin(u)*cos(v); y = sin(u)*sin(v); z = cos(u); 0 <= u <= pi; 0 <= v <= 2*pi";

fn numbers(value: &Value) -> Vec<f64> {
    match value {
        Value::Array(items) => items.iter().flat_map(numbers).collect(),
        Value::String(text) => vec![text.parse().unwrap()],
        other => other.as_f64().into_iter().collect(),
    }
}

#[track_caller]
fn assert_near(found: &Value, expected: &[f64], tolerance: f64) {
    let values = numbers(found);
    let is_near = |(a, b): (&f64, &f64)| a == b || (a - b).abs() <= tolerance;
    assert!(
        values.len() == expected.len() && values.iter().zip(expected).all(is_near),
        "{found} {expected:?}"
    );
}

/// One field of each result.
fn column(results: &[Value], field: &str) -> Value {
    results.iter().map(|result| result[field].clone()).collect()
}

fn intersect(arguments: &[&str]) -> Vec<Value> {
    json(&[&["intersect"], arguments].concat())
}

fn locate(shape: &str, point: &str, options: &[&str]) -> Value {
    json(&[&["locate", shape, "--point", point], options].concat()).remove(0)
}

fn saved(folder: &tempfile::TempDir, name: &str, contents: &str) -> String {
    let path = folder.path().join(name);
    std::fs::write(&path, contents).unwrap();
    path.to_str().unwrap().into()
}

#[test]
fn points_are_placed_exactly() {
    assert_near(&locate(NODE, "0,0", &[])["parameters"], &[-1.0, 1.0], 0.0);
    assert_near(&locate(NODE, "0,0", &["--domain", "0..2"])["parameters"], &[1.0], 0.0);
    let beyond = locate(NODE, "3,6", &["--domain=-1..1"]);
    assert_eq!((&beyond["status"], &beyond["parameters"]), (&json!("beyond"), &json!([[2.0]])));
    assert_eq!(locate("x = t^2 + 1; y = t^3 + t", "0,0", &[])["status"], "beyond");
    assert_near(&locate(CIRCLE, "-1,0", &[])["parameters"], &[PI], 1e-15);
    assert_near(&locate(CIRCLE, "1,0", &[])["parameters"], &[0.0], 0.0);
    assert_eq!(
        locate("x = (1-t^2)/(1+t^2); y = 2*t/(1+t^2)", "-1,0", &[])["parameters"],
        json!([["inf"]])
    );
    assert_eq!(locate(CIRCLE, "0.6, 0.8 + 1e-40", &[])["side"], 1);
    assert_eq!(locate(CIRCLE, "0.6, 0.8 - 1e-40", &[])["side"], -1);
    assert_near(&locate(CIRCLE, "3,4", &[])["distance"], &[4.0], 1e-9);
    let root = locate(CIRCLE, "sqrt(2)/2, sqrt(2)/2", &[]);
    assert_eq!((&root["status"], &root["exact"]), (&json!("on"), &json!(false)));
}

#[test]
fn surfaces_give_every_parameter() {
    let umbrella = "x = u*v; y = u; z = v^2";
    assert_near(&locate(umbrella, "0,0,4", &[])["parameters"], &[0.0, -2.0, 0.0, 2.0], 0.0);
    assert_eq!(locate(umbrella, "0,0,-4", &[])["status"], "beyond");
    assert_eq!(
        column(locate(SPHERE, "0,0,1", &[])["places"].as_array().unwrap(), "free"),
        json!([true])
    );
    assert_near(&locate("data/cad/torus.g2", "0,0,0", &[])["side"], &[1.0], 0.0);
    assert_near(&locate("x = t; y = t^2; z = t^3", "2,4,8", &[])["parameters"], &[2.0], 0.0);
}

#[test]
fn tables_and_saved_results_are_read() {
    let folder = tempfile::tempdir().unwrap();
    let table = saved(&folder, "points.csv", "x;y\r\n0,6;0,8\r\n0,1;0,1\r\n");
    let exact = text(&["equation", "x = a*cos(t); y = a*sin(t)", "--format=json"]);
    let mut bare: Value = serde_json::from_str(&exact).unwrap();
    bare.as_object_mut().unwrap().remove("parametrization").unwrap();
    for contents in [exact, bare.to_string()] {
        let file = saved(&folder, "circle.json", &contents);
        assert_eq!(
            column(&json(&["locate", &file, &table, "--set", "a=1"]), "side"),
            json!([0, -1])
        );
        assert_near(
            &column(&intersect(&[AXIS, &file, "--set", "a=2"]), "point"),
            &[-2.0, 0.0, 2.0, 0.0],
            0.0,
        );
        assert!(refusal(&["locate", &file, &table], 2).contains("--set"));
    }
    let fit = saved(
        &folder,
        "fit.json",
        &text(&["approx", "x = t; y = sin(t)", "--domain=2..4", "--format=json"]),
    );
    let crossing = intersect(&[&fit, AXIS]);
    assert_near(&column(&crossing, "point"), &[PI, 0.0], 1e-4);
    assert_eq!(crossing[0]["exact"], false);
    assert_eq!(locate(&fit, "pi,0", &[])["status"], "on");
    assert_eq!(text(&["locate", CIRCLE, &table, "--format=csv"]).lines().count(), 3);
}

#[test]
fn two_cubics_meet_nine_times() {
    // On Chebyshev's polynomials, t = cos(a) with cos(9 a) = cos(a).
    let found = intersect(&["x = t; y = 4*t^3 - 3*t", "x = 4*s^3 - 3*s; y = s", "--domain=-1..1"]);
    let angles = [1.0, 0.8, 0.75, 0.6, 0.5, 0.4, 0.25, 0.2, 0.0].map(|share| share * PI);
    assert_near(
        &column(&found, "parameters"),
        &angles.map(|a| [a.cos(), (3.0 * a).cos()]).concat(),
        1e-14,
    );
    assert_eq!(column(&found, "multiplicity"), json!(vec![1; 9]));
}

#[test]
fn tangencies_are_told_from_near_misses() {
    let cubic = "x = t; y = t^3";
    for (lift, expected) in [("0", json!([2])), ("1e-60", json!([])), ("-1e-60", json!([1, 1]))] {
        let other = format!("x = s; y = s^3 + (s - 1/3)^2 + ({lift})");
        assert_eq!(column(&intersect(&[cubic, &other]), "multiplicity"), expected, "{lift}");
    }
    for (a, b, expected) in [
        (cubic, AXIS, json!([3])),
        (NODE, "x = 0; y = s", json!([1, 1])),
        (NODE, "x = s; y = s", json!([1, 2])),
        ("x = t^2; y = t^3", "x = 0; y = s", json!([2])),
        ("x = t; y = (t^2 - 2)^2", AXIS, json!([2, 2])),
        (CIRCLE, "x = s; y = sqrt(2) - s", json!([2])),
        ("x = sqrt(6)*cos(t); y = sqrt(6)*sin(t)", "x = s; y = 2*sqrt(3) - s", json!([2])),
        ("x = t; y = t^2; z = t^3", "x = s; y = 0; z = 0", json!([2])),
    ] {
        for pair in [[a, b], [b, a]] {
            let mut found = numbers(&column(&intersect(&pair), "multiplicity"));
            found.sort_by(f64::total_cmp);
            assert_eq!(found, numbers(&expected), "{pair:?}");
        }
    }
}

#[test]
fn overlaps_are_reported_as_overlaps() {
    let ends = |arguments: &[&str], expected: &[f64]| {
        let found = intersect(arguments);
        assert_eq!(column(&found, "kind"), json!(["overlap"]), "{arguments:?}");
        assert_near(
            &column(found[0]["vertices"].as_array().unwrap(), "parameters"),
            expected,
            1e-12,
        );
    };
    ends(
        &["x = t; y = t^2", "x = 2*s; y = 4*s^2", "--domain=t=0..1,s=1/3..3"],
        &[2.0 / 3.0, 1.0 / 3.0, 1.0, 0.5],
    );
    // This quadratic runs along a line and turns back.
    ends(&[AXIS, "x = 4*t*(1 - t); y = 0", "--domain-b=0..0.75"], &[0.0, 0.0, 1.0, 0.5]);
    ends(
        &[CIRCLE, CIRCLE, "--domain-a=-1..pi/3", "--domain-b=1..4"],
        &[1.0, 1.0, PI / 3.0, PI / 3.0],
    );
    let saddle = "x = u; y = v; z = u*v";
    ends(&["x = t; y = 1/2; z = t/2", saddle, "--domain-b=0..1"], &[0.0, 0.0, 0.5, 1.0, 1.0, 0.5]);
    for (a, b, ranges, point) in [
        (CIRCLE, CIRCLE, ["--domain-a=0..pi/3", "--domain-b=pi/3..3"], [0.5, 0.75f64.sqrt()]),
        (NODE, NODE, ["--domain-a=-2..-0.5", "--domain-b=0.5..2"], [0.0, 0.0]),
        (AXIS, AXIS, ["--domain-a=0..1", "--domain-b=1..2"], [1.0, 0.0]),
    ] {
        let found = intersect(&[a, b, ranges[0], ranges[1]]);
        assert_eq!(column(&found, "kind"), json!(["point"]), "{a}");
        assert_near(&found[0]["point"], &point, 1e-12);
    }
}

#[test]
fn a_point_that_pieces_share_comes_once() {
    let folder = tempfile::tempdir().unwrap();
    let svg = r#"<svg xmlns="http://www.w3.org/2000/svg"><path d="M0 0 Q1 0 4 0 L4 4 L4 4 L0 4 Z"/></svg>"#;
    let square = saved(&folder, "square.svg", svg);
    for line in ["x = t; y = t", "x = t; y = -t"] {
        let crossings = intersect(&[&square, line]);
        assert_eq!(crossings.len(), intersect(&[line, &square]).len());
        assert!(crossings.iter().all(|hit| numbers(&hit["point"]).iter().all(|x| x % 4.0 == 0.0)));
        assert_eq!(
            crossings.len(),
            1 + usize::from(crossings.iter().any(|hit| hit["point"][0] == 4.0))
        );
    }
    assert_near(&column(&intersect(&[&square, "x = 1; y = t"]), "multiplicity"), &[1.0, 1.0], 0.0);
    assert_eq!(column(&intersect(&[&square, &square]), "kind"), json!(vec!["overlap"; 4]));
    assert_near(&column(&intersect(&[CIRCLE, AXIS]), "parameters"), &[0.0, 1.0, PI, -1.0], 1e-15);
}

#[test]
fn rays_keep_to_both_domains() {
    let heights = |ray: &str, domain: &str| {
        column(&intersect(&[SPHERE, "--ray", ray, "--domain", domain]), "point")
    };
    assert_near(&heights("0.6,0,5:0,0,-1", "u=0..pi"), &[0.6, 0.0, 0.8, 0.6, 0.0, -0.8], 1e-15);
    assert_near(&heights("0.6,0,0:0,0,-1", "u=0..pi"), &[0.6, 0.0, -0.8], 1e-15);
    assert_near(&heights("0.6,0,5:0,0,-1", "u=0..pi/2"), &[0.6, 0.0, 0.8], 1e-15);
    assert_near(&heights("0,0,5:0,0,-1", "u=0..pi"), &[0.0, 0.0, 1.0, 0.0, 0.0, -1.0], 0.0);
    assert_eq!(column(&intersect(&[SPHERE, "--ray=1,-3,0:0,1,0"]), "multiplicity"), json!([2]));
    // The axis of the vase meets four collapsed edges at one point.
    assert_eq!(
        column(&intersect(&["data/cad/vase.bpt", "--ray=0,0,-9:0,0,1"]), "multiplicity"),
        json!([1])
    );
}

#[test]
fn surfaces_meet_in_polylines() {
    let bowl = "x = u; y = v; z = (u - 0.3)^2 + (v - 0.2)^2; -1 <= u <= 1; -1 <= v <= 1";
    for domain in [&["--domain-b=-2..2"][..], &[]] {
        let at = |height: &str| {
            intersect(&[&[bowl, &format!("x = u; y = v; z = {height}")], domain].concat())
        };
        for radius in [0.5f64, 1e-3] {
            let found = at(&(radius * radius).to_string());
            assert_eq!(column(&found, "closed"), json!([true]), "{radius} {domain:?}");
            for vertex in found[0]["vertices"].as_array().unwrap() {
                let point = numbers(&vertex["point"]);
                assert!(((point[0] - 0.3).hypot(point[1] - 0.2) - radius).abs() < 1e-9);
                assert_near(&vertex["parameters"], &[&point[..2]; 2].concat(), 1e-7);
            }
        }
        assert_near(&column(&at("0"), "point"), &[0.3, 0.2, 0.0], 1e-5);
        assert_eq!(at("-1e-6").len(), 0);
    }
    assert_eq!(column(&intersect(&[SPHERE, "x = u; y = v; z = 1/2"]), "closed"), json!([true]));
    assert_eq!(column(&intersect(&[bowl, bowl]), "kind"), json!(["overlap"]));
    // Every plane through the axis of the vase runs into its collapsed edges.
    for (plane, piece) in [("y = 0", "0"), ("y = u/3", "0")] {
        let plane = format!("x = u; {plane}; z = v");
        let found = intersect(&["data/cad/vase.bpt", &plane, "--piece-a", piece]);
        assert_eq!(column(&found, "closed"), json!([false]), "{plane} {piece}");
    }
    let trough = ["x = u; y = v; z = u^2", "x = u; y = v; z = 0", "--domain=-1..1"];
    assert_eq!(column(&intersect(&trough), "kind"), json!(["tangent-curve"]));
}

#[test]
fn an_operand_may_be_an_equation() {
    let parabola = "x = t; y = t^2";
    let found = intersect(&[parabola, "x^2 + y^2 = 2", "--domain=-5..5"]);
    assert_near(&column(&found, "point"), &[-1.0, 1.0, 1.0, 1.0], 0.0);
    assert_eq!(column(&found, "exact"), json!([true, true]));
    assert_near(&column(&intersect(&["y = 4", parabola]), "point"), &[-2.0, 4.0, 2.0, 4.0], 0.0);
    // Beside a shape in space, the same kind of text is a plane.
    assert_eq!(column(&intersect(&[SPHERE, "x = 1/2"]), "kind"), json!(["curve"]));
    let centre = locate("x^2/9 + y^2/4 = 1", "0,0", &[]);
    assert_near(&centre["distance"], &[2.0], 1e-9);
    assert_near(&centre["lower_bound"], &[2.0], 3e-3);
    assert_eq!(centre["side"], -1);
    let small = "(x - 1e6)^2 + y^2 = 1e-6";
    assert_near(&locate(small, "1e6,0.003", &[])["distance"], &[0.002], 1e-9);
}

#[test]
fn a_floating_point_equation_is_an_operand() {
    let folder = tempfile::tempdir().unwrap();
    let result = text(&["equation", "x = cos(t); y = 3*sin(t)", "--float", "--format=json"]);
    let file = saved(&folder, "ellipse.json", &result);
    let found = intersect(&[&file, "x = 0; y = s"]);
    assert_near(&column(&found, "point"), &[0.0, -3.0, 0.0, 3.0], 1e-12);
    assert_eq!(column(&found, "exact"), json!([false, false]));
    assert_eq!(locate(&file, "0.6,2.4", &[])["status"], "on");
    assert_eq!(locate(&file, "0.6,2.4001", &[])["status"], "off");
}

#[test]
fn one_operand_meets_itself() {
    assert_near(&column(&intersect(&[NODE]), "parameters"), &[-1.0, 1.0], 0.0);
    // A Lissajous figure with frequencies p and q has 2 p q - p - q nodes.
    assert_eq!(intersect(&["x = cos(3*t); y = sin(2*t)"]).len(), 7);
    for simple in [CIRCLE, "x = t^2; y = t^3", "x = t; y = t^2; z = t^3", "data/cad/vase.bpt"] {
        assert_eq!(intersect(&[simple]).len(), 0, "{simple}");
    }
    // This bow tie crosses itself where pieces end, and its other corners are only joints.
    let folder = tempfile::tempdir().unwrap();
    let svg = r#"<svg xmlns="http://www.w3.org/2000/svg"><path d="M0 0 L1 1 L2 2 L2 0 L1 1 L0 2 Z"/></svg>"#;
    let found = intersect(&[&saved(&folder, "bow.svg", svg)]);
    assert_eq!(
        numbers(&column(&found, "point")).iter().map(|x| x.abs()).collect::<Vec<_>>(),
        [1.0; 2]
    );
}

#[test]
fn formulas_keep_their_meaning_on_the_domain() {
    let vee = "x = t; y = sqrt(t^2)";
    let level = "x = s; y = 1";
    let points = |domain: &str| column(&intersect(&[vee, level, "--domain-a", domain]), "point");
    assert_near(&points("-2..2"), &[-1.0, 1.0, 1.0, 1.0], 1e-14);
    assert_near(&points("-2..0"), &[-1.0, 1.0], 0.0);
    assert_eq!(intersect(&["x = cos(2*pi*t); y = sin(2*pi*t)", AXIS]).len(), 2);
    assert_eq!(intersect(&["x = cos(t); y = sin(t); t >= 1", AXIS]).len(), 2);
    let odd = intersect(&["x = cos(1.41*t); y = sin(t); 0 <= t <= 1", "x = s; y = 1/2"]);
    assert_near(&column(&odd, "point"), &[(1.41 * PI / 6.0).cos(), 0.5], 1e-14);
    let folder = tempfile::tempdir().unwrap();
    let arc = text(&["equation", "x = cos(t); y = sin(t); 0 <= t <= pi/2", "--format=json"]);
    assert_eq!(locate(&saved(&folder, "arc.json", &arc), "-1,0", &[])["status"], "beyond");
}

#[test]
fn what_is_not_known_is_said() {
    let fold = intersect(&["x = u; y = v; z = u^2", "x = s; y = t; z = 0"]);
    let flags = ["kind", "cut_off", "complete"].map(|field| column(&fold, field));
    assert_eq!(flags, [json!(["tangent-curve"]), json!([true]), json!([false])]);
    let flat = intersect(&["x = t; y = tanh(t); 0 <= t <= 40", "x = s; y = 1"]);
    assert_eq!(column(&flat, "kind"), json!(["undecided"]));
    assert!(text(&["locate", "x = t; y = t^2", "0,-1"]).contains("from t = 0"));
}

#[test]
fn bad_input_is_refused() {
    for (arguments, words) in [
        (&["locate", CIRCLE, "1,2,3"][..], "3 coordinates"),
        (&["locate", CIRCLE, "1,,2"], "cannot read the point"),
        (&["locate", CIRCLE, "1,2", "--tolerance=-1"], "positive"),
        (&["locate", "x = t; y = sin(t)", "1,2"], "--domain"),
        (&["intersect", CIRCLE, SPHERE], "coordinates"),
        (&["intersect", CIRCLE, "y = s; x = 0"], "same order"),
        (&["intersect", CIRCLE, AXIS, "--set", "a=1"], "no input"),
        (&["intersect", CIRCLE, "--ray", "0,0:0,0"], "zero"),
        (&["intersect", "data/folium.txt", AXIS], "--set"),
        (&["intersect", CIRCLE, "x^2 + a*y^2 = 1"], "--set"),
        (&["intersect", CIRCLE, "y = sin(x)"], "parametrically"),
        (&["intersect", "x = u*v; y = u; z = v^2"], "finite domain"),
    ] {
        assert!(refusal(arguments, 2).contains(words), "{arguments:?}");
    }
}
