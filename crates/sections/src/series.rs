//! The section of a hypersurface by a plane, as a power series.
//!
//! The equations `f(t) = x0 + a U + b V` determine `t` and the offset `b` as series in `a`. They are
//! solved one order at a time (relaxed lifting, van der Hoeven 2002): the coefficient of order `k`
//! of every node is linear in those of the unknowns, with the same Jacobian for every `k`. So the
//! program is run with the new coefficients at zero, one Newton step cancels the error, and the
//! program is run again. Each product of the program costs one truncated product of series in all.

use crate::convolution::{TILE, square_tile, tile};
use crate::hypersurface::Hypersurface;
use crate::point::SmoothPoint;
use crate::program::{Linear, Node, Program};
use implicitize_algebra::vector::simd::{self, Kernel, Lanes, add_products, gather, scatter};
use implicitize_base::{Control, Result};

/// What the planes through one point along some axes have in common.
#[derive(Clone, Debug)]
pub(crate) struct Expansion {
    pub point: SmoothPoint,
    pub program: Program,
    /// The value of each node at the point.
    values: Vec<u64>,
    axes: Vec<usize>,
    /// For each axis, its Newton step for errors that are multiplied by their denominators.
    steps: Vec<Vec<Vec<u64>>>,
}

impl Expansion {
    /// The variable of each of the `axes` occurs in the equation.
    pub fn new(
        surface: Hypersurface<'_>,
        point: &SmoothPoint,
        axes: &[usize],
        control: &Control,
    ) -> Result<Self> {
        let field = point.field;
        let program = Program::new(surface, axes);
        let mut values = point.input.clone();
        values.push(0);
        for node in &program.nodes[values.len()..] {
            let add =
                |sum, &(node, weight): &(usize, u64)| field.mul_add(values[node], weight, sum);
            values.push(match node {
                Node::Product(a, b) => field.mul(values[*a], values[*b]),
                Node::Sum(linear) => linear.terms.iter().fold(linear.constant, add),
                Node::Unknown => unreachable!("the unknowns come first"),
            });
        }
        let denominators = program.outputs.iter().map(|output| output.denominator);
        let mut scales: Vec<u64> = denominators.map(|d| d.map_or(1, |node| values[node])).collect();
        field.invert_all(&mut scales);
        let mut steps = Vec::new();
        for &axis in axes {
            let mut step = point.newton_step(axis, control)?;
            for (changes, &scale) in step.iter_mut().zip(&scales) {
                implicitize_algebra::vector::scale(field, changes, scale);
            }
            steps.push(step);
        }
        Ok(Self { point: point.clone(), program, values, axes: axes.to_vec(), steps })
    }

    /// The multiplications for one series of `length` coefficients, counting a reduction as six.
    pub fn cost(&self, length: usize) -> f64 {
        let (length, size) = (length as f64, self.point.output.len() as f64);
        let program = &self.program;
        let per_order =
            18.0 * program.nodes.len() as f64 + program.terms() as f64 + size * (size + 16.0);
        length * (program.products() * length / 2.0 + per_order)
    }

    /// The bytes for one vector of such series.
    pub fn memory(&self, length: usize) -> f64 {
        64.0 * self.program.nodes.len() as f64 * length as f64
    }

    /// For each axis, its coordinate on the plane that it spans with `direction`, as a series of at
    /// least `length` coefficients.
    pub fn series(
        &self,
        direction: &[u64],
        length: usize,
        control: &Control,
    ) -> Result<Vec<Vec<u64>>> {
        simd::run(self.point.field, EachAxis { expansion: self, direction, length, control })
    }
}

struct EachAxis<'a> {
    expansion: &'a Expansion,
    direction: &'a [u64],
    length: usize,
    control: &'a Control,
}

