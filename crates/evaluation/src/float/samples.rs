//! Parameter values away from the poles, and the rows that they give.

use super::nested::Accurate;
use super::precise::{Precise, Wide};
use super::{Request, Strategy};
use implicitize_algebra::{IBig, Monomials, Poly, RationalMap};
use implicitize_base::{Control, Error, Result, random};
use nalgebra::DMatrix;
use num_complex::Complex64;
use rand::Rng;
use rayon::prelude::*;

/// A sample is near a pole if one Newton step to it is shorter than `2^NEAR_POLE` of the sample,
/// over the degree. Rows from there say little that the next sample near that pole does not.
const NEAR_POLE: f64 = -10.0;

/// A point is real if no imaginary part is above this fraction of its coordinate. Its real row is
/// valid all the same, so the choice only decides whether a nearly zero row is kept.
const NEARLY_REAL: f64 = 1e-9;

/// How often a strategy is asked before it is found to give too few usable samples.
const ROUNDS: u64 = 8;

/// Bits of a stored point: enough for double-double arithmetic.
pub(super) const POINT_BITS: usize = 112;

/// The part of a sample's complex row that a row of the real matrix holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    /// The real part.
    Real,
    /// The imaginary part.
    Imaginary,
}

#[derive(Clone, Debug)]
struct Sample {
    values: Vec<Complex64>,
    /// Real square root `i` is negative where bit `i` is set.
    signs: usize,
    point: Vec<Precise>,
}

/// Samples of a map. An equation has real coefficients, so a complex point gives two real rows.
#[derive(Clone, Debug)]
pub struct Samples {
    map: PreciseMap,
    samples: Vec<Sample>,
    rows: Vec<(usize, Part)>,
}

impl Samples {
    /// As many samples from `strategy` as give exactly `rows` rows.
    ///
    /// If the real square roots are variables of `support`, they run through all their signs.
    /// Otherwise they are positive.
    pub fn draw(
        map: &RationalMap,
        strategy: &dyn Strategy,
        support: &Monomials,
        rows: usize,
        seed: u64,
        control: &Control,
    ) -> Result<Self> {
        let (precise, name) = (PreciseMap::new(map), strategy.name());
        let conjugates = support.variables() > map.ambient_size();
        let mut request = Request::new(map, support, rows.div_ceil(2), seed);
        for _ in 0..ROUNDS {
            let values = request.ask(strategy)?;
            let usable = precise.at_all(&values, conjugates, NEAR_POLE, control)?;
            let mut samples = Self::new(precise.clone(), usable.into_iter().flatten().collect());
            if samples.rows.len() >= rows {
                samples.rows.truncate(rows);
                samples.samples.truncate(samples.rows.last().map_or(0, |row| row.0 + 1));
                return Ok(samples);
            }
            let growth = (rows as f64 / samples.rows.len() as f64).min(2.0);
            request.count = (request.count as f64 * growth * 1.01).ceil() as usize;
        }
        Err(Error::no_answer(format!("nearly all `{name}` samples are poles or not finite")))
    }

    /// The given samples, one in each row, however near a pole. Those that are poles, or are not
    /// finite, are left out, and their positions returned.
    pub fn given(
        map: &RationalMap,
        values: &DMatrix<Complex64>,
        control: &Control,
    ) -> Result<(Self, Vec<usize>)> {
        let precise = PreciseMap::new(map);
        let usable = precise.at_all(values, false, f64::NEG_INFINITY, control)?;
        let poles = (0..usable.len()).filter(|&k| usable[k].is_none()).collect();
        Ok((Self::new(precise, usable.into_iter().flatten().collect()), poles))
    }

    /// Finite points, one in each row, that come from no map.
    pub fn of_points(points: &DMatrix<Complex64>) -> Self {
        // A map of constants alone gives each sample back as its point.
        let map = PreciseMap { inputs: points.ncols(), ..PreciseMap::default() };
        let sample = |k: usize| {
            let values: Vec<Complex64> = points.row(k).iter().copied().collect();
            Sample { point: map.input(&values, 0, POINT_BITS), values, signs: 0 }
        };
        let samples = (0..points.nrows()).map(sample).collect();
        Self::new(map, samples)
    }

    fn new(map: PreciseMap, samples: Vec<Sample>) -> Self {
        let is_real = |x: Wide| x.mantissa.im.abs() <= NEARLY_REAL * x.mantissa.re.abs();
        let mut rows = Vec::new();
        for (k, sample) in samples.iter().enumerate() {
            rows.push((k, Part::Real));
            if !sample.point.iter().map(Precise::rounded).all(is_real) {
                rows.push((k, Part::Imaginary));
            }
        }
        Self { map, samples, rows }
    }

    /// The samples with each coordinate multiplied by `1 + noise * u`, for a random `u` of mean 0
    /// and variance 1. Such points cannot be evaluated again, so they do not go with refinement.
    pub fn perturbed(mut self, noise: f64, seed: u64) -> Self {
        if noise == 0.0 {
            return self;
        }
        let mut random = random(seed, 2);
        let reach = noise * 3f64.sqrt();
        for sample in &mut self.samples {
            for coordinate in &mut sample.point[..self.map.fractions.len()] {
                let change = Precise::exactly((reach * random.random_range(-1.0..1.0)).into());
                *coordinate =
                    coordinate.times(&change, POINT_BITS).plus(coordinate.clone(), POINT_BITS);
            }
        }
        self
    }

