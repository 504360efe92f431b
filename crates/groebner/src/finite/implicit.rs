//! Implicit ideals over a prime field: the choice of a method, and the check of its result.
//!
//! The dimension over the rationals is at least that of the image here, and the rank of the Jacobian at
//! most. Where the two agree the map is separable, and all that is known over the rationals holds. Where
//! they differ, only elimination can tell that an answer is complete.

use super::certificate::{prove, vanishes};
use super::coefficients::PrimeField;
use super::hypersurface;
use crate::Lifted;
use crate::implicit::classes::{Classes, Wanted, Weights};
use crate::implicit::elimination::Graph;
use crate::implicit::whole::Whole;
use crate::implicit::{Request, Strategy, minimal};
use crate::lift::{Method, Work};
use crate::samples::jacobian_rank;
use crate::system::System;
use implicitize_algebra::{Embedding, ModPoly, Poly, RationalMap};
use implicitize_base::{Error, ErrorKind, Random, Result, option_set_to};
use implicitize_evaluation::vanishing::{Evidence, challenge};
use rand::Rng;

/// The seeds that are tried. The samples of one are unlucky with a chance below one in a million.
const ATTEMPTS: u64 = 4;

/// Below this, random linear sections are too often special for a proof of completeness to be counted
/// on. So elimination runs beside interpolation, whatever was asked for.
const SMALL_PRIME: u64 = 100;

/// Monic polynomials that vanish on a map, with integers of least size for coefficients.
pub struct Answer {
    /// The polynomials, of which there are none if the image fills its space.
    pub lifted: Lifted,
    /// The route of a hypersurface's equation, if it took one.
    pub route: Option<&'static str>,
    /// What the check has shown. Elimination is exact, so its result is proved.
    pub evidence: Evidence,
}

/// The ideal of the image of `map` over the algebraic closure of `field`. If the caller
/// `wants_proof`, the check that it vanishes leaves no chance of error.
pub fn ideal(
    map: &RationalMap,
    field: PrimeField,
    request: Request<'_>,
    wants_proof: bool,
) -> Result<Answer> {
    let map = &field.map(map, request.control)?;
    let may_eliminate = request.strategy == Strategy::Auto && request.max_degree.is_none();
    match solve(map, field, request, wants_proof) {
        // In many parameters a grid is too large, and elimination needs none.
        Err(error) if wants_proof && may_eliminate && error.kind() == ErrorKind::Limit => {
            solve(map, field, Request { strategy: Strategy::Elimination, ..request }, wants_proof)
        }
        result => result,
    }
}