impl Kernel for EachAxis<'_> {
    type Output = Result<Vec<Vec<u64>>>;

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> Self::Output {
        let Self { expansion, direction, length, control } = self;
        let mut all = Vec::new();
        for first in (0..expansion.axes.len()).step_by(L::WIDTH) {
            let axes = &expansion.axes[first..expansion.axes.len().min(first + L::WIDTH)];
            let mut directions = Vec::new();
            for (i, &entry) in direction.iter().enumerate() {
                let off_axis = axes.iter().map(|&axis| if axis == i { 0 } else { entry });
                directions.push(gather(lanes, off_axis));
            }
            let mut lifter = Lifter::new(lanes, expansion, first, length);
            let coordinate = lifter.run(&directions, control)?;
            let mut series = vec![Vec::new(); axes.len()];
            for &coefficient in coordinate {
                series.iter_mut().zip(scatter(lanes, coefficient)).for_each(|(s, c)| s.push(c));
            }
            all.extend(series);
        }
        Ok(all)
    }
}

/// The room for the series of one plane in each lane.
pub(crate) struct Lifter<'a, L: Lanes> {
    lanes: L,
    expansion: &'a Expansion,
    /// A multiple of the tile.
    length: usize,
    /// From the series of one node to the next. It is odd, so that their ends share no cache set.
    stride: usize,
    series: Vec<L::Vector>,
    /// For each product, the part of the current tile that does not hold the current order.
    partial: Vec<[L::Sum; TILE]>,
    /// One row for each unknown.
    step: Vec<L::Vector>,
    /// -1 in the lanes whose axis each output is.
    on_axis: Vec<L::Vector>,
    /// The axis's coordinate of the point.
    origin: L::Vector,
    errors: Vec<L::Vector>,
}

impl<'a, L: Lanes> Lifter<'a, L> {
    /// The lanes take the axes of `expansion` from the one at `first` on, and then repeat the last.
    #[inline(always)]
    pub fn new(lanes: L, expansion: &'a Expansion, first: usize, length: usize) -> Self {
        let (axes, steps) = (&expansion.axes[first..], &expansion.steps[first..]);
        let point = &expansion.point;
        let errors = point.output.len() + expansion.program.ties.len();
        let zero = lanes.splat(0);
        let mut step = Vec::new();
        for u in 0..=point.input.len() {
            for i in 0..errors {
                step.push(gather(lanes, steps.iter().map(|step| step[i][u])));
            }
        }
        let mut on_axis = Vec::new();
        for u in 0..point.output.len() {
            on_axis.push(lanes.neg(gather(lanes, axes.iter().map(|&axis| u64::from(axis == u)))));
        }
        let length = length.next_multiple_of(TILE);
        let nodes = expansion.program.nodes.len();
        Self {
            lanes,
            expansion,
            length,
            stride: length + 1,
            series: vec![zero; nodes * (length + 1)],
            partial: vec![[lanes.zero(); TILE]; nodes],
            step,
            on_axis,
            origin: gather(lanes, axes.iter().map(|&axis| point.output[axis])),
            errors: vec![zero; errors],
        }
    }

    /// The axis's coordinate as a series, on the planes along `direction`.
    #[inline(always)]
    pub fn run(&mut self, direction: &[L::Vector], control: &Control) -> Result<&[L::Vector]> {
        let (lanes, program) = (self.lanes, &self.expansion.program);
        let size = self.errors.len();
        for order in 0..self.length {
            if order % TILE == 0 {
                control.check()?;
                self.start_tile(order);
            }
            if order == 0 {
                for (node, &value) in self.expansion.values.iter().enumerate() {
                    self.series[node * self.stride] = lanes.centre(lanes.splat(value));
                }
                continue;
            }
            self.finish_partial_sums(order);
            self.evaluate(order);
            self.find_errors(order, direction);
            for (unknown, row) in self.step.chunks(size).enumerate() {
                let change = add_products(lanes, lanes.zero(), row, &self.errors);
                self.series[unknown * self.stride + order] = change;
            }
            self.evaluate(order);
        }
        let coordinate = &mut self.series[program.offset * self.stride..][..self.length];
        coordinate[0] = self.origin;
        Ok(coordinate)
    }

