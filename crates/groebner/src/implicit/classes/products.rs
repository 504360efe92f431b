//! Monomials as lists of variables, whose size does not grow with the number of variables.
//!
//! A monomial lists its variables from the last to the first, each as often as it occurs. Among
//! monomials of one degree, the lists then ascend as the monomials descend in grevlex.

use crate::prime::Symmetry;
use crate::system::System;
use implicitize_algebra::Monomials;

/// The position of a variable. The reader allows fewer than this holds.
pub type Variable = u16;

/// Monomials of one positive degree, one after another.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Products {
    degree: usize,
    variables: Vec<Variable>,
}

impl Products {
    pub fn with_capacity(degree: usize, count: usize) -> Self {
        Self { degree, variables: Vec::with_capacity(degree * count) }
    }

    pub fn degree(&self) -> usize {
        self.degree
    }

    pub fn len(&self) -> usize {
        self.variables.len() / self.degree
    }

    pub fn push(&mut self, monomial: &[Variable]) {
        self.variables.extend_from_slice(monomial);
    }

    pub fn get(&self, i: usize) -> &[Variable] {
        &self.variables[i * self.degree..][..self.degree]
    }

    pub fn iter(&self) -> std::slice::ChunksExact<'_, Variable> {
        self.variables.chunks_exact(self.degree)
    }

    /// The place of `monomial` in a sorted list, if it is there.
    pub fn position(&self, monomial: &[Variable]) -> Option<usize> {
        let (mut low, mut high) = (0, self.len());
        while low < high {
            let middle = (low + high) / 2;
            match self.get(middle).cmp(monomial) {
                std::cmp::Ordering::Less => low = middle + 1,
                std::cmp::Ordering::Equal => return Some(middle),
                std::cmp::Ordering::Greater => high = middle,
            }
        }
        None
    }

    /// Whether some variable divides every monomial.
    pub fn has_common_variable(&self) -> bool {
        self.get(0).iter().any(|v| self.iter().all(|monomial| monomial.contains(v)))
    }

    /// The images of the monomials under the symmetries of `word` in turn, sorted. With them come, for each of the old
    /// monomials, the place of its image and whether that is negated.
    pub fn image(&self, word: &[&Symmetry]) -> (Self, Vec<(usize, bool)>) {
        let mut images = self.clone();
        let mut places = Vec::with_capacity(self.len());
        for monomial in images.variables.chunks_exact_mut(self.degree) {
            let negations = word.iter().filter(|symmetry| permute(monomial, symmetry)).count();
            places.push((0, negations % 2 == 1));
        }
        let mut order: Vec<usize> = (0..self.len()).collect();
        order.sort_unstable_by_key(|&i| images.get(i));
        let mut sorted = Self::with_capacity(self.degree, self.len());
        for (place, i) in order.into_iter().enumerate() {
            sorted.push(images.get(i));
            places[i].0 = place;
        }
        (sorted, places)
    }
}

/// Replaces a monomial by its image, and tells whether that is negated.
pub fn permute(monomial: &mut [Variable], symmetry: &Symmetry) -> bool {
    let mut is_negated = false;
    for v in monomial.iter_mut() {
        let (image, negates) = symmetry.images[usize::from(*v)];
        *v = image as Variable;
        is_negated ^= negates;
    }
    sort(monomial);
    is_negated
}

/// Puts the variables of a monomial in their order.
pub fn sort(monomial: &mut [Variable]) {
    monomial.sort_unstable_by(|a, b| b.cmp(a));
}

/// A monic homogeneous polynomial modulo a prime, with descending terms.
#[derive(Clone, Debug)]
pub struct Form {
    pub terms: Products,
    pub values: Vec<u64>,
}

/// The forms as polynomials in the first `variables` variables, with 1 for any later one.
pub fn to_system(forms: &[Form], variables: usize) -> System {
    let mut system = System::new(variables);
    let mut exponents = vec![0; variables];
    for form in forms {
        let mut support = Monomials::new(variables);
        for monomial in form.terms.iter() {
            let kept = monomial.iter().map(|&v| usize::from(v)).filter(|&v| v < variables);
            kept.clone().for_each(|v| exponents[v] += 1);
            support.push(&exponents);
            kept.for_each(|v| exponents[v] = 0);
        }
        system.supports.push(support);
        system.values.extend(&form.values);
    }
    system
}
