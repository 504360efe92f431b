//! Keyword options, handed to the library's builders by name.

use crate::errors::exception;
use implicitize::{Error, ErrorKind};
use pyo3::prelude::*;
use pyo3::types::PyDict;
use std::fmt::Display;
use std::str::FromStr;

/// A dictionary of options. One that is missing or `None` keeps the library's default.
#[derive(FromPyObject)]
pub struct Given<'py>(Bound<'py, PyDict>);

impl<'py> Given<'py> {
    pub fn py(&self) -> Python<'py> {
        self.0.py()
    }

    pub fn get<V: FromPyObjectOwned<'py>>(&self, name: &str) -> PyResult<Option<V>> {
        let value = self.0.get_item(name)?.filter(|value| !value.is_none());
        let extracted = value.map(|value| value.extract::<V>().map_err(Into::into)).transpose();
        extracted.map_err(|cause: PyErr| self.refuse(name, cause.value(self.py())))
    }

    pub fn positive(&self, name: &str) -> PyResult<Option<f64>> {
        match self.get::<f64>(name)? {
            Some(value) if value <= 0.0 || value.is_nan() => {
                Err(self.refuse(name, "expected a positive number"))
            }
            value => Ok(value),
        }
    }

    /// The choice that the library calls `text`.
    pub fn parse<V: FromStr<Err = Error>>(&self, text: &str) -> PyResult<V> {
        text.parse().map_err(|error| exception(self.py(), &error))
    }

    pub fn refuse(&self, name: &str, cause: impl Display) -> PyErr {
        let message = format!("invalid value for `{name}`: {cause}");
        exception(self.py(), &Error::new(ErrorKind::Input, message))
    }

    /// Starts to set the options of one of the library's builders.
    pub fn apply<B>(&self, builder: B) -> Setter<'_, 'py, B> {
        Setter { given: self, builder }
    }
}

/// A builder on its way through the options that were given.
pub struct Setter<'a, 'py, B> {
    given: &'a Given<'py>,
    pub builder: B,
}

impl<'py, B> Setter<'_, 'py, B> {
    /// Sets a number, a flag, a text or a list of those.
    pub fn value<V: FromPyObjectOwned<'py>>(
        self,
        name: &str,
        set: fn(B, V) -> B,
    ) -> PyResult<Self> {
        let value = self.given.get(name)?;
        Ok(self.with(value, set))
    }

    /// Sets a named choice.
    pub fn choice<V: FromStr<Err = Error>>(self, name: &str, set: fn(B, V) -> B) -> PyResult<Self> {
        let value = self.given.get::<String>(name)?.map(|text| self.given.parse(&text));
        Ok(self.with(value.transpose()?, set))
    }

    /// Sets a list of named choices.
    pub fn choices<V: FromStr<Err = Error>>(
        self,
        name: &str,
        set: fn(B, Vec<V>) -> B,
    ) -> PyResult<Self> {
        let texts = self.given.get::<Vec<String>>(name)?;
        let values = texts.map(|texts| texts.iter().map(|text| self.given.parse(text)).collect());
        Ok(self.with(values.transpose()?, set))
    }

    pub fn with<V>(self, value: Option<V>, set: fn(B, V) -> B) -> Self {
        Self { given: self.given, builder: value.into_iter().fold(self.builder, set) }
    }
}
