//! The laboratory: recipes compared over seeded trials against the exact equation.

mod design;
mod measure;
mod picture;
mod report;
mod setting;
mod text;

pub use design::{Choices, Design, MAX_TRIALS, too_many_trials};
pub use measure::{Measurement, Reference};
pub use report::{Observation, Observations, Overall, Summary};
pub use setting::{Setting, Status, by_name};
