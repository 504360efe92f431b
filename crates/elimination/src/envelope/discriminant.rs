//! The envelope of a family with one parameter, as a part of its discriminant.
//!
//! Along a component of the discriminant, the double root either moves or stays. If it moves, the
//! component touches the members. If it stays, the component lies in one member, or in a limit of
//! members at a pole or at infinity. A generic line meets every component, and the roots that stay
//! are those that two lines share. So the discriminant is split on lines, and needs no factoring.

use super::outcome::{Critical, Method};
use super::reduced::Reduced;
use crate::bivariate::{Bivariate, radical, without};
use crate::resultant::{Formula, resultant_of_degrees};
use implicitize_algebra::blackbox::{self, point, random_for, unlucky};
use implicitize_algebra::univariate::{evaluate, gcd, monic, mul};
use implicitize_algebra::{Embedding, Field, ModPoly, PRIME_BITS, Poly};
use implicitize_base::{Random, Result};
use implicitize_evaluation::vanishing::challenge;

/// The number of fresh primes, each with a fresh line, on which the answer is found again.
const CHECKS: u64 = 2;

pub(super) fn solve(family: &Reduced<'_>, parameter: usize) -> Result<Critical> {
    let (ring, equation) = (family.ring, &family.equations[0]);
    let degree = equation.degree_in(parameter);
    // The two partial derivatives of the equation as a binary form.
    let reversed = equation.map_terms(|e, c| c * (degree - e[parameter]));
    let inputs = [&equation.derivative(parameter), &reversed];
    let whole =
        resultant_of_degrees(ring, Formula::Euclid, inputs, [degree as usize - 1; 2], parameter)?;
    let discriminant = family.hypersurface(&whole)?;
    let splitter = Splitter { family, parameter, discriminant: &discriminant };
    let [envelope, members] = splitter.parts()?;
    let degrees = [&whole, &envelope].map(|p| p.monomials().project(&family.coordinates).degree());
    ring.control.detail(format_args!(
        "the discriminant has degree {}, of which the envelope is {}",
        degrees[0], degrees[1]
    ));
    let mut random = challenge([equation, &envelope, &members].into_iter(), ring.radicands);
    for _ in 0..CHECKS {
        let embedding = Embedding::random(PRIME_BITS - 1, ring.radicands, &mut random);
        let (cutter, line) =
            (splitter.modulo(&embedding), splitter.line(embedding.field, &mut random));
        let cut = cutter.cut(&line, true)?;
        for (poly, expected) in [(&envelope, cut.envelope), (&members, cut.members)] {
            if cutter.restrict_free(&embedding.reduce(poly), &line)? != expected {
                return Err(unlucky());
            }
        }
    }
    Ok(Critical {
        envelope,
        members,
        points: Vec::new(),
        method: Method::Discriminant,
        evidence: None,
    })
}

/// A family with its squarefree discriminant.
struct Splitter<'a> {
    family: &'a Reduced<'a>,
    parameter: usize,
    discriminant: &'a Poly,
}

/// The points `start + x (end - start)`. The ends are the coordinates and then the same constants.
struct Line {
    start: Vec<u64>,
    end: Vec<u64>,
}

/// Monic divisors of the discriminant on a line.
struct Cut {
    envelope: Vec<u64>,
    /// The discriminant without the envelope.
    rest: Vec<u64>,
    /// The part of the rest that lies in members.
    members: Vec<u64>,
    /// Whether some member touches the others.
    touching: bool,
}

impl Splitter<'_> {
    /// The envelope and the members.
    fn parts(&self) -> Result<[Poly; 2]> {
        let ring = self.family.ring;
        let mut random = implicitize_base::random(ring.seed, 0);
        let embedding = Embedding::random(PRIME_BITS, ring.radicands, &mut random);
        let sample = self.modulo(&embedding).cut(&self.line(embedding.field, &mut random), true)?;
        // A point on a line costs far more than one of the discriminant, so the smaller part is found.
        let envelope = if sample.envelope.len() < sample.rest.len() {
            self.part(&sample, |cut| &cut.envelope)?
        } else {
            ring.cancel(self.discriminant, &self.part(&sample, |cut| &cut.rest)?)?.0
        };
        let members = if sample.members == sample.rest {
            ring.cancel(self.discriminant, &envelope)?.0
        } else {
            self.part(&sample, |cut| &cut.members)?
        };
        Ok([envelope, members].map(|part| ring.normal(&part)))
    }

    /// The divisor of the discriminant that `pick` takes on each line.
    fn part(&self, sample: &Cut, pick: fn(&Cut) -> &Vec<u64>) -> Result<Poly> {
        let family = self.family;
        if pick(sample).len() == 1 {
            return Ok(Poly::constant(family.size(), 1));
        }
        let (coordinates, constants) = (family.coordinates.len(), family.constants());
        let found =
            blackbox::numerators(family.ring, coordinates + constants, constants, |embedding| {
                let (field, cutter) = (embedding.field, self.modulo(embedding));
                let base = family.base_point(field);
                Some(move |end: &[u64]| {
                    let line =
                        Line { start: [&base, &end[coordinates..]].concat(), end: end.to_vec() };
                    let cut = cutter.cut(&line, sample.touching)?;
                    let [at_start, at_end] = [0, 1].map(|x| evaluate(field, pick(&cut), x));
                    let generic = at_start != 0 && pick(&cut).len() == pick(sample).len();
                    Ok(generic.then(|| vec![field.mul(at_end, field.inv(at_start))]))
                })
            })?;
        Ok(family.with_parameters(&found[0]))
    }

    fn line(&self, field: Field, random: &mut Random) -> Line {
        let coordinates = self.family.coordinates.len();
        let end = point(field, coordinates + self.family.constants(), random);
        Line { start: [&point(field, coordinates, random), &end[coordinates..]].concat(), end }
    }

    fn modulo(&self, embedding: &Embedding) -> Cutter<'_> {
        let family = self.family;
        let [equation, poles, discriminant] =
            [&family.equations[0], &family.poles, self.discriminant]
                .map(|poly| embedding.reduce(poly));
        Cutter { splitter: self, field: embedding.field, equation, poles, discriminant }
    }
}

