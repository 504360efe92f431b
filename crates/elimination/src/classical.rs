//! Implicit equations of plane curves as resultants.
//!
//! For `x = f/g` and `y = h/k` in lowest terms, the resultant of `g x - f` and `k y - h` is a power
//! of the irreducible implicit equation times a factor in the constants alone (Sendra and Winkler
//! 2001). So is the resultant of a mu-basis (Cox, Sederberg and Chen 1998). What is left without
//! that factor and that power is therefore minimal.

use crate::budget::Budget;
use crate::graph::Graph;
use crate::mu_basis::mu_basis;
use crate::resultant::{Formula, resultant};
use implicitize_algebra::Poly;
use implicitize_base::{Error, Result, option_set_to};

/// The most rows of a matrix. Each of thousands of determinants of this size takes seconds.
const MAX_MATRIX_SIZE: usize = 4096;

/// Something that an elimination did. Polynomials are in the variables of the [`Graph`].
#[derive(Clone, Copy, Debug)]
pub enum Step<'a> {
    /// A mu-basis has lines of these degrees.
    MovingLines([u32; 2]),
    /// A square matrix eliminates a parameter.
    Matrix {
        /// Its rows.
        size: usize,
        /// The position of the parameter.
        parameter: usize,
    },
    /// A power of an extraneous factor was removed.
    Factor(&'a Poly, u32),
    /// An extraneous factor was removed without being expanded.
    LargeFactor {
        /// Its degree in one coordinate.
        degree: usize,
        /// The position of that coordinate.
        variable: usize,
    },
    /// The determinant held this power of what was kept.
    Power(u32),
}

/// A classical method at work on one map with independent parameters.
pub struct Eliminator<'a> {
    /// The map.
    pub graph: &'a Graph<'a>,
    /// The kind of matrix.
    pub formula: Formula,
    /// Told of each step.
    pub report: &'a dyn Fn(Step<'_>),
}

impl Eliminator<'_> {
    /// The implicit equation of a plane curve.
    pub fn curve(&self) -> Result<Poly> {
        let [x, y] = [0, 1].map(|i| self.graph.equation(i));
        Ok(self.graph.implicit(&self.eliminate([&x, &y], [0, 1], 0)?))
    }

    /// The implicit equation of a plane curve, from its mu-basis.
    pub fn moving_lines(&self) -> Result<Poly> {
        let lines = mu_basis(self.graph, &Budget::unlimited())?;
        (self.report)(Step::MovingLines([0, 1].map(|i| lines[i].degree_in(0))));
        Ok(self.graph.implicit(&self.eliminate([&lines[0], &lines[1]], [0, 1], 0)?))
    }

    /// The irreducible relation without `parameter` that two equations of `coordinates` imply.
    ///
    /// Any other parameter counts as a constant.
    pub(crate) fn eliminate(
        &self,
        equations: [&Poly; 2],
        coordinates: [usize; 2],
        parameter: usize,
    ) -> Result<Poly> {
        let ring = self.graph.ring;
        self.announce(equations, parameter)?;
        if let Some(done) = equations.iter().find(|equation| equation.degree_in(parameter) == 0) {
            return Ok(ring.normal(done));
        }
        let whole = resultant(ring, self.formula, equations[0], equations[1], parameter)?;
        let content = ring.content_in(&whole, &coordinates.map(|i| self.graph.position(i)))?;
        if !ring.is_scalar(&content) {
            (self.report)(Step::Factor(&ring.normal(&content), 1));
        }
        let mut factors = ring.squarefree_decomposition(&ring.quotient(&whole, &content))?;
        let (relation, power) = factors.pop().ok_or_else(implicitize_algebra::blackbox::unlucky)?;
        if power > 1 {
            (self.report)(Step::Power(power));
        }
        Ok(relation)
    }

    /// Reports the matrix of two equations, and the factor that Bezout's brings in.
    pub(crate) fn announce(&self, equations: [&Poly; 2], parameter: usize) -> Result<()> {
        let [m, n] = equations.map(|equation| equation.degree_in(parameter));
        if m.min(n) == 0 {
            return Ok(());
        }
        let size = self.formula.size(m as usize, n as usize);
        if size > MAX_MATRIX_SIZE {
            let message =
                format!("the matrix has {size} rows, past the limit of {MAX_MATRIX_SIZE}");
            return Err(Error::limit(message)
                .with_help(format!("{} needs no such matrix", option_set_to("method", "auto"))));
        }
        (self.report)(Step::Matrix { size, parameter });
        if self.formula == Formula::Bezout && m != n {
            let leading = equations[usize::from(m < n)].coefficients_in(parameter).pop();
            if let Some(leading) = leading.filter(|leading| !self.graph.ring.is_scalar(leading)) {
                (self.report)(Step::Factor(&self.graph.ring.normal(&leading), m.abs_diff(n)));
            }
        }
        Ok(())
    }
}
