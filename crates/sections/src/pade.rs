//! The relation of one power series in each lane, when its shape is known.
//!
//! It is the order basis of [`relation`](crate::relation), taken a level at a time. With the degree
//! of every coefficient known, the pivots come in the same order on nearly every plane. The `s` rows
//! that may still be raised the most cancel the next `s` coefficients of all rows together, so that
//! the work is sums of `s` products, each reduced once.

use crate::convolution::{TILE, square_tile, tile};
use crate::relation::Relation;
use implicitize_algebra::Field;
use implicitize_algebra::vector::simd::{Lanes, Zeros, add_products, invert_lanes};

/// The monomials that the relation has on a general plane.
#[derive(Clone, Debug)]
pub(crate) struct Profile {
    /// Each power of `y` that occurs, with the degree of its coefficient in `a`. The degrees descend.
    pub rows: Vec<(usize, usize)>,
}

impl Profile {
    pub fn of(relation: &Relation) -> Self {
        let terms = relation.coefficients.iter().enumerate().filter(|(_, c)| !c.is_empty());
        let mut rows: Vec<(usize, usize)> = terms.map(|(j, c)| (j, c.len() - 1)).collect();
        rows.sort_by_key(|&(_, degree)| std::cmp::Reverse(degree));
        Self { rows }
    }

    /// The number of monomials, which is also the length of series that is needed.
    pub fn size(&self) -> usize {
        self.rows.iter().map(|(_, degree)| degree + 1).sum()
    }

    pub fn degree_in_y(&self) -> usize {
        self.rows.iter().map(|&(power, _)| power).max().unwrap_or(0)
    }

    /// The multiplications for one relation, counting a reduction as six and an inversion as 300.
    pub fn cost(&self) -> f64 {
        let (size, rows) = (self.size() as f64, self.rows.len() as f64);
        let powers = 0.375 * self.degree_in_y() as f64 * size;
        let updates = (0.5 * rows + 4.0) * size;
        size * (powers + updates + rows * (1.5 * rows + 30.0) + 300.0)
    }

    /// The number of pivot rows at each level, first to last.
    fn levels(&self) -> Vec<usize> {
        let count = |level: usize| self.rows.partition_point(|&(_, degree)| degree >= level);
        let mut levels: Vec<usize> = (0..=self.rows[0].1).rev().map(count).collect();
        // The last row is never a pivot at the last level: it becomes the relation.
        *levels.last_mut().expect("there is a level zero") -= 1;
        levels
    }
}

/// The room for one relation in each lane.
pub(crate) struct Solver<'a, L: Lanes> {
    lanes: L,
    field: Field,
    profile: &'a Profile,
    levels: Vec<usize>,
    /// The length of the series, a multiple of the tile.
    length: usize,
    /// The series of each power of `y`, after a tile of zeros. They become the residuals.
    powers: Vec<L::Vector>,
    /// For each level, a row of the factors by which its pivot rows were added to each row.
    factors: Vec<Vec<L::Vector>>,
    /// The triangular factors of one level's block, by columns.
    triangles: Vec<L::Vector>,
    /// One entry or tile for each row.
    column: Vec<L::Vector>,
    tiles: Vec<[L::Vector; TILE]>,
    /// The relation: for each power of `a`, its coefficient in each row.
    relation: Vec<L::Vector>,
}

impl<'a, L: Lanes> Solver<'a, L> {
    #[inline(always)]
    pub fn new(lanes: L, field: Field, profile: &'a Profile) -> Self {
        let zero = lanes.splat(0);
        let rows = profile.rows.len();
        let length = profile.size().next_multiple_of(TILE);
        let levels = profile.levels();
        Self {
            lanes,
            field,
            profile,
            length,
            powers: vec![zero; (profile.degree_in_y() + 1) * (TILE + length)],
            factors: levels.iter().map(|pivots| vec![zero; rows * pivots]).collect(),
            triangles: vec![zero; rows * rows],
            column: vec![zero; rows],
            tiles: vec![[zero; TILE]; rows],
            relation: vec![zero; rows * levels.len()],
            levels,
        }
    }

    /// The relation of `y`, up to a scalar: for each power of `a`, its coefficient in each row of the
    /// profile. A lane whose plane is not general enough is added to `failed`.
    #[inline(always)]
    pub fn run(&mut self, y: &[L::Vector], failed: &mut Zeros) -> &[L::Vector] {
        self.fill_powers(y);
        let mut order = 0;
        for level in 0..self.levels.len() {
            self.find_factors(level, order, failed);
            order += self.levels[level];
            self.update_residuals(level, order);
        }
        self.retrace();
        &self.relation
    }

    /// Where the residual of `row` starts.
    #[inline(always)]
    fn start(&self, row: usize) -> usize {
        self.profile.rows[row].0 * (TILE + self.length) + TILE
    }

