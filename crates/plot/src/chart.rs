//! A small SVG writer: panels with axes, marks in data coordinates, and legends.
//!
//! Positions are `[x, y]`. On an [`Svg`] they are pixels from the top left corner. All text is
//! escaped, and marks at positions that are not finite are left out.

use std::fmt::{self, Write};

/// Colours that stay apart for most forms of colour blindness (Okabe and Ito).
const PALETTE: [&str; 7] =
    ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];

/// The height of a line of text, in pixels.
pub const LINE_HEIGHT: f64 = 18.0;

/// A generous width of one character, in pixels.
pub const CHARACTER_WIDTH: f64 = 7.0;

/// The colour of the series at `index`.
pub fn colour(index: usize) -> &'static str {
    PALETTE[index % PALETTE.len()]
}

/// The count with the noun, as in "1 piece" or "2 pieces".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// How a line is drawn.
#[derive(Clone, Copy, Debug)]
pub struct Stroke {
    /// Any SVG colour.
    pub colour: &'static str,
    /// In pixels.
    pub width: f64,
    /// Whether the line is broken.
    pub dashed: bool,
}

impl Stroke {
    /// The stroke of the series at `index`. When the colours run out, dashes and then width set in.
    pub fn series(index: usize) -> Self {
        let round = index / PALETTE.len();
        let width = if round % 4 < 2 { 1.6 } else { 3.2 };
        Self { colour: colour(index), width, dashed: round % 2 == 1 }
    }

    /// An unbroken line.
    pub fn solid(colour: &'static str, width: f64) -> Self {
        Self { colour, width, dashed: false }
    }
}

/// Where a text lies with respect to its position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Anchor {
    /// It starts there.
    Start,
    /// It is centred there.
    Middle,
    /// It ends there.
    End,
    /// It is centred there, and runs upwards.
    Upwards,
}

/// A range of data, with its label and ticks.
#[derive(Clone, Debug)]
pub struct Axis {
    /// What is measured.
    pub label: String,
    /// The values at the left and right, or at the bottom and top.
    pub range: [f64; 2],
    /// The marked values, each with its text.
    pub ticks: Vec<(f64, String)>,
}

impl Axis {
    /// An axis with ticks at round numbers.
    pub fn linear(label: impl Into<String>, range: [f64; 2]) -> Self {
        Self::stepped(label.into(), range, 0.0, |value, step| {
            let size = range[0].abs().max(range[1].abs());
            let digits_down_from = |top: f64| (top - step.log10().floor()).max(0.0) as usize;
            match size {
                _ if value == 0.0 => "0".into(),
                1e-3..1e6 => format!("{value:.*}", digits_down_from(0.0)),
                _ => format!("{value:.*e}", digits_down_from(value.abs().log10().floor())),
            }
        })
    }

    /// An axis with ticks at round whole numbers.
    pub fn counting(label: impl Into<String>, range: [f64; 2]) -> Self {
        Self::stepped(label.into(), range, 1.0, |value, _| format!("{value}"))
    }

    /// An axis whose values are decimal logarithms, with ticks that read as powers of ten.
    pub fn logarithmic(label: impl Into<String>, range: [f64; 2]) -> Self {
        Self::stepped(label.into(), range, 1.0, |value, _| match value {
            0.0 => "1".into(),
            _ => format!("1e{value}"),
        })
    }

    fn stepped(
        label: String,
        range: [f64; 2],
        least_step: f64,
        text: impl Fn(f64, f64) -> String,
    ) -> Self {
        const MOST_TICKS: u32 = 8;
        let low = range[0].min(range[1]);
        let high = range[0].max(range[1]);
        let rough = ((high - low) / f64::from(MOST_TICKS)).max(least_step);
        let decade = 10f64.powf(rough.log10().floor());
        let mut steps = [1.0, 2.0, 5.0].into_iter().map(|factor| factor * decade);
        let step = steps.find(|&step| step >= rough).unwrap_or(10.0 * decade);
        let values = (0..=MOST_TICKS).map(|i| ((low / step).ceil() + f64::from(i)) * step);
        let ticks = values.filter(|&value| value <= high + step * 1e-9);
        Self { label, range, ticks: ticks.map(|value| (value, text(value, step))).collect() }
    }

