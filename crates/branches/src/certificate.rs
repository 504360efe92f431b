//! The check that polynomials vanish on the image of a variety.
//!
//! Each round takes a fresh prime and a random fibre, with all its points: those over extension
//! fields too. So no branch of a root and no component of a tie can go untested.

use crate::survey::{Survey, modulo_random_prime};
use crate::variety::Variety;
use implicitize_algebra::{ModPoly, PRIME_BITS, Poly};
use implicitize_base::{Control, Error, Result};
use implicitize_evaluation::vanishing::{Evidence, challenge};
use implicitize_syntax::sides;

/// The least number of bits in the error bound.
const ERROR_BITS: f64 = 100.0;
/// There are more than 2^41 primes of the size that the rounds take.
const PRIME_COUNT_BITS: f64 = 41.0;

/// What is said of some polynomials.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Claim {
    /// Each vanishes on some hypersurface of the image, and together they vanish on all.
    Hypersurfaces,
    /// Each vanishes on the whole image.
    Ideal,
}

/// The evidence for the claim, or `None` if it fails. The polynomials are in the coordinates and the
/// symbols of the map.
pub(crate) fn certify(
    variety: &Variety,
    polys: &[Poly],
    claim: Claim,
    control: &Control,
) -> Result<Option<Evidence>> {
    let polys: Vec<Poly> = polys.iter().map(|poly| variety.in_variables(poly)).collect();
    let equations = variety.equations();
    let fractions = sides(&variety.fractions);
    let others: Vec<&Poly> = variety.poles.iter().chain(&variety.numbers.relations).collect();
    let answer: Vec<&Poly> = polys.iter().collect();
    let (rounds, error_bits) =
        rounds(&equations, &others, &fractions, &answer, variety.numbers.degree)?;
    let input = equations.iter().chain(others).chain(fractions);
    let random = &mut challenge(input.chain(answer), &[]);
    let mut points = 0;
    for _ in 0..rounds {
        let reduced = modulo_random_prime(variety, random, control)?;
        let Some(survey) = Survey::modulo(reduced, random, control)? else { return Ok(None) };
        let images: Vec<ModPoly> =
            polys.iter().map(|poly| survey.variety.embedding.reduce(poly)).collect();
        let tested: Vec<_> = match claim {
            Claim::Hypersurfaces => survey.on_hypersurfaces().collect(),
            Claim::Ideal => survey.points.iter().map(|(point, _)| point).collect(),
        };
        let mut zeros: Vec<Vec<bool>> = Vec::new();
        for point in tested {
            control.check()?;
            let values = survey.variety.image(point);
            zeros.push(
                images.iter().map(|image| point.ring.evaluate(image, &values).is_empty()).collect(),
            );
            points += point.ring.degree() as u64;
        }
        let holds = match claim {
            Claim::Hypersurfaces => {
                zeros.iter().all(|row| row.contains(&true))
                    && (0..polys.len())
                        .all(|j| !images[j].is_zero() && zeros.iter().any(|row| row[j]))
            }
            Claim::Ideal => !zeros.is_empty() && zeros.iter().flatten().all(|&is_zero| is_zero),
        };
        if !holds {
            return Ok(None);
        }
    }
    Ok(Some(Evidence { error_bits: Some(error_bits), primes: rounds, points }))
}

/// How many random fibres make a false claim unlikely enough, and the bits of the bound that they give.
///
/// The claim is that the `answer` vanishes on the image of the variety of some `equations`, under a
/// map with the numerators and denominators `of_map`. The `others` are its poles, and the polynomials of
/// its numbers, which have this many `conjugates`.
///
/// A false claim passes only if the fibre meets a hypersurface of the variety: where the answer vanishes
/// by accident, a pole lies, or the Jacobian drops its rank. The fibres that do are the zeros of one
/// polynomial in the random choices. Bezout's theorem bounds its degree, and its arithmetic form bounds
/// the height, and so the number of primes that divide all of it.
pub fn rounds(
    equations: &[Poly],
    others: &[&Poly],
    of_map: &[&Poly],
    answer: &[&Poly],
    conjugates: usize,
) -> Result<(u64, u32)> {
    let degree = |poly: &Poly| poly.degree().max(1) as f64;
    let height = |poly: &Poly| poly.height() as f64 + (poly.term_count().max(1) as f64).log2();
    let variables = answer.first().map_or(0, |poly| poly.variables()) as f64 + 2.0;
    let conjugates = conjugates as f64;
    let variety_degree: f64 = equations.iter().map(degree).product::<f64>() * conjugates;

    let input = || equations.iter().chain(others.iter().chain(of_map).copied());
    let answer_degree: f64 = answer.iter().map(|poly| degree(poly)).sum();
    let map_degree = of_map.iter().map(|poly| degree(poly)).sum::<f64>().max(1.0);
    let cut_degree = answer_degree * map_degree + 2.0 * input().map(degree).sum::<f64>();
    let input_height = input().map(height).sum::<f64>() + variables * variables.log2();
    let cut_height =
        answer.iter().map(|poly| height(poly)).sum::<f64>() + cut_degree * input_height;

    let bad_points = variables * variety_degree * cut_degree / 2f64.powi(PRIME_BITS as i32 - 2);
    let bad_primes = 2.0 * variety_degree * cut_height / f64::from(PRIME_BITS - 2);
    // One prime in `conjugates`, at least, has an embedding of the numbers.
    let bits = -(bad_points + bad_primes * conjugates / PRIME_COUNT_BITS.exp2()).log2();
    if bits < 1.0 {
        return Err(Error::limit("the degree is too high for the answer to be certified"));
    }
    let rounds = (ERROR_BITS / bits).ceil();
    Ok((rounds as u64, (rounds * bits) as u32))
}
