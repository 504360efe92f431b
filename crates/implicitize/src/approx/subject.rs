//! The thing that one result is fitted to.

use super::formula::Formula;
use crate::cad::Piece;
use crate::{Control, Error, Result};
use implicitize_algebra::{MonomialOrder, RationalMap};
use implicitize_base::option;
use implicitize_fit::{Divisible, Patch, Point, Support, Target};
use implicitize_spline::Domain;
use implicitize_support::{Predictor, predict};
use std::fmt;

/// A cloud with fewer points is not cut, since any few points lie on some curve or surface.
const MIN_CLOUD: usize = 12;

/// What a result stands for, in as much detail as its JSON keeps.
#[derive(Clone, Debug)]
pub(crate) enum Subject {
    Piece(Piece),
    /// At least one piece, all in the plane or all in space.
    Joint(Vec<Piece>),
    Formula(Formula),
    Cloud(Cloud),
}

/// Points, of which a result keeps only the number and the box.
#[derive(Clone, Debug)]
pub(crate) struct Cloud {
    pub count: usize,
    /// The least and greatest value of each coordinate.
    pub bounds: Vec<[f64; 2]>,
    pub points: Vec<Point>,
    /// If the points are samples of a function, the number of its parameters. Those of a curve are
    /// in order.
    pub parameters: Option<usize>,
}

impl Cloud {
    pub fn new(coordinates: usize, points: Vec<Point>) -> Self {
        let range = |i: usize| {
            let empty = [f64::INFINITY, f64::NEG_INFINITY];
            points.iter().fold(empty, |[low, high], point| [low.min(point[i]), high.max(point[i])])
        };
        let bounds = (0..coordinates).map(range).collect();
        Self { count: points.len(), bounds, points, parameters: None }
    }

    fn is_path(&self) -> bool {
        self.parameters == Some(1)
    }

    /// The points on either side of the median along the longest side of the box, or along the curve.
    fn halves(&self) -> [Self; 2] {
        let length = |i: &usize| self.bounds[*i][1] - self.bounds[*i][0];
        let axis =
            (0..self.bounds.len()).max_by(|i, j| length(i).total_cmp(&length(j))).unwrap_or(0);
        let mut lower = self.points.clone();
        if !self.is_path() {
            lower.sort_by(|a, b| a[axis].total_cmp(&b[axis]));
        }
        let upper = lower.split_off(self.count / 2);
        if self.is_path() {
            // The halves of a curve meet.
            lower.push(upper[0]);
        }
        let half =
            |points| Self { parameters: self.parameters, ..Self::new(self.bounds.len(), points) };
        [lower, upper].map(half)
    }
}

impl Subject {
    /// The pieces together.
    pub fn joint(pieces: Vec<Piece>) -> Result<Self> {
        let first = pieces.first().ok_or_else(|| Error::input("there are no pieces to join"))?;
        match pieces.iter().find(|piece| piece.dimension() != first.dimension()) {
            None => Ok(Self::Joint(pieces)),
            Some(other) => Err(Error::input(format!(
                "{} and {} are not both in the plane or both in space",
                first.label(),
                other.label()
            ))),
        }
    }

    /// The Bezier pieces, if that is what it is made of.
    pub fn pieces(&self) -> &[Piece] {
        match self {
            Self::Piece(piece) => std::slice::from_ref(piece),
            Self::Joint(pieces) => pieces,
            Self::Formula(_) | Self::Cloud(_) => &[],
        }
    }

    /// Its curves or surfaces, ready to evaluate. A cloud has none.
    pub fn patches(&self) -> Vec<Patch> {
        let patch = |piece: &Piece| {
            let (origin, bezier) = piece.centered();
            Patch::bezier(origin, &bezier)
        };
        match self {
            Self::Formula(formula) => vec![formula.patch()],
            _ => self.pieces().iter().map(patch).collect(),
        }
    }

    /// The names of its coordinates.
    pub fn coordinates(&self) -> Vec<String> {
        let count = match self {
            Self::Formula(formula) => return formula.functions.coordinates.clone(),
            Self::Cloud(cloud) => cloud.bounds.len(),
            _ => self.pieces()[0].dimension(),
        };
        ["x", "y", "z"].into_iter().take(count).map(String::from).collect()
    }

    /// Where it lies in the parameters of its object, if it has one set of them.
    pub fn domain(&self) -> Option<&[[f64; 2]]> {
        match self {
            Self::Piece(piece) => Some(piece.domain()),
            Self::Formula(formula) => Some(formula.domain.pairs()),
            Self::Joint(_) | Self::Cloud(_) => None,
        }
    }

