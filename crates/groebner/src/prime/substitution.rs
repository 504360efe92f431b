//! Forms restricted to a linear subspace, by Horner's rule on dense forms.

use crate::budget::Budget;
use crate::system::System;
use implicitize_algebra::{Field, ModPoly, Monomials, total_degree};
use implicitize_base::Result;
use rustc_hash::FxHashMap;

/// The work of one product and its scattered sum, and of one entry of the tables.
const PRODUCT_WORK: f64 = 2.5;
const TABLE_WORK: f64 = 40.0;

/// The monomials of each degree in the variables of a subspace, and their products with each variable.
pub struct DenseForms {
    layers: Vec<Monomials>,
    /// Entry `[k][i * variables + v]` is the place of monomial `i` of degree `k` times variable `v`.
    products: Vec<Vec<u32>>,
}

impl DenseForms {
    /// The tables that restricting `forms` to this many `variables` needs.
    pub fn new(forms: &System, variables: usize, budget: &Budget<'_>) -> Result<Self> {
        let degree = forms.supports.iter().map(|s| total_degree(&s[0])).max().unwrap_or(0);
        let (mut layers, mut products) = (vec![Monomials::up_to_degree(variables, 0)], Vec::new());
        for k in 0..degree as usize {
            let entries = (layers[k].len() * variables) as f64;
            budget.spend(entries * (TABLE_WORK + variables as f64))?;
            budget.control.reserve(entries * 8.0 * variables as f64, "a linear section")?;
            let mut places = FxHashMap::<Vec<u32>, u32>::default();
            let (mut next, mut table) = (Monomials::new(variables), Vec::new());
            for (monomial, v) in layers[k].iter().flat_map(|m| (0..variables).map(move |v| (m, v)))
            {
                let mut product = monomial.to_vec();
                product[v] += 1;
                table.push(*places.entry(product).or_insert_with_key(|product| {
                    next.push(product);
                    next.len() as u32 - 1
                }));
            }
            layers.push(next);
            products.push(table);
        }
        Ok(Self { layers, products })
    }

    /// The `forms` with the linear form `images[v]` in the place of each variable `v`.
    pub fn restrict(
        &self,
        field: Field,
        forms: &System,
        images: &[Vec<u64>],
        budget: &Budget<'_>,
    ) -> Result<Vec<ModPoly>> {
        let mut restricted = Vec::new();
        for (support, range) in forms.supports.iter().zip(forms.ranges()) {
            let degree = total_degree(&support[0]) as usize;
            let layer = &self.layers[degree];
            let entries = (layer.len() * layer.variables()) as f64;
            budget.spend(TABLE_WORK * entries / 4.0)?;
            let bytes = 8.0 * entries * (restricted.len() + 1) as f64;
            budget.control.reserve(bytes, "a linear section")?;
            let mut terms: Vec<_> = support.iter().map(factors).zip(&forms.values[range]).collect();
            terms.sort_unstable();
            restricted.push(ModPoly::new(layer, self.horner(field, &terms, images, budget)?));
        }
        Ok(restricted)
    }

    /// The dense sum of `terms`, which are sorted by their lists of factors.
    ///
    /// `sums[k]` collects, as a form of degree `k`, the terms that agree in all but their last `k`
    /// factors. When the next term differs earlier, it is multiplied by one more factor and passed on.
    fn horner(
        &self,
        field: Field,
        terms: &[(Vec<usize>, &u64)],
        images: &[Vec<u64>],
        budget: &Budget<'_>,
    ) -> Result<Vec<u64>> {
        let degree = terms[0].0.len();
        let mut sums: Vec<_> = self.layers[..=degree].iter().map(|l| vec![0; l.len()]).collect();
        for (i, (factors, coefficient)) in terms.iter().enumerate() {
            let next = terms.get(i + 1).map_or(&[][..], |(next, _)| next);
            let shared = factors.iter().zip(next).take_while(|(a, b)| a == b).count();
            sums[0][0] = **coefficient;
            let mut products = 0;
            for k in 0..degree - shared {
                let (image, (lower, upper)) =
                    (&images[factors[degree - 1 - k]], sums.split_at_mut(k + 1));
                for (x, places) in lower[k].iter_mut().zip(self.products[k].chunks(image.len())) {
                    for (&place, &c) in places.iter().zip(image) {
                        upper[0][place as usize] = field.mul_add(*x, c, upper[0][place as usize]);
                    }
                    *x = 0;
                }
                products += self.products[k].len();
            }
            budget.spend(PRODUCT_WORK * products as f64)?;
        }
        Ok(sums.swap_remove(degree))
    }
}

/// The variables of a monomial, each as often as it occurs.
fn factors(exponents: &[u32]) -> Vec<usize> {
    exponents.iter().enumerate().flat_map(|(v, &e)| std::iter::repeat_n(v, e as usize)).collect()
}
