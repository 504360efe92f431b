//! The `support` command against published polytopes.

mod common;

use common::{json, refusal, text};
use serde_json::{Value, json};

fn support(input: &str, options: &str) -> Value {
    let words: Vec<&str> =
        ["support", input].into_iter().chain(options.split_whitespace()).collect();
    json(&words).remove(0)
}

/// The figures are those of Emiris, Kalinka and Konaxis (2011), Tables 3 and 5.
#[test]
fn specialized_polytopes_have_the_published_sizes() {
    for (name, options, size) in [
        ("cardioid", "--set a=1", 25),
        ("folium", "--set a=1", 11),
        ("nephroid", "--set a=1", 49),
        ("bohemian-dome", "", 125),
        ("enneper-variant", "", 106),
    ] {
        let options = format!("{options} --predictor resultant --angles half-angle");
        let answer = support(&format!("data/{name}.txt"), &options);
        assert_eq!(answer["lattice_point_count"], size, "{name}");
    }
}

#[test]
fn symbolic_polytopes_have_the_published_sizes() {
    for (name, points, products) in [("folium", 10, 5), ("conchoid", 6, 6), ("cardioid", 33, 33)] {
        let answer = support(&format!("data/{name}.txt"), "--symbolic");
        assert_eq!(answer["lattice_point_count"], points, "{name}");
        assert_eq!(answer["product_count"], products, "{name}");
    }
    // The paper prints 87 products for the sine surface; docs/paper.md has the comparison.
    assert_eq!(support("data/sine.txt", "--symbolic")["lattice_point_count"], 1027);
    let vertices = [
        [0, 0, 3, 3, 0, 0],
        [0, 2, 1, 1, 2, 0],
        [0, 3, 0, 1, 0, 2],
        [2, 0, 1, 0, 3, 0],
        [2, 1, 0, 0, 1, 2],
        [3, 0, 0, 0, 0, 3],
    ];
    assert_eq!(support("data/folium.txt", "--symbolic")["vertices"], json!(vertices));
}

#[test]
fn auto_is_tight_on_the_sphere_and_the_bicubic() {
    assert_eq!(support("data/sphere.txt", "")["lattice_point_count"], 10);
    assert_eq!(support("data/bicubic.txt", "")["lattice_point_count"], 715);
    assert_eq!(support("data/bicubic.txt", "--predictor simplex")["lattice_point_count"], 1330);
}

#[test]
fn options_add_and_remove_fields() {
    let parabola = "x = t; y = t^2 + 1";
    let listed = support(parabola, "--points");
    assert_eq!(listed["points"], json!([[0, 0], [0, 1], [1, 0], [2, 0]]));
    assert_eq!((&listed["predictor"], &listed["exact"]), (&json!("curve"), &json!(true)));
    let bare = support(parabola, "--no-count");
    assert_eq!((bare.get("points"), bare.get("lattice_point_count")), (None, None));
    assert_eq!(support(parabola, "--peel 1")["vertices"], json!([[0, 0], [1, 0]]));
    assert!(text(&["support", parabola]).contains("\n  x + 2*y <= 2\n"));
}

#[test]
fn refusals_say_what_to_do() {
    let cubic = "x = t; y = t^2; z = t^3";
    assert!(refusal(&["support", cubic], 3).contains("implicit ideal"));
    assert!(refusal(&["support", "data/sphere.txt", "--predictor", "curve"], 2).contains("plane"));
    assert!(refusal(&["support", "data/circle.txt", "--peel", "9"], 3).contains("nothing is left"));
    let huge = "x = s^900 + t; y = t^901 + s; z = s^500*t^500 + s + t";
    assert!(refusal(&["support", huge], 3).contains("--no-count"));
}