/// A [`Splitter`] modulo a prime.
struct Cutter<'a> {
    splitter: &'a Splitter<'a>,
    field: Field,
    equation: ModPoly,
    poles: ModPoly,
    discriminant: ModPoly,
}

impl Cutter<'_> {
    /// `poly` on `line`, with the parameter as the main variable.
    fn restrict(&self, poly: &ModPoly, line: &Line) -> Result<Bivariate> {
        let (field, Splitter { family, parameter, .. }) = (self.field, self.splitter);
        let degree = poly.monomials().project(&family.coordinates).degree() as usize;
        // A parameter that only the poles have takes any value that is not special.
        let idle = std::iter::repeat_n(line.start[0], family.parameters());
        Bivariate::interpolate(field, degree, |x| {
            let along = line
                .start
                .iter()
                .zip(&line.end)
                .map(|(&a, &b)| field.mul_add(x, field.sub(b, a), a));
            family.ring.control.check()?;
            Ok(poly.on_line(field, *parameter, &idle.clone().chain(along).collect::<Vec<_>>()))
        })
    }

    /// The monic restriction of a polynomial that is free of the parameter.
    fn restrict_free(&self, poly: &ModPoly, line: &Line) -> Result<Vec<u64>> {
        Ok(monic(self.field, &self.restrict(poly, line)?.into_constant_row()))
    }

    /// Splits the discriminant on a generic line. Members that touch the others are looked for only
    /// if `touching` is set, since that costs more than all the rest.
    fn cut(&self, line: &Line, touching: bool) -> Result<Cut> {
        let (field, control) = (self.field, self.splitter.family.ring.control);
        let mut other = self.splitter.line(field, &mut random_for(field, &line.end));
        let constants = self.splitter.family.coordinates.len()..;
        other.start[constants.clone()].copy_from_slice(&line.end[constants.clone()]);
        other.end[constants.clone()].copy_from_slice(&line.end[constants]);
        let (here, there) =
            (self.restrict(&self.equation, line)?, self.restrict(&self.equation, &other)?);
        let poles = self.restrict(&self.poles, line)?.transposed().into_constant_row();
        let all = self.restrict_free(&self.discriminant, line)?;

        let double_roots = |f: &Bivariate| {
            f.transposed().resultant(&f.derivative().transposed(), Formula::Euclid, control)
        };
        let roots = double_roots(&here)?;
        let staying = gcd(field, &roots, &double_roots(&there)?);
        if roots.is_empty() || all.is_empty() {
            return Err(unlucky());
        }
        let mut envelope =
            gcd(field, &all, &here.over_roots(&without(field, &roots, &staying), control)?);
        let values = without(field, &staying, &poles);
        let mut members =
            gcd(field, &without(field, &all, &envelope), &here.over_roots(&values, control)?);
        members = gcd(field, &members, &here.derivative().over_roots(&values, control)?);

        let mut whole = vec![1];
        // A hyperplane that touches another is that other.
        if touching && here.degrees()[1] > 1 {
            // The members that share a component with the envelope, and then those with no other.
            let through =
                |f: &Bivariate, points: &[u64]| f.transposed().over_roots(points, control);
            let elsewhere = through(&there, &self.restrict_free(&self.discriminant, &other)?)?;
            let sharing =
                without(field, &gcd(field, &through(&here, &envelope)?, &elsewhere), &poles);
            let outside = without(field, &here.over_roots(&sharing, control)?, &all);
            let inside = without(field, &sharing, &through(&here, &outside)?);
            whole = gcd(field, &envelope, &here.over_roots(&inside, control)?);
            (envelope, members) =
                (without(field, &envelope, &whole), radical(field, &mul(field, &members, &whole)));
        }
        Ok(Cut {
            rest: without(field, &all, &envelope),
            envelope,
            members,
            touching: whole.len() > 1,
        })
    }
}
