//! Exact affine maps.

use crate::net::{Homogeneous, combine};
use crate::number::{bits, clear_denominators, ratio_to_f64};
use implicitize_algebra::RBig;
use implicitize_base::{Error, Result};
use nalgebra::Matrix4;

/// The most bits in an entry of a product of transforms: some 300 of them at 16 digits each.
const MAX_BITS: usize = 1 << 14;
/// The largest entry of a product of transforms, which keeps images within floating point.
const MAX_ENTRY: f64 = 1e150;

/// The map `p -> A p + b`, as the rows of `[A | b]`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Affine(pub [[RBig; 4]; 3]);

impl Affine {
    /// The map that moves nothing.
    pub fn identity() -> Self {
        Self(std::array::from_fn(|i| std::array::from_fn(|j| u8::from(i == j).into())))
    }

    /// The map that applies `inner` first, and then this one.
    pub fn after(&self, inner: &Self) -> Result<Self> {
        let entry = |row: &[RBig; 4], j: usize| {
            let shift = if j == 3 { row[3].clone() } else { RBig::ZERO };
            let terms = row.iter().zip(&inner.0).filter(|(a, b)| !a.is_zero() && !b[j].is_zero());
            terms.fold(shift, |sum, (a, b)| sum + a * &b[j])
        };
        let product = self.0.each_ref().map(|row| std::array::from_fn(|j| entry(row, j)));
        if product.iter().flatten().any(|x| bits(x) > MAX_BITS || ratio_to_f64(x).abs() > MAX_ENTRY)
        {
            return Err(Error::limit(format!(
                "the product of the transforms is past the limit of {MAX_ENTRY:e} in size or {MAX_BITS} bits"
            )));
        }
        Ok(Self(product))
    }

    /// The homogeneous matrix, in floating point.
    pub fn rounded(&self) -> Matrix4<f64> {
        Matrix4::from_fn(|i, j| {
            self.0.get(i).map_or(f64::from(j == 3), |row| ratio_to_f64(&row[j]))
        })
    }

    /// Moves every point, and scales them all by one positive factor.
    pub(crate) fn apply(&self, points: &mut [Homogeneous]) {
        let last = [RBig::ZERO, RBig::ZERO, RBig::ZERO, RBig::ONE];
        let entries = clear_denominators(&[self.0.as_flattened(), &last].concat());
        let columns: [Homogeneous; 4] =
            std::array::from_fn(|j| std::array::from_fn(|i| entries[4 * i + j].clone()));
        points.iter_mut().for_each(|point| *point = combine(point, &columns));
    }
}
