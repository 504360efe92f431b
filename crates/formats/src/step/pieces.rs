//! The B-spline curves and surfaces of ISO 10303-42, each in the frame of its own part.

use super::file::{Entry, File};
use super::geometry::Geometry;
use super::splines::{self, Form};
use super::syntax::Instance;
use super::topology::FACES;
use super::units::Units;
use crate::model::Budget;
use crate::{Document, Unit};
use implicitize_base::{Control, Result, shorten};
use implicitize_faces::brep::Carrier;
use implicitize_spline::{Number, Spline};
use std::collections::HashMap;

/// The most units that a report names.
const MAX_NAMED_UNITS: usize = 8;
/// Entities that stand for a part of another curve or surface.
const TRIMS: [&str; 2] = ["TRIMMED_CURVE", "RECTANGULAR_TRIMMED_SURFACE"];
/// Entities that stand for another curve or surface, moved along its normal.
const OFFSETS: [&str; 2] = ["OFFSET_SURFACE", "OFFSET_CURVE_3D"];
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
const HOLDERS: [&str; 7] = [
    "DEFINITIONAL_REPRESENTATION",
    "TRIMMED_CURVE",
    "COMPOSITE_CURVE",
    "COMPOSITE_CURVE_SEGMENT",
    "REPARAMETRISED_COMPOSITE_CURVE_SEGMENT",
    "OFFSET_CURVE_2D",
    "CURVE_REPLICA",
];

pub fn read(text: &str, control: &Control) -> Result<Document> {
    let file = File::read(text, control)?;
    let ids = |keep: &dyn Fn(&Entry) -> bool| {
        file.entries.iter().filter(|e| keep(e)).map(|e| e.id).collect()
    };
    let in_parameter_space =
        file.reachable(ids(&|entry| entry.is(&HOLDERS[..1])), |entry| entry.is(&HOLDERS));
    let has_representations = file.entries.iter().any(Entry::is_shape_representation);
    let is_root = |entry: &Entry| {
        entry.names().any(|name| name.ends_with("REPRESENTATION") || name == "DRAUGHTING_MODEL")
    };
    let represented = file.reachable(ids(&is_root), |_| true);
    let users = users_of_splines(&file);
    let mut document = Document::default();
    for entry in &file.entries {
        control.check()?;
        let kind = entry.names().find_map(unused_kind);
        let is_spline = Form::is_spline(entry);
        if entry.is(&["CARTESIAN_POINT"]) {
            continue;
        } else if !is_spline && kind.is_none() {
            document.skip("entity of topology, style or product data", 1);
        } else if in_parameter_space.contains(&entry.id) {
            document.skip("parameter-space curve", 1);
        } else if !is_spline {
            let cuts_spline = entry.is(&TRIMS)
                && entry.references.first().is_some_and(|id| users.contains_key(id));
            document.skip(&shorten(kind.unwrap_or_default()), usize::from(!cuts_spline));
        } else if has_representations && !represented.contains(&entry.id) {
            document.skip("spline that no representation holds", 1);
        } else {
            add(
                &file,
                entry.id,
                users.get(&entry.id).map_or(&[], Vec::as_slice),
                &mut document,
                control,
            );
        }
    }
    for face in file.all(&FACES) {
        let is_spline = |&id: &u64| file.entry(id).is_some_and(Form::is_spline);
        document.count_face(face.references.iter().any(is_spline));
    }
    file.missing().iter().for_each(|note| document.note(note));
    report_units(&file, &mut document);
    document.checked()
}

/// The entities of shape that refer to each spline.
fn users_of_splines<'f, 'a>(file: &'f File<'a>) -> HashMap<u64, Vec<&'f Entry<'a>>> {
    let mut users = HashMap::<u64, Vec<_>>::new();
    let is_style =
        |entry: &Entry| entry.names().any(|name| name.contains("STYLE") || name.contains("LAYER"));
    for entry in file.entries.iter().filter(|entry| !is_style(entry)) {
        for &id in
            entry.references.iter().filter(|&&id| file.entry(id).is_some_and(Form::is_spline))
        {
            users.entry(id).or_default().push(entry);
        }
    }
    users
}

