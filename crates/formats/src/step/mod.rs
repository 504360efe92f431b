//! STEP: the B-spline curves and surfaces of ISO 10303-42, each in the frame of its own part.

mod links;
mod splines;
mod syntax;
mod units;

use crate::Document;
use implicitize_base::{Control, Error, Result, shorten};
use implicitize_spline::Number;
use links::Links;
use splines::Form;
use std::collections::{HashMap, HashSet};
use syntax::{Instance, Parser, Value};
use units::Units;

/// Entities that carry shape, beyond those whose names end in `_SURFACE` or `_CURVE`.
const SHAPES: [&str; 23] = [
    "PLANE",
    "SURFACE_OF_REVOLUTION",
    "SURFACE_OF_LINEAR_EXTRUSION",
    "SURFACE_REPLICA",
    "LINE",
    "CIRCLE",
    "ELLIPSE",
    "HYPERBOLA",
    "PARABOLA",
    "CLOTHOID",
    "POLYLINE",
    "POLY_LOOP",
    "OFFSET_CURVE_2D",
    "OFFSET_CURVE_3D",
    "CURVE_REPLICA",
    "BLOCK",
    "SPHERE",
    "TORUS",
    "RIGHT_CIRCULAR_CONE",
    "RIGHT_CIRCULAR_CYLINDER",
    "RIGHT_ANGULAR_WEDGE",
    "CSG_SOLID",
    "BOOLEAN_RESULT",
];
/// Entities that are named like shapes, but only point at them.
const POINTERS: [&str; 8] = [
    "EDGE_CURVE",
    "SURFACE_CURVE",
    "SEAM_CURVE",
    "INTERSECTION_CURVE",
    "BOUNDED_CURVE",
    "FACE_SURFACE",
    "BOUNDED_SURFACE",
    "COMPOSITE_CURVE",
];
/// Entities through which a curve in the parameter space of a surface is reached.
const HOLDERS: [&str; 6] = [
    "TRIMMED_CURVE",
    "COMPOSITE_CURVE",
    "COMPOSITE_CURVE_SEGMENT",
    "REPARAMETRISED_COMPOSITE_CURVE_SEGMENT",
    "OFFSET_CURVE_2D",
    "CURVE_REPLICA",
];

/// The coordinates of each `CARTESIAN_POINT`. A faulty one matters only if it is used.
type PointTable = HashMap<u64, Result<Box<[Number]>>>;

/// What one pass over the file keeps. References may point forwards, so splines wait for its end.
#[derive(Default)]
struct Index<'a> {
    links: Links,
    points: PointTable,
    /// The number of each spline, and where it starts.
    splines: Vec<(u64, usize)>,
    /// The number and kind of all other things that carry shape.
    shapes: Vec<(u64, String)>,
    holders: HashMap<u64, Vec<u64>>,
    /// The items of the representations that lie in a parameter space.
    definitional: Vec<u64>,
    units: Units<'a>,
    others: usize,
}

pub fn read(text: &str, control: &Control) -> Result<Document> {
    let (mut parser, mut index) = (Parser::new(text, 0), Index::default());
    while let Some(instance) = parser.instance()? {
        control.check()?;
        if !index.links.define(instance.id) {
            return Err(Error::input(format!("entity #{} is defined twice", instance.id))
                .at(text, instance.span));
        }
        index.add(instance);
    }
    let mut document = Document::default();
    let in_parameter_space = index.parameter_space();
    for &(id, start) in &index.splines {
        control.check()?;
        if in_parameter_space.contains(&id) {
            document.skip("parameter-space curve", 1);
        } else if let Some(instance) = Parser::new(text, start).instance()? {
            let spline = splines::read(&instance, &index.points);
            let spline = spline.map_err(|error| {
                error.within(format_args!("entity #{id}")).at(text, instance.span)
            })?;
            document.push(Some(format!("#{id}")), [spline]);
        }
    }
    index.links.check(text, &mut document)?;
    for (id, kind) in &index.shapes {
        document
            .skip(if in_parameter_space.contains(id) { "parameter-space curve" } else { kind }, 1);
    }
    document.skip("entity of topology, style or product data", index.others);
    index.units.report(&mut document);
    Ok(document)
}

impl<'a> Index<'a> {
    fn add(&mut self, instance: Instance<'a>) {
        let references = instance.references();
        self.links.expect(&instance, &references);
        if instance.part("DEFINITIONAL_REPRESENTATION").is_some() {
            self.definitional.extend(references);
        } else if instance.names().any(|name| HOLDERS.contains(&name)) {
            self.holders.insert(instance.id, references);
        }
        if let Some([.., coordinates]) = instance.part("CARTESIAN_POINT") {
            self.points.insert(instance.id, coordinates.each(Value::number).map(Into::into));
        } else if Form::of(&instance).is_some() {
            self.splines.push((instance.id, instance.span.start));
        } else if let Some(kind) = instance.names().find_map(unused_kind).map(shorten) {
            self.shapes.push((instance.id, kind));
        } else {
            self.others += 1;
            self.units.offer(instance);
        }
    }

    /// The curves that give parameters of a surface, and so are no shapes in space.
    fn parameter_space(&mut self) -> HashSet<u64> {
        let mut found = HashSet::new();
        while let Some(id) = self.definitional.pop() {
            found.insert(id);
            self.definitional.extend(self.holders.remove(&id).unwrap_or_default());
        }
        found
    }
}

/// What to call an entity that bears on the shape of the model and is not used.
fn unused_kind(name: &str) -> Option<&str> {
    const ENDINGS: [&str; 5] = ["_SURFACE", "_CURVE", "_AREA_SOLID", "_FACE_SOLID", "_VOLUME"];
    match name {
        "FACE_BOUND" | "FACE_OUTER_BOUND" => Some("trimming loop"),
        "ITEM_DEFINED_TRANSFORMATION" | "MAPPED_ITEM" | "CARTESIAN_TRANSFORMATION_OPERATOR_3D" => {
            Some("assembly placement")
        }
        "DOCUMENT_FILE" => Some("reference to another file"),
        _ if POINTERS.contains(&name) => None,
        _ if SHAPES.contains(&name) || ENDINGS.iter().any(|ending| name.ends_with(ending)) => {
            Some(name)
        }
        _ => (name.contains("TRIANGULATED") || name.starts_with("TESSELLATED")).then_some(name),
    }
}
