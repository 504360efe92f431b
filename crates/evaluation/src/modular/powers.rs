//! Monomials and polynomials at many points, from tables of powers.

use implicitize_algebra::{Field, ModPoly, vector};

/// The powers of each variable that some monomials use, at each of `lanes` points.
pub(super) struct Powers {
    field: Field,
    lanes: usize,
    /// For each variable, its positive exponents in ascending order, and their powers end to end.
    tables: Vec<(Vec<u32>, Vec<u64>)>,
}

impl Powers {
    pub fn new<'a>(
        field: Field,
        values: &[impl AsRef<[u64]>],
        lanes: usize,
        monomials: impl Iterator<Item = &'a [u32]> + Clone,
    ) -> Self {
        let table = |(v, base): (usize, &_)| {
            let mut exponents = Vec::new();
            for e in monomials.clone().map(|monomial| monomial[v]).filter(|&e| e > 0) {
                if position(&exponents, e).is_err() {
                    exponents.insert(exponents.partition_point(|&known| known < e), e);
                }
            }
            let powers = power_table(field, AsRef::as_ref(base), &exponents);
            (exponents, powers)
        };
        Self { field, lanes, tables: values.iter().enumerate().map(table).collect() }
    }

    /// Writes the values of one of the monomials.
    pub fn monomial(&self, exponents: &[u32], out: &mut [u64]) {
        let mut factors = self.tables.iter().zip(exponents).filter(|&(_, &e)| e > 0).map(
            |((known, powers), &e)| {
                let row =
                    position(known, e).expect("the table holds the exponents of its monomials");
                &powers[row * self.lanes..][..self.lanes]
            },
        );
        match (factors.next(), factors.next()) {
            (Some(a), Some(b)) => vector::mul(self.field, out, a, b),
            (Some(a), None) => out.copy_from_slice(a),
            (None, _) => out.fill(1),
        }
        factors.for_each(|factor| vector::mul_assign(self.field, out, factor));
    }

    /// The values of a polynomial whose monomials the table was made for.
    pub fn polynomial(&self, poly: &ModPoly) -> Vec<u64> {
        let (mut sum, mut term) = (vec![0; self.lanes], vec![0; self.lanes]);
        for (exponents, &coefficient) in poly.terms() {
            self.monomial(exponents, &mut term);
            vector::add_scaled(self.field, &mut sum, coefficient, &term);
        }
        sum
    }
}

/// The place of `e` among ascending positive exponents, which are usually 1, 2, 3 and so on.
fn position(exponents: &[u32], e: u32) -> Result<usize, usize> {
    let guess = e as usize - 1;
    if exponents.get(guess) == Some(&e) { Ok(guess) } else { exponents.binary_search(&e) }
}

/// The powers of `base` to ascending positive `exponents`, each from the one before.
fn power_table(field: Field, base: &[u64], exponents: &[u32]) -> Vec<u64> {
    let lanes = base.len();
    let mut table = vec![0; exponents.len() * lanes];
    let (mut gap, mut step) = (1, base.to_vec());
    for (row, &e) in exponents.iter().enumerate() {
        let wanted = e - row.checked_sub(1).map_or(0, |before| exponents[before]);
        if wanted != gap {
            (gap, step) = (wanted, power(field, base, wanted));
        }
        let (done, rest) = table.split_at_mut(row * lanes);
        match row {
            0 => rest[..lanes].copy_from_slice(&step),
            _ => vector::mul(field, &mut rest[..lanes], &done[(row - 1) * lanes..], &step),
        }
    }
    table
}

/// Each of `base` to a positive `exponent`.
fn power(field: Field, base: &[u64], exponent: u32) -> Vec<u64> {
    let (mut power, mut square) = (base.to_vec(), base.to_vec());
    for bit in (0..exponent.ilog2()).rev() {
        vector::mul(field, &mut square, &power, &power);
        if exponent >> bit & 1 == 1 {
            vector::mul(field, &mut power, &square, base);
        } else {
            std::mem::swap(&mut power, &mut square);
        }
    }
    power
}
