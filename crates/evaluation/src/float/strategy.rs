//! Where the parameters are sampled.

use dashu_base::EstimatedLog2;
use implicitize_algebra::{Monomials, Poly, RationalMap, is_prime};
use implicitize_base::{Error, Named, Random, Result, random};
use nalgebra::DMatrix;
use num_complex::Complex64;
use rand::Rng;
use rand::seq::SliceRandom;
use std::f64::consts::{PI, TAU};

/// The highest power of a variable strays from its middle size by this many factors of `e`, either
/// way. On curves and surfaces of degree 2 to 100, 3 and 6 each gave fewer digits.
const RING: f64 = 4.0;

/// The greatest order of a lattice of roots of unity. Its angles are still distinct doubles, and two
/// monomials agree on it only by rare chance.
const MAX_ORDER: u64 = 1 << 48;

/// A way to choose samples. [`Sampling`] has the built-in ones.
pub trait Strategy: Send + Sync {
    /// The name under which results are reported.
    fn name(&self) -> &str;

    /// A matrix with one row for each of [`Request::count`] samples and one column for each of
    /// [`Request::variables`].
    ///
    /// Samples that are not finite or lie near a pole are dropped. If too few remain, the strategy
    /// is asked again for a larger set, which takes the place of the first.
    fn samples(&self, request: &mut Request) -> DMatrix<Complex64>;
}

/// What a [`Strategy`] is asked for, and its source of randomness.
#[derive(Clone, Debug)]
pub struct Request {
    pub(super) count: usize,
    angles: Vec<bool>,
    degrees: Vec<u32>,
    radii: Vec<f64>,
    /// For each variable, how many of its powers the columns can hold once denominators are cleared.
    powers: Vec<u64>,
    random: Random,
}

impl Request {
    pub(super) fn new(map: &RationalMap, support: &Monomials, count: usize, seed: u64) -> Self {
        let variables = map.parameters.len() + map.constants.len();
        let is_angle = |v: usize| map.parameters.get(v).is_some_and(|p| p.kind.is_angle());
        let degree = |v| map.polynomials().map(|poly| poly.degree_in(v)).fold(1, u32::max);
        Self {
            count,
            angles: (0..variables).map(is_angle).collect(),
            degrees: (0..variables).map(degree).collect(),
            radii: balancing_radii(map, variables),
            powers: (0..variables).map(|v| power_count(map, support, v)).collect(),
            random: random(seed, 0),
        }
    }

    /// The samples of `strategy`, if they have the shape that is asked for.
    pub(super) fn ask(&mut self, strategy: &dyn Strategy) -> Result<DMatrix<Complex64>> {
        let values = strategy.samples(self);
        if values.shape() != (self.count, self.variables()) {
            return Err(Error::input(format!(
                "the strategy `{}` returned {} samples of {} values, not {} of {}",
                strategy.name(),
                values.nrows(),
                values.ncols(),
                self.count,
                self.variables()
            )));
        }
        Ok(values)
    }

    /// The number of samples.
    pub fn count(&self) -> usize {
        self.count
    }

    /// The number of values in a sample: the parameters, then the symbolic constants.
    pub fn variables(&self) -> usize {
        self.angles.len()
    }

    /// Whether `variable` stands for `exp(i t)`, so that real points have it on the unit circle.
    pub fn is_angle(&self, variable: usize) -> bool {
        self.angles[variable]
    }

    /// The greatest degree in `variable` of a numerator or denominator, and at least 1.
    pub fn degree(&self, variable: usize) -> u32 {
        self.degrees[variable]
    }

    /// The modulus of `variable` at which the terms of each numerator and denominator are nearest
    /// to one size. The zeros and poles of the coordinates lie around it.
    pub fn radius(&self, variable: usize) -> f64 {
        self.radii[variable]
    }

    /// The next seeded random number in `[0, 1)`.
    pub fn uniform(&mut self) -> f64 {
        self.random.random()
    }

    /// The samples whose value in each row and column is `value` of them.
    fn each(
        &mut self,
        mut value: impl FnMut(&mut Self, usize, usize) -> Complex64,
    ) -> DMatrix<Complex64> {
        DMatrix::from_fn(self.count, self.variables(), |k, v| value(self, k, v))
    }

