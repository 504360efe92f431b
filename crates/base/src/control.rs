//! One handle for limits, cancellation, notes and progress.

use crate::{Error, ErrorKind, Result, option};
use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::time::{Duration, Instant};

/// Something that a running computation has to say.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Event<'a> {
    /// A fact that the user should see, such as how ambiguous input was read.
    Note(&'a str),
    /// A step of the method, for the curious.
    Detail(&'a str),
    /// A long stage has advanced.
    #[non_exhaustive]
    Progress {
        /// What is being counted.
        stage: &'a str,
        /// Steps finished.
        done: u64,
        /// Steps in all, when that is known.
        total: Option<u64>,
    },
}

type Observer = dyn Fn(Event<'_>) + Send + Sync;

/// Limits, cancellation and reporting for a computation. Clones share their cancellation.
#[derive(Clone)]
pub struct Control {
    cancelled: Arc<AtomicBool>,
    timeout: Option<(Instant, Duration)>,
    max_memory: u64,
    observer: Option<Arc<Observer>>,
}

impl Default for Control {
    fn default() -> Self {
        Self { cancelled: Arc::default(), timeout: None, max_memory: 4 << 30, observer: None }
    }
}

impl fmt::Debug for Control {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Control").field("max_memory", &self.max_memory).finish_non_exhaustive()
    }
}

impl Control {
    /// No time limit, 4 GiB of memory, and no reports.
    pub fn new() -> Self {
        Self::default()
    }

    /// Gives up once `limit` has passed, counted from this call.
    pub fn timeout(mut self, limit: Duration) -> Self {
        self.timeout = Some((Instant::now(), limit));
        self
    }

    /// Refuses work that is estimated to need more than `bytes`.
    pub fn max_memory(mut self, bytes: u64) -> Self {
        self.max_memory = bytes;
        self
    }

    /// Calls `observer` with every [`Event`], from whichever thread has it.
    pub fn observe(mut self, observer: impl Fn(Event<'_>) + Send + Sync + 'static) -> Self {
        self.observer = Some(Arc::new(observer));
        self
    }

    /// Makes every computation that holds this handle, or a clone of it, stop soon.
    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }
}

/// The side of the handle that computations use.
#[doc(hidden)]
impl Control {
    /// Fails once the work is cancelled or out of time. Long loops call it many times a second.
    pub fn check(&self) -> Result<()> {
        if self.cancelled.load(Ordering::Relaxed) {
            return Err(Error::new(ErrorKind::Cancelled, "cancelled"));
        }
        match self.timeout {
            Some((start, limit)) if start.elapsed() >= limit => {
                Err(Error::limit(format!("no answer within the time limit of {limit:?}")))
            }
            _ => Ok(()),
        }
    }

    pub fn memory_limit(&self) -> u64 {
        self.max_memory
    }

    /// Fails if `what` needs more memory than allowed. It comes before any large allocation.
    pub fn reserve(&self, bytes: f64, what: impl fmt::Display) -> Result<()> {
        if bytes <= self.max_memory as f64 {
            return Ok(());
        }
        let (needed, limit) = (in_units(bytes), in_units(self.max_memory as f64));
        Err(Error::limit(format!("{what} needs about {needed}, past the memory limit of {limit}"))
            .with_help(format!("{} raises the limit", option("max_memory"))))
    }

    /// The same limits and cancellation with no reports, for the inner steps of a batch.
    pub fn silent(&self) -> Self {
        Self { observer: None, ..self.clone() }
    }

    pub fn note(&self, text: impl fmt::Display) {
        self.observer.iter().for_each(|observer| observer(Event::Note(&text.to_string())));
    }

    pub fn detail(&self, text: impl fmt::Display) {
        self.observer.iter().for_each(|observer| observer(Event::Detail(&text.to_string())));
    }

    /// Starts to count the steps of `stage`.
    pub fn task<'a>(&'a self, stage: &'a str, total: Option<u64>) -> Task<'a> {
        Task { control: self, stage, done: AtomicU64::new(0), total }
    }
}

/// A counter of finished steps that threads can share.
#[derive(Debug)]
pub struct Task<'a> {
    control: &'a Control,
    stage: &'a str,
    done: AtomicU64,
    total: Option<u64>,
}

impl Task<'_> {
    /// Reports `steps` more steps, and fails if the work should stop.
    pub fn advance(&self, steps: u64) -> Result<()> {
        if let Some(observer) = &self.control.observer {
            let done = self.done.fetch_add(steps, Ordering::Relaxed) + steps;
            observer(Event::Progress { stage: self.stage, done, total: self.total });
        }
        self.control.check()
    }
}

fn in_units(bytes: f64) -> String {
    const UNITS: [&str; 6] = ["bytes", "KiB", "MiB", "GiB", "TiB", "PiB"];
    let step = (bytes.max(1.0).log2() / 10.0) as usize;
    match UNITS.get(step) {
        Some(unit) => format!("{:.1} {unit}", bytes / 1024f64.powi(step as i32)),
        None => format!("{bytes:.0e} bytes"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn clones_share_cancellation() {
        let control = Control::new();
        let clone = control.silent();
        assert_eq!(clone.check(), Ok(()));
        control.cancel();
        assert_eq!(clone.check().unwrap_err().kind(), ErrorKind::Cancelled);
    }

    #[test]
    fn a_refusal_names_both_sizes() {
        let error =
            Control::new().max_memory(1 << 20).reserve(3.0 * 2f64.powi(30), "it").unwrap_err();
        assert_eq!(error.message(), "it needs about 3.0 GiB, past the memory limit of 1.0 MiB");
    }
}
