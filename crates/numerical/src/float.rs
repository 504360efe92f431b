//! The equation of a hypersurface with floating-point coefficients, which nothing certifies.

use crate::columns::{Support, without_common_monomial};
use crate::job::Job;
use crate::recipe::Columns;
use crate::system::{MonomialMatrix, Outcome, digits_above};
use dashu_base::{BitTest, UnsignedAbs};
use implicitize_algebra::{IBig, Monomials, RBig, Sparse, UBig};
use implicitize_base::{Error, ErrorKind, Result, option};
use implicitize_evaluation::float::{
    Basis, SampledMatrix, Samples, Sampling, Scaling, times_power_of_two,
};
use implicitize_kernel::svd::Gap;
use implicitize_syntax::Notation;
use nalgebra::DVector;

/// Digits at which refinement stops: enough that the doubles are nearly always correctly rounded.
const ENOUGH_DIGITS: f64 = 19.0;

/// An entry is pruned once it is known to be this many digits below the others, if refinement gets
/// so far. A small term of the input gives a small term of the equation, which should not be lost.
const PRUNING_DIGITS: f64 = 60.0;

/// The least and the most digits of cancellation that are asked of a polynomial. One of too low a
/// degree often reaches fewer than the first, and rounding may keep the right one from passing the second.
const CANCELLED_DIGITS: [f64; 2] = [6.0, 13.0];

/// A refined null vector as a polynomial.
#[derive(Clone, Debug)]
pub struct FloatEquation {
    /// Its leading coefficient is 1, unless another would then be out of range.
    pub polynomial: Sparse<f64>,
    /// An estimate, from 0 to 15, of the correct digits of the least accurate coefficient.
    pub digits: u32,
    /// The last two singular values.
    pub gap: Gap,
    /// The numbers of rows and columns.
    pub size: [usize; 2],
    /// The steps of refinement that were taken.
    pub steps: usize,
}

/// The equation of a hypersurface, refined as far as the recipe and the conditioning allow.
pub fn float_equation(job: &Job<'_>) -> Result<FloatEquation> {
    job.with_columns(|columns| {
        // The most accurate of the vectors that fall short of the digits of a double.
        let mut best: Option<FloatEquation> = None;
        let narrow_gap = || Error::no_answer("the gap is too narrow for refinement");
        let accurate = job.predict(columns)?.search(job, |support| {
            let Some(found) = float_equation_on(support, job)? else {
                return Ok(Outcome::Independent);
            };
            if found.digits == f64::DIGITS {
                return Ok(Outcome::Found(found));
            }
            if best.as_ref().is_none_or(|best| found.digits >= best.digits) {
                best = Some(found);
            }
            Ok(Outcome::Failed(narrow_gap()))
        });
        match (accurate, best) {
            (Err(error), Some(best)) if error.kind() == ErrorKind::NoAnswer => {
                let has_stalled = best.digits == 0 || best.steps < job.recipe.refine;
                let may_fall_back = job.recipe.columns.is_none() && columns == Columns::Predicted;
                if has_stalled && may_fall_back { Err(error) } else { Ok(best) }
            }
            (result, _) => result,
        }
    })
}

/// `None` means that the support holds no equation.
fn float_equation_on(support: &Support, job: &Job<'_>) -> Result<Option<FloatEquation>> {
    let matrix = MonomialMatrix::sample(job, support.clone())?;
    let mut vector = matrix.null_vector()?;
    if vector.is_independent() {
        return Ok(None);
    }
    loop {
        let refinement = &vector.refinement;
        let terms = Terms::of(refinement.entries(), &refinement.error(), support);
        let is_pruned = terms.positions.len() < refinement.entries().len();
        let wanted = if is_pruned { PRUNING_DIGITS } else { ENOUGH_DIGITS };
        if terms.digits >= wanted || !vector.step()? {
            break;
        }
    }
    let refinement = vector.refinement;
    let terms = Terms::of(refinement.entries(), &refinement.cautious_error(), support);
    let monomials = support.monomials.select(terms.positions.iter().copied());
    let exponents = matrix.sampled.column_exponents();
    let value = |&j: &usize| (&refinement.entries()[j], exponents[j]);
    let values: Vec<_> = terms.positions.iter().map(value).collect();
    let polynomial = normalized(&without_common_monomial(&monomials, job.map), &values)?;
    // If the terms cancel less well than the digits promise, it may be another polynomial altogether.
    let promised = terms.digits.clamp(CANCELLED_DIGITS[0], CANCELLED_DIGITS[1]);
    let is_confirmed = support.are_terms || cancelled_digits(&polynomial, job)? >= promised;
    let digits = if is_confirmed { terms.digits } else { 0.0 };
    Ok(Some(FloatEquation {
        polynomial,
        digits: (digits as u32).min(f64::DIGITS),
        gap: refinement.gap(),
        size: matrix.size(),
        steps: refinement.steps(),
    }))
}

