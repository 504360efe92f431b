//! GoTools' `.g2`: objects one after another, each with a header that gives its class.

use super::words::Words;
use crate::Document;
use crate::grid::transpose;
use implicitize_base::{Control, Error, Result};
use implicitize_faces::brep::{Carrier, Conic, Curve, Loop, Trimming};
use implicitize_geometry::Vector;
use implicitize_spline::{Knots, Number, Points, Spline};

const SPLINE_CURVE: usize = 100;
const LINE: usize = 120;
const CIRCLE: usize = 130;
const ELLIPSE: usize = 140;
const SPLINE_SURFACE: usize = 200;
const BOUNDED_SURFACE: usize = 210;

/// The other classes of GoTools.
const CLASSES: [(usize, &str); 37] = [
    (110, "curve on a surface"),
    (120, "line"),
    (130, "circle"),
    (140, "ellipse"),
    (150, "bounded curve"),
    (160, "hyperbola"),
    (170, "parabola"),
    (211, "surface on a volume"),
    (220, "barycentric polynomial surface"),
    (230, "hierarchical spline surface"),
    (240, "composite surface"),
    (250, "plane"),
    (260, "cylinder"),
    (261, "surface of linear extrusion"),
    (270, "sphere"),
    (280, "cone"),
    (290, "torus"),
    (291, "surface of revolution"),
    (292, "disc"),
    (293, "LR spline surface"),
    (300, "3ds object"),
    (310, "triangulation"),
    (320, "triangulation"),
    (330, "quadrilateral mesh"),
    (340, "hybrid mesh"),
    (350, "parametrized triangulation"),
    (400, "point cloud"),
    (410, "line cloud"),
    (500, "set of triangles"),
    (510, "rectangular grid"),
    (700, "spline volume"),
    (720, "parallelepiped"),
    (721, "solid sphere"),
    (722, "solid cylinder"),
    (723, "solid cone"),
    (724, "solid torus"),
    (793, "LR spline volume"),
];

fn class_name(class: usize) -> Option<&'static str> {
    CLASSES.iter().find(|known| known.0 == class).map(|known| known.1)
}

/// Whether the next line starts with a header: a known class, a version, and a colour or none.
pub fn is_header(words: &Words) -> bool {
    let line: Vec<usize> =
        words.clone().line().take(8).map_while(|word| word.parse().ok()).collect();
    let [class, major, minor, extra, ref rest @ ..] = line[..] else { return false };
    let is_known = matches!(class, SPLINE_CURVE | SPLINE_SURFACE | BOUNDED_SURFACE)
        || class_name(class).is_some();
    let is_version = matches!((major, minor), (1, 0..=9) | (0, 9));
    is_known && is_version && extra <= rest.len()
}

pub fn read(text: &str, control: &Control) -> Result<Document> {
    let (mut words, mut document) = (Words::new(text, control), Document::default());
    let mut index = 0;
    while !words.is_finished() {
        object(&mut words, &mut document)
            .map_err(|error| error.within(format_args!("object {index}")))?;
        index += 1;
    }
    Ok(document)
}

fn object(words: &mut Words, document: &mut Document) -> Result<()> {
    let class = words.count("the class of an object")?;
    let at_class = words.clone();
    words.numbers(2, "a version")?;
    let colours = words.count("the number of colour values")?;
    words.numbers(colours, "a colour value")?;
    match class {
        SPLINE_CURVE => add(words, 1, document).map(drop),
        SPLINE_SURFACE => add(words, 2, document).map(drop),
        BOUNDED_SURFACE => bounded_surface(words, document),
        _ => skip(words, class, document).ok_or_else(|| at_class.place(unknown(class)))?,
    }
}

fn unknown(class: usize) -> Error {
    Error::input(format!("{class} is not a known class of GoTools"))
}

/// Passes over an object of another class, unless the class is unknown.
fn skip(words: &mut Words, class: usize, document: &mut Document) -> Option<Result<()>> {
    document.skip(&format!("{} (class {class})", class_name(class)?), 1);
    Some(to_next_header(words))
}

fn to_next_header(words: &mut Words) -> Result<()> {
    while !words.is_finished() && !is_header(words) {
        words.check()?;
        words.line().for_each(drop);
    }
    Ok(())
}

/// A surface with loops of trimming curves. Its pieces are kept whole.
fn bounded_surface(words: &mut Words, document: &mut Document) -> Result<()> {
    let class = words.count("the class of the underlying surface")?;
    if class != SPLINE_SURFACE {
        document.count_face(false);
        return skip(words, class, document).ok_or_else(|| words.place(unknown(class)))?;
    }
    let is_added = add(words, 2, document)?;
    let count = words.count("the number of trimming loops")?;
    document.skip("trimming loop", count.min(u32::MAX as usize));
    let mut ahead = words.clone();
    let loops: Result<Vec<Loop>> = (0..count).map(|_| trimming_loop(&mut ahead)).collect();
    if loops.is_ok() {
        *words = ahead;
    }
    if is_added {
        document.trim(loops.map(|loops| (Trimming::Outer, loops)));
    }
    to_next_header(words)
}

