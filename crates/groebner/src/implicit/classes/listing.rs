//! The monomials of one class from each orbit.
//!
//! The monomials of a degree go by twice as a stream: to find the classes, and to collect the chosen
//! ones. The others are never held.

use super::grading::{Key, Weights};
use super::products::{Products, Variable};
use crate::budget::Budget;
use crate::prime::Symmetry;
use implicitize_base::{Control, Error, Result};
use rustc_hash::FxHashMap;

/// The work of looking up the class of one monomial, which often misses the cache.
const LOOKUP_WORK: f64 = 25.0;
/// The bytes of one class beside its monomial, with the spare room of a hash table that is growing.
const CLASS_BYTES: usize = 80;
/// The monomials between two checks of the limits: about a millisecond.
const CHECK_INTERVAL: usize = 1 << 16;

/// The classes of one degree.
pub struct Census<'a> {
    weights: &'a Weights,
    numbers: FxHashMap<Key, u32>,
    /// One monomial of each class.
    members: Products,
    sizes: Vec<u32>,
}

impl<'a> Census<'a> {
    pub fn new(weights: &'a Weights, degree: usize, budget: &Budget<'_>) -> Result<Self> {
        let control = budget.control;
        let variables = weights.variables();
        let count: f64 = (0..degree).map(|k| (variables + k) as f64 / (k + 1) as f64).product();
        let what = format!("the list of monomials of degree {degree}");
        // Without symmetries every monomial is collected. The bound also keeps the counts in range.
        control.reserve((2 * degree) as f64 * count, &what)?;
        if count > f64::from(u32::MAX) {
            return Err(Error::limit(format!("{what} has over 2^32 entries")));
        }
        budget.spend(2.0 * (LOOKUP_WORK + degree as f64) * count)?;
        let members = Products::with_capacity(degree, 0);
        let mut census =
            Self { weights, numbers: FxHashMap::default(), members, sizes: Vec::new() };
        for_each_monomial(weights, degree, control, |monomial, key| {
            let next = census.sizes.len();
            let number = *census.numbers.entry(key).or_insert(next as u32) as usize;
            if number == next {
                if next.is_multiple_of(CHECK_INTERVAL) {
                    control.reserve((next * (CLASS_BYTES + 4 * degree)) as f64, &what)?;
                }
                census.members.push(monomial);
                census.sizes.push(0);
            }
            census.sizes[number] += 1;
            Ok(())
        })?;
        Ok(census)
    }

    /// The sizes of the classes that may hold a new equation.
    pub fn sizes(&self) -> impl Iterator<Item = usize> {
        (0..self.sizes.len()).filter(|&i| self.is_candidate(i)).map(|i| self.sizes[i] as usize)
    }

    /// The ideal is prime, so a monomial is in it only as a multiple of a variable that is.
    fn is_candidate(&self, class: usize) -> bool {
        self.sizes[class] > 1 || self.members.degree() == 1
    }

    /// One sorted class of each orbit that may hold a new equation.
    pub fn representatives(
        &self,
        symmetries: &[Symmetry],
        control: &Control,
    ) -> Result<Vec<Products>> {
        const UNSEEN: u32 = u32::MAX;
        const SKIPPED: u32 = u32::MAX - 1;
        let degree = self.members.degree();
        let mut places = vec![UNSEEN; self.sizes.len()];
        let (mut chosen, mut open) = (Vec::new(), Vec::new());
        for class in (0..places.len()).filter(|&class| self.is_candidate(class)) {
            if places[class] != UNSEEN {
                continue;
            }
            control.check()?;
            places[class] = chosen.len() as u32;
            chosen.push(Products::with_capacity(degree, self.sizes[class] as usize));
            open.push(class);
            while let Some(reached) = open.pop() {
                for symmetry in symmetries {
                    let key = image_key(self.weights, self.members.get(reached), symmetry);
                    let image = self.numbers[&key] as usize;
                    if places[image] == UNSEEN {
                        places[image] = SKIPPED;
                        open.push(image);
                    }
                }
            }
        }
        for_each_monomial(self.weights, degree, control, |monomial, key| {
            if let Some(class) = chosen.get_mut(places[self.numbers[&key] as usize] as usize) {
                class.push(monomial);
            }
            Ok(())
        })?;
        // For the same reason, no new equation is a multiple of a variable.
        chosen.retain(|class| degree == 1 || !class.has_common_variable());
        Ok(chosen)
    }
}

/// The key of the image of `monomial` under `symmetry`.
pub fn image_key(weights: &Weights, monomial: &[Variable], symmetry: &Symmetry) -> Key {
    let images = monomial.iter().map(|&v| symmetry.images[usize::from(v)].0 as Variable);
    images.fold([0; 2], |key, v| weights.times(key, v))
}

/// Visits the monomials of a positive degree in sorted order, each with its key.
fn for_each_monomial(
    weights: &Weights,
    degree: usize,
    control: &Control,
    mut visit: impl FnMut(&[Variable], Key) -> Result<()>,
) -> Result<()> {
    let last = (weights.variables() - 1) as Variable;
    let mut monomial: Vec<Variable> = vec![0; degree];
    // The keys of the first `k` variables, which are up to date for `k` up to `changed`.
    let mut keys = vec![[0; 2]; degree + 1];
    let mut changed = 0;
    for step in 0usize.. {
        if step.is_multiple_of(CHECK_INTERVAL) {
            control.check()?;
        }
        for k in changed..degree {
            keys[k + 1] = weights.times(keys[k], monomial[k]);
        }
        visit(&monomial, keys[degree])?;
        let can_grow = |&k: &usize| monomial[k] < if k == 0 { last } else { monomial[k - 1] };
        let Some(k) = (0..degree).rfind(can_grow) else { break };
        monomial[k] += 1;
        monomial[k + 1..].fill(0);
        changed = k;
    }
    Ok(())
}
