//! A long result, written as it is made.

use crate::session::Session;
use implicitize::{Error, Result};
use std::io::{self, BufWriter, Write};

/// The bytes that are gathered for one write.
const BUFFER: usize = 1 << 16;

/// Runs `write` on the session's output, and ends the line.
pub fn line(
    session: &mut Session,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<()> {
    let mut sink = Sink { session, failure: None };
    let mut buffered = BufWriter::with_capacity(BUFFER, &mut sink);
    let written =
        write(&mut buffered).and_then(|()| writeln!(buffered)).and_then(|()| buffered.flush());
    drop(buffered);
    written.map_err(|cause| {
        sink.failure.unwrap_or_else(|| Error::io("cannot write the result", &cause))
    })
}

/// The session as a writer. It keeps the session's own error, which names the file.
struct Sink<'a> {
    session: &'a mut Session,
    failure: Option<Error>,
}

impl Write for Sink<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.failure = self.session.write(bytes).err();
        if self.failure.is_some() { Err(io::ErrorKind::Other.into()) } else { Ok(bytes.len()) }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