fn trimming_loop(words: &mut Words) -> Result<Loop> {
    let count = words.count("the number of curves in a loop")?;
    words.number("the tolerance of a loop")?;
    let mut edges = Vec::new();
    for _ in 0..count {
        words.count("which curve is preferred")?;
        let classes = [words.count("the class of a curve")?, words.count("the class of a curve")?];
        let parametric = trimming_curve(words, classes[0])?;
        edges.push(Loop { parametric, space: trimming_curve(words, classes[1])? });
    }
    Ok(Loop::from_edges(edges))
}

/// One curve, or none for the class 0.
fn trimming_curve(words: &mut Words, class: usize) -> Result<Vec<Curve>> {
    match class {
        0 => return Ok(Vec::new()),
        SPLINE_CURVE => {
            let spline = spline(words, 1)?
                .map_err(|dimension| Error::input(format!("a trim has dimension {dimension}")))?;
            return Ok(vec![Curve::spline(spline.rounded()?)]);
        }
        LINE | CIRCLE | ELLIPSE => {}
        _ => {
            return Err(
                words.place(Error::no_answer(format!("a trim of class {class} is not read")))
            );
        }
    }
    let dimension = words.count("the dimension")?.min(3);
    let mut reals = |count: usize| -> Result<Vector> {
        let numbers = words.numbers(count, "a number of a curve")?;
        Ok(Vector::from_fn(|k, _| numbers.get(k).map_or(0.0, Number::to_f64)))
    };
    let carrier = if class == LINE {
        let (origin, x) = (reals(dimension)?, reals(dimension)?);
        if reals(1)?.x == 0.0 {
            return Err(Error::input("a trimming line has no ends"));
        }
        Carrier::Conic { kind: Conic::Line, origin, x, y: Vector::zeros() }
    } else {
        let radii = if class == CIRCLE { Vector::repeat(reals(1)?.x) } else { reals(2)? };
        let (origin, normal, x) =
            (reals(dimension)?, reals(dimension)?, reals(dimension)?.normalize());
        let y = if dimension == 2 { Vector::z() } else { normal }.cross(&x).normalize();
        Carrier::Conic { kind: Conic::Ellipse, origin, x: x * radii.x, y: y * radii.y }
    };
    let [start, end, is_reversed] = reals(3)?.into();
    Ok(vec![Curve { carrier, range: if is_reversed == 0.0 { [start, end] } else { [end, start] } }])
}

/// Adds a spline, and tells whether it lies in the plane or in space and so could be added.
fn add(words: &mut Words, parameters: usize, document: &mut Document) -> Result<bool> {
    let spline = spline(words, parameters)?;
    let is_added = spline.is_ok();
    match spline {
        Ok(spline) => document.push(None, [spline]),
        Err(dimension) => document.skip(&format!("spline of dimension {dimension}"), 1),
    }
    Ok(is_added)
}

/// A spline or, if it has neither 2 nor 3 coordinates, their number.
type Parsed = std::result::Result<Spline, usize>;

fn spline(words: &mut Words, parameters: usize) -> Result<Parsed> {
    let dimension = words.count("the dimension")?;
    let rational = match words.count("0 or 1 for a rational spline")? {
        flag @ (0 | 1) => flag == 1,
        _ => return Err(words.place(Error::input("expected 0 or 1 for a rational spline"))),
    };
    let knots: Vec<Knots> = (0..parameters).map(|_| knots(words)).collect::<Result<_>>()?;
    let width = dimension.saturating_add(rational.into());
    let count = knots.iter().map(Knots::count).fold(1, usize::saturating_mul);
    let values = words.numbers(count.saturating_mul(width), "a coordinate of a control point")?;
    if !(2..=3).contains(&dimension) {
        return Ok(Err(dimension));
    }
    let points = points(transpose(&values, knots[0].count(), width), dimension, rational);
    points
        .and_then(|points| Spline::nurbs(knots, points))
        .map(Ok)
        .map_err(|error| words.place(error))
}

fn knots(words: &mut Words) -> Result<Knots> {
    let (count, order) = (words.count("the number of control points")?, words.count("the order")?);
    let values = words.numbers(count.saturating_add(order), "a knot")?;
    Knots::new(order.saturating_sub(1), count, values).map_err(|error| words.place(error))
}

/// The coordinates of a rational spline are stored times their weight.
fn points(values: Vec<Number>, dimension: usize, rational: bool) -> Result<Points> {
    if !rational {
        return Points::new(dimension, values, None);
    }
    let (mut coordinates, mut weights) = (Vec::new(), Vec::new());
    for point in values.chunks(dimension + 1) {
        let weight = &point[dimension];
        let divided = |x: &Number| {
            if weight.is_zero() { x.clone() } else { (x.exact() / weight.exact()).into() }
        };
        coordinates.extend(point[..dimension].iter().map(divided));
        weights.push(weight.clone());
    }
    Points::new(dimension, coordinates, Some(weights))
}
