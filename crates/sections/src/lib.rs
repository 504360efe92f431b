//! Plane sections of a hypersurface, from power series at one smooth point.
//!
//! Let `F` be the unknown equation of a map `f`, and `x0 = f(t0)` a random point modulo a prime. A
//! plane through `x0` is spanned by a direction `U` and the axis of one coordinate `y`. Its section
//! is a curve, and the implicit function theorem gives `y` on that curve as a power series in the
//! distance `a` along `U` (`series`). The least polynomial `G(a, y)` that the series satisfies is `F`
//! on the plane (`relation`, `pade`). No root is taken and no system is solved, so base points and
//! the degree of the map play no part.
//!
//! - [`measure`] reads the degrees of `F` off one plane for each axis.
//! - [`Planes`] evaluates `F` anywhere, though none of its terms is known.
//! - [`gradings`] and [`Symmetries`] are the scalings and permutations that leave `F` as it is.
//!
//! Symbolic constants count as further coordinates here. The inputs may be tied by equations, such
//! as those of roots: the series then stays on the [`Locus`] of its point.
//!
//! Internal to `implicitize`: only that crate has a stable interface.

mod convolution;
mod grading;
mod hypersurface;
mod measure;
mod pade;
mod planes;
mod point;
mod program;
mod relation;
mod series;
mod symmetry;
#[cfg(test)]
mod tests;

pub use grading::{Homogeneity, gradings, points_for_gradings};
pub use hypersurface::{Hypersurface, Locus};
pub use measure::{Degrees, measure};
pub use planes::Planes;
pub use symmetry::{Orbit, Symmetries};
