//! The input of an approximation, and the work on it piece by piece.

use super::formula::Formula;
use super::subject::{Cloud, Subject};
use super::{Approximation, Basis, Method, Options};
use crate::cad::{InputKind, Model, Piece, PointCloud};
use crate::ranges::parse_ranges;
use crate::{Control, Error, ParseOptions, Result, Source};
use implicitize_base::{in_order, option};
use implicitize_fit::{Divisible, Fit, Miss, Settings, fit, subdivide};
use std::sync::Arc;

/// An error lists this many of the parts that miss a tolerance, and counts the rest.
const LISTED_MISSES: usize = 8;

/// Bezier pieces, equations on a domain, or points.
///
/// It is read from a text, or made from a [`Model`], a single [`Piece`], a [`PointCloud`] or a
/// function.
#[derive(Clone, Debug)]
pub struct Geometry(Content);

#[derive(Clone, Debug)]
enum Content {
    /// A model, and the numbers of the chosen pieces unless all are.
    Model(Arc<Model>, Option<Vec<usize>>),
    Single(Box<Subject>),
}

impl Geometry {
    /// Reads a CAD file, a table of points, or equations with any smooth functions.
    ///
    /// Only equations take `options` and a `domain`, such as `0..2*pi` or `u=0..1,v=-1..1`. It may
    /// be left out where the text has ranges of its own.
    pub fn read(
        source: &Source,
        options: &ParseOptions,
        domain: Option<&str>,
        control: &Control,
    ) -> Result<Self> {
        let symbols = &options.symbols;
        match InputKind::of(source) {
            InputKind::Equations => {
                let ranges = parse_ranges(domain)?;
                let formula = Formula::read(source, symbols, &ranges, control)?;
                Ok(Self(Content::Single(Subject::Formula(formula).into())))
            }
            InputKind::Saved => {
                Err(Error::input("this is a saved result, not a shape to approximate"))
            }
            _ if domain.is_some() || symbols.parameters.is_some() || !symbols.values.is_empty() => {
                Err(Error::input(format!(
                    "{}, {} and {} apply only to equations",
                    option("domain"),
                    option("params"),
                    option("set")
                )))
            }
            InputKind::Cad(_) => Model::read(source, control).map(Self::from),
            InputKind::Points => PointCloud::read(source, control).map(Self::from),
        }
    }

    pub(crate) fn of_subject(subject: Subject) -> Self {
        Self(Content::Single(subject.into()))
    }

    /// The number of pieces. Equations and clouds count as one.
    pub fn len(&self) -> usize {
        match &self.0 {
            Content::Model(model, chosen) => chosen.as_ref().map_or(model.len(), Vec::len),
            Content::Single(_) => 1,
        }
    }

    /// Whether there are no pieces.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Only the pieces at these positions, in this order. The model is shared, not copied.
    pub fn select(&self, positions: impl IntoIterator<Item = usize>) -> Result<Self> {
        let checked = |position| {
            if position < self.len() {
                Ok(self.number(position))
            } else {
                Err(Error::input(format!(
                    "there is no piece {position}: there are {}, counted from 0",
                    self.len()
                )))
            }
        };
        let chosen = positions.into_iter().map(checked).collect::<Result<Vec<_>>>()?;
        match &self.0 {
            Content::Model(model, _) => Ok(Self(Content::Model(model.clone(), Some(chosen)))),
            Content::Single(_) if chosen.is_empty() => Ok(Model::new().into()),
            Content::Single(_) => Ok(self.clone()),
        }
    }

    /// Only those of the pieces of a CAD file that are surfaces. They keep their numbers.
    ///
    /// # Errors
    ///
    /// It must be a CAD file, with at least one surface.
    pub fn surfaces(&self) -> Result<Self> {
        let (model, numbers) = self.chosen_surfaces()?;
        Ok(Self(Content::Model(model.clone(), Some(numbers))))
    }

    /// The numbers of those pieces.
    #[doc(hidden)]
    pub fn surface_numbers(&self) -> Result<Vec<usize>> {
        Ok(self.chosen_surfaces()?.1)
    }

    fn chosen_surfaces(&self) -> Result<(&Arc<Model>, Vec<usize>)> {
        match &self.0 {
            Content::Model(model, chosen) => Ok((model, model.choose(chosen.clone(), true)?)),
            Content::Single(_) => {
                Err(Error::input(format!("{} applies only to a CAD file", option("surfaces"))))
            }
        }
    }

