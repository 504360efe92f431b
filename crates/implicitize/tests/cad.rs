//! Exact equations of CAD pieces, against shapes whose equations are known.

use implicitize::cad::{ControlPoints, Format, InputKind, Model};
use implicitize::nalgebra::{Point2, Point3};
use implicitize::{Control, Options, Source};

fn open(name: &str) -> Source {
    Source::open(format!("{}/../../data/cad/{name}", env!("CARGO_MANIFEST_DIR")), &Control::new())
        .unwrap()
}

/// The equation of each piece, or the message of its failure.
fn outcomes(model: &Model, options: &Options) -> Vec<Result<String, String>> {
    let mut found = Vec::new();
    let run = model.equations(options, |result| {
        found.push(
            result.map(|piece| piece.equation().to_string()).map_err(|error| error.to_string()),
        );
        Ok(())
    });
    run.unwrap();
    found
}

fn equations(model: &Model) -> Vec<String> {
    outcomes(model, &Options::new()).into_iter().map(Result::unwrap).collect()
}

#[test]
fn nurbs_primitives_have_their_true_equations() {
    let torus =
        "x^4 + 2*x^2*y^2 + y^4 + 2*x^2*z^2 + 2*y^2*z^2 + z^4 - 20*x^2 - 20*y^2 + 16*z^2 + 64";
    let terms = |text: &str| {
        text.replace(" - ", " + -")
            .split(" + ")
            .map(String::from)
            .collect::<std::collections::BTreeSet<_>>()
    };
    for (name, pieces, expected) in [
        ("plane.g2", 2, "2*x - y + 4*z - 4"),
        ("sphere.g2", 8, "x^2 + y^2 + z^2 - 1"),
        ("cylinder.g2", 4, "x^2 + y^2 - 4"),
        ("cone.g2", 4, "4*x^2 + 4*y^2 - z^2"),
        ("torus.g2", 16, torus),
    ] {
        let found = equations(&Model::read(&open(name), &Control::new()).unwrap());
        assert_eq!(
            found.iter().map(|text| terms(text)).collect::<Vec<_>>(),
            vec![terms(expected); pieces]
        );
    }
}

#[test]
fn raised_degrees_and_collapsed_edges_add_no_factor() {
    let mut model = Model::new();
    let parabola = [
        Point2::new(0.0, 0.0),
        Point2::new(0.1, 0.0),
        Point2::new(0.2, 0.03),
        Point2::new(0.3, 0.09),
    ];
    model.add_bezier_curve(&ControlPoints::new(parabola)).unwrap();
    // (u, u v, u^2 v), whose edge u = 0 is one point.
    let net = [[0.0; 3], [0.0; 3], [0.5, 0.0, 0.0], [0.5, 0.5, 0.0], [1.0, 0.0, 0.0], [1.0; 3]];
    model.add_bezier_patch([2, 1], &ControlPoints::new(net.map(Into::into))).unwrap();
    // (u, v, u v) on a triangle.
    let net =
        [[0.0; 3], [0.0, 0.5, 0.0], [0.0, 1.0, 0.0], [0.5, 0.0, 0.0], [0.5; 3], [1.0, 0.0, 0.0]];
    model.add_bezier_triangle(2, &ControlPoints::new(net.map(Into::into))).unwrap();
    assert_eq!(equations(&model), ["x^2 - y", "x*y - z", "x*y - z"]);
}

#[test]
fn a_periodic_curve_closes() {
    let square = [
        Point2::new(1.0, 1.0),
        Point2::new(-1.0, 1.0),
        Point2::new(-1.0, -1.0),
        Point2::new(1.0, -1.0),
    ];
    let (mut model, knots) = (Model::new(), (0..9).map(f64::from).collect::<Vec<_>>());
    model
        .add_nurbs_curve(2, &knots, &ControlPoints::new(square.into_iter().cycle().take(6)))
        .unwrap();
    let ends = [model.piece(0).unwrap().point(&[0.0]), model.piece(3).unwrap().point(&[1.0])];
    assert_eq!((model.len(), ends), (4, [Point3::new(0.0, 1.0, 0.0); 2]));
    assert!(model.add_nurbs_curve(2, &knots, &ControlPoints::new(square)).is_err());
    assert!(model.add_bezier_curve(&ControlPoints::new([Point2::new(f64::NAN, 0.0); 2])).is_err());
    assert_eq!(model.objects(), 1);
}

#[test]
fn one_bad_piece_loses_no_other() {
    let mut model = Model::new();
    let line = ControlPoints::new([Point2::new(0.0, 1.0), Point2::new(1.0, 2.0)]);
    model.add_bezier_curve(&line).unwrap();
    // A patch in the plane fills it, and so has no equation.
    let flat = [
        Point2::new(0.0, 0.0),
        Point2::new(0.0, 1.0),
        Point2::new(1.0, 0.0),
        Point2::new(1.0, 1.0),
    ];
    model.add_bezier_patch([1, 1], &ControlPoints::new(flat)).unwrap();
    model.add_bezier_curve(&line).unwrap();
    let found = outcomes(&model, &Options::new());
    assert!(found[1].as_ref().unwrap_err().starts_with("piece 1 (object 1): "));
    assert_eq!([&found[0], &found[2]], [&Ok("x - y + 1".into()); 2]);
}

#[test]
fn inputs_are_told_apart_without_a_name() {
    let kind = |text: &str| InputKind::of(&Source::new(text));
    assert_eq!(kind(open("vase").text()), InputKind::Cad(Format::Newell));
    assert_eq!(kind(open("wave.json").text()), InputKind::Cad(Format::Geomdl));
    assert_eq!(kind("{\"format\":1,\"source\":{\"name\":\"shape\"}}"), InputKind::Saved);
    for table in [open("ellipse.csv").text(), "sep=;\nx;y\n1,5;2\n3;4", "P1 1 2 3\nP2 4 5 6"] {
        assert_eq!(kind(table), InputKind::Points, "{table}");
    }
    for equations in
        ["x = 1\ny = 2", "(1, 2, t)", "{t, 1, 2}", "t^2, 1, 2", "t, 1, 2", "x = 1 +\n2 3\ny = t"]
    {
        assert_eq!(kind(equations), InputKind::Equations, "{equations}");
    }
}
