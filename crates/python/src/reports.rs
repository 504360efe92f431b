//! Notes and progress, on their way from the engine's threads to Python.

use implicitize::Event;
use pyo3::prelude::*;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// Work that ends sooner shows no progress, as on the command line.
const PATIENCE: Duration = Duration::from_secs(1);

/// What the engine has said and Python has not yet heard. The engine's threads never take the GIL.
#[derive(Clone, Default)]
pub struct Reports(Arc<Mutex<Waiting>>);

#[derive(Default)]
struct Waiting {
    /// Each with the name of the logger's method for it.
    records: Vec<(&'static str, String)>,
    /// The latest stage, its finished steps, and its steps in all.
    progress: Option<(String, u64, Option<u64>)>,
}

impl Reports {
    pub fn add(&self, event: Event<'_>) {
        let mut waiting = self.waiting();
        match event {
            Event::Note(text) => waiting.records.push(("warning", text.to_owned())),
            Event::Detail(text) => waiting.records.push(("debug", text.to_owned())),
            Event::Progress { stage, done, total, .. } => {
                waiting.progress = Some((stage.to_owned(), done, total));
            }
            _ => {}
        }
    }

    fn waiting(&self) -> MutexGuard<'_, Waiting> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Hands reports to the logger and to the progress line, which it clears when it is dropped.
pub struct Reporter<'a, 'py> {
    py: Python<'py>,
    reports: &'a Reports,
    start: Instant,
    /// A `Progress` of the package, once there has been some to show.
    line: Option<Bound<'py, PyAny>>,
}

impl<'a, 'py> Reporter<'a, 'py> {
    pub fn new(py: Python<'py>, reports: &'a Reports) -> Self {
        Self { py, reports, start: Instant::now(), line: None }
    }

    /// Passes on all that waits.
    pub fn report(&mut self) -> PyResult<()> {
        let Waiting { records, progress } = std::mem::take(&mut *self.reports.waiting());
        for (level, text) in records {
            self.clear()?;
            let logger = self.py.import("logging")?.call_method1("getLogger", ("implicitize",))?;
            logger.call_method1(level, (text,))?;
        }
        if let Some(progress) = progress.filter(|_| self.start.elapsed() >= PATIENCE) {
            let line = match self.line.take() {
                Some(line) => line,
                None => self.py.import("implicitize._progress")?.call_method0("Progress")?,
            };
            self.line.insert(line).call_method1("show", progress)?;
        }
        Ok(())
    }

    fn clear(&self) -> PyResult<()> {
        if let Some(line) = &self.line {
            line.call_method0("clear")?;
        }
        Ok(())
    }
}

impl Drop for Reporter<'_, '_> {
    fn drop(&mut self) {
        // If standard error is closed, there is no line left to clear.
        let _ = self.clear();
    }
}