    /// The variable for a real value of the parameter. An angle is `radians` times the value.
    fn real(&self, variable: usize, value: f64, radians: f64) -> Complex64 {
        if self.is_angle(variable) { Complex64::cis(value * radians) } else { value.into() }
    }

    /// A rank-1 lattice: for each sample `k` and variable, `(k + 1) g` modulo a prime `order`, with
    /// a random `g` for each variable. With one `g` for all, the samples would lie on a curve.
    fn lattice(&mut self, order: u64) -> impl Fn(usize, usize) -> f64 + use<> {
        let mut steps: Vec<u64> = (1..=order / 2).collect();
        steps.shuffle(&mut self.random);
        move |k, v| ((k as u64 + 1) * steps[v % steps.len()] % order) as f64
    }
}

/// `count` samples of `variables` values each, for a function of which nothing is known.
pub fn plain_samples(
    strategy: &dyn Strategy,
    variables: usize,
    count: usize,
    seed: u64,
) -> Result<DMatrix<Complex64>> {
    let mut request = Request {
        count,
        angles: vec![false; variables],
        degrees: vec![1; variables],
        radii: vec![1.0; variables],
        powers: vec![count as u64; variables],
        random: random(seed, 0),
    };
    request.ask(strategy)
}

/// A bound on the powers of input `v` in the monomials of `support` over one common denominator.
fn power_count(map: &RationalMap, support: &Monomials, v: usize) -> u64 {
    let degree_of = |poly: &Poly| u64::from(poly.degree_in(v));
    let constant = v.checked_sub(map.parameters.len()).map(|c| map.coordinates.len() + c);
    let above = support.iter().map(|exponents| {
        let factors = map.fractions.iter().zip(exponents);
        let degrees = factors.map(|(fraction, &e)| degree_of(&fraction.numerator) * u64::from(e));
        degrees.sum::<u64>() + constant.map_or(0, |c| exponents[c].into())
    });
    let factors = map.fractions.iter().zip(support.degrees());
    let below = factors.map(|(fraction, e)| degree_of(&fraction.denominator) * u64::from(e));
    above.max().unwrap_or(0) + below.sum::<u64>() + 1
}

/// Fits the logarithms of the coefficients to their exponents, one variable at a time, by least
/// squares with a free level for each polynomial.
fn balancing_radii(map: &RationalMap, variables: usize) -> Vec<f64> {
    const SWEEPS: usize = 4;
    let sizes = |poly: &Poly| poly.coefficients().iter().map(|c| c.log2_est().into()).collect();
    let mut polys: Vec<(&Poly, Vec<f64>)> = map.polynomials().map(|p| (p, sizes(p))).collect();
    let mut logarithms = vec![0.0; variables];
    for v in (0..SWEEPS).flat_map(|_| 0..variables) {
        let (mut covariance, mut variance) = (0.0, 0.0);
        for (poly, sizes) in &polys {
            let exponents = poly.monomials().iter().map(|e| f64::from(e[v]));
            let mean = exponents.clone().sum::<f64>() / sizes.len() as f64;
            for (exponent, size) in exponents.zip(sizes) {
                covariance += (exponent - mean) * size;
                variance += (exponent - mean).powi(2);
            }
        }
        let step = if variance > 0.0 { -covariance / variance } else { 0.0 };
        logarithms[v] += step;
        for (poly, sizes) in &mut polys {
            let terms = sizes.iter_mut().zip(poly.monomials().iter());
            terms.for_each(|(size, e)| *size += step * f64::from(e[v]));
        }
    }
    logarithms.iter().map(|logarithm: &f64| logarithm.clamp(-900.0, 900.0).exp2()).collect()
}

implicitize_base::named_enum! {
    /// The built-in sample strategies.
    #[derive(Default)]
    pub enum Sampling "sampling" {
        /// Random complex numbers in a ring around the circle of [`Request::radius`].
        #[default]
        Annulus = "annulus",
        /// Random complex numbers of modulus 1.
        UnitComplex = "unit-complex",
        /// Roots of unity of a prime order, on a lattice that keeps the monomials distinct.
        RootsOfUnity = "roots-of-unity",
        /// Distinct random integers of either sign.
        Integers = "integers",
        /// Pairwise coprime integers: the first primes, in random places and with random signs.
        Coprime = "coprime",
        /// Real Chebyshev points of `[-1, 1]`, on a lattice if there are several variables.
        Chebyshev = "chebyshev",
    }
}

