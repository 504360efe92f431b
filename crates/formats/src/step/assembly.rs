//! Which parts a file holds, and where its assemblies put them.
//!
//! The shape of a product is spread over representations that plain relationships tie together: a
//! group. One group is placed in another by a relationship with a transformation, or by a mapped item.

use super::file::File;
use super::geometry::Geometry;
use super::syntax::Value;
use super::topology::holds_faces;
use super::units::Units;
use crate::FaceDocument;
use crate::model::Budget;
use implicitize_base::{Control, Result};
use implicitize_faces::brep::{
    Instance, MAX_NESTING, Placement, check_expanded_size, endless_assembly,
};
use std::collections::{BTreeSet, HashMap, HashSet};

const RELATIONSHIPS: [&str; 3] = [
    "SHAPE_REPRESENTATION_RELATIONSHIP",
    "REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION",
    "REPRESENTATION_RELATIONSHIP",
];
const PRODUCTS: [&str; 2] = ["PRODUCT_DEFINITION", "PRODUCT_DEFINITION_WITH_ASSOCIATED_DOCUMENTS"];
/// Ways to give a shape that hold no faces, with what a note calls them.
const UNREAD: [(&[&str], &str); 3] = [
    (&["DOCUMENT_FILE"], "reference to another file"),
    (&["TESSELLATED_SOLID", "TESSELLATED_SHELL"], "mesh"),
    (
        &[
            "CSG_SOLID",
            "EXTRUDED_AREA_SOLID",
            "REVOLVED_AREA_SOLID",
            "EXTRUDED_FACE_SOLID",
            "REVOLVED_FACE_SOLID",
        ],
        "solid with no faces",
    ),
];

/// A representation in another.
#[derive(Clone, Copy)]
struct Child {
    representation: u64,
    /// From its coordinates to the other's, both in metres.
    placement: Placement,
}

/// The representations of one shape.
#[derive(Clone, Default)]
struct Group {
    /// Each part, with its unit in metres.
    parts: Vec<(usize, f64)>,
    children: Vec<Child>,
    /// The faces and groups in it, with all repeats. `None` while it is being counted.
    size: Option<usize>,
}

struct Reader<'a> {
    geometry: Geometry<'a>,
    /// The product that each representation is the shape of.
    products: HashMap<u64, u64>,
    /// The representations that are tied to each without a placement.
    ties: HashMap<u64, Vec<u64>>,
    children: HashMap<u64, Vec<Child>>,
    /// The unit of the representations that state none, in metres.
    default_unit: f64,
    groups: HashMap<u64, Group>,
    /// The part that each item became.
    parts: HashMap<u64, usize>,
    model: FaceDocument,
}

pub fn read_faces(text: &str, control: &Control) -> Result<FaceDocument> {
    let file = File::read(text, control)?;
    let budget = Budget::new(control);
    let shapes: Vec<u64> =
        file.entries.iter().filter(|e| e.is_shape_representation()).map(|e| e.id).collect();
    let mut reader = Reader {
        geometry: Geometry { file: &file, radians: 1.0, budget: &budget },
        products: products(&file),
        ties: HashMap::new(),
        children: HashMap::new(),
        default_unit: shapes.iter().find_map(|&id| Units::of(&file, id).metres()).unwrap_or(1.0),
        groups: HashMap::new(),
        parts: HashMap::new(),
        model: FaceDocument::default(),
    };
    reader.relate(&shapes)?;
    let (of_products, others): (Vec<u64>, Vec<u64>) =
        shapes.iter().partition(|id| reader.products.contains_key(id));
    // Representations of no product mark features, unless the file has no others.
    for candidates in [of_products, others] {
        if reader.model.brep.parts.iter().all(|part| part.faces.is_empty() && part.lost == 0) {
            reader.place_roots(&candidates)?;
        }
    }
    if shapes.is_empty() {
        reader.place_loose_items();
    }
    budget.spend(0)?;
    let mut model = reader.model;
    for (names, kind) in UNREAD {
        let count = file.all(names).count();
        model.notes.extend((count > 0).then(|| format!("not used: {count} x {kind}")));
    }
    Ok(model)
}

/// The first reference of an entity that has one of the `names`.
fn reference_to(file: &File, id: u64, names: &[&str]) -> Option<u64> {
    file.entry(id)?.references.iter().copied().find(|&id| file.is(id, names))
}

fn products(file: &File) -> HashMap<u64, u64> {
    let definitions = file.all(&["SHAPE_DEFINITION_REPRESENTATION"]);
    let pairs = definitions.filter_map(|definition| {
        let shape = reference_to(file, definition.id, &["PRODUCT_DEFINITION_SHAPE"])?;
        Some((*definition.references.last()?, reference_to(file, shape, &PRODUCTS)?))
    });
    pairs.collect()
}

