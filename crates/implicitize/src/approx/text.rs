//! Approximations as text, and in the notations of other tools.

use super::{Approximation, Basis};
use crate::Result;
use implicitize_algebra::{Monomials, Variables};
use implicitize_export::{Frame, Language, Numerical, write_numerical};
use std::fmt;

/// The monomial forms of `approximations` as one text in `language`, ending with a line feed.
///
/// The bounds hold for the numbers as written, and say nothing of rounding in their evaluation.
pub fn export(approximations: &[Approximation], language: Language) -> Result<String> {
    let mut parts = Vec::new();
    for approximation in approximations {
        for (index, polynomial) in approximation.polynomials().enumerate() {
            let (exponents, coefficients): (Vec<_>, Vec<_>) =
                polynomial.terms().into_iter().unzip();
            let monomials = Monomials::from_rows(approximation.dimension(), exponents);
            let remark = match (index, language) {
                // Distances and bounds do not survive rounding to single precision.
                (0, Language::Glsl) => {
                    format!("{}: degree {}", approximation.subject, approximation.degree())
                }
                (0, _) => approximation.summary(),
                _ => "its second surface".into(),
            };
            parts.push((
                approximation,
                approximation.coordinates(),
                monomials,
                coefficients,
                remark,
            ));
        }
    }
    let numerical =
        parts.iter().map(|(approximation, variables, monomials, coefficients, remark)| Numerical {
            variables: Variables::new(variables, &[], &[]),
            monomials,
            coefficients,
            frame: Some(approximation.frame()),
            remark: remark.clone(),
        });
    write_numerical(&numerical.collect::<Vec<_>>(), language)
}

/// For each polynomial: a `#` comment with the figures, a line that defines each local coordinate,
/// and the polynomial. Any Bernstein coefficients follow. Every number reads back to the same double.
impl fmt::Display for Approximation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = export(std::slice::from_ref(self), Language::Text);
        f.write_str(text.unwrap_or_else(|error| format!("# {error}")).trim_end())?;
        if self.basis == Basis::Bernstein { self.write_bernstein(f) } else { Ok(()) }
    }
}

impl Approximation {
    /// One line with what was fitted, the degree, the distances and any warning.
    fn summary(&self) -> String {
        let bound = self.bound().map_or("no proved bound".into(), |bound| {
            format!("proved bound {}", rounded_up(bound))
        });
        let mut line = format!(
            "{}: degree {}, sampled distance {:.1e}, {bound}",
            self.subject,
            self.degree(),
            self.sampled()
        );
        line.extend(
            self.angle()
                .map(|angle| format!(", surfaces cross at {:.0} degrees or more", angle.floor())),
        );
        let found = match (self.has_second_sheet(), self.has_singular_point()) {
            (false, false) => "no second sheet or singular point found",
            (true, false) => "a second sheet",
            (false, true) => "a singular point",
            (true, true) => "a second sheet and a singular point",
        };
        format!("{line}; {found} within {:.1e}", self.search_radius())
    }

    /// The origin and axes, with as many coordinates as the shape.
    pub(super) fn frame(&self) -> Frame {
        let (dimension, axes) = (self.dimension(), self.axes());
        let row = |i| (0..dimension).map(|j| axes[(i, j)]).collect();
        Frame {
            origin: self.origin().coords.as_slice()[..dimension].to_vec(),
            axes: (0..dimension).map(row).collect(),
        }
    }

    fn write_bernstein(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let corners = self.simplex();
        let corners: Vec<&[f64]> =
            corners.iter().map(|c| &c.coords.as_slice()[..self.dimension()]).collect();
        write!(f, "\n# Bernstein coefficients on the simplex {corners:?}")?;
        for (name, polynomial) in ["b", "c"].into_iter().zip(self.polynomials()) {
            for (exponents, coefficient) in polynomial.bernstein_terms() {
                let index: Vec<String> = exponents.iter().map(u32::to_string).collect();
                write!(f, "\n{name}_{} = {coefficient:?}", index.join("_"))?;
            }
        }
        Ok(())
    }
}

/// Two digits that are not below `value`.
pub(crate) fn rounded_up(value: f64) -> String {
    let raised = (0..).map(|step| format!("{:.1e}", value * (1.0 + 0.004 * f64::from(step))));
    raised
        .take(100)
        .find(|text| text.parse().is_ok_and(|shown: f64| shown >= value))
        .unwrap_or_else(|| format!("{value:e}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_shown_bound_is_never_below_the_proved_one() {
        assert_eq!([1.01e-4, 9.91e-4, 2.5e-7].map(rounded_up), ["1.1e-4", "1.0e-3", "2.5e-7"]);
    }
}
