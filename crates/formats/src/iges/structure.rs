//! How IGES entities refer to each other: what is a part of what, and where that puts it.

use super::records::{Entity, File, Parameters};
use implicitize_algebra::RBig;
use implicitize_base::{Control, Error, Result};
use implicitize_faces::brep::{MAX_NESTING, check_expanded_size};
use implicitize_spline::Affine;
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

pub const COMPOSITE_CURVE: usize = 102;
pub const TRANSFORM: usize = 124;
const OFFSET_SURFACE: usize = 140;
pub const BOUNDARY: usize = 141;
pub const CURVE_ON_SURFACE: usize = 142;
pub const BOUNDED_SURFACE: usize = 143;
pub const TRIMMED_SURFACE: usize = 144;
const SOLID_ASSEMBLY: usize = 184;
pub const SOLID: usize = 186;
const SUBFIGURE: usize = 308;
const GROUP: usize = 402;
const SUBFIGURE_INSTANCE: usize = 408;
const SOLID_INSTANCE: usize = 430;
pub const EDGE_LIST: usize = 504;
pub const LOOP: usize = 508;
pub const FACE: usize = 510;
pub const SHELL: usize = 514;
pub const FACES: [usize; 3] = [BOUNDED_SURFACE, TRIMMED_SURFACE, FACE];
/// The forms of type 402 that are groups.
const GROUP_FORMS: [usize; 4] = [1, 7, 14, 15];

/// `None` is the identity.
type Placement = Option<Arc<Affine>>;

/// The entities that one entity is made of.
#[derive(Default)]
struct Parts {
    /// Those in model space, which its transform moves, each with any map that comes before that.
    spatial: Vec<(usize, Placement)>,
    /// Those in the parameter space of a surface.
    parametric: Vec<usize>,
}

pub struct Structure<'a> {
    file: &'a File<'a>,
    control: &'a Control,
    /// The wholes that each entity is a part of.
    parents: HashMap<usize, Vec<(Entity, Placement)>>,
    /// The first part of each whole.
    first_parts: HashMap<usize, usize>,
    parametric: HashSet<usize>,
    /// The product of the chain that starts at each transform.
    chains: HashMap<usize, Arc<Affine>>,
    placements: HashMap<usize, Arc<[Placement]>>,
    /// The placements that were worked out, beyond one for each entity.
    repeats: usize,
    /// Why some wholes could not be read.
    pub faults: Vec<Error>,
}

impl<'a> Structure<'a> {
    pub fn read(file: &'a File<'a>, control: &'a Control) -> Result<Self> {
        let mut structure = Self {
            file,
            control,
            parents: HashMap::new(),
            first_parts: HashMap::new(),
            parametric: HashSet::new(),
            chains: HashMap::new(),
            placements: HashMap::new(),
            repeats: 0,
            faults: Vec::new(),
        };
        let mut members = HashMap::new();
        let mut pending = Vec::new();
        for &entity in &file.entities {
            control.check()?;
            pending.extend(entity.parametric.then_some(entity.pointer));
            let parts = structure.parts(entity).unwrap_or_else(|error| {
                structure.faults.push(error);
                Parts::default()
            });
            pending.extend(parts.parametric);
            if entity.kind == COMPOSITE_CURVE {
                members.insert(
                    entity.pointer,
                    parts.spatial.iter().map(|part| part.0).collect::<Vec<_>>(),
                );
            }
            for (part, inner) in parts.spatial.into_iter().filter(|part| part.0 != 0) {
                structure.first_parts.entry(entity.pointer).or_insert(part);
                let parents = structure.parents.entry(part).or_default();
                // A loop names its list of edges once for each edge.
                if inner.is_some()
                    || parents.last().is_none_or(|last| last.0.pointer != entity.pointer)
                {
                    parents.push((entity, inner));
                }
            }
        }
        while let Some(pointer) = pending.pop() {
            structure.parametric.insert(pointer);
            pending.extend(members.remove(&pointer).unwrap_or_default());
        }
        Ok(structure)
    }

    /// Whether `entity` lies in the parameter space of a surface.
    pub fn is_parametric(&self, entity: Entity) -> bool {
        self.parametric.contains(&entity.pointer)
    }

