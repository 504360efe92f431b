//! Block-triangular interpolation on slices.
//!
//! The samples of block `k` lie on the section `x = a_k`, and its columns are multiples of
//! `(x - a_0)...(x - a_{k-1})`, so no later column is seen by an earlier sample. The blocks are
//! solved in turn, with the kernel so far as extra columns. Several variables nest the same way.
//!
//! Every row is a true point of the image, so the equation never leaves the kernel. A last block of
//! free samples removes whatever the sections could not tell from it.

use crate::dense::SPARE_ROWS;
use crate::layout::{Block, Layout};
use implicitize_algebra::{Control, Field, MapMod, Random, Result, vector};
use implicitize_evaluation::modular::{Points, monomial_matrix};
use implicitize_kernel::modular::{Matrix, null_space};

/// So many carried vectors beyond the expected show that the sections are reducible, and that the
/// samples miss a component.
const MAX_SURPLUS: usize = 24;

/// The sections could not be sampled well enough.
pub(crate) struct Unsliceable;

/// The coefficients on the layout's support, which descends, of the least polynomial there that
/// vanishes on the image.
pub(crate) fn solve(
    map: &MapMod,
    layout: &Layout,
    random: &mut Random,
    control: &Control,
) -> Result<std::result::Result<Option<Vec<u64>>, Unsliceable>> {
    control.reserve(
        memory(layout),
        format_args!("a matrix block with {} columns", layout.bases.len()),
    )?;
    let mut solver = Solver::new(map, layout, random);
    // The number of samples of each block is fixed now, so that all are drawn in long SIMD runs.
    let spare = layout.carried() + 1;
    let Some(points) = solver.sample(map, spare, random) else { return Ok(Err(Unsliceable)) };
    let (task, silent) =
        (control.task("slices", Some(layout.blocks.len() as u64)), control.silent());
    for (number, block) in layout.blocks.iter().enumerate() {
        let first = block.columns.start + number * spare;
        let rows = block.members.len() + spare.min(solver.kernel.len() + 1);
        let bases = monomial_matrix(&points, first..first + rows, &layout.bases);
        solver.add_block(number, rows, bases, &silent)?;
        if solver.kernel.len() > spare + MAX_SURPLUS {
            return Ok(Err(Unsliceable));
        }
        if solver.kernel.is_empty() {
            return Ok(Ok(None));
        }
        task.advance(1)?;
    }
    solver.add_free_samples(map, random, &silent)?;
    Ok(Ok(solver.least()))
}

/// The bytes that [`solve`] needs.
pub(crate) fn memory(layout: &Layout) -> f64 {
    let (bases, carried) = (layout.bases.len() as f64, (layout.carried() + 2) as f64);
    let samples = layout.columns() as f64 + carried * layout.blocks.len() as f64;
    8.0 * ((bases + carried).powi(2)
        + 2.0 * carried * layout.columns() as f64
        + samples * layout.bases.variables() as f64)
}

struct Solver<'a> {
    field: Field,
    layout: &'a Layout,
    /// The values of each sliced variable on its sections.
    sections: Vec<Vec<u64>>,
    /// Those values raised to the stride: the nodes of the Newton polynomials.
    nodes: Vec<Vec<u64>>,
    /// A basis of the polynomials that vanish at all samples so far, on all the layout's columns.
    kernel: Vec<Vec<u64>>,
}

impl<'a> Solver<'a> {
    /// Takes the sections through random points of the image, so that none is empty.
    fn new(map: &MapMod, layout: &'a Layout, random: &mut Random) -> Self {
        let field = map.field();
        let count = |v: usize| {
            layout.blocks.iter().map(|block| block.index[v] as usize + 1).max().unwrap_or(0)
        };
        let points =
            Points::random(map, (0..layout.sliced.len()).map(count).max().unwrap_or(0), random);
        let sections: Vec<Vec<u64>> = layout
            .sliced
            .iter()
            .enumerate()
            .map(|(v, &output)| points.coordinate(output)[..count(v)].to_vec())
            .collect();
        let raise = |(values, &stride): (&Vec<u64>, &u32)| {
            values.iter().map(|&a| field.pow(a, stride.into())).collect()
        };
        let nodes = sections.iter().zip(&layout.strides).map(raise).collect();
        Self { field, layout, sections, nodes, kernel: Vec::new() }
    }

