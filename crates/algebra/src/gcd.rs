//! Greatest common divisors of integer polynomials.
