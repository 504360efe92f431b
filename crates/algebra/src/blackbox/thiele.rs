//! The denominator of rational functions along a line, by Thiele's continued fraction.

use super::{Values, random_for};
use crate::Field;
use implicitize_base::Result;

/// The common denominator of `function` at `end`, divided by its value at `base`.
///
/// `end` gives the last coordinates. The others stay as in `base`.
pub(super) fn denominator(
    field: Field,
    function: &dyn Fn(&[u64]) -> Values,
    base: &[u64],
    end: &[u64],
) -> Result<Option<u64>> {
    let mut random = random_for(field, end);
    // A random combination of the functions has the denominators of all.
    let weight = field.random(&mut random);
    let mut levels: Vec<(u64, u64)> = Vec::new();
    loop {
        let node = field.random(&mut random);
        let mut point = base.to_vec();
        for (x, &end) in point[base.len() - end.len()..].iter_mut().zip(end) {
            *x = field.mul_add(node, field.sub(end, *x), *x);
        }
        let Some(values) = function(&point)? else { return Ok(None) };
        let (mut top, mut bottom) = (crate::univariate::evaluate(field, &values, weight), 1);
        for &(earlier, term) in &levels {
            let rest = field.sub(top, field.mul(term, bottom));
            (top, bottom) = (field.mul(field.sub(node, earlier), bottom), rest);
        }
        if bottom == 0 {
            let [at_base, at_end] = [0, 1].map(|x| convergent(field, &levels, x));
            return Ok((at_base != 0).then(|| field.mul(at_end, field.inv(at_base))));
        }
        levels.push((node, field.mul(top, field.inv(bottom))));
    }
}

/// The denominator at `x` of `term + (x - node) / (...)`, nested over the levels.
fn convergent(field: Field, levels: &[(u64, u64)], x: u64) -> u64 {
    let step = |(top, bottom): (u64, u64), &(node, term): &(u64, u64)| {
        (field.mul_add(term, top, field.mul(field.sub(x, node), bottom)), top)
    };
    levels.iter().rev().fold((1, 0), step).1
}
