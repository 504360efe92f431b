//! The check that polynomials vanish on a map over a prime field.
//!
//! Substituting the map and clearing denominators gives a polynomial `N` in the inputs. It is tested at
//! random points of an extension field that is far larger than its degree (Schwartz and Zippel), or for a
//! proof, on a grid that is larger than its degree in each input.

use crate::extension::Extension;
use crate::samples::{Samples, Values};
use implicitize_algebra::{MapMod, ModPoly};
use implicitize_base::{Control, Error, Random, Result};
use implicitize_evaluation::vanishing::Evidence;
use rayon::prelude::*;
use rustc_hash::FxHashSet;

/// The least number of bits in the error bound.
const ERROR_BITS: f64 = 100.0;
/// The bits that each point adds to it, at least. A product costs the square of the extension's degree
/// but hardly depends on the number of points, so a small field with a dozen points is fastest.
const BITS_PER_POINT: f64 = 8.0;

/// The points of a grid that are evaluated together.
const BATCH: usize = 256;
/// The most products modulo the prime that a proof may take: some minutes.
const MAX_PROOF_WORK: f64 = 1e11;

/// What the test has shown, or `None` if one of `polys` certainly does not vanish on `map`.
pub fn vanishes(
    map: &MapMod,
    polys: &[ModPoly],
    random: &mut Random,
    control: &Control,
) -> Result<Option<Evidence>> {
    // Over the product of the distinct denominators, no coordinate has a part of higher degree.
    let denominators: FxHashSet<&ModPoly> = map.fractions().iter().map(|(_, g)| g).collect();
    let below: u64 = denominators.iter().map(|g| g.degree()).sum();
    let above = map.fractions().iter().map(|(f, _)| f.degree()).fold(1, u64::max);
    let degree = polys.iter().map(ModPoly::degree).fold(1, u64::max);
    // The degree of `N`, doubled to cover the poles that are redrawn.
    let lost_bits = (2.0 * degree as f64 * (above + below) as f64).log2();
    if lost_bits + BITS_PER_POINT > 64.0 {
        return Err(Error::limit("the degree is too high for the answer to be certified"));
    }
    let extension = Extension::with_bits(map.field(), lost_bits + BITS_PER_POINT, random);
    let bits = extension.bits() - lost_bits;
    let count = (ERROR_BITS / bits).ceil() as usize;
    let samples = loop {
        let samples = Samples::new(map, extension.clone(), count, random, control)?;
        if !samples.has_pole() {
            break samples;
        }
    };
    let error_bits = Some((count as f64 * bits) as u32);
    let evidence = Evidence { error_bits, primes: 1, points: count as u64 };
    Ok(are_zero(polys, &samples, control)?.then_some(evidence))
}

fn are_zero(polys: &[ModPoly], samples: &Samples, control: &Control) -> Result<bool> {
    let start = || Values::new(&samples.extension, samples.count, &samples.coordinates);
    let is_zero = |values: &mut Values<'_>, poly: &ModPoly| {
        Ok(!poly.is_zero() && values.polynomial(poly, control)?.iter().all(|&c| c == 0))
    };
    polys.par_iter().map_init(start, is_zero).try_reduce(|| true, |a, b| Ok(a && b))
}

/// Decides for certain whether `polys` vanish on `map`.
pub fn prove(
    map: &MapMod,
    polys: &[ModPoly],
    random: &mut Random,
    control: &Control,
) -> Result<Option<Evidence>> {
    let denominators: FxHashSet<&ModPoly> = map.fractions().iter().map(|(_, g)| g).collect();
    let degree = polys.iter().map(ModPoly::degree).fold(1, u64::max) as f64;
    // One more than the degree of `N` in each input.
    let side = |v: usize| {
        let below: f64 = denominators.iter().map(|g| f64::from(g.degree_in(v))).sum();
        let is_output = u32::from(v >= map.parameters());
        let above = map.fractions().iter().map(|(f, _)| f.degree_in(v)).fold(is_output, u32::max);
        degree * (f64::from(above) + below) + 1.0
    };
    let sides: Vec<f64> = (0..map.inputs()).map(side).collect();
    let points: f64 = sides.iter().product();
    // In a field this large, a random grid seldom has a pole or a repeated value.
    let bits = (16.0 * points * sides.iter().sum::<f64>().max(1.0)).log2().min(64.0);
    let extension = Extension::with_bits(map.field(), bits, random);
    let parts = map.fractions().iter().flat_map(|(f, g)| [f, g]);
    let terms: usize = parts.chain(polys).map(ModPoly::term_count).sum();
    let work = 3.0 * points * (terms * extension.degree().pow(2)) as f64;
    if work > MAX_PROOF_WORK {
        return Err(Error::limit(format!(
            "a proof needs {work:.0e} operations, which is past the limit"
        ))
        .with_help("the default certificate has an error bound of 2^-100"));
    }
    let points = points as usize;
    'grids: loop {
        let axes: Vec<_> =
            sides.iter().map(|&side| distinct(&extension, side as usize, random)).collect();
        let task = control.task("proof", Some(points as u64));
        for start in (0..points).step_by(BATCH) {
            let count = BATCH.min(points - start);
            let inputs = grid_points(&axes, start..start + count);
            let samples = Samples::at(map, extension.clone(), count, &inputs, control)?;
            if samples.has_pole() {
                continue 'grids;
            }
            if !are_zero(polys, &samples, control)? {
                return Ok(None);
            }
            task.advance(count as u64)?;
        }
        return Ok(Some(Evidence { error_bits: None, primes: 1, points: points as u64 }));
    }
}

/// `count` distinct random elements.
fn distinct(extension: &Extension, count: usize, random: &mut Random) -> Vec<Vec<u64>> {
    let mut seen = FxHashSet::default();
    let drawn = std::iter::repeat_with(|| extension.random(1, random));
    drawn.filter(|element| seen.insert(element.clone())).take(count).collect()
}

/// The points with these numbers of the grid that the `axes` span, as one batch for each axis.
fn grid_points(axes: &[Vec<Vec<u64>>], numbers: std::ops::Range<usize>) -> Vec<Vec<u64>> {
    let mut stride = 1;
    let batch = |axis: &Vec<Vec<u64>>| {
        let elements: Vec<_> = numbers.clone().map(|i| &axis[i / stride % axis.len()]).collect();
        stride *= axis.len();
        (0..axis[0].len()).flat_map(|k| elements.iter().map(move |element| element[k])).collect()
    };
    axes.iter().map(batch).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use implicitize_algebra::{Embedding, Field, Poly};
    use implicitize_syntax::{Symbols, parse_map};

    #[test]
    fn a_polynomial_that_is_zero_at_every_point_of_the_field_is_refused() {
        let (control, random) = (&Control::new(), &mut implicitize_base::random(1, 0));
        let cusp = parse_map("x = t^2; y = t^3", &Symbols::default(), control).unwrap();
        for p in [2, 3, 7] {
            let field = Field::new(p);
            let map = cusp.modulo(&Embedding { field, roots: Vec::new() }).unwrap();
            let binomial = |a: [u32; 2], b: [u32; 2]| {
                [(&Poly::term(&a, 1) - &Poly::term(&b, 1)).modulo(field)]
            };
            let (right, wrong) = (binomial([3, 0], [0, 2]), binomial([p as u32, 0], [1, 0]));
            for check in [vanishes, prove] {
                let evidence = check(&map, &right, random, control).unwrap().unwrap();
                assert!(evidence.error_bits.is_none_or(|bits| bits >= 100));
                assert_eq!(check(&map, &wrong, random, control).unwrap(), None);
            }
        }
    }
}
