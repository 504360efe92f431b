//! The library's errors as Python exceptions.

use implicitize::{Error, ErrorKind, Result};
use pyo3::prelude::*;

/// The exception of `implicitize.errors` that stands for `error`, with the same message.
pub fn exception(py: Python<'_>, error: &Error) -> PyErr {
    let class = match error.kind() {
        ErrorKind::Io => "FileError",
        ErrorKind::Input => "InputError",
        ErrorKind::NoAnswer => "NoAnswerError",
        _ => "LimitError",
    };
    let build = || -> PyResult<PyErr> {
        let value = py.import("implicitize.errors")?.call_method1(class, (error.to_string(),))?;
        value.setattr("message", error.message())?;
        value.setattr("location", error.location().map(|place| (place.line, place.column)))?;
        Ok(PyErr::from_value(value))
    };
    build().unwrap_or_else(|failure| failure)
}

/// From the library's results to Python's.
pub trait OrRaise<T> {
    fn or_raise(self, py: Python<'_>) -> PyResult<T>;
}

impl<T> OrRaise<T> for Result<T> {
    fn or_raise(self, py: Python<'_>) -> PyResult<T> {
        self.map_err(|error| exception(py, &error))
    }
}
