//! Every route against the textbook algorithm of Buchberger.

use super::*;
use crate::system::divides;
use implicitize_algebra::{Monomials, Poly, total_degree};
use implicitize_base::Random;
use rand::Rng;

/// Terms in descending order.
type Terms = Vec<(Vec<u32>, u64)>;

/// Buchberger's algorithm, with no criterion but that of coprime leading monomials.
struct Buchberger {
    field: Field,
    order: MonomialOrder,
}

impl Buchberger {
    /// `a` plus the multiple of the monic `b` whose leading term is `c` times `lead`.
    fn add_multiple(&self, mut a: Terms, c: u64, lead: &[u32], b: &Terms) -> Terms {
        let shifted = |e: &[u32]| (0..e.len()).map(|v| e[v] + lead[v] - b[0].0[v]).collect();
        a.extend(b.iter().map(|(e, d)| (shifted(e), self.field.mul(c, *d))));
        a.sort_by(|x, y| self.order.compare(&y.0, &x.0));
        let sum = |run: &[(Vec<u32>, u64)]| {
            (run[0].0.clone(), run.iter().fold(0, |sum, term| self.field.add(sum, term.1)))
        };
        a.chunk_by(|x, y| x.0 == y.0).map(sum).filter(|term| term.1 != 0).collect()
    }

    /// The monic remainder, with the first `kept` terms left alone.
    fn reduce(&self, mut a: Terms, basis: &[Terms], mut kept: usize) -> Terms {
        while let Some((e, c)) = a.get(kept).cloned() {
            match basis.iter().find(|b| divides(&b[0].0, &e)) {
                Some(b) => a = self.add_multiple(a, self.field.neg(c), &e, b),
                None => kept += 1,
            }
        }
        let inverse = a.first().map_or(0, |term| self.field.inv(term.1));
        a.into_iter().map(|(e, c)| (e, self.field.mul(c, inverse))).collect()
    }

    /// The reduced basis, unless it takes long.
    fn basis(&self, generators: &[ModPoly]) -> Option<Vec<ModPoly>> {
        let (mut basis, mut waiting) = (Vec::<Terms>::new(), Vec::<Terms>::new());
        for poly in generators {
            let ranking = poly.monomials().ranking(self.order).into_iter().rev();
            waiting.push(
                ranking.map(|i| (poly.monomials()[i].into(), poly.coefficients()[i])).collect(),
            );
        }
        let degree = |a: &Terms| a.iter().map(|term| total_degree(&term.0)).max();
        while let Some(next) = (0..waiting.len()).min_by_key(|&i| degree(&waiting[i])) {
            let new = self.reduce(waiting.swap_remove(next), &basis, 0);
            if new.len() > 60 || basis.len() > 30 {
                return None;
            }
            for old in basis.iter().filter(|_| !new.is_empty()) {
                let lcm: Vec<u32> =
                    old[0].0.iter().zip(&new[0].0).map(|(a, b)| *a.max(b)).collect();
                if total_degree(&lcm) < total_degree(&old[0].0) + total_degree(&new[0].0) {
                    let half = self.add_multiple(Vec::new(), 1, &lcm, old);
                    waiting.push(self.add_multiple(half, self.field.neg(1), &lcm, &new));
                }
            }
            basis.extend((!new.is_empty()).then_some(new));
        }
        basis.sort_by(|a, b| self.order.compare(&a[0].0, &b[0].0));
        let is_minimal = |&i: &usize| !basis[..i].iter().any(|b| divides(&b[0].0, &basis[i][0].0));
        let poly = |i: usize| {
            let (rows, values): (Vec<_>, _) =
                self.reduce(basis[i].clone(), &basis, 1).into_iter().unzip();
            ModPoly::new(&Monomials::from_rows(rows[0].len(), rows), values)
        };
        Some((0..basis.len()).filter(is_minimal).map(poly).collect())
    }
}

fn random_system(random: &mut Random) -> (usize, Vec<Poly>) {
    let variables = random.random_range(1..=5);
    let monomials = Monomials::up_to_degree(variables, if variables < 4 { 3 } else { 2 });
    let count = random.random_range(1..=variables + 1);
    let poly = |_| {
        let terms: Vec<_> = (0..random.random_range(2..=4))
            .map(|_| {
                (
                    &monomials[random.random_range(0..monomials.len())],
                    random.random_range(-5..6).into(),
                )
            })
            .collect();
        Poly::from_terms(variables, terms)
    };
    (variables, (0..count).map(poly).collect())
}

#[test]
fn every_route_agrees_with_buchberger_and_with_its_replay() {
    let (mut random, control) = (implicitize_base::random(4, 0), Control::new());
    let unlimited = Budget::unlimited(&control);
    let (field, other) = (Field::new((1 << 49) - 81), Field::new((1 << 61) - 1));
    let (mut compared, mut by_fglm, mut by_hilbert) = (0, 0, 0);
    for _ in 0..400 {
        let (variables, polys) = random_system(&mut random);
        let system = |field| System::of(variables, polys.iter().map(|poly| poly.modulo(field)));
        let count = random.random_range(1..=variables);
        let (lex, grevlex, block) =
            (MonomialOrder::Lex, MonomialOrder::Grevlex, MonomialOrder::Elimination(count));
        for (order, goal) in [
            (grevlex, Goal::new(grevlex)),
            (lex, Goal::new(lex)),
            (block, Goal::new(block)),
            (block, Goal::new(grevlex).eliminate(count)),
            (lex, Goal::new(lex).eliminate(count)),
        ] {
            let Some(mut expected) = (Buchberger { field, order }).basis(&system(field).polys())
            else {
                continue;
            };
            expected.retain(|poly| (0..goal.eliminated).all(|v| poly.degree_in(v) == 0));
            let expected = System::of(variables, expected).projected(goal.eliminated..variables);
            for entries in [0, DIRECT_ENTRIES] {
                let learn =
                    |f| Route::learn_within(f, system(f), goal, entries, &unlimited).unwrap();
                let (basis, route) = learn(field);
                assert_eq!(basis.polys(), expected.polys(), "{polys:?} {goal:?} {entries}");
                let replayed = route.replay(other, system(other), &control).unwrap();
                assert_eq!(replayed, Some(learn(other).0.values));
                by_fglm += route.stages.iter().filter(|s| matches!(s, Stage::Fglm(_))).count();
                by_hilbert += usize::from(route.stages.len() == 3);
            }
            compared += 1;
        }
    }
    assert!(
        compared > 1800 && by_fglm > 200 && by_hilbert > 200,
        "{compared} {by_fglm} {by_hilbert}"
    );
}
