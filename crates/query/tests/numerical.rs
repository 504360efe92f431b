//! Branch and bound on curves and surfaces whose answers are known in closed form.

use implicitize_algebra::RationalMap;
use implicitize_base::{Control, Result};
use implicitize_query::{
    Atlas, Contact, Evaluator, Form, Kind, Operand, Question, Settings, Sheet, Status, Vector,
    Zeros, intersect, intersect_itself, locate,
};
use implicitize_syntax::{Symbols, parse_functions};
use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI, TAU};

/// Formulas without an equation, so that every answer comes from enclosures.
struct Formulas(Sheet);

impl Operand for Formulas {
    fn sheet(&self) -> Option<&Sheet> {
        Some(&self.0)
    }

    fn form(&self) -> Form {
        Form::Missing
    }

    fn map(&self) -> Option<&RationalMap> {
        None
    }

    fn equations(&self, _: &Control) -> Result<Vec<&Evaluator>> {
        Ok(Vec::new())
    }

    fn zeros(&self, _: &Control) -> Result<Zeros<'_>> {
        Ok(Zeros { polys: Vec::new(), radicands: Vec::new() })
    }

    fn atlas(&self, _: bool, _: &Control) -> Result<Option<&Atlas>> {
        Ok(None)
    }

    fn label(&self) -> Option<String> {
        None
    }
}

fn shape(text: &str) -> [Formulas; 1] {
    let functions = parse_functions(text, &Symbols::default(), &Control::new()).unwrap();
    let everywhere = [f64::NEG_INFINITY, f64::INFINITY];
    let ranges = functions.ranges.iter().map(|range| range.unwrap_or(everywhere)).collect();
    [Formulas(Sheet::formula(functions.into(), ranges))]
}

fn contacts(a: &str, b: &str) -> Vec<Contact> {
    let found = intersect([&shape(a), &shape(b)], &Settings::default()).unwrap();
    found.into_iter().map(|found| found.contact).collect()
}

fn kinds(contacts: &[Contact]) -> Vec<Kind> {
    contacts.iter().map(|contact| contact.kind).collect()
}

/// Checks the first parameter of every vertex of the contacts.
#[track_caller]
fn assert_places(contacts: &[Contact], expected: &[f64], tolerance: f64) {
    let vertices = contacts.iter().flat_map(|contact| &contact.vertices);
    let found: Vec<f64> = vertices.map(|vertex| vertex.sites[0].at()[0]).collect();
    let is_near = |(a, b): (&f64, &f64)| (a - b).abs() <= tolerance;
    assert!(found.len() == expected.len() && found.iter().zip(expected).all(is_near), "{found:?}");
}

#[test]
fn every_crossing_is_isolated() {
    for (graph, level, roots) in [
        ("exp(t); 0 <= t <= 22", "2", &[2f64.ln()][..]),
        ("sin(t); 0 <= t <= 2 pi", "0", &[0.0, PI, TAU]),
        ("log(t); 0 <= t <= 100", "-5", &[(-5f64).exp()]),
        ("sqrt(2 - t^2); -2 <= t <= 2", "0", &[-2f64.sqrt(), 2f64.sqrt()]),
        ("tan(t); -pi/2 <= t <= 3 pi/2", "1", &[FRAC_PI_4, PI + FRAC_PI_4]),
        ("1/(t - 1); 0 <= t <= 2", "1e9", &[1.0 + 1e-9]),
        ("(t - 1) (t - 1 - 1e-10) exp(t); 0 <= t <= 3", "0", &[1.0, 1.0 + 1e-10]),
        ("sin(1e9 t); 0 <= t <= 4e-9", "0", &[0.0, PI * 1e-9]),
        ("sign(t) + t; -1 <= t <= 1", "1.5", &[0.5]),
        ("sign(t); -1 <= t <= 1", "0.5", &[]),
        ("sin(t)/t; -3 <= t <= 3", "2/pi", &[-FRAC_PI_2, FRAC_PI_2]),
    ] {
        let found = contacts(&format!("x = t; y = {graph}"), &format!("x = s; y = {level}"));
        assert_places(&found, roots, 1e-13);
        assert!(found.iter().all(|contact| contact.multiplicity == Some(1)), "{graph}");
    }
}

