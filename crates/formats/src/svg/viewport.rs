//! Lengths, viewports and the `viewBox`.

use super::scanner::Scanner;
use super::transform::matrix;
use crate::Unit;
use implicitize_algebra::RBig;
use implicitize_base::{Error, Result, shorten};
use implicitize_spline::Affine;
use implicitize_spline::{dyadic, ratio_to_f64};
use roxmltree::Node;

/// Each absolute unit as a fraction of pixels, of which CSS has 96 to the inch.
const PIXELS: [(&str, u32, u32); 8] = [
    ("", 1, 1),
    ("px", 1, 1),
    ("in", 96, 1),
    ("cm", 4800, 127),
    ("mm", 480, 127),
    ("q", 120, 127),
    ("pt", 4, 3),
    ("pc", 16, 1),
];
const METRES_PER_PIXEL: f64 = 0.0254 / 96.0;

/// What relative lengths refer to, where it is known.
#[derive(Clone, Default)]
pub struct Viewport {
    /// The width and height.
    size: [Option<RBig>; 2],
    /// The font size, if the file sets one. Viewers differ in their default.
    font_size: Option<RBig>,
}

/// The `x`, `y`, `width` and `height` of a `viewBox`.
struct ViewBox([[RBig; 2]; 2]);

impl Viewport {
    /// The viewport of the outermost element, and the length of its user unit.
    ///
    /// Its `viewBox` is not applied, so coordinates stay those that the file shows.
    pub fn outermost(svg: Node) -> Result<(Self, Option<Unit>)> {
        let size = ["width", "height"].map(|name| Self::default().length(svg, name).ok().flatten());
        let Some(ViewBox([_, extent])) = ViewBox::of(svg).ok().flatten() else {
            return Ok((Self::default().resized(size), Some(Unit::of_length(METRES_PER_PIXEL))));
        };
        let scales =
            size.iter().zip(&extent).filter_map(|(size, extent)| Some(size.as_ref()? / extent));
        let (least, most, fit) = (scales.clone().min(), scales.max(), aspect(svg));
        let unit = if fit.contains("none") && least != most {
            Some(Unit::unknown("different along x and y"))
        } else {
            (if fit.contains("slice") { most } else { least })
                .map(|scale| Unit::of_length(ratio_to_f64(&scale) * METRES_PER_PIXEL))
        };
        Ok((Self::default().resized(extent.map(Some)), unit))
    }

    /// The viewport of a nested `svg` or `symbol`, and the map from its coordinates to these.
    ///
    /// The `use` that shows it may set its size.
    pub fn nested(&self, node: Node, user: Option<Node>) -> Result<(Self, Affine)> {
        let side = |name: &str, k: usize| -> Result<Option<RBig>> {
            let sized = user.filter(|user| user.has_attribute(name)).unwrap_or(node);
            Ok(if sized.attribute(name) == Some("100%") { None } else { self.length(sized, name)? }
                .or(self.size[k].clone()))
        };
        let (size, corner) =
            ([side("width", 0)?, side("height", 1)?], self.point(node, ["x", "y"])?);
        let Some(ViewBox([origin, extent])) = ViewBox::of(node).ok().flatten() else {
            return Ok((self.resized(size), super::transform::translation(corner)));
        };
        let [Some(width), Some(height)] = size else { return Err(unresolved()) };
        let (size, fit) = ([width, height], aspect(node));
        let [sx, sy] = [0, 1].map(|k| &size[k] / &extent[k]);
        let scale = match (fit.contains("none"), fit.contains("slice")) {
            (true, _) => [sx, sy],
            (false, slice) => {
                [0, 1].map(|_| if slice { (&sx).max(&sy) } else { (&sx).min(&sy) }.clone())
            }
        };
        let [x, y] = [(0, "xMin", "xMax"), (1, "YMin", "YMax")].map(|(k, min, max)| {
            let fraction = if fit.contains(min) {
                0.0
            } else if fit.contains(max) {
                1.0
            } else {
                0.5
            };
            &corner[k] - &origin[k] * &scale[k]
                + (&size[k] - &extent[k] * &scale[k]) * dyadic(fraction)
        });
        let [sx, sy] = scale;
        Ok((self.resized(extent.map(Some)), matrix([sx, RBig::ZERO, RBig::ZERO, sy, x, y])))
    }

