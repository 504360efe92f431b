//! Polynomials modulo a prime, with the monomials kept apart from the coefficients.

use implicitize_algebra::{ModPoly, MonomialOrder, Monomials, total_degree};
use rustc_hash::FxHashSet;
use std::ops::Range;

/// A list of nonzero polynomials. Only the values change from one prime to the next.
///
/// In a basis each polynomial is monic with descending terms, and the leading monomials ascend.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct System {
    pub variables: usize,
    pub supports: Vec<Monomials>,
    /// The coefficients of all the polynomials, one after another.
    pub values: Vec<u64>,
}

impl System {
    pub fn new(variables: usize) -> Self {
        Self { variables, supports: Vec::new(), values: Vec::new() }
    }

    /// The nonzero ones of `polys`.
    pub fn of(variables: usize, polys: impl IntoIterator<Item = ModPoly>) -> Self {
        let mut system = Self::new(variables);
        for poly in polys.into_iter().filter(|poly| !poly.is_zero()) {
            system.supports.push(poly.monomials().clone());
            system.values.extend(poly.coefficients());
        }
        system
    }

    /// The basis made of relations, each given as ascending monomials and a null vector on them.
    pub fn of_relations(
        variables: usize,
        order: MonomialOrder,
        relations: &[(&Monomials, Vec<u64>)],
    ) -> Self {
        let terms = |(columns, vector): &(&Monomials, Vec<u64>)| -> (Monomials, Vec<u64>) {
            let used = (0..vector.len()).rev().filter(|&j| vector[j] != 0);
            (columns.select(used.clone()), used.map(|j| vector[j]).collect())
        };
        let mut polys: Vec<_> = relations.iter().map(terms).collect();
        polys.sort_by(|(a, _), (b, _)| order.compare(&a[0], &b[0]));
        let (supports, values): (_, Vec<_>) = polys.into_iter().unzip();
        Self { variables, supports, values: values.concat() }
    }

    pub fn polys(&self) -> Vec<ModPoly> {
        let poly =
            |(support, range): (_, Range<_>)| ModPoly::new(support, self.values[range].into());
        self.supports.iter().zip(self.ranges()).map(poly).collect()
    }

    /// Where the coefficients of each polynomial stand.
    pub fn ranges(&self) -> impl Iterator<Item = Range<usize>> {
        self.supports.iter().scan(0, |end, support| {
            *end += support.len();
            Some(*end - support.len()..*end)
        })
    }

    /// The first monomial of each polynomial.
    pub fn leads(&self) -> Monomials {
        Monomials::from_rows(self.variables, self.supports.iter().map(|support| &support[0]))
    }

    /// The polynomials made homogeneous by a new last variable.
    pub fn homogenized(self) -> Self {
        let variables = self.variables + 1;
        let homogenized = |support: &Monomials| {
            let degree = support.degree();
            let padded = |e: &[u32]| [e, &[(degree - total_degree(e)) as u32]].concat();
            Monomials::from_rows(variables, support.iter().map(padded))
        };
        Self { variables, supports: self.supports.iter().map(homogenized).collect(), ..self }
    }

    /// The polynomials at these positions.
    pub fn select(&self, positions: &[usize]) -> Self {
        let ranges: Vec<_> = self.ranges().collect();
        let values = positions.iter().flat_map(|&i| &self.values[ranges[i].clone()]);
        let supports = positions.iter().map(|&i| self.supports[i].clone()).collect();
        Self { variables: self.variables, supports, values: values.copied().collect() }
    }

    /// The polynomials with 1 for every variable outside `kept`, which must merge no terms.
    pub fn projected(self, kept: Range<usize>) -> Self {
        if kept.len() == self.variables {
            return self;
        }
        let kept: Vec<usize> = kept.collect();
        let supports = self.supports.iter().map(|support| support.project(&kept)).collect();
        Self { variables: kept.len(), supports, ..self }
    }
}

/// Whether the monomial `a` divides `b`.
pub fn divides(a: &[u32], b: &[u32]) -> bool {
    a.iter().zip(b).all(|(a, b)| a <= b)
}

/// The monomials outside the ideal of `leads`, one degree after another until there are none.
pub fn standard_layers(leads: &Monomials) -> impl Iterator<Item = Monomials> {
    let variables = leads.variables();
    let leads: FxHashSet<&[u32]> = leads.iter().collect();
    let mut last: Option<Monomials> = None;
    std::iter::from_fn(move || {
        let next = last.as_ref().map_or_else(|| Monomials::up_to_degree(variables, 0), next_layer);
        let layer = Monomials::from_rows(variables, next.iter().filter(|m| !leads.contains(m)));
        last = Some(layer);
        last.clone().filter(|layer| !layer.is_empty())
    })
}

/// The monomials outside the ideal of `leads`, ascending, if they are at least one and at most `most`.
pub fn staircase(leads: &Monomials, most: usize) -> Option<Monomials> {
    let variables = leads.variables();
    let is_power_of = |lead: &[u32], v| (0..variables).all(|w| (lead[w] > 0) == (w == v));
    if variables == 0 || !(0..variables).all(|v| leads.iter().any(|lead| is_power_of(lead, v))) {
        return None;
    }
    let mut all = Monomials::new(variables);
    for layer in standard_layers(leads) {
        layer.iter().for_each(|monomial| all.push(monomial));
        if all.len() > most {
            return None;
        }
    }
    Some(all)
}

/// The monomials of the next degree whose divisors of this degree all lie in `layer`, in ascending
/// grevlex order.
pub fn next_layer(layer: &Monomials) -> Monomials {
    let known: FxHashSet<&[u32]> = layer.iter().collect();
    let mut next = Monomials::new(layer.variables());
    for monomial in layer.iter() {
        // Each product is formed once, by its last variable.
        let last = monomial.iter().rposition(|&e| e > 0).unwrap_or(0);
        let mut product = monomial.to_vec();
        for variable in last..product.len() {
            product[variable] += 1;
            let closed = (0..variable).filter(|&v| monomial[v] > 0).all(|v| {
                product[v] -= 1;
                let found = known.contains(&product[..]);
                product[v] += 1;
                found
            });
            if closed {
                next.push(&product);
            }
            product[variable] -= 1;
        }
    }
    next.sorted(MonomialOrder::Grevlex)
}
