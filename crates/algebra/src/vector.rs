//! Arithmetic on slices of residues, with SIMD chosen at run time.
