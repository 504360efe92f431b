//! The text form of an approximation.

use super::{Approximation, Basis};
use std::fmt;

/// A `#` comment with the figures, a line that defines each local coordinate, and then one
/// polynomial per line. Every number reads back to the same double.
impl fmt::Display for Approximation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (coordinates, locals) = (self.coordinates(), self.fresh_names(&["X", "Y", "Z"]));
        write!(f, "# {}", self.summary())?;
        for (i, local) in locals.iter().enumerate().take(self.dimension()) {
            let offset = |j: usize| match self.origin()[j] {
                0.0 => coordinates[j].clone(),
                origin => {
                    format!("({})", sum([(1.0, coordinates[j].clone()), (-origin, String::new())]))
                }
            };
            write!(
                f,
                "\n{local} = {}",
                sum((0..self.dimension()).map(|j| (self.axes()[(i, j)], offset(j))))
            )?;
        }
        match self.basis {
            Basis::Monomial => self.polynomials().try_for_each(|q| {
                write!(f, "\n{}", sum(q.terms().iter().map(|(e, c)| (*c, monomial(e, &locals)))))
            }),
            Basis::Bernstein => self.write_bernstein(f, &locals),
        }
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

    fn write_bernstein(&self, f: &mut fmt::Formatter<'_>, locals: &[String]) -> fmt::Result {
        let (names, dimension) = (self.fresh_names(&["B1", "B2", "B3", "B4"]), self.dimension());
        for (name, local) in names.iter().zip(locals).take(dimension) {
            write!(f, "\n{name} = ({local} + 1)/{}", 2 * dimension)?;
        }
        write!(f, "\n{} = 1 - {}", names[dimension], names[..dimension].join(" - "))?;
        let term = |(exponents, c): (Vec<u32>, f64)| match multinomial(&exponents) {
            1 => (c, monomial(&exponents, &names)),
            count => (c, format!("{count}*{}", monomial(&exponents, &names))),
        };
        self.polynomials()
            .try_for_each(|q| write!(f, "\n{}", sum(q.bernstein_terms().into_iter().map(term))))
    }

    /// The names, each lengthened until no coordinate has any of them.
    fn fresh_names(&self, names: &[&str]) -> Vec<String> {
        let (taken, mut names): (_, Vec<String>) =
            (self.coordinates(), names.iter().map(|&name| name.into()).collect());
        while names.iter().any(|name| taken.contains(name)) {
            names.iter_mut().for_each(|name| name.push('0'));
        }
        names
    }
}

/// The sum of each number times its factor, which may be empty.
fn sum(terms: impl IntoIterator<Item = (f64, String)>) -> String {
    let mut text = String::new();
    for (number, factor) in terms.into_iter().filter(|term| term.0 != 0.0) {
        text +=
            [["", "-"], [" + ", " - "]][usize::from(!text.is_empty())][usize::from(number < 0.0)];
        text += &match (number.abs(), factor.is_empty()) {
            (size, true) => format!("{size:?}"),
            (1.0, false) => factor,
            (size, false) => format!("{size:?}*{factor}"),
        };
    }
    text
}

fn monomial(exponents: &[u32], names: &[String]) -> String {
    let factors = exponents.iter().zip(names).filter(|factor| *factor.0 > 0);
    let power =
        |(&e, name): (&u32, &String)| if e == 1 { name.clone() } else { format!("{name}^{e}") };
    factors.map(power).collect::<Vec<_>>().join("*")
}

fn multinomial(exponents: &[u32]) -> u128 {
    let repeats = exponents.iter().flat_map(|&e| 1..=u128::from(e));
    repeats.zip(1..).fold(1, |count, (repeat, total)| count * total / repeat)
}

/// Two digits that are not below `value`.
fn rounded_up(value: f64) -> String {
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
