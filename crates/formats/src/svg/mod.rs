//! SVG: the outlines of paths and basic shapes, in the user units of the outermost element.

mod arc;
mod limits;
mod path;
mod scanner;
mod shapes;
mod style;
mod transform;
mod viewport;

use crate::Document;
use crate::document::Fill;
use implicitize_base::{Control, Error, ErrorKind, Result, shorten};
use implicitize_spline::{Affine, Spline};
use path::Outline;
use roxmltree::{Node, NodeId, ParsingOptions};
use shapes::SHAPES;
use std::collections::{HashMap, HashSet};
use std::sync::Arc;
use style::{Paint, Styles};
use transform::Rounded;
use viewport::Viewport;

const NAMESPACE: &str = "http://www.w3.org/2000/svg";
const XLINK: &str = "http://www.w3.org/1999/xlink";
const CONTAINERS: [&str; 5] = ["g", "a", "switch", "svg", "use"];
/// Elements that show something other than an outline.
const PICTURES: [&str; 4] = ["text", "image", "foreignObject", "flowRoot"];
/// Properties that would change the geometry, and are not followed.
const IGNORED: [&str; 3] = ["clip-path", "mask", "transform-box"];
/// The bytes of memory for each byte of a drawing, as with short path commands.
const MEMORY_PER_BYTE: f64 = 32.0;

pub fn read(text: &str, control: &Control) -> Result<Document> {
    limits::check_markup(text)?;
    let tree = parse(text)?;
    let Some(root) = tree.descendants().find(|&node| tag(node) == "svg") else {
        return Err(Error::input("there is no `svg` element"));
    };
    // Of elements with one name, the first counts.
    let ids =
        tree.descendants().rev().filter_map(|node| Some((node.attribute("id")?, node))).collect();
    let mut styles = Styles::default();
    let sheets =
        tree.descendants().filter(|&node| tag(node) == "style").flat_map(|node| node.children());
    sheets.filter_map(|node| node.text()).for_each(|sheet| styles.add_sheet(sheet));
    let mut reader = Reader {
        ids,
        styles,
        control,
        document: Document::default(),
        rounded: Rounded::default(),
        drawn: HashSet::new(),
    };
    let size = limits::expanded_size(root, |node| reader.target(node))?;
    control.reserve(size as f64 * MEMORY_PER_BYTE, "the drawing")?;
    let viewport;
    (viewport, reader.document.unit) =
        Viewport::outermost(root).map_err(|error| blame(root, error))?;
    if viewport::has_faulty_view_box(root) {
        reader.document.note("the `viewBox` is faulty, and is ignored");
    }
    let frame = reader
        .frame(root, &Frame { transform: None, viewport, paint: Paint::INITIAL, depth: 0 })
        .map_err(|error| blame(root, error))?;
    root.children().try_for_each(|child| reader.visit(child, &frame, None))?;
    reader.finish(tree.root()).checked()
}

fn parse(text: &str) -> Result<roxmltree::Document<'_>> {
    // Blank lines before the declaration are not XML, but editors add them.
    let start = text.len() - text.trim_start().len();
    let start = if text[start..].starts_with("<?xml") { start } else { 0 };
    let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
    roxmltree::Document::parse_with_options(&text[start..], options).map_err(|error| {
        use roxmltree::Error::{UnclosedRootNode, UnexpectedEndOfStream};
        if matches!(error, UnclosedRootNode | UnexpectedEndOfStream) {
            let end = text.trim_end().len();
            return Error::input("the file ends inside an element, so it is cut short")
                .at(text, end..end);
        }
        let (place, body) = (error.pos(), &text[start..]);
        let line: usize =
            body.split_inclusive('\n').take(place.row as usize - 1).map(str::len).sum();
        let at = start
            + line
            + body[line..].chars().take(place.col as usize - 1).map(char::len_utf8).sum::<usize>();
        Error::input(error.to_string().replace(&format!(" at {place}"), "")).at(text, at..at + 1)
    })
}

/// The coordinate system of an element.
#[derive(Clone)]
struct Frame {
    transform: Option<Arc<Affine>>,
    viewport: Viewport,
    paint: Paint,
    depth: usize,
}

impl Frame {
    fn then(mut self, inner: Affine) -> Result<Self> {
        if inner != Affine::identity() {
            self.transform = Some(Arc::new(
                self.transform.as_deref().unwrap_or(&Affine::identity()).after(&inner)?,
            ));
        }
        Ok(self)
    }
}

struct Reader<'a, 't> {
    ids: HashMap<&'a str, Node<'a, 't>>,
    styles: Styles<'a>,
    control: &'a Control,
    document: Document,
    rounded: Rounded,
    /// The shapes that the walk has reached.
    drawn: HashSet<NodeId>,
}

impl<'a, 't> Reader<'a, 't> {
    /// The element that a `use` shows, if it is in this file.
    fn target(&self, node: Node) -> Option<Node<'a, 't>> {
        let link = node
            .attribute("href")
            .or(node.attribute((XLINK, "href")))
            .filter(|_| tag(node) == "use")?;
        self.ids.get(link.trim().strip_prefix('#')?).copied()
    }

    /// Draws an element, which `user` shows if it is the target of a `use`.
    fn visit(&mut self, node: Node<'a, 't>, outer: &Frame, user: Option<Node>) -> Result<()> {
        self.control.check()?;
        match self.draw(node, outer, user) {
            Err(error) if error.kind() == ErrorKind::NoAnswer => {
                self.document.skip(error.message(), 1)
            }
            outcome => outcome.map_err(|error| blame(node, error))?,
        }
        Ok(())
    }

