//! The samples on each slice, and the part of each block that depends on no other.

use super::layout::{Block, Layout};
use implicitize_algebra::MapMod;
use implicitize_base::{Control, Random, Result, random};
use implicitize_evaluation::modular::{Points, monomial_matrix};
use implicitize_kernel::modular::{Eliminated, Matrix};
use rand::RngCore;
use rayon::prelude::*;
use std::iter::repeat_n;

/// The blocks that one thread samples together, when they are large enough to fill the lanes.
const PARALLEL_RUN: usize = 2;

/// One block, but for the columns that are carried into it.
pub(crate) struct Prepared {
    pub number: usize,
    /// The bases that are not members, at the block's samples.
    pub others: Matrix,
    /// The columns of the block's own members.
    pub members: Eliminated,
}

/// For each block, a point on its section for each member, and some spare ones.
pub(crate) struct Samples<'a> {
    layout: &'a Layout,
    spare: usize,
    /// The blocks in one run. Roots are found in SIMD lanes, so small blocks share one long run.
    run: usize,
    points: Vec<Points>,
}

impl<'a> Samples<'a> {
    /// Samples where each sliced variable has the value in `sections` that a block's index names.
    pub fn new(
        map: &MapMod,
        layout: &'a Layout,
        sections: &[Vec<u64>],
        is_parallel: bool,
        seeds: &mut Random,
    ) -> Option<Self> {
        let (spare, seed) = (layout.carried() + 1, seeds.next_u64());
        let rows = |block: &Block| block.members.len() + spare;
        let draw = |(stream, blocks): (usize, &[Block])| {
            let values = |v: usize| {
                let repeated = |b: &Block| repeat_n(sections[v][b.index[v] as usize], rows(b));
                blocks.iter().flat_map(repeated).collect()
            };
            let prescribed: Vec<_> =
                layout.sliced.iter().enumerate().map(|(v, &output)| (output, values(v))).collect();
            Points::on_sections(
                map,
                blocks.iter().map(rows).sum(),
                &prescribed,
                &mut random(seed, stream as u64),
            )
        };
        let run = if is_parallel { PARALLEL_RUN } else { layout.blocks.len() };
        let points = if is_parallel {
            layout.blocks.par_chunks(run).enumerate().map(draw).collect::<Option<_>>()?
        } else {
            vec![draw((0, &layout.blocks))?]
        };
        Some(Self { layout, spare, run, points })
    }

    /// Fills and eliminates one block.
    pub fn eliminate(&self, number: usize, control: &Control) -> Result<Prepared> {
        let blocks = &self.layout.blocks;
        let points = &self.points[number / self.run];
        let within = number % self.run;
        let (block, bases) = (&blocks[number], &self.layout.bases);
        let first =
            block.columns.start - blocks[number - within].columns.start + within * self.spare;
        let rows = block.members.len() + self.spare;
        let fill = |bases| monomial_matrix(points, first..first + rows, &bases);
        let others = Matrix::from_columns(rows, fill(bases.select(block.others(bases.len()))));
        // The last columns only make room for the carried ones.
        let mut members =
            fill(bases.select(block.members.iter().copied().chain(repeat_n(0, self.spare))));
        members.truncate(rows * block.members.len());
        let members =
            Eliminated::new(points.field(), Matrix::from_columns(rows, members), control)?;
        Ok(Prepared { number, others, members })
    }
}
