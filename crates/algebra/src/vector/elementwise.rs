//! Formulas applied to slices, element by element.

use super::simd::{Kernel, Lanes};

/// A new value from the old one and `N` operands.
pub(super) trait Formula<const N: usize>: Copy {
    fn apply<L: Lanes>(self, lanes: L, old: L::Vector, operands: [L::Vector; N]) -> L::Vector;
}

pub(super) struct Map<'a, F, const N: usize> {
    formula: F,
    out: &'a mut [u64],
    operands: [&'a [u64]; N],
}

/// The kernel that rewrites `out` by `formula`.
pub(super) fn map<'a, F: Formula<N>, const N: usize>(
    formula: F,
    out: &'a mut [u64],
    operands: [&'a [u64]; N],
) -> Map<'a, F, N> {
    Map { formula, out, operands }
}

impl<F: Formula<N>, const N: usize> Map<'_, F, N> {
    #[inline(always)]
    fn step<L: Lanes>(&mut self, lanes: L, start: usize, length: usize) {
        let out = &mut self.out[start..start + length];
        let old = lanes.load(out);
        let mut operands = [old; N];
        for (vector, operand) in operands.iter_mut().zip(&self.operands) {
            *vector = lanes.load(&operand[start..start + length]);
        }
        lanes.store(self.formula.apply(lanes, old, operands), out);
    }
}

impl<F: Formula<N>, const N: usize> Kernel for Map<'_, F, N> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let length = self.out.len();
        // Slices of one known length, held in registers, need no bounds check in the loop.
        let mut this = Map { formula: self.formula, out: self.out, operands: self.operands };
        for operand in &mut this.operands {
            *operand = &operand[..length];
        }
        let mut start = 0;
        while start + L::WIDTH <= length {
            this.step(lanes, start, L::WIDTH);
            start += L::WIDTH;
        }
        if start < length {
            this.step(lanes, start, length - start);
        }
    }
}

macro_rules! formula {
    ($name:ident $(($c:ident: $scalar:ty))?, $n:literal,
        |$lanes:ident, $old:pat_param, $operands:pat_param| $value:expr) => {
        #[derive(Clone, Copy)]
        pub(super) struct $name $((pub $scalar))?;

        impl Formula<$n> for $name {
            #[inline(always)]
            fn apply<L: Lanes>(
                self,
                $lanes: L,
                $old: L::Vector,
                $operands: [L::Vector; $n],
            ) -> L::Vector {
                $(let $c = $lanes.splat(self.0);)?
                $value
            }
        }
    };
}

/// `c + a * b`.
#[inline(always)]
fn fused<L: Lanes>(lanes: L, c: L::Vector, a: L::Vector, b: L::Vector) -> L::Vector {
    lanes.reduce_short(lanes.mul_add(lanes.start(c), a, b))
}

formula!(Mul, 2, |lanes, _, [a, b]| lanes.mul(a, b));
formula!(MulAssign, 1, |lanes, a, [b]| lanes.mul(a, b));
formula!(Scale(c: u64), 0, |lanes, a, []| lanes.mul(a, c));
formula!(AddScaled(c: u64), 1, |lanes, a, [b]| fused(lanes, a, b, c));
formula!(AddProduct, 2, |lanes, out, [a, b]| fused(lanes, out, a, b));
formula!(SubProduct, 2, |lanes, out, [a, b]| fused(lanes, out, lanes.neg(a), b));
formula!(Horner(c: u64), 1, |lanes, a, [b]| fused(lanes, c, a, b));
formula!(Cross, 3, |lanes, a, [x, b, y]| {
    lanes.reduce_short(lanes.mul_add(lanes.mul_add(lanes.zero(), a, x), lanes.neg(b), y))
});
