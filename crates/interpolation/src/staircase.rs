//! Dense polynomials in two variables, interpolated on a staircase of grid points.

use implicitize_algebra::{Field, ModPoly, Monomials, univariate, vector};

/// The entries `(i, j)` with `i < widths[j]`, for widths that never grow.
pub(crate) struct Staircase {
    widths: Vec<usize>,
    /// By rows of the full first width, with zeros off the staircase.
    entries: Vec<u64>,
}

impl Staircase {
    /// The coefficients of `x^i y^j` on the staircase, from the values at `corner + (i, j)`, which
    /// are given row after row.
    ///
    /// Newton's divided differences in one variable, and then the other, read only earlier values,
    /// so a staircase is enough.
    pub fn interpolate(
        field: Field,
        corner: [u64; 2],
        widths: Vec<usize>,
        mut values: &[u64],
    ) -> Self {
        let mut entries = vec![0; widths[0] * widths.len()];
        for (row, &width) in entries.chunks_mut(widths[0]).zip(&widths) {
            row[..width].copy_from_slice(&values[..width]);
            values = &values[width..];
        }
        let differences =
            Self { widths, entries }.differences(field).transposed().differences(field);
        differences.expanded(field, corner[0]).transposed().expanded(field, corner[1])
    }

    fn transposed(&self) -> Self {
        let (width, height) = (self.widths[0], self.widths.len());
        let entries = (0..width)
            .flat_map(|i| (0..height).map(move |j| self.entries[j * width + i]))
            .collect();
        Self {
            widths: (0..width).map(|i| self.widths.partition_point(|&w| w > i)).collect(),
            entries,
        }
    }

    /// The staircase whose row `j` combines the rows from some first one on, as `weights(j)` says.
    fn combined(self, field: Field, mut weights: impl FnMut(usize) -> (usize, Vec<u64>)) -> Self {
        let (stride, mut entries) = (self.widths[0], vec![0; self.entries.len()]);
        for (j, row) in entries.chunks_mut(stride).enumerate() {
            let (first, weights) = weights(j);
            vector::combine(
                field,
                &mut row[..self.widths[j]],
                &weights,
                &self.entries[first * stride..],
                stride,
            );
        }
        Self { entries, ..self }
    }

    /// The divided differences down each column, for nodes one apart.
    fn differences(self, field: Field) -> Self {
        let factorial =
            |product: &mut u64, n: u64| Some(std::mem::replace(product, field.mul(*product, n)));
        let mut inverses: Vec<u64> = (1..=self.widths.len() as u64).scan(1, factorial).collect();
        field.invert_all(&mut inverses);
        let signed = |n: usize| if n % 2 == 1 { field.neg(inverses[n]) } else { inverses[n] };
        self.combined(field, |j| {
            (0, (0..=j).map(|i| field.mul(inverses[i], signed(j - i))).collect())
        })
    }

    /// Each column rewritten from Newton's basis at `start, start + 1, ...` to powers.
    fn expanded(self, field: Field, start: u64) -> Self {
        let height = self.widths.len();
        // For the power j, its coefficient in each Newton polynomial from the j-th on.
        let mut lower = vec![0; height];
        self.combined(field, |j| {
            let mut weights = vec![1; height - j];
            for k in 1..weights.len() {
                let node = field.add(start, (j + k - 1) as u64);
                weights[k] = field.sub(lower[k], field.mul(node, weights[k - 1]));
            }
            lower.clone_from(&weights);
            (j, weights)
        })
    }

    pub fn evaluate(&self, field: Field, x: u64, y: u64) -> u64 {
        let mut in_x = vec![0; self.widths[0]];
        vector::combine(
            field,
            &mut in_x,
            &field.powers(y, self.widths.len() - 1),
            &self.entries,
            self.widths[0],
        );
        univariate::evaluate(field, &in_x, x)
    }

    fn get(&self, exponents: &[u32]) -> u64 {
        let (i, j) = (exponents[0] as usize, exponents[1] as usize);
        self.widths
            .get(j)
            .filter(|&&width| i < width)
            .map_or(0, |_| self.entries[j * self.widths[0] + i])
    }

    /// The coefficients on `support`, if it holds every term.
    pub fn on(&self, support: &Monomials) -> Option<Vec<u64>> {
        let coefficients: Vec<u64> = support.iter().map(|e| self.get(e)).collect();
        let terms = |values: &[u64]| values.iter().filter(|&&c| c != 0).count();
        (terms(&coefficients) == terms(&self.entries)).then_some(coefficients)
    }

    pub fn to_poly(&self) -> ModPoly {
        let degree =
            self.widths.iter().zip(0..).map(|(&width, j)| width as u32 - 1 + j).max().unwrap_or(0);
        let ascending = (0..=degree).flat_map(|d| (0..=d).map(move |i| [i, d - i]));
        let monomials = Monomials::from_rows(2, ascending.filter(|e| self.get(e) != 0));
        ModPoly::new(&monomials, monomials.iter().map(|e| self.get(e)).collect())
    }
}
