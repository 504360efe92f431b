//! One run of one command: its limits, inputs, output and exit status.

use crate::output::{self, Output};
use crate::reporter::Reporter;
use implicitize::{Control, Error, ErrorKind, Result, Source};
use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

/// The exit status after Ctrl-C, as shells report it.
const INTERRUPTED: u8 = 130;
/// How long the library has to notice a timeout by itself before the process is ended.
const GRACE: Duration = Duration::from_millis(200);

#[derive(clap::Args)]
#[command(next_help_heading = "Options of every command")]
pub struct GlobalOptions {
    /// Write the result to this file, which is replaced only on success
    #[arg(short, long, global = true, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Seed of all random choices
    #[arg(long, global = true, default_value_t = 0)]
    seed: u64,
    /// Number of threads [default: one per core]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// Refuse work that needs more memory, such as 500M or 8G [default: 4G]
    #[arg(long, global = true, value_name = "SIZE", value_parser = size)]
    max_memory: Option<u64>,
    /// Give up after this many seconds, or a time such as 500ms or 10m
    #[arg(long, global = true, value_name = "TIME", value_parser = duration)]
    timeout: Option<Duration>,
    /// Show no notes and no progress
    #[arg(short, long, global = true, conflicts_with = "verbose")]
    quiet: bool,
    /// Show the steps of the method
    #[arg(short, long, global = true)]
    verbose: bool,
}

/// What a command works with.
pub struct Session {
    pub control: Control,
    pub seed: u64,
    output_path: Option<PathBuf>,
    output: Output,
    reporter: Arc<Reporter>,
    status: u8,
}

impl Session {
    /// Runs `command` and returns the exit status.
    pub fn run(
        options: &GlobalOptions,
        command: impl FnOnce(&mut Self) -> Result<()> + Send,
    ) -> u8 {
        let reporter = Arc::new(Reporter::new(options.quiet, options.verbose));
        let outcome = Self::start(options, reporter.clone()).and_then(|mut session| {
            command(&mut session)?;
            session.output.finish()?;
            Ok(session.status)
        });
        reporter.clear();
        outcome.unwrap_or_else(|error| report(&reporter, &error))
    }

    fn start(options: &GlobalOptions, reporter: Arc<Reporter>) -> Result<Self> {
        let observer = reporter.clone();
        let mut control = Control::new().observe(move |event| observer.observe(event));
        if let Some(bytes) = options.max_memory {
            control = control.max_memory(bytes);
        }
        if let Some(limit) = options.timeout {
            control = control.timeout(limit);
            let (control, reporter) = (control.clone(), reporter.clone());
            std::thread::spawn(move || {
                std::thread::sleep(limit.saturating_add(GRACE));
                control.check().unwrap_or_else(|error| output::abandon(report(&reporter, &error)));
            });
        }
        if let Some(threads) = options.threads {
            let pool =
                rayon::ThreadPoolBuilder::new().num_threads(threads.into()).use_current_thread();
            pool.build_global().map_err(|cause| {
                Error::limit(format!("cannot start {threads} threads: {cause}"))
            })?;
        }
        if options.output.is_some() {
            // Without the handler Ctrl-C still ends the process, and only leaves the draft behind.
            let _ = ctrlc::set_handler(|| output::abandon(INTERRUPTED));
        }
        let (output_path, output) =
            (options.output.clone(), Output::open(options.output.as_deref())?);
        Ok(Self { control, seed: options.seed, output_path, output, reporter, status: 0 })
    }

    /// Reads an `INPUT`: a file, `-` for standard input, or the equations themselves.
    pub fn source(&self, input: &str) -> Result<Source> {
        let path = Path::new(input);
        if self.output.replaces(path) || input == "-" && self.output.replaces_standard_input() {
            return Err(Error::input("--output names an input, which would be lost").in_file(input));
        }
        match input {
            "-" => Source::read(std::io::stdin(), "standard input", &self.control),
            _ if Source::is_text(path) => Ok(Source::new(input)),
            _ => Source::open(path, &self.control),
        }
    }

    /// The lower-case extension of `--output`, from which a command may take its format.
    pub fn output_extension(&self) -> Option<String> {
        Some(self.output_path.as_ref()?.extension()?.to_string_lossy().to_lowercase())
    }

    /// Writes part of the result.
    pub fn write(&mut self, bytes: impl AsRef<[u8]>) -> Result<()> {
        self.reporter.clear();
        self.output.write(bytes.as_ref())
    }

    /// Writes a result in the binary format `format`, unless that would garble a terminal.
    pub fn write_binary(&mut self, bytes: impl AsRef<[u8]>, format: impl Display) -> Result<()> {
        if self.output.is_terminal() {
            return Err(Error::input(format!("{format} is binary, and the output is a terminal"))
                .with_help(format!("name a file, as with `--output result.{format}`")));
        }
        self.write(bytes)
    }

    /// Writes one line of the result.
    pub fn line(&mut self, mut line: String) -> Result<()> {
        line.push('\n');
        self.write(line)
    }

    /// Reports a part that failed while the command goes on. The exit status will show it.
    pub fn report(&mut self, error: &Error) {
        self.status = self.status.max(report(&self.reporter, error));
    }
}

/// Shows `error` and returns its exit status.
fn report(reporter: &Reporter, error: &Error) -> u8 {
    reporter.say(format_args!("error: {error}"));
    match error.kind() {
        ErrorKind::Io => 1,
        ErrorKind::Input => 2,
        _ => 3,
    }
}

/// A positive number times the factor of the unit that follows it.
fn quantity(text: &str, factor: impl Fn(&str) -> Option<f64>) -> Option<f64> {
    let (number, unit) = text.split_at(text.trim_end_matches(char::is_alphabetic).len());
    let value = number.trim().parse::<f64>().ok()? * factor(&unit.to_lowercase())?;
    (value > 0.0).then_some(value)
}

fn size(text: &str) -> std::result::Result<u64, &'static str> {
    let factor = |unit: &str| {
        let prefix = unit.strip_suffix("ib").or(unit.strip_suffix('b')).unwrap_or(unit);
        ["", "k", "m", "g", "t"]
            .iter()
            .position(|&p| p == prefix)
            .map(|step| 1024f64.powi(step as i32))
    };
    quantity(text, factor).map(|bytes| bytes as u64).ok_or("expected a size such as 500M or 8G")
}

fn duration(text: &str) -> std::result::Result<Duration, &'static str> {
    let factor = |unit: &str| match unit {
        "ms" => Some(1e-3),
        "" | "s" => Some(1.0),
        "m" | "min" => Some(60.0),
        "h" => Some(3600.0),
        _ => None,
    };
    let seconds =
        quantity(text, factor).and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.ok_or("expected seconds, or a time such as 500ms or 10m")
}
