//! A support cut into the blocks of the sliced matrix.

use dashu_base::Gcd;
use implicitize_algebra::Monomials;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use std::ops::Range;

/// A layout is given up when its columns outnumber the support by this factor.
const MAX_GROWTH: usize = 32;

/// The columns that share one Newton polynomial in the sliced variables.
#[derive(Clone, Debug)]
pub(crate) struct Block {
    /// The degree of that polynomial in each sliced variable, counted in strides.
    pub index: Vec<u32>,
    /// The bases that it multiplies, in ascending order.
    pub members: Vec<usize>,
    /// Its place among all columns.
    pub columns: Range<usize>,
}

impl Block {
    /// The bases, of `count` in all, that are not members.
    pub fn others(&self, count: usize) -> impl Iterator<Item = usize> {
        let mut members = self.members.iter().peekable();
        (0..count).filter(move |base| members.next_if_eq(&base).is_none())
    }

    /// Whether the members are simply the first bases, as they are with one sliced variable.
    pub fn is_prefix(&self) -> bool {
        self.members.last().is_none_or(|&last| last + 1 == self.members.len())
    }
}

/// Each monomial of a support as a base times powers of the sliced variables.
///
/// There is one base for each monomial in the other variables. The powers are filled in downwards,
/// so that Newton polynomials span the same space.
#[derive(Clone, Debug)]
pub(crate) struct Layout {
    /// The sliced variables.
    pub sliced: Vec<usize>,
    /// The step between the exponents of each, which is more than 1 under a symmetry.
    pub strides: Vec<u32>,
    pub bases: Monomials,
    /// In lexicographic order of their indices.
    pub blocks: Vec<Block>,
    /// The column of each monomial of the support.
    pub places: Vec<usize>,
}

impl Layout {
    /// Cuts `support` along the variables `sliced`, unless that adds far too many columns.
    pub fn new(support: &Monomials, sliced: &[usize]) -> Option<Self> {
        let (bases, base_of) = bases(support, sliced);
        let excess = |i: usize, v: usize| support[i][v] - bases[base_of[i]][v];
        let stride = |&v: &usize| {
            let steps = (0..support.len()).map(|i| excess(i, v)).filter(|&step| step > 0);
            steps.reduce(|stride, step| if stride == 1 { 1 } else { stride.gcd(step) }).unwrap_or(1)
        };
        let strides: Vec<u32> = sliced.iter().map(stride).collect();
        let mut indices = Monomials::new(sliced.len());
        let (mut open, mut index) = (BTreeMap::<Vec<u32>, Vec<usize>>::new(), Vec::new());
        for (i, &base) in base_of.iter().enumerate() {
            index.clear();
            index.extend(sliced.iter().zip(&strides).map(|(&v, stride)| excess(i, v) / stride));
            indices.push(&index);
            match open.get_mut(&index) {
                Some(members) => members.push(base),
                None => drop(open.insert(index.clone(), vec![base])),
            }
        }

        // From the highest index down, each block hands its members to the blocks just below it.
        let (mut blocks, mut total) = (Vec::new(), 0);
        while let Some((index, mut members)) = open.pop_last() {
            members.sort_unstable();
            members.dedup();
            for v in (0..index.len()).filter(|&v| index[v] > 0) {
                let mut below = index.clone();
                below[v] -= 1;
                open.entry(below).or_default().extend(&members);
            }
            total += members.len();
            if total > MAX_GROWTH * support.len() {
                return None;
            }
            blocks.push(Block { index, members, columns: 0..0 });
        }
        blocks.reverse();
        let mut start = 0;
        for block in &mut blocks {
            block.columns = start..start + block.members.len();
            start = block.columns.end;
        }

        let mut layout =
            Self { sliced: sliced.to_vec(), strides, bases, blocks, places: Vec::new() };
        let place = |(index, base)| {
            let block = layout.block(index)?;
            Some(block.columns.start + block.members.binary_search(base).ok()?)
        };
        layout.places = indices.iter().zip(&base_of).map(place).collect::<Option<_>>()?;
        Some(layout)
    }

    pub fn block(&self, index: &[u32]) -> Option<&Block> {
        self.blocks
            .binary_search_by(|block| block.index[..].cmp(index))
            .ok()
            .map(|found| &self.blocks[found])
    }

    pub fn columns(&self) -> usize {
        self.blocks.last().map_or(0, |block| block.columns.end)
    }

    /// About how many kernel vectors are carried from block to block: a block that holds every base
    /// adds one, the equation of its own section.
    pub fn carried(&self) -> usize {
        self.blocks.iter().filter(|block| block.members.len() == self.bases.len()).count()
    }
}

/// The bases, tallest first, and the base of each monomial.
fn bases(support: &Monomials, sliced: &[usize]) -> (Monomials, Vec<usize>) {
    let free: Vec<usize> = (0..support.variables()).filter(|v| !sliced.contains(v)).collect();
    let projected = support.project(&free);
    let mut numbers = FxHashMap::default();
    // The least and the greatest exponents above each monomial in the free variables.
    let mut spans: Vec<(Vec<u32>, Vec<u32>)> = Vec::new();
    let mut number = |(key, exponents): (_, &[u32])| {
        let number = *numbers.entry(key).or_insert_with(|| {
            spans.push((exponents.to_vec(), exponents.to_vec()));
            spans.len() - 1
        });
        let (least, greatest) = &mut spans[number];
        for &v in sliced {
            (least[v], greatest[v]) = (least[v].min(exponents[v]), greatest[v].max(exponents[v]));
        }
        number
    };
    let found: Vec<usize> = projected.iter().zip(support.iter()).map(&mut number).collect();
    let height = |(least, greatest): &(Vec<u32>, Vec<u32>)| {
        sliced.iter().map(|&v| greatest[v] - least[v]).sum::<u32>()
    };
    let mut order: Vec<usize> = (0..spans.len()).collect();
    order.sort_by_cached_key(|&i| std::cmp::Reverse(height(&spans[i])));
    let mut ranks = vec![0; order.len()];
    order.iter().enumerate().for_each(|(rank, &i)| ranks[i] = rank);
    let bases = Monomials::from_rows(support.variables(), order.iter().map(|&i| &spans[i].0));
    (bases, found.into_iter().map(|i| ranks[i]).collect())
}
