//! The resultant polytope, known through its extreme points.
//!
//! Each coordinate `x = f / g` gives the polynomial `x g - f` in the parameters. The implicit
//! equation divides their sparse resultant. Where base points make that vanish, it divides the
//! lowest term of a perturbation, which has the same polytope.

use crate::budget::Budget;
use crate::integer::{dot, narrow};
use crate::lattice::{in_own_lattice, steps};
use crate::mixed::{Cell, Configuration, Lifting, mixed_volume};
use crate::prune::{corners, widen};
use crate::{Point, Polytope};
use implicitize_algebra::RationalMap;
use implicitize_base::{Control, Error, Result};
use rayon::prelude::*;

/// The work of one direction from which it pays to share it among threads.
const PARALLEL_WORK: u64 = 300_000;

/// One polynomial of a system. Each term has exponents in the variables to eliminate, and in
/// those that stay.
#[derive(Default)]
pub(crate) struct Terms {
    pub eliminated: Vec<Point>,
    pub kept: Vec<Point>,
    /// Differences to the terms that were left out because they are never extreme.
    pub steps: Vec<Vec<i128>>,
}

/// One polynomial of the essential system, with the mixed cells of all the others.
struct Part {
    /// Its place in the system that was given.
    index: usize,
    kept: Vec<Point>,
    cells: Vec<Cell>,
}

/// Finds extreme points of the Newton polytope of a sparse resultant, in the variables that stay.
pub(crate) struct Oracle {
    configuration: Configuration,
    parts: Vec<Part>,
    /// The lifting to which the cells belong.
    lifting: Lifting,
    last_work: u64,
}

impl Oracle {
    /// The oracle of a hypersurface, in the space of its coordinates and constants.
    pub fn of_map(map: &RationalMap, budget: &Budget) -> Result<Self> {
        let (parameters, coordinates) = (map.parameters.len(), map.coordinates.len());
        let system = map.fractions.iter().enumerate().map(|(i, fraction)| {
            let mut terms = Terms::default();
            for (poly, power) in [(&fraction.numerator, 0), (&fraction.denominator, 1)] {
                terms.steps.extend(steps(poly, parameters)?);
                for exponents in corners(poly, parameters + map.constants.len()) {
                    let (eliminated, constants) = exponents.split_at(parameters);
                    let coordinate = (0..coordinates).map(|j| if i == j { power } else { 0 });
                    terms.eliminated.push(widen(eliminated));
                    terms.kept.push(coordinate.chain(widen(constants)).collect());
                }
            }
            Ok((i, terms))
        });
        Self::new(system.collect::<Result<_>>()?, budget)
    }

    /// The oracle of the irreducible resultant of a numbered `system`: only the polynomials that
    /// matter are kept, in the lattice that their supports generate.
    pub fn new(system: Vec<(usize, Terms)>, budget: &Budget) -> Result<Self> {
        let supports = system.iter().map(|(_, terms)| terms.eliminated.clone()).collect();
        let steps = system.iter().flat_map(|(_, terms)| terms.steps.iter().cloned());
        let (dimension, supports) = in_own_lattice(supports, steps)?;
        if dimension + 1 != system.len() {
            return Err(not_a_hypersurface());
        }
        let configuration = Configuration::new(dimension, &supports)?;
        let cells = (0..system.len())
            .map(|i| {
                configuration.first_cells(&others(i, system.len()).collect::<Vec<_>>(), budget)
            })
            .collect::<Result<Vec<_>>>()?;
        let pairs = system.into_iter().zip(cells);
        let (essential, idle): (Vec<_>, Vec<_>) = pairs.partition(|(_, cells)| !cells.is_empty());
        if !idle.is_empty() {
            return Self::new(essential.into_iter().map(|(terms, _)| terms).collect(), budget);
        }
        let part =
            |((index, terms), cells): ((_, Terms), _)| Part { index, kept: terms.kept, cells };
        let (parts, lifting) =
            (essential.into_iter().map(part).collect(), configuration.lifting([]));
        Ok(Self { configuration, parts, lifting, last_work: 0 })
    }

    /// The number of variables that stay.
    fn ambient_size(&self) -> usize {
        self.parts[0].kept[0].len()
    }

