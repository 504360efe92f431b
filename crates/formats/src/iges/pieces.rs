//! The splines of a file, wherever its transforms, groups and subfigures put them.

use super::records::{Entity, File};
use super::structure::{COMPOSITE_CURVE, FACES, Structure, TRANSFORM};
use super::{global, splines};
use crate::Document;
use implicitize_base::{Control, Result};

/// The bytes that a copy of a spline takes, for each of its pieces.
const BYTES_PER_PIECE: f64 = 1024.0;

pub fn read(text: &str, control: &Control) -> Result<Document> {
    let file = File::read(text, control)?;
    let mut structure = Structure::read(&file, control)?;
    let mut document = Document::default();
    global::report_units(&file.global, file.delimiters, &mut document);
    let mut copied = 0;
    for &entity in &file.entities {
        control.check()?;
        match entity.kind {
            0 | TRANSFORM | COMPOSITE_CURVE => {}
            kind if structure.is_parametric(entity) && !splines::SURFACES.contains(&kind) => {
                document.skip("parameter-space curve", 1)
            }
            _ if structure.is_only_a_basis(entity) && is_spline(entity) => {
                document.skip("basis of an offset", 1)
            }
            _ if is_spline(entity) => {
                let placements = structure.placements(entity)?;
                let (spline, was_cut_back) = match splines::read(&file, entity) {
                    Ok(found) => found,
                    Err(error) => {
                        document.report(error);
                        continue;
                    }
                };
                if was_cut_back {
                    document.note(
                        "a parameter range passes the ends of its knots, and was cut back to them",
                    );
                }
                copied += placements.len().saturating_sub(1) * spline.pieces();
                control.reserve(copied as f64 * BYTES_PER_PIECE, "the repeated splines")?;
                for placement in placements.iter() {
                    document.push(
                        Some(format!("D{}", entity.pointer)),
                        [spline.clone().transformed(placement.clone())],
                    );
                }
            }
            kind => document.skip(&format!("{} (type {kind})", name(kind)), 1),
        }
        if FACES.contains(&entity.kind) {
            document.count_face(structure.surface_of(entity).is_some_and(is_spline));
        }
    }
    structure.faults.drain(..).for_each(|error| document.report(error));
    document.checked()
}

fn is_spline(entity: Entity) -> bool {
    splines::CURVES.contains(&entity.kind) || splines::SURFACES.contains(&entity.kind)
}

/// What to call an entity of a type.
pub fn name(kind: usize) -> &'static str {
    match kind {
        100 => "circular arc",
        104 => "conic arc",
        106 => "point list or polyline",
        108 | 190 => "plane",
        110 => "line",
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
        408 | 430 => "instance",
        412 | 414 | 420 => "assembly placement",
        416 => "reference to another file",
        502 | 504 | 514 => "topology",
        _ => "entity",
    }
}
