//! The multiples of the equations of lower degree that fall into one class.

use super::products::{Form, Products, Variable, sort};
use crate::echelon::Echelon;
use crate::f4::{Entry, Matrix, Row, echelon_form};
use implicitize_algebra::Field;
use implicitize_base::{Control, Result};
use rustc_hash::FxHashMap;

/// The equations so far. No leading monomial divides another.
#[derive(Default)]
pub struct Known {
    pub forms: Vec<Form>,
    /// A tree of the leading monomials, whose root is node 0. An edge adds one variable.
    edges: FxHashMap<(u32, Variable), Node>,
}

#[derive(Clone, Copy)]
enum Node {
    Inner(u32),
    /// The leading monomial of this form ends here.
    Leaf(u32),
}

impl Known {
    pub fn push(&mut self, form: Form) {
        let (&last, first) = form.terms.get(0).split_last().expect("the degree is positive");
        let mut node = 0;
        for &v in first {
            let fresh = Node::Inner(self.edges.len() as u32 + 1);
            if let Node::Inner(child) = *self.edges.entry((node, v)).or_insert(fresh) {
                node = child;
            }
        }
        self.edges.insert((node, last), Node::Leaf(self.forms.len() as u32));
        self.forms.push(form);
    }

    /// Appends the forms whose leading monomial is the path to `node` times a divisor of `rest`.
    fn divisors(&self, node: u32, rest: &[Variable], found: &mut Vec<u32>) {
        for i in (0..rest.len()).filter(|&i| i == 0 || rest[i] != rest[i - 1]) {
            match self.edges.get(&(node, rest[i])) {
                Some(&Node::Inner(child)) => self.divisors(child, &rest[i + 1..], found),
                Some(&Node::Leaf(form)) => found.push(form),
                None => {}
            }
        }
    }
}

/// A multiple of a known form: the place of its leading monomial in the class, and the form.
type Multiple = (usize, u32);

/// A polynomial in one class: the places of its monomials, and its coefficients.
pub type Terms = Vec<(usize, u64)>;

/// One class, split by the leading monomials of the known equations.
pub struct Split<'a> {
    known: &'a Known,
    class: &'a Products,
    /// The places of the monomials that no leading monomial divides.
    pub free: Vec<usize>,
    /// One multiple that starts at each other monomial.
    pivots: Vec<Multiple>,
    /// The further multiples.
    others: Vec<Multiple>,
}

impl<'a> Split<'a> {
    pub fn new(known: &'a Known, class: &'a Products) -> Self {
        let (free, pivots, others) = Default::default();
        let mut split = Self { known, class, free, pivots, others };
        let mut forms = Vec::new();
        for (place, monomial) in class.iter().enumerate() {
            forms.clear();
            known.divisors(0, monomial, &mut forms);
            // The shortest pivot causes the least fill.
            forms.sort_unstable_by_key(|&form| (known.forms[form as usize].values.len(), form));
            match forms.split_first() {
                None => split.free.push(place),
                Some((&first, rest)) => {
                    split.pivots.push((place, first));
                    split.others.extend(rest.iter().map(|&form| (place, form)));
                }
            }
        }
        split
    }

    /// The form with these coefficients on the free monomials.
    pub fn form(&self, row: &[u64]) -> Form {
        let values: Vec<u64> = row.iter().copied().filter(|&c| c != 0).collect();
        let mut terms = Products::with_capacity(self.class.degree(), values.len());
        for (&place, _) in self.free.iter().zip(row).filter(|(_, c)| **c != 0) {
            terms.push(self.class.get(place));
        }
        Form { terms, values }
    }

    /// `None` means that the multiple leaves the class, as only one of a false equation does.
    fn terms(&self, (lead, form): Multiple) -> Option<Terms> {
        let form = &self.known.forms[form as usize];
        let mut factor = self.class.get(lead).to_vec();
        for v in form.terms.get(0) {
            factor.remove(factor.iter().position(|w| w == v)?);
        }
        let mut product = Vec::new();
        let term = |(monomial, &c): (&[Variable], &u64)| {
            product.clear();
            product.extend(monomial.iter().chain(&factor));
            sort(&mut product);
            Some((self.class.position(&product)?, c))
        };
        form.terms.iter().zip(&form.values).map(term).collect()
    }

    /// The echelon form, on the free monomials, of all multiples and then of the polynomials `more`.
    /// It stops at the rank `enough`. With it comes the rank of the multiples alone.
    pub fn echelon(
        &self,
        field: Field,
        more: Vec<Terms>,
        enough: usize,
        control: &Control,
    ) -> Result<Option<(Echelon, usize)>> {
        let mut columns = vec![0; self.class.len()];
        let places = self.pivots.iter().map(|&(place, _)| place).chain(self.free.iter().copied());
        places.zip(0..).for_each(|(place, column)| columns[place] = column);

        let mut values = Vec::new();
        let mut entries = Vec::new();
        for (pivot, &multiple) in (0..).zip(&self.pivots) {
            let Some(terms) = self.terms(multiple) else { return Ok(None) };
            for &(place, c) in &terms[1..] {
                entries.push((columns[place], Entry { pivot, value: values.len() as u32 }));
                values.push(c);
            }
            control.reserve(32.0 * values.len() as f64, "the multiples of the equations")?;
        }
        entries.sort_by_key(|&(column, _)| column);
        let start = |column: usize| entries.partition_point(|&(own, _)| own < column as u32) as u32;
        let starts = (0..=columns.len()).map(start).collect();
        let entries = entries.into_iter().map(|(_, entry)| entry).collect();

        let mut rows = Vec::new();
        let multiples = self.others.iter().map(|&multiple| self.terms(multiple));
        for terms in multiples.chain(more.into_iter().map(Some)) {
            let Some(terms) = terms else { return Ok(None) };
            let columns = terms.iter().map(|&(place, _)| columns[place]).collect();
            rows.push(Row { first_value: values.len(), columns });
            values.extend(terms.iter().map(|&(_, c)| c));
            control.reserve(32.0 * values.len() as f64, "the multiples of the equations")?;
        }
        let matrix = Matrix { pivots: self.pivots.len(), starts, entries, rows };
        let (echelon, useful) = echelon_form(&matrix, field, &values, enough, control)?;
        Ok(Some((echelon, useful.partition_point(|&row| row < self.others.len()))))
    }
}
