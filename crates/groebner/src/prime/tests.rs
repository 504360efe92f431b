//! Each argument on ideals that are known to be prime, and on ideals that are known not to be.

use super::*;
use crate::system::System;
use implicitize_algebra::Primes;
use implicitize_syntax::{Symbols, parse_ideal};

/// Whether sections, a tower and a slice prove the ideal of `text` prime.
fn verdicts(text: &str, dimension: usize) -> [bool; 3] {
    let control = Control::new();
    let parsed = parse_ideal(text, &Symbols::default(), &[], &control).unwrap();
    let field = Primes::new(&[]).next().unwrap().field;
    let polys = parsed.polynomials.iter().map(|poly| poly.modulo(field));
    let generators = System::of(parsed.ring_size(), polys);
    let claim = Claim { field, generators, dimension, symmetries: Vec::new() };
    let (random, budget) = (&mut implicitize_base::random(5, 0), &Budget::unlimited(&control));
    [
        sections::prove(&claim, random, budget).unwrap(),
        tower::prove(&claim, random, budget).unwrap(),
        by_slices(&claim, f64::INFINITY, random, budget).unwrap(),
    ]
}

const QUARTIC: &str = "vars: x, y, z, w; y*z - x*w; z^3 - y*w^2; x*z^2 - y^2*w";

#[test]
fn primes_are_proved() {
    let minors = "vars: a, b, c, d, e, f; a*e - b*d; a*f - c*d; b*f - c*e";
    assert_eq!(verdicts(minors, 4), [true; 3]);
    // Macaulay's quartic is not Cohen-Macaulay.
    assert_eq!(verdicts(&format!("{QUARTIC}; y^3 - x^2*z"), 2)[..2], [true; 2]);
    // A curve of genus 1 is not rational.
    assert_eq!(verdicts("vars: x, y, z; x^3 + y^3 + z^3", 2), [true, false, false]);
}

#[test]
fn other_ideals_are_not() {
    let others = [
        // Further components: of the same dimension, of a higher one, and of a lower one.
        ("vars: x, y, z, w; y^2 - x*z; y*z - x*w", 2),
        (QUARTIC, 2),
        ("vars: a, b, c, d, e, f; a*e - b*d; a*f - c*d", 4),
        ("vars: x, y, z, w; x*y; x*z", 2),
        ("vars: x, y, z, w; x*y; x*z", 3),
        // A double structure, and embedded components: the origin, a point and a line.
        ("vars: x, y, z; (x*z - y^2)^2", 2),
        ("vars: x, y, z; x^2; x*y; x*z", 2),
        ("vars: x, y, z, w; x^2; x*y; x*z", 3),
        ("vars: x, y, z, w; x^2; x*y", 3),
        ("vars: x, y, z, w, v; x*(x*w - y*z); y*(x*w - y*z); z^3*(x*w - y*z)", 4),
        // The quartic, with its last generator only from degree 4 on.
        (&format!("{QUARTIC}; x*(y^3 - x^2*z); y*(y^3 - x^2*z)"), 2),
    ];
    for (text, dimension) in others {
        assert_eq!(verdicts(text, dimension), [false; 3], "{text}");
    }
}
