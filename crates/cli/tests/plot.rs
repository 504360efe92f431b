//! Pictures and meshes, read back and held against the geometry that they stand for.

mod common;

use common::{command, refusal, text};
use implicitize::nalgebra::{Point2, Point3, Vector3};
use std::collections::HashSet;
use std::f64::consts::PI;

const CURVE: &str = "#0b5fa5";
const ZERO_SET: &str = "#ffb85c";
const ZERO_SET_ALONE: &str = "#e07400";
const ISOLATED: &str = "#d1341f";
const SPHERE: &str = "x = 1 + 2 cos(u) cos(v); y = 2 sin(u) cos(v); z = 2 sin(v)";

/// A picture of a known square, in the coordinates of the plane.
struct Plane {
    svg: String,
    range: [f64; 2],
}

fn attribute<'a>(element: &'a str, name: &str) -> &'a str {
    element.split(&format!(" {name}=\"")).nth(1).unwrap().split('"').next().unwrap()
}

impl Plane {
    fn new(arguments: &[&str], range: [f64; 2]) -> Self {
        let bounds = format!("--bounds={}..{}", range[0], range[1]);
        Self { svg: text(&[&["plot", &bounds], arguments].concat()), range }
    }

    /// The pixels of each line or dot of this colour.
    fn pixels(&self, colour: &str) -> Vec<Vec<[f64; 2]>> {
        let pixel = |x: &str, y: &str| [x, y].map(|number| number.parse().unwrap());
        let read = |element: &str| {
            if element.starts_with("<circle") {
                vec![pixel(attribute(element, "cx"), attribute(element, "cy"))]
            } else {
                (attribute(element, "d")[1..].split('L'))
                    .map(|pair| pair.split_once(' ').map(|(x, y)| pixel(x, y)).unwrap())
                    .collect()
            }
        };
        self.svg.lines().filter(|element| element.contains(colour)).map(read).collect()
    }

    /// The same in the plane, without the legend.
    fn marks(&self, colour: &str) -> Vec<Vec<Point2<f64>>> {
        // The frame starts with its left and right sides, each from the bottom to the top.
        let frame = self.pixels("#8a8a8a");
        let ([left, bottom], [right, top], [low, high]) = (frame[0][0], frame[1][1], self.range);
        let point = |[x, y]: [f64; 2]| {
            Point2::new((x - left) / (right - left), (y - bottom) / (top - bottom))
                .map(|share| low + share * (high - low))
        };
        let inside = self.pixels(colour).into_iter().filter(|mark| mark[0][1] < bottom + 1.0);
        inside.map(|mark| mark.into_iter().map(point).collect()).collect()
    }

    fn length(&self, colour: &str) -> f64 {
        let marks = self.marks(colour);
        marks.iter().flat_map(|line| line.windows(2)).map(|pair| (pair[1] - pair[0]).norm()).sum()
    }
}

fn obj(arguments: &[&str]) -> (Vec<Point3<f64>>, Vec<[usize; 3]>) {
    let file = text(&[&["plot", "--format", "obj"], arguments].concat());
    let rows = |key: &'static str| {
        file.lines().filter_map(move |line| line.strip_prefix(key)).map(|row| {
            let numbers =
                row.split(' ').map(|word| word.split('/').next().unwrap().parse().unwrap());
            <[f64; 3]>::try_from(numbers.collect::<Vec<_>>()).unwrap()
        })
    };
    (
        rows("v ").map(Point3::from).collect(),
        rows("f ").map(|f| f.map(|k| k as usize - 1)).collect(),
    )
}

fn area(points: &[Point3<f64>], triangles: &[[usize; 3]]) -> f64 {
    let cross = |&[a, b, c]: &[usize; 3]| (points[b] - points[a]).cross(&(points[c] - points[a]));
    triangles.iter().map(|triangle| cross(triangle).norm() / 2.0).sum()
}

/// Euler's characteristic of a mesh that must be closed and consistently oriented.
fn characteristic(vertices: usize, triangles: &[[usize; 3]]) -> isize {
    let edges: HashSet<_> =
        triangles.iter().flat_map(|&[a, b, c]| [(a, b), (b, c), (c, a)]).collect();
    assert_eq!(edges.len(), 3 * triangles.len());
    assert!(edges.iter().all(|&(a, b)| edges.contains(&(b, a))));
    (vertices + triangles.len()) as isize - edges.len() as isize / 2
}

