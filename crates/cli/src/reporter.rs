//! Everything that goes to standard error: notes, progress and errors.

use implicitize::Event;
use indicatif::{ProgressBar, ProgressStyle};
use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// Work that ends sooner shows no progress bar.
const PATIENCE: Duration = Duration::from_secs(1);

pub struct Reporter {
    quiet: bool,
    verbose: bool,
    /// When a bar may first appear. There is none unless a person is watching.
    bar_from: Option<Instant>,
    bar: Mutex<Option<ProgressBar>>,
}

impl Reporter {
    pub fn new(quiet: bool, verbose: bool) -> Self {
        let bar_from = (!quiet && io::stderr().is_terminal()).then(|| Instant::now() + PATIENCE);
        Self { quiet, verbose, bar_from, bar: Mutex::new(None) }
    }

    pub fn observe(&self, event: Event<'_>) {
        match event {
            Event::Note(text) if !self.quiet => self.say(format_args!("note: {text}")),
            Event::Detail(text) if self.verbose => self.say(text),
            Event::Progress { stage, done, total, .. }
                if self.bar_from.is_some_and(|t| t <= Instant::now()) =>
            {
                self.show(stage, done, total)
            }
            _ => {}
        }
    }

    /// Writes one line. If standard error is closed, there is nobody to tell.
    pub fn say(&self, line: impl Display) {
        self.clear();
        let _ = io::stderr().write_all(format!("{line}\n").as_bytes());
    }

    /// Takes the bar off the screen until the next step.
    pub fn clear(&self) {
        self.bar().take().iter().for_each(ProgressBar::finish_and_clear);
    }

    fn bar(&self) -> MutexGuard<'_, Option<ProgressBar>> {
        self.bar.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn show(&self, stage: &str, done: u64, total: Option<u64>) {
        let mut slot = self.bar();
        let bar = slot.get_or_insert_with(ProgressBar::no_length);
        if bar.message() != stage || bar.length() != total {
            let template = if total.is_some() {
                "{msg} {wide_bar} {pos}/{len}, about {eta} left"
            } else {
                "{spinner} {msg} {pos}"
            };
            bar.set_style(ProgressStyle::with_template(template).expect("the templates are valid"));
            if bar.message() != stage {
                bar.reset_eta();
            }
            total.map_or_else(|| bar.unset_length(), |total| bar.set_length(total));
            bar.set_message(stage.to_owned());
        }
        bar.set_position(done);
    }
}
