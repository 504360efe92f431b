//! What is refused before it can cost much: deep nesting, entities and references that multiply.

use implicitize_base::{Error, Result};
use roxmltree::{Node, NodeId};
use std::collections::HashMap;

/// The deepest nesting of elements, counting those reached through `use`.
pub const MAX_DEPTH: usize = 256;
/// The most attributes of one element.
const MAX_ATTRIBUTES: usize = 256;
/// The most entities that a file may declare.
const MAX_ENTITIES: usize = 10_000;
/// The most text that entities, and again that `use`, may add to a file.
const MAX_EXPANSION: usize = 32 << 20;
/// The references that the XML parser follows from within one entity.
const NESTED_REFERENCES: usize = 256;
/// The bytes that an element counts for, beside its attributes.
const ELEMENT_SIZE: usize = 32;

pub fn too_deep() -> Error {
    Error::limit(format!("elements are nested past the limit of {MAX_DEPTH}"))
}

/// Checks the markup before the XML parser, which is recursive, sees it.
pub fn check_markup(text: &str) -> Result<()> {
    let (mut rest, mut depth, mut entities) = (text, 0usize, Vec::new());
    while let Some(start) = rest.find('<') {
        let tag = &rest[start..];
        let place =
            |error: Error| error.at(text, text.len() - tag.len()..text.len() - tag.len() + 1);
        let opaque = [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>")]
            .into_iter()
            .find(|(open, _)| tag.starts_with(open));
        if let Some((open, close)) = opaque {
            rest = tag[open.len()..].split_once(close).map_or("", |(_, after)| after);
            continue;
        }
        let (inside, strings) = tag_contents(tag);
        rest = &tag[1 + inside.len()..];
        match inside.bytes().next() {
            Some(b'!') if inside.contains('<') => {
                return Err(place(Error::limit("entities that hold markup are not read")));
            }
            Some(b'!') => entities.extend(inside.strip_prefix("!ENTITY")),
            Some(b'/') => depth = depth.saturating_sub(1),
            _ => depth += usize::from(!inside.ends_with('/')),
        }
        if depth > MAX_DEPTH {
            return Err(place(too_deep()));
        }
        if strings > MAX_ATTRIBUTES {
            return Err(place(Error::limit(format!(
                "an element is past the limit of {MAX_ATTRIBUTES} attributes"
            ))));
        }
    }
    check_entities(text, &entities)
}

/// What stands between `<` and the `>` or `[` that closes it, and the number of strings there.
fn tag_contents(tag: &str) -> (&str, usize) {
    let (mut quote, mut strings) = (None, 0);
    let end = tag.bytes().position(|byte| {
        match quote {
            None if matches!(byte, b'"' | b'\'') => (quote, strings) = (Some(byte), strings + 1),
            Some(open) if open == byte => quote = None,
            _ => {}
        }
        quote.is_none() && matches!(byte, b'>' | b'[')
    });
    (&tag[1..end.unwrap_or(tag.len())], strings)
}

/// Bounds the text that the declared entities can expand to.
fn check_entities(text: &str, declarations: &[&str]) -> Result<()> {
    if declarations.len() > MAX_ENTITIES {
        return Err(Error::limit(format!("the file is past the limit of {MAX_ENTITIES} entities")));
    }
    let longest = declarations.iter().map(|declaration| declaration.len()).max().unwrap_or(0);
    let nested = if declarations.iter().any(|declaration| declaration.contains('&')) {
        NESTED_REFERENCES
    } else {
        1
    };
    let references = text.matches('&').count() - text.matches("&#").count();
    if references.saturating_mul(longest).saturating_mul(nested) > MAX_EXPANSION {
        Err(expands("entities"))
    } else {
        Ok(())
    }
}

fn expands(what: &str) -> Error {
    Error::limit(format!(
        "{what} could expand the file past the limit of {} MiB",
        MAX_EXPANSION >> 20
    ))
}

/// The size of a drawing once every `use` is replaced by its target, found without replacing any.
pub fn expanded_size<'a, 't>(
    root: Node<'a, 't>,
    target: impl Fn(Node<'a, 't>) -> Option<Node<'a, 't>>,
) -> Result<usize> {
    let written: usize = root.descendants().map(own_size).sum();
    let size = size(root, &target, &mut HashMap::new(), 0)?;
    if size > written + MAX_EXPANSION { Err(expands("`use` elements")) } else { Ok(size) }
}

fn own_size(node: Node) -> usize {
    ELEMENT_SIZE + node.attributes().map(|attribute| attribute.value().len()).sum::<usize>()
}

/// `known` holds `None` for the elements that are being measured.
fn size<'a, 't>(
    node: Node<'a, 't>,
    target: &impl Fn(Node<'a, 't>) -> Option<Node<'a, 't>>,
    known: &mut HashMap<NodeId, Option<usize>>,
    depth: usize,
) -> Result<usize> {
    match known.get(&node.id()) {
        Some(&Some(size)) => return Ok(size),
        Some(None) => {
            return Err(super::blame(node, Error::input("it contains itself through `use`")));
        }
        None if depth > MAX_DEPTH => return Err(super::blame(node, too_deep())),
        None => known.insert(node.id(), None),
    };
    let mut total = own_size(node);
    for inner in node.children().chain(target(node)) {
        total = total.saturating_add(size(inner, target, known, depth + 1)?);
    }
    known.insert(node.id(), Some(total));
    Ok(total)
}
