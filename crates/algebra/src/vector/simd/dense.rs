//! Steps for kernels that solve one small dense problem in each lane.
//!
//! Such kernels keep every vector [centred](Lanes::centre).

use super::lanes::Lanes;
use crate::Field;

/// The most lanes of any [`Lanes`]: a group of four AVX-512 vectors.
const MAX_WIDTH: usize = 32;

/// The lanes in which a zero was to be inverted. Their results mean nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Zeros(u32);

impl Zeros {
    /// Whether `lane` met a zero.
    pub fn has(self, lane: usize) -> bool {
        self.0 >> lane & 1 == 1
    }
}

/// The vector whose lanes are the first of `values`. The last value fills any lanes beyond them.
#[inline(always)]
pub fn gather<L: Lanes>(lanes: L, mut values: impl Iterator<Item = u64>) -> L::Vector {
    let mut words = [0; MAX_WIDTH];
    let mut last = 0;
    for word in &mut words[..L::WIDTH] {
        last = values.next().unwrap_or(last);
        *word = last;
    }
    lanes.centre(lanes.load(&words))
}

/// The residue in each lane.
#[inline(always)]
pub fn scatter<L: Lanes>(lanes: L, vector: L::Vector) -> impl Iterator<Item = u64> {
    let mut words = [0; MAX_WIDTH];
    lanes.store(vector, &mut words);
    words.into_iter().take(L::WIDTH)
}

/// `sum` plus the products of `a` and `b`, reduced. `sum` holds no product yet.
#[inline(always)]
pub fn add_products<L: Lanes>(
    lanes: L,
    mut sum: L::Sum,
    mut a: &[L::Vector],
    mut b: &[L::Vector],
) -> L::Vector {
    loop {
        let count = a.len().min(b.len()).min(lanes.depth());
        for (&x, &y) in a[..count].iter().zip(&b[..count]) {
            sum = lanes.mul_add(sum, x, y);
        }
        (a, b) = (&a[count..], &b[count..]);
        if a.is_empty() || b.is_empty() {
            return lanes.reduce(sum);
        }
        sum = lanes.fold(sum);
    }
}

/// The inverse in each lane, for one inversion in all. A lane that is zero is added to `zeros`.
#[inline(always)]
pub fn invert_lanes<L: Lanes>(
    lanes: L,
    field: Field,
    vector: L::Vector,
    zeros: &mut Zeros,
) -> L::Vector {
    let mut words = [0; MAX_WIDTH];
    lanes.store(vector, &mut words);
    invert_words(field, &mut words[..L::WIDTH], zeros);
    lanes.centre(lanes.load(&words))
}

/// Montgomery's trick on a tree of products, whose levels keep the multiplier busy where one chain
/// would wait for each product. The number of words is a power of two.
#[inline(never)]
fn invert_words(field: Field, words: &mut [u64], zeros: &mut Zeros) {
    let count = words.len();
    // Node i has the children 2i and 2i + 1, and the words are the leaves.
    let mut tree = [0; 2 * MAX_WIDTH];
    for (lane, &word) in words.iter().enumerate() {
        zeros.0 |= u32::from(word == 0) << lane;
        tree[count + lane] = word.max(1);
    }
    for node in (1..count).rev() {
        tree[node] = field.mul(tree[2 * node], tree[2 * node + 1]);
    }
    tree[1] = field.inv(tree[1]);
    for node in 1..count {
        let (left, right) = (tree[2 * node], tree[2 * node + 1]);
        tree[2 * node] = field.mul(tree[node], right);
        tree[2 * node + 1] = field.mul(tree[node], left);
    }
    words.copy_from_slice(&tree[count..2 * count]);
}