    fn fraction(&self, value: f64) -> f64 {
        (value - self.range[0]) / (self.range[1] - self.range[0])
    }
}

/// A rectangle of the picture that shows data.
#[derive(Clone, Debug)]
pub struct Panel {
    /// The top left corner, in pixels. Ticks and labels lie outside.
    pub corner: [f64; 2],
    /// The width and height, in pixels.
    pub size: [f64; 2],
    /// The horizontal axis.
    pub x: Axis,
    /// The vertical axis.
    pub y: Axis,
}

impl Panel {
    /// The pixel of a data point.
    pub fn pixel(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        let [left, top] = self.corner;
        [left + self.size[0] * self.x.fraction(x), top + self.size[1] * (1.0 - self.y.fraction(y))]
    }
}

/// A picture on a white ground. `Display` writes the file.
#[derive(Clone, Debug)]
pub struct Svg {
    size: [f64; 2],
    title: String,
    body: String,
}

impl Svg {
    /// An empty picture of this width and height. Screen readers announce its `title`.
    pub fn new(size: [f64; 2], title: &str) -> Self {
        Self { size, title: escaped(title), body: String::new() }
    }

    /// Draws the grid, frame, ticks and labels of `panel`, with `title` above it.
    pub fn axes(&mut self, panel: &Panel, title: &str) {
        let [left, top] = panel.corner;
        let [width, height] = panel.size;
        let [right, bottom] = [left + width, top + height];
        let grid = Stroke::solid("#e4e4e4", 1.0);
        for (value, text) in &panel.x.ticks {
            let x = panel.pixel([*value, 0.0])[0];
            self.line([[x, top], [x, bottom]], grid);
            self.text([x, bottom + 12.0], Anchor::Middle, text);
        }
        for (value, text) in &panel.y.ticks {
            let y = panel.pixel([0.0, *value])[1];
            self.line([[left, y], [right, y]], grid);
            self.text([left - 6.0, y], Anchor::End, text);
        }
        let frame = [[left, top], [right, top], [right, bottom], [left, bottom], [left, top]];
        self.line(frame, Stroke::solid("#555555", 1.0));
        let longest = panel.y.ticks.iter().map(|(_, text)| text.chars().count()).max();
        let margin = longest.unwrap_or(0) as f64 * CHARACTER_WIDTH + LINE_HEIGHT;
        self.text([left - margin, top + height / 2.0], Anchor::Upwards, &panel.y.label);
        self.text([left + width / 2.0, bottom + 30.0], Anchor::Middle, &panel.x.label);
        self.heading([left, top - 12.0], title);
    }

    /// Lists series downwards from `corner`, one in each [`LINE_HEIGHT`].
    pub fn legend<'a>(
        &mut self,
        [left, top]: [f64; 2],
        entries: impl IntoIterator<Item = (Stroke, &'a str)>,
    ) {
        for (row, (stroke, label)) in entries.into_iter().enumerate() {
            let y = top + (row as f64 + 0.5) * LINE_HEIGHT;
            self.line([[left, y], [left + 22.0, y]], stroke);
            self.text([left + 28.0, y], Anchor::Start, label);
        }
    }

