//! Classical resultants, mu-bases, inversion and envelopes.
//!
//! Internal to `implicitize`: only that crate has a stable interface.
