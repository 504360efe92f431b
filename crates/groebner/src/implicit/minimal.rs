//! Minimal generators among the elements of a basis.
//!
//! Everything is decided modulo one prime. Under positive weights that carries over to the rationals:
//! each weight is a finite matrix, whose rank can only be higher there. Without such weights, what is
//! dropped has to be divided out exactly. That can cost far more than the ideal did, so it is done only
//! within limits. Past them, the generators are minimal for the homogenized ideal, and a note says so.

use crate::budget::{Budget, Turn};
use crate::f4::{F4, MAX_DEGREE};
use crate::system::System;
use crate::weights::{multidegrees, positive_weights};
use crate::{Ideal, Lifted};
use implicitize_algebra::{Field, IBig, MonomialOrder, Monomials, Poly, total_degree};
use implicitize_base::{Control, ErrorKind, Result};

/// The work that may go into finding the redundant generators of an ideal with no grading, and again
/// into dividing them out: about two seconds each.
const MAX_WORK: f64 = 2e9;
/// The memory for the exact basis that proves them redundant. Lifting one of this size takes a second.
const MAX_EXACT_BYTES: u64 = 16 << 20;

/// The polynomials to keep.
pub struct Choice {
    /// Their positions, ascending. None of them lies in the ideal of the others.
    pub kept: Vec<usize>,
    /// The positions of those that were dropped with no grading to show, for the rationals too, that
    /// they follow from the others.
    doubtful: Vec<usize>,
}

/// Minimal generators among `polys`, which ascend. Those are the reduced grevlex basis up to some
/// degree, or, if they are `sifted`, minimal generators of the homogenized ideal.
pub fn choose(field: Field, polys: &System, sifted: bool, control: &Control) -> Result<Choice> {
    let budget = &Budget::unlimited(control);
    let needed = |homogeneous: &System| {
        F4::new(field, homogeneous, MonomialOrder::Grevlex, budget)?.minimal_generators(homogeneous)
    };
    let mut kept: Vec<usize> = (0..polys.supports.len()).collect();
    if !sifted {
        kept = needed(&polys.clone().homogenized())?;
    }
    let is_homogeneous = |s: &Monomials| total_degree(&s[0]) == total_degree(&s[s.len() - 1]);
    if kept.len() <= 1 || kept.iter().all(|&i| is_homogeneous(&polys.supports[i])) {
        return Ok(Choice { kept, doubtful: Vec::new() });
    }
    if let Some(inflated) = inflated(polys.select(&kept)) {
        let kept = needed(&inflated)?.into_iter().map(|i| kept[i]).collect();
        return Ok(Choice { kept, doubtful: Vec::new() });
    }
    let Turn::Done(fewer) =
        Budget::turn(control, MAX_WORK, |b| irredundant(field, polys, &kept, b))?
    else {
        note_possible_redundancy(control);
        return Ok(Choice { kept, doubtful: Vec::new() });
    };
    kept.retain(|i| !fewer.contains(i));
    Ok(Choice { kept: fewer, doubtful: kept })
}

/// What remains of the `candidates` when each in turn, from the last, is dropped if the others imply it.
fn irredundant(
    field: Field,
    polys: &System,
    candidates: &[usize],
    budget: &Budget<'_>,
) -> Result<Vec<usize>> {
    let leads = |positions: &[usize]| {
        let mut run = F4::new(field, &polys.select(positions), MonomialOrder::Grevlex, budget)?;
        run.complete_within(usize::MAX)?;
        Result::Ok(run.leads().sorted(MonomialOrder::Grevlex))
    };
    let whole = leads(candidates)?;
    // An ideal inside another with the same leading monomials is that ideal. Mostly a few of the first
    // will do, so the shortest such run is found by bisection.
    let (mut too_few, mut enough) = (0, candidates.len());
    while too_few + 1 < enough {
        let middle = (too_few + enough) / 2;
        if leads(&candidates[..middle])? == whole {
            enough = middle;
        } else {
            too_few = middle;
        }
    }
    let mut kept = candidates[..enough].to_vec();
    for place in (0..too_few).rev() {
        let others = [&kept[..place], &kept[place + 1..]].concat();
        if leads(&others)? == whole {
            kept = others;
        }
    }
    Ok(kept)
}

fn note_possible_redundancy(control: &Control) {
    control.note(
        "the ideal has no grading, and these generators are minimal only for its homogenization: \
         to show that some follow from the others would take too long",
    );
}

/// The polynomials with `x^w` for each variable `x` of weight `w`, if they are homogeneous under some
/// positive weights. They are then homogeneous, and need each other as before.
fn inflated(polys: System) -> Option<System> {
    let weights = positive_weights(&multidegrees(&polys))?;
    let inflate = |exponents: &[u32]| -> Option<Vec<u32>> {
        let products = exponents.iter().zip(&weights).map(|(&e, w)| w.checked_mul(e.into()));
        let inflated: Vec<u32> = products.map(|e| e?.try_into().ok()).collect::<Option<_>>()?;
        // A pair of them must still fit.
        (total_degree(&inflated) <= u64::from(MAX_DEGREE / 2)).then_some(inflated)
    };
    let support = |old: &Monomials| {
        let rows: Vec<Vec<u32>> = old.iter().map(inflate).collect::<Option<_>>()?;
        Some(Monomials::from_rows(polys.variables, rows))
    };
    Some(System { supports: polys.supports.iter().map(support).collect::<Option<_>>()?, ..polys })
}

/// Keeps only minimal generators of a candidate over the rationals and the roots of `radicands`.
/// `None` means that its first prime was unlucky.
pub fn reduce(
    mut lifted: Lifted,
    sifted: bool,
    radicands: &[IBig],
    seed: u64,
    control: &Control,
) -> Result<Option<Lifted>> {
    let (Some(mut embedding), Some(first)) = (lifted.first.clone(), lifted.polys.first()) else {
        return Ok(Some(lifted));
    };
    let variables = first.variables() - radicands.len();
    let is_homogeneous = |poly: &Poly| {
        let degree = |e: &[u32]| total_degree(&e[..variables]);
        poly.monomials().iter().all(|e| degree(e) == degree(&poly.monomials()[0]))
    };
    if sifted && lifted.polys.iter().all(is_homogeneous) {
        return Ok(Some(lifted));
    }
    embedding.roots.truncate(radicands.len());
    let images = System::of(variables, lifted.polys.iter().map(|poly| embedding.reduce(poly)));
    let Choice { mut kept, doubtful } = choose(embedding.field, &images, sifted, control)?;
    let select =
        |positions: &[usize]| Vec::from_iter(positions.iter().map(|&i| lifted.polys[i].clone()));
    if !doubtful.is_empty() {
        let limited = &control.clone().max_memory(control.memory_limit().min(MAX_EXACT_BYTES));
        let ideal = Ideal { generators: &select(&kept), radicands, seed, control: limited };
        match ideal.contains_all(&select(&doubtful), MAX_WORK) {
            Ok(true) => {}
            Ok(false) => return Ok(None),
            Err(error) if error.kind() == ErrorKind::Limit && control.check().is_ok() => {
                note_possible_redundancy(control);
                kept.extend(doubtful);
                kept.sort_unstable();
            }
            Err(error) => return Err(error),
        }
    }
    lifted.polys = select(&kept);
    Ok(Some(lifted))
}
