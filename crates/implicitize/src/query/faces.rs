//! Intersections with a model of trimmed faces.
//!
//! A ray has a search of its own. Any other shape is intersected with Bezier patches that cover
//! each face, and what the face trims away is then cut from the result.

use super::intersection::Intersection;
use super::part::Part;
use super::shape::Shape;
use crate::Result;
use crate::faces::Model;
use implicitize_query::{Bounds, Contact, Found, Kind, Meeting, Number, Settings, Site};
use std::borrow::Cow;

/// Points of two faces of a model are one point of their common edge if they are within this
/// fraction of the model's size.
const COINCIDENT: f64 = 1e-7;

/// One face of a model as a shape, or a whole shape of another kind.
struct Operand<'a> {
    shape: Cow<'a, Shape>,
    /// The model and the position of the face in it.
    face: Option<(&'a Model, usize)>,
    bounds: Bounds,
}

fn operands(shape: &Shape) -> Vec<Operand<'_>> {
    let Some(model) = &shape.model else {
        return vec![Operand { shape: Cow::Borrowed(shape), face: None, bounds: Bounds::ENTIRE }];
    };
    let operand = |position| {
        let parts = Part::of_face(model, position);
        let boxes = parts.iter().flat_map(|part| &part.sheet).map(|sheet| sheet.bounds());
        let bounds = boxes.reduce(Bounds::union).unwrap_or(Bounds::ENTIRE);
        let shape = Cow::Owned(Shape::new(shape.coordinates.clone(), parts));
        Operand { shape, face: Some((model, position)), bounds }
    };
    (0..model.len()).map(operand).collect()
}

/// The intersections of two shapes, of which at least one is a model. Each face gives its own.
pub(super) fn intersect(shapes: [&Shape; 2], settings: &Settings) -> Result<Vec<Intersection>> {
    for side in 0..2 {
        if let (Some(model), Some([origin, direction])) =
            (&shapes[side].model, shapes[1 - side].ray)
        {
            let hits = model.cast_ray(&origin.into(), &direction)?;
            return Ok(hits.iter().map(|hit| Intersection::of_ray(hit, side)).collect());
        }
    }
    let [firsts, seconds] = shapes.map(operands);
    let quiet = Settings { control: settings.control.silent(), ..settings.clone() };
    let task = settings.control.task("faces", Some((firsts.len() * seconds.len()) as u64));
    let mut all: Vec<([&Operand; 2], Found)> = Vec::new();
    for pair in firsts.iter().flat_map(|a| seconds.iter().map(move |b| [a, b])) {
        task.advance(1)?;
        if !pair[0].bounds.meets(&pair[1].bounds) {
            continue;
        }
        for Found { parts, contact } in
            implicitize_query::intersect(pair.map(|o| &o.shape.parts[..]), &quiet)?
        {
            let mut contacts = vec![contact];
            for (model, position) in pair.iter().filter_map(|operand| operand.face) {
                let trimmed =
                    contacts.into_iter().map(|contact| trimmed(contact, model, position, settings));
                contacts = trimmed.collect::<Result<Vec<_>>>()?.concat();
            }
            contacts.retain(|contact| {
                !all.iter()
                    .any(|(known, found)| is_repeated([known, &pair], [&found.contact, contact]))
            });
            all.extend(contacts.into_iter().map(|contact| (pair, Found { parts, contact })));
        }
    }
    let is_open = |contact: &Contact| {
        matches!(contact.kind, Kind::Undecided | Kind::CutOff) || contact.is_cut_off
    };
    let is_complete = !all.iter().any(|(_, found)| is_open(&found.contact));
    if !is_complete {
        settings
            .control
            .note("some faces could not be told apart from the other shape: see what is undecided");
    }
    Ok(all
        .iter()
        .map(|(pair, found)| Intersection::new(pair.map(|o| &*o.shape), found, is_complete))
        .collect())
}

/// Whether two contacts are the same point of an edge, found on two faces of one part.
fn is_repeated(pairs: [&[&Operand; 2]; 2], [a, b]: [&Contact; 2]) -> bool {
    let is_same = |side: usize| match pairs.map(|pair| pair[side].face) {
        [Some((model, first)), Some((_, second))] => {
            let gap = (a.vertices[0].position() - b.vertices[0].position()).norm();
            gap <= COINCIDENT * model.size()
                && model.assembly.occurrence_of(first) == model.assembly.occurrence_of(second)
        }
        _ => true,
    };
    let is_other_face = (0..2).any(|side| !std::ptr::eq(pairs[0][side], pairs[1][side]));
    a.kind == Kind::Point && b.kind == Kind::Point && is_other_face && is_same(0) && is_same(1)
}

/// What the face at `position` keeps of a contact with its surface.
fn trimmed(
    contact: Contact,
    model: &Model,
    position: usize,
    settings: &Settings,
) -> Result<Vec<Contact>> {
    let holds = |vertex: &Meeting| model.assembly.face_holds(position, &vertex.position());
    let contact = contact.within(0.0);
    match contact.kind {
        Kind::Point => return Ok(Vec::from_iter(holds(&contact.vertices[0]).then_some(contact))),
        Kind::Curve | Kind::TangentCurve => {}
        // An overlap is known by one or two points, and if those are trimmed away, more may be.
        Kind::Overlap if !contact.vertices.iter().all(holds) => {
            return Ok(vec![Contact { kind: Kind::Undecided, ..contact }]);
        }
        _ => return Ok(vec![contact]),
    }
    let mut is_held = holds(&contact.vertices[0]);
    let mut runs = vec![Vec::from_iter(is_held.then(|| contact.vertices[0].clone()))];
    for chord in contact.vertices.windows(2) {
        let ends = [chord[0].position(), chord[1].position()];
        for fraction in model.assembly.trim_crossings(position, ends, &settings.control)? {
            is_held = !is_held;
            runs.extend(is_held.then(Vec::new));
            runs.last_mut()
                .into_iter()
                .for_each(|run| run.push(between(&chord[0], &chord[1], fraction)));
        }
        runs.last_mut().into_iter().filter(|_| is_held).for_each(|run| run.push(chord[1].clone()));
    }
    // A curve that only passes a corner of the face leaves a speck.
    let length = |run: &[Meeting]| {
        run.windows(2).map(|pair| (pair[1].position() - pair[0].position()).norm()).sum::<f64>()
    };
    runs.retain(|run| length(run) > 10.0 * COINCIDENT * model.size());
    Ok(runs.into_iter().map(|vertices| Contact { vertices, ..contact.clone() }).collect())
}

/// The place at a `fraction` of a chord.
fn between(start: &Meeting, end: &Meeting, fraction: f64) -> Meeting {
    let mixed = |a: &[Number], b: &[Number]| -> Vec<Number> {
        a.iter().zip(b).map(|(a, b)| (a.value + (b.value - a.value) * fraction).into()).collect()
    };
    let site = |side: usize| Site {
        parameters: mixed(&start.sites[side].parameters, &end.sites[side].parameters),
        free: false,
    };
    Meeting { point: mixed(&start.point, &end.point), sites: [site(0), site(1)] }
}
