//! Angles in the half-angle form.
