//! The gradings and sign symmetries of a parametrization.
//!
//! If scaling the inputs only scales the outputs, every implicit equation can be taken homogeneous
//! for that scaling. Monomials of different classes then never meet in one matrix.

use crate::{IBig, Monomials, Poly, RationalMap};
use dashu_base::Gcd;
use rustc_hash::FxHashMap;

/// A weight for each coordinate and constant, as an integer or modulo one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Character {
    /// The weight of each variable.
    pub weights: Vec<i64>,
    /// Zero for a linear grading, 2 for a sign symmetry, `n` for one by `n`-th roots of unity.
    pub modulus: i64,
}

impl Character {
    /// The weight of a monomial.
    pub fn weight(&self, exponents: &[u32]) -> i128 {
        let weight =
            self.weights.iter().zip(exponents).map(|(&w, &e)| i128::from(w) * i128::from(e)).sum();
        if self.modulus == 0 { weight } else { i128::rem_euclid(weight, self.modulus.into()) }
    }

    /// The same character in lowest terms, unless it is trivial or too large.
    fn reduced(weights: Vec<i128>, modulus: i128) -> Option<Self> {
        let wrap = |w: i128| if modulus == 0 { w } else { w.rem_euclid(modulus) };
        let weights: Vec<i128> = weights.into_iter().map(wrap).collect();
        let nonzero = weights.iter().filter(|&&w| w != 0).map(|w| w.unsigned_abs());
        let common = nonzero.reduce(Gcd::gcd)?.gcd(modulus.unsigned_abs()) as i128;
        let weights =
            weights.iter().map(|w| (w / common).try_into().ok()).collect::<Option<_>>()?;
        Some(Self { weights, modulus: (modulus / common).try_into().ok()? })
    }
}

/// Characters for which the implicit ideal is homogeneous. The linear ones may be dependent.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Grading {
    /// The characters, on the coordinates and then the constants.
    pub characters: Vec<Character>,
}

impl Grading {
    /// Every scaling of the inputs that the terms of `map` allow, and the reflections of its angles.
    pub fn of(map: &RationalMap) -> Self {
        Self::fixing(map, &[])
    }

    /// The grading of a section of the image on which the variables `fixed` have given values.
    pub fn fixing(map: &RationalMap, fixed: &[usize]) -> Self {
        let mut characters = scalings(map, fixed).unwrap_or_default();
        characters.extend(reflections(map).filter(|c| fixed.iter().all(|&v| c.weights[v] == 0)));
        Self { characters }
    }

    /// The grading for monomials in only the listed variables.
    pub fn project(&self, variables: &[usize]) -> Self {
        let part = |c: &Character| {
            Character::reduced(
                variables.iter().map(|&v| c.weights[v].into()).collect(),
                c.modulus.into(),
            )
        };
        Self { characters: self.characters.iter().filter_map(part).collect() }
    }

    /// The weight of a monomial under each character.
    pub fn class(&self, exponents: &[u32]) -> Vec<i128> {
        self.characters.iter().map(|character| character.weight(exponents)).collect()
    }

    /// The monomials of each class. Classes and their members keep the order of `monomials`.
    pub fn split(&self, monomials: &Monomials) -> Vec<Monomials> {
        if self.characters.is_empty() {
            return vec![monomials.clone()];
        }
        let (mut positions, mut classes) = (FxHashMap::default(), Vec::new());
        for exponents in monomials.iter() {
            let position = *positions.entry(self.class(exponents)).or_insert_with(|| {
                classes.push(Monomials::new(monomials.variables()));
                classes.len() - 1
            });
            classes[position].push(exponents);
        }
        classes
    }
}

/// The characters of the group of input exponents modulo the differences within each polynomial.
/// `None` stands for numbers past a double word.
fn scalings(map: &RationalMap, fixed: &[usize]) -> Option<Vec<Character>> {
    let inputs = map.parameters.len() + map.constants.len();
    let difference =
        |a: &[u32], b: &[u32]| (0..inputs).map(|v| i128::from(a[v]) - i128::from(b[v])).collect();
    let mut degrees: Vec<Vec<i128>> = (map.fractions.iter())
        .map(|f| {
            let below = &f.denominator.monomials()[0];
            difference(f.numerator.monomials().iter().next().unwrap_or(below), below)
        })
        .collect();
    degrees.extend(
        (map.parameters.len()..inputs).map(|c| (0..inputs).map(|v| i128::from(v == c)).collect()),
    );

    let mut relations = vec![vec![0; inputs]; inputs];
    let within = map
        .polynomials()
        .flat_map(|p| p.monomials().iter().map(|e| difference(e, &p.monomials()[0])));
    for relation in fixed.iter().map(|&v| degrees[v].clone()).chain(within) {
        insert(&mut relations, relation)?;
        if (0..inputs).all(|v| relations[v][v].abs() == 1) {
            return Some(Vec::new());
        }
    }
    relations.extend(degrees);
    diagonalize(&mut relations, inputs)?;
    let (diagonal, degrees) = relations.split_at(inputs);
    let character =
        |v: usize| Character::reduced(degrees.iter().map(|d| d[v]).collect(), diagonal[v][v].abs());
    Some((0..inputs).filter_map(character).collect())
}

fn subtract(row: &mut [i128], factor: i128, other: &[i128]) -> Option<()> {
    row.iter_mut()
        .zip(other)
        .try_for_each(|(a, b)| a.checked_sub(factor.checked_mul(*b)?).map(|c| *a = c))
}

