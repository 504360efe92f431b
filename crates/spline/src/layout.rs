//! How control points are laid out, and the algorithms that need only the layout.

use implicitize_base::{Error, Result};

/// The highest degree in one parameter. CAD systems stop near 25.
pub(crate) const MAX_DEGREE: usize = 64;

/// The kind and degrees of a Bezier piece.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    /// A curve on `[0, 1]`.
    Curve(usize),
    /// A patch on the unit square, of degrees `m` in `u` and `n` in `v`. Point `(i, j)` is at
    /// position `i (n + 1) + j`.
    Tensor(usize, usize),
    /// A patch on `u, v >= 0, u + v <= 1`. Point `(i, j)` goes with `u^i v^j (1 - u - v)^(n - i - j)`.
    /// The rows `i = 0, 1, ...` follow each other, each one point shorter than the last.
    Triangle(usize),
}

impl Layout {
    /// The number of parameters.
    pub fn parameters(self) -> usize {
        if matches!(self, Self::Curve(_)) { 1 } else { 2 }
    }

    /// The number of control points.
    pub fn size(self) -> usize {
        match self {
            Self::Curve(n) => n + 1,
            Self::Tensor(m, n) => (m + 1) * (n + 1),
            Self::Triangle(n) => (n + 1) * (n + 2) / 2,
        }
    }

    /// The total degree in the parameters.
    pub fn total_degree(self) -> usize {
        match self {
            Self::Curve(n) | Self::Triangle(n) => n,
            Self::Tensor(m, n) => m + n,
        }
    }

    /// Both degrees of a tensor patch, and otherwise the one degree.
    pub fn degrees(self) -> Vec<usize> {
        match self {
            Self::Curve(n) | Self::Triangle(n) => vec![n],
            Self::Tensor(m, n) => vec![m, n],
        }
    }

    /// The degrees in `u` and in `v`. That of a curve in `v` is zero.
    pub fn bidegree(self) -> [usize; 2] {
        match self {
            Self::Curve(n) => [n, 0],
            Self::Tensor(m, n) => [m, n],
            Self::Triangle(n) => [n, n],
        }
    }

    /// The index `(i, j)` of each control point, in order. A curve's `j` is zero.
    pub fn indices(self) -> impl Iterator<Item = (usize, usize)> {
        let (Self::Curve(rows) | Self::Tensor(rows, _) | Self::Triangle(rows)) = self;
        let last = move |i| match self {
            Self::Curve(_) => 0,
            Self::Tensor(_, n) => n,
            Self::Triangle(n) => n - i,
        };
        (0..=rows).flat_map(move |i| (0..=last(i)).map(move |j| (i, j)))
    }

    /// The layout, if its degrees are within the limit.
    pub fn checked(self) -> Result<Self> {
        self.degrees().into_iter().try_for_each(check_degree).map(|()| self)
    }

    /// Replaces each line of points along parameter `direction` by its image under `change`.
    pub(crate) fn map_lines<P: Clone>(
        self,
        points: &mut [P],
        direction: usize,
        mut change: impl FnMut(&[P]) -> Vec<P>,
    ) {
        let (rows, columns) = match self {
            Self::Tensor(m, n) => (m + 1, n + 1),
            _ => (points.len(), 1),
        };
        let (lines, gap, length, step) =
            if direction == 0 { (columns, 1, rows, columns) } else { (rows, columns, columns, 1) };
        let mut line = Vec::with_capacity(length);
        for start in (0..lines).map(|k| k * gap) {
            line.clear();
            line.extend((0..length).map(|k| points[start + k * step].clone()));
            for (k, point) in change(&line).into_iter().enumerate() {
                points[start + k * step] = point;
            }
        }
    }

    /// The control points of the part `domain`: blossom values at its corners (Ramshaw 1989).
    ///
    /// `blend(k, [a, b, c])` is one de Casteljau step towards the point `[u, v]` numbered `k` in
    /// [`corners`], that is `(1 - u - v) a + u b + v c`. Every result passes equally many steps.
    pub(crate) fn restrict<P: Clone>(
        self,
        points: &[P],
        blend: impl Fn(usize, [&P; 3]) -> P,
    ) -> Vec<P> {
        let mut points = points.to_vec();
        if let Self::Triangle(n) = self {
            let blossom = |(i, j): (usize, usize)| {
                let corners = (0..n).map(|k| {
                    if k < i {
                        1
                    } else if k < i + j {
                        2
                    } else {
                        0
                    }
                });
                let steps = corners.zip((1..=n).rev());
                steps
                    .fold(points.clone(), |net, (k, n)| {
                        triangle_step(&net, n, |near| blend(k, near))
                    })
                    .swap_remove(0)
            };
            return self.indices().map(blossom).collect();
        }
        for direction in 0..self.parameters() {
            let step = |line: &[P], end: usize| -> Vec<P> {
                line.windows(2).map(|p| blend(2 * direction + end, [&p[0], &p[1], &p[0]])).collect()
            };
            self.map_lines(&mut points, direction, |line| {
                let levels = std::iter::successors(Some(line.to_vec()), |level| {
                    (level.len() > 1).then(|| step(level, 1))
                });
                levels
                    .map(|level| {
                        (1..level.len()).fold(level, |level, _| step(&level, 0)).swap_remove(0)
                    })
                    .collect()
            });
        }
        points
    }
}

/// A triangular net of degree `n - 1`, each point blended from its three neighbours in `net`.
pub(crate) fn triangle_step<P>(net: &[P], n: usize, blend: impl Fn([&P; 3]) -> P) -> Vec<P> {
    let at = |i: usize, j: usize| &net[i * (2 * n + 3 - i) / 2 + j];
    Layout::Triangle(n - 1)
        .indices()
        .map(|(i, j)| blend([at(i, j), at(i + 1, j), at(i, j + 1)]))
        .collect()
}

/// Fails unless a spline may have this degree.
pub fn check_degree(degree: usize) -> Result<()> {
    match degree {
        0 => Err(Error::input("the degree is 0, and must be at least 1")),
        1..=MAX_DEGREE => Ok(()),
        _ => Err(Error::limit(format!("degree {degree} is past the limit of {MAX_DEGREE}"))),
    }
}