    /// Clears the tile from `start` on, and sums what the earlier tiles give to it.
    #[inline(always)]
    fn start_tile(&mut self, start: usize) {
        let lanes = self.lanes;
        for (index, node) in self.expansion.program.nodes.iter().enumerate() {
            self.series[index * self.stride + start..][..TILE].fill(lanes.splat(0));
            let Node::Product(a, b) = *node else { continue };
            let (left, right) = (&self.series[a * self.stride..], &self.series[b * self.stride..]);
            self.partial[index] = if a == b {
                square_tile(lanes, left, start)
            } else {
                tile(lanes, &left[..start], &right[1..start + TILE])
            };
        }
    }

    /// Adds the products that have one factor earlier in the tile of `order`.
    #[inline(always)]
    fn finish_partial_sums(&mut self, order: usize) {
        let lanes = self.lanes;
        let start = order - order % TILE;
        if start == order {
            return;
        }
        for (index, node) in self.expansion.program.nodes.iter().enumerate() {
            let Node::Product(a, b) = *node else { continue };
            let (left, right) = (&self.series[a * self.stride..], &self.series[b * self.stride..]);
            let mut sum = self.partial[index][order % TILE];
            for i in start.max(1)..order {
                sum = lanes.mul_add(sum, left[i], right[order - i]);
                // In the first tile both factors are within it, and the mirror image comes by itself.
                if start > 0 {
                    sum = lanes.mul_add(sum, left[order - i], right[i]);
                }
            }
            self.partial[index][order % TILE] = sum;
        }
    }

    /// The coefficient of every node at `order`, from those of the unknowns.
    #[inline(always)]
    fn evaluate(&mut self, order: usize) {
        let (lanes, stride) = (self.lanes, self.stride);
        for (index, node) in self.expansion.program.nodes.iter().enumerate() {
            self.series[index * stride + order] = match node {
                Node::Unknown => continue,
                Node::Sum(linear) => self.weighted(linear, order),
                Node::Product(a, b) => {
                    let (left, right) = (&self.series[a * stride..], &self.series[b * stride..]);
                    let sum = self.partial[index][order % TILE];
                    let sum = lanes.mul_add(sum, left[order], right[0]);
                    lanes.reduce(lanes.mul_add(sum, left[0], right[order]))
                }
            };
        }
    }

    /// For each output, `numerator - (x0 + a U + b V) * denominator` at `order`, and then each tie.
    #[inline(always)]
    fn find_errors(&mut self, order: usize, direction: &[L::Vector]) {
        let (lanes, stride) = (self.lanes, self.stride);
        for (i, output) in self.expansion.program.outputs.iter().enumerate() {
            let mut error = lanes.start(self.weighted(&output.numerator, order));
            let slope = lanes.neg(direction[i]);
            if let Some(denominator) = output.denominator {
                let series = &self.series[denominator * stride..];
                let origin = lanes.neg(lanes.splat(self.expansion.point.output[i]));
                error = lanes.mul_add(error, origin, series[order]);
                error = lanes.mul_add(error, slope, series[order - 1]);
            } else if order == 1 {
                error = lanes.mul_add(error, slope, lanes.splat(1));
            }
            if let Some(scaled) = output.scaled_offset {
                error = lanes.mul_add(error, self.on_axis[i], self.series[scaled * stride + order]);
            }
            self.errors[i] = lanes.reduce_short(error);
        }
        let program = &self.expansion.program;
        for (i, tie) in (program.outputs.len()..).zip(&program.ties) {
            self.errors[i] = self.weighted(tie, order);
        }
    }

    /// The coefficient of a weighted sum at an `order` above zero.
    #[inline(always)]
    fn weighted(&self, linear: &Linear, order: usize) -> L::Vector {
        let lanes = self.lanes;
        let mut total = lanes.splat(0);
        // The weights are not centred, so a sum holds half as many products.
        for terms in linear.terms.chunks(lanes.depth() / 2) {
            let mut sum = lanes.start(total);
            for &(node, weight) in terms {
                sum = lanes.mul_add(
                    sum,
                    lanes.splat(weight),
                    self.series[node * self.stride + order],
                );
            }
            total = lanes.reduce(sum);
        }
        total
    }
}