    /// For each block in turn, a point on its section for each member, and `spare` more.
    fn sample(&self, map: &MapMod, spare: usize, random: &mut Random) -> Option<Points> {
        let blocks = &self.layout.blocks;
        let values = |v: usize| {
            let repeated = |b: &Block| {
                std::iter::repeat_n(self.sections[v][b.index[v] as usize], b.members.len() + spare)
            };
            blocks.iter().flat_map(repeated).collect()
        };
        let prescribed: Vec<_> =
            self.layout.sliced.iter().enumerate().map(|(v, &output)| (output, values(v))).collect();
        Points::on_sections(map, self.layout.columns() + spare * blocks.len(), &prescribed, random)
    }

    /// The Newton polynomial of each of the first `count` blocks, where the sliced variables raised
    /// to their strides are `at`.
    fn weights(&self, at: impl Iterator<Item = u64>, count: usize) -> Vec<u64> {
        let field = self.field;
        let products = |(nodes, x): (&Vec<u64>, u64)| {
            let step = |product: &mut u64, &node| {
                Some(std::mem::replace(product, field.mul(*product, field.sub(x, node))))
            };
            nodes.iter().scan(1, step).collect::<Vec<u64>>()
        };
        let tables: Vec<Vec<u64>> = self.nodes.iter().zip(at).map(products).collect();
        let weight = |b: &Block| {
            tables.iter().zip(&b.index).fold(1, |w, (table, &k)| field.mul(w, table[k as usize]))
        };
        self.layout.blocks[..count].iter().map(weight).collect()
    }

    /// The coefficient of each base in `polynomial`, once its Newton polynomials have these values.
    fn collapse(&self, polynomial: &[u64], weights: &[u64]) -> Vec<u64> {
        let mut sums = vec![0; self.layout.bases.len()];
        for (block, &weight) in
            self.layout.blocks.iter().zip(weights).filter(|&(_, &weight)| weight != 0)
        {
            let part = &polynomial[block.columns.clone()];
            if block.is_prefix() {
                vector::add_scaled(self.field, &mut sums[..part.len()], weight, part);
            } else {
                for (&member, &c) in block.members.iter().zip(part) {
                    sums[member] = self.field.mul_add(weight, c, sums[member]);
                }
            }
        }
        sums
    }

    /// Extends the kernel by one block. `matrix` holds every base at `rows` points of its section.
    fn add_block(
        &mut self,
        number: usize,
        rows: usize,
        mut matrix: Vec<u64>,
        control: &Control,
    ) -> Result<()> {
        let (field, block) = (self.field, &self.layout.blocks[number]);
        let node = self.nodes.iter().zip(&block.index).map(|(nodes, &k)| nodes[k as usize]);
        let weights = self.weights(node, number + 1);
        let mut carried = vec![0; rows * self.kernel.len()];
        for (column, polynomial) in carried.chunks_mut(rows).zip(&self.kernel) {
            vector::combine(
                field,
                column,
                &self.collapse(polynomial, &weights[..number]),
                &matrix,
                rows,
            );
        }
        for (column, &member) in
            block.members.iter().enumerate().filter(|&(column, &member)| column != member)
        {
            matrix.copy_within(member * rows..(member + 1) * rows, column * rows);
        }
        matrix.truncate(rows * block.members.len());
        matrix.extend(carried);

        let inverse = field.inv(weights[number]);
        let extend = |relation: Vec<u64>| {
            let (own, earlier) = relation.split_at(relation.len().min(block.members.len()));
            let mut polynomial = self.combination(earlier, block.columns.start);
            vector::add_scaled(
                field,
                &mut polynomial[block.columns.start..][..own.len()],
                inverse,
                own,
            );
            polynomial
        };
        self.kernel = null_space(field, Matrix::from_columns(rows, matrix), control)?
            .into_iter()
            .map(extend)
            .collect();
        Ok(())
    }

