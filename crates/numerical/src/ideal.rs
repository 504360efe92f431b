//! The equations of any image up to a given degree, as a reduced basis of the kernel.
//!
//! This is the algorithm of Buchberger and Moeller. Monomials are taken in ascending order. One that
//! depends on those before it leads an equation, and its multiples are passed over from then on.

use crate::columns::{Support, leading_column};
use crate::job::Job;
use crate::minimal::are_independent;
use crate::system::{MonomialMatrix, Outcome};
use implicitize_algebra::grading::Grading;
use implicitize_algebra::{MonomialOrder, Monomials, Poly, total_degree};
use implicitize_base::{Control, Error, Result, option, option_set_to};
use implicitize_evaluation::vanishing::at_random_points;

/// The members of the reduced grevlex basis of the implicit ideal up to `max_degree`, in ascending
/// order, and the columns of the widest matrix.
///
/// Each vanishes at random points modulo primes, and a rank modulo a prime proves that none is missing.
pub fn equations_up_to(max_degree: u32, job: &Job<'_>) -> Result<(Vec<Poly>, usize)> {
    if job.recipe.asks_for_terms()? {
        return Err(Error::input(format!(
            "{} is for one whole equation, so it does not go with {}",
            option_set_to("columns", "terms"),
            option("max_degree")
        )));
    }
    let grading = Grading::of(job.map);
    let mut staircase = Staircase::new(job.map.ambient_size());
    let mut equations = Vec::new();
    let mut widest = 0;
    for degree in 1..=max_degree.into() {
        if !staircase.grow(job.control)? {
            break;
        }
        for mut class in grading.split(&staircase.standard) {
            while class.degree() == degree {
                widest = widest.max(class.len());
                let Some((leading, equation)) = first_equation(&class, job)? else { break };
                staircase.remove(&class[leading]);
                equations.push((class[leading].to_vec(), equation));
                class = class.select((0..class.len()).filter(|&j| j != leading));
            }
        }
    }
    equations.sort_by(|a, b| MonomialOrder::Grevlex.compare(&a.0, &b.0));
    Ok((equations.into_iter().map(|(_, equation)| equation).collect(), widest))
}

/// The equation on `columns` with the least leading monomial, after the position of that monomial.
fn first_equation(columns: &Monomials, job: &Job<'_>) -> Result<Option<(usize, Poly)>> {
    let matrix = MonomialMatrix::sample(job, Support::new(columns.clone()).with_roots(job)?)?;
    let outcome = matrix.null_vector()?.rationalize(|candidate| {
        let leading = leading_column(&candidate, columns);
        let polys = [candidate];
        let is_first = at_random_points(job.map, &polys, job.control)?.is_some()
            && are_independent(&columns.select(0..leading), job)?;
        let [candidate] = polys;
        Ok(is_first.then_some((leading, candidate)))
    })?;
    match outcome {
        Outcome::Found(found) => Ok(Some(found)),
        // A null vector that leads nowhere may only be the work of poor conditioning.
        _ if are_independent(columns, job)? => Ok(None),
        failure => failure.equation().map(Some),
    }
}

/// The monomials up to some degree that no known leading monomial divides.
pub(crate) struct Staircase {
    /// In ascending grevlex order.
    pub standard: Monomials,
    leading: Monomials,
    degree: u64,
}

impl Staircase {
    /// The monomial 1 alone.
    pub fn new(variables: usize) -> Self {
        let standard = Monomials::up_to_degree(variables, 0);
        Self { standard, leading: Monomials::new(variables), degree: 0 }
    }

    /// Adds the monomials of the next degree, and says whether there are any.
    pub fn grow(&mut self, control: &Control) -> Result<bool> {
        let variables = self.standard.variables();
        let top = || self.standard.iter().filter(|e| total_degree(e) == self.degree);
        let bytes = (top().count() * variables) as f64 * (8 * variables + 16) as f64;
        control.reserve(bytes, "the list of monomials")?;
        let mut next = Monomials::new(variables);
        for monomial in top() {
            control.check()?;
            // Each product arises once, from the monomial that lacks its last variable.
            for v in monomial.iter().rposition(|&e| e > 0).unwrap_or(0)..variables {
                let mut product = monomial.to_vec();
                product[v] += 1;
                let divides = |leading: &[u32]| leading.iter().zip(&product).all(|(a, b)| a <= b);
                if !self.leading.iter().any(divides) {
                    next.push(&product);
                }
            }
        }
        next.sorted(MonomialOrder::Grevlex).iter().for_each(|product| self.standard.push(product));
        self.degree += 1;
        Ok(!next.is_empty())
    }

    /// Makes `monomial` a leading one.
    pub fn remove(&mut self, monomial: &[u32]) {
        let others = self.standard.iter().filter(|&other| other != monomial);
        self.standard = Monomials::from_rows(monomial.len(), others);
        self.leading.push(monomial);
    }
}
