//! Candidates of a branch and bound, the most promising first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Items with lower bounds on a distance.
pub(super) struct Queue<T> {
    /// The bits of each bound, which are ordered as numbers that are not negative are, and its slot.
    /// Among equal bounds the latest comes first, so that ties are searched in depth.
    order: BinaryHeap<(Reverse<u64>, usize)>,
    slots: Vec<Option<T>>,
}

impl<T> Queue<T> {
    pub fn new() -> Self {
        /// An ordinary search makes about this many items.
        const USUAL: usize = 64;
        Self { order: BinaryHeap::with_capacity(USUAL), slots: Vec::with_capacity(USUAL) }
    }

    pub fn push(&mut self, bound: f64, item: T) {
        self.order.push((Reverse(bound.max(0.0).abs().to_bits()), self.slots.len()));
        self.slots.push(Some(item));
    }

    /// The item with the least bound.
    pub fn pop(&mut self) -> Option<(f64, T)> {
        let (Reverse(bits), slot) = self.order.pop()?;
        Some((f64::from_bits(bits), self.slots[slot].take()?))
    }

    /// The number of items that it has ever held.
    pub fn work(&self) -> usize {
        self.slots.len()
    }
}
