//! A change of order by linear algebra in a finite quotient ring (Faugère, Gianni, Lazard and
//! Mora 1993).

use crate::budget::Budget;
use crate::echelon::Echelon;
use crate::f4::{self, F4};
use crate::system::{System, divides};
use implicitize_algebra::{Field, MonomialOrder, Monomials, vector};
use implicitize_base::{Control, Result};
use implicitize_kernel::modular::{Matrix, first_null_vector, null_space};
use rustc_hash::FxHashMap;
use std::ops::ControlFlow;

/// The largest quotient ring for which dense tables are built: 32 MiB for each variable.
pub const MAX_DIMENSION: usize = 2048;

/// The normal forms of one variable times the first monomials of the staircase.
struct Table {
    variable: usize,
    matrix: f4::Matrix,
    /// The place in the staircase of each free column.
    places: Vec<usize>,
}

impl Table {
    fn new(basis: &F4<'_>, staircase: &Monomials, variable: usize, count: usize) -> Result<Self> {
        let products = staircase.iter().take(count).map(|monomial| times(monomial, variable));
        let (matrix, free) =
            basis.normal_forms(&Monomials::from_rows(staircase.variables(), products))?;
        let places: FxHashMap<&[u32], usize> = staircase.iter().zip(0..).collect();
        Ok(Self { variable, matrix, places: free.iter().map(|m| places[m]).collect() })
    }

    /// The normal forms, one after another.
    fn values(&self, ring: &Ring<'_>) -> Result<Vec<u64>> {
        let mut forms = Vec::new();
        self.matrix.reduce(ring.field, ring.basis, ring.control, |row| {
            let start = forms.len();
            forms.resize(start + ring.dimension, 0);
            self.places.iter().zip(row).for_each(|(place, x)| forms[start + place] = x);
            ControlFlow::Continue(())
        })?;
        Ok(forms)
    }
}

/// The quotient ring modulo one prime, and the elements of it that have been formed.
struct Ring<'a> {
    field: Field,
    basis: &'a [u64],
    control: &'a Control,
    dimension: usize,
    tables: Vec<Vec<u64>>,
    /// Normal forms, one after another. The first is 1.
    elements: Vec<u64>,
}

impl<'a> Ring<'a> {
    fn new(field: Field, basis: &'a [u64], dimension: usize, control: &'a Control) -> Self {
        let elements = (0..dimension).map(|i| u64::from(i == 0)).collect();
        Self { field, basis, control, dimension, tables: Vec::new(), elements }
    }

    fn load(&mut self, table: &Table) -> Result<()> {
        let entries = self.tables.iter().map(Vec::len).sum::<usize>() + 4 * self.dimension.pow(2);
        self.control.reserve(8.0 * entries as f64, "the change of order")?;
        self.tables.push(table.values(self)?);
        Ok(())
    }

    /// Appends the product of an element and the variable of a table, and returns it.
    fn push(&mut self, Product { table, element }: Product) -> Result<Vec<u64>> {
        self.control.check()?;
        let (table, size) = (&self.tables[table], self.dimension);
        let factors = &self.elements[element * size..][..table.len() / size];
        let mut product = vec![0; size];
        vector::combine(self.field, &mut product, factors, table, size);
        self.elements.extend(&product);
        Ok(product)
    }

    /// The relations among the elements, which are the normal forms of `monomials`.
    fn relations(self, monomials: &Monomials, order: MonomialOrder) -> Result<System> {
        let matrix = Matrix::from_columns(self.dimension, self.elements);
        let vectors = null_space(self.field, matrix, self.control)?;
        let relations: Vec<_> = vectors.into_iter().map(|vector| (monomials, vector)).collect();
        Ok(System::of_relations(monomials.variables(), order, &relations))
    }
}

#[derive(Clone, Copy)]
struct Product {
    table: usize,
    element: usize,
}

/// The products that lead to the new basis.
pub struct Plan {
    order: MonomialOrder,
    dimension: usize,
    tables: Vec<Table>,
    /// The new standard and leading monomials, ascending, and how each but the first is formed.
    monomials: Monomials,
    products: Vec<Product>,
    supports: Vec<Monomials>,
}

