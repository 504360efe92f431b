//! The matrix product, on packed blocks and register tiles (Goto and van de Geijn 2008).

use implicitize_algebra::vector::simd::{Kernel, Lanes};
use std::cell::Cell;
use std::ops::Range;

/// The most inner indices in one [`Product`]. A few such columns stay in the first-level cache.
pub(super) const MAX_DEPTH: usize = 240;
/// The height of the packed block of the left factor, in vectors. It fills about half of the
/// second-level cache of the processors that have each instruction set.
const BLOCK_VECTORS: usize = 24;
/// The most columns in a register tile.
pub(super) const WIDEST_TILE: usize = 4;
/// The words in a cache line.
const LINE: usize = 8;

thread_local! {
    /// Room for the packed factors. Small eliminations would spend a tenth of their time making it.
    static SCRATCH: Cell<Vec<u64>> = const { Cell::new(Vec::new()) };
}

/// Columns that are `stride` apart, from their first entry on.
#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    pub data: &'a [u64],
    pub stride: usize,
}

impl View<'_> {
    /// The view from another entry on.
    pub fn from(self, row: usize, column: usize) -> Self {
        Self { data: &self.data[column * self.stride + row..], stride: self.stride }
    }
}

/// Where the right factor is.
#[derive(Clone, Copy)]
pub(super) enum Right<'a> {
    Apart(View<'a>),
    /// In the target's own columns, from this row down. It may overlap the rows that are written
    /// only if there are at most [`BLOCK_VECTORS`] of them.
    Within(usize),
}

/// Adds `left * right` to some rows of whole columns, or writes it there.
pub(super) struct Product<'a> {
    pub left: View<'a>,
    pub right: Right<'a>,
    /// The number of columns of `left`, at most [`MAX_DEPTH`].
    pub depth: usize,
    pub target: &'a mut [u64],
    pub stride: usize,
    pub rows: Range<usize>,
    pub accumulate: bool,
}

impl Kernel for Product<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let vectors = self.rows.len().div_ceil(L::WIDTH).min(BLOCK_VECTORS);
        let words = LINE + WIDEST_TILE * MAX_DEPTH + vectors * self.depth * L::WIDTH;
        let mut scratch = SCRATCH.take();
        if scratch.len() < words {
            scratch.resize(words, 0);
        }
        let padding = scratch.as_ptr().addr().wrapping_neg() / 8 % LINE;
        let (panel, block) = scratch[padding..].split_at_mut(WIDEST_TILE * MAX_DEPTH);
        let (panel, block) = (panel.as_chunks_mut().0, L::as_vectors(block));
        // The largest tiles whose sums, of two registers each, stay in registers.
        match L::WIDTH {
            8 => self.in_tiles::<L, 3, WIDEST_TILE>(lanes, block, panel),
            _ => self.in_tiles::<L, 2, 2>(lanes, block, panel),
        }
        SCRATCH.set(scratch);
    }
}

/// A few columns of the right factor, in the internal form of the lanes.
type Panel = [[u64; MAX_DEPTH]];

impl Product<'_> {
    /// Works in tiles of `M` vectors by `N` columns.
    #[inline(always)]
    fn in_tiles<L: Lanes, const M: usize, const N: usize>(
        self,
        lanes: L,
        block: &mut [L::Vector],
        panel: &mut Panel,
    ) {
        let (depth, stride, height) = (self.depth, self.stride, BLOCK_VECTORS * L::WIDTH);
        let panel = &mut panel[..N];
        for top in self.rows.clone().step_by(height) {
            let rows = top..self.rows.end.min(top + height);
            let left = self.left.from(top - self.rows.start, 0);
            pack_left::<L, M>(lanes, left, rows.len(), depth, block);
            for (index, target) in self.target.chunks_mut(N * stride).enumerate() {
                let right = match self.right {
                    Right::Apart(view) => view.from(0, index * N),
                    Right::Within(row) => View { data: &target[row..], stride },
                };
                for (j, packed) in panel.iter_mut().enumerate() {
                    if j * stride < target.len() {
                        pack_right(lanes, &right.from(0, j).data[..depth], packed);
                    }
                }
                let (mut row, accumulate) = (rows.start, self.accumulate);
                let mut strips = &block[..];
                while row < rows.end {
                    let vectors = (rows.end - row).div_ceil(L::WIDTH).min(M);
                    let (strip, rest) = strips.split_at(vectors * depth);
                    let tile = Tile { target, stride, rows: row..rows.end, accumulate };
                    match vectors {
                        1 => tile.compute::<L, 1, N>(lanes, strip, panel),
                        2 => tile.compute::<L, 2, N>(lanes, strip, panel),
                        _ => tile.compute::<L, M, N>(lanes, strip, panel),
                    }
                    (row, strips) = (row + M * L::WIDTH, rest);
                }
            }
        }
    }
}

