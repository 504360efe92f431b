//! The division of work on columns among threads.

use super::product::WIDEST_TILE;
use rayon::prelude::*;

/// Work on fewer entries takes a few milliseconds, and is not worth starting the threads for.
const PARALLEL_ENTRIES: usize = 400 * 400;
/// A step of fewer multiply-adds is over before a sleeping thread has woken.
const PARALLEL_STEP: usize = 1 << 21;
/// Groups this wide repay the packing of the left factor, and still let cancellation be prompt.
const WIDEST_GROUP: usize = 384;

/// Calls `work` on groups of whole columns, with the index of the first of each.
///
/// A column is `height` long and takes `cost` multiply-adds. The whole problem has `size` entries.
pub(super) fn for_column_groups<E: Send>(
    columns: &mut [u64],
    height: usize,
    cost: usize,
    size: usize,
    work: impl Fn(usize, &mut [u64]) -> Result<(), E> + Sync,
) -> Result<(), E> {
    if columns.is_empty() {
        return Ok(());
    }
    let count = columns.len() / height;
    let parallel = size >= PARALLEL_ENTRIES && cost.saturating_mul(count) >= PARALLEL_STEP;
    let threads = if parallel { rayon::current_num_threads() } else { 1 };
    let groups = count.div_ceil(WIDEST_GROUP).next_multiple_of(threads);
    let width = count.div_ceil(groups).next_multiple_of(WIDEST_TILE);
    let each = |(index, group): (usize, &mut [u64])| work(index * width, group);
    if threads > 1 {
        columns.par_chunks_mut(width * height).enumerate().try_for_each(each)
    } else {
        columns.chunks_mut(width * height).enumerate().try_for_each(each)
    }
}
