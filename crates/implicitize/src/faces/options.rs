//! The choices that the fits of faces take.

use crate::{Control, Error, Result};
use implicitize_base::option;

/// Past this degree a fit costs more than the two of a lower degree that would replace it.
const MAX_DEGREE: u32 = 10;

/// Options of [`Model::faces`](super::Model::faces).
#[derive(Clone, Debug)]
pub struct Options {
    pub(super) tolerance: Option<f64>,
    pub(super) max_degree: u32,
    pub(super) max_fits: usize,
    pub(super) selection: Option<Vec<usize>>,
    pub(super) share: [usize; 2],
    pub(super) control: Control,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            tolerance: None,
            max_degree: 6,
            max_fits: 4096,
            selection: None,
            share: [0, 1],
            control: Control::new(),
        }
    }
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// The greatest distance from a face to the zero set of its fit, in the model's unit. The
    /// default is 1e-5 of the [size](super::Model::size) of the model.
    pub fn tolerance(self, distance: f64) -> Self {
        Self { tolerance: Some(distance), ..self }
    }

    /// The highest degree of a fit to a free-form face, from 1 to 10. The default is 6. A lower one
    /// takes more fits. An analytic face keeps its own degree.
    pub fn max_degree(self, max_degree: u32) -> Self {
        Self { max_degree, ..self }
    }

    /// The most fits that one face may be cut into. The default is 4096.
    pub fn max_fits(self, max_fits: usize) -> Self {
        Self { max_fits, ..self }
    }

    /// Takes only the faces with these numbers, counted from 0.
    pub fn select(self, faces: impl IntoIterator<Item = usize>) -> Self {
        // One more than a model can have is enough to be refused.
        let faces = faces.into_iter().take(implicitize_faces::brep::MAX_PLACED_FACES + 1);
        Self { selection: Some(faces.collect()), ..self }
    }

    /// Takes only the share `index` of `count`, as one machine of a cluster does. All the copies of
    /// a repeated face fall into one share, so it is still fitted once.
    pub fn share(self, index: usize, count: usize) -> Self {
        Self { share: [index, count], ..self }
    }

    /// Sets the limits, and where notes and progress go.
    pub fn control(self, control: Control) -> Self {
        Self { control, ..self }
    }

    pub(super) fn check(&self) -> Result<()> {
        if self.tolerance.is_some_and(|distance| distance <= 0.0 || !distance.is_finite()) {
            return Err(Error::input("the tolerance must be a positive distance"));
        }
        if !(1..=MAX_DEGREE).contains(&self.max_degree) {
            return Err(Error::input(format!(
                "{} must be from 1 to {MAX_DEGREE}",
                option("max_degree")
            )));
        }
        if self.max_fits == 0 {
            return Err(Error::input(format!("{} must be at least 1", option("max_fits"))));
        }
        if self.share[0] >= self.share[1] {
            return Err(Error::input("the index of a share must be below the number of shares"));
        }
        self.control.check()
    }
}
