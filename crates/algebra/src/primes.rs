//! Streams of primes in which given square roots exist.

use crate::{Field, IBig, ModPoly, Poly};
use implicitize_base::Random;
use rand::Rng;

/// The size of the working primes. It leaves the SIMD kernels room to add up products before they
/// reduce, both in 52-bit integer lanes and in double precision.
pub const PRIME_BITS: u32 = 49;

/// Whether `n`, below 2^62, is prime. The Miller-Rabin bases are Sinclair's, which decide it.
pub fn is_prime(n: u64) -> bool {
    const SMALL: [u64; 18] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61];
    if let Some(&factor) = SMALL.iter().find(|&&q| n.is_multiple_of(q)) {
        return n == factor;
    }
    if n == 1 {
        return false;
    }
    // The first base turns away nearly every composite, so the others are tried together.
    passes_strong_test(n, [2])
        && passes_strong_test(n, [325, 9375, 28178, 450775, 9780504, 1795265022])
}

/// Whether the odd number `n` is a strong probable prime to every base.
///
/// The powers advance side by side, so that the processor overlaps their multiplications.
fn passes_strong_test<const N: usize>(n: u64, bases: [u64; N]) -> bool {
    let ring = Field::new(n);
    let twos = (n - 1).trailing_zeros();
    let odd_part = n >> twos;
    let bases = bases.map(|base| ring.reduce(base));
    let mut powers = bases;
    for bit in (0..odd_part.ilog2()).rev() {
        let is_set = odd_part >> bit & 1 == 1;
        for (power, &base) in powers.iter_mut().zip(&bases) {
            let square = ring.mul(*power, *power);
            *power = if N == 1 && base == 2 {
                // Doubling needs no multiplication, and no branch that could be mispredicted.
                ring.add(square, square * u64::from(is_set))
            } else if is_set {
                ring.mul(square, base)
            } else {
                square
            };
        }
    }
    powers.into_iter().zip(bases).all(|(x, base)| {
        let squares = std::iter::successors(Some(x), |&x| Some(ring.mul(x, x)));
        base == 0 || x == 1 || squares.take(twos as usize).any(|x| x == n - 1)
    })
}

/// A prime field with a value for each square root in the coefficients.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Embedding {
    /// The field.
    pub field: Field,
    /// A nonzero root of each radicand.
    pub roots: Vec<u64>,
}

impl Embedding {
    /// The embedding modulo `p`, if `p` is prime and every radicand is a nonzero square there.
    pub fn new(p: u64, radicands: &[IBig]) -> Option<Self> {
        let field = (p > 2 && is_prime(p)).then(|| Field::new(p))?;
        let root = |n| field.sqrt(field.reduce_big(n)).filter(|&root| root != 0);
        Some(Self { field, roots: radicands.iter().map(root).collect::<Option<_>>()? })
    }

    /// An embedding drawn uniformly from those whose prime has exactly `bits` bits.
    pub fn random(bits: u32, radicands: &[IBig], random: &mut Random) -> Self {
        loop {
            let p = random.random_range(1 << (bits - 1)..1 << bits) | 1;
            if let Some(embedding) = Self::new(p, radicands) {
                return embedding.conjugate(random.random());
            }
        }
    }

    /// The image of a polynomial whose last variables are the square roots, in its other variables.
    pub fn reduce(&self, poly: &Poly) -> ModPoly {
        let image = poly.modulo(self.field);
        if self.roots.is_empty() {
            return image;
        }
        let mut values = vec![None; poly.variables() - self.roots.len()];
        values.extend(self.roots.iter().copied().map(Some));
        image.specialize(self.field, &values)
    }

    /// The embedding with root `i` negated wherever bit `i` of `signs` is set.
    pub fn conjugate(&self, signs: u64) -> Self {
        let signed = |(i, &root)| if signs >> i & 1u64 == 1 { self.field.neg(root) } else { root };
        Self { field: self.field, roots: self.roots.iter().enumerate().map(signed).collect() }
    }
}

/// A fixed sequence of embeddings with distinct primes.
#[derive(Clone, Debug)]
pub struct Primes {
    /// The next number to try.
    candidate: u64,
    /// The candidates descend by this power of two.
    step: u64,
    /// Whether they start again, with half the step, when they fall below the working size.
    is_fourier: bool,
    radicands: Vec<IBig>,
}

impl Primes {
    /// The working primes, of [`PRIME_BITS`] bits, largest first.
    pub fn new(radicands: &[IBig]) -> Self {
        Self::with_bits(PRIME_BITS, radicands)
    }

    /// Primes of at most `bits` bits, up to 62, largest first.
    pub fn with_bits(bits: u32, radicands: &[IBig]) -> Self {
        let radicands = radicands.to_vec();
        Self { candidate: (1 << bits) - 1, step: 2, is_fourier: false, radicands }
    }

    /// Working primes with many roots of unity: by descending [`Field::two_adicity`], which is above
    /// 32 for the first three thousand.
    pub fn fourier(radicands: &[IBig]) -> Self {
        // Starting below the working size makes the first call begin the widest step.
        let step = 1 << PRIME_BITS;
        Self { candidate: 0, step, is_fourier: true, radicands: radicands.to_vec() }
    }
}

impl Iterator for Primes {
    type Item = Embedding;

    fn next(&mut self) -> Option<Embedding> {
        loop {
            if self.is_fourier && self.candidate >> (PRIME_BITS - 1) == 0 && self.step > 4 {
                // The candidates are one more than the odd multiples of half the step.
                self.step /= 2;
                self.candidate = (1 << PRIME_BITS) - self.step / 2 + 1;
            }
            if self.candidate < 3 {
                return None;
            }
            let embedding = Embedding::new(self.candidate, &self.radicands);
            self.candidate = self.candidate.saturating_sub(self.step);
            if embedding.is_some() {
                return embedding;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn primality_matches_trial_division() {
        for n in 0..20_000u64 {
            assert_eq!(is_prime(n), n > 1 && (2..=n.isqrt()).all(|q| n % q != 0), "{n}");
        }
        // A strong pseudoprime to every prime base up to 23.
        assert!(!is_prime(149_491 * 747_451 * 34_233_211));
    }

    #[test]
    fn fourier_primes_are_distinct_and_have_long_transforms() {
        let fields: Vec<Field> = Primes::fourier(&[]).take(300).map(|e| e.field).collect();
        assert!(fields[0].two_adicity() >= 40);
        assert!(fields.is_sorted_by_key(|f| std::cmp::Reverse((f.two_adicity(), f.modulus()))));
        assert!(fields.windows(2).all(|pair| pair[0] != pair[1]));
        for field in fields {
            assert_eq!(field.modulus().ilog2() + 1, PRIME_BITS);
            assert_eq!(field.pow(field.root_of_unity(33), 1 << 32), field.modulus() - 1);
        }
    }

    #[test]
    fn roots_square_to_their_radicands() {
        let radicands = [IBig::from(2), IBig::from(15), IBig::from(-1)];
        for Embedding { field, roots } in Primes::new(&radicands).take(5) {
            let squares: Vec<u64> = roots.iter().map(|&r| field.mul(r, r)).collect();
            assert_eq!(squares, [2, 15, field.modulus() - 1]);
        }
    }
}
