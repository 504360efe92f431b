//! The monomial matrix with its whole numerical kernel, and the files that hold it.

mod arrays;
mod columns;
mod decomposition;
mod files;
mod of_map;
mod of_points;
mod parameters;
mod summary;

pub use arrays::{Array, CONVENTION, Entries, Labelled};
pub use columns::{GivenSupport, SupportAs};
pub use decomposition::{Kernel, Names};
pub use of_map::{Wishes, of_map};
pub use of_points::{Table, of_points};
pub use parameters::sample_names;