/// The digits to which the terms cancel at fresh samples of the default kind.
///
/// Samples that crowd into a corner of the image lie near many other hypersurfaces.
fn cancelled_digits(polynomial: &Sparse<f64>, job: &Job<'_>) -> Result<f64> {
    const ROWS: usize = 16;
    let Job { map, seed, control, .. } = *job;
    let columns = polynomial.monomials();
    let samples = Samples::draw(map, &Sampling::Annulus, columns, ROWS, !seed, control)?;
    let (matrix, entries) =
        SampledMatrix::fill(samples, Basis::Monomials(columns), Scaling::Equilibrated, control)?;
    let scaled = || polynomial.coefficients().iter().zip(matrix.column_exponents());
    let top = scaled().map(|(c, exponent)| c.abs().log2() as i64 - exponent).max().unwrap_or(0);
    let vector = scaled().map(|(&c, exponent)| times_power_of_two(c, -exponent - top));
    let vector = DVector::from_iterator(columns.len(), vector);
    let residual = (&entries * &vector).norm() / (entries.abs() * vector.abs()).norm();
    Ok(if residual > 0.0 { -residual.log10() } else { f64::MAX })
}

/// The entries of a vector that are taken for terms.
struct Terms {
    positions: Vec<usize>,
    /// The digits of the least accurate one.
    digits: f64,
}

impl Terms {
    /// Prunes the entries that are within `error` of zero, unless all are, or all are known terms.
    fn of(entries: &[IBig], error: &UBig, support: &Support) -> Self {
        let above = |least: &UBig| -> Vec<usize> {
            (0..entries.len()).filter(|&j| (&entries[j]).unsigned_abs() > *least).collect()
        };
        let mut positions = above(error);
        if support.are_terms || positions.is_empty() {
            positions = above(&UBig::ZERO);
        }
        let digits = positions.iter().map(|&j| digits_above(&entries[j], error));
        Self { digits: digits.fold(f64::MAX, f64::min), positions }
    }
}

/// The numbers `value * 2^exponent` over the last, or if that is out of range, over a middle one.
fn normalized(monomials: &Monomials, values: &[(&IBig, i64)]) -> Result<Sparse<f64>> {
    let over = |&(unit, shift): &(&IBig, i64)| {
        let ratio = |&(value, exponent): &(&IBig, i64)| {
            let ratio = RBig::from_parts_signed(value.clone(), unit.clone()).to_f64().value();
            Some(times_power_of_two(ratio, exponent - shift)).filter(|x| x.is_normal())
        };
        values.iter().map(ratio).collect::<Option<Vec<f64>>>()
    };
    let mut by_size = values.to_vec();
    by_size.sort_by_key(|(value, exponent)| value.bit_len() as i64 + exponent);
    let coefficients =
        values.last().into_iter().chain(by_size.get(values.len() / 2)).find_map(over);
    coefficients.map(|coefficients| Sparse::new(monomials, coefficients)).ok_or_else(|| {
        Error::no_answer("the coefficients span more than the range of double precision")
            .with_help(format!("without {}, they are exact integers", option("float")))
    })
}

/// The polynomial as plain text, with no label. The first of `names` are this many `coordinates`.
pub fn write_float_polynomial(poly: &Sparse<f64>, names: &[String], coordinates: usize) -> String {
    let terms = poly.terms().map(|(e, c)| (*c < 0.0, format!("{:?}", c.abs()), e));
    Notation::PLAIN.sum(terms, names, coordinates)
}
