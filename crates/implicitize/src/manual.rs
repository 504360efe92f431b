//! The Rust in the manual, as doctests.

#[doc = include_str!("../../../docs/analyze.md")]
mod analyze {}

#[doc = include_str!("../../../docs/approx.md")]
mod approx {}

#[doc = include_str!("../../../docs/cad.md")]
mod cad {}

#[doc = include_str!("../../../docs/envelope.md")]
mod envelope {}

#[doc = include_str!("../../../docs/equation.md")]
mod equation {}

#[doc = include_str!("../../../docs/faces.md")]
mod faces {}

#[doc = include_str!("../../../docs/groebner.md")]
mod groebner {}

#[doc = include_str!("../../../docs/input.md")]
mod input {}

#[doc = include_str!("../../../docs/plot.md")]
mod plot {}

#[doc = include_str!("../../../docs/points.md")]
mod points {}

#[doc = include_str!("../../../docs/queries.md")]
mod queries {}

#[doc = include_str!("../../../docs/stability.md")]
mod stability {}

#[doc = include_str!("../../../docs/support.md")]
mod support {}

#[doc = include_str!("../../../docs/svd.md")]
mod svd {}
