use super::power::Power;
use super::*;
use crate::Field;
use crate::univariate::{div_rem, evaluate, gcd, monic, mul, sub_scaled, trimmed};
use crate::vector::simd::InstructionSet;
use crate::vector::tests::fields;
use implicitize_base::Random;
use rand::Rng;

fn in_lanes(polys: &[Vec<u64>], rows: usize) -> Vec<Vec<u64>> {
    (0..rows).map(|k| polys.iter().map(|poly| *poly.get(k).unwrap_or(&0)).collect()).collect()
}

fn with_roots(field: Field, factor: Vec<u64>, roots: &[u64]) -> Vec<u64> {
    roots.iter().fold(factor, |poly, &root| mul(field, &poly, &[field.neg(root), 1]))
}

fn draw(field: Field, length: usize, random: &mut Random) -> Vec<u64> {
    (0..length).map(|_| field.random(random)).collect()
}

/// Checks that each root given is one, and that four fifths of the solvable lanes have theirs.
fn check_batch(field: Field, polys: &[Vec<u64>], random: &mut Random) -> Vec<Option<u64>> {
    let rows = polys.iter().map(Vec::len).fold(1, usize::max);
    let roots = one_root_each(field, &in_lanes(polys, rows), random);
    assert_eq!(roots.len(), polys.len());
    let mut missed = 0;
    for (poly, root) in polys.iter().zip(&roots) {
        match *root {
            Some(root) => assert_eq!(evaluate(field, poly, root), 0, "{field:?} {poly:?}"),
            None => missed += usize::from(!all_roots(field, poly, random).is_empty()),
        }
    }
    assert!(4 * missed <= roots.iter().flatten().count(), "{field:?}");
    roots
}

#[test]
fn lane_powers_match_scalar_powers() {
    let mut random = implicitize_base::random(1, 0);
    for field in fields() {
        for (degree, count) in [(2, 35), (3, 33), (4, 1), (7, 9), (20, 5)] {
            let polys: Vec<Vec<u64>> =
                (0..count).map(|_| monic(field, &draw(field, degree + 1, &mut random))).collect();
            let exponent = field.random(&mut random);
            let powers: Vec<_> =
                polys.iter().map(|f| linear_power(field, 0, exponent, f)).collect();
            for set in InstructionSet::available() {
                let found = set.run(field, Power { moduli: &in_lanes(&polys, degree), exponent });
                assert_eq!(found, in_lanes(&powers, degree), "{set:?} {field:?}");
            }
        }
    }
}

#[test]
fn planted_roots_are_all_found() {
    let mut random = implicitize_base::random(2, 0);
    for field in fields() {
        let non_square = (2..).find(|&x| field.sqrt(x).is_none()).unwrap();
        for count in 0..7 {
            let mut roots = draw(field, count, &mut random);
            roots.extend([0, 1, 1].iter().take(count));
            let poly = with_roots(field, vec![field.neg(non_square), 0, 1], &roots);
            roots.sort_unstable();
            roots.dedup();
            assert_eq!(all_roots(field, &poly, &mut random), roots);
        }
    }
}

#[test]
fn batches_of_any_degrees_are_solved() {
    let mut random = implicitize_base::random(3, 0);
    for field in fields() {
        for length in [0, 1, 2, 3, 4, 6, 13] {
            let polys: Vec<_> = (0..45).map(|_| draw(field, length, &mut random)).collect();
            check_batch(field, &polys, &mut random);
        }
        let mixed: Vec<_> = (0..45).map(|i| draw(field, i % 6, &mut random)).collect();
        check_batch(field, &mixed, &mut random);
    }
}

#[test]
fn paired_and_repeated_roots_are_chosen_evenly() {
    let (field, mut random) = (Field::new((1 << 49) - 81), implicitize_base::random(4, 0));
    let orbit = [5, field.neg(5), field.inv(5), field.neg(field.inv(5)), 5, 0, 7, 8, 9];
    for count in [2, 4, 5, 9] {
        let polys = vec![with_roots(field, vec![3], &orbit[..count]); 300];
        let roots = check_batch(field, &polys, &mut random);
        for planted in &orbit[..count] {
            assert!(roots.iter().flatten().filter(|&root| root == planted).count() > 100 / count);
        }
    }
}

/// The distinct roots of `poly`, in ascending order, by scalar arithmetic. The zero polynomial is given none.
fn all_roots(field: Field, poly: &[u64], random: &mut Random) -> Vec<u64> {
    let poly = monic(field, &trimmed(poly.to_vec()));
    if poly.len() < 2 {
        return Vec::new();
    }
    let frobenius = linear_power(field, 0, field.modulus(), &poly);
    let mut factors = vec![gcd(field, &poly, &sub_scaled(field, &frobenius, 1, &[0, 1]))];
    let mut roots = Vec::new();
    while let Some(factor) = factors.pop() {
        match factor[..] {
            [_] => {}
            [constant, _] => roots.push(field.neg(constant)),
            _ => {
                let shift = random.random_range(0..field.modulus());
                let power = linear_power(field, shift, field.modulus() / 2, &factor);
                let part = gcd(field, &factor, &sub_scaled(field, &power, 1, &[1]));
                factors.extend([div_rem(field, &factor, &part).0, part]);
            }
        }
    }
    roots.sort_unstable();
    roots
}

/// `(t + shift)^exponent` modulo `modulus`.
fn linear_power(field: Field, shift: u64, exponent: u64, modulus: &[u64]) -> Vec<u64> {
    (0..=exponent.ilog2()).rev().fold(vec![1], |power, bit| {
        let mut square = mul(field, &power, &power);
        if exponent >> bit & 1 == 1 {
            square = mul(field, &square, &[shift, 1]);
        }
        div_rem(field, &square, modulus).1
    })
}
