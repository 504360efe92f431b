//! The kernel of the block-triangular matrix, extended one block at a time.

use super::layout::{Block, Layout};
use super::samples::Prepared;
use crate::routes::dense::SPARE_ROWS;
use implicitize_algebra::{Field, MapMod, vector};
use implicitize_base::{Control, Random, Result};
use implicitize_evaluation::modular::{Points, monomial_matrix};
use implicitize_kernel::modular::{Matrix, null_space};

pub(super) struct Solver<'a> {
    field: Field,
    layout: &'a Layout,
    /// The values of each sliced variable on its sections.
    pub sections: Vec<Vec<u64>>,
    /// Those values raised to the stride: the nodes of the Newton polynomials.
    nodes: Vec<Vec<u64>>,
    /// A basis of the polynomials that vanish at all samples so far, on all the layout's columns.
    pub kernel: Vec<Vec<u64>>,
}

impl<'a> Solver<'a> {
    /// Takes the sections through random points of the image, so that none is empty.
    pub fn new(map: &MapMod, layout: &'a Layout, random: &mut Random) -> Self {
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

    /// Extends the kernel by the next block.
    pub fn add_block(&mut self, prepared: Prepared, control: &Control) -> Result<()> {
        let Prepared { number, others, members } = prepared;
        let (field, block) = (self.field, &self.layout.blocks[number]);
        let node = self.nodes.iter().zip(&block.index).map(|(nodes, &k)| nodes[k as usize]);
        let weights = self.weights(node, number + 1);
        let collapsed: Vec<Vec<u64>> = self
            .kernel
            .iter()
            .map(|polynomial| self.collapse(polynomial, &weights[..number]))
            .collect();
        // What a carried vector has on the members adds nothing to the span of their columns. It is
        // left out of the matrix, and taken off the solution instead.
        let mut carried = Matrix::zeros(others.rows(), collapsed.len());
        for (column, sums) in collapsed.iter().enumerate() {
            let coefficients: Vec<u64> = block.others(sums.len()).map(|base| sums[base]).collect();
            vector::combine(
                field,
                carried.column_mut(column),
                &coefficients,
                others.data(),
                others.rows(),
            );
        }
        let inverse = field.inv(weights[number]);
        let extend = |relation: Vec<u64>| {
            let (own, factors) = relation.split_at(relation.len().min(block.members.len()));
            let mut polynomial = self.combination(factors, block.columns.start);
            let part = &mut polynomial[block.columns.clone()];
            part[..own.len()].copy_from_slice(own);
            for (sums, &factor) in collapsed.iter().zip(factors).filter(|&(_, &factor)| factor != 0)
            {
                let on_members: Vec<u64> = block.members.iter().map(|&base| sums[base]).collect();
                vector::add_scaled(field, part, field.neg(factor), &on_members);
            }
            vector::scale(field, part, inverse);
            polynomial
        };
        self.kernel = members.null_space(carried, control)?.into_iter().map(extend).collect();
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
    pub fn add_free_samples(
        &mut self,
        map: &MapMod,
        random: &mut Random,
        control: &Control,
    ) -> Result<()> {
        let (field, layout) = (self.field, self.layout);
        let rows = self.kernel.len() + SPARE_ROWS;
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
    pub fn least(mut self) -> Option<Vec<u64>> {
        let (field, places) = (self.field, &self.layout.places);
        let mut kernel = std::mem::take(&mut self.kernel);
        kernel.iter_mut().for_each(|polynomial| self.expand(polynomial));
        let mut is_added = vec![true; self.layout.columns()];
        places.iter().for_each(|&column| is_added[column] = false);
        // Gaussian elimination, first on the columns that the layout added to the support, and then
        // from the greatest monomial down. The last vector that is left is the least.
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
