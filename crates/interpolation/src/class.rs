//! The monomials that measured degrees and gradings allow: the equation's own class.

use implicitize_algebra::Monomials;
use implicitize_sections::{Degrees, Homogeneity};
use nalgebra::{DMatrix, DVector};

/// Newton's method converges in about ten steps, unless the class lies on a face of the box.
const NEWTON_STEPS: usize = 40;
/// The nodes of the search tree for each monomial that may be listed. More show a class that is
/// thinly spread, for which the black box is the better route anyway.
const NODES_PER_MONOMIAL: usize = 300;

/// The solutions of `weights * exponents = targets` within a box.
#[derive(Clone, Debug)]
pub(crate) struct Class {
    /// The greatest value of each unknown. A last one may take up the slack in the total degree.
    bounds: Vec<usize>,
    weights: Vec<Vec<i64>>,
    targets: Vec<i64>,
    variables: usize,
    /// The unknowns, with those that the others determine last.
    order: Vec<usize>,
}

impl Class {
    pub fn new(degrees: &Degrees, gradings: &[Homogeneity]) -> Self {
        let variables = degrees.each.len();
        let mut bounds = degrees.each.clone();
        let mut weights: Vec<Vec<i64>> = gradings.iter().map(|g| g.weights.clone()).collect();
        let mut targets: Vec<i64> = gradings.iter().map(|g| g.degree).collect();
        // The only combination of the gradings that can be all ones has a one at every pivot.
        let combined = |v: usize| {
            gradings.iter().map(|g| g.weights[v] as f64 / g.weights[g.pivot] as f64).sum::<f64>()
        };
        if (0..variables).any(|v| (combined(v) - 1.0).abs() > 1e-9) {
            bounds.push(degrees.total);
            weights.iter_mut().for_each(|row| row.push(0));
            weights.push(vec![1; variables + 1]);
            targets.push(degrees.total as i64);
        }
        let mut order: Vec<usize> = (0..bounds.len()).collect();
        order.sort_by_key(|&v| (v == variables, gradings.iter().any(|g| g.pivot == v)));
        Self { bounds, weights, targets, variables, order }
    }

    /// About the number of monomials, by the maximum entropy estimate (Barvinok and Hartigan 2010).
    ///
    /// Independent exponents, each with a truncated geometric distribution, are tilted until they
    /// meet the targets on average. The count is then the exponential of their entropy, times the
    /// Gaussian estimate of the chance that they meet the targets exactly.
    pub fn size(&self) -> f64 {
        let rank = self.targets.len();
        let ridge = DMatrix::<f64>::identity(rank, rank);
        let mut tilt = DVector::zeros(rank);
        let mut current = self.moments(&tilt);
        for _ in 0..NEWTON_STEPS {
            let Some(step) = (&current.covariance + &ridge * 1e-9).lu().solve(&current.excess)
            else {
                break;
            };
            // The entropy is convex in the tilt, so some fraction of the step lowers it.
            let tries = (0..30).map(|halvings| &tilt - &step * 0.5f64.powi(halvings));
            let mut tries = tries.map(|tilt| (self.moments(&tilt), tilt));
            let Some(better) = tries.find(|(next, _)| next.entropy < current.entropy - 1e-6) else {
                break;
            };
            (current, tilt) = better;
        }
        // The identity makes the chance 1 in a direction that has no variance.
        let spread = (current.covariance * std::f64::consts::TAU + ridge).determinant().sqrt();
        (current.entropy.exp() / spread).max(1.0)
    }

    fn moments(&self, tilt: &DVector<f64>) -> Moments {
        let rank = self.targets.len();
        let targets = DVector::from_iterator(rank, self.targets.iter().map(|&t| t as f64));
        let mut sum = Moments {
            entropy: -tilt.dot(&targets),
            excess: -targets,
            covariance: DMatrix::zeros(rank, rank),
        };
        for (v, &bound) in self.bounds.iter().enumerate() {
            let column = DVector::from_iterator(rank, self.weights.iter().map(|row| row[v] as f64));
            let slope = tilt.dot(&column);
            let top = (slope * bound as f64).max(0.0);
            let moment = |power: i32| {
                (0..=bound)
                    .map(|e| (e as f64).powi(power) * (slope * e as f64 - top).exp())
                    .sum::<f64>()
            };
            let mass = moment(0);
            let mean = moment(1) / mass;
            sum.entropy += mass.ln() + top;
            sum.covariance += &column * column.transpose() * (moment(2) / mass - mean * mean);
            sum.excess += column * mean;
        }
        sum
    }

    /// All the monomials, unless there are more than `limit`, or they are too hard to find.
    pub fn list(&self, limit: usize) -> Option<Monomials> {
        // For each depth and grading, the least and the greatest weight that the later unknowns can add.
        let mut reach = vec![vec![(0, 0); self.targets.len()]];
        for &v in self.order.iter().rev() {
            let widen = |(&(low, high), row): (&(i64, i64), &Vec<i64>)| {
                let extreme = row[v] * self.bounds[v] as i64;
                (low + extreme.min(0), high + extreme.max(0))
            };
            reach.push(reach[reach.len() - 1].iter().zip(&self.weights).map(widen).collect());
        }
        reach.reverse();
        let mut search = Listing {
            class: self,
            reach,
            exponents: vec![0; self.bounds.len()],
            missing: self.targets.clone(),
            found: Monomials::new(self.variables),
            nodes: NODES_PER_MONOMIAL * limit,
            limit,
        };
        search.descend(0).map(|()| search.found)
    }
}

struct Moments {
    entropy: f64,
    /// The mean weights less the targets.
    excess: DVector<f64>,
    covariance: DMatrix<f64>,
}

struct Listing<'a> {
    class: &'a Class,
    reach: Vec<Vec<(i64, i64)>>,
    exponents: Vec<u32>,
    /// What the later unknowns must add to each weight.
    missing: Vec<i64>,
    found: Monomials,
    nodes: usize,
    limit: usize,
}

impl Listing<'_> {
    /// Lists the completions of the first `depth` unknowns. `None` means that a limit is passed.
    fn descend(&mut self, depth: usize) -> Option<()> {
        self.nodes = self.nodes.checked_sub(1)?;
        let Some(&v) = self.class.order.get(depth) else {
            self.found.push(&self.exponents[..self.class.variables]);
            return (self.found.len() <= self.limit).then_some(());
        };
        // Each grading leaves an interval for this exponent.
        let (mut least, mut most) = (0, self.class.bounds[v] as i64);
        for ((row, missing), (low, high)) in
            self.class.weights.iter().zip(&self.missing).zip(&self.reach[depth + 1])
        {
            let (from, to) = if row[v] < 0 {
                (low - missing, high - missing)
            } else {
                (missing - high, missing - low)
            };
            if row[v] != 0 {
                least = least.max(-(-from).div_euclid(row[v].abs()));
                most = most.min(to.div_euclid(row[v].abs()));
            } else if from > 0 || to < 0 {
                return Some(());
            }
        }
        for exponent in least..=most {
            self.exponents[v] = exponent as u32;
            self.spend(v, exponent);
            self.descend(depth + 1)?;
            self.spend(v, -exponent);
        }
        Some(())
    }

    fn spend(&mut self, v: usize, exponent: i64) {
        self.missing
            .iter_mut()
            .zip(&self.class.weights)
            .for_each(|(missing, row)| *missing -= row[v] * exponent);
    }
}
