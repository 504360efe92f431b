//! Seeded randomness.

use rand::{RngCore, SeedableRng};

/// The generator behind every random choice. Its output is the same on every platform.
pub type Random = rand_xoshiro::Xoshiro256PlusPlus;

/// An independent generator for each `stream` of one `seed`.
///
/// Parallel work takes one stream per item, so that results do not depend on the thread count.
pub fn random(seed: u64, stream: u64) -> Random {
    Random::seed_from_u64(Random::seed_from_u64(seed).next_u64() ^ stream)
}
