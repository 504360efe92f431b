//! The equation's images modulo primes, and which of them to trust.
//!
//! The least polynomial modulo a prime always divides the image of the true equation. So a prime
//! whose leading monomial is less than another's is unlucky, and a support that fails to hold some
//! prime's equation was learned from an unlucky one.

use crate::learner::{Learner, Lesson};
use crate::plan::Plan;
use crate::settings::Work;
use implicitize_algebra::{Embedding, Lifter, MapMod, MonomialOrder, Poly, conjugates, vector};
use implicitize_base::{Control, Random, Result};
use rustc_hash::FxHashMap;
use std::borrow::Cow;
use std::sync::Arc;

/// The equation modulo one prime.
pub(crate) struct Image {
    pub embedding: Embedding,
    pub plan: Arc<Plan>,
    /// Monic, on the plan's support, laid out as by [`conjugates::coordinates`].
    pub coefficients: Vec<u64>,
}

pub(crate) enum Outcome {
    Found(Image),
    /// The prime is noticeably unlucky.
    Unlucky,
    /// No equation was found where one was predicted.
    Missing,
    /// The black box gave way to its rival.
    TooDense,
}

impl Outcome {
    /// The image with these coefficients on the plan's support, under each choice of signs for the roots.
    pub fn found(embedding: Embedding, plan: Arc<Plan>, mut images: Vec<Vec<u64>>) -> Self {
        for image in &mut images {
            if image[0] == 0 {
                return Self::Unlucky;
            }
            let inverse = embedding.field.inv(image[0]);
            vector::scale(embedding.field, image, inverse);
        }
        Self::Found(Image {
            coefficients: conjugates::coordinates(&embedding, images),
            embedding,
            plan,
        })
    }
}

/// The equation modulo the prime of `embedding`, on the support of `plan` if that holds it.
pub(crate) fn image(
    learner: &Learner,
    plan: Option<&Arc<Plan>>,
    embedding: Embedding,
    random: &mut Random,
    control: &Control,
) -> Result<Outcome> {
    let map = learner.map();
    let conjugate = |signs| map.modulo(&embedding.conjugate(signs));
    let Some(maps) =
        (0..1 << map.real_radicands().len()).map(conjugate).collect::<Option<Vec<MapMod>>>()
    else {
        return Ok(Outcome::Unlucky);
    };
    let on_known_support = match plan {
        Some(plan) => plan.solve(&maps[0], random, control)?.map(|first| (plan.clone(), first)),
        None => None,
    };
    let (plan, first) = match on_known_support {
        Some(found) => found,
        None => match learner.learn(&maps[0], random, control)? {
            Lesson::Learned(plan, coefficients) => (plan, coefficients),
            Lesson::TooDense => return Ok(Outcome::TooDense),
            Lesson::BadLuck => return Ok(Outcome::Missing),
        },
    };
    let mut images = vec![first];
    for map in &maps[1..] {
        let Some(image) = plan.solve(map, random, control)? else { return Ok(Outcome::Unlucky) };
        images.push(image);
    }
    Ok(Outcome::found(embedding, plan, images))
}

/// The images that agree on the best support so far.
#[derive(Default)]
pub(crate) struct Images {
    current: Option<(Arc<Plan>, Lifter)>,
    pub work: Work,
}

impl Images {
    pub fn plan(&self) -> Option<&Arc<Plan>> {
        self.current.as_ref().map(|(plan, _)| plan)
    }

    /// Takes in one image, and tells whether it was kept.
    pub fn add(&mut self, Image { embedding, plan, coefficients }: Image) -> bool {
        if let Some((current, lifter)) = &mut self.current {
            if MonomialOrder::Grevlex.compare(&plan.support[0], &current.support[0]).is_lt() {
                self.work.unlucky_primes += 1;
                return false;
            }
            if let Some(coefficients) = widened(&plan, &coefficients, current) {
                lifter.push(embedding.field, &coefficients);
                self.work.primes += 1;
                return true;
            }
        }
        let mut lifter = Lifter::with_cost(coefficients.len(), plan.cost);
        lifter.push(embedding.field, &coefficients);
        let unlucky_primes = self.work.unlucky_primes + self.work.primes;
        self.work =
            Work { route: plan.name(), columns: plan.support.len(), primes: 1, unlucky_primes };
        self.current = Some((plan, lifter));
        true
    }

    /// The integer polynomial that the images point to, with its last `roots` variables for square roots.
    pub fn reconstruct(&mut self, roots: usize) -> Option<Poly> {
        let (plan, lifter) = self.current.as_mut()?;
        Some(conjugates::polynomial(&plan.support, roots, lifter.reconstruct()?))
    }
}

/// The coefficients on the support of `to`, if that holds the support of `from`. A prime that
/// merely divides some coefficient is as good as any.
fn widened<'a>(from: &Plan, coefficients: &'a [u64], to: &Plan) -> Option<Cow<'a, [u64]>> {
    if from.support == to.support {
        return Some(coefficients.into());
    }
    let places: FxHashMap<&[u32], usize> = to.support.iter().zip(0..).collect();
    let mut wide = vec![0; coefficients.len() / from.support.len() * to.support.len()];
    for (wide, narrow) in
        wide.chunks_mut(to.support.len()).zip(coefficients.chunks(from.support.len()))
    {
        for (exponents, &c) in from.support.iter().zip(narrow) {
            wide[*places.get(exponents)?] = c;
        }
    }
    Some(wide.into())
}
