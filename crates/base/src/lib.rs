//! What every crate needs and no mathematics: errors, control, seeds and ordered parallel work.
//!
//! Internal to `implicitize`: only that crate has a stable interface.

mod control;
mod error;
mod interface;
mod named;
mod quote;
mod seed;
mod stream;

pub use control::{Control, Event, Task};
pub use error::{Error, ErrorKind, Location, Result};
pub use interface::{Interface, constant_set_to, option, option_set_to};
pub use named::Named;
pub use quote::{rounded, shorten, span_of};
pub use seed::{Random, random};
pub use stream::in_order;
