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

/// The width and height that percentages refer to, where they are known.
#[derive(Clone, Default)]
pub struct Viewport([Option<RBig>; 2]);

/// The `x`, `y`, `width` and `height` of a `viewBox`.
struct ViewBox([[RBig; 2]; 2]);

impl Viewport {
    /// The viewport of the outermost element, and the length of its user unit.
    ///
    /// Its `viewBox` is not applied, so coordinates stay those that the file shows.
    pub fn outermost(svg: Node) -> Result<(Self, Option<Unit>)> {
        let size = ["width", "height"].map(|name| Self::default().length(svg, name).ok().flatten());
        let Some(ViewBox([_, extent])) = ViewBox::of(svg)? else {
            return Ok((Self(size), Some(Unit::of_length(METRES_PER_PIXEL))));
        };
        let scales =
            size.iter().zip(&extent).filter_map(|(size, extent)| Some(size.as_ref()? / extent));
        let (least, most, fit) = (scales.clone().min(), scales.max(), aspect(svg));
        let unit = match fit.contains("none") && least != most {
            true => Some(Unit::unknown("different along x and y")),
            false => (if fit.contains("slice") { most } else { least })
                .map(|scale| Unit::of_length(ratio_to_f64(&scale) * METRES_PER_PIXEL)),
        };
        Ok((Self(extent.map(Some)), unit))
    }

    /// The viewport of a nested `svg` or `symbol`, and the map from its coordinates to these.
    ///
    /// The `use` that shows it may set its size.
    pub fn nested(&self, node: Node, user: Option<Node>) -> Result<(Self, Affine)> {
        let side = |name: &str, k: usize| -> Result<Option<RBig>> {
            let sized = user.filter(|user| user.has_attribute(name)).unwrap_or(node);
            Ok(if sized.attribute(name) == Some("100%") { None } else { self.length(sized, name)? }
                .or(self.0[k].clone()))
        };
        let (size, corner) =
            ([side("width", 0)?, side("height", 1)?], self.point(node, ["x", "y"])?);
        let Some(ViewBox([origin, extent])) = ViewBox::of(node)? else {
            return Ok((Self(size), super::transform::translation(corner)));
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
            let share = if fit.contains(min) {
                0.0
            } else if fit.contains(max) {
                1.0
            } else {
                0.5
            };
            &corner[k] - &origin[k] * &scale[k]
                + (&size[k] - &extent[k] * &scale[k]) * dyadic(share)
        });
        let [sx, sy] = scale;
        Ok((Self(extent.map(Some)), matrix([sx, RBig::ZERO, RBig::ZERO, sy, x, y])))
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
        let mut scanner = Scanner::new(text);
        let value = scanner.number().map_err(|error| error.within(format_args!("`{name}`")))?;
        let unit = scanner.rest().trim_end().to_ascii_lowercase();
        let factor = match PIXELS.iter().find(|known| known.0 == unit) {
            Some(&(_, pixels, units)) => RBig::from_parts(pixels.into(), units.into()),
            None if unit == "%" => self.whole(name).ok_or_else(unresolved)? / RBig::from(100),
            None if ["em", "ex", "ch", "rem", "vw", "vh", "vmin", "vmax"].contains(&&*unit) => {
                return Err(unresolved());
            }
            None => {
                return Err(Error::input(format!(
                    "`{name}` is `{}`, which is no length",
                    shorten(text)
                )));
            }
        };
        Ok(Some(value * factor))
    }

    /// The length that 100% stands for in the attribute `name`.
    fn whole(&self, name: &str) -> Option<RBig> {
        let [width, height] = self.0.clone();
        match name {
            "r" => Some(width?).zip(height).map(|(w, h)| match w == h {
                true => w,
                false => dyadic(ratio_to_f64(&w).hypot(ratio_to_f64(&h)) / 2f64.sqrt()),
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

fn aspect<'a>(node: Node<'a, '_>) -> &'a str {
    node.attribute("preserveAspectRatio").unwrap_or("")
}

fn unresolved() -> Error {
    Error::no_answer("element sized by a font or a window")
}
