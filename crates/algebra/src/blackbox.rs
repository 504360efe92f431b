//! Sparse interpolation.
