//! The points that are asked about.

use super::numbers::rounded;
use crate::cad::PointCloud;
use crate::{Control, Error, Result, Source};
use implicitize_algebra::RBig;
use implicitize_query::{Vector, decimal};
use implicitize_syntax::{parse_rational, parse_real};
use nalgebra::{Point2, Point3};
use std::str::FromStr;

/// A point of the plane or of space.
///
/// [`str::parse`] reads `1/3, 0.5` or `(1, 2, sqrt(2))`, and keeps rational numbers exact. A double
/// stands for the shortest decimal that rounds to it, so `0.1` is one tenth.
#[derive(Clone, Debug, PartialEq)]
pub struct Point {
    pub(super) rounded: Vector,
    dimension: usize,
    /// Each coordinate as it was typed, if it was.
    typed: Vec<String>,
}

impl Point {
    /// The points of a table such as CSV or XYZ, read as by [`PointCloud::read`].
    pub fn read_all(source: &Source, control: &Control) -> Result<Vec<Self>> {
        let cloud = PointCloud::read(source, control)?;
        let point = |p: &Point3<f64>| Self { dimension: cloud.dimension(), ..(*p).into() };
        Ok(cloud.points().iter().map(point).collect())
    }

    /// 2 in the plane, 3 in space.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// The point, rounded. One in the plane has `z = 0`.
    pub fn position(&self) -> Point3<f64> {
        self.rounded.into()
    }

    pub(super) fn coordinates(&self) -> &[f64] {
        &self.rounded.as_slice()[..self.dimension]
    }

    /// The coordinates as they were typed, or else in full.
    pub(super) fn spelled(&self) -> String {
        if !self.typed.is_empty() {
            return self.typed.join(", ");
        }
        self.coordinates().iter().map(|&x| rounded(x, 17)).collect::<Vec<_>>().join(", ")
    }

    pub(super) fn check_finite(&self) -> Result<()> {
        if self.rounded.iter().all(|x| x.is_finite()) {
            Ok(())
        } else {
            Err(Error::input("the coordinates of a point must be finite"))
        }
    }

    /// Whether all its coordinates are rational.
    pub(super) fn is_rational(&self) -> bool {
        self.typed.iter().all(|text| parse_rational(text).is_ok())
    }

    /// The coordinates of a rational point.
    pub(super) fn exact(&self) -> Result<Vec<RBig>> {
        if self.typed.is_empty() {
            Ok(self.coordinates().iter().map(|&x| decimal(x)).collect())
        } else {
            self.typed.iter().map(|text| parse_rational(text)).collect()
        }
    }

    /// Each coordinate as an expression.
    pub(super) fn texts(&self) -> Vec<String> {
        if self.typed.is_empty() {
            self.coordinates().iter().map(|&x| decimal(x).to_string()).collect()
        } else {
            self.typed.clone()
        }
    }
}

impl From<Point3<f64>> for Point {
    fn from(point: Point3<f64>) -> Self {
        Self { rounded: point.coords, dimension: 3, typed: Vec::new() }
    }
}

impl From<Point2<f64>> for Point {
    fn from(point: Point2<f64>) -> Self {
        Self { rounded: point.coords.push(0.0), dimension: 2, typed: Vec::new() }
    }
}

impl FromStr for Point {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let fault = |cause: &str| {
            let shown: String = text.chars().take(60).collect();
            Error::input(format!("cannot read the point `{shown}`: {cause}"))
                .with_help("write it as in `0.5,1/3` or `0,0,sqrt(2)`")
        };
        let read = |list: &str| {
            let separators: &[char] = match (list.contains(';'), list.contains(',')) {
                (true, true) => return Err(fault("it has both commas and semicolons")),
                (false, false) => &[' ', '\t'],
                _ => &[',', ';'],
            };
            let is_kept = |word: &&str| !word.is_empty() || separators[0] == ',';
            let typed: Vec<String> =
                list.split(separators).filter(is_kept).map(|word| word.trim().into()).collect();
            if !(2..=3).contains(&typed.len()) {
                return Err(fault("it needs two or three coordinates"));
            }
            let mut rounded = Vector::zeros();
            for (x, word) in rounded.iter_mut().zip(&typed) {
                let exact = parse_rational(word).map(|value| value.to_f64().value());
                *x = exact.or_else(|_| parse_real(word)).map_err(|error| fault(error.message()))?;
            }
            Ok(Self { rounded, dimension: typed.len(), typed })
        };
        let inner =
            text.trim().strip_prefix(['(', '[']).and_then(|rest| rest.strip_suffix([')', ']']));
        let point = inner.map_or_else(
            || read(text),
            |inner| read(inner).or_else(|error| read(text).or(Err(error))),
        )?;
        point.check_finite().map(|()| point)
    }
}
