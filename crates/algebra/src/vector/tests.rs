//! Every kernel on every instruction set, against the scalar field.

use super::simd::InstructionSet;
use super::*;
use crate::Primes;
use implicitize_base::Random;
use rand::Rng;

/// Primes on both sides of each boundary of the SIMD range, and at both ends of the working size.
pub(crate) fn fields() -> Vec<Field> {
    let below = [2, 7, 19, 20, 31, 48, 49, 50, 62]
        .map(|bits| Primes::with_bits(bits, &[]).next().unwrap().field);
    let above = [(1 << 19) + 21, (1 << 48) + 21].map(Field::new);
    [&below[..], &above].concat()
}

/// Calls `test` with sources of values: random ones, and constants that make sums largest.
fn for_each_case(test: impl Fn(InstructionSet, Field, &mut dyn FnMut(usize) -> Vec<u64>)) {
    for field in fields() {
        let p = field.modulus();
        let extremes = [0, 1, p / 2, p / 2 + 1, p - 1];
        let mixed = |random: &mut Random| match random.random_range(0..10) {
            i @ 0..5 => extremes[i],
            _ => field.random(random),
        };
        for set in InstructionSet::available() {
            let mut random = implicitize_base::random(p, 0);
            test(set, field, &mut |n| (0..n).map(|_| mixed(&mut random)).collect());
            test(set, field, &mut |n| vec![extremes[random.random_range(2..5)]; n]);
        }
    }
}

#[test]
fn formulas_match_the_field() {
    for_each_case(|set, f, draw| {
        for n in (0..20).chain([1001]) {
            let (a, x, b, y, c) = (draw(n), draw(n), draw(n), draw(n), draw(1)[0]);
            macro_rules! check {
                ($formula:expr, $operands:expr, $expected:expr) => {
                    let mut out = a.clone();
                    set.run(f, map($formula, &mut out, $operands));
                    assert_eq!(out, (0..n).map($expected).collect::<Vec<_>>(), "{set:?} {f:?}");
                };
            }
            check!(Mul, [&x, &b], |i| f.mul(x[i], b[i]));
            check!(MulAssign, [&b], |i| f.mul(a[i], b[i]));
            check!(Scale(c), [], |i| f.mul(a[i], c));
            check!(AddScaled(c), [&b], |i| f.mul_add(c, b[i], a[i]));
            check!(AddProduct, [&x, &b], |i| f.mul_add(x[i], b[i], a[i]));
            check!(SubProduct, [&x, &b], |i| f.sub(a[i], f.mul(x[i], b[i])));
            check!(Horner(c), [&b], |i| f.mul_add(a[i], b[i], c));
            check!(Cross, [&x, &b, &y], |i| f.sub(f.mul(a[i], x[i]), f.mul(b[i], y[i])));
        }
    });
}

#[test]
fn sums_match_the_field() {
    for_each_case(|set, field, draw| {
        for n in [0, 1, 31, 32, 33, 192, 193, 500, 70_000] {
            let (a, b) = (&draw(n), &draw(n + 3));
            assert_eq!(set.run(field, sums::Dot { field, a, b }), field.dot(a, b), "{set:?}");
        }
        for (n, terms) in [(0, 3), (5, 0), (3, 12), (13, 25), (32, 7), (77, 50), (9, 4100)] {
            let (coefficients, rows, stride) = (&draw(terms), &draw(terms * (n + 2)), n + 2);
            let mut out = draw(n);
            set.run(field, sums::Combine { out: &mut out, coefficients, rows, stride });
            for (i, &value) in out.iter().enumerate() {
                let column: Vec<u64> = rows.iter().skip(i).step_by(stride).copied().collect();
                assert_eq!(value, field.dot(coefficients, &column), "{set:?} {field:?}");
            }
        }
    });
}

#[test]
fn inverses_match_the_field() {
    for_each_case(|set, field, draw| {
        for n in [0, 1, 15, 16, 33, 127, 128, 301] {
            let mut values = draw(n);
            let expected: Vec<u64> = values.iter().map(|&a| field.inv(a)).collect();
            set.run(field, inversion::Invert { field, values: &mut values });
            assert_eq!(values, expected, "{set:?} {field:?}");
        }
    });
}