    fn draw(&mut self, node: Node<'a, 't>, outer: &Frame, user: Option<Node>) -> Result<()> {
        let name = tag(node);
        let is_container = CONTAINERS.contains(&name) || name == "symbol" && user.is_some();
        if !is_container && !SHAPES.contains(&name)
            || self.styles.property(node, "display") == Some("none")
            || !applies(node)
        {
            return Ok(());
        }
        let mut frame = self.frame(node, outer)?;
        if frame.transform.as_deref().is_some_and(transform::is_singular) {
            return Ok(());
        }
        match name {
            "g" | "a" => {}
            "svg" | "symbol" => {
                let inner;
                (frame.viewport, inner) = frame.viewport.nested(node, user)?;
                frame = frame.then(inner)?;
            }
            "switch" => {
                let is_drawable = |name: &str| {
                    SHAPES.contains(&name) || PICTURES.contains(&name) || CONTAINERS.contains(&name)
                };
                let choice =
                    node.children().find(|&child| is_drawable(tag(child)) && applies(child));
                return choice.map_or(Ok(()), |choice| self.visit(choice, &frame, None));
            }
            "use" => {
                let target = self.target(node).ok_or_else(|| {
                    Error::no_answer("<use> of something that is not in the file")
                })?;
                let shift = transform::translation(frame.viewport.point(node, ["x", "y"])?);
                return self.visit(target, &frame.then(shift)?, Some(node));
            }
            _ => return self.shape(node, &frame),
        }
        node.children().try_for_each(|child| self.visit(child, &frame, None))
    }

    fn frame(&mut self, node: Node<'a, 't>, outer: &Frame) -> Result<Frame> {
        if outer.depth > limits::MAX_DEPTH {
            return Err(limits::too_deep());
        }
        let property = |name: &str| self.styles.property(node, name);
        for name in
            IGNORED.into_iter().filter(|name| property(name).is_some_and(|value| value != "none"))
        {
            self.document.skip(name, 1);
        }
        self.document
            .skip("transform in a style", self.styles.styled(node, "transform").is_some().into());
        let frame = Frame {
            transform: outer.transform.clone(),
            viewport: outer.viewport.with_font_size(property("font-size")),
            paint: outer.paint.of(node, &self.styles),
            depth: outer.depth + 1,
        };
        let Some(text) = node.attribute("transform") else { return Ok(frame) };
        let map = transform::read(text, &mut self.rounded)
            .map_err(|error| error.within("`transform`"))?;
        let Some(origin) = property("transform-origin") else { return frame.then(map) };
        let origin = frame.viewport.origin(origin)?;
        let back = transform::translation(origin.clone().map(|x| -x));
        frame.then(transform::translation(origin).after(&map)?.after(&back)?)
    }

    fn shape(&mut self, node: Node, frame: &Frame) -> Result<()> {
        let Paint { is_visible, is_filled, is_stroked, .. } = frame.paint;
        if !is_visible || !(is_filled || is_stroked) {
            return Ok(());
        }
        self.drawn.insert(node.id());
        let mut outline = Outline::new(&mut self.rounded, is_filled, self.control);
        match shapes::draw(node, &frame.viewport, &mut outline) {
            // A renderer draws a shape up to its first fault.
            Err(error) if error.kind() == ErrorKind::Input => {
                self.document.report(blame(node, error))
            }
            outcome => outcome?,
        }
        outline.finish()?;
        self.document.skip("segment of zero length", outline.empty);
        if outline.splines.is_empty() {
            self.document.skip(&format!("empty <{}>", tag(node)), 1);
            return Ok(());
        }
        let name = node
            .attribute("id")
            .map_or(tag(node).into(), |id| format!("{}#{}", tag(node), shorten(id)));
        let placed = |splines: Vec<Spline>| {
            splines.into_iter().map(|spline| spline.transformed(frame.transform.clone()))
        };
        self.document.push(Some(name), placed(outline.splines));
        if is_filled && tag(node) != "line" {
            let fill = Fill { is_even_odd: frame.paint.is_even_odd, ends: outline.ends };
            self.document.fill(fill, placed(outline.chords));
        }
        Ok(())
    }

    /// Accounts for all that the walk did not draw, and for what was rounded.
    fn finish(self, root: Node) -> Document {
        let mut document = self.document;
        document.skip("style rule with a complex selector", self.styles.unfollowed);
        for node in root.descendants() {
            match tag(node) {
                name if PICTURES.contains(&name) => document.skip(&format!("<{name}>"), 1),
                name if SHAPES.contains(&name) && !self.drawn.contains(&node.id()) => {
                    document.skip(&format!("<{name}> that is hidden or only defined"), 1);
                }
                _ => {}
            }
        }
        if self.rounded.angle {
            document.note("angles with irrational sines were rounded to 15 digits; rotations stay exactly rigid");
        }
        if self.rounded.centre {
            document.note("irrational centres of arcs were rounded to 16 digits; their ends are exact, and circles stay circles");
        }
        document
    }
}

/// The name of an SVG element, and nothing for any other node.
fn tag<'a>(node: Node<'a, '_>) -> &'a str {
    let name = node.tag_name();
    if name.namespace().is_none_or(|space| space == NAMESPACE) { name.name() } else { "" }
}

/// Whether a viewer in English, with no extensions, meets the conditions of an element.
fn applies(node: Node) -> bool {
    let is_english = |language: &str| language.trim().split('-').next() == Some("en");
    let languages = node.attribute("systemLanguage");
    !node.has_attribute("requiredExtensions")
        && languages.is_none_or(|list| list.split(',').any(is_english))
}

/// Names the element in `error` and points at it, unless the error has a place.
fn blame(node: Node, error: Error) -> Error {
    if error.location().is_some() {
        return error;
    }
    let start = node.range().start;
    error
        .within(format_args!("<{}>", shorten(tag(node))))
        .at(node.document().input_text(), start..start + 1)
}