    #[inline(always)]
    fn fill_powers(&mut self, y: &[L::Vector]) {
        let (lanes, stride) = (self.lanes, TILE + self.length);
        // The residuals of the last planes have overwritten the leading zeros too.
        for series in self.powers.chunks_mut(stride) {
            series[..TILE].fill(lanes.splat(0));
        }
        self.powers[TILE..stride].fill(lanes.splat(0));
        self.powers[TILE] = lanes.splat(1);
        self.powers[stride + TILE..2 * stride].copy_from_slice(y);
        for power in 2..=self.profile.degree_in_y() {
            let (lower, own) = self.powers.split_at_mut(power * stride);
            for start in (0..self.length).step_by(TILE) {
                let sums = if power % 2 == 0 {
                    square_tile(lanes, &lower[power / 2 * stride + TILE..], start)
                } else {
                    let previous = &lower[(power - 1) * stride..];
                    tile(lanes, &y[..start + TILE], &previous[1..start + 2 * TILE])
                };
                for r in 0..TILE {
                    own[TILE + start + r] = lanes.reduce(sums[r]);
                }
            }
        }
    }

    /// Solves for the factors that cancel the block of coefficients from `order` on, in each pivot
    /// row times `a` and in each other row.
    #[inline(always)]
    fn find_factors(&mut self, level: usize, order: usize, failed: &mut Zeros) {
        let (lanes, size) = (self.lanes, self.levels[level]);
        // Doolittle's factorization of the block is L U. Column c holds U above the diagonal, the
        // inverse of its diagonal entry negated, and below that the entries of L, negated.
        for row in 0..size {
            let start = self.start(row) + order;
            for c in 0..size {
                let above = &self.triangles[c * size..][..c.min(row)];
                let own = lanes.start(self.powers[start + c]);
                let entry = add_products(lanes, own, &self.column[..c.min(row)], above);
                self.triangles[c * size + row] = match c.cmp(&row) {
                    std::cmp::Ordering::Less => {
                        self.column[c] = lanes.mul(entry, self.triangles[c * size + c]);
                        self.column[c]
                    }
                    std::cmp::Ordering::Equal => {
                        lanes.neg(invert_lanes(lanes, self.field, entry, failed))
                    }
                    std::cmp::Ordering::Greater => entry,
                };
            }
        }
        // All rows take each step together, since one row's steps would wait for each other.
        let rows = self.profile.rows.len();
        for c in 0..size {
            let column = &self.triangles[c * size..][..size];
            for row in 0..rows {
                let start = self.start(row) + order;
                let target = match (row < size, c) {
                    (true, 0) => lanes.splat(0),
                    (true, _) => self.powers[start + c - 1],
                    (false, _) => self.powers[start + c],
                };
                let factors = &mut self.factors[level][row * size..];
                let entry = add_products(lanes, lanes.start(target), &factors[..c], column);
                factors[c] = lanes.mul(entry, column[c]);
            }
        }
        for c in (0..size).rev() {
            let below = &self.triangles[c * size..][c + 1..size];
            for factors in self.factors[level].chunks_mut(size) {
                factors[c] = add_products(lanes, lanes.start(factors[c]), &factors[c + 1..], below);
            }
        }
    }

    /// Raises the pivot rows and adds them to all rows, from `order` on.
    ///
    /// Tiles go from last to first, so that a raised row still finds its old coefficient on the left.
    #[inline(always)]
    fn update_residuals(&mut self, level: usize, order: usize) {
        let (lanes, size) = (self.lanes, self.levels[level]);
        if level + 1 == self.levels.len() {
            return;
        }
        let mut end = TILE + self.profile.size() - 1;
        while end > TILE + order {
            end -= TILE;
            for pivot in 0..size {
                let start = self.start(pivot) + end - TILE;
                self.tiles[pivot].copy_from_slice(&self.powers[start..start + TILE]);
            }
            for (row, factors) in self.factors[level].chunks(size).enumerate() {
                let start = self.start(row) + end - TILE;
                let old = &self.powers[start - usize::from(row < size)..][..TILE];
                let mut values = [old[0], old[1], old[2], old[3]];
                let depth = lanes.depth();
                for (factors, tiles) in factors.chunks(depth).zip(self.tiles.chunks(depth)) {
                    let mut sums = [lanes.zero(); TILE];
                    for r in 0..TILE {
                        sums[r] = lanes.start(values[r]);
                    }
                    for (&factor, tile) in factors.iter().zip(tiles) {
                        for r in 0..TILE {
                            sums[r] = lanes.mul_add(sums[r], factor, tile[r]);
                        }
                    }
                    for r in 0..TILE {
                        values[r] = lanes.reduce(sums[r]);
                    }
                }
                self.powers[start..start + TILE].copy_from_slice(&values);
            }
        }
    }

    /// Writes the last row in terms of the first ones, by undoing the levels.
    #[inline(always)]
    fn retrace(&mut self) {
        let (lanes, rows) = (self.lanes, self.profile.rows.len());
        self.relation.fill(lanes.splat(0));
        self.relation[rows - 1] = lanes.splat(1);
        for (degree, level) in (0..self.levels.len()).rev().enumerate() {
            let size = self.levels[level];
            for (position, &factor) in self.factors[level].iter().enumerate() {
                self.triangles[position % size * rows + position / size] = factor;
            }
            for power in (0..=degree).rev() {
                self.column.copy_from_slice(&self.relation[power * rows..][..rows]);
                for (pivot, factors) in self.triangles.chunks(rows).take(size).enumerate() {
                    let raised = match power {
                        0 => lanes.zero(),
                        _ => lanes.start(self.relation[(power - 1) * rows + pivot]),
                    };
                    let sum = add_products(lanes, raised, factors, &self.column);
                    self.relation[power * rows + pivot] = sum;
                }
            }
        }
    }
}
