//! The curves in which two surfaces meet, as polylines: a numerical result.
//!
//! Both are cut until their normals are apart, so that no closed loop can hide in a pair of cells
//! (Sederberg and Meyers 1988). Each such pair gives a seed (`seeds`), and each seed that is on no
//! curve so far is followed both ways (`march`). Where the normals never part, the surfaces touch
//! or coincide (`touch`).

mod march;
mod pair;
mod seeds;
mod touch;

use crate::{Approximate, Contact, Kind, Meeting, Sheet, Site};
use implicitize_base::{Control, Result};
use pair::{Other, Pair, State};

/// A curve shorter than this share of the surfaces is a point.
const SPECK: f64 = 1e-6;

/// The contacts of two bounded surfaces. Chords stray from a curve by about `tolerance` at most.
pub fn trace(
    a: &Sheet,
    b: &Sheet,
    tolerance: Option<f64>,
    control: &Control,
) -> Result<Vec<Contact>> {
    Pair::new(a, Other::Sheet(b), tolerance, control).contacts(seeds::of_sheets(a, b, control)?)
}

/// The contacts of a surface with the part that counts of the zero set of one polynomial.
pub fn trace_zeros(
    a: &Sheet,
    b: &Approximate<'_>,
    tolerance: Option<f64>,
    control: &Control,
) -> Result<Vec<Contact>> {
    let seeds = seeds::of_zeros(a, b.evaluators[0], control)?;
    let mut contacts = Vec::new();
    for Contact { kind, mut vertices, .. } in
        Pair::new(a, Other::Zeros(b.evaluators[0]), tolerance, control).contacts(seeds)?
    {
        let mut marked = Vec::new();
        for mut vertex in vertices.drain(..) {
            control.check()?;
            let before = marked.last().and_then(Option::as_ref);
            let site = closest(b.sites(&vertex.position()), before);
            marked.push(site.map(|site| {
                vertex.sites[1] = site;
                vertex
            }));
        }
        let runs = marked.split(Option::is_none).filter(|run| !run.is_empty());
        contacts
            .extend(runs.map(|run| Contact::along(kind, run.iter().flatten().cloned().collect())));
    }
    Ok(contacts)
}

/// The site that goes on from the vertex before.
fn closest(sites: Vec<Site>, before: Option<&Meeting>) -> Option<Site> {
    let jump = |site: &Site| -> f64 {
        let earlier = before.iter().flat_map(|vertex| &vertex.sites[1].parameters);
        site.parameters.iter().zip(earlier).map(|(a, b)| (a.value - b.value).abs()).sum()
    };
    sites.into_iter().min_by(|a, b| jump(a).total_cmp(&jump(b)))
}

impl Pair<'_> {
    /// The length in space.
    fn length(&self, curve: &[State]) -> f64 {
        let point = |x: &State| self.a.point([x.x, x.y]);
        curve.windows(2).map(|pair| (point(&pair[1]) - point(&pair[0])).norm()).sum()
    }

    /// Adds a curve, or keeps the longer if it repeats one. That happens to a seed by a collapsed
    /// edge, whose parameters are too uncertain to place it on the first.
    fn add(&self, curve: Vec<State>, curves: &mut Vec<Vec<State>>) {
        let stride = |k: &usize| self.length(&curve[*k..k + 2]);
        let surest =
            (0..curve.len() - 1).max_by(|a, b| stride(a).total_cmp(&stride(b))).unwrap_or(0);
        match curves.iter_mut().find(|earlier| {
            self.covers(earlier, &curve[surest]) && self.covers(earlier, &curve[surest + 1])
        }) {
            Some(earlier) if self.length(earlier) * (1.0 + 1e-3) < self.length(&curve) => {
                *earlier = curve
            }
            Some(_) => {}
            None => curves.push(curve),
        }
    }

    fn contacts(&self, seeds: Vec<State>) -> Result<Vec<Contact>> {
        let (mut curves, mut touching) = (Vec::<Vec<State>>::new(), Vec::new());
        for seed in seeds {
            self.control.check()?;
            let Some(near) = self.settle(seed) else { continue };
            match self.crossing(near) {
                Some(start) if curves.iter().any(|curve| self.covers(curve, &start)) => {}
                Some(start) => match self.follow(start)? {
                    curve
                        if self.length(&curve)
                            > SPECK * self.scale(&self.a.point([start.x, start.y])) =>
                    {
                        self.add(curve, &mut curves)
                    }
                    _ => touching.push(start),
                },
                None if self.coincide_at(&near) => {
                    return Ok(vec![Contact::along(Kind::Overlap, vec![self.meeting(&near)])]);
                }
                None => touching.push(near),
            }
        }
        let tangent = self.chains(touching).into_iter().map(|chain| (Kind::TangentCurve, chain));
        let all = curves.into_iter().map(|curve| (Kind::Curve, curve)).chain(tangent);
        Ok(all
            .map(|(kind, states)| {
                Contact::along(kind, states.iter().map(|x| self.meeting(x)).collect())
            })
            .collect())
    }
}
