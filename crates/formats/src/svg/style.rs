//! The properties that decide whether and how an element is drawn.
//!
//! They come from attributes, from style sheets and from `style`. Of selectors, only those that are
//! made of a tag, an id and classes are followed.

use roxmltree::Node;
use std::collections::HashMap;

/// The properties that are looked up. Rules that set none of them are dropped.
const FOLLOWED: [&str; 11] = [
    "display",
    "visibility",
    "fill",
    "fill-rule",
    "stroke",
    "font-size",
    "transform",
    "transform-origin",
    "transform-box",
    "clip-path",
    "mask",
];
/// The most rules that are kept for one tag, id or class. Each is tried on each such element.
const MAX_RULES: usize = 64;

/// Whether a declaration is `!important`, whether it is inline, its ids, classes and tags, and its place.
type Rank = (bool, bool, [usize; 3], usize);

struct Rule<'a> {
    /// Such as `rect`, `#a` and `.b`, all of which must match.
    parts: Vec<&'a str>,
    declarations: &'a str,
    order: usize,
}

#[derive(Default)]
pub struct Styles<'a> {
    /// The rules, by the last part of their selector.
    rules: HashMap<&'a str, Vec<Rule<'a>>>,
    count: usize,
    /// How many rules might have mattered, and have a selector that is not followed.
    pub unfollowed: usize,
}

fn without_comments(mut text: &str) -> &str {
    while let Some((_, after)) = text.split_once("*/") {
        text = after;
    }
    text.trim()
}

/// The values that some declarations give to `name`, each with whether it is `!important`.
fn declared<'a>(declarations: &'a str, name: &str) -> impl Iterator<Item = (bool, &'a str)> {
    let pairs = declarations.split(';').filter_map(|declaration| declaration.split_once(':'));
    pairs.filter(move |(key, _)| without_comments(key).eq_ignore_ascii_case(name)).map(
        |(_, value)| {
            let value = value.split("/*").next().unwrap_or(value);
            value.split_once('!').map_or((false, value.trim()), |(value, _)| (true, value.trim()))
        },
    )
}

/// The parts of a selector, unless it has a combinator or a condition.
fn parts(selector: &str) -> Option<Vec<&str>> {
    let is_plain = |c: char| c.is_alphanumeric() || "-_.#*".contains(c);
    if selector.is_empty() || !selector.chars().all(is_plain) {
        return None;
    }
    let mut cuts: Vec<usize> =
        selector.match_indices(['.', '#']).map(|(at, _)| at).filter(|&at| at > 0).collect();
    cuts.insert(0, 0);
    cuts.push(selector.len());
    Some(cuts.windows(2).map(|ends| &selector[ends[0]..ends[1]]).collect())
}

fn classes<'a>(node: Node<'a, '_>) -> impl Iterator<Item = &'a str> {
    node.attribute("class").unwrap_or("").split_whitespace()
}

impl Rule<'_> {
    fn matches(&self, node: Node) -> bool {
        self.parts.iter().all(|part| match part.split_at_checked(1) {
            Some((".", class)) => classes(node).any(|own| own == class),
            Some(("#", id)) => node.attribute("id") == Some(id),
            _ => *part == "*" || node.tag_name().name() == *part,
        })
    }

    fn specificity(&self) -> [usize; 3] {
        let count =
            |test: &dyn Fn(&str) -> bool| self.parts.iter().filter(|part| test(part)).count();
        [
            count(&|p| p.starts_with('#')),
            count(&|p| p.starts_with('.')),
            count(&|p| !p.starts_with(['#', '.', '*'])),
        ]
    }
}

impl<'a> Styles<'a> {
    pub fn add_sheet(&mut self, sheet: &'a str) {
        let mut depth = 0usize;
        for block in sheet.split_inclusive('}') {
            // What stands within an at-rule, such as `@media`, depends on the viewer.
            let is_top = depth == 0 && block.matches('{').count() == 1;
            depth = (depth + block.matches('{').count()).saturating_sub(1);
            let Some((selectors, declarations)) = block.trim_end_matches('}').rsplit_once('{')
            else {
                continue;
            };
            if FOLLOWED.iter().all(|name| declared(declarations, name).next().is_none()) {
                continue;
            }
            for selector in without_comments(selectors).split(',') {
                let parts = parts(selector.trim()).filter(|_| is_top);
                self.count += 1;
                let order = self.count;
                match parts.map(|parts| {
                    (
                        self.rules
                            .entry(parts[parts.len() - 1].trim_start_matches(['.', '#']))
                            .or_default(),
                        parts,
                    )
                }) {
                    Some((rules, parts)) if rules.len() < MAX_RULES => {
                        rules.push(Rule { parts, declarations, order })
                    }
                    _ => self.unfollowed += 1,
                }
            }
        }
    }

    /// The value that a style gives to a property of `node`.
    pub fn styled(&self, node: Node<'a, '_>, name: &str) -> Option<&'a str> {
        let keys = classes(node).chain(node.attribute("id")).chain([node.tag_name().name(), "*"]);
        let rules =
            keys.filter_map(|key| self.rules.get(key)).flatten().filter(|rule| rule.matches(node));
        let of_sheets = rules.flat_map(|rule| {
            declared(rule.declarations, name).map(|(is_important, value)| {
                ((is_important, false, rule.specificity(), rule.order), value)
            })
        });
        let inline = declared(node.attribute("style").unwrap_or(""), name);
        let inline = inline.map(|(is_important, value)| ((is_important, true, [0; 3], 0), value));
        of_sheets.chain(inline).max_by_key(|&(rank, _): &(Rank, _)| rank).map(|(_, value)| value)
    }

    /// The value of a property that `node` sets itself.
    pub fn property(&self, node: Node<'a, '_>, name: &str) -> Option<&'a str> {
        self.styled(node, name)
            .or(node.attribute(name).map(str::trim))
            .filter(|value| *value != "inherit")
    }
}

/// The inherited properties that decide whether a shape shows, and what it encloses.
#[derive(Clone, Copy)]
pub struct Paint {
    pub is_visible: bool,
    pub is_filled: bool,
    pub is_stroked: bool,
    pub is_even_odd: bool,
}

impl Paint {
    pub const INITIAL: Self =
        Self { is_visible: true, is_filled: true, is_stroked: false, is_even_odd: false };

    /// The paint of an element within one that has this paint.
    pub fn of<'a>(self, node: Node<'a, '_>, styles: &Styles<'a>) -> Self {
        let is = |name: &str, values: &[&str], inherited: bool| {
            let value = styles.property(node, name);
            value.map_or(inherited, |value| {
                values.iter().any(|known| known.eq_ignore_ascii_case(value))
            })
        };
        Self {
            is_visible: !is("visibility", &["hidden", "collapse"], !self.is_visible),
            is_filled: !is("fill", &["none", "transparent"], !self.is_filled),
            is_stroked: !is("stroke", &["none", "transparent"], !self.is_stroked),
            is_even_odd: is("fill-rule", &["evenodd"], self.is_even_odd),
        }
    }
}