    /// Fits the pieces in parallel, and gives the results to `each` in order.
    ///
    /// A piece that fails, or that has parts which miss the tolerance, gives `each` one error that
    /// names them, and the rest go on. The run ends early only on wrong options, a timeout, a
    /// cancellation or an error from `each`. A piece's results do not depend on the other pieces.
    pub fn approximate(
        &self,
        options: &Options,
        mut each: impl FnMut(Result<Approximation>) -> Result<()> + Send,
    ) -> Result<()> {
        options.check()?;
        let control = &options.control;
        if self.len() == 1 || options.joint {
            let results = results(self.whole()?, options, control);
            control.check()?;
            return results.into_iter().try_for_each(each);
        }
        let silent = control.silent();
        let work = |position| results(self.subject(position), options, &silent);
        in_order("pieces", self.len(), control, work, |results| {
            results.into_iter().try_for_each(&mut each)
        })
    }

    /// All the results of [`approximate`](Self::approximate), or the first failure.
    pub fn approximations(&self, options: &Options) -> Result<Vec<Approximation>> {
        let mut all = Vec::new();
        self.approximate(options, |result| result.map(|approximation| all.push(approximation)))?;
        Ok(all)
    }

    fn number(&self, position: usize) -> usize {
        match &self.0 {
            Content::Model(_, Some(chosen)) => chosen[position],
            _ => position,
        }
    }

    fn subject(&self, position: usize) -> Subject {
        match &self.0 {
            Content::Model(model, _) => Subject::Piece(model.cut(self.number(position))),
            Content::Single(subject) => (**subject).clone(),
        }
    }

    /// All the pieces as one subject.
    fn whole(&self) -> Result<Subject> {
        let (Content::Model(model, _), false) = (&self.0, self.len() == 1) else {
            return Ok(self.subject(0));
        };
        let pieces: Vec<Piece> =
            (0..self.len()).map(|position| model.cut(self.number(position))).collect();
        Subject::joint(pieces)
    }
}

impl From<Model> for Geometry {
    fn from(model: Model) -> Self {
        Self(Content::Model(model.into(), None))
    }
}

impl From<Piece> for Geometry {
    fn from(piece: Piece) -> Self {
        Self(Content::Single(Subject::Piece(piece).into()))
    }
}

/// Points in the plane are taken to lie on a curve, and points in space on a surface.
impl From<PointCloud> for Geometry {
    fn from(cloud: PointCloud) -> Self {
        let points = cloud.points().iter().map(|point| point.coords).collect();
        Self(Content::Single(Subject::Cloud(Cloud::new(cloud.dimension(), points)).into()))
    }
}

/// The fits of one subject's parts, then one error if any has none.
fn results(subject: Subject, options: &Options, control: &Control) -> Vec<Result<Approximation>> {
    let name = subject.to_string();
    try_results(subject, options, control).unwrap_or_else(|error| vec![Err(error.within(name))])
}

fn try_results(
    subject: Subject,
    options: &Options,
    control: &Control,
) -> Result<Vec<Result<Approximation>>> {
    let settings = Settings {
        degree: options.top_degree(),
        support: options
            .peel
            .map(|layers| subject.peeled(layers, options.seed, control))
            .transpose()?,
        dokken: options.method == Method::Dokken,
        converted: options.basis == Basis::Bernstein,
    };
    let result = |part: Subject, mut fit: Fit| {
        if part.is_sampled() {
            fit.bound = None;
        }
        Ok(Approximation { subject: part.summary(), fit, basis: options.basis })
    };
    let Some(tolerance) = options.tolerance else {
        let fit = fit(&subject.target(), &settings, control)?;
        return Ok(vec![result(subject, fit)]);
    };
    let (name, lowest) = (subject.to_string(), options.degree.unwrap_or(1) as usize);
    let parts = subdivide(subject, &settings, lowest, tolerance, options.part_limit(), control)?;
    let (count, mut results, mut misses) = (parts.len(), Vec::new(), Vec::new());
    for part in parts {
        match part {
            Ok((part, fit)) => results.push(result(part, fit)),
            Err(miss) => misses.push(miss),
        }
    }
    results.extend(missed(&name, count, &misses).map(Err));
    Ok(results)
}

/// The one error for the parts of `name`, out of `count`, that miss the tolerance.
fn missed(name: &str, count: usize, misses: &[Miss<Subject>]) -> Option<Error> {
    let first = misses.first()?;
    if count == 1 {
        return Some(first.cause.clone().within(format_args!("{name} misses the tolerance")));
    }
    let mut message =
        format!("{name} misses the tolerance in {} of its {count} parts", misses.len());
    for Miss { part, cause } in misses.iter().take(LISTED_MISSES) {
        message += &format!("\n  {part}: {}", cause.message());
    }
    if misses.len() > LISTED_MISSES {
        message += &format!("\n  and {} more", misses.len() - LISTED_MISSES);
    }
    Some(Error::no_answer(message))
}
