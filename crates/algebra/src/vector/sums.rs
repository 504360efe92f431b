//! Long sums of products, reduced as seldom as the lanes allow.

use super::simd::{Group, Kernel, Lanes};
use crate::Field;

pub(super) struct Dot<'a> {
    pub field: Field,
    pub a: &'a [u64],
    pub b: &'a [u64],
}

impl Kernel for Dot<'_> {
    type Output = u64;

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> u64 {
        let (group, width) = (Group(lanes), Group::<L>::WIDTH);
        let length = self.a.len().min(self.b.len());
        let run = width * (lanes.depth() / 2);
        let mut total = group.splat(0);
        for (a, b) in self.a[..length].chunks(run).zip(self.b[..length].chunks(run)) {
            let mut sum = group.start(total);
            let (a, b) = (a.chunks_exact(width), b.chunks_exact(width));
            if !a.remainder().is_empty() {
                let (a, b) = (group.load(a.remainder()), group.load(b.remainder()));
                sum = group.mul_add(sum, group.centre(a), b);
            }
            for (a, b) in a.zip(b) {
                sum = group.mul_add(sum, group.centre(group.load(a)), group.load(b));
            }
            total = group.reduce(sum);
        }
        // Four residues of 62 bits, or 32 of 49 bits, add up within a word.
        let mut parts = [0; 32];
        group.store(total, &mut parts);
        self.field.reduce(parts[..width].iter().sum())
    }
}

pub(super) struct Combine<'a> {
    pub out: &'a mut [u64],
    pub coefficients: &'a [u64],
    pub rows: &'a [u64],
    pub stride: usize,
}

impl Combine<'_> {
    #[inline(always)]
    fn strip<L: Lanes>(&mut self, lanes: L, start: usize, length: usize) {
        let (mut total, mut offset) = (lanes.splat(0), start);
        for coefficients in self.coefficients.chunks(lanes.depth() / 2) {
            let mut sum = lanes.start(total);
            for &c in coefficients {
                let row = lanes.load(&self.rows[offset..offset + length]);
                sum = lanes.mul_add(sum, lanes.centre(lanes.splat(c)), row);
                offset += self.stride;
            }
            total = lanes.reduce(sum);
        }
        lanes.store(total, &mut self.out[start..start + length]);
    }
}

impl Kernel for Combine<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(mut self, lanes: L) {
        let (length, width) = (self.out.len(), Group::<L>::WIDTH);
        if length < width {
            for start in (0..length).step_by(L::WIDTH) {
                self.strip(lanes, start, L::WIDTH.min(length - start));
            }
            return;
        }
        // The last strip overlaps the one before it, which is faster than masks.
        for start in (0..length).step_by(width) {
            self.strip(Group(lanes), start.min(length - width), width);
        }
    }
}
