//! Chinese remainders for many primes, in quasi-linear time by a tree of their products.

use crate::{Field, UBig};

/// The most primes in a leaf. Their product has 25 words, where the multiplication of large integers
/// starts to beat the schoolbook's.
const LEAF: usize = 32;

/// The products of halves of a list of primes, of their halves, and so on.
pub(crate) struct ProductTree {
    product: UBig,
    count: usize,
    below: Below,
}

enum Below {
    /// Each field, with the product of the other primes of the leaf.
    Leaf(Vec<(Field, UBig)>),
    Halves(Box<[ProductTree; 2]>),
}

impl ProductTree {
    pub fn new(fields: &[Field]) -> Self {
        let count = fields.len();
        if count > LEAF {
            let (left, right) = fields.split_at(count / 2);
            let halves = [Self::new(left), Self::new(right)];
            return Self {
                product: &halves[0].product * &halves[1].product,
                count,
                below: Below::Halves(halves.into()),
            };
        }
        let product: UBig = fields.iter().map(|field| UBig::from(field.modulus())).product();
        let below =
            Below::Leaf(fields.iter().map(|&field| (field, &product / field.modulus())).collect());
        Self { product, count, below }
    }

    /// For each prime, the product of all the others modulo it.
    pub fn cofactors(&self) -> Vec<u64> {
        let mut cofactors = Vec::with_capacity(self.count);
        self.descend(UBig::ONE, &mut cofactors);
        cofactors
    }

    /// `outside` is the product of the primes outside this subtree, modulo those within.
    fn descend(&self, outside: UBig, cofactors: &mut Vec<u64>) {
        match &self.below {
            Below::Leaf(primes) => cofactors.extend(primes.iter().map(|(field, within)| {
                field.mul(&outside % field.modulus(), within % field.modulus())
            })),
            Below::Halves(halves) => {
                for (half, other) in halves.iter().zip(halves.iter().rev()) {
                    half.descend(&outside * &other.product % &half.product, cofactors);
                }
            }
        }
    }

    /// The sum over the primes of its digit times the product of all the others.
    pub fn sum(&self, digits: &[u64]) -> UBig {
        match &self.below {
            Below::Halves(halves) => {
                let [left, right] = &**halves;
                let (low, high) = digits.split_at(left.count);
                left.sum(low) * &right.product + right.sum(high) * &left.product
            }
            Below::Leaf(primes) => {
                // The sum is less than the count times the product, so one more word holds it.
                let mut words = [0; LEAF + 1];
                let words = &mut words[..self.product.as_words().len() + 1];
                primes
                    .iter()
                    .zip(digits)
                    .for_each(|((_, others), &digit)| add_multiple(words, digit, others));
                UBig::from_words(words)
            }
        }
    }
}

/// Adds `factor * number` to the integer whose `words` are given, least first.
fn add_multiple(words: &mut [u64], factor: u64, number: &UBig) {
    let (low, high) = words.split_at_mut(number.as_words().len());
    let mut carry = 0;
    for (word, &x) in low.iter_mut().zip(number.as_words()) {
        carry += u128::from(x) * u128::from(factor) + u128::from(*word);
        (*word, carry) = (carry as u64, carry >> 64);
    }
    for word in high {
        carry += u128::from(*word);
        (*word, carry) = (carry as u64, carry >> 64);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_planted_integer_comes_back() {
        for count in [1, 2, 32, 33, 200] {
            let fields: Vec<Field> =
                crate::Primes::with_bits(62, &[]).take(count).map(|e| e.field).collect();
            let tree = ProductTree::new(&fields);
            let planted = UBig::from(3u8).pow(38 * count);
            let digit = |(field, cofactor): (&Field, u64)| {
                field.mul(&planted % field.modulus(), field.inv(cofactor))
            };
            let digits: Vec<u64> = fields.iter().zip(tree.cofactors()).map(digit).collect();
            assert_eq!(tree.sum(&digits) % &tree.product, planted);
        }
    }
}