impl Reader<'_> {
    fn metres(&self, representation: u64) -> f64 {
        Units::of(self.geometry.file, representation).metres().unwrap_or(self.default_unit)
    }

    /// Sorts the relationships into ties and placements.
    fn relate(&mut self, shapes: &[u64]) -> Result<()> {
        let file = self.geometry.file;
        let mut first_of_product = HashMap::new();
        for &shape in shapes {
            if let Some(&product) = self.products.get(&shape) {
                let first = *first_of_product.entry(product).or_insert(shape);
                self.tie(first, shape);
            }
        }
        // For each relationship that stands for a use of one product in another: those two products.
        let uses: HashMap<u64, [u64; 2]> = (file.all(&["CONTEXT_DEPENDENT_SHAPE_REPRESENTATION"]))
            .filter_map(|entry| {
                let [relationship, shape] = entry.references[..] else { return None };
                let usage = file.entry(*file.entry(shape)?.references.first()?)?;
                Some((relationship, *usage.references.first_chunk()?))
            })
            .collect();
        let is_shape =
            |id: u64| file.entry(id).is_some_and(|entry| entry.is_shape_representation());
        for entry in file.all(&RELATIONSHIPS) {
            self.geometry.budget.spend(0)?;
            let (mut child, mut parent, transformation) = match entry.references[..] {
                [first, second] => (first, second, None),
                [first, second, transformation] => (first, second, Some(transformation)),
                _ => continue,
            };
            if !is_shape(child) || !is_shape(parent) {
                continue;
            }
            let usage = uses.get(&entry.id);
            if transformation.is_none() && usage.is_none() {
                self.tie(child, parent);
                continue;
            }
            let placement = transformation
                .map_or(Ok(Placement::identity()), |id| self.transformation(id, [child, parent]));
            // Writers differ in which they name first, and the products settle it.
            let is_swapped = usage.is_some_and(|[whole, part]| {
                whole != part
                    && (self.products.get(&child) == Some(whole)
                        || self.products.get(&parent) == Some(part))
            });
            if is_swapped {
                std::mem::swap(&mut child, &mut parent);
            }
            self.add_child(
                parent,
                child,
                placement.map(|p| if is_swapped { p.inverse() } else { p }),
            );
        }
        for &shape in shapes {
            let items = file.entry(shape).into_iter().flat_map(|entry| &entry.references);
            for &item in items.filter(|&&item| file.is(item, &["MAPPED_ITEM"])) {
                let map = reference_to(file, item, &["REPRESENTATION_MAP"])
                    .and_then(|map| file.entry(map));
                let target = file.entry(item).and_then(|entry| entry.references.last());
                if let (Some(&[origin, child]), Some(&target)) =
                    (map.map(|map| &map.references[..]), target)
                {
                    self.add_child(shape, child, self.motion([origin, target], [child, shape]));
                }
            }
        }
        Ok(())
    }

    fn tie(&mut self, a: u64, b: u64) {
        self.ties.entry(a).or_default().push(b);
        self.ties.entry(b).or_default().push(a);
    }

    fn add_child(&mut self, parent: u64, representation: u64, placement: Result<Placement>) {
        self.model.is_model = true;
        match placement {
            Ok(placement) => {
                self.children.entry(parent).or_default().push(Child { representation, placement })
            }
            Err(error) => {
                self.model.notes.push(format!(
                    "left out: an occurrence of #{representation}: {}",
                    error.message()
                ));
                // It is still a child, and so must not be taken for a root.
                let placement = Placement::identity();
                self.children
                    .entry(u64::MAX)
                    .or_default()
                    .push(Child { representation, placement });
            }
        }
    }

    /// The map from the first of two representations to the second.
    fn transformation(&self, id: u64, representations: [u64; 2]) -> Result<Placement> {
        let file = self.geometry.file;
        if !file.is(id, &["ITEM_DEFINED_TRANSFORMATION"]) {
            return self.in_metres(id, representations[1]);
        }
        let mut items = file.parse(id, |instance| {
            let [first, second] =
                instance.last::<2>("ITEM_DEFINED_TRANSFORMATION")?.each_ref().map(Value::reference);
            Ok([first?, second?])
        })?;
        let holds = |k: usize, item: u64| {
            file.entry(representations[k]).is_some_and(|e| e.references.contains(&item))
        };
        if holds(1, items[0]) && holds(0, items[1]) && !(holds(0, items[0]) && holds(1, items[1])) {
            items.reverse();
        }
        self.motion(items, representations)
    }

    /// The map that takes a frame of one representation to a frame of another.
    fn motion(&self, frames: [u64; 2], representations: [u64; 2]) -> Result<Placement> {
        let from = self.in_metres(frames[0], representations[0])?;
        Ok(self.in_metres(frames[1], representations[1])?.after(&from.inverse()))
    }

    fn in_metres(&self, frame: u64, representation: u64) -> Result<Placement> {
        let placement = self.geometry.placement(frame)?;
        Ok(Placement { origin: placement.origin * self.metres(representation), ..placement })
    }

    /// The representations that are tied to `start`, as far as they are not another product's.
    fn members(&self, start: u64) -> BTreeSet<u64> {
        let mut product = None;
        let mut members = BTreeSet::new();
        let mut pending = vec![start];
        while let Some(id) = pending.pop() {
            let own = self.products.get(&id);
            product = product.or(own);
            if (own.is_none() || own == product) && members.insert(id) {
                pending.extend(self.ties.get(&id).into_iter().flatten());
            }
        }
        members
    }

    /// Places those of the `candidates` that nothing else places.
    fn place_roots(&mut self, candidates: &[u64]) -> Result<()> {
        let children: HashSet<u64> =
            self.children.values().flatten().map(|child| child.representation).collect();
        let mut covered: HashSet<u64> =
            children.into_iter().flat_map(|child| self.members(child)).collect();
        let mut size = 0usize;
        for &candidate in candidates {
            // Every candidate is counted, so that a cycle is found even if no root leads to it.
            let own_size = self.count(candidate, 0)?;
            if covered.contains(&candidate) || own_size == 0 {
                continue;
            }
            covered.extend(self.members(candidate));
            size = size.saturating_add(own_size);
            check_expanded_size(size)?;
            if self.model.brep.instances.is_empty() {
                self.model.unit = Units::of(self.geometry.file, candidate).length;
            }
            let metres =
                self.model.unit.as_ref().and_then(|unit| unit.metres).unwrap_or(self.default_unit);
            self.place(candidate, &Placement::scaling(1.0 / metres), 0)?;
        }
        Ok(())
    }

    /// Reads the group of a representation once, and tells its expanded size without expanding it.
    fn count(&mut self, representation: u64, depth: usize) -> Result<usize> {
        if let Some(group) = self.groups.get(&representation) {
            return group.size.ok_or_else(endless_assembly);
        }
        if depth > MAX_NESTING {
            return Err(endless_assembly());
        }
        self.groups.insert(representation, Group::default());
        let file = self.geometry.file;
        let mut group = Group::default();
        let mut items = HashSet::new();
        for member in self.members(representation) {
            self.geometry.budget.spend(1)?;
            let radians = Units::of(file, member).radians;
            let listed = file.entry(member).into_iter().flat_map(|entry| &entry.references);
            for &item in listed
                .filter(|&&item| file.entry(item).is_some_and(holds_faces) && items.insert(item))
            {
                group.parts.push((self.part(item, radians), self.metres(member)));
            }
            group.children.extend(self.children.get(&member).into_iter().flatten());
        }
        let parts = &self.model.brep.parts;
        group.parts.retain(|&(part, _)| !parts[part].faces.is_empty());
        let mut size = group.parts.iter().map(|&(part, _)| parts[part].faces.len()).sum::<usize>();
        for child in &group.children {
            let inner = self.count(child.representation, depth + 1)?;
            size = size.saturating_add(inner).saturating_add(usize::from(inner > 0));
        }
        self.groups.insert(representation, Group { size: Some(size), ..group });
        Ok(size)
    }

    fn part(&mut self, item: u64, radians: f64) -> usize {
        if !self.parts.contains_key(&item) {
            let part = Geometry { radians, ..self.geometry }.part(item, &mut self.model);
            self.parts.insert(item, self.model.brep.parts.len());
            self.model.brep.parts.push(part);
        }
        self.parts[&item]
    }

    fn place(&mut self, representation: u64, placement: &Placement, depth: usize) -> Result<()> {
        self.geometry.budget.spend(1)?;
        if depth > MAX_NESTING {
            return Err(endless_assembly());
        }
        let group = self.groups[&representation].clone();
        for (part, metres) in group.parts {
            let mut placement = placement.after(&Placement::scaling(metres));
            // Going to metres and back may have rounded a scale of 1.
            if (placement.scale - 1.0).abs() < 1e-14 {
                placement.scale = 1.0;
            }
            self.model.brep.instances.push(Instance { part, placement });
        }
        let children = group
            .children
            .iter()
            .filter(|child| self.groups[&child.representation].size != Some(0));
        for child in children.collect::<Vec<_>>() {
            self.place(child.representation, &placement.after(&child.placement), depth + 1)?;
        }
        Ok(())
    }

    /// In a file without representations, takes each solid, shell or face that nothing refers to.
    fn place_loose_items(&mut self) {
        let file = self.geometry.file;
        let context = file.all(&["GLOBAL_UNIT_ASSIGNED_CONTEXT"]).next();
        let units = Units::of(file, context.map_or(u64::MAX, |context| context.id));
        let used: HashSet<&u64> = file.entries.iter().flat_map(|entry| &entry.references).collect();
        for entry in
            file.entries.iter().filter(|entry| holds_faces(entry) && !used.contains(&entry.id))
        {
            let part = self.part(entry.id, units.radians);
            self.model.brep.instances.push(Instance { part, placement: Placement::identity() });
        }
        self.model.unit = units.length;
    }
}