    /// The sample and the part that each row of the matrix comes from.
    pub fn rows(&self) -> &[(usize, Part)] {
        &self.rows
    }

    /// The map's variables at each sample: the parameters, then the constants.
    pub fn values(&self) -> DMatrix<Complex64> {
        DMatrix::from_fn(self.count(), self.map.inputs, |k, v| self.samples[k].values[v])
    }

    /// The coordinates, then the constants, at each sample. They may be past the range of doubles.
    pub fn points(&self) -> DMatrix<Complex64> {
        let size = self.map.fractions.len() + self.map.inputs - self.map.parameters;
        DMatrix::from_fn(self.count(), size, |k, v| self.samples[k].point[v].rounded().shifted(0))
    }

    pub(super) fn count(&self) -> usize {
        self.samples.len()
    }

    /// The variables of an implicit equation at each sample, to [`POINT_BITS`] bits.
    pub(super) fn stored_points(&self) -> Vec<&[Precise]> {
        self.samples.iter().map(|sample| &sample.point[..]).collect()
    }

    /// The variables of an implicit equation at sample `k`, to `bits` bits.
    pub(super) fn point(&self, k: usize, bits: usize) -> Vec<Precise> {
        let Sample { values, signs, point } = &self.samples[k];
        let again = (bits > POINT_BITS).then(|| self.map.point(values, *signs, bits));
        again.flatten().unwrap_or_else(|| point.clone())
    }
}

/// A map that can be evaluated to any precision.
#[derive(Clone, Debug, Default)]
struct PreciseMap {
    parameters: usize,
    /// The number of parameters and constants.
    inputs: usize,
    radicands: Vec<IBig>,
    real_roots: usize,
    fractions: Vec<[Accurate; 2]>,
    /// The distinct denominators that have more than one term.
    denominators: Vec<Denominator>,
}

#[derive(Clone, Debug)]
struct Denominator {
    value: Accurate,
    degree: f64,
    /// `t` times the derivative by `t`, for each input.
    slopes: Vec<Accurate>,
}

impl PreciseMap {
    fn new(map: &RationalMap) -> Self {
        let inputs = map.parameters.len() + map.constants.len();
        let mut distinct: Vec<&Poly> = Vec::new();
        for poly in map.fractions.iter().map(|f| &f.denominator) {
            if poly.term_count() > 1 && !distinct.contains(&poly) {
                distinct.push(poly);
            }
        }
        let denominator = |poly: &Poly| Denominator {
            value: Accurate::new(poly),
            degree: poly.degree() as f64,
            slopes: (0..inputs).map(|v| Accurate::new(&poly.map_terms(|e, c| c * e[v]))).collect(),
        };
        let fractions =
            map.fractions.iter().map(|f| [&f.numerator, &f.denominator].map(Accurate::new));
        Self {
            parameters: map.parameters.len(),
            inputs,
            radicands: map.radicands.clone(),
            real_roots: map.real_radicands().len(),
            fractions: fractions.collect(),
            denominators: distinct.into_iter().map(denominator).collect(),
        }
    }

    /// The sample in each row of `values`, unless it is within `2^nearness` of a pole.
    fn at_all(
        &self,
        values: &DMatrix<Complex64>,
        conjugates: bool,
        nearness: f64,
        control: &Control,
    ) -> Result<Vec<Option<Sample>>> {
        let sample = |k: usize| {
            let values: Vec<Complex64> = values.row(k).iter().copied().collect();
            let signs = if conjugates { k } else { 0 };
            let usable = values.iter().all(|z| z.is_finite())
                && !self.is_near_pole(&values, signs, nearness);
            let point = usable.then(|| self.point(&values, signs, POINT_BITS))??;
            Some(Sample { values, signs, point })
        };
        (0..values.nrows()).into_par_iter().map(|k| control.check().map(|()| sample(k))).collect()
    }

    fn is_near_pole(&self, values: &[Complex64], signs: usize, nearness: f64) -> bool {
        let input = |bits| self.input(values, signs, bits);
        let size = |poly: &Accurate| poly.evaluate(&input, 8).rounded().log2();
        self.denominators.iter().any(|denominator| {
            let limit = size(&denominator.value) + denominator.degree.log2() - nearness;
            denominator.slopes.iter().any(|slope| size(slope) > limit)
        })
    }

    /// The coordinates, the constants and the real square roots, unless the sample is a pole.
    fn point(&self, values: &[Complex64], signs: usize, bits: usize) -> Option<Vec<Precise>> {
        let input = |bits| self.input(values, signs, bits);
        let coordinates = self.fractions.iter().map(|[numerator, denominator]| {
            let below = denominator.evaluate(&input, bits);
            (!below.is_zero()).then(|| numerator.evaluate(&input, bits).over(&below, bits))
        });
        let kept = input(bits).into_iter().take(self.inputs + self.real_roots);
        coordinates.chain(kept.skip(self.parameters).map(Some)).collect()
    }

    /// The variables of the map's polynomials.
    fn input(&self, values: &[Complex64], signs: usize, bits: usize) -> Vec<Precise> {
        let roots = self.radicands.iter().enumerate().map(|(i, radicand)| {
            let root = Precise::square_root(radicand, bits);
            let negative = i < self.real_roots && signs.unbounded_shr(i as u32) & 1 == 1;
            if negative { root.negated() } else { root }
        });
        values.iter().map(|&z| Precise::exactly(z)).chain(roots).collect()
    }
}
