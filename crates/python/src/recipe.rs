//! The options of the floating-point matrix.

use crate::options::Given;
use implicitize::svd::{Recipe, Sampling};
use pyo3::prelude::*;

const KEYWORDS: [&str; 6] = ["sampling", "angles", "rows", "scaling", "columns", "refine"];

impl Given<'_> {
    /// The recipe, if any of its options was given.
    pub fn recipe(&self) -> PyResult<Option<Recipe>> {
        let mut is_given = false;
        for keyword in KEYWORDS {
            is_given |= self.get::<Py<PyAny>>(keyword)?.is_some();
        }
        let recipe = self
            .apply(Recipe::new())
            .choice::<Sampling>("sampling", Recipe::sampling)?
            .choice("angles", Recipe::angles)?
            .value("rows", Recipe::rows)?
            .choice("scaling", Recipe::scaling)?
            .choice("columns", Recipe::columns)?
            .value("refine", Recipe::refine)?
            .builder;
        Ok(is_given.then_some(recipe))
    }
}
