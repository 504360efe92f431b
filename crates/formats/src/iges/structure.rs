//! How IGES entities refer to each other: transforms, and the curves that trim surfaces.

use super::records::{Entity, File, Parameters};
use implicitize_base::{Control, Error, Result};
use implicitize_spline::Affine;
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

/// The longest chain of transforms, or of entities that are parts of each other.
const MAX_CHAIN: usize = 64;

pub const COMPOSITE_CURVE: usize = 102;
pub const TRANSFORM: usize = 124;
const BOUNDARY: usize = 141;
const CURVE_ON_SURFACE: usize = 142;
const BOUNDED_SURFACE: usize = 143;
const TRIMMED_SURFACE: usize = 144;
const LOOP: usize = 508;

type Placement = Option<Arc<Affine>>;

/// The entities that one entity is made of.
#[derive(Default)]
struct Parts {
    /// Those in model space, which its transform moves.
    spatial: Vec<usize>,
    /// Those in the parameter space of a surface.
    parametric: Vec<usize>,
}

pub struct Structure<'a> {
    file: &'a File<'a>,
    parents: HashMap<usize, Entity>,
    parametric: HashSet<usize>,
    /// The product of the chain that starts at each transform.
    chains: HashMap<usize, Arc<Affine>>,
    /// How often an entity is placed a second time, as a part of another whole.
    pub further_placements: usize,
}

impl<'a> Structure<'a> {
    pub fn read(file: &'a File<'a>, control: &Control) -> Result<Self> {
        let (mut parents, mut members) = (HashMap::<usize, Entity>::new(), HashMap::new());
        let (mut pending, mut further_placements) = (Vec::new(), 0);
        for &entity in &file.entities {
            control.check()?;
            pending.extend(entity.parametric.then_some(entity.pointer));
            if !matches!(entity.kind, COMPOSITE_CURVE | BOUNDARY..=TRIMMED_SURFACE | LOOP) {
                continue;
            }
            let parts = file.parse(entity, |parameters| parts(entity.kind, parameters))?;
            for &part in &parts.spatial {
                further_placements += usize::from(
                    parents.entry(part).or_insert(entity).transform != entity.transform,
                );
            }
            pending.extend(parts.parametric);
            members.insert(
                entity.pointer,
                if entity.kind == COMPOSITE_CURVE { parts.spatial } else { Vec::new() },
            );
        }
        let mut parametric = HashSet::new();
        while let Some(pointer) = pending.pop() {
            parametric.insert(pointer);
            pending.extend(members.remove(&pointer).unwrap_or_default());
        }
        Ok(Self { file, parents, parametric, chains: HashMap::new(), further_placements })
    }

    /// Whether `entity` lies in the parameter space of a surface.
    pub fn is_parametric(&self, entity: Entity) -> bool {
        self.parametric.contains(&entity.pointer)
    }

    /// The entity's own transform, followed by those of the wholes that it is a part of.
    pub fn placement(&mut self, mut entity: Entity) -> Result<Placement> {
        let mut placement: Placement = None;
        for _ in 0..MAX_CHAIN {
            if entity.transform != 0 {
                let outer = self.chain(entity.transform, 0)?;
                placement = Some(match placement {
                    Some(inner) => Arc::new(outer.after(&inner)?),
                    None => outer,
                });
            }
            match self.parents.get(&entity.pointer) {
                Some(&parent) => entity = parent,
                None => return Ok(placement),
            }
        }
        Err(endless("entities that it is a part of"))
    }

    fn chain(&mut self, pointer: usize, depth: usize) -> Result<Arc<Affine>> {
        if let Some(known) = self.chains.get(&pointer) {
            return Ok(known.clone());
        }
        let entity = self.file.entity(pointer)?;
        if entity.kind != TRANSFORM {
            return Err(Error::input(format!(
                "its transform D{pointer} is of type {}, not {TRANSFORM}",
                entity.kind
            )));
        }
        if depth == MAX_CHAIN {
            return Err(endless("transforms"));
        }
        let entries = self.file.parse(entity, |parameters| parameters.numbers(12))?;
        let own =
            Affine(std::array::from_fn(|i| std::array::from_fn(|j| entries[4 * i + j].exact())));
        let product = Arc::new(match entity.transform {
            0 => own,
            next => self.chain(next, depth + 1)?.after(&own)?,
        });
        self.chains.insert(pointer, product.clone());
        Ok(product)
    }
}

fn endless(what: &str) -> Error {
    Error::input(format!("the chain of {what} is circular, or past the limit of {MAX_CHAIN}"))
}

/// Reads the pointers of an entity that is made of others (IGES 5.3, section 4).
fn parts(kind: usize, list: &mut Parameters) -> Result<Parts> {
    let mut parts = Parts::default();
    let pointers = |list: &mut Parameters| {
        (0..list.count()?).map(|_| list.count()).collect::<Result<Vec<_>>>()
    };
    match kind {
        COMPOSITE_CURVE => parts.spatial = pointers(list)?,
        BOUNDARY => {
            list.skip(3)?;
            for _ in 0..list.count()? {
                parts.spatial.push(list.count()?);
                list.skip(1)?;
                parts.parametric.extend(pointers(list)?);
            }
        }
        CURVE_ON_SURFACE => {
            list.skip(2)?;
            parts.parametric.push(list.count()?);
            parts.spatial.push(list.count()?);
        }
        BOUNDED_SURFACE => {
            list.skip(1)?;
            parts.spatial.push(list.count()?);
            parts.spatial.extend(pointers(list)?);
        }
        TRIMMED_SURFACE => {
            parts.spatial.push(list.count()?);
            list.skip(1)?;
            for _ in 0..=list.count()? {
                parts.spatial.push(list.count()?);
            }
        }
        _ => {
            for _ in 0..list.count()? {
                list.skip(4)?;
                for _ in 0..list.count()? {
                    list.skip(1)?;
                    parts.parametric.push(list.count()?);
                }
            }
        }
    }
    parts.spatial.retain(|&pointer| pointer != 0);
    Ok(parts)
}
