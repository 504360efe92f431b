//! Samples and matrices modulo a prime.
