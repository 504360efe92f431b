//! Where the equation's monomials may lie.

use crate::routes::dense;
use implicitize_algebra::grading::Grading;
use implicitize_algebra::{ModPoly, MonomialOrder, Monomials, total_degree};
use implicitize_base::{Control, Error, Result, rounded};
use implicitize_evaluation::modular::Points;

/// Degree bounds are written out as monomials up to this count.
const MAX_LISTED: usize = 1 << 20;
/// A prediction can be far too large. Before one is refused, this many monomials are tried.
const LAST_RESORT: usize = 1500;

/// Bounds that allow more monomials than this are too loose to be worth quoting.
const BELIEVABLE_SIZE: f64 = 1e15;

/// A set of monomials in the coordinates that holds the equation times some monomial.
#[derive(Clone, Debug)]
pub(crate) enum Region {
    /// A bound on the total degree, and one on the degree in each coordinate.
    Bounds { total: u64, each: Vec<u64> },
    /// The lattice points of a polytope, in ascending grevlex order.
    Points(Monomials),
}

impl Region {
    /// The region of the equation on a section where `coordinate` is fixed.
    pub fn section(&self, coordinate: usize) -> Self {
        match self {
            Self::Bounds { total, each } => {
                let mut each = each.clone();
                each[coordinate] = 0;
                Self::Bounds { total: *total, each }
            }
            Self::Points(points) => {
                let flattened =
                    points.iter().map(|e| [&e[..coordinate], &[0], &e[coordinate + 1..]].concat());
                Self::Points(
                    Monomials::from_rows(points.variables(), flattened)
                        .sorted(MonomialOrder::Grevlex),
                )
            }
        }
    }

    /// At least the number of monomials.
    pub fn size(&self) -> f64 {
        match self {
            Self::Bounds { total, each } => {
                let open = each.iter().filter(|&&degree| degree > 0).count();
                let simplex: f64 =
                    (1..=open).map(|i| (*total as f64 + i as f64) / i as f64).product();
                simplex.round().min(each.iter().map(|&degree| degree as f64 + 1.0).product())
            }
            Self::Points(points) => points.len() as f64,
        }
    }

    /// The greatest exponent of `coordinate`.
    pub fn degree_in(&self, coordinate: usize) -> u64 {
        match self {
            Self::Bounds { each, .. } => each[coordinate],
            Self::Points(points) => points.degrees()[coordinate].into(),
        }
    }

    /// The least `count` monomials, or all if there are fewer, in ascending grevlex order.
    pub fn least(&self, count: usize) -> Monomials {
        /// Lists the monomials of `degree` in the first `each.len()` variables.
        fn fill(list: &mut Monomials, row: &mut [u32], each: &[u64], degree: u64, count: usize) {
            let Some((&last, others)) = each.split_last() else { return list.push(row) };
            let room = others.iter().fold(0, |sum: u64, &bound| sum.saturating_add(bound));
            for e in (degree.saturating_sub(room)..=last.min(degree)).rev() {
                if list.len() == count {
                    return;
                }
                row[others.len()] = e as u32;
                fill(list, row, others, degree - e, count);
            }
        }
        match self {
            Self::Bounds { total, each } => {
                let (mut list, mut row) = (Monomials::new(each.len()), vec![0; each.len()]);
                let highest = each.iter().fold(0, |sum: u64, &bound| sum.saturating_add(bound));
                for degree in 0..=(*total).min(highest).min(count as u64) {
                    fill(&mut list, &mut row, each, degree, count);
                }
                list
            }
            Self::Points(points) => points.select(0..count.min(points.len())),
        }
    }

    /// For each monomial of the equation's `section`, the greatest exponent of `coordinate` that it
    /// can be multiplied by.
    pub fn heights(&self, section: &Monomials, coordinate: usize) -> Vec<u64> {
        match self {
            Self::Bounds { total, each } => section
                .iter()
                .map(|e| total.saturating_sub(total_degree(e)).min(each[coordinate]))
                .collect(),
            Self::Points(points) => {
                // The region holds a translate, so every point at or above a monomial counts.
                let flat = |e: &[u32]| [&e[..coordinate], &[0], &e[coordinate + 1..]].concat();
                let mut tallest = rustc_hash::FxHashMap::<Vec<u32>, u32>::default();
                for e in points.iter() {
                    let height = tallest.entry(flat(e)).or_default();
                    *height = e[coordinate].max(*height);
                }
                let mut tallest: Vec<_> = tallest.into_iter().collect();
                tallest.sort_by_key(|&(_, height)| std::cmp::Reverse(height));
                let above = |e: &[u32]| {
                    tallest.iter().find(|(point, _)| point.iter().zip(e).all(|(p, e)| p >= e))
                };
                section.iter().map(|e| above(e).map_or(0, |&(_, height)| height.into())).collect()
            }
        }
    }

    /// The least polynomial in the region that vanishes at the points from `draw`.
    pub fn search(
        &self,
        grading: &Grading,
        draw: impl FnMut(usize) -> Option<Points>,
        control: &Control,
    ) -> Result<Option<ModPoly>> {
        let size = self.size();
        let is_too_large = |columns: f64| dense::memory(columns) > control.memory_limit() as f64;
        let count = if matches!(self, Self::Points(_)) { usize::MAX } else { MAX_LISTED };
        let candidates = self.least(count);
        let columns = if candidates.len() == count {
            size
        } else {
            dense::widest(&candidates, grading) as f64
        };
        if candidates.len() < count && !is_too_large(columns) {
            return dense::search(&candidates, grading, draw, control);
        }
        let affordable =
            (0..=LAST_RESORT).rfind(|&columns| !is_too_large(columns as f64)).unwrap_or(0);
        if let Some(found) = dense::search(&self.least(affordable), grading, draw, control)? {
            return Ok(Some(found));
        }
        if size > BELIEVABLE_SIZE {
            return Err(Error::limit(
                "the degree of the equation is too high to measure or predict",
            ));
        }
        dense::reserve(columns, control)?;
        let size = rounded(size);
        Err(Error::limit(format!("the predicted support has {size} monomials, too many to list")))
    }
}
