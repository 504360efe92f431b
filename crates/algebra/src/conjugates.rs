//! Conjugates.