#[test]
fn an_arc_lies_over_its_whole_circle() {
    let plane = Plane::new(&["x = cos(t); y = sin(t)", "--domain", "0..pi/2"], [-2.0, 2.0]);
    for (colour, length) in [(CURVE, PI / 2.0), (ZERO_SET, 2.0 * PI)] {
        assert_eq!(plane.marks(colour).len(), 1);
        assert!(plane.marks(colour)[0].iter().all(|p| (p.coords.norm() - 1.0).abs() < 3e-4));
        assert!((plane.length(colour) - length).abs() < 3e-3);
    }
}

#[test]
fn a_pole_parts_the_branches() {
    let plane = Plane::new(&["x = t; y = 1/(t - 1/3)"], [-4.0, 4.0]);
    for colour in [CURVE, ZERO_SET] {
        assert_eq!(plane.marks(colour).len(), 2);
        let points = plane.marks(colour).concat();
        assert!(points.iter().all(|p| (p.y * (p.x - 1.0 / 3.0) - 1.0).abs() < 3e-3));
    }
    assert!((plane.length(CURVE) - plane.length(ZERO_SET)).abs() < 1e-2);
}

#[test]
fn the_usual_bounds_hold_both_branches_of_a_conchoid() {
    // The loop's branch has x < 1/2, and the nearly straight one has 1/2 < x <= 3/2.
    let svg = text(&["plot", "data/conchoid.txt", "--set", "a=1/2"]);
    assert!(svg.contains(">-0.5<") && svg.contains(">1.5<") && !svg.contains(">10<"));
}

#[test]
fn an_isolated_point_is_shown_and_a_cusp_is_none() {
    let points =
        Plane::new(&["x = t^2 + 2; y = t^3 + t - 1"], [-3.0, 4.0]).marks(ISOLATED).concat();
    assert!(points.len() == 1 && (points[0] - Point2::new(1.0, -1.0)).norm() < 1e-3, "{points:?}");
    assert_eq!(Plane::new(&["x^4 + y^4 = 0"], [-1.0, 2.0]).marks(ISOLATED).len(), 1);
    for curve in ["x = t^2; y = t^3", "x = t^2; y = t^4 + t^5", "data/ranunculoid.txt"] {
        assert!(!text(&["plot", curve]).contains("isolated"), "{curve}");
    }
    // The bounds reach out for a point that is far from the curve.
    assert!(text(&["plot", "data/conchoid.txt", "--set", "a=3"]).contains("isolated point"));
}

#[test]
fn the_members_touch_the_envelope() {
    let plane = Plane::new(&["x cos(t) + y sin(t) = 1"], [-2.0, 2.0]);
    assert!((plane.length(ZERO_SET_ALONE) - 2.0 * PI).abs() < 3e-3);
    let members = plane.marks("#6aa6d8");
    assert_eq!(members.len(), 40);
    for [a, b] in members.iter().map(|line| [line[0].coords, line[line.len() - 1].coords]) {
        assert!((a.perp(&b).abs() / (b - a).norm() - 1.0).abs() < 1e-3);
    }
}

#[test]
fn the_newton_polygon_marks_the_terms_of_the_folium() {
    let folium = ["data/folium.txt", "--set", "a=1", "--view", "newton"];
    let exponents = |plane: &Plane, colour| {
        let mut all: Vec<_> = plane
            .marks(colour)
            .concat()
            .iter()
            .map(|p| [p.x, p.y].map(|e| e.round() as u32))
            .collect();
        all.sort_unstable();
        all
    };
    let plane = Plane::new(&folium, [-1.0, 4.0]);
    assert_eq!(exponents(&plane, CURVE), [[0, 3], [1, 1], [3, 0]]);
    assert_eq!(exponents(&plane, ZERO_SET), [[0, 3], [1, 1], [1, 2], [2, 1], [3, 0]]);
    assert!((plane.length("#555555") - 18f64.sqrt() - 2.0 * 5f64.sqrt()).abs() < 1e-3);
}

