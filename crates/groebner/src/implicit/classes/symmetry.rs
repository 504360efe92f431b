//! The symmetries of a map: signed permutations of its inputs that permute its outputs, up to sign.
//!
//! Inputs, outputs and terms are the vertices of a coloured graph. Its automorphisms are found by
//! colour refinement and individualization (McKay 1981), and each is checked exactly on the terms.
//! Missing some only costs time.

use crate::prime::Symmetry;
use dashu_base::UnsignedAbs;
use implicitize_algebra::{IBig, Poly, RationalMap, UBig};
use implicitize_base::{Control, Result};
use rustc_hash::{FxHashMap, FxHashSet};

/// The work of one edge or vertex in one round of refinement.
const EDGE_WORK: f64 = 6.0;
/// The refinements that one candidate may take beyond one for each level. The colours of real maps
/// leave almost no dead ends.
const DEAD_ENDS: usize = 50;

/// Generators of a group of symmetries of the implicit ideal, and whether the search for them ended
/// within `work`. They fix one more variable after the outputs.
pub fn symmetries(
    map: &RationalMap,
    work: f64,
    control: &Control,
) -> Result<(Vec<Symmetry>, bool)> {
    let graph = Graph::new(map);
    let mut search = Search { graph: &graph, control, work, path: Vec::new(), steps: 0 };
    let found = search.generators()?;
    let moves = |symmetry: &Symmetry| (0..).zip(&symmetry.images).any(|(v, image)| v != image.0);
    Ok((found.into_iter().filter(moves).collect(), search.work > 0.0))
}

/// One term of a numerator or a denominator.
struct Term {
    output: usize,
    is_below: bool,
    /// The inputs that occur, ascending, and their exponents.
    powers: Vec<(usize, u32)>,
    /// Equal for terms with the same square roots, and the same coefficient up to sign.
    coefficient: usize,
    is_negative: bool,
}

/// The vertices are the inputs, then the outputs, then the terms.
struct Graph {
    inputs: usize,
    outputs: usize,
    terms: Vec<Term>,
    /// Two vertices and a label.
    edges: Vec<(usize, usize, u64)>,
}

type Colours = Vec<u64>;

