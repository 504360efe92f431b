//! A count of work, so that giving up does not depend on the machine or the thread count.

use implicitize_base::{Control, Error, Result};
use std::sync::atomic::{AtomicU64, Ordering};

/// The most work that one polytope may take: of the order of a minute.
pub(crate) const MAX_WORK: u64 = 60_000_000_000;
/// The control is asked once in `2^CHECK_BITS` units, a few thousand times a second.
const CHECK_BITS: u32 = 18;

/// Work that may still be done. One unit is about a nanosecond.
pub(crate) struct Budget<'a> {
    pub control: &'a Control,
    limit: u64,
    spent: AtomicU64,
}

impl<'a> Budget<'a> {
    pub fn new(limit: u64, control: &'a Control) -> Self {
        Self { control, limit, spent: AtomicU64::new(0) }
    }

    /// The budget of work that the user asked for by name.
    pub fn full(control: &'a Control) -> Self {
        Self::new(MAX_WORK, control)
    }

    pub fn spent(&self) -> u64 {
        self.spent.load(Ordering::Relaxed)
    }

    /// Fails once the budget is used up, or the control says stop.
    pub fn spend(&self, units: usize) -> Result<()> {
        let before = self.spent.fetch_add(units as u64, Ordering::Relaxed);
        let after = before + units as u64;
        if after > self.limit {
            return Err(Error::limit("the polytope is too complex to compute"));
        }
        if before >> CHECK_BITS == after >> CHECK_BITS { Ok(()) } else { self.control.check() }
    }

    /// Runs `work`, and gives `None` if it meets any limit but the user's time limit.
    pub fn attempt<T>(&self, work: impl FnOnce(&Self) -> Result<T>) -> Result<Option<T>> {
        match work(self) {
            Ok(value) => Ok(Some(value)),
            Err(_) => self.control.check().map(|()| None),
        }
    }
}