    /// The types of the wholes that `entity` is a part of, other than those that only place it.
    pub fn users(&self, entity: Entity) -> impl Iterator<Item = usize> {
        let parents = self.parents.get(&entity.pointer).into_iter().flatten();
        parents.map(|(parent, _)| parent.kind).filter(|&kind| !only_places(kind))
    }

    /// Whether `entity` is there only for an offset to be measured from.
    pub fn is_only_a_basis(&self, entity: Entity) -> bool {
        self.users(entity).next().is_some() && self.users(entity).all(|kind| kind == OFFSET_SURFACE)
    }

    /// The surface of one of the [`FACES`].
    pub fn surface_of(&self, face: Entity) -> Option<Entity> {
        self.file.entity(*self.first_parts.get(&face.pointer)?).ok()
    }

    /// Each place where `entity` occurs: its own transform, followed by those of the wholes.
    pub fn placements(&mut self, entity: Entity) -> Result<Arc<[Placement]>> {
        self.placements_at(entity, 0).map_err(|error| self.file.blame(entity, error))
    }

    fn placements_at(&mut self, entity: Entity, depth: usize) -> Result<Arc<[Placement]>> {
        if let Some(known) = self.placements.get(&entity.pointer) {
            return Ok(known.clone());
        }
        if depth == MAX_NESTING {
            return Err(endless("entities that it is a part of"));
        }
        let own = self.transform(entity.transform)?;
        let mut parents = self.parents.get(&entity.pointer).cloned().unwrap_or_default();
        // A plain group only names its members, and makes no copy of one that is placed otherwise.
        parents.retain(|(parent, _)| {
            parent.kind != GROUP
                || parent.transform != 0
                || self.parents.contains_key(&parent.pointer)
        });
        let mut found = if parents.is_empty() { vec![own.clone()] } else { Vec::new() };
        let mut seen = HashSet::new();
        for (parent, inner) in parents {
            let inner = after(&inner, &own)?;
            for outer in self.placements_at(parent, depth + 1)?.iter() {
                self.control.check()?;
                // Two faces that share a curve put it in one place.
                let placement = after(outer, &inner)?;
                if seen.insert(placement.clone()) {
                    found.push(placement);
                    self.repeats += usize::from(found.len() > 1);
                }
            }
            check_expanded_size(self.repeats)?;
            self.control
                .reserve((self.repeats * 2 * size_of::<Affine>()) as f64, "the placements")?;
        }
        let found: Arc<[Placement]> = found.into();
        self.placements.insert(entity.pointer, found.clone());
        Ok(found)
    }

    /// The product of the chain of transforms that starts at `pointer`.
    fn transform(&mut self, pointer: usize) -> Result<Placement> {
        if pointer == 0 || self.chains.contains_key(&pointer) {
            return Ok(self.chains.get(&pointer).cloned());
        }
        let product = Arc::new(chain(self.file, pointer)?);
        self.chains.insert(pointer, product.clone());
        Ok(Some(product))
    }

    fn parts(&mut self, entity: Entity) -> Result<Parts> {
        let is_whole = matches!(
            entity.kind,
            COMPOSITE_CURVE | OFFSET_SURFACE
                ..=TRIMMED_SURFACE | SOLID | EDGE_LIST | LOOP | FACE | SHELL
        );
        let is_group = entity.kind != GROUP || GROUP_FORMS.contains(&entity.form);
        if !(is_whole || only_places(entity.kind) && is_group) {
            return Ok(Parts::default());
        }
        self.file.parse(entity, |list| match entity.kind {
            SUBFIGURE_INSTANCE => {
                let definition = list.count()?;
                let mut map = Affine::identity();
                let shift = list.numbers(3)?;
                let scale = if list.is_finished() { RBig::ZERO } else { list.number()?.exact() };
                for (k, row) in map.0.iter_mut().enumerate() {
                    row[k] = if scale.is_zero() { RBig::ONE } else { scale.clone() };
                    row[3] = shift[k].exact();
                }
                Ok(Parts { spatial: vec![(definition, Some(map.into()))], parametric: Vec::new() })
            }
            SOLID_ASSEMBLY => {
                let items = list.pointers()?;
                let placed =
                    items.into_iter().map(|item| Ok((item, self.transform(list.count()?)?)));
                Ok(Parts { spatial: placed.collect::<Result<_>>()?, parametric: Vec::new() })
            }
            kind => plain_parts(kind, list),
        })
    }
}