/// Adds `row` to the lattice whose basis is the upper triangular `basis`.
fn insert(basis: &mut [Vec<i128>], mut row: Vec<i128>) -> Option<()> {
    for (v, pivot) in basis.iter_mut().enumerate() {
        while row[v] != 0 {
            if pivot[v] != 0 {
                let factor = row[v] / pivot[v];
                subtract(&mut row, factor, pivot)?;
            }
            if row[v] != 0 {
                std::mem::swap(pivot, &mut row);
            }
        }
    }
    Some(())
}

/// Makes the first `size` rows diagonal. The column operations act on the later rows too.
fn diagonalize(rows: &mut [Vec<i128>], size: usize) -> Option<()> {
    for v in 0..size {
        loop {
            let entries = (v..size).flat_map(|i| (v..size).map(move |j| (i, j)));
            let least =
                entries.filter(|&(i, j)| rows[i][j] != 0).min_by_key(|&(i, j)| rows[i][j].abs());
            let Some((i, j)) = least else { return Some(()) };
            rows.swap(v, i);
            rows.iter_mut().for_each(|row| row.swap(v, j));
            let pivot = rows[v].clone();
            for row in &mut rows[v + 1..size] {
                let factor = row[v] / pivot[v];
                subtract(row, factor, &pivot)?;
            }
            let factors: Vec<i128> =
                (0..size).map(|j| if j > v { pivot[j] / pivot[v] } else { 0 }).collect();
            for row in rows.iter_mut() {
                let entry = row[v];
                subtract(row, entry, &factors)?;
            }
            if (v + 1..size).all(|k| rows[v][k] == 0 && rows[k][v] == 0) {
                break;
            }
        }
    }
    Some(())
}

/// The sign symmetries that come from `t -> -t` or `t -> pi - t`, in one angle or in all.
fn reflections(map: &RationalMap) -> impl Iterator<Item = Character> {
    let angles: Vec<usize> =
        (0..map.parameters.len()).filter(|&v| map.parameters[v].kind.is_angle()).collect();
    let mut sets: Vec<Vec<usize>> = angles.iter().map(|&v| vec![v]).collect();
    sets.extend((angles.len() > 1).then_some(angles));
    sets.into_iter()
        .flat_map(move |set| [false, true].map(|turned| reflection(map, &set, turned)))
        .flatten()
}

/// The signs of the outputs under `z -> 1/z`, or `z -> -1/z` if `turned`, when they only change sign.
fn reflection(map: &RationalMap, angles: &[usize], turned: bool) -> Option<Character> {
    // The polynomial becomes a sign times itself, over a power of each angle's variable.
    let mirror = |poly: &Poly| {
        let span = |&v: &usize| {
            poly.degree_in(v) + poly.monomials().iter().map(|e| e[v]).min().unwrap_or(0)
        };
        let spans: Vec<u32> = angles.iter().map(span).collect();
        let is_odd =
            |e: &[u32]| turned && angles.iter().filter(|&&v| e[v] % 2 == 1).count() % 2 == 1;
        let signed = poly.map_terms(|e, c| -> IBig {
            if is_odd(e) { -c } else { c.clone() }
        });
        let image = signed.map_exponents(poly.variables(), |old, new| {
            new.copy_from_slice(old);
            angles.iter().zip(&spans).for_each(|(&v, span)| new[v] = span - old[v]);
        });
        (image == *poly || image == -poly).then(|| (image != *poly, spans))
    };
    let mut weights = vec![0; map.ambient_size()];
    for (weight, fraction) in
        weights.iter_mut().zip(&map.fractions).filter(|(_, f)| !f.numerator.is_zero())
    {
        let (above, below) = (mirror(&fraction.numerator)?, mirror(&fraction.denominator)?);
        *weight = (above.1 == below.1).then_some(i128::from(above.0 != below.0))?;
    }
    Character::reduced(weights, 2)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Fraction, Parameter, ParameterKind};

    fn map(kind: ParameterKind, fractions: &[[&[[u32; 2]]; 2]]) -> RationalMap {
        let poly = |terms: &[[u32; 2]]| Poly::from_terms(2, terms.iter().map(|e| (e, IBig::ONE)));
        RationalMap {
            coordinates: vec!["x".into(), "y".into()],
            parameters: vec![Parameter { name: "t".into(), kind }],
            constants: vec!["a".into()],
            radicands: Vec::new(),
            fractions: fractions
                .iter()
                .map(|[f, g]| Fraction { numerator: poly(f), denominator: poly(g) })
                .collect(),
        }
    }

    #[test]
    fn the_folium_is_homogeneous_and_has_a_threefold_symmetry() {
        let below: &[[u32; 2]] = &[[0, 0], [3, 0]];
        let folium = map(ParameterKind::Power(1), &[[&[[1, 1]], below], [&[[2, 1]], below]]);
        let all = Monomials::up_to_degree(3, 3);
        let expected = Monomials::from_rows(3, [[0, 0, 3], [1, 1, 1], [0, 3, 0], [3, 0, 0]]);
        assert!(Grading::of(&folium).split(&all).contains(&expected));
        assert_eq!(
            Grading::fixing(&folium, &[2]).project(&[0, 1]).split(&all.project(&[0, 1])).len(),
            3
        );
        assert_eq!(Grading::fixing(&folium, &[0, 2]), Grading::default());
    }

    #[test]
    fn a_cosine_is_even() {
        // x = z + 1/z and y = z^2 + 1/z^2 + 1 + a, where only x changes sign under z -> -1/z.
        let even: &[[u32; 2]] = &[[4, 0], [0, 0], [2, 0], [2, 1]];
        let curve =
            map(ParameterKind::Angle(1), &[[&[[2, 0], [0, 0]], &[[1, 0]]], [even, &[[2, 0]]]]);
        assert_eq!(reflection(&curve, &[0], false), None);
        assert_eq!(
            reflection(&curve, &[0], true),
            Some(Character { weights: vec![1, 0, 0], modulus: 2 })
        );
    }
}