    /// Joins the pixels. One that is not finite breaks the line.
    pub fn line(&mut self, pixels: impl IntoIterator<Item = [f64; 2]>, stroke: Stroke) {
        let mut path = String::new();
        let mut command = 'M';
        for [x, y] in pixels {
            let is_finite = x.is_finite() && y.is_finite();
            if is_finite {
                let _ = write!(path, "{command}{x:.2} {y:.2}");
            }
            command = if is_finite { 'L' } else { 'M' };
        }
        let Stroke { colour, width, dashed } = stroke;
        let dashes = if dashed { r#" stroke-dasharray="5 3""# } else { "" };
        let style = format_args!(r#"fill="none" stroke="{colour}" stroke-width="{width}"{dashes}"#);
        self.element(&[], format_args!(r#"<path d="{path}" {style}/>"#));
    }

    /// Fills a disc.
    pub fn dot(&mut self, [x, y]: [f64; 2], radius: f64, colour: &'static str) {
        let place = format_args!(r#"cx="{x:.2}" cy="{y:.2}" r="{radius}""#);
        self.element(&[x, y], format_args!(r#"<circle {place} fill="{colour}"/>"#));
    }

    /// Fills the rectangle between two opposite corners.
    pub fn rectangle(&mut self, [a, b]: [f64; 2], [c, d]: [f64; 2], colour: &'static str) {
        let path = format_args!("M{a:.2} {b:.2}H{c:.2}V{d:.2}H{a:.2}Z");
        self.element(&[a, b, c, d], format_args!(r#"<path d="{path}" fill="{colour}"/>"#));
    }

    /// Writes one line of text, whose middle height is at `pixel`.
    pub fn text(&mut self, pixel: [f64; 2], anchor: Anchor, text: &str) {
        let [x, y] = pixel;
        let style = match anchor {
            Anchor::Start => String::new(),
            Anchor::Middle => r#" text-anchor="middle""#.into(),
            Anchor::End => r#" text-anchor="end""#.into(),
            Anchor::Upwards => {
                format!(r#" text-anchor="middle" transform="rotate(-90 {x:.2} {y:.2})""#)
            }
        };
        self.styled_text(pixel, &style, text);
    }

    /// Writes bold text that starts at `pixel`.
    pub fn heading(&mut self, pixel: [f64; 2], text: &str) {
        self.styled_text(pixel, r#" font-weight="bold""#, text);
    }

    fn styled_text(&mut self, [x, y]: [f64; 2], style: &str, text: &str) {
        if !text.is_empty() {
            let baseline = y + 4.0;
            let text = escaped(text);
            let place = format_args!(r#"x="{x:.2}" y="{baseline:.2}""#);
            self.element(&[x, y], format_args!("<text {place}{style}>{text}</text>"));
        }
    }

    fn element(&mut self, numbers: &[f64], element: fmt::Arguments<'_>) {
        if numbers.iter().all(|number| number.is_finite()) {
            let _ = writeln!(self.body, "{element}");
        }
    }
}

impl fmt::Display for Svg {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { size: [width, height], title, body } = self;
        write!(f, r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" "#)?;
        write!(f, r#"viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="12" "#)?;
        writeln!(f, r#"stroke-linejoin="round">"#)?;
        writeln!(f, "<title>{title}</title>")?;
        writeln!(f, r#"<rect width="100%" height="100%" fill="white"/>"#)?;
        writeln!(f, "{body}</svg>")
    }
}

/// The text as XML character data. Characters that XML forbids become spaces.
fn escaped(text: &str) -> String {
    let forbidden = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace(forbidden, " ")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(axis: Axis) -> Vec<String> {
        axis.ticks.into_iter().map(|(_, text)| text).collect()
    }

    #[test]
    fn ticks_are_round() {
        assert_eq!(labels(Axis::linear("", [-0.25, 0.7])), ["-0.2", "0", "0.2", "0.4", "0.6"]);
        assert_eq!(labels(Axis::linear("", [0.0, 2.1e7]))[1..4], ["5e6", "1.0e7", "1.5e7"]);
        assert_eq!(labels(Axis::logarithmic("", [-2.5, 0.2])), ["1e-2", "1e-1", "1"]);
        assert!(labels(Axis::linear("", [1.0, 1.0])).is_empty());
    }

    #[test]
    fn labels_stay_text_and_gaps_break_lines() {
        let mut svg = Svg::new([10.0, 10.0], "a < b");
        svg.text([0.0, 0.0], Anchor::Start, "</text>&\0");
        svg.line([[0.0, 0.0], [f64::NAN, 1.0], [2.0, 2.0], [3.0, 3.0]], Stroke::series(0));
        let file = svg.to_string();
        assert!(file.contains("<title>a &lt; b</title>") && file.contains(">&lt;/text&gt;&amp; <"));
        assert!(file.contains(r#"d="M0.00 0.00M2.00 2.00L3.00 3.00""#));
    }
}
