//! A map as a straight-line program with few products, since products of series are the cost.

use crate::hypersurface::Hypersurface;
use implicitize_algebra::{ModPoly, total_degree};
use rustc_hash::FxHashMap;

/// A constant plus a weighted sum of nodes.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Linear {
    pub constant: u64,
    pub terms: Vec<(usize, u64)>,
}

/// One value of the program. Operands are earlier nodes, by position.
#[derive(Clone, Debug)]
pub(crate) enum Node {
    /// An input of the map or, last of these, the offset along the plane's axis.
    Unknown,
    Product(usize, usize),
    Sum(Linear),
}

/// One output of the map.
#[derive(Clone, Debug)]
pub(crate) struct Output {
    pub numerator: Linear,
    /// `None` stands for 1.
    pub denominator: Option<usize>,
    /// The offset times the denominator, if this output can be the axis of a plane.
    pub scaled_offset: Option<usize>,
}

#[derive(Clone, Debug)]
pub(crate) struct Program {
    pub nodes: Vec<Node>,
    pub outputs: Vec<Output>,
    /// The sums that must stay zero.
    pub ties: Vec<Linear>,
    /// The node of the offset. Those before it are the inputs.
    pub offset: usize,
}

impl Program {
    /// The program of a map, for planes along any of the outputs `axes`.
    pub fn new(surface: Hypersurface<'_>, axes: &[usize]) -> Self {
        let map = surface.map;
        let offset = map.inputs();
        let mut builder = Builder::new(offset);
        // Low degrees come first, so that the higher monomials find them for factors.
        let polynomials = map.fractions().iter().flat_map(|(f, g)| [f, g]).chain(surface.ties());
        let mut monomials: Vec<&[u32]> = polynomials.flat_map(|p| p.monomials().iter()).collect();
        monomials.sort_by_key(|exponents| total_degree(exponents));
        for exponents in monomials.into_iter().filter(|exponents| total_degree(exponents) > 0) {
            builder.monomial(exponents);
        }

        let field = map.field();
        let mut fractions = Vec::new();
        for (numerator, denominator) in map.fractions() {
            // Monic denominators are seen to be equal, and constant ones to be 1.
            let scale = field.inv(denominator.coefficients()[0]);
            let [numerator, denominator] = [numerator, denominator]
                .map(|poly| builder.linear(&poly.map(|&c| field.mul(c, scale))));
            fractions.push((numerator, builder.sum(denominator)));
        }
        let constants =
            (map.parameters()..offset).map(|v| Linear { constant: 0, terms: vec![(v, 1)] });
        fractions.extend(constants.map(|numerator| (numerator, None)));

        let output = |(position, (numerator, denominator)): (usize, (Linear, Option<usize>))| {
            let scaled_offset = axes.contains(&position).then(|| match denominator {
                Some(denominator) => builder.product(offset, denominator),
                None => offset,
            });
            Output { numerator, denominator, scaled_offset }
        };
        let outputs = fractions.into_iter().enumerate().map(output).collect();
        let ties = surface.ties().iter().map(|tie| builder.linear(tie)).collect();
        Self { nodes: builder.nodes, outputs, ties, offset }
    }

    /// The products of two series, of which a square counts half.
    pub fn products(&self) -> f64 {
        let weight = |node: &Node| match *node {
            Node::Product(a, b) if a == b => 0.5,
            Node::Product(..) => 1.0,
            _ => 0.0,
        };
        self.nodes.iter().map(weight).sum()
    }

    /// The terms of all the numerators and ties.
    pub fn terms(&self) -> usize {
        let numerators = self.outputs.iter().map(|output| &output.numerator);
        numerators.chain(&self.ties).map(|sum| sum.terms.len()).sum()
    }
}

struct Builder {
    nodes: Vec<Node>,
    /// The node of each monomial so far, and the same in the order of arrival.
    known: FxHashMap<Vec<u32>, usize>,
    arrivals: Vec<Vec<u32>>,
}

impl Builder {
    fn new(inputs: usize) -> Self {
        let unit = |v: usize| (0..inputs).map(|w| u32::from(v == w)).collect();
        let arrivals: Vec<Vec<u32>> = (0..inputs).map(unit).collect();
        let known = arrivals.iter().cloned().zip(0..).collect();
        Self { nodes: vec![Node::Unknown; inputs + 1], known, arrivals }
    }

    fn push(&mut self, node: Node) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    /// The node of a monomial that is not 1.
    fn monomial(&mut self, exponents: &[u32]) -> usize {
        if let Some(&node) = self.known.get(exponents) {
            return node;
        }
        let factor = self.factor(exponents);
        let left = self.monomial(&factor);
        let right = self.monomial(&quotient(exponents, &factor));
        let node = self.push(Node::Product(left, right));
        self.known.insert(exponents.to_vec(), node);
        self.arrivals.push(exponents.to_vec());
        node
    }

    /// The proper divisor to split a new monomial by.
    fn factor(&self, exponents: &[u32]) -> Vec<u32> {
        let half: Vec<u32> = exponents.iter().map(|e| e / 2).collect();
        if quotient(exponents, &half) == half && self.known.contains_key(&half) {
            return half;
        }
        let divides = |known: &&Vec<u32>| known.iter().zip(exponents).all(|(k, e)| k <= e);
        let mut largest: &[u32] = &[];
        for divisor in self.arrivals.iter().filter(divides) {
            if self.known.contains_key(&quotient(exponents, divisor)) {
                return divisor.clone();
            }
            largest = std::cmp::max_by_key(largest, divisor, |e| total_degree(e));
        }
        // Halving reaches high powers in few steps.
        if total_degree(&half) > total_degree(largest) {
            return half;
        }
        if 2 * total_degree(largest) >= total_degree(exponents) {
            return largest.to_vec();
        }
        // The first half of the variables makes a factor that other monomials are likely to share.
        let mut wanted = (total_degree(exponents) / 2) as u32;
        let take = |&e: &u32| {
            let taken = e.min(wanted);
            wanted -= taken;
            taken
        };
        exponents.iter().map(take).collect()
    }

    fn linear(&self, poly: &ModPoly) -> Linear {
        let mut linear = Linear::default();
        for (exponents, &coefficient) in poly.terms() {
            match self.known.get(exponents) {
                Some(&node) => linear.terms.push((node, coefficient)),
                None => linear.constant = coefficient,
            }
        }
        linear
    }

    /// The node of a monic polynomial, unless it is 1.
    fn sum(&mut self, linear: Linear) -> Option<usize> {
        match linear.terms[..] {
            [] => None,
            [(node, _)] if linear.constant == 0 => Some(node),
            _ => {
                let is_same = |node: &Node| matches!(node, Node::Sum(known) if *known == linear);
                let known = self.nodes.iter().position(is_same);
                Some(known.unwrap_or_else(|| self.push(Node::Sum(linear))))
            }
        }
    }

    fn product(&mut self, a: usize, b: usize) -> usize {
        let is_same = |node: &Node| matches!(*node, Node::Product(c, d) if (c, d) == (a, b));
        let known = self.nodes.iter().position(is_same);
        known.unwrap_or_else(|| self.push(Node::Product(a, b)))
    }
}

fn quotient(exponents: &[u32], divisor: &[u32]) -> Vec<u32> {
    exponents.iter().zip(divisor).map(|(e, d)| e - d).collect()
}