impl Plan {
    /// From a reduced grevlex basis and its `staircase`, the reduced basis in `order` of the part
    /// of the ideal that is free of the first `eliminated` variables.
    pub fn learn(
        field: Field,
        basis: &System,
        staircase: &Monomials,
        (order, eliminated): (MonomialOrder, usize),
        budget: &Budget<'_>,
    ) -> Result<(System, Self)> {
        let (variables, dimension, control) = (basis.variables, staircase.len(), budget.control);
        let reducer = F4::new(field, basis, MonomialOrder::Grevlex, budget)?;
        let mut ring = Ring::new(field, &basis.values, dimension, control);
        let mut independent = Echelon::new(field, dimension);
        independent.insert(ring.elements.clone());
        let (mut tables, mut products) = (Vec::<Table>::new(), Vec::new());
        let mut walk = Walk::new(variables, eliminated, order);
        let task = control.task("change of order", None);
        while let Some((element, variable)) = walk.next() {
            // A variable that only ever multiplies 1 needs no more than its own normal form.
            let count = if element == 0 { 1 } else { dimension };
            let fits =
                |table: &Table| (table.variable, table.matrix.rows.len()) == (variable, count);
            let table = tables.iter().position(fits).unwrap_or(tables.len());
            if table == tables.len() {
                tables.push(Table::new(&reducer, staircase, variable, count)?);
                ring.load(&tables[table])?;
            }
            products.push(Product { table, element });
            walk.settle(independent.insert(ring.push(Product { table, element })?));
            task.advance(1)?;
        }
        let monomials = walk.visited;
        let result = ring.relations(&monomials, order)?;
        let supports = result.supports.clone();
        Ok((result, Self { order, dimension, tables, monomials, products, supports }))
    }

    /// The coefficients of the new basis from those of the old, unless its terms are others.
    pub fn replay(
        &self,
        field: Field,
        basis: &[u64],
        control: &Control,
    ) -> Result<Option<Vec<u64>>> {
        let mut ring = Ring::new(field, basis, self.dimension, control);
        self.tables.iter().try_for_each(|table| ring.load(table))?;
        self.products.iter().try_for_each(|&product| ring.push(product).map(drop))?;
        let result = ring.relations(&self.monomials, self.order)?;
        Ok((result.supports == self.supports).then_some(result.values))
    }
}

/// The minimal polynomial of `variable` in the quotient ring by a reduced grevlex `basis`, constant
/// term first.
pub fn minimal_polynomial(
    field: Field,
    basis: &System,
    staircase: &Monomials,
    variable: usize,
    budget: &Budget<'_>,
) -> Result<Vec<u64>> {
    let (dimension, control) = (staircase.len(), budget.control);
    let reducer = F4::new(field, basis, MonomialOrder::Grevlex, budget)?;
    let mut ring = Ring::new(field, &basis.values, dimension, control);
    ring.load(&Table::new(&reducer, staircase, variable, dimension)?)?;
    for element in 0..dimension {
        ring.push(Product { table: 0, element })?;
    }
    let powers = Matrix::from_columns(dimension, ring.elements);
    Ok(first_null_vector(field, powers, control)?.expect("there are more columns than rows"))
}

/// The monomials in ascending order, without the multiples of those found to be dependent.
struct Walk {
    order: MonomialOrder,
    variables: std::ops::Range<usize>,
    visited: Monomials,
    dependent: Vec<usize>,
    /// Descending monomials, each with a visited monomial and a variable whose product it is.
    border: Vec<(Vec<u32>, usize, usize)>,
}

impl Walk {
    fn new(variables: usize, eliminated: usize, order: MonomialOrder) -> Self {
        let visited = Monomials::up_to_degree(variables, 0);
        let (variables, dependent, border) = (eliminated..variables, Vec::new(), Vec::new());
        let mut walk = Self { order, variables, visited, dependent, border };
        walk.settle(true);
        walk
    }

    /// Visits the next monomial, and returns its two factors.
    fn next(&mut self) -> Option<(usize, usize)> {
        loop {
            let (monomial, element, variable) = self.border.pop()?;
            if !self.dependent.iter().any(|&i| divides(&self.visited[i], &monomial)) {
                self.visited.push(&monomial);
                return Some((element, variable));
            }
        }
    }

    /// Records whether the last monomial is independent of the earlier ones.
    fn settle(&mut self, independent: bool) {
        let last = self.visited.len() - 1;
        if !independent {
            return self.dependent.push(last);
        }
        for variable in self.variables.clone() {
            let product = times(&self.visited[last], variable);
            // Of two ways to a monomial the later is by a lesser variable, which saves tables.
            match self.border.binary_search_by(|(known, ..)| self.order.compare(&product, known)) {
                Ok(place) => self.border[place] = (product, last, variable),
                Err(place) => self.border.insert(place, (product, last, variable)),
            }
        }
    }
}

fn times(monomial: &[u32], variable: usize) -> Vec<u32> {
    let mut product = monomial.to_vec();
    product[variable] += 1;
    product
}
