//! The choices that queries take.

use crate::{Control, Error, Result};
use implicitize_query::Settings;

/// Options of [`Shape::locate`](super::Shape::locate) and [`intersect`](super::intersect).
#[derive(Clone, Debug, Default)]
pub struct Options(pub(super) Settings);

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// A distance in the model's units. A point within it is located on the shape, and the chords of
    /// a traced curve stay about as near to the curve.
    pub fn tolerance(self, distance: f64) -> Self {
        Self(Settings { tolerance: Some(distance), ..self.0 })
    }

    /// Seeds the random projections. An exact answer does not depend on it.
    pub fn seed(self, seed: u64) -> Self {
        Self(Settings { seed, ..self.0 })
    }

    /// Sets the limits, and where notes and progress go.
    pub fn control(self, control: Control) -> Self {
        Self(Settings { control, ..self.0 })
    }

    pub(super) fn check(&self) -> Result<()> {
        if self.0.tolerance.is_some_and(|distance| distance <= 0.0 || !distance.is_finite()) {
            return Err(Error::input("the tolerance must be a positive distance"));
        }
        self.0.control.check()
    }
}
