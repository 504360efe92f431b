//! Faces as text, and in the notations of other tools.

use super::face::Face;
use super::fit::Fit;
use crate::Result;
use crate::approx::rounded_up;
use implicitize_algebra::{Monomials, Variables};
use implicitize_export::{Frame, Language, Numerical, write_numerical};
use std::fmt;

/// A comment shows a length below this fraction of the tolerance as zero.
const NOISE: f64 = 0.05;

/// The fits of `faces`, in order, as one text in `language` that ends with a line feed.
///
/// A comment names the face of each fit, and gives its box. The bounds hold for the numbers as
/// written, and say nothing of rounding in their evaluation.
pub fn export(faces: &[Face], language: Language) -> Result<String> {
    let mut parts = Vec::new();
    for face in faces {
        for (index, fit) in face.fits.iter().enumerate() {
            let (exponents, coefficients): (Vec<_>, Vec<_>) = fit.terms().into_iter().unzip();
            let monomials =
                Monomials::from_rows(3, exponents.iter().map(|e| e.to_vec()).collect::<Vec<_>>());
            parts.push((fit, monomials, coefficients, face.remark(index)));
        }
    }
    let names = ["x", "y", "z"].map(String::from);
    let numerical = parts.iter().map(|(fit, monomials, coefficients, remark)| Numerical {
        variables: Variables::new(&names, &[], &[]),
        monomials,
        coefficients,
        frame: Some(frame(fit)),
        remark: remark.clone(),
    });
    write_numerical(&numerical.collect::<Vec<_>>(), language)
}

fn frame(fit: &Fit) -> Frame {
    let rows = fit.axes().row_iter().map(|row| row.iter().copied().collect()).collect();
    Frame { origin: fit.origin().coords.as_slice().to_vec(), axes: rows }
}

/// A number with at most seven digits, and with nothing below `noise`.
fn short(value: f64, noise: f64) -> f64 {
    if value.abs() <= noise { 0.0 } else { format!("{value:.6e}").parse().unwrap_or(value) }
}

fn triple(values: &[f64], noise: f64) -> String {
    let [x, y, z] = [0, 1, 2].map(|k| short(values[k], noise));
    format!("({x}, {y}, {z})")
}

impl Face {
    /// One line that says what it is, such as `face 3 (#17, solid 0): sphere of radius 2 about (0, 0, 1)`.
    pub fn summary(&self) -> String {
        let solid = self.solid.map(|solid| format!(", solid {solid}")).unwrap_or_default();
        let mut line = format!("face {} ({}{solid}): {}", self.index, self.name(), self.kind());
        let noise = NOISE * self.tolerance;
        line.extend(self.radius().map(|radius| format!(" of radius {}", short(radius, 0.0))));
        line.extend(self.minor_radius().map(|radius| format!(" and tube {}", short(radius, 0.0))));
        line.extend(
            self.half_angle()
                .map(|angle| format!(" of half angle {} degrees", short(angle.to_degrees(), 0.0))),
        );
        line.extend(
            self.point().map(|point| format!(" at {}", triple(point.coords.as_slice(), noise))),
        );
        let direction = if self.kind() == "plane" { "facing" } else { "along" };
        line.extend(
            self.axis().map(|axis| format!(" {direction} {}", triple(axis.as_slice(), 1e-12))),
        );
        if self.is_recognized {
            line += &format!(", recognized in its {} surface", self.surface());
        }
        line
    }

    fn remark(&self, index: usize) -> String {
        let fit = &self.fits[index];
        let count = self.fits.len();
        let part =
            if count > 1 { format!(", fit {} of {count}", index + 1) } else { String::new() };
        let bound = fit.bound().map_or("no proved bound".into(), |bound| {
            format!("proved bound {}", rounded_up(bound))
        });
        // Taking off a twentieth makes up for the rounding to two digits.
        let shell = 0.95 * fit.shell();
        let [low, high] =
            fit.bounds().map(|corner| triple(corner.coords.as_slice(), NOISE * self.tolerance));
        format!(
            "{}{part}; degree {}, {bound}, one sheet within {shell:.1e}; box {low} to {high}",
            self.summary(),
            fit.degree()
        )
    }
}

/// For each fit: a `#` comment with the figures, a line that defines each local coordinate, and the
/// polynomial. Every number outside the comment reads back to the same double.
impl fmt::Display for Face {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = export(std::slice::from_ref(self), Language::Text);
        f.write_str(text.unwrap_or_else(|error| format!("# {error}")).trim_end())
    }
}
