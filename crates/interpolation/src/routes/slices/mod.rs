//! Block-triangular interpolation on slices.
//!
//! The samples of block `k` lie on the section `x = a_k`, and its columns are multiples of
//! `(x - a_0)...(x - a_{k-1})`, so no later column is seen by an earlier sample. The blocks are
//! solved in turn, with the kernel so far as extra columns. Several variables nest the same way.
//! Nearly all the work is on a block's own columns, which need no other block.
//!
//! Every row is a true point of the image, so the equation never leaves the kernel. A last block of
//! free samples removes whatever the sections could not tell from it.

mod layout;
mod samples;
mod solver;

pub(crate) use layout::Layout;

use super::solved::Solved;
use crate::cost;
use implicitize_algebra::MapMod;
use implicitize_base::{Control, Random, Result, in_order};
use implicitize_evaluation::modular::root_degree;
use samples::{Prepared, Samples};
use solver::Solver;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// This many carried vectors beyond the expected show that the sections are reducible, and that the
/// samples miss a component.
const MAX_SURPLUS: usize = 24;

/// Blocks are eliminated side by side when the first has this many columns, and takes a millisecond.
pub(crate) const PARALLEL_COLUMNS: usize = 400;

/// The coefficients on the layout's support, which descends, of the least polynomial there that
/// vanishes on the image.
pub(crate) fn solve(
    map: &MapMod,
    layout: &Layout,
    random: &mut Random,
    control: &Control,
) -> Result<Solved> {
    control.reserve(
        memory(layout),
        format_args!("a matrix block with {} columns", layout.bases.len()),
    )?;
    let is_parallel = layout.bases.len() >= PARALLEL_COLUMNS
        && memory(layout) * (2 * rayon::current_num_threads()) as f64
            <= control.memory_limit() as f64;
    let mut solver = Solver::new(map, layout, random);
    let Some(samples) = Samples::new(map, layout, &solver.sections, is_parallel, random) else {
        return Ok(Solved::RouteFailed);
    };
    let count = layout.blocks.len();
    let silent = &control.silent();
    // Once the kernel is empty or far too large, the remaining blocks are skipped.
    let is_lost = AtomicBool::new(false);
    let most = layout.carried() + MAX_SURPLUS;
    let prepare =
        |number| (!is_lost.load(Relaxed)).then(|| samples.eliminate(number, silent)).transpose();
    let mut add = |prepared: Result<Option<Prepared>>| {
        if let Some(prepared) = prepared?.filter(|_| !is_lost.load(Relaxed)) {
            solver.add_block(prepared, silent)?;
            is_lost.store(!(1..=most).contains(&solver.kernel.len()), Relaxed);
        }
        Ok(())
    };
    if is_parallel {
        in_order("slices", count, control, prepare, add)?;
    } else {
        let task = control.task("slices", Some(count as u64));
        (0..count).try_for_each(|number| add(prepare(number)).and_then(|()| task.advance(1)))?;
    }
    if is_lost.into_inner() {
        return Ok(if solver.kernel.is_empty() {
            Solved::NoneOnSupport
        } else {
            Solved::RouteFailed
        });
    }
    solver.add_free_samples(map, random, silent)?;
    Ok(solver.least().map_or(Solved::NoneOnSupport, Solved::Equation))
}

/// The bytes that [`solve`] needs.
pub(crate) fn memory(layout: &Layout) -> f64 {
    let (bases, carried) = (layout.bases.len() as f64, (layout.carried() + 2) as f64);
    let samples = layout.columns() as f64 + carried * layout.blocks.len() as f64;
    8.0 * ((bases + carried).powi(2)
        + 2.0 * carried * layout.columns() as f64
        + samples * layout.bases.variables() as f64)
}

/// The cost of [`solve`].
pub(crate) fn cost(map: &MapMod, layout: &Layout) -> f64 {
    let coordinate = layout.sliced.iter().find(|&&v| v < map.fractions().len());
    let sample = coordinate.and_then(|&v| root_degree(map, v)).map_or(0.0, cost::root);
    let bases = layout.bases.len() as f64;
    let carried = layout.carried() as f64 + 1.0;
    let block = |members: f64| {
        let rows = members + carried;
        let filling = rows * (sample + bases * (cost::REDUCED_PRODUCT + carried));
        let collapsing = cost::REDUCED_PRODUCT * carried * layout.columns() as f64;
        cost::matrix(rows) + filling + collapsing
    };
    layout.blocks.iter().map(|b| block(b.members.len() as f64)).sum()
}
