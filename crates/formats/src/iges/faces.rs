//! Trimmed and bounded surfaces, and the solids of boundary representations.

use super::curves::{Geometry, moved, unread};
use super::records::{Entity, File, Parameters};
use super::structure::{
    BOUNDARY, BOUNDED_SURFACE, CURVE_ON_SURFACE, EDGE_LIST, FACE, LOOP, SHELL, SOLID, Structure,
    TRIMMED_SURFACE,
};
use super::surfaces::{BOUNDED, PLANE, Sheet};
use super::{global, pieces, splines};
use crate::model::Budget;
use crate::{Document, FaceDocument};
use implicitize_base::{Control, Error, Result};
use implicitize_faces::brep::{
    Curve, Face, Instance, Loop, Part, Placement, Surface, Trimming, check_expanded_size,
};
use rayon::prelude::*;
use std::collections::{BTreeMap, HashMap};

/// The value of a preference flag that puts the curve in space before that in the parameters.
const PREFERS_SPACE: usize = 2;

struct Reader<'a> {
    geometry: Geometry<'a>,
    /// The curves of each list of edges.
    edge_lists: HashMap<usize, Vec<usize>>,
}

pub fn read_faces(text: &str, control: &Control) -> Result<FaceDocument> {
    let file = File::read(text, control)?;
    let mut structure = Structure::read(&file, control)?;
    let budget = Budget::new(control);
    let reader = Reader {
        geometry: Geometry { file: &file, budget: &budget },
        edge_lists: edge_lists(&file),
    };
    let mut header = Document::default();
    global::report_units(&file.global, file.delimiters, &mut header);
    let mut model =
        FaceDocument { unit: header.unit, notes: header.notes, ..FaceDocument::default() };
    let is_root = |entity: &Entity| {
        let is_bounded_plane = entity.kind == PLANE && entity.form == 1;
        let holds_faces =
            matches!(entity.kind, BOUNDED_SURFACE | TRIMMED_SURFACE | SOLID | SHELL | FACE);
        (holds_faces || is_bounded_plane || BOUNDED.contains(&entity.kind))
            && structure.users(*entity).next().is_none()
    };
    let roots: Vec<Entity> = file.entities.iter().copied().filter(is_root).collect();
    let faces: Vec<Vec<Result<Face>>> = roots.par_iter().map(|&root| reader.faces(root)).collect();
    budget.spend(0)?;
    for (root, faces) in roots.into_iter().zip(faces) {
        model.is_model |= !splines::SURFACES.contains(&root.kind);
        let mut part = Part {
            name: format!("D{}", root.pointer),
            is_solid: root.kind == SOLID,
            ..Part::default()
        };
        faces.into_iter().for_each(|face| model.keep(face, &mut part));
        for map in structure.placements(root)?.iter() {
            match map
                .as_ref()
                .map_or(Ok(Placement::identity()), |map| Placement::from_matrix(&map.rounded()))
            {
                Ok(placement) => {
                    model.brep.instances.push(Instance { part: model.brep.parts.len(), placement })
                }
                Err(error) => {
                    model.notes.push(format!("left out: {}: {}", part.name, error.message()))
                }
            }
        }
        check_expanded_size(model.brep.instances.len())?;
        model.brep.parts.push(part);
    }
    let mut unread = BTreeMap::<usize, usize>::new();
    for entity in file
        .entities
        .iter()
        .filter(|entity| matches!(entity.kind, 150..=182 | 412 | 414 | 416 | 420))
    {
        *unread.entry(entity.kind).or_default() += 1;
    }
    let note = |(kind, count)| format!("not used: {count} x {} (type {kind})", pieces::name(kind));
    model.notes.extend(unread.into_iter().map(note));
    Ok(model)
}

