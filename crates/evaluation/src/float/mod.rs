//! Samples and matrices in floating point.
