//! Numbers with square roots, recovered from their images under every choice of signs.

use crate::{Embedding, IBig, Monomials, Poly};

/// The coordinates of a vector on the products of the first `r` square roots of `embedding`.
///
/// `images[s]` is the vector under `embedding.conjugate(s)`, for each `s` below `2^r`. The result
/// holds one part for each `s`, end to end: the coefficient of the product of the roots whose bits
/// are set in `s`. Those parts are rational, so they can be lifted across primes.
pub fn coordinates(embedding: &Embedding, mut images: Vec<Vec<u64>>) -> Vec<u64> {
    let field = embedding.field;
    let half = field.modulus().div_ceil(2);
    for (bit, &root) in embedding.roots.iter().enumerate().take(images.len().ilog2() as usize) {
        let half_over_root = field.mul(half, field.inv(root));
        for group in images.chunks_mut(2 << bit) {
            let (plus, minus) = group.split_at_mut(1 << bit);
            for (a, b) in plus.iter_mut().flatten().zip(minus.iter_mut().flatten()) {
                (*a, *b) = (
                    field.mul(field.add(*a, *b), half),
                    field.mul(field.sub(*a, *b), half_over_root),
                );
            }
        }
    }
    images.concat()
}

/// The polynomial whose coefficients on `support` are laid out as by [`coordinates`]. Its last
/// `roots` variables are the square roots.
pub fn polynomial(support: &Monomials, roots: usize, coefficients: Vec<IBig>) -> Poly {
    let (mut monomials, mut row) = (Monomials::new(support.variables() + roots), Vec::new());
    for signs in 0..1u32 << roots {
        for exponents in support.iter() {
            row.clear();
            row.extend(exponents.iter().copied().chain((0..roots).map(|bit| signs >> bit & 1)));
            monomials.push(&row);
        }
    }
    Poly::new(&monomials, coefficients)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn planted_coordinates_come_back() {
        let embedding = crate::Primes::new(&[2.into(), 3.into(), (-1).into()]).next().unwrap();
        let planted =
            polynomial(&Monomials::up_to_degree(0, 0), 2, [5, 7, 11, 13].map(IBig::from).into());
        let image = |signs| {
            let Embedding { field, roots } = embedding.conjugate(signs);
            vec![planted.modulo(field).evaluate(field, &roots[..2])]
        };
        assert_eq!(coordinates(&embedding, (0..4).map(image).collect()), [5, 7, 11, 13]);
    }
}
