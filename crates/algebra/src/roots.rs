//! Roots of many univariate polynomials modulo one prime.
