//! GoTools' `.g2`: objects one after another, each with a header that gives its class.

use super::words::Words;
use crate::Document;
use crate::grid::transpose;
use implicitize_base::{Control, Error, Result};
use implicitize_spline::{Knots, Number, Points, Spline};

const SPLINE_CURVE: usize = 100;
const SPLINE_SURFACE: usize = 200;
const BOUNDED_SURFACE: usize = 210;

/// The other classes of GoTools.
const CLASSES: [(usize, &str); 23] = [
    (110, "curve on a surface"),
    (120, "line"),
    (130, "circle"),
    (140, "ellipse"),
    (150, "bounded curve"),
    (160, "hyperbola"),
    (170, "parabola"),
    (211, "surface on a volume"),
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
    (400, "point cloud"),
    (410, "line cloud"),
    (510, "rectangular grid"),
    (700, "spline volume"),
    (793, "LR spline volume"),
];

fn class_name(class: usize) -> Option<&'static str> {
    CLASSES.iter().find(|known| known.0 == class).map(|known| known.1)
}

/// Whether the next line is a header: a known class, a version, and as many colours as it says.
pub fn is_header(words: &Words) -> bool {
    let line: Option<Vec<usize>> =
        words.clone().line().take(9).map(|word| word.parse().ok()).collect();
    matches!(line.as_deref(), Some([class, major, minor, extra, colours @ ..])
        if (matches!(*class, SPLINE_CURVE | SPLINE_SURFACE | BOUNDED_SURFACE) || class_name(*class).is_some())
            && matches!((major, minor), (1, 0) | (0, 9)) && *extra == colours.len())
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
        SPLINE_CURVE => spline(words, 1, document),
        SPLINE_SURFACE => spline(words, 2, document),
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

/// A surface with loops of trimming curves. The surface is kept whole.
fn bounded_surface(words: &mut Words, document: &mut Document) -> Result<()> {
    match words.count("the class of the underlying surface")? {
        SPLINE_SURFACE => {
            spline(words, 2, document)?;
            let loops = words.count("the number of trimming loops")?;
            document.skip("trimming loop", loops.min(u32::MAX as usize));
            to_next_header(words)
        }
        class => skip(words, class, document).ok_or_else(|| words.place(unknown(class)))?,
    }
}

fn spline(words: &mut Words, parameters: usize, document: &mut Document) -> Result<()> {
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
        document.skip(&format!("spline of dimension {dimension}"), 1);
        return Ok(());
    }
    let points = points(transpose(&values, knots[0].count(), width), dimension, rational);
    let spline = points.and_then(|points| Spline::nurbs(knots, points));
    document.push(None, [spline.map_err(|error| words.place(error))?]);
    Ok(())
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
