//! Outlines, and the path data that draws them.

use super::arc::{Arc, Point};
use super::scanner::Scanner;
use super::transform::Rounded;
use dashu_base::Abs;
use implicitize_algebra::RBig;
use implicitize_base::{Control, Result};
use implicitize_spline::{Number, Points, Spline};

/// The Bezier curves of one element. Its segment `k` covers the parameters from `k` to `k + 1`.
pub struct Outline<'a> {
    pub splines: Vec<Spline>,
    /// The number of segments that were left out because they are single points.
    pub empty: usize,
    /// The position among the splines at which each subpath ends.
    pub ends: Vec<usize>,
    /// The straight sides by which a fill closes curved subpaths.
    pub chords: Vec<Spline>,
    /// Whether each subpath is closed, as for a fill.
    closes: bool,
    segments: usize,
    start: Point,
    current: Point,
    rounded: &'a mut Rounded,
    control: &'a Control,
}

impl<'a> Outline<'a> {
    pub fn new(rounded: &'a mut Rounded, closes: bool, control: &'a Control) -> Self {
        Self {
            splines: Vec::new(),
            empty: 0,
            ends: Vec::new(),
            chords: Vec::new(),
            closes,
            segments: 0,
            start: Point::default(),
            current: Point::default(),
            rounded,
            control,
        }
    }

    pub fn move_to(&mut self, point: Point) -> Result<()> {
        self.finish()?;
        self.start = point.clone();
        self.current = point;
        Ok(())
    }

    /// Ends a subpath, which a fill closes.
    ///
    /// A polygon gets its last side as a segment. A curve keeps just the segments that the file
    /// writes, since SVG fills by default and most open curves are meant as curves.
    pub fn finish(&mut self) -> Result<()> {
        let drawn = &self.splines[self.ends.last().copied().unwrap_or(0)..];
        if drawn.is_empty() {
            return Ok(());
        }
        let is_curved = drawn.iter().any(|spline| spline.cut(0).1.layout().size() > 2);
        // A single straight line encloses nothing.
        let encloses = is_curved || drawn.len() > 1;
        if self.closes && encloses && self.current != self.start {
            self.close()?;
            if is_curved {
                self.chords.extend(self.splines.pop());
                self.segments -= 1;
            }
        }
        self.ends.push(self.splines.len());
        Ok(())
    }

    /// Draws the curve whose control points are the current point and then `points`.
    pub fn curve_to(&mut self, points: &[Point]) -> Result<()> {
        if points.iter().all(|point| *point == self.current) {
            self.empty += 1;
            return Ok(());
        }
        let from = std::mem::replace(&mut self.current, points[points.len() - 1].clone());
        self.push([0.0, 1.0], std::iter::once(&from).chain(points), None)?;
        self.segments += 1;
        Ok(())
    }

    /// Draws a line to `point`, unless that is the current point.
    pub fn join(&mut self, point: Point) -> Result<()> {
        if point == self.current { Ok(()) } else { self.curve_to(&[point]) }
    }

    pub fn close(&mut self) -> Result<()> {
        self.join(self.start.clone())
    }

    pub fn arc_to(&mut self, arc: &Arc, to: Point) -> Result<()> {
        if to == self.current || arc.radii.iter().any(RBig::is_zero) {
            return self.curve_to(&[to]);
        }
        let pieces = arc.pieces(&self.current, &to, self.rounded);
        for (k, piece) in pieces.iter().enumerate() {
            let weights = vec![1.into(), 1.into(), piece.last_weight.clone().into()];
            self.push(
                [k, k + 1].map(|k| k as f64 / pieces.len() as f64),
                piece.points.iter(),
                Some(weights),
            )?;
        }
        self.current = to;
        self.segments += 1;
        Ok(())
    }

    /// Adds a curve that covers `part` of the current segment.
    fn push<'p>(
        &mut self,
        part: [f64; 2],
        points: impl Iterator<Item = &'p Point>,
        weights: Option<Vec<Number>>,
    ) -> Result<()> {
        let coordinates =
            points.flatten().map(|x| Number::bounded(x.clone())).collect::<Result<_>>()?;
        self.splines.push(Spline::segment(
            part.map(|t| self.segments as f64 + t),
            Points::new(2, coordinates, weights)?,
        ));
        self.control.check()
    }

    /// Draws the commands of a `d` attribute.
    pub fn follow(&mut self, data: &mut Scanner) -> Result<()> {
        let (mut repeated, mut handle) = (None, None);
        while !data.rest().is_empty() {
            let command = match handle {
                None => data.sign(|byte| b"Mm".contains(byte)),
                _ => data
                    .sign(|byte| b"MLHVCSQTAZ".contains(&byte.to_ascii_uppercase()))
                    .or(repeated),
            };
            let command = command.ok_or_else(|| {
                data.expected(if handle.is_none() { "`M`" } else { "a path command" })
            })?;
            handle = Some(self.command(command, data, handle)?);
            repeated = match command {
                b'M' => Some(b'L'),
                b'm' => Some(b'l'),
                b'Z' | b'z' => None,
                _ => Some(command),
            };
        }
        Ok(())
    }

    /// Draws one command. It takes and returns the degree and the last inner control point of
    /// the latest curve, which a smooth command reflects.
    fn command(
        &mut self,
        command: u8,
        data: &mut Scanner,
        handle: Option<(usize, Point)>,
    ) -> Result<(usize, Point)> {
        let base =
            if command.is_ascii_lowercase() { self.current.clone() } else { Point::default() };
        let point = |data: &mut Scanner| data.pair().map(|[x, y]| [x + &base[0], y + &base[1]]);
        let reflected = |degree: usize| match &handle {
            Some((last, handle)) if *last == degree => {
                [0, 1].map(|k| &self.current[k] + &self.current[k] - &handle[k])
            }
            _ => self.current.clone(),
        };
        let mut points = match command.to_ascii_uppercase() {
            b'L' => vec![point(data)?],
            b'H' => vec![[data.number()? + &base[0], self.current[1].clone()]],
            b'V' => vec![[self.current[0].clone(), data.number()? + &base[1]]],
            b'Q' => vec![point(data)?, point(data)?],
            b'T' => vec![reflected(2), point(data)?],
            b'C' => vec![point(data)?, point(data)?, point(data)?],
            b'S' => vec![reflected(3), point(data)?, point(data)?],
            other => {
                match other {
                    b'M' => self.move_to(point(data)?)?,
                    b'A' => {
                        let arc = Arc {
                            radii: data.pair()?.map(Abs::abs),
                            degrees: data.number()?,
                            large: data.flag()?,
                            sweep: data.flag()?,
                        };
                        self.arc_to(&arc, point(data)?)?;
                    }
                    _ => self.close()?,
                }
                return Ok(Default::default());
            }
        };
        self.curve_to(&points)?;
        Ok((points.len(), points.swap_remove(points.len().saturating_sub(2))))
    }
}
