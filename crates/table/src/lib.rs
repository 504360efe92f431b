//! The one reader of tables: CSV, XYZ, lists of tuples and their relatives.
//!
//! A text is cut into `rows`, and the first of them show its `layout`: the delimiter, the titles
//! and the `columns` to use. Then the `cells` of every row are read as `numbers`. Each reading that
//! was a choice is noted, and a faulty row is an error that names its place: none is ever skipped.
//!
//! Internal to `implicitize`: only that crate has a stable interface.

mod cells;
mod columns;
mod detect;
mod layout;
mod numbers;
mod points;
mod rows;
mod table;
mod write;

pub use columns::{Wanted, positions, wrong_width};
pub use detect::looks_like_table;
pub use numbers::Entries;
pub use points::{Points, read_points};
pub use table::Table;
pub use write::{csv_label, csv_text};
