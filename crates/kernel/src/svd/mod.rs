//! Numerical null vectors.
