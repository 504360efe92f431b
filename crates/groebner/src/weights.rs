//! The integer weights under which given polynomials are homogeneous.

use crate::echelon::Echelon;
use crate::system::System;
use implicitize_algebra::{Field, UBig, rational_reconstruction};

/// The prime modulo which the weights are found. They are then checked over the integers.
const PRIME: u64 = (1 << 49) - 81;
/// The bits by which a fraction must fall short of the prime to be believed.
const SLACK: usize = 12;
/// Larger weights are given up, so that no sum of them overflows.
const MAX_WEIGHT: u64 = 1 << 15;
/// The corrections after which the search for positive weights is given up. The gradings of moments,
/// minors and monomial curves take a few dozen.
const MAX_CORRECTIONS: usize = 2000;

/// For each variable, its weights under a basis of the gradings. One with huge weights is left out.
pub fn multidegrees(system: &System) -> Vec<Vec<i64>> {
    let (field, variables) = (Field::new(PRIME), system.variables);
    let pairs = || system.supports.iter().flat_map(|s| s.iter().skip(1).map(move |e| (e, &s[0])));
    let mut differences = Echelon::new(field, variables);
    for (term, lead) in pairs() {
        let difference = term.iter().zip(lead).map(|(&a, &b)| field.sub(a.into(), b.into()));
        differences.insert(difference.collect());
    }
    let leading = differences.leading_columns();
    let null_vector = |free: usize| {
        let mut residues = vec![0; variables];
        residues[free] = 1;
        for (i, &column) in leading.iter().enumerate() {
            residues[column] = field.neg(differences.row(i)[free]);
        }
        integers(field, &residues)
    };
    let holds = |weights: &Vec<i64>| {
        let weight = |e: &[u32]| e.iter().zip(weights).map(|(&e, w)| i64::from(e) * w).sum::<i64>();
        pairs().all(|(term, lead)| weight(term) == weight(lead))
    };
    let free = (0..variables).filter(|v| !leading.contains(v));
    let basis: Vec<Vec<i64>> = free.filter_map(null_vector).filter(holds).collect();
    (0..variables).map(|v| basis.iter().map(|weights| weights[v]).collect()).collect()
}

/// The least positive multiple of a vector of small fractions that has integer entries.
fn integers(field: Field, residues: &[u64]) -> Option<Vec<i64>> {
    let mut scale = 1;
    for &residue in residues.iter().filter(|&&residue| residue != 0) {
        let scaled = UBig::from(field.mul(residue, scale));
        let (_, denominator) = rational_reconstruction(&scaled, &field.modulus().into(), SLACK)?;
        scale = scale.checked_mul(denominator.try_into().ok()?).filter(|&s| s <= MAX_WEIGHT)?;
    }
    let weights = residues.iter().map(|&residue| field.signed(field.mul(residue, scale)));
    weights.map(|weight| (weight.unsigned_abs() <= MAX_WEIGHT).then_some(weight)).collect()
}

/// The values of a linear form that is positive on all `multidegrees`, if Rosenblatt's perceptron
/// finds one soon.
pub fn positive_weights(multidegrees: &[Vec<i64>]) -> Option<Vec<i64>> {
    let mut form = vec![0; multidegrees.first().map_or(0, Vec::len)];
    for _ in 0..MAX_CORRECTIONS {
        let value = |degree: &Vec<i64>| degree.iter().zip(&form).map(|(a, b)| a * b).sum::<i64>();
        let Some(wrong) = multidegrees.iter().find(|degree| value(degree) <= 0) else {
            return Some(multidegrees.iter().map(value).collect());
        };
        form.iter_mut().zip(wrong).for_each(|(entry, step)| *entry += step);
    }
    None
}
