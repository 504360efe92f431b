//! The new equations in one orbit of classes, modulo one prime.

use super::grading::Weights;
use super::listing::image_key;
use super::multiples::{Known, Split, Terms};
use super::products::{Form, Products, Variable, permute};
use crate::extension::Extension;
use crate::prime::Symmetry;
use crate::samples::Samples;
use implicitize_algebra::Field;
use implicitize_base::{Control, Result};
use implicitize_kernel::modular::{Matrix, null_space};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

/// In a field of fewer bits than this, a square matrix is singular by chance too often.
const LARGE_FIELD_BITS: f64 = 44.0;
/// The further samples there. Each makes a false equation about 2^20 times less likely.
const SPARE_SAMPLES: usize = 2;

/// Which equations are wanted. Both kinds are elements of the reduced grevlex basis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wanted {
    /// All its elements.
    Basis,
    /// Those whose leading monomial is that of no combination of multiples of lower elements. They are
    /// minimal generators of the homogeneous ideal.
    Generators,
}

/// The samples that a matrix with this many columns takes. One in an extension of degree `k` gives
/// `k` rows.
pub fn samples_for(extension: &Extension, columns: usize) -> usize {
    let spare = if extension.bits() < LARGE_FIELD_BITS { SPARE_SAMPLES } else { 0 };
    columns.div_ceil(extension.degree()) + spare
}

/// What the classes of one degree are solved with.
pub struct Solver<'a> {
    pub wanted: Wanted,
    pub weights: &'a Weights,
    pub symmetries: &'a [Symmetry],
    pub known: &'a Known,
    pub samples: &'a Samples,
    pub control: &'a Control,
}

impl Solver<'_> {
    fn field(&self) -> Field {
        self.samples.extension.field
    }

    /// The wanted equations in the orbit of `class`. `None` means that the samples were unlucky.
    pub fn orbit(&self, class: &Products) -> Result<Option<Vec<Form>>> {
        let split = Split::new(self.known, class);
        let mut relations = self.relations(class, &split.free)?;
        let independent = split.free.len() - relations.len();
        if self.wanted == Wanted::Generators && !relations.is_empty() {
            let multiples =
                split.echelon(self.field(), Vec::new(), relations.len(), self.control)?;
            let Some((multiples, _)) = multiples else { return Ok(None) };
            let leads: FxHashSet<usize> = multiples.leading_columns().iter().copied().collect();
            let is_new = |lead: usize| !leads.contains(&lead);
            relations.retain(|row| row.iter().position(|&c| c != 0).is_some_and(is_new));
        }
        // The count of generators is the same all over the orbit, but that of basis elements is not.
        let is_barren = match self.wanted {
            Wanted::Generators => relations.is_empty(),
            Wanted::Basis => independent == class.len(),
        };
        if is_barren {
            return Ok(Some(Vec::new()));
        }
        let terms = |row: &Vec<u64>| {
            split.free.iter().copied().zip(row.iter().copied()).filter(|&(_, c)| c != 0).collect()
        };
        let equations: Vec<Terms> = relations.iter().map(terms).collect();
        let carry = |word: &Vec<_>| self.carry(class, &equations, independent, word);
        let carried = self.transversal(class).par_iter().map(carry).collect::<Result<Vec<_>>>()?;
        let own = relations.iter().map(|row| split.form(row));
        let carried = carried.into_iter().collect::<Option<Vec<_>>>();
        Ok(carried.map(|carried| own.chain(carried.into_iter().flatten()).collect()))
    }

    /// The reduced relations among the monomials of `class` at the places `free`, as rows on those.
    fn relations(&self, class: &Products, free: &[usize]) -> Result<Vec<Vec<u64>>> {
        // A null vector ends at its leading monomial, so the columns ascend.
        let mut parts = FxHashMap::<_, Vec<usize>>::default();
        for j in (0..free.len()).rev() {
            parts.entry(self.weights.torsion(class.get(free[j]))).or_default().push(j);
        }
        let mut rows = Vec::new();
        for part in parts.values() {
            let monomials: Vec<_> = part.iter().map(|&j| class.get(free[j])).collect();
            for vector in null_space(self.field(), self.matrix(&monomials)?, self.control)? {
                let mut row = vec![0; free.len()];
                part.iter().zip(vector).for_each(|(&j, c)| row[j] = c);
                rows.push(row);
            }
        }
        Ok(rows)
    }

    /// The values of sorted `monomials` at enough samples.
    fn matrix(&self, monomials: &[&[Variable]]) -> Result<Matrix> {
        let extension = &self.samples.extension;
        let count = samples_for(extension, monomials.len());
        let rows = count * extension.degree();
        let mut entries = Vec::with_capacity(rows * monomials.len());
        // The products of the first variables of the last monomial, which the next one mostly shares.
        let mut partial: Vec<Vec<u64>> = Vec::new();
        let mut last: &[Variable] = &[];
        for &monomial in monomials {
            self.control.check()?;
            partial.truncate(last.iter().zip(monomial).take_while(|(a, b)| a == b).count());
            for &v in &monomial[partial.len()..] {
                let values = self.samples.first(v.into(), count);
                partial.push(partial.last().map(|p| extension.mul(p, &values)).unwrap_or(values));
            }
            entries.extend(&partial[monomial.len() - 1]);
            last = monomial;
        }
        Ok(Matrix::from_columns(rows, entries))
    }

    /// For each other class of the orbit, a word in the symmetries that takes `class` there.
    fn transversal(&self, class: &Products) -> Vec<Vec<&Symmetry>> {
        let mut seen = FxHashSet::from_iter([self.weights.key(class.get(0))]);
        let mut members = vec![class.get(0).to_vec()];
        let mut words = vec![Vec::new()];
        let mut next = 0;
        while next < members.len() {
            for symmetry in self.symmetries {
                if seen.insert(image_key(self.weights, &members[next], symmetry)) {
                    let mut image = members[next].clone();
                    permute(&mut image, symmetry);
                    members.push(image);
                    words.push([&words[next][..], &[symmetry]].concat());
                }
            }
            next += 1;
        }
        words.split_off(1)
    }

    /// The wanted equations in the image of `class` under `word`. With the multiples, the `equations`
    /// span the ideal in `class`, and leave this many monomials `independent`.
    fn carry(
        &self,
        class: &Products,
        equations: &[Terms],
        independent: usize,
        word: &[&Symmetry],
    ) -> Result<Option<Vec<Form>>> {
        let field = self.field();
        let (image, places) = class.image(word);
        let split = Split::new(self.known, &image);
        let Some(rank) = split.free.len().checked_sub(independent) else { return Ok(None) };
        if rank == 0 {
            return Ok(Some(Vec::new()));
        }
        let term = |&(old, c): &(usize, u64)| {
            let (place, is_negated) = places[old];
            (place, if is_negated { field.neg(c) } else { c })
        };
        let images = equations.iter().map(|terms| terms.iter().map(term).collect()).collect();
        let found = split.echelon(field, images, rank, self.control)?;
        let Some((echelon, from_multiples)) = found.filter(|(found, _)| found.rank() == rank)
        else {
            return Ok(None);
        };
        let first = if self.wanted == Wanted::Basis { 0 } else { from_multiples };
        Ok(Some((first..rank).map(|i| split.form(echelon.row(i))).collect()))
    }
}