#[test]
fn the_mesh_of_a_sphere_is_closed_with_the_right_area_and_volume() {
    let (points, triangles) = obj(&[SPHERE, "--resolution", "40"]);
    assert!(points.iter().all(|p| ((p.coords - Vector3::x()).norm() - 2.0).abs() < 1e-7));
    assert_eq!(characteristic(points.len(), &triangles), 2);
    assert!((area(&points, &triangles) / (16.0 * PI) - 1.0).abs() < 3e-3);
    let volume =
        |t: &[usize; 3]| points[t[0]].coords.cross(&points[t[1]].coords).dot(&points[t[2]].coords);
    assert!((triangles.iter().map(volume).sum::<f64>() / (64.0 * PI) - 1.0).abs() < 5e-3);

    let stl = command(&["plot", SPHERE, "--resolution", "40", "--format", "stl"])
        .output()
        .unwrap()
        .stdout;
    assert_eq!(stl.len(), 84 + 50 * triangles.len());
    assert_eq!(stl[80..84], (triangles.len() as u32).to_le_bytes());
    assert_eq!(stl[96..100], (points[triangles[0][0]].x as f32).to_le_bytes());
}

#[test]
fn a_torus_has_a_hole_and_its_pieces_have_its_area() {
    let torus = ["data/torus.txt", "--set", "R=2", "--set", "r=1", "--resolution", "48"];
    let (points, triangles) = obj(&torus);
    assert_eq!(characteristic(points.len(), &triangles), 0);
    let (points, triangles) =
        obj(&[&torus[..], &["--view", "parametric", "--bounds", "z=0..2"]].concat());
    assert!((area(&points, &triangles) / (4.0 * PI * PI) - 1.0).abs() < 1e-2);
}

#[test]
fn saved_results_are_drawn() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("saved.json").display().to_string();
    text(&["equation", "data/cad/badge.svg", "--format", "json", "-o", &path]);
    assert_eq!(text(&["plot", &path]), text(&["plot", "data/cad/badge.svg"]));

    let fit = ["approx", "x = t; y = t^2", "--domain=-1..1", "--degree", "1", "--format", "json"];
    text(&[&fit[..], &["-o", &path]].concat());
    // The best line is y = 1/2, and the parabola strays from it by 1/2.
    assert!(text(&["plot", &path, "--view", "error"]).contains("sampled distance 5.0e-1"));
    assert!(
        Plane::new(&[&path], [-2.0, 2.0]).marks(ZERO_SET)[0]
            .iter()
            .all(|p| (p.y - 0.5).abs() < 1e-2)
    );
}

#[test]
fn a_surface_is_a_png_for_any_thread_count() {
    let png = |threads| {
        let arguments =
            ["plot", "data/enneper.txt", "--size=400x320", "--resolution=24", "--threads", threads];
        command(&arguments).output().unwrap().stdout
    };
    let file = png("1");
    assert_eq!((&file[1..4], &file[16..24]), (&b"PNG"[..], &[0, 0, 1, 144, 0, 0, 1, 64][..]));
    assert_eq!(file, png("3"));
}

#[test]
fn what_cannot_be_drawn_is_refused_with_the_cause() {
    let circle = "x = cos(t); y = sin(t)";
    let cases: [(&[&str], i32, &str); 11] = [
        (&["data/folium.txt"], 2, "--set a="),
        (&["params: t; vars: x, y; y = t x + a t^2"], 2, "--set a="),
        (&[circle, "--format", "stl"], 2, "only a surface"),
        (&[SPHERE, "--format", "svg", "--resolution=8"], 2, "SVG"),
        (&[circle, "--view", "error"], 2, "needs a fit"),
        (&[circle, "--bounds", "w=0..1"], 2, "x, y"),
        (&[circle, "--bounds", "1..0"], 2, "upwards"),
        (&[circle, "--size", "10x10"], 2, "width"),
        (&["data/cad/vase.bpt", "--view", "newton"], 2, "--piece"),
        (&[SPHERE, "--resolution", "4000"], 3, "memory"),
        (&["x^2 + y^2 + z^2 = -1", "--format", "obj"], 3, "no surface"),
    ];
    for (arguments, status, cause) in cases {
        let message = refusal(&[&["plot"], arguments].concat(), status);
        assert!(message.contains(cause), "{message}");
    }
}
