//! The matrix product, on packed blocks and register tiles (Goto and van de Geijn 2008).

use implicitize_algebra::vector::simd::{Kernel, Lanes};
use std::ops::Range;

/// The most inner indices in one [`Product`]. A few such columns stay in the first-level cache.
pub(super) const MAX_DEPTH: usize = 240;
/// The height of the packed block of the left factor, in vectors. It fills about half of the
/// second-level cache of the processors that have each instruction set.
const BLOCK_VECTORS: usize = 24;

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
        // The largest tiles whose sums, of two registers each, stay in registers.
        match L::WIDTH {
            8 => self.in_tiles::<L, 3, 4>(lanes),
            4 => self.in_tiles::<L, 3, 2>(lanes),
            _ => self.in_tiles::<L, 2, 2>(lanes),
        }
    }
}

/// `N` columns of the right factor, in the internal form of the lanes.
#[repr(align(64))]
struct Panel<const N: usize>([[u64; MAX_DEPTH]; N]);

impl Product<'_> {
    /// Works in tiles of `M` vectors by `N` columns.
    #[inline(always)]
    fn in_tiles<L: Lanes, const M: usize, const N: usize>(self, lanes: L) {
        let (depth, stride, height) = (self.depth, self.stride, BLOCK_VECTORS * L::WIDTH);
        let vectors = self.rows.len().div_ceil(L::WIDTH).min(BLOCK_VECTORS);
        let mut block = Vec::with_capacity(vectors * depth);
        let mut panel = Panel([[0; MAX_DEPTH]; N]);
        for top in self.rows.clone().step_by(height) {
            let rows = top..self.rows.end.min(top + height);
            let left = self.left.from(top - self.rows.start, 0);
            pack_left::<L, M>(lanes, left, rows.len(), depth, &mut block);
            for (index, target) in self.target.chunks_mut(N * stride).enumerate() {
                let right = match self.right {
                    Right::Apart(view) => view.from(0, index * N),
                    Right::Within(row) => View { data: &target[row..], stride },
                };
                for (j, packed) in panel.0.iter_mut().enumerate() {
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
                        1 => tile.compute::<L, 1, N>(lanes, strip, &panel),
                        2 => tile.compute::<L, 2, N>(lanes, strip, &panel),
                        _ => tile.compute::<L, M, N>(lanes, strip, &panel),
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
    block: &mut Vec<L::Vector>,
) {
    block.clear();
    for top in (0..rows).step_by(M * L::WIDTH) {
        let height = (rows - top).min(M * L::WIDTH);
        for k in 0..depth {
            let column = &left.from(top, k).data[..height];
            for i in 0..M {
                if i * L::WIDTH < height {
                    block.push(lanes.centre(lanes.load(&column[i * L::WIDTH..])));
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
        panel: &Panel<N>,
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
        let (mut start, depth) = (0, strip.len().min(MAX_DEPTH));
        loop {
            let end = depth.min(start + lanes.depth());
            for k in start..end {
                for j in 0..N {
                    let b = lanes.splat_raw(panel.0[j][k]);
                    for i in 0..M {
                        sums[j][i] = lanes.mul_add(sums[j][i], strip[k][i], b);
                    }
                }
            }
            if end == depth {
                break;
            }
            start = end;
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