#[test]
fn tangencies_overlaps_and_hidden_gaps_are_told_apart() {
    let sine = "x = t; y = sin(t); 0 <= t <= 10";
    let touching = contacts(sine, "x = s; y = 1");
    assert_places(&touching, &[FRAC_PI_2, FRAC_PI_2 + TAU], 1e-7);
    assert!(touching.iter().all(|contact| contact.multiplicity.is_none()));
    assert_eq!(contacts(sine, "x = s; y = 1 + 1e-12"), []);
    let shared = contacts(sine, "x = 2 s; y = sin(2 s); 1 <= s <= 7");
    assert_eq!(kinds(&shared), [Kind::Overlap]);
    assert_places(&shared, &[2.0, 10.0], 1e-12);
    // Doubles cannot tell these apart from about 18 on, though they never meet.
    assert_eq!(
        kinds(&contacts("x = t; y = tanh(t); 0 <= t <= 40", "x = s; y = 1")),
        [Kind::Undecided]
    );
}

#[test]
fn surfaces_lose_no_loop_and_touch_in_one_curve() {
    let plane = |height: &str| format!("x = r; y = s; z = {height}; -9 <= r <= 9; -9 <= s <= 9");
    let hills = "x = u; y = v; z = sin(u) sin(v); 0 <= u <= 2 pi; 0 <= v <= 2 pi";
    let loops = contacts(hills, &plane("1 - 1e-8"));
    assert!(kinds(&loops) == [Kind::Curve; 2] && loops.iter().all(Contact::is_closed));
    assert_places(&contacts(hills, &plane("1")), &[FRAC_PI_2, PI + FRAC_PI_2], 1e-6);
    let torus =
        "x = (2 + cos u) cos v; y = (2 + cos u) sin v; z = sin u; 0 <= u <= 2 pi; 0 <= v <= 2 pi";
    let rim = contacts(torus, &plane("1"));
    assert!(kinds(&rim) == [Kind::TangentCurve] && rim[0].is_closed());
    assert!(
        rim[0].vertices.iter().all(|vertex| (vertex.position().xy().norm() - 2.0).abs() < 1e-7)
    );
    let steep = contacts("x = u; y = v; z = exp(u); 0 <= u <= 30; 0 <= v <= 1", &plane("2"));
    assert_places(&steep, &vec![2f64.ln(); steep[0].vertices.len()], 1e-12);
}

#[test]
fn cusps_and_seams_are_no_self_intersections() {
    let own = |text: &str| -> Vec<Contact> {
        let found = intersect_itself(&shape(text), &Settings::default()).unwrap();
        found.into_iter().map(|found| found.contact).collect()
    };
    assert_places(&own("x = t - pi/2 sin(t); y = cos(t); -3 <= t <= 3"), &[-FRAC_PI_2], 1e-13);
    assert_eq!(own("x = t - sin(t); y = 1 - cos(t); -4 <= t <= 9"), []);
    assert_eq!(own("x = cos(t); y = sin(t); 0 <= t <= 2 pi"), []);
    assert_eq!(own("x = cos(u); y = sin(u); z = v; 0 <= u <= 2 pi; 0 <= v <= 1"), []);
    let handle = own("x = u v; y = u; z = v^2; -1 <= u <= 1; -1 <= v <= 1");
    assert_eq!(kinds(&handle), [Kind::Curve]);
    assert_places(&handle, &vec![0.0; handle[0].vertices.len()], 1e-9);
}

#[test]
fn the_nearest_point_is_the_global_one() {
    let spiral = "x = t cos(t); y = t sin(t); 0 <= t <= 1000";
    let far_turn = Vector::new(777f64.cos(), 777f64.sin(), 0.0) * 777.0;
    for (text, point, distance) in [
        (spiral, far_turn, 0.0),
        ("x = t; y = sin(50 t); 0 <= t <= 100", Vector::new(PI * 10.01, 3.0, 0.0), 2.0),
        ("x = 1/cos(t); y = tan(t); 0 <= t <= 2 pi", Vector::new(0.0, 4.0, 0.0), 3.0),
        ("x = t; y = exp(t); 0 <= t <= 60", Vector::new(0.0, 50f64.exp(), 0.0), 50.0),
        ("x = (1 - t^2)/(1 + t^2); y = 2 t/(1 + t^2)", Vector::new(-3.0, 0.0, 0.0), 2.0),
        ("x = u; y = v; z = u^2 + v^2", Vector::new(0.0, 0.0, 4.25), 2.0),
    ] {
        let dimension = if text.contains('z') { 3 } else { 2 };
        let question = Question { point, dimension, exact: None };
        let found = locate(&shape(text), &question, &Settings::default()).unwrap();
        assert_eq!(found.status, if distance == 0.0 { Status::On } else { Status::Off }, "{text}");
        assert!((found.distance - distance).abs() <= 1e-5 * distance + 1e-9, "{text}: {found:?}");
        assert!((0.999 * distance..=distance).contains(&found.lower_bound), "{text}: {found:?}");
    }
}