/// Adds a spline or, if only trimmed parts of it are used, those parts.
fn add(file: &File, id: u64, users: &[&Entry], document: &mut Document, control: &Control) {
    let is_shown = |user: &&Entry| !user.is(&TRIMS) && !user.is(&OFFSETS) && !user.is(&["PCURVE"]);
    let trims: Vec<u64> = users.iter().filter(|user| user.is(&TRIMS)).map(|user| user.id).collect();
    let is_whole = users.iter().any(is_shown) || trims.is_empty();
    if is_whole && !users.iter().any(is_shown) && users.iter().any(|user| user.is(&OFFSETS)) {
        return document.skip("basis of an offset", 1);
    }
    let splines = file.parse(id, |instance| splines::read(instance, file)).and_then(|spline| {
        if is_whole {
            return Ok(vec![spline]);
        }
        let mut ranges = Vec::new();
        for &trim in &trims {
            for range in
                file.parse(trim, |instance| trimmed_ranges(file, instance, &spline, control))?
            {
                if !ranges.contains(&range) {
                    ranges.push(range);
                }
            }
        }
        file.parse(id, |_| ranges.iter().map(|range| spline.clone().within(range)).collect())
    });
    document.push_or_report(Some(format!("#{id}")), splines);
}

/// The ranges of parameters that a trim keeps: one set, or two if it passes the seam of a curve.
fn trimmed_ranges(
    file: &File,
    trim: &Instance,
    spline: &Spline,
    control: &Control,
) -> Result<Vec<Vec<[Number; 2]>>> {
    let rising = |a: Number, b: Number| if a <= b { [a, b] } else { [b, a] };
    if trim.part("RECTANGULAR_TRIMMED_SURFACE").is_some() {
        let [_, u1, u2, v1, v2, _, _] = trim.last("RECTANGULAR_TRIMMED_SURFACE")?;
        return Ok(vec![vec![
            rising(u1.number()?, u2.number()?),
            rising(v1.number()?, v2.number()?),
        ]]);
    }
    let geometry = Geometry { file, radians: 1.0, budget: &Budget::new(control) };
    let curves = geometry.trimmed(trim, Carrier::Spline(spline.rounded()?))?;
    let range = |[a, b]: [f64; 2]| Ok(vec![rising(Number::from_f64(a)?, Number::from_f64(b)?)]);
    curves.iter().map(|curve| range(curve.range)).collect()
}

/// States the unit of the representations that hold shapes, or all of them if they differ.
fn report_units(file: &File, document: &mut Document) {
    let holds_shape = |entry: &&Entry| {
        let is_context = |item: &Entry| item.names().any(|name| name.ends_with("CONTEXT"));
        let mut items = entry.references.iter().filter_map(|&id| file.entry(id));
        entry.is_shape_representation()
            && items.any(|item| !is_context(item) && !item.is(&["AXIS2_PLACEMENT_3D"]))
    };
    let mut holders: Vec<&Entry> = file.entries.iter().filter(holds_shape).collect();
    if holders.is_empty() {
        holders = file.all(&["GLOBAL_UNIT_ASSIGNED_CONTEXT"]).collect();
    }
    let mut units: Vec<Unit> = Vec::new();
    for unit in holders.iter().filter_map(|entry| Units::of(file, entry.id).length) {
        if !units.contains(&unit) && units.len() < MAX_NAMED_UNITS {
            units.push(unit);
        }
    }
    if units.len() > 1 {
        document.note("the parts of the file differ in their units, and each keeps its own");
        let names: Vec<&str> = units.iter().map(|unit| unit.name.as_str()).collect();
        units = vec![Unit::unknown(names.join(" and "))];
    }
    document.unit = units.pop();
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