    /// Each polynomial that matters, with the degree of the resultant in its coefficients.
    pub fn degrees(&self) -> impl Iterator<Item = (usize, u64)> {
        self.parts.iter().map(|part| (part.index, mixed_volume(&part.cells)))
    }

    /// A point of the polytope that is farthest in `direction`.
    ///
    /// Each term is lifted by its weight, and each mixed cell adds its volume times the exponents
    /// of its lone vertex (Sturmfels 1994).
    pub fn extreme(&mut self, direction: &[i128], budget: &Budget) -> Result<Point> {
        let (configuration, count, before) =
            (&self.configuration, self.parts.len(), budget.spent());
        let terms =
            self.parts.iter().enumerate().flat_map(|(i, p)| configuration.set(i).zip(&p.kept));
        let heights = terms.map(|(index, kept)| Ok((index, dot(direction, kept)?)));
        let lifting = configuration.lifting(heights.collect::<Result<Vec<_>>>()?);
        let weighed: usize = self.parts.iter().map(|part| part.kept.len() + part.cells.len()).sum();
        budget.spend(2 * weighed * direction.len())?;
        let advance = |(i, part): (usize, &mut Part)| {
            let active: Vec<_> = others(i, count).map(|j| configuration.set(j)).collect();
            let cells = std::mem::take(&mut part.cells);
            part.cells = configuration.follow(cells, &active, &self.lifting, &lifting, budget)?;
            configuration.lone_vertices(&part.cells, i, &lifting)
        };
        let lone: Vec<Vec<usize>> = if self.last_work > PARALLEL_WORK {
            self.parts.par_iter_mut().enumerate().map(advance).collect::<Result<_>>()?
        } else {
            self.parts.iter_mut().enumerate().map(advance).collect::<Result<_>>()?
        };
        let mut point = vec![0i128; direction.len()];
        for (i, (part, lone)) in self.parts.iter().zip(lone).enumerate() {
            for (cell, index) in part.cells.iter().zip(lone) {
                for (sum, &e) in
                    point.iter_mut().zip(&part.kept[index - configuration.set(i).start])
                {
                    *sum += i128::from(cell.volume) * i128::from(e);
                }
            }
        }
        (self.lifting, self.last_work) = (lifting, budget.spent() - before);
        point.into_iter().map(narrow).collect()
    }

    /// The least (`sign` -1) or greatest (`sign` 1) exponent of one variable.
    pub fn limit(&mut self, variable: usize, sign: i128, budget: &Budget) -> Result<i64> {
        let mut direction = vec![0; self.ambient_size()];
        direction[variable] = sign;
        Ok(self.extreme(&direction, budget)?[variable])
    }

    /// The whole polytope.
    pub fn polytope(mut self, budget: &Budget) -> Result<Polytope> {
        let task = budget.control.task("resultant polytope", None);
        Polytope::grow(self.ambient_size(), budget, |direction| {
            task.advance(1)?;
            self.extreme(direction, budget)
        })
    }
}

fn others(skipped: usize, count: usize) -> impl Iterator<Item = usize> {
    (0..count).filter(move |&j| j != skipped)
}

pub(crate) fn not_a_hypersurface() -> Error {
    Error::no_answer("the image is not a hypersurface, so it has no single Newton polytope")
}

/// The coordinate that is zero everywhere, and so is itself the implicit equation.
pub(crate) fn zero_coordinate(map: &RationalMap) -> Option<usize> {
    map.fractions.iter().position(|fraction| fraction.numerator.is_zero())
}

/// The specialized resultant polytope without its monomial factor.
pub(crate) fn specialized(map: &RationalMap, budget: &Budget) -> Result<Polytope> {
    let polytope = Oracle::of_map(map, budget)?.polytope(budget)?;
    match zero_coordinate(map) {
        Some(i) => {
            let unit = (0..map.ambient_size()).map(|j| i64::from(i == j)).collect();
            Polytope::hull_of(&[unit], budget)
        }
        None => polytope.against_axes(),
    }
}

/// The specialized resultant polytope of a hypersurface, or `None` if it takes more than `work`
/// units of about a nanosecond each. It holds a translate of the implicit equation's Newton
/// polytope by a nonnegative vector.
pub fn resultant_polytope(
    map: &RationalMap,
    work: u64,
    control: &Control,
) -> Result<Option<Polytope>> {
    Budget::new(work, control).attempt(|budget| specialized(map, budget))
}
