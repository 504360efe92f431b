//! The choices that queries take.

use crate::{Control, Error, Result};

/// Options of [`Shape::locate`](super::Shape::locate) and [`intersect`](super::intersect).
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(super) tolerance: Option<f64>,
    pub(super) seed: u64,
    pub(super) control: Control,
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// A distance in the model's units. A point within it is located on the shape, and the chords of
    /// a traced curve stay about as near to the curve.
    pub fn tolerance(self, distance: f64) -> Self {
        Self { tolerance: Some(distance), ..self }
    }

    /// Seeds the random projections. An exact answer does not depend on it.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets the limits, and where notes and progress go.
    pub fn control(self, control: Control) -> Self {
        Self { control, ..self }
    }

    pub(super) fn check(&self) -> Result<()> {
        match self.tolerance.is_none_or(|distance| distance > 0.0 && distance.is_finite()) {
            true => self.control.check(),
            false => Err(Error::input("the tolerance must be a positive distance")),
        }
    }
}