/// Copies rows into strips that are `M` vectors high, each stored column by column.
#[inline(always)]
fn pack_left<L: Lanes, const M: usize>(
    lanes: L,
    left: View<'_>,
    rows: usize,
    depth: usize,
    block: &mut [L::Vector],
) {
    let mut filled = 0;
    for top in (0..rows).step_by(M * L::WIDTH) {
        let height = (rows - top).min(M * L::WIDTH);
        for k in 0..depth {
            let column = &left.from(top, k).data[..height];
            for i in 0..M {
                if i * L::WIDTH < height {
                    block[filled] = lanes.centre(lanes.load(&column[i * L::WIDTH..]));
                    filled += 1;
                }
            }
        }
    }
}

#[inline(always)]
fn pack_right<L: Lanes>(lanes: L, column: &[u64], packed: &mut [u64; MAX_DEPTH]) {
    let mut k = 0;
    while k < column.len() {
        lanes.store_raw(lanes.centre(lanes.load(&column[k..])), &mut packed[k..]);
        k += L::WIDTH;
    }
}

/// The top left corner of `rows` of `target`.
struct Tile<'a> {
    target: &'a mut [u64],
    stride: usize,
    rows: Range<usize>,
    accumulate: bool,
}

// Indices into arrays of constant size unroll, and keep the sums in registers.
#[allow(clippy::needless_range_loop)]
impl Tile<'_> {
    #[inline(always)]
    fn compute<L: Lanes, const M: usize, const N: usize>(
        mut self,
        lanes: L,
        strip: &[L::Vector],
        panel: &Panel,
    ) {
        let mut sums = [[lanes.zero(); M]; N];
        for j in 0..N {
            if self.accumulate
                && let Some(column) = self.column(j)
            {
                for i in 0..M {
                    sums[j][i] = lanes.start(lanes.load(&column[i * L::WIDTH..]));
                }
            }
        }
        let strip = strip.as_chunks::<M>().0;
        let (mut k, depth) = (0, strip.len().min(MAX_DEPTH));
        loop {
            let end = depth.min(k + lanes.depth());
            // Two steps at a time let the sums alternate between registers, with no copies.
            while k + 1 < end {
                add_outer_product(lanes, &mut sums, &strip[k], panel, k);
                add_outer_product(lanes, &mut sums, &strip[k + 1], panel, k + 1);
                k += 2;
            }
            if k < end {
                add_outer_product(lanes, &mut sums, &strip[k], panel, k);
            }
            if end == depth {
                break;
            }
            k = end;
            for j in 0..N {
                for i in 0..M {
                    sums[j][i] = lanes.fold(sums[j][i]);
                }
            }
        }
        let mut results = [[lanes.splat(0); M]; N];
        for j in 0..N {
            for i in 0..M {
                results[j][i] = lanes.reduce(sums[j][i]);
            }
        }
        for j in 0..N {
            if let Some(column) = self.column(j) {
                for i in 0..M {
                    lanes.store(results[j][i], &mut column[i * L::WIDTH..]);
                }
            }
        }
    }

    #[inline(always)]
    fn column(&mut self, j: usize) -> Option<&mut [u64]> {
        let offset = j * self.stride;
        self.target.get_mut(offset + self.rows.start..offset + self.rows.end)
    }
}

#[inline(always)]
#[allow(clippy::needless_range_loop)]
fn add_outer_product<L: Lanes, const M: usize, const N: usize>(
    lanes: L,
    sums: &mut [[L::Sum; M]; N],
    column: &[L::Vector; M],
    panel: &Panel,
    k: usize,
) {
    for j in 0..N {
        let factor = lanes.splat_raw(panel[j][k]);
        for i in 0..M {
            sums[j][i] = lanes.mul_add(sums[j][i], column[i], factor);
        }
    }
}
