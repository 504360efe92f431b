//! A polytope as text and as JSON.

use super::{Constraint, Predictor, Support};
use crate::Polynomial;
use crate::json::{self, PolynomialJson};
use implicitize_algebra::{MonomialOrder, Poly};
use implicitize_syntax::write_polynomial;
use rustc_hash::FxHashSet;
use serde::Serialize;
use std::fmt::{self, Display, Formatter};

#[derive(Serialize)]
struct SupportJson<'a> {
    variables: &'a [String],
    #[serde(serialize_with = "json::displayed")]
    predictor: Predictor,
    exact: bool,
    peel: u32,
    dimension: usize,
    vertex_count: usize,
    vertices: &'a [Vec<i64>],
    facets: Vec<Constraint>,
    equations: Vec<Constraint>,
    #[serde(skip_serializing_if = "Option::is_none")]
    lattice_point_count: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    points: Option<Vec<&'a [u32]>>,
    #[serde(flatten)]
    symbolic: Option<SymbolicJson<'a>>,
}

#[derive(Serialize)]
struct SymbolicJson<'a> {
    value_variables: &'a [String],
    symbols: Vec<SymbolJson<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    product_count: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    primitive_product_count: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    products: Option<Vec<PolynomialJson<'a>>>,
}

#[derive(Serialize)]
struct SymbolJson<'a> {
    name: &'a str,
    exponents: &'a [u32],
    value: PolynomialJson<'a>,
}

impl Support {
    /// The result as one line of JSON.
    pub fn to_json(&self) -> String {
        json::line(
            json::Kind::Support,
            &SupportJson {
                variables: &self.variables,
                predictor: self.predictor,
                exact: self.exact,
                peel: self.peel,
                dimension: self.dimension(),
                vertex_count: self.vertices().len(),
                vertices: self.vertices(),
                facets: self.facets(),
                equations: self.equations(),
                lattice_point_count: self.count,
                points: self.points().map(Iterator::collect),
                symbolic: self.symbolic_json(),
            },
        )
    }

    fn symbolic_json(&self) -> Option<SymbolicJson<'_>> {
        let symbols = self.symbols.iter().map(|symbol| SymbolJson {
            name: &symbol.name,
            exponents: &symbol.exponents,
            value: (&symbol.value).into(),
        });
        let listed = self.products().filter(|_| self.points.is_some());
        Some(SymbolicJson {
            value_variables: self.symbols.first()?.value.variables(),
            symbols: symbols.collect(),
            product_count: self.products().map(<[_]>::len),
            primitive_product_count: self.products().map(primitive_count),
            products: listed.map(|products| products.iter().map(Into::into).collect()),
        })
    }

    /// A constraint in which each name stands for its exponent. The first weight is positive.
    fn describe(&self, constraint: &Constraint, signs: [&str; 2]) -> String {
        let flipped = constraint.normal.iter().find(|&&weight| weight != 0) < Some(&0);
        let (size, sign) = (self.variables.len(), if flipped { -1 } else { 1 });
        let term = |(i, &weight): (usize, &i128)| {
            ((0..size).map(|j| u32::from(i == j)).collect::<Vec<_>>(), (sign * weight).into())
        };
        let form = Poly::from_terms(size, constraint.normal.iter().enumerate().map(term));
        let form = write_polynomial(&form, &self.variables, size, MonomialOrder::Lex);
        format!("{form} {} {}", signs[usize::from(flipped)], sign * constraint.offset)
    }
}

impl Display for Support {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "predictor: {}{}", self.predictor, if self.exact { " (exact)" } else { "" })?;
        if self.peel > 0 {
            write!(f, "\nlayers peeled: {}", self.peel)?;
        }
        if self.symbols.is_empty() {
            write!(f, "\nvariables: {}", self.variables.join(", "))?;
        } else {
            section(
                f,
                "variables",
                self.symbols.iter().map(|s| format!("{} = {}", s.name, s.value)),
            )?;
        }
        write!(f, "\ndimension: {}", self.dimension())?;
        section(f, "vertices", self.vertices().iter().map(|vertex| tuple(vertex)))?;
        for (title, constraints, signs) in
            [("equations", self.equations(), ["=", "="]), ("facets", self.facets(), ["<=", ">="])]
        {
            if !constraints.is_empty() {
                section(f, title, constraints.iter().map(|c| self.describe(c, signs)))?;
            }
        }
        match (self.points(), self.count) {
            (Some(points), _) => section(f, "lattice points", points.map(tuple))?,
            (None, Some(count)) => write!(f, "\nlattice points: {count}")?,
            (None, None) => {}
        }
        let Some(products) = self.products() else { return Ok(()) };
        match self.points {
            Some(_) => section(f, "distinct products", products.iter())?,
            None => write!(f, "\ndistinct products: {}", products.len())?,
        }
        write!(f, "\ndistinct up to a number: {}", primitive_count(products))
    }
}

/// How many of the `products` are left when multiples of one another count once.
fn primitive_count(products: &[Polynomial]) -> usize {
    products.iter().map(|product| product.poly.primitive()).collect::<FxHashSet<_>>().len()
}

/// A title with the number of items, and then the items, one to a line.
fn section(
    f: &mut Formatter<'_>,
    title: &str,
    mut items: impl ExactSizeIterator<Item = impl Display>,
) -> fmt::Result {
    write!(f, "\n{title}: {}", items.len())?;
    items.try_for_each(|item| write!(f, "\n  {item}"))
}

fn tuple(entries: &[impl ToString]) -> String {
    format!("({})", entries.iter().map(ToString::to_string).collect::<Vec<_>>().join(", "))
}