fn edge_lists(file: &File) -> HashMap<usize, Vec<usize>> {
    let curves = |list: &mut Parameters| {
        (0..list.count()?)
            .map(|_| list.count().and_then(|curve| list.skip(4).map(|()| curve)))
            .collect()
    };
    let lists = file.entities.iter().filter(|entity| entity.kind == EDGE_LIST);
    lists.filter_map(|&entity| Some((entity.pointer, file.parse(entity, curves).ok()?))).collect()
}

/// A pointer, and whether the flag after it keeps the orientation of what it points at.
fn oriented(list: &mut Parameters) -> Result<(usize, bool)> {
    Ok((list.count()?, list.count()? != 0))
}

impl Reader<'_> {
    /// Runs `read` on the entity at `pointer`, which must be of the type `kind`.
    fn parse<T>(
        &self,
        pointer: usize,
        kind: usize,
        read: impl FnOnce(&mut Parameters) -> Result<T>,
    ) -> Result<T> {
        let entity = self.geometry.file.entity(pointer)?;
        self.geometry.budget.spend(1)?;
        if entity.kind == kind {
            self.geometry.file.parse(entity, read)
        } else {
            Err(unread(entity))
        }
    }

    /// The faces of an entity that is a part of no other, without its own transform.
    fn faces(&self, root: Entity) -> Vec<Result<Face>> {
        let shells = match root.kind {
            SHELL => Ok(vec![(root.pointer, true)]),
            SOLID => self.parse(root.pointer, SOLID, |list| {
                let outer = oriented(list)?;
                [Ok(outer)].into_iter().chain((0..list.count()?).map(|_| oriented(list))).collect()
            }),
            _ => return vec![self.face(root.pointer)],
        };
        let of_shell = |(shell, is_outward): (usize, bool)| {
            let members = self.parse(shell, SHELL, |list| {
                (0..list.count()?).map(|_| oriented(list)).collect::<Result<Vec<_>>>()
            });
            let face = |(pointer, agrees): (usize, bool)| {
                self.face(pointer)
                    .map(|face| if agrees == is_outward { face } else { face.turned_over() })
            };
            members.map_or_else(
                |error| vec![Err(error)],
                |members| members.into_par_iter().map(face).collect(),
            )
        };
        shells.map_or_else(
            |error| vec![Err(error)],
            |shells| shells.into_iter().flat_map(of_shell).collect(),
        )
    }

    fn face(&self, pointer: usize) -> Result<Face> {
        let name = format!("D{pointer}");
        let read = |entity: Entity| {
            self.geometry.file.parse(entity, |list| self.trimmed_sheet(entity, list))
        };
        let found = self.geometry.file.entity(pointer).and_then(read);
        let (sheet, trimming, mut loops) =
            found.map_err(|error| error.within(format_args!("face {name}")))?;
        for boundary in &mut loops {
            boundary.parametric =
                moved(std::mem::take(&mut boundary.parametric), &sheet.parameters);
            Curve::mend(&mut boundary.space);
            Curve::mend(&mut boundary.parametric);
        }
        loops.retain(|boundary| *boundary != Loop::default());
        Ok(Face { name, is_reversed: sheet.is_reversed(), surface: sheet.surface, trimming, loops })
    }

    fn trimmed_sheet(
        &self,
        entity: Entity,
        list: &mut Parameters,
    ) -> Result<(Sheet, Trimming, Vec<Loop>)> {
        let geometry = self.geometry;
        match entity.kind {
            TRIMMED_SURFACE => {
                let sheet = geometry.sheet(list.count()?, 0)?;
                list.skip(1)?;
                let holes = list.count()?;
                let pointers = (0..=holes).map(|_| list.count()).collect::<Result<Vec<_>>>()?;
                let trimming = if pointers[0] == 0 { Trimming::Holes } else { Trimming::Outer };
                let loops = pointers
                    .iter()
                    .filter(|&&p| p != 0)
                    .map(|&p| self.curve_on_surface(p, &sheet.surface));
                let loops = loops.collect::<Result<_>>()?;
                Ok((sheet, trimming, loops))
            }
            BOUNDED_SURFACE => {
                list.skip(1)?;
                let sheet = geometry.sheet(list.count()?, 0)?;
                let loops = list.pointers()?.into_iter().map(|pointer| self.boundary(pointer));
                Ok((sheet, Trimming::Left, loops.collect::<Result<_>>()?))
            }
            FACE => {
                let sheet = geometry.sheet(list.count()?, 0)?;
                let count = list.count()?;
                list.skip(1)?;
                let loops = (0..count)
                    .map(|_| self.parse(list.count()?, LOOP, |list| self.edge_loop(list)));
                Ok((sheet, Trimming::Left, loops.collect::<Result<_>>()?))
            }
            PLANE => {
                list.skip(4)?;
                let boundary =
                    Loop { space: geometry.curve(list.count()?, 0)?, parametric: Vec::new() };
                Ok((geometry.sheet_in_place(entity, 0)?, Trimming::Outer, vec![boundary]))
            }
            _ => Ok((geometry.sheet_in_place(entity, 0)?, Trimming::Holes, Vec::new())),
        }
    }

    fn curve_on_surface(&self, pointer: usize, surface: &Surface) -> Result<Loop> {
        let map = self.geometry.transform(self.geometry.file.entity(pointer)?)?;
        self.parse(pointer, CURVE_ON_SURFACE, |list| {
            list.skip(2)?;
            let [parametric, space] =
                [list.count()?, list.count()?].map(|curve| self.geometry.curve(curve, 0));
            let prefers_space = !list.is_finished() && list.count()? == PREFERS_SPACE;
            // Either description will do if the other is faulty.
            let (mut parametric, space) = match (parametric, space) {
                (Ok(parametric), Ok(space)) => (parametric, space),
                (Err(error), Ok(other)) | (Ok(other), Err(error)) if other.is_empty() => {
                    return Err(error);
                }
                (Err(error), Err(_)) => return Err(error),
                (parametric, space) => (parametric.unwrap_or_default(), space.unwrap_or_default()),
            };
            if parametric.is_empty() && space.is_empty() {
                return Err(Error::input("it has no curve"));
            }
            if prefers_space && !space.is_empty() && matches!(surface, Surface::Spline(_)) {
                parametric.clear();
            }
            Ok(Loop { space: moved(space, &map), parametric })
        })
    }

    fn boundary(&self, pointer: usize) -> Result<Loop> {
        self.parse(pointer, BOUNDARY, |list| {
            list.skip(3)?;
            let mut edges = Vec::new();
            for _ in 0..list.count()? {
                let mut space = self.geometry.curve(list.count()?, 0)?;
                if list.count()? == 2 {
                    Curve::reverse(&mut space);
                }
                let parametric =
                    list.pointers()?.into_iter().map(|curve| self.geometry.curve(curve, 0));
                edges.push(Loop {
                    space,
                    parametric: parametric.collect::<Result<Vec<_>>>()?.concat(),
                });
            }
            Ok(Loop::from_edges(edges))
        })
    }

    /// The edges of a solid are taken in space, where the two faces of each agree.
    fn edge_loop(&self, list: &mut Parameters) -> Result<Loop> {
        let mut space = Vec::new();
        for _ in 0..list.count()? {
            let is_vertex = list.count()? == 1;
            let (edges, index, is_forwards) = (list.count()?, list.count()?, list.count()? != 0);
            let parametric_curves = list.count()?;
            list.skip(parametric_curves.saturating_mul(2))?;
            if is_vertex {
                continue;
            }
            let curve =
                self.edge_lists.get(&edges).and_then(|curves| curves.get(index.checked_sub(1)?));
            let curve =
                curve.ok_or_else(|| Error::input(format!("D{edges} has no edge {index}")))?;
            let mut chain = self.geometry.curve(*curve, 0)?;
            if !is_forwards {
                Curve::reverse(&mut chain);
            }
            space.extend(chain);
        }
        Ok(Loop { space, parametric: Vec::new() })
    }
}