impl Strategy for Sampling {
    fn name(&self) -> &str {
        Named::name(*self)
    }

    fn samples(&self, request: &mut Request) -> DMatrix<Complex64> {
        match self {
            Self::Annulus => annulus(request),
            Self::UnitComplex => {
                request.each(|request, _, _| Complex64::cis(TAU * request.uniform()))
            }
            Self::RootsOfUnity => roots_of_unity(request),
            Self::Integers => integers(request),
            Self::Coprime => coprime(request),
            Self::Chebyshev => chebyshev(request),
        }
    }
}

/// Monomials are told apart where their sizes differ, and on the unit circle of an angle they differ
/// little. Far out they fail again, as the terms of top degree cancel among themselves.
fn annulus(request: &mut Request) -> DMatrix<Complex64> {
    request.each(|request, _, v| {
        let width = (RING / f64::from(request.degree(v))).min(1.0);
        let radius = request.radius(v) * (width * (2.0 * request.uniform() - 1.0)).exp();
        Complex64::from_polar(radius, TAU * request.uniform())
    })
}

/// Sample `k` gives variable `v` the value `w^(k g_v)`, for a root of unity `w` of prime order.
///
/// The steps `g_v` are those of Kronecker's substitution, and the order is above every exponent that
/// it gives. So no two monomials in the variables agree on the lattice, and a polynomial that vanishes
/// on all of it vanishes on the map. If it has more points than are asked for, one is drawn from
/// each of as many equal stretches.
fn roots_of_unity(request: &mut Request) -> DMatrix<Complex64> {
    let mut steps = Vec::new();
    let mut exponents: u64 = 1;
    for v in 0..request.variables() {
        let is_exhausted = exponents == MAX_ORDER;
        steps.push(if is_exhausted {
            request.random.random_range(1..MAX_ORDER)
        } else {
            exponents
        });
        exponents = exponents.saturating_mul(request.powers[v]).min(MAX_ORDER);
    }
    // A sample and its conjugate give the same rows, unless the points are real.
    let copies = if request.angles.iter().all(|&is_angle| is_angle) { 1 } else { 2 };
    let count = request.count as u64;
    let order = prime_above(exponents.max(copies * count));
    let start =
        |k: u64| (u128::from(k) * u128::from((order - 1) / copies) / u128::from(count)) as u64;
    let chosen: Vec<u64> =
        (0..count).map(|k| 1 + request.random.random_range(start(k)..start(k + 1))).collect();
    request.each(|_, k, v| {
        let position = u128::from(chosen[k]) * u128::from(steps[v]) % u128::from(order);
        Complex64::cis(TAU * position as f64 / order as f64)
    })
}

fn integers(request: &mut Request) -> DMatrix<Complex64> {
    let bound = request.count as i64 + 1;
    let mut pool: Vec<i64> = (-bound..=bound).filter(|&n| n != 0).collect();
    request.each(|request, k, v| {
        if k == 0 {
            pool.shuffle(&mut request.random);
        }
        request.real(v, pool[k] as f64, 1.0)
    })
}

fn coprime(request: &mut Request) -> DMatrix<Complex64> {
    let count = request.count;
    let mut primes: Vec<u64> =
        (2..).filter(|&n| is_prime(n)).take(count * request.variables()).collect();
    primes.shuffle(&mut request.random);
    request.each(|request, k, v| {
        let sign = if request.random.random() { 1.0 } else { -1.0 };
        request.real(v, sign * primes[v * count + k] as f64, 1.0)
    })
}

fn chebyshev(request: &mut Request) -> DMatrix<Complex64> {
    let order = prime_above(request.count as u64);
    let position = request.lattice(order);
    request.each(|request, k, v| {
        request.real(v, (PI * (position(k, v) + 0.5) / order as f64).cos(), PI)
    })
}

fn prime_above(bound: u64) -> u64 {
    (bound + 1..).find(|&n| is_prime(n)).expect("there is always a larger prime")
}
