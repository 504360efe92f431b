//! A limit on work, for methods that take turns.
//!
//! Work is estimated from the sizes of matrices, roughly in nanoseconds of one core. No clock is
//! read, so the same method wins on every machine and with any number of threads.

use implicitize_base::{Control, Error, ErrorKind, Result};
use std::cell::Cell;

/// The work that a computation may still do, and its other limits.
pub struct Budget<'a> {
    pub control: &'a Control,
    /// The work that it started with.
    granted: f64,
    /// Negative once the computation has asked for more than there was.
    left: Cell<f64>,
    /// What is asked for more work when none is left.
    refill: Option<&'a dyn Fn() -> Result<f64>>,
}

/// How likely a computation is to succeed, given the work.
#[derive(Clone, Copy)]
pub enum Prospect {
    Fair,
    Good,
}

/// How a turn ended.
pub enum Turn<T> {
    Done(T),
    /// A larger budget may do.
    Unfinished,
    /// The computation met the limit on memory or on degrees, so no budget will do.
    TooLarge(Error),
}

impl<'a> Budget<'a> {
    pub fn unlimited(control: &'a Control) -> Self {
        Self { control, granted: f64::INFINITY, left: Cell::new(f64::INFINITY), refill: None }
    }

    /// A budget of `work` that then calls `refill` for more. So a computation can pause while others
    /// take their turns, and end when `refill` fails.
    pub fn refilled(control: &'a Control, work: f64, refill: &'a dyn Fn() -> Result<f64>) -> Self {
        Self { control, granted: work, left: Cell::new(work), refill: Some(refill) }
    }

    /// Runs `computation` on a budget of `work`. Only cancellation and the time limit are errors.
    pub fn turn<T>(
        control: &'a Control,
        work: f64,
        computation: impl FnOnce(&Self) -> Result<T>,
    ) -> Result<Turn<T>> {
        let budget = Self { control, granted: work, left: Cell::new(work), refill: None };
        match computation(&budget) {
            Ok(result) => Ok(Turn::Done(result)),
            Err(error) if error.kind() == ErrorKind::Limit => {
                control.check()?;
                Ok(if budget.left.get() < 0.0 { Turn::Unfinished } else { Turn::TooLarge(error) })
            }
            Err(error) => Err(error),
        }
    }

    /// Adds a multiple of the first budget, for a computation that has become likely to succeed. It
    /// would otherwise start again in later rounds, while its rivals spend as much in vain.
    pub fn extend(&self, prospect: Prospect) {
        let times = match prospect {
            Prospect::Fair => 2.0,
            Prospect::Good => 16.0,
        };
        self.left.set(self.left.get() + times * self.granted);
    }

    /// Pays for `work` that is about to be done, or fails.
    pub fn spend(&self, work: f64) -> Result<()> {
        self.control.check()?;
        self.left.set(self.left.get() - work);
        while self.left.get() < 0.0 {
            let refill = self.refill.ok_or_else(|| Error::limit("the work is past its budget"))?;
            self.left.set(self.left.get() + refill()?);
        }
        Ok(())
    }
}

/// The work of eliminating a dense matrix with at least as many rows as columns.
pub fn elimination_work(rows: usize, columns: usize) -> f64 {
    /// One product in the blocked kernel, and filling one entry.
    const PRODUCT: f64 = 0.04;
    const ENTRY: f64 = 4.0;
    let (rows, columns) = (rows as f64, columns as f64);
    rows * columns * (ENTRY + PRODUCT * columns / 2.0)
}
