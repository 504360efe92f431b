//! The sparse polynomial container, and its form modulo a prime.

use crate::{Field, MonomialOrder, Monomials, total_degree};

/// A polynomial as its nonzero terms, in descending grevlex order.
///
/// The default value of `C` is its zero. Variables are known by position alone.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Sparse<C> {
    monomials: Monomials,
    coefficients: Vec<C>,
}

impl<C: Default + PartialEq> Sparse<C> {
    /// The zero polynomial in this many variables.
    pub fn zero(variables: usize) -> Self {
        Self { monomials: Monomials::new(variables), coefficients: Vec::new() }
    }

    /// The polynomial with the given coefficients on distinct monomials, in any order.
    pub fn new(monomials: &Monomials, coefficients: Vec<C>) -> Self {
        Self::merging(monomials, coefficients, |_, _| unreachable!("the monomials are distinct"))
    }

    /// Like [`Sparse::new`], but the coefficients of a repeated monomial are summed by `add`.
    pub fn merging(
        monomials: &Monomials,
        mut coefficients: Vec<C>,
        add: impl Fn(C, C) -> C,
    ) -> Self {
        assert_eq!(monomials.len(), coefficients.len());
        let mut sum = Self::zero(monomials.variables());
        let ranking = monomials.ranking(MonomialOrder::Grevlex);
        for run in ranking.chunk_by(|&i, &j| monomials[i] == monomials[j]).rev() {
            let parts = run.iter().map(|&i| std::mem::take(&mut coefficients[i]));
            sum.push_least(&monomials[run[0]], parts.reduce(&add).unwrap_or_default());
        }
        sum
    }

    /// Appends a term that is less than all the others, unless it is zero.
    pub(crate) fn push_least(&mut self, exponents: &[u32], coefficient: C) {
        if coefficient != C::default() {
            self.monomials.push(exponents);
            self.coefficients.push(coefficient);
        }
    }
}

impl<C> Sparse<C> {
    /// The number of variables.
    pub fn variables(&self) -> usize {
        self.monomials.variables()
    }

    /// The number of terms.
    pub fn term_count(&self) -> usize {
        self.coefficients.len()
    }

    /// Whether there are no terms.
    pub fn is_zero(&self) -> bool {
        self.coefficients.is_empty()
    }

    /// Whether no variable occurs. Zero is constant.
    pub fn is_constant(&self) -> bool {
        self.degree() == 0
    }

    /// The support, greatest first.
    pub fn monomials(&self) -> &Monomials {
        &self.monomials
    }

    /// The coefficients, in the order of [`Sparse::monomials`].
    pub fn coefficients(&self) -> &[C] {
        &self.coefficients
    }

    /// The support and the coefficients.
    pub fn into_parts(self) -> (Monomials, Vec<C>) {
        (self.monomials, self.coefficients)
    }

    /// Exponents and coefficient of each term, greatest first.
    pub fn terms(
        &self,
    ) -> impl DoubleEndedIterator<Item = (&[u32], &C)> + ExactSizeIterator + Clone {
        self.monomials.iter().zip(&self.coefficients)
    }

    /// The total degree, and zero for the zero polynomial.
    pub fn degree(&self) -> u64 {
        self.monomials.iter().next().map_or(0, total_degree)
    }

    /// The degree in one variable.
    pub fn degree_in(&self, variable: usize) -> u32 {
        self.monomials.iter().map(|e| e[variable]).max().unwrap_or(0)
    }

    /// The polynomial with `f` applied to each coefficient.
    pub fn map<D: Default + PartialEq>(&self, mut f: impl FnMut(&C) -> D) -> Sparse<D> {
        self.map_terms(|_, c| f(c))
    }

    /// The polynomial whose coefficients are `f` of each term.
    pub fn map_terms<D: Default + PartialEq>(
        &self,
        mut f: impl FnMut(&[u32], &C) -> D,
    ) -> Sparse<D> {
        let mut image = Sparse::zero(self.variables());
        image.coefficients.reserve(self.term_count());
        self.terms().for_each(|(e, c)| image.push_least(e, f(e, c)));
        image
    }
}

/// A polynomial over a prime field. Each operation is told the field.
pub type ModPoly = Sparse<u64>;

impl ModPoly {
    /// The value of each term at `point`. A variable whose value is 1 costs nothing.
    pub fn term_values(&self, field: Field, point: &[u64]) -> Vec<u64> {
        let mut values = self.coefficients.clone();
        for (v, &x) in point.iter().enumerate().filter(|&(_, &x)| x != 1) {
            let table = field.powers(x, (self.degree_in(v) as usize).min(4 * values.len()));
            for (value, e) in values.iter_mut().zip(self.monomials.iter()).filter(|(_, e)| e[v] > 0)
            {
                let power = table.get(e[v] as usize).copied();
                *value = field.mul(*value, power.unwrap_or_else(|| field.pow(x, e[v].into())));
            }
        }
        values
    }

    /// The value at `point`.
    pub fn evaluate(&self, field: Field, point: &[u64]) -> u64 {
        assert_eq!(point.len(), self.variables());
        field.reduce_wide(self.term_values(field, point).into_iter().map(u128::from).sum())
    }

    /// The polynomial in the variables whose entry is `None`, with the others set to their entries.
    pub fn specialize(&self, field: Field, values: &[Option<u64>]) -> Self {
        assert_eq!(values.len(), self.variables());
        let point: Vec<u64> = values.iter().map(|value| value.unwrap_or(1)).collect();
        let kept: Vec<usize> = (0..values.len()).filter(|&v| values[v].is_none()).collect();
        let coefficients = self.term_values(field, &point);
        Self::merging(&self.monomials.project(&kept), coefficients, |a, b| field.add(a, b))
    }

    /// The dense coefficients in `variable`, constant first, with the others set as in `point`.
    pub fn on_line(&self, field: Field, variable: usize, point: &[u64]) -> Vec<u64> {
        let mut point = point.to_vec();
        point[variable] = 1;
        let mut dense = vec![0; self.degree_in(variable) as usize + 1];
        for (e, value) in self.monomials.iter().zip(self.term_values(field, &point)) {
            dense[e[variable] as usize] = field.add(dense[e[variable] as usize], value);
        }
        crate::univariate::trimmed(dense)
    }
}