    /// The monomials that are left of its predicted Newton polytope after peeling `layers`.
    /// Several pieces share the polytope of the first.
    pub fn peeled(&self, layers: u32, seed: u64, control: &Control) -> Result<Support> {
        let map = self.rational_map(control)?;
        let coordinates: Vec<usize> = (0..map.coordinates.len()).collect();
        let counts = [map.parameters.len(), map.parameter_names().len()];
        if counts != [coordinates.len() - 1; 2] {
            return Err(Error::no_answer(
                "only an algebraic plane curve or surface has a polytope to peel",
            )
            .with_help(format!("use {}", option("degree"))));
        }
        let polytope = predict(&map, Predictor::Auto, seed, control)?.polytope;
        let exhausted =
            || Error::no_answer(format!("peeling {layers} layers leaves no polynomial to choose"));
        let inner = polytope.inner_offset(layers, control)?.ok_or_else(exhausted)?;
        let monomials =
            inner.lattice_points(control)?.project(&coordinates).sorted(MonomialOrder::Grevlex);
        if monomials.len() < 2 {
            return Err(exhausted());
        }
        control.detail(format_args!(
            "{} monomials are left, of degree up to {}",
            monomials.len(),
            monomials.degree()
        ));
        Support::new(&monomials).map_err(|error| error.with_help("peel more layers"))
    }

    fn rational_map(&self, control: &Control) -> Result<RationalMap> {
        match self {
            Self::Cloud(_) => Err(Error::input("points have no polytope to peel")
                .with_help(format!("use {}", option("degree")))),
            Self::Formula(Formula { source, symbols, .. }) => source
                .parse(|text| implicitize_syntax::parse_map(text, symbols, &control.silent()))
                .map_err(|error| {
                    error.with_help(format!(
                        "{} needs an algebraic shape; use {}",
                        option("peel"),
                        option("degree")
                    ))
                })?
                .half_angle(control),
            _ => self.pieces()[0].parametrization().rational().cloned(),
        }
    }

    /// Whether it stands for more than its points, so that a bound at those is no bound for it.
    pub fn is_sampled(&self) -> bool {
        matches!(self, Self::Cloud(cloud) if cloud.parameters.is_some())
    }

    /// Itself without the points of a cloud.
    pub fn summary(self) -> Self {
        match self {
            Self::Cloud(cloud) => Self::Cloud(Cloud { points: Vec::new(), ..cloud }),
            other => other,
        }
    }
}

impl Divisible for Subject {
    fn target(&self) -> Target {
        match self {
            Self::Cloud(cloud) => Target::Points {
                coordinates: cloud.bounds.len(),
                points: cloud.points.clone(),
                is_path: cloud.is_path(),
            },
            _ => Target::Patches(self.patches()),
        }
    }

    fn cuts(&self) -> Vec<[Self; 2]> {
        let cuts = |domain: Domain| {
            let directions = if matches!(domain, Domain::Rectangle(_)) { 2 } else { 1 };
            (0..directions).map(move |direction| domain.halves(direction))
        };
        match self {
            Self::Piece(piece) => cuts(Domain::unit(piece.bezier().layout()))
                .map(|halves| halves.map(|half| Self::Piece(piece.part(&half))))
                .collect(),
            Self::Formula(formula) => cuts(formula.domain)
                .map(|halves| {
                    halves.map(|domain| Self::Formula(Formula { domain, ..formula.clone() }))
                })
                .collect(),
            Self::Cloud(cloud) if cloud.count >= MIN_CLOUD => vec![cloud.halves().map(Self::Cloud)],
            Self::Cloud(_) | Self::Joint(_) => Vec::new(),
        }
    }
}

/// What messages call it, such as `piece 7 (object 2) on [0, 0.5] x [0, 1]`.
impl fmt::Display for Subject {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Piece(piece) => write!(f, "{} on {}", piece.label(), piece.region()),
            Self::Joint(pieces) => write!(f, "the union of {} pieces", pieces.len()),
            Self::Formula(Formula { functions, domain, .. }) => {
                write!(f, "{} in {domain}", functions.parameters.join(", "))
            }
            Self::Cloud(Cloud { count, bounds, .. }) => {
                let sides: Vec<String> =
                    bounds.iter().map(|[low, high]| format!("[{low}, {high}]")).collect();
                write!(f, "{count} points in {}", sides.join(" x "))
            }
        }
    }
}
