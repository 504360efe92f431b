//! Random points on the image of a map over any prime field, with coordinates in an extension of it.

use crate::extension::Extension;
use implicitize_algebra::{MapMod, ModPoly, vector};
use implicitize_base::{Control, Random, Result};
use rustc_hash::FxHashMap;

/// The size in bits of a field in which a random point is seldom special. Bad luck there costs time
/// and nothing else.
pub const SAMPLE_BITS: f64 = 28.0;

/// Batches of values for some variables, and the powers of them that have been needed.
pub struct Values<'a> {
    extension: &'a Extension,
    count: usize,
    batches: &'a [Vec<u64>],
    powers: FxHashMap<(usize, u32), Vec<u64>>,
}

impl<'a> Values<'a> {
    pub fn new(extension: &'a Extension, count: usize, batches: &'a [Vec<u64>]) -> Self {
        Self { extension, count, batches, powers: FxHashMap::default() }
    }

    fn monomial(&mut self, exponents: &[u32]) -> Vec<u64> {
        let extension = self.extension;
        let mut product: Option<Vec<u64>> = None;
        for (v, &e) in exponents.iter().enumerate().filter(|(_, e)| **e > 0) {
            let power = self.powers.entry((v, e));
            let power = power.or_insert_with(|| extension.pow(&self.batches[v], e.into()));
            product = Some(product.map_or_else(|| power.clone(), |p| extension.mul(&p, power)));
        }
        product.unwrap_or_else(|| extension.ones(self.count))
    }

    /// The values of `poly`.
    pub fn polynomial(&mut self, poly: &ModPoly, control: &Control) -> Result<Vec<u64>> {
        let mut sum = vec![0; self.count * self.extension.degree()];
        for (exponents, &c) in poly.terms() {
            control.check()?;
            vector::add_scaled(self.extension.field, &mut sum, c, &self.monomial(exponents));
        }
        Ok(sum)
    }

    /// At one point: the value of `poly`, and the batch of `t d/dt` of it for the first `count`
    /// variables `t`.
    fn value_and_slopes(&mut self, poly: &ModPoly, count: usize) -> (Vec<u64>, Vec<u64>) {
        let (field, degree) = (self.extension.field, self.extension.degree());
        let (mut value, mut slopes) = (vec![0; degree], vec![0; degree * count]);
        for (exponents, &c) in poly.terms() {
            let monomial = self.monomial(exponents);
            vector::add_scaled(field, &mut value, c, &monomial);
            for (v, &e) in exponents[..count].iter().enumerate().filter(|(_, e)| **e > 0) {
                let factor = field.mul(c, field.reduce(e.into()));
                for (slope, &x) in slopes[v..].iter_mut().step_by(count).zip(&monomial) {
                    *slope = field.mul_add(factor, x, *slope);
                }
            }
        }
        (value, slopes)
    }
}

/// The images of random inputs, in homogeneous coordinates: the outputs, and then 1.
///
/// A pole gives the point whose coordinates are all zero, which satisfies every form.
pub struct Samples {
    pub extension: Extension,
    pub count: usize,
    /// One batch for each coordinate.
    pub coordinates: Vec<Vec<u64>>,
}

impl Samples {
    /// `count` samples, which is at least one.
    pub fn new(
        map: &MapMod,
        extension: Extension,
        count: usize,
        random: &mut Random,
        control: &Control,
    ) -> Result<Self> {
        let entries = (map.inputs() + map.outputs()) * count * extension.degree();
        control.reserve(16.0 * entries as f64, "the samples")?;
        let inputs: Vec<_> = (0..map.inputs()).map(|_| extension.random(count, random)).collect();
        Self::at(map, extension, count, &inputs, control)
    }

    /// The samples at `count` given inputs, with one batch for each variable.
    pub fn at(
        map: &MapMod,
        extension: Extension,
        count: usize,
        inputs: &[Vec<u64>],
        control: &Control,
    ) -> Result<Self> {
        let mut values = Values::new(&extension, count, inputs);
        let (mut coordinates, mut poles) = (Vec::new(), Vec::new());
        let mut inverse: Option<(&ModPoly, Vec<u64>)> = None;
        for (numerator, denominator) in map.fractions() {
            let known = inverse.take().filter(|(last, _)| *last == denominator);
            let inverses = match known {
                Some((_, inverses)) => inverses,
                None => extension.invert(values.polynomial(denominator, control)?),
            };
            poles.extend((0..count).filter(|&i| extension.is_zero(&inverses, i)));
            coordinates.push(extension.mul(&values.polynomial(numerator, control)?, &inverses));
            inverse = Some((denominator, inverses));
        }
        coordinates.extend_from_slice(&inputs[map.parameters()..]);
        coordinates.push(extension.ones(count));
        for pole in poles {
            for batch in &mut coordinates {
                batch[pole..].iter_mut().step_by(count).for_each(|c| *c = 0);
            }
        }
        Ok(Self { extension, count, coordinates })
    }

    /// Whether some sample is a pole.
    pub fn has_pole(&self) -> bool {
        let last = &self.coordinates[self.coordinates.len() - 1];
        last[..self.count].contains(&0)
    }

    /// The batch of one coordinate of the first `count` samples.
    pub fn first(&self, coordinate: usize, count: usize) -> Vec<u64> {
        let parts = self.coordinates[coordinate].chunks(self.count);
        parts.flat_map(|part| &part[..count]).copied().collect()
    }
}

/// The rank of the Jacobian of all outputs at a random point.
///
/// The image has at least this dimension. It has more by bad luck, or if the map is inseparable.
pub fn jacobian_rank(map: &MapMod, random: &mut Random, control: &Control) -> Result<usize> {
    let (field, width) = (map.field(), map.parameters());
    if width == 0 {
        return Ok(map.constants());
    }
    let extension = Extension::with_bits(field, SAMPLE_BITS, random);
    // The row `a x - b y`, for rows `a`, `b` and elements `x`, `y`.
    let cross = |a: &[u64], x: &[u64], b: &[u64], y: &[u64]| {
        let spread = |x: &[u64]| x.iter().flat_map(|&c| vec![c; width]).collect::<Vec<_>>();
        let mut row = extension.mul(a, &spread(x));
        vector::add_scaled(field, &mut row, field.neg(1), &extension.mul(b, &spread(y)));
        row
    };
    let point: Vec<_> = (0..map.inputs()).map(|_| extension.random(1, random)).collect();
    let mut values = Values::new(&extension, 1, &point);
    let mut pivots: Vec<(usize, Vec<u64>)> = Vec::new();
    for (numerator, denominator) in map.fractions() {
        control.check()?;
        let (f, df) = values.value_and_slopes(numerator, width);
        let (g, dg) = values.value_and_slopes(denominator, width);
        // Clearing the denominator scales a row, which cannot raise the rank, even at a pole.
        let mut row = cross(&df, &g, &dg, &f);
        for (column, pivot) in &pivots {
            if !extension.is_zero(&row, *column) {
                let entry = |row: &[u64]| extension.element(row, *column).collect::<Vec<_>>();
                row = cross(&row, &entry(pivot), pivot, &entry(&row));
            }
        }
        if let Some(column) = (0..width).find(|&column| !extension.is_zero(&row, column)) {
            pivots.push((column, row));
        }
        if pivots.len() == width {
            break;
        }
    }
    Ok(pivots.len() + map.constants())
}
