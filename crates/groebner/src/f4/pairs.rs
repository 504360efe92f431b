//! Leading monomials and critical pairs, with the criteria of Gebauer and Möller (1988).

use super::packed;
use implicitize_base::Result;

/// Two elements of the basis, and the degree of the lcm of their leading monomials.
#[derive(Clone, Copy)]
pub struct Pair {
    pub elements: [usize; 2],
    degree: u32,
}

/// The leading monomials of a growing basis, and the pairs that are still to be reduced.
pub struct Pairs {
    width: usize,
    leads: Vec<u64>,
    /// The elements whose leading monomial no later one divides, oldest first.
    minimal: Vec<usize>,
    waiting: Vec<Pair>,
}

impl Pairs {
    pub fn new(width: usize) -> Self {
        Self { width, leads: Vec::new(), minimal: Vec::new(), waiting: Vec::new() }
    }

    pub fn lead(&self, element: usize) -> &[u64] {
        &self.leads[element * self.width..][..self.width]
    }

    pub fn minimal(&self) -> &[usize] {
        &self.minimal
    }

    /// The least degree of a waiting pair.
    pub fn next_degree(&self) -> Option<u32> {
        self.waiting.iter().map(|pair| pair.degree).min()
    }

    /// Removes and returns up to `count` pairs of the given degree.
    pub fn take(&mut self, degree: u32, count: usize) -> Vec<Pair> {
        self.waiting.extract_if(.., |pair| pair.degree == degree).take(count).collect()
    }

    /// Adds the next element, whose leading monomial no earlier one divides.
    pub fn insert(&mut self, lead: &[u64]) -> Result<()> {
        let (width, new) = (self.width, self.leads.len() / self.width);
        let mut lcms = vec![0; self.leads.len()];
        for (lcm, old) in lcms.chunks_exact_mut(width).zip(self.leads.chunks_exact(width)) {
            packed::lcm(old, lead, lcm);
            packed::check_degree(packed::degree(lcm).into())?;
        }
        let with = |element: usize| &lcms[element * width..][..width];
        let degree = |element| packed::degree(with(element));

        // An old pair follows from the two that join its elements to the new one.
        let (mut waiting, mut lcm) = (std::mem::take(&mut self.waiting), vec![0; width]);
        waiting.retain(|&Pair { elements: [i, j], degree: own }| {
            degree(i).max(degree(j)) >= own || {
                packed::lcm(self.lead(i), self.lead(j), &mut lcm);
                !packed::divides(lead, &lcm)
            }
        });

        // Of the new pairs, those with a minimal lcm remain, unless a coprime pair shares it.
        let overlaps = |i| degree(i) < packed::degree(self.lead(i)) + packed::degree(lead);
        let mut partners: Vec<_> =
            self.minimal.iter().map(|&i| (degree(i), overlaps(i), i)).collect();
        partners.sort_unstable();
        let mut kept: Vec<u64> = Vec::new();
        for (degree, overlaps, i) in partners {
            if !kept.chunks_exact(width).any(|lcm| packed::divides(lcm, with(i))) {
                kept.extend(with(i));
                waiting.extend(overlaps.then_some(Pair { elements: [i, new], degree }));
            }
        }

        // The whole ring needs nothing but 1.
        self.waiting = if packed::degree(lead) == 0 { Vec::new() } else { waiting };
        let leads = &self.leads;
        self.minimal.retain(|&i| !packed::divides(lead, &leads[i * width..][..width]));
        self.minimal.push(new);
        self.leads.extend(lead);
        Ok(())
    }
}
