//! IGES: rational B-spline curves (type 126) and surfaces (128), with their transforms (124).

mod global;
mod records;
mod structure;

use crate::Document;
use crate::grid::transpose;
use implicitize_base::{Control, Result};
use implicitize_spline::{Knots, Number, Points, Spline};
use records::{File, Parameters};
use structure::{COMPOSITE_CURVE, Structure, TRANSFORM};

const CURVE: usize = 126;
const SURFACE: usize = 128;
/// Groups, solids and their topology, whose own transforms are not passed on to their members.
const GROUPS: [usize; 8] = [184, 186, 308, 402, 504, 508, 510, 514];
/// How far a parameter range may pass the knots, relative to their extent, as mere rounding.
const RANGE_SLACK: f64 = 1e-6;

pub fn read(text: &str, control: &Control) -> Result<Document> {
    let file = File::read(text, control)?;
    let (mut structure, mut document) = (Structure::read(&file, control)?, Document::default());
    global::report_units(&file.global, file.delimiters, &mut document);
    for &entity in &file.entities {
        control.check()?;
        match entity.kind {
            0 | TRANSFORM | COMPOSITE_CURVE => {}
            _ if structure.is_parametric(entity) && entity.kind != SURFACE => {
                document.skip("parameter-space curve", 1)
            }
            CURVE | SURFACE => {
                let parameters = if entity.kind == CURVE { 1 } else { 2 };
                let spline = file.parse(entity, |list| spline(list, parameters, &mut document))?;
                let placement =
                    structure.placement(entity).map_err(|error| file.blame(entity, error))?;
                document
                    .push(Some(format!("D{}", entity.pointer)), [spline.transformed(placement)]);
            }
            kind => {
                document.skip(&format!("{} (type {kind})", name(kind)), 1);
                document.skip(
                    "assembly placement",
                    usize::from(entity.transform != 0 && GROUPS.contains(&kind)),
                );
            }
        }
    }
    document.skip("assembly placement", structure.further_placements);
    Ok(document)
}

fn spline(list: &mut Parameters, parameters: usize, document: &mut Document) -> Result<Spline> {
    let mut each = || (0..parameters).map(|_| list.count()).collect::<Result<Vec<_>>>();
    let (last_indices, degrees) = (each()?, each()?);
    // The flags for planar, closed, polynomial and periodic only describe the data that follow.
    list.skip(3 + parameters)?;
    let mut knots = Vec::new();
    for (last, degree) in last_indices.into_iter().zip(degrees) {
        let values = list.numbers(last.saturating_add(degree).saturating_add(2))?;
        knots.push(Knots::new(degree, last + 1, values)?);
    }
    let count = knots.iter().map(Knots::count).fold(1, usize::saturating_mul);
    let weights = transpose(&list.numbers(count)?, knots[0].count(), 1);
    let coordinates = transpose(&list.numbers(3 * count)?, knots[0].count(), 3);
    if !list.is_finished() {
        knots = knots
            .into_iter()
            .map(|knots| within(knots, [list.number()?, list.number()?], document))
            .collect::<Result<_>>()?;
    }
    Spline::nurbs(knots, Points::new(3, coordinates, Some(weights))?)
}

fn within(knots: Knots, range: [Number; 2], document: &mut Document) -> Result<Knots> {
    let ([low, high], [start, end]) =
        (knots.range().each_ref().map(Number::to_f64), range.each_ref().map(Number::to_f64));
    if (low - start).max(end - high) > RANGE_SLACK * (high - low) {
        document.note("a parameter range passes the ends of its knots, and was cut back to them");
    }
    knots.within(range)
}

fn name(kind: usize) -> &'static str {
    match kind {
        100 => "circular arc",
        104 => "conic arc",
        106 => "point list or polyline",
        108 | 190 => "plane",
        110 => "line",
        112 => "power-basis spline curve",
        114 => "power-basis spline surface",
        116 => "point",
        118 => "ruled surface",
        120 => "surface of revolution",
        122 => "tabulated cylinder",
        123 => "direction",
        130 => "offset curve",
        140 => "offset surface",
        141 | 142 | 508 => "trimming loop",
        143 | 144 | 510 => "trimmed face",
        150..=186 => "solid",
        192 => "cylinder",
        194 => "cone",
        196 => "sphere",
        198 => "torus",
        202..=230 => "annotation",
        308 => "subfigure",
        314 => "colour",
        402 => "group",
        404 | 410 => "drawing or view",
        406 => "property",
        408 | 412 | 414 | 420 | 430 => "assembly placement",
        416 => "reference to another file",
        502 | 504 | 514 => "topology",
        _ => "entity",
    }
}
