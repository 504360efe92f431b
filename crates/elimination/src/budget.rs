//! A bound on work that a caller can do without.

use implicitize_base::{Error, ErrorKind, Result};
use std::sync::atomic::{AtomicU64, Ordering};

/// A bound on the sum of the cubes of the sizes of some matrices.
///
/// It counts operations and not time, so that the same input always has the same outcome.
#[derive(Debug)]
pub struct Budget {
    limit: u64,
    spent: AtomicU64,
}

impl Budget {
    /// The fewest matrices that finding and lifting a kernel takes. One matrix that costs more than
    /// the limit divided by this would spend the budget in the end, so it is refused at once.
    const MIN_MATRICES: u64 = 20;

    /// The budget that never runs out.
    pub fn unlimited() -> Self {
        Self { limit: u64::MAX, spent: AtomicU64::new(0) }
    }

    /// The result of `work`, or `None` if it needs more than `limit` operations.
    pub fn within<T>(limit: u64, work: impl FnOnce(&Self) -> Result<T>) -> Result<Option<T>> {
        let budget = Self { limit, ..Self::unlimited() };
        match work(&budget) {
            Err(error) if error.kind() == ErrorKind::Limit && budget.is_spent() => Ok(None),
            outcome => outcome.map(Some),
        }
    }

    /// Pays for a matrix. The columns that are added stand for the work of filling it.
    pub(crate) fn spend(&self, columns: usize) -> Result<()> {
        if self.limit == u64::MAX {
            return Ok(());
        }
        let cost = (columns as u64 + 100).saturating_pow(3);
        let charge = if cost > self.limit / Self::MIN_MATRICES { self.limit } else { cost };
        self.spent.fetch_add(charge, Ordering::Relaxed);
        if self.is_spent() { Err(Error::limit("the budget is spent")) } else { Ok(()) }
    }

    fn is_spent(&self) -> bool {
        self.spent.load(Ordering::Relaxed) >= self.limit
    }
}
