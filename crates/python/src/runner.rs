//! Running the library without the GIL, under limits, and so that Ctrl-C gets through.

use crate::errors::OrRaise;
use crate::options::Given;
use crate::reports::{Reporter, Reports};
use implicitize::{Control, Error, ErrorKind, Result};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};
use std::cell::Cell;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

/// How often signals, the time limit and notes are looked at.
const POLL: Duration = Duration::from_millis(50);
/// The stack of each thread: what the command's main thread has.
const STACK_BYTES: usize = 8 << 20;
/// As on the command line.
const MAX_THREADS: usize = 1024;

/// The limits of one call, and what it has to report.
#[derive(Clone)]
pub struct Runner {
    control: Control,
    /// Zero stands for one on each core.
    threads: usize,
    reports: Reports,
}

impl Runner {
    /// Takes `timeout`, `max_memory`, `threads` and `quiet`. The time counts from now.
    pub fn new(given: &Given<'_>) -> PyResult<Self> {
        let mut control = Control::new();
        let reports = Reports::default();
        if let Some(seconds) = given.positive("timeout")? {
            control =
                control.timeout(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX));
        }
        if let Some(bytes) = given.positive("max_memory")? {
            control = control.max_memory(bytes as u64);
        }
        if given.get("quiet")? != Some(true) {
            let reports = reports.clone();
            control = control.observe(move |event| reports.add(event));
        }
        let threads = given.get("threads")?;
        if threads.is_some_and(|threads| !(1..=MAX_THREADS).contains(&threads)) {
            return Err(given.refuse("threads", format_args!("expected 1 to {MAX_THREADS}")));
        }
        Ok(Self { control, threads: threads.unwrap_or(0), reports })
    }

    /// Does `work` on other threads while this one watches for signals.
    ///
    /// An interrupt or a timeout returns at once. The work is left to notice it by itself.
    pub fn run<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(Control) -> Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let ((sender, mut receiver), control) = (channel(), self.control.clone());
        let pool = Pool::take(self.threads).or_raise(py)?;
        pool.inner.spawn(move || drop(sender.send(work(control))));
        let mut reporter = Reporter::new(py, &self.reports);
        loop {
            let receiver = &mut receiver;
            let received = py.detach(move || receiver.recv_timeout(POLL));
            reporter
                .report()
                .and_then(|()| py.check_signals())
                .inspect_err(|_| self.control.cancel())?;
            match received {
                Ok(result) => {
                    POOL.set(Some(pool));
                    return result.or_raise(py);
                }
                Err(RecvTimeoutError::Timeout) => self.control.check().or_raise(py)?,
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(PyRuntimeError::new_err("the engine panicked, which is a bug"));
                }
            }
        }
    }
}

impl Given<'_> {
    /// [`Runner::run`] under the limits that were given.
    pub fn run<T: Send + 'static>(
        &self,
        work: impl FnOnce(Control) -> Result<T> + Send + 'static,
    ) -> PyResult<T> {
        Runner::new(self)?.run(self.py(), work)
    }
}

/// The threads of one Python thread. Rayon's global pool would hang in a forked child.
struct Pool {
    inner: ThreadPool,
    threads: usize,
    process: u32,
}

thread_local! {
    /// Empty during a call, and after one that was abandoned.
    static POOL: Cell<Option<Pool>> = const { Cell::new(None) };
}

impl Pool {
    fn take(threads: usize) -> Result<Self> {
        let process = std::process::id();
        match POOL.take() {
            // Its threads stayed in the parent, perhaps with locks that dropping it would take.
            Some(pool) if pool.process != process => std::mem::forget(pool),
            Some(pool) if pool.threads == threads => return Ok(pool),
            _ => {}
        }
        let builder = ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_BYTES);
        let inner = builder.panic_handler(drop).build().map_err(|cause| {
            Error::new(ErrorKind::Limit, format!("cannot start the threads: {cause}"))
        })?;
        Ok(Self { inner, threads, process })
    }
}
