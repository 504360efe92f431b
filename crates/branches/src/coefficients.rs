//! Coefficients in a number field, from their values under all of its embeddings modulo a prime.

use crate::numbers::NumberField;
use implicitize_algebra::{Field, ModPoly, MonomialOrder, Monomials, total_degree, vector};
use implicitize_base::{Control, Result};
use implicitize_kernel::modular::{Matrix, first_null_vector, null_space};
use rustc_hash::FxHashMap;

/// In a field of at most this degree, a monic equation is about as short as any multiple of it.
const SMALL_FIELD: usize = 4;
/// The coefficients that a short multiple is sought for. The others are then short too, as a rule.
const BALANCED_TERMS: usize = 24;

/// The first monomials in the numbers that form a basis of their field.
pub(crate) struct Basis {
    field: Field,
    /// By ascending degree.
    monomials: Monomials,
    /// For each monomial, its value under each embedding.
    values: Vec<Vec<u64>>,
    /// For each monomial, the weights of the embeddings that give its coefficient.
    weights: Vec<Vec<u64>>,
}

impl Basis {
    /// `None` means that the embeddings are not independent modulo this prime.
    pub fn new(
        numbers: &NumberField,
        field: Field,
        embeddings: &[Vec<u64>],
        control: &Control,
    ) -> Result<Option<Self>> {
        let (count, degree) = (numbers.relations.len(), embeddings.len());
        let mut rows = vec![vec![0; count]];
        for (v, relation) in numbers.relations.iter().enumerate() {
            // A sine that is a long polynomial in its cosine is still worth a place.
            let powers = 0..relation.degree_in(v).max(2);
            let raised = |row: &Vec<u32>, e| [&row[..v], &[e], &row[v + 1..]].concat();
            rows = powers.flat_map(|e| rows.iter().map(move |row| raised(row, e))).collect();
        }
        rows.sort_by_key(|row| total_degree(row));
        let at = |row: &[u32], point: &[u64]| {
            point
                .iter()
                .zip(row)
                .fold(1, |product, (&x, &e)| field.mul(product, field.pow(x, e.into())))
        };
        let columns: Vec<Vec<u64>> = rows
            .iter()
            .map(|row| embeddings.iter().map(|point| at(row, point)).collect())
            .collect();
        let units = (0..degree).flat_map(|j| (0..degree).map(move |i| u64::from(i == j)));
        let matrix =
            Matrix::from_columns(degree, columns.concat().into_iter().chain(units).collect());
        let relations = null_space(field, matrix, control)?;
        let (dependent, of_units) =
            relations.split_at(relations.partition_point(|r| r.len() <= rows.len()));
        if of_units.len() != degree {
            return Ok(None);
        }
        let kept: Vec<usize> =
            (0..rows.len()).filter(|&j| dependent.iter().all(|r| r.len() != j + 1)).collect();
        Ok(Some(Self {
            field,
            monomials: Monomials::from_rows(count, kept.iter().map(|&j| &rows[j])),
            values: kept.iter().map(|&j| columns[j].clone()).collect(),
            weights: kept
                .iter()
                .map(|&j| of_units.iter().map(|r| field.neg(r[j])).collect())
                .collect(),
        }))
    }

    /// The polynomial whose last variables are the numbers, and that is a multiple of the monic
    /// `images` under the embeddings. Its coefficients are those of one rational polynomial for all primes.
    pub fn polynomial(&self, images: &[ModPoly], control: &Control) -> Result<ModPoly> {
        if self.monomials.variables() == 0 {
            return Ok(images[0].clone());
        }
        let support = Monomials::from_rows(
            images[0].variables(),
            images.iter().flat_map(|image| image.monomials().iter()),
        );
        let support = support.sorted(MonomialOrder::Grevlex);
        let places: FxHashMap<&[u32], usize> = support.iter().zip(0..).collect();
        let mut terms = vec![vec![0; images.len()]; support.len()];
        for (embedding, image) in images.iter().enumerate() {
            image.terms().for_each(|(exponents, &c)| terms[places[exponents]][embedding] = c);
        }
        if let Some(multiplier) = self.short_multiplier(&terms, control)? {
            terms.iter_mut().for_each(|term| vector::mul_assign(self.field, term, &multiplier));
        }
        let mut monomials = Monomials::new(support.variables() + self.monomials.variables());
        let mut coefficients = Vec::new();
        for (exponents, term) in support.iter().zip(&terms) {
            for (powers, weights) in self.monomials.iter().zip(&self.weights) {
                monomials.push(&[exponents, powers].concat());
                coefficients.push(self.field.dot(weights, term));
            }
        }
        Ok(ModPoly::new(&monomials, coefficients))
    }

    /// A number whose products with the coefficients have a low degree in the numbers, if there is one.
    ///
    /// An ellipse that is turned by 20 degrees is quadratic in their cosine and sine. Dividing by its
    /// leading coefficient would hide that.
    fn short_multiplier(&self, terms: &[Vec<u64>], control: &Control) -> Result<Option<Vec<u64>>> {
        let (field, size) = (self.field, self.monomials.len());
        if size <= SMALL_FIELD {
            return Ok(None);
        }
        let terms = &terms[terms.len().saturating_sub(BALANCED_TERMS)..];
        // For each monomial, the coordinates of its products with the coefficients.
        let products = |values: &Vec<u64>| {
            let coordinates = |term: &Vec<u64>| {
                let mut product = term.clone();
                vector::mul_assign(field, &mut product, values);
                self.weights.iter().map(|weights| field.dot(weights, &product)).collect()
            };
            terms.iter().map(coordinates).collect()
        };
        let products: Vec<Vec<Vec<u64>>> = self.values.iter().map(products).collect();
        for degree in 1..self.monomials.degree() {
            let low =
                self.monomials.iter().take_while(|powers| total_degree(powers) <= degree).count();
            let rows = terms.len() * (size - low);
            if rows < size {
                break;
            }
            let high = products.iter().flatten().flat_map(|coordinates| &coordinates[low..]);
            if let Some(multiplier) = first_null_vector(
                field,
                Matrix::from_columns(rows, high.copied().collect()),
                control,
            )? {
                let mut values = vec![0; size];
                multiplier
                    .iter()
                    .zip(&self.values)
                    .for_each(|(&c, own)| vector::add_scaled(field, &mut values, c, own));
                return Ok(Some(values));
            }
        }
        Ok(None)
    }
}