fn only_places(kind: usize) -> bool {
    matches!(kind, SOLID_ASSEMBLY | SUBFIGURE | GROUP | SUBFIGURE_INSTANCE | SOLID_INSTANCE)
}

fn after(outer: &Placement, inner: &Placement) -> Result<Placement> {
    Ok(match (outer, inner) {
        (Some(outer), Some(inner)) => Some(outer.after(inner)?.into()),
        _ => outer.clone().or(inner.clone()),
    }
    .filter(|map: &Arc<Affine>| **map != Affine::identity()))
}

/// The product of the chain of transforms that starts at `pointer`.
pub fn chain(file: &File, mut pointer: usize) -> Result<Affine> {
    let mut product = None;
    for _ in 0..MAX_NESTING {
        if pointer == 0 {
            return Ok(product.unwrap_or_else(Affine::identity));
        }
        let entity = file.entity(pointer)?;
        if entity.kind != TRANSFORM {
            return Err(Error::input(format!(
                "its transform D{pointer} is of type {}, not {TRANSFORM}",
                entity.kind
            )));
        }
        let entries = file.parse(entity, |parameters| parameters.numbers(12))?;
        let own =
            Affine(std::array::from_fn(|i| std::array::from_fn(|j| entries[4 * i + j].exact())));
        product = Some(match product {
            Some(inner) => own.after(&inner)?,
            None => own,
        });
        pointer = entity.transform;
    }
    Err(endless("transforms"))
}

fn endless(what: &str) -> Error {
    Error::input(format!("the chain of {what} is circular, or past the limit of {MAX_NESTING}"))
}

/// Reads the pointers of an entity that is made of others (IGES 5.3, section 4).
fn plain_parts(kind: usize, list: &mut Parameters) -> Result<Parts> {
    let mut spatial = Vec::new();
    let mut parametric = Vec::new();
    // A count, and as many records of `width` parameters that each start with a pointer.
    let records = |list: &mut Parameters, width: usize| -> Result<Vec<usize>> {
        (0..list.count()?)
            .map(|_| list.count().and_then(|pointer| list.skip(width - 1).map(|()| pointer)))
            .collect()
    };
    match kind {
        COMPOSITE_CURVE | GROUP => spatial = list.pointers()?,
        SOLID_INSTANCE => spatial.push(list.count()?),
        EDGE_LIST => spatial = records(list, 5)?,
        SHELL => spatial = records(list, 2)?,
        SUBFIGURE => {
            list.skip(2)?;
            spatial = list.pointers()?;
        }
        OFFSET_SURFACE => {
            list.skip(4)?;
            spatial.push(list.count()?);
        }
        SOLID => {
            spatial.push(list.count()?);
            list.skip(1)?;
            spatial.extend(records(list, 2)?);
        }
        BOUNDARY => {
            list.skip(3)?;
            for _ in 0..list.count()? {
                spatial.push(list.count()?);
                list.skip(1)?;
                parametric.extend(list.pointers()?);
            }
        }
        CURVE_ON_SURFACE => {
            list.skip(2)?;
            parametric.push(list.count()?);
            spatial.push(list.count()?);
        }
        BOUNDED_SURFACE => {
            list.skip(1)?;
            spatial.push(list.count()?);
            spatial.extend(list.pointers()?);
        }
        TRIMMED_SURFACE => {
            spatial.push(list.count()?);
            list.skip(1)?;
            for _ in 0..=list.count()? {
                spatial.push(list.count()?);
            }
        }
        FACE => {
            spatial.push(list.count()?);
            let loops = list.count()?;
            list.skip(1)?;
            for _ in 0..loops {
                spatial.push(list.count()?);
            }
        }
        _ => {
            for _ in 0..list.count()? {
                list.skip(1)?;
                spatial.push(list.count()?);
                list.skip(2)?;
                for _ in 0..list.count()? {
                    list.skip(1)?;
                    parametric.push(list.count()?);
                }
            }
        }
    }
    Ok(Parts { spatial: spatial.into_iter().map(|pointer| (pointer, None)).collect(), parametric })
}