    /// A linear combination of the kernel vectors, which are zero from column `end` on.
    fn combination(&self, factors: &[u64], end: usize) -> Vec<u64> {
        let mut sum = vec![0; self.layout.columns()];
        for (polynomial, &factor) in
            self.kernel.iter().zip(factors).filter(|&(_, &factor)| factor != 0)
        {
            vector::add_scaled(self.field, &mut sum[..end], factor, &polynomial[..end]);
        }
        sum
    }

    /// Keeps the part of the kernel that also vanishes at random points off the sections.
    fn add_free_samples(
        &mut self,
        map: &MapMod,
        random: &mut Random,
        control: &Control,
    ) -> Result<()> {
        let (field, layout, rows) = (self.field, self.layout, self.kernel.len() + SPARE_ROWS);
        let points = Points::random(map, rows, random);
        let bases = monomial_matrix(&points, 0..rows, &layout.bases);
        let mut matrix = Matrix::zeros(rows, self.kernel.len());
        for row in 0..rows {
            control.check()?;
            let at = layout
                .sliced
                .iter()
                .zip(&layout.strides)
                .map(|(&v, &s)| field.pow(points.coordinate(v)[row], s.into()));
            let weights = self.weights(at, layout.blocks.len());
            let values: Vec<u64> = bases.iter().skip(row).step_by(rows).copied().collect();
            for (column, polynomial) in self.kernel.iter().enumerate() {
                matrix.column_mut(column)[row] =
                    vector::dot(field, &self.collapse(polynomial, &weights), &values);
            }
        }
        let relations = null_space(field, matrix, control)?;
        self.kernel =
            relations.iter().map(|relation| self.combination(relation, layout.columns())).collect();
        Ok(())
    }

    /// Rewrites a polynomial from Newton polynomials to powers, by Horner's rule in each variable.
    fn expand(&self, polynomial: &mut [u64]) {
        let (field, layout) = (self.field, self.layout);
        for (v, nodes) in self.nodes.iter().enumerate() {
            let with_lower = |upper: &'a Block| {
                let mut index = upper.index.clone();
                index[v] = index[v].checked_sub(1)?;
                Some((layout.block(&index)?, upper))
            };
            let pairs: Vec<(&Block, &Block)> =
                layout.blocks.iter().filter_map(with_lower).collect();
            for (start, &node) in nodes.iter().enumerate().rev() {
                for (lower, upper) in
                    pairs.iter().filter(|(lower, _)| lower.index[v] as usize >= start)
                {
                    let (head, tail) = polynomial.split_at_mut(upper.columns.start);
                    let (target, source) =
                        (&mut head[lower.columns.clone()], &tail[..upper.members.len()]);
                    if upper.is_prefix() {
                        vector::add_scaled(
                            field,
                            &mut target[..source.len()],
                            field.neg(node),
                            source,
                        );
                        continue;
                    }
                    let shared = lower
                        .members
                        .iter()
                        .zip(target)
                        .filter(|(m, _)| upper.members.binary_search(m).is_ok());
                    shared
                        .zip(source)
                        .for_each(|((_, c), &d)| *c = field.sub(*c, field.mul(node, d)));
                }
            }
        }
    }

    /// The kernel vector within the support that has the least leading monomial.
    fn least(mut self) -> Option<Vec<u64>> {
        let (field, places) = (self.field, &self.layout.places);
        let mut kernel = std::mem::take(&mut self.kernel);
        kernel.iter_mut().for_each(|polynomial| self.expand(polynomial));
        let mut is_added = vec![true; self.layout.columns()];
        places.iter().for_each(|&column| is_added[column] = false);
        let added = (0..is_added.len()).filter(|&column| is_added[column]);
        for column in added.chain(places.iter().copied()) {
            let Some(found) = kernel.iter().position(|polynomial| polynomial[column] != 0) else {
                continue;
            };
            let pivot = kernel.swap_remove(found);
            if kernel.is_empty() {
                return (!is_added[column])
                    .then(|| places.iter().map(|&column| pivot[column]).collect());
            }
            let inverse = field.inv(pivot[column]);
            for polynomial in &mut kernel {
                let factor = field.neg(field.mul(polynomial[column], inverse));
                vector::add_scaled(field, polynomial, factor, &pivot);
            }
        }
        None
    }
}
