//! The choices that [`kernel`](super::kernel) takes.

use super::read;
use crate::support::Predictor;
use crate::svd::Recipe;
use crate::{Control, Result, Source};
use implicitize_algebra::RationalMap;
use implicitize_numerical::kernel::{GivenSupport, SupportAs};
use nalgebra::{Complex, DMatrix};

/// Something that the user supplies, as values or as a file.
#[derive(Clone, Debug)]
enum Given<T> {
    Rows(Vec<Vec<T>>),
    File(Source),
}

/// Options of [`kernel`](super::kernel). By default the support is predicted and the samples drawn.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(super) recipe: Recipe,
    pub(super) predictor: Predictor,
    support: Option<Given<u32>>,
    support_as: SupportAs,
    samples: Option<Given<Complex<f64>>>,
    pub(super) vectors: Option<usize>,
    pub(super) seed: u64,
    pub(super) control: Control,
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses the columns, samples and scaling. The vectors are never refined.
    pub fn recipe(self, recipe: Recipe) -> Self {
        Self { recipe, ..self }
    }

    /// Chooses how the support is predicted.
    pub fn predictor(self, predictor: Predictor) -> Self {
        Self { predictor, ..self }
    }

    /// Gives the support, as exponents of the coordinates and then the constants.
    pub fn support(self, exponents: impl IntoIterator<Item = impl AsRef<[u32]>>) -> Self {
        let rows = exponents.into_iter().map(|row| row.as_ref().to_vec()).collect();
        Self { support: Some(Given::Rows(rows)), ..self }
    }

    /// Gives the support as a table, a list of tuples, or the JSON of a support or a kernel.
    pub fn support_file(self, source: Source) -> Self {
        Self { support: Some(Given::File(source)), ..self }
    }

    /// Says whether the given support is points or vertices.
    pub fn support_as(self, support_as: SupportAs) -> Self {
        Self { support_as, ..self }
    }

    /// Gives the samples, one in each row: the parameters as the input has them, so an angle in
    /// radians, and then the constants. Poles are left out, with a note.
    pub fn samples(self, samples: &DMatrix<Complex<f64>>) -> Self {
        let rows = samples.row_iter().map(|row| row.iter().copied().collect()).collect();
        Self { samples: Some(Given::Rows(rows)), ..self }
    }

    /// Gives the samples as a table of numbers like `0.5` or `1-2i`, or the JSON of a kernel.
    pub fn samples_file(self, source: Source) -> Self {
        Self { samples: Some(Given::File(source)), ..self }
    }

    /// Asks for the vectors of this many least singular values, whatever the corank is.
    pub fn vectors(self, count: usize) -> Self {
        Self { vectors: Some(count), ..self }
    }

    /// Seeds the samples.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets the limits, and where notes and progress go.
    pub fn control(self, control: Control) -> Self {
        Self { control, ..self }
    }

    /// The support in the variables `names`, if one was given.
    pub(super) fn given_support(&self, names: &[String]) -> Result<Option<GivenSupport>> {
        let reading = self.support_as;
        let read = |given: &Given<u32>| match given {
            Given::Rows(rows) => Ok(GivenSupport { rows: rows.clone(), reading }),
            Given::File(file) => {
                file.parse(|text| read::support(text, names, reading, &self.control))
            }
        };
        self.support.as_ref().map(read).transpose()
    }

    pub(super) fn has_samples(&self) -> bool {
        self.samples.is_some()
    }

    /// The samples of `map`, if any were given.
    pub(super) fn given_samples(
        &self,
        map: &RationalMap,
    ) -> Result<Option<Vec<Vec<Complex<f64>>>>> {
        let read = |given: &Given<Complex<f64>>| match given {
            Given::Rows(rows) => Ok(rows.clone()),
            Given::File(file) => file.parse(|text| read::samples(text, map, &self.control)),
        };
        self.samples.as_ref().map(read).transpose()
    }
}
