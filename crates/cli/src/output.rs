//! Where results go: standard output, or a file that is replaced whole or not at all.

use implicitize::{Error, ErrorKind, Result};
use std::fs::{self, File};
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use tempfile::TempPath;

/// The unfinished file. It is global so that an interrupt can remove it from another thread.
static DRAFT: Mutex<Option<TempPath>> = Mutex::new(None);

fn draft() -> MutexGuard<'static, Option<TempPath>> {
    DRAFT.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Ends the process at once, leaving no unfinished file.
pub fn abandon(status: u8) -> ! {
    let mut draft = draft();
    *draft = None;
    std::process::exit(status.into())
}

pub enum Output {
    Standard,
    /// A device or a pipe, which cannot be replaced.
    Stream(PathBuf, File),
    /// A draft beside the target.
    Replacing(PathBuf, File),
}

impl Output {
    /// Opens `path` before the work starts, so that a bad path wastes none of it.
    pub fn open(path: Option<&Path>) -> Result<Self> {
        let Some(path) = path.filter(|&path| path != "-") else { return Ok(Self::Standard) };
        Self::open_file(path).map_err(|cause| unwritable(path, &cause))
    }

    fn open_file(path: &Path) -> io::Result<Self> {
        let existing = fs::metadata(path).ok();
        if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
            return Ok(Self::Stream(path.into(), File::options().write(true).open(path)?));
        }
        // A link is kept, and the file behind it replaced.
        let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        let folder = target.parent().unwrap_or(Path::new("."));
        let mut slot = draft();
        let made = tempfile::Builder::new()
            .prefix(".implicitize")
            .make_in(folder, |path| File::create_new(path));
        let (file, name) = made.map_err(|error| io::Error::from(error.kind()))?.into_parts();
        if let Some(metadata) = existing {
            file.set_permissions(metadata.permissions())?;
        }
        *slot = Some(name);
        Ok(Self::Replacing(target, file))
    }

    /// Whether finishing would replace the file at `path`.
    pub fn replaces(&self, path: &Path) -> bool {
        matches!(self, Self::Replacing(target, _) if same_file::is_same_file(target, path).unwrap_or(false))
    }

    /// Whether finishing would replace the file that standard input reads.
    pub fn replaces_standard_input(&self) -> bool {
        let Self::Replacing(target, _) = self else { return false };
        matches!((same_file::Handle::from_path(target), same_file::Handle::stdin()), (Ok(a), Ok(b)) if a == b)
    }

    /// Whether it is a terminal.
    pub fn is_terminal(&self) -> bool {
        match self {
            Self::Standard => io::stdout().is_terminal(),
            Self::Stream(_, file) | Self::Replacing(_, file) => file.is_terminal(),
        }
    }

    /// Writes through to the reader. A reader that has gone away ends the process quietly.
    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        let (path, written) = match self {
            Self::Standard => {
                let mut stdout = io::stdout().lock();
                (
                    Path::new("standard output"),
                    stdout.write_all(bytes).and_then(|()| stdout.flush()),
                )
            }
            Self::Stream(path, file) | Self::Replacing(path, file) => {
                (&**path, file.write_all(bytes))
            }
        };
        written.map_err(|cause| match cause.kind() {
            io::ErrorKind::BrokenPipe => abandon(0),
            _ => unwritable(path, &cause),
        })
    }

    /// Puts the draft in the target's place.
    pub fn finish(&self) -> Result<()> {
        let Self::Replacing(target, file) = self else { return Ok(()) };
        let rename =
            |()| draft().take().map_or(Ok(()), |name| name.persist(target).map_err(|e| e.error));
        file.sync_all().and_then(rename).map_err(|cause| unwritable(target, &cause))
    }
}

impl Drop for Output {
    fn drop(&mut self) {
        *draft() = None;
    }
}

fn unwritable(path: &Path, cause: &io::Error) -> Error {
    Error::new(ErrorKind::Io, format!("cannot write {}: {cause}", path.display()))
}
