//! Products of the exact matrix with a vector that is being refined.
//!
//! The vector changes less and less. So its residual is evaluated afresh, in high precision, only
//! now and then. In between, the change since then is short, and its product with the matrix needs
//! only double-double arithmetic.

use super::matrix::{SampledMatrix, part_of};
use super::nested::{GUARD_BITS, Nested};
use super::paired::{PAIRED_BITS, PairedPoints};
use super::precise::Precise;
use super::samples::Part;
use dashu_base::BitTest;
use implicitize_algebra::{IBig, Monomials};
use implicitize_base::{Control, Result};

/// The exact matrix of some monomials, as far as products with it need it.
pub struct Residuals<'a> {
    matrix: &'a SampledMatrix,
    monomials: Nested,
    /// `None` if the entries pass the range of doubles.
    paired: Option<PairedPoints>,
    anchor: Anchor,
}

/// The last vector whose residual was evaluated afresh. At first it is zero.
struct Anchor {
    /// The vector times `2^scale`.
    vector: Vec<IBig>,
    scale: usize,
    /// The value of its polynomial at each sample.
    values: Vec<Precise>,
    /// The bits to which they are known.
    bits: f64,
}

impl<'a> Residuals<'a> {
    /// For the matrix's monomials `support`, of which trailing ones may be left out.
    pub fn new(matrix: &'a SampledMatrix, support: &Monomials) -> Self {
        let monomials = Nested::new(support);
        let points = matrix.samples().stored_points();
        let paired = PairedPoints::new(&points, &monomials);
        let anchor = Anchor {
            vector: vec![IBig::ZERO; support.len()],
            scale: 0,
            values: vec![Precise::default(); points.len()],
            bits: f64::INFINITY,
        };
        let paired = paired.has_range_for(matrix.column_exponents()).then_some(paired);
        Self { matrix, monomials, paired, anchor }
    }

    /// The matrix times `vector`, and the bits of each row's largest term that survive in it.
    ///
    /// The vector has a norm of about `2^scale`, and `scale` never falls from one call to the next.
    /// Its `known` bits are right, and a residual of `least` bits will do.
    pub fn of(
        &mut self,
        vector: &[IBig],
        scale: usize,
        known: f64,
        least: f64,
        control: &Control,
    ) -> Result<(Vec<f64>, f64)> {
        let anchored = self.anchor.vector.iter().map(|old| old << (scale - self.anchor.scale));
        let change: Vec<IBig> = vector.iter().zip(anchored).map(|(new, old)| new - old).collect();
        let change_bits = change.iter().map(BitTest::bit_len).max().unwrap_or(0);
        let by_update = self.anchor.bits.min(scale as f64 - change_bits as f64 + PAIRED_BITS);
        if let Some(paired) = self.paired.as_ref().filter(|_| by_update >= least) {
            let changes =
                paired.evaluate(&self.monomials, &self.unscaled(&change, scale), control)?;
            let sums = changes.into_iter().zip(&self.anchor.values);
            let values: Vec<_> = sums.map(|(change, old)| change.plus(old.clone(), 192)).collect();
            return Ok((self.rows(&values, scale), by_update));
        }
        // Bits beyond those of this step serve the updates that follow it.
        let reserve = if self.paired.is_some() { PAIRED_BITS } else { f64::MANTISSA_DIGITS.into() };
        let bits = (known + reserve).max(least);
        let (samples, working) = (self.matrix.samples(), bits as usize + GUARD_BITS / 2);
        let point = |k: usize| samples.point(k, working);
        let coefficients = self.unscaled(vector, scale);
        let values = self.monomials.evaluate_all(
            &coefficients,
            samples.count(),
            &point,
            working,
            control,
        )?;
        let rows = self.rows(&values, scale);
        self.anchor = Anchor { vector: vector.to_vec(), scale, values, bits };
        Ok((rows, bits))
    }

    /// The coefficients of the monomials that `vector / 2^scale` stands for.
    fn unscaled(&self, vector: &[IBig], scale: usize) -> Vec<Precise> {
        let entries = vector.iter().zip(self.matrix.column_exponents());
        entries.map(|(x, exponent)| Precise::real(x.clone(), exponent - scale as i64)).collect()
    }

    /// The rows that the values at the samples give, times `2^scale`.
    fn rows(&self, values: &[Precise], scale: usize) -> Vec<f64> {
        let entry = |(&(k, part), exponent): (&(usize, Part), i64)| {
            part_of(values[k].rounded().shifted(exponent + scale as i64), part)
        };
        self.matrix.samples().rows().iter().zip(self.matrix.row_exponents()).map(entry).collect()
    }
}