fn solve(
    map: &RationalMap,
    field: PrimeField,
    request: Request<'_>,
    wants_proof: bool,
) -> Result<Answer> {
    let Request { strategy, max_degree, seed, control, .. } = request;
    let job = Job {
        map,
        field,
        embedding: Embedding { field: field.0, roots: Vec::new() },
        request,
        wants_proof,
    };
    let random = &mut implicitize_base::random(seed, 3);
    let independent = map.independent_parameters(random);
    let dimension = independent.len() + map.constants.len();
    let rank = job.rank(map, random)?;
    if rank == map.ambient_size() {
        let evidence = Evidence { error_bits: None, primes: 1, points: 0 };
        return Ok(Answer { lifted: field.result(&[], Work::default()), route: None, evidence });
    }
    let is_separable = rank == dimension;
    let is_principal = rank + 1 == map.ambient_size();

    // Fewer parameters give the same image if they still give its dimension. Their values are small
    // integers, which a small field may well make special.
    let mut fewest = map.clone();
    for _ in (0..ATTEMPTS).take_while(|_| is_separable && independent.len() < map.parameters.len())
    {
        let fixed = map.keep_parameters(&independent, random).0;
        if job.rank(&fixed, random)? == dimension {
            fewest = fixed;
            break;
        }
    }
    let is_hypersurface =
        is_separable && is_principal && fewest.parameters.len() == independent.len();
    if is_hypersurface && max_degree.is_none() && strategy != Strategy::Elimination {
        let accept = |poly: &ModPoly, work: &implicitize_interpolation::Work| {
            let answer = job.certify(std::slice::from_ref(poly), work.columns, true)?;
            Ok(answer.map(|answer| Answer { route: Some(work.route), ..answer }))
        };
        if let Some(answer) = hypersurface::equation(&fewest, field, request, random, accept)? {
            return Ok(answer);
        }
    }

    let graph = || Graph::new(&fewest, is_principal, control);
    let must_eliminate = !is_separable && max_degree.is_none();
    if must_eliminate && strategy == Strategy::Interpolation {
        return Err(Error::no_answer(format!(
            "the method `modular` does not apply: modulo {} the map is inseparable, or loses a dimension",
            field.0.modulus()
        ))
        .with_help(format!("{} takes any input", option_set_to("method", "auto"))));
    }
    let weights = &if is_separable && strategy != Strategy::Elimination {
        Weights::of(map, dimension, random, control)?
    } else {
        Weights::none(map)
    };
    for _ in 0..ATTEMPTS {
        let (wanted, seed) = (request.wanted(), random.random());
        let last = max_degree.unwrap_or(u32::MAX);
        let classes =
            Classes { map, weights, wanted, max_degree: last, is_principal, seed, control };
        let answer = if must_eliminate || strategy == Strategy::Elimination {
            job.run(&graph()?)?
        } else if max_degree.is_some() {
            job.run(&classes)?
        } else {
            let may_eliminate = strategy == Strategy::Auto || field.0.modulus() < SMALL_PRIME;
            let graph = may_eliminate.then(graph).transpose()?;
            job.run(&Whole {
                classes: Classes { wanted: Wanted::Generators, ..classes },
                dimension,
                graph,
                wanted,
            })?
        };
        if let Some(answer) = answer {
            return Ok(answer);
        }
    }
    Err(Error::no_answer(format!("no basis passed the check in {ATTEMPTS} attempts")))
}

struct Job<'a> {
    map: &'a RationalMap,
    field: PrimeField,
    embedding: Embedding,
    request: Request<'a>,
    wants_proof: bool,
}

impl Job<'_> {
    /// A lower bound on the dimension of the image of `map`, which may not be defined over the field.
    fn rank(&self, map: &RationalMap, random: &mut Random) -> Result<usize> {
        let Some(map) = map.modulo(&self.embedding) else { return Ok(0) };
        let mut rank = || jacobian_rank(&map, random, self.request.control);
        // A second point makes it unlikely that a separable map is sent to elimination.
        Ok(rank()?.max(rank()?))
    }

    fn run<M: Method>(&self, method: &M) -> Result<Option<Answer>> {
        let Some((mut system, plan)): Option<(System, _)> = method.learn(&self.embedding)? else {
            return Ok(None);
        };
        let Work { columns, is_interpolated } = M::work(&plan);
        if self.request.minimal {
            let control = self.request.control;
            system = system
                .select(&minimal::choose(self.field.0, &system, is_interpolated, control)?.kept);
        }
        self.certify(&system.polys(), columns, is_interpolated)
    }

    fn certify(
        &self,
        polys: &[ModPoly],
        columns: usize,
        is_interpolated: bool,
    ) -> Result<Option<Answer>> {
        let lifted = self.field.result(polys, Work { columns, is_interpolated });
        let Some(map) = self.map.modulo(&self.embedding) else { return Ok(None) };
        let modulus = Poly::constant(0, self.field.0.modulus());
        let random =
            &mut challenge(self.map.polynomials().chain(&lifted.polys).chain([&modulus]), &[]);
        let control = self.request.control;
        let evidence = match vanishes(&map, polys, random, control)? {
            Some(evidence) if !is_interpolated => Some(Evidence { error_bits: None, ..evidence }),
            Some(_) if self.wants_proof => prove(&map, polys, random, control)?,
            evidence => evidence,
        };
        Ok(evidence.map(|evidence| Answer { lifted, route: None, evidence }))
    }
}