    fn resized(&self, size: [Option<RBig>; 2]) -> Self {
        Self { size, font_size: self.font_size.clone() }
    }

    /// The same within an element that may set its font size.
    pub fn with_font_size(&self, text: Option<&str>) -> Self {
        let font_size =
            text.map_or(self.font_size.clone(), |text| self.measure(text, "font-size").ok());
        Self { size: self.size.clone(), font_size }
    }

    /// The point that a `transform-origin` names.
    pub fn origin(&self, text: &str) -> Result<[RBig; 2]> {
        let mut words = text.split([' ', ',', '\t', '\n']).filter(|word| !word.is_empty());
        let mut words = [(); 2].map(|()| words.next().unwrap_or("center"));
        if matches!(words[0], "top" | "bottom") || matches!(words[1], "left" | "right") {
            words.reverse();
        }
        let [x, y] = words.map(|word| match word {
            "left" | "top" => "0",
            "center" => "50%",
            "right" | "bottom" => "100%",
            length => length,
        });
        Ok([self.measure(x, "x")?, self.measure(y, "y")?])
    }

    /// Two lengths that are zero by default.
    pub fn point(&self, node: Node, [x, y]: [&str; 2]) -> Result<[RBig; 2]> {
        Ok([self.length(node, x)?.unwrap_or_default(), self.length(node, y)?.unwrap_or_default()])
    }

    /// An attribute in user units. One that depends on a font or a window is a `NoAnswer` error.
    pub fn length(&self, node: Node, name: &str) -> Result<Option<RBig>> {
        let Some(text) = node.attribute(name).filter(|text| !matches!(text.trim(), "" | "auto"))
        else {
            return Ok(None);
        };
        self.measure(text, name).map(Some)
    }

    /// The length that `text` gives to the attribute `name`.
    fn measure(&self, text: &str, name: &str) -> Result<RBig> {
        let mut scanner = Scanner::new(text);
        let value = scanner.number().map_err(|error| error.within(format_args!("`{name}`")))?;
        let unit = scanner.rest().trim_end().to_ascii_lowercase();
        let factor = match PIXELS.iter().find(|known| known.0 == unit) {
            Some(&(_, pixels, units)) => RBig::from_parts(pixels.into(), units.into()),
            None if unit == "%" => self.whole(name).ok_or_else(unresolved)? / RBig::from(100),
            None if unit == "em" => self.font_size.clone().ok_or_else(unresolved)?,
            None if ["ex", "ch", "rem", "vw", "vh", "vmin", "vmax"].contains(&&*unit) => {
                return Err(unresolved());
            }
            None => {
                return Err(Error::input(format!(
                    "`{name}` is `{}`, which is no length",
                    shorten(text)
                )));
            }
        };
        Ok(value * factor)
    }

    /// The length that 100% stands for in the attribute `name`.
    fn whole(&self, name: &str) -> Option<RBig> {
        let [width, height] = self.size.clone();
        match name {
            "font-size" => self.font_size.clone(),
            "r" => Some(width?).zip(height).map(|(w, h)| {
                if w == h {
                    w
                } else {
                    dyadic(ratio_to_f64(&w).hypot(ratio_to_f64(&h)) / 2f64.sqrt())
                }
            }),
            _ if name == "width" || name.contains('x') => width,
            _ => height,
        }
    }
}

impl ViewBox {
    fn of(node: Node) -> Result<Option<Self>> {
        let Some(text) = node.attribute("viewBox") else { return Ok(None) };
        let mut scanner = Scanner::new(text);
        let mut pair = || scanner.pair().map_err(|error| error.within("`viewBox`"));
        let [origin, extent] = [pair()?, pair()?];
        Ok(extent.iter().all(|side| *side > RBig::ZERO).then_some(Self([origin, extent])))
    }
}

pub fn has_faulty_view_box(svg: Node) -> bool {
    ViewBox::of(svg).is_err()
}

fn aspect<'a>(node: Node<'a, '_>) -> &'a str {
    node.attribute("preserveAspectRatio").unwrap_or("")
}

fn unresolved() -> Error {
    Error::no_answer("element sized by a font or a window")
}
