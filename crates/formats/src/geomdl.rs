//! The JSON that geomdl (NURBS-Python) exports.

use crate::Document;
use implicitize_base::{Control, Error, Result, shorten, span_of};
use implicitize_faces::brep::{self, Loop, Trimming};
use implicitize_geometry::Vector;
use implicitize_spline::Nurbs;
use implicitize_spline::{Knots, Number, Points, Spline};
use serde::Deserialize;
use serde_json::value::RawValue;

#[derive(Deserialize)]
struct File<'a> {
    #[serde(borrow)]
    shape: Container<'a>,
}

#[derive(Deserialize)]
struct Container<'a> {
    r#type: String,
    count: Option<usize>,
    #[serde(borrow)]
    data: Vec<&'a RawValue>,
}

/// Numbers stay as text until they are read exactly.
type Numbers<'a> = Vec<&'a RawValue>;

#[derive(Deserialize)]
struct Curve<'a> {
    name: Option<String>,
    degree: usize,
    #[serde(borrow)]
    knotvector: Numbers<'a>,
    control_points: ControlPoints<'a>,
}

#[derive(Deserialize)]
struct Surface<'a> {
    name: Option<String>,
    degree_u: usize,
    degree_v: usize,
    size_u: usize,
    size_v: usize,
    #[serde(borrow)]
    knotvector_u: Numbers<'a>,
    knotvector_v: Numbers<'a>,
    control_points: ControlPoints<'a>,
    trims: Option<Trims<'a>>,
}

#[derive(Deserialize)]
struct ControlPoints<'a> {
    #[serde(borrow)]
    points: Vec<Numbers<'a>>,
    weights: Option<Numbers<'a>>,
}

#[derive(Deserialize)]
struct Trims<'a> {
    #[serde(borrow)]
    data: Vec<&'a RawValue>,
}

/// A trim is a spline, a polygon, or a container of those.
#[derive(Deserialize)]
struct Trim<'a> {
    /// True or 1 if it keeps what it encloses.
    reversed: Option<serde_json::Value>,
    points: Option<Vec<Vec<f64>>>,
    #[serde(borrow)]
    data: Option<Vec<&'a RawValue>>,
}

pub fn read(text: &str, control: &Control) -> Result<Document> {
    let Container { r#type: kind, count, data } = parse::<File>(text, text)?.shape;
    if let Some(count) = count.filter(|&count| count != data.len()) {
        return Err(Error::input(format!(
            "`count` is {count}, but `data` holds {} objects",
            data.len()
        )));
    }
    let mut document = Document::default();
    for (index, object) in data.iter().map(|object| object.get()).enumerate() {
        control.check()?;
        let added = match kind.trim().to_lowercase().as_str() {
            "curve" => parse(object, text).and_then(|object| curve(object, text, &mut document)),
            "surface" => {
                parse(object, text).and_then(|object| surface(object, text, &mut document))
            }
            other => {
                document.skip(&shorten(other), 1);
                Ok(())
            }
        };
        let place = |error: Error| {
            if error.location().is_some() { error } else { error.at(text, span_of(object, text)) }
        };
        added.map_err(|error| place(error).within(format_args!("{kind} {index}")))?;
    }
    Ok(document)
}

fn curve(curve: Curve, text: &str, document: &mut Document) -> Result<()> {
    document.push(curve.name.as_deref().map(shorten), [curve.spline(text)?]);
    Ok(())
}

impl Curve<'_> {
    fn spline(&self, text: &str) -> Result<Spline> {
        let knots = Knots::new(
            self.degree,
            self.control_points.points.len(),
            numbers(&self.knotvector, text)?,
        )?;
        Spline::nurbs(vec![knots], self.control_points.read(text)?)
    }
}

fn surface(surface: Surface, text: &str, document: &mut Document) -> Result<()> {
    let u = Knots::new(surface.degree_u, surface.size_u, numbers(&surface.knotvector_u, text)?)?;
    let v = Knots::new(surface.degree_v, surface.size_v, numbers(&surface.knotvector_v, text)?)?;
    document.push(
        surface.name.as_deref().map(shorten),
        [Spline::nurbs(vec![u, v], surface.control_points.read(text)?)?],
    );
    if let Some(Trims { data }) = surface.trims.filter(|trims| !trims.data.is_empty()) {
        document.skip("trimming curve", data.len());
        document.trim(loops(&data, text));
    }
    Ok(())
}

fn loops(trims: &[&RawValue], text: &str) -> Result<(Trimming, Vec<Loop>)> {
    let mut trimming = Trimming::Holes;
    let mut loops = Vec::new();
    for raw in trims {
        let trim: Trim = parse(raw.get(), text)?;
        let members = trim.data.unwrap_or(vec![raw]);
        let mut parametric = members
            .iter()
            .map(|member| trimming_curve(member.get(), text))
            .collect::<Result<Vec<_>>>()?;
        brep::Curve::mend(&mut parametric);
        if let (Some(first), Some(last)) = (parametric.first(), parametric.last()) {
            parametric.push(brep::Curve::segment(last.ends()[1], first.ends()[0]));
        }
        let keeps_inside = trim.reversed.is_some_and(|flag| flag == true || flag == 1);
        loops.insert(
            if keeps_inside { 0 } else { loops.len() },
            Loop { space: Vec::new(), parametric },
        );
        if keeps_inside {
            trimming = Trimming::Outer;
        }
    }
    Ok((trimming, loops))
}

fn trimming_curve(object: &str, text: &str) -> Result<brep::Curve> {
    let nurbs = match parse::<Trim>(object, text)?.points {
        Some(points) => {
            let padded =
                |point: &Vec<f64>| Vector::from_fn(|k, _| point.get(k).copied().unwrap_or(0.0));
            Nurbs::polyline(&points.iter().map(padded).collect::<Vec<_>>())?
        }
        None => parse::<Curve>(object, text)?.spline(text)?.rounded()?,
    };
    Ok(brep::Curve::spline(nurbs))
}

impl ControlPoints<'_> {
    fn read(&self, text: &str) -> Result<Points> {
        let rows: Vec<_> =
            self.points.iter().map(|point| numbers(point, text)).collect::<Result<_>>()?;
        Points::from_rows(
            &rows,
            self.weights.as_ref().map(|weights| numbers(weights, text)).transpose()?,
        )
    }
}

fn numbers(values: &Numbers, text: &str) -> Result<Vec<Number>> {
    let number = |word| Number::parse(word).map_err(|error| error.at(text, span_of(word, text)));
    values.iter().map(|value| number(value.get())).collect()
}

/// Reads `part`, a slice of `text`. An error has its place in the whole text.
fn parse<'a, T: Deserialize<'a>>(part: &'a str, text: &str) -> Result<T> {
    serde_json::from_str(part).map_err(|error| {
        let lines: usize =
            part.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
        let at = span_of(part, text).start + lines + error.column().saturating_sub(1);
        let message = error.to_string();
        Error::input(message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause))
            .at(text, at..at + 1)
    })
}
