//! Gradings.
