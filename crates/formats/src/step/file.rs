//! An index of the entities of a file. Each is parsed again when it is needed.

use super::syntax::{Instance, Parser};
use implicitize_base::{Control, Error, Result};
use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

/// What the index keeps of an entity.
pub struct Entry<'a> {
    pub id: u64,
    start: usize,
    names: Box<[Cow<'a, str>]>,
    pub references: Box<[u64]>,
}

pub struct File<'a> {
    text: &'a str,
    /// In file order.
    pub entries: Vec<Entry<'a>>,
    positions: HashMap<u64, usize>,
}

impl Entry<'_> {
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.names.iter().map(|name| &**name)
    }

    /// Whether one of its parts has one of these names.
    pub fn is(&self, names: &[&str]) -> bool {
        self.names().any(|name| names.contains(&name))
    }

    /// Whether it holds the shape of a product, or of a part of one.
    pub fn is_shape_representation(&self) -> bool {
        self.names().any(|name| {
            let is_shape = name.ends_with("SHAPE_REPRESENTATION")
                || name.starts_with("SHAPE_REPRESENTATION_WITH");
            is_shape && name != "CONTEXT_DEPENDENT_SHAPE_REPRESENTATION"
        })
    }
}

impl<'a> File<'a> {
    pub fn read(text: &'a str, control: &Control) -> Result<Self> {
        let mut file = Self { text, entries: Vec::new(), positions: HashMap::new() };
        let mut parser = Parser::new(text, 0);
        while let Some(instance) = parser.instance()? {
            control.check()?;
            let id = instance.id;
            if file.positions.insert(id, file.entries.len()).is_some() {
                return Err(
                    Error::input(format!("entity #{id} is defined twice")).at(text, instance.span)
                );
            }
            let references = instance.references().into();
            let names = instance.parts.into_iter().map(|part| part.0).collect();
            file.entries.push(Entry { id, start: instance.span.start, names, references });
        }
        Ok(file)
    }

    pub fn entry(&self, id: u64) -> Option<&Entry<'a>> {
        self.positions.get(&id).map(|&position| &self.entries[position])
    }

    /// Whether the entity exists, and has a part with one of these names.
    pub fn is(&self, id: u64, names: &[&str]) -> bool {
        self.entry(id).is_some_and(|entry| entry.is(names))
    }

    /// The entities that have a part with one of these names.
    pub fn all(&self, names: &'static [&str]) -> impl Iterator<Item = &Entry<'a>> {
        self.entries.iter().filter(move |entry| entry.is(names))
    }

    pub fn instance(&self, id: u64) -> Result<Instance<'a>> {
        let missing = || Error::input(format!("#{id} is missing"));
        let entry = self.entry(id).ok_or_else(missing)?;
        Parser::new(self.text, entry.start).instance()?.ok_or_else(missing)
    }

    /// Runs `read` on an entity. An error names it, unless it names an entity within it.
    pub fn parse<T>(&self, id: u64, read: impl FnOnce(&Instance<'a>) -> Result<T>) -> Result<T> {
        let instance = self.instance(id)?;
        read(&instance).map_err(|error| match error.location() {
            Some(_) => error,
            None => error.within(format_args!("entity #{id}")).at(self.text, instance.span.clone()),
        })
    }

    /// The `roots`, and all that they refer to by way of entities that `is_followed` accepts.
    pub fn reachable(
        &self,
        mut roots: Vec<u64>,
        is_followed: impl Fn(&Entry) -> bool,
    ) -> HashSet<u64> {
        let mut found = HashSet::new();
        while let Some(id) = roots.pop() {
            if found.insert(id)
                && let Some(entry) = self.entry(id).filter(|entry| is_followed(entry))
            {
                roots.extend(&entry.references);
            }
        }
        found
    }

    /// A remark on the entities that are referred to and not there, which real files have.
    pub fn missing(&self) -> Option<String> {
        let mut seen = HashSet::new();
        let links =
            self.entries.iter().flat_map(|entry| entry.references.iter().map(|&id| (entry.id, id)));
        let mut broken = links.filter(|&(_, id)| self.entry(id).is_none() && seen.insert(id));
        let (from, to) = broken.next()?;
        Some(format!(
            "#{from} refers to #{to}, which is missing; missing entities in all: {}",
            1 + broken.count()
        ))
    }
}