/// A bijective scrambling of a word (that of SplitMix64), so that sums of colours tell multisets apart.
fn mix(mut x: u64) -> u64 {
    x = (x ^ x >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    x = (x ^ x >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    x ^ x >> 31
}

impl Graph {
    fn new(map: &RationalMap) -> Self {
        let (inputs, outputs) = (map.parameters.len() + map.constants.len(), map.ambient_size());
        let constants: Vec<Poly> =
            (map.parameters.len()..inputs).map(|v| Poly::variable(map.ring_size(), v)).collect();
        let numerators = map.fractions.iter().map(|f| &f.numerator).chain(&constants).enumerate();
        let denominators = map.fractions.iter().map(|f| &f.denominator).enumerate();
        let parts =
            numerators.map(|part| (part, false)).chain(denominators.map(|part| (part, true)));
        let mut coefficients = FxHashMap::<(UBig, &[u32]), usize>::default();
        let (mut terms, mut edges) = (Vec::new(), Vec::new());
        for ((output, poly), is_below) in parts {
            for (exponents, c) in poly.terms() {
                let (own, roots) = exponents.split_at(inputs);
                let powers: Vec<_> =
                    own.iter().copied().enumerate().filter(|&(_, e)| e > 0).collect();
                let vertex = inputs + outputs + terms.len();
                edges.push((vertex, inputs + output, 0));
                edges.extend(powers.iter().map(|&(v, e)| (vertex, v, mix(e.into()))));
                let next = coefficients.len();
                let coefficient = *coefficients.entry((c.unsigned_abs(), roots)).or_insert(next);
                let is_negative = *c < IBig::ZERO;
                terms.push(Term { output, is_below, powers, coefficient, is_negative });
            }
        }
        Self { inputs, outputs, terms, edges }
    }

    fn first_colours(&self) -> Colours {
        let terms = self.terms.iter().map(|t| 3 + 2 * t.coefficient as u64 + u64::from(t.is_below));
        let variables = std::iter::repeat_n(1, self.inputs).chain(vec![2; self.outputs]);
        variables.chain(terms).map(mix).collect()
    }

    /// The permutation of the vertices that takes the colours `from` to the colours `to`.
    fn matching(&self, from: &Colours, to: &Colours) -> Vec<usize> {
        let mut images = vec![0; from.len()];
        let first_term = self.inputs + self.outputs;
        for kind in [0..self.inputs, self.inputs..first_term, first_term..from.len()] {
            let [from, to] = [from, to].map(|colours| {
                let mut vertices: Vec<usize> = kind.clone().collect();
                vertices.sort_by_key(|&v| colours[v]);
                vertices
            });
            from.into_iter().zip(to).for_each(|(v, image)| images[v] = image);
        }
        images
    }

    /// The action on the outputs, if some signs make the permutation `images` a symmetry of the map.
    fn symmetry(&self, images: &[usize]) -> Option<Symmetry> {
        let output_image = |output: usize| images[self.inputs + output] - self.inputs;
        let first_term = self.inputs + self.outputs;
        // The unknowns are the signs of the inputs. Every term of one polynomial must change alike.
        let mut signs = Parities::new(self.inputs);
        let mut firsts = FxHashMap::<(usize, bool), Vec<bool>>::default();
        for (term, &image) in self.terms.iter().zip(&images[first_term..]) {
            let other = &self.terms[image - first_term];
            let mut powers: Vec<_> = term.powers.iter().map(|&(v, e)| (images[v], e)).collect();
            powers.sort_unstable();
            let expected = (output_image(term.output), term.is_below, term.coefficient, &powers);
            if expected != (other.output, other.is_below, other.coefficient, &other.powers) {
                return None;
            }
            let mut change = vec![false; self.inputs + 1];
            term.powers.iter().for_each(|&(v, e)| change[v] = e % 2 == 1);
            change[self.inputs] = term.is_negative != other.is_negative;
            let first =
                firsts.entry((term.output, term.is_below)).or_insert_with(|| change.clone());
            signs.require(change.iter().zip(first).map(|(a, b)| a != b).collect())?;
        }
        let is_negated = |output: usize, is_below: bool| {
            firsts.get(&(output, is_below)).is_some_and(|change| signs.value(change))
        };
        let image = |v: usize| (output_image(v), is_negated(v, false) != is_negated(v, true));
        Some(Symmetry {
            images: (0..self.outputs).map(image).chain([(self.outputs, false)]).collect(),
        })
    }
}

/// Linear equations over the field with two elements. Each has its constant term last.
struct Parities {
    /// For each unknown, the equation that starts with it.
    rows: Vec<Option<Vec<bool>>>,
}

impl Parities {
    fn new(unknowns: usize) -> Self {
        Self { rows: vec![None; unknowns] }
    }

    fn reduce(&self, form: &mut [bool]) {
        for (v, row) in self.rows.iter().enumerate() {
            if let Some(row) = row.as_ref().filter(|_| form[v]) {
                form.iter_mut().zip(row).for_each(|(a, b)| *a ^= b);
            }
        }
    }

    /// Adds the equation that `form` is zero, unless it contradicts the others.
    fn require(&mut self, mut form: Vec<bool>) -> Option<()> {
        self.reduce(&mut form);
        if let Some(first) = form.iter().position(|&entry| entry) {
            *self.rows.get_mut(first)? = Some(form);
        }
        Some(())
    }

    /// The value of `form` at the solution whose free unknowns are zero.
    fn value(&self, form: &[bool]) -> bool {
        let mut form = form.to_vec();
        self.reduce(&mut form);
        form[self.rows.len()]
    }
}

struct Search<'a> {
    graph: &'a Graph,
    control: &'a Control,
    /// What is left to spend.
    work: f64,
    /// The colours before each input of a first sequence is singled out, and after the last.
    path: Vec<Colours>,
    /// The refinements that are left for the current candidate.
    steps: usize,
}

impl Search<'_> {
    /// Colours each vertex by its own colour and those of its neighbours, until no class splits.
    fn refine(&mut self, mut colours: Colours) -> Result<Colours> {
        let edges = &self.graph.edges;
        let mut classes = 0;
        loop {
            self.control.check()?;
            self.work -= EDGE_WORK * (edges.len() + colours.len()) as f64;
            let mut sums = colours.clone();
            for &(a, b, label) in edges {
                sums[a] = sums[a].wrapping_add(mix(colours[b] ^ label ^ 1));
                sums[b] = sums[b].wrapping_add(mix(colours[a] ^ label ^ 1));
            }
            colours = sums.into_iter().map(mix).collect();
            let distinct = colours.iter().collect::<FxHashSet<_>>().len();
            if distinct <= std::mem::replace(&mut classes, distinct) {
                return Ok(colours);
            }
        }
    }

    fn single_out(&mut self, colours: &Colours, input: usize) -> Result<Colours> {
        let mut colours = colours.clone();
        colours[input] = mix(!colours[input]);
        self.refine(colours)
    }

    /// The inputs of the least colour that several share. Inputs that occur nowhere may be among them.
    fn shared_colour(&self, colours: &Colours) -> Vec<usize> {
        let mut inputs: Vec<usize> = (0..self.graph.inputs).collect();
        inputs.sort_by_key(|&v| colours[v]);
        let mut classes = inputs.chunk_by(|&a, &b| colours[a] == colours[b]);
        classes.find(|class| class.len() > 1).unwrap_or_default().to_vec()
    }

    fn generators(&mut self) -> Result<Vec<Symmetry>> {
        let mut colours = self.refine(self.graph.first_colours())?;
        while let Some(&input) = self.shared_colour(&colours).first() {
            let bytes = 16 * colours.len() * (self.path.len() + 1);
            if self.work <= 0.0 || bytes as u64 > self.control.memory_limit() {
                return Ok(Vec::new());
            }
            let next = self.single_out(&colours, input)?;
            self.path.push(std::mem::replace(&mut colours, next));
        }
        self.path.push(colours);

        // The chain of stabilizers is built from its small end. Each input of a level that the
        // generators so far do not reach needs one more.
        let mut orbits: Vec<usize> = (0..self.graph.inputs).collect();
        let mut found = Vec::new();
        for level in (0..self.path.len() - 1).rev() {
            let colours = self.path[level].clone();
            let inputs = self.shared_colour(&colours);
            for &input in &inputs[1..] {
                if orbits[input] == orbits[inputs[0]] {
                    continue;
                }
                self.steps = self.path.len() + DEAD_ENDS;
                let Some((images, symmetry)) = self.descend(level, &colours, input)? else {
                    continue;
                };
                for v in 0..orbits.len() {
                    let (from, to) = (orbits[v], orbits[images[v]]);
                    if from != to {
                        orbits
                            .iter_mut()
                            .filter(|orbit| **orbit == from)
                            .for_each(|orbit| *orbit = to);
                    }
                }
                found.push(symmetry);
            }
        }
        Ok(found)
    }

    /// A symmetry that takes the first path to one that has `colours` at `level`, and goes on by `input`.
    fn descend(
        &mut self,
        level: usize,
        colours: &Colours,
        input: usize,
    ) -> Result<Option<(Vec<usize>, Symmetry)>> {
        if self.steps == 0 || self.work <= 0.0 {
            return Ok(None);
        }
        self.steps -= 1;
        let colours = self.single_out(colours, input)?;
        let sum = |colours: &Colours| colours.iter().fold(0u64, |sum, &c| sum.wrapping_add(c));
        if sum(&colours) != sum(&self.path[level + 1]) {
            return Ok(None);
        }
        if level + 2 == self.path.len() {
            self.work -= (self.graph.terms.len() * (100 + 4 * self.graph.inputs)) as f64;
            let images = self.graph.matching(&self.path[level + 1], &colours);
            return Ok(self.graph.symmetry(&images).map(|symmetry| (images, symmetry)));
        }
        for next in self.shared_colour(&colours) {
            if let Some(found) = self.descend(level + 1, &colours, next)? {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use implicitize_algebra::Primes;
    use implicitize_syntax::{Symbols, parse_map};

    /// The order of the group of permutations that the symmetries of `text` generate. Each must keep
    /// `equation`, up to sign.
    fn order(text: &str, equation: &[(&[u32], i32)]) -> usize {
        let control = Control::new();
        let map = parse_map(text, &Symbols::default(), &control).unwrap();
        let (found, has_ended) = symmetries(&map, 1e9, &control).unwrap();
        assert!(has_ended);
        let (field, size) = (Primes::new(&[]).next().unwrap().field, map.ambient_size());
        let equation = Poly::from_terms(size, equation.iter().map(|&(e, c)| (e, c.into())));
        let [plus, minus] = [&equation, &-&equation].map(|poly| poly.modulo(field));
        for symmetry in &found {
            assert!([&plus, &minus].contains(&&symmetry.apply(field, &plus)));
        }
        let mut group = vec![(0..size).collect::<Vec<_>>()];
        let mut next = 0;
        while let Some(element) = group.get(next).cloned() {
            for symmetry in &found {
                let product: Vec<usize> = element.iter().map(|&v| symmetry.images[v].0).collect();
                group.extend((!group.contains(&product)).then_some(product));
            }
            next += 1;
        }
        group.len()
    }

    #[test]
    fn the_minors_of_a_matrix_are_permuted_with_signs() {
        let text = "params: a, b, c, d, e, f, g, h; p = a*f - b*e; q = a*g - c*e; r = a*h - d*e; \
                    u = b*g - c*f; v = b*h - d*f; w = c*h - d*g";
        let terms = [[1, 0, 0, 0, 0, 1], [0, 1, 0, 0, 1, 0], [0, 0, 1, 1, 0, 0]];
        assert_eq!(order(text, &[(&terms[0], 1), (&terms[1], -1), (&terms[2], 1)]), 24);
    }

    #[test]
    fn a_symmetry_may_have_to_negate_an_input() {
        let text = "params: s, t; x = s + s^2; y = t - t^2; z = s*t";
        assert_eq!(order(text, &[]), 2);
        assert_eq!(order("params: s, t; x = s + s^3; y = t - t^3; z = s*t", &[]), 1);
    }
}
