//! The released items of `implicitize::svd`.

use crate::assert_names;
use implicitize::export::Language;
use implicitize::nalgebra::{Complex, DMatrix};
use implicitize::svd::{
    Angles, Columns, NumericalEquation, Recipe, Request, Sampling, Scaling, Strategy,
    numerical_equation,
};
use implicitize::{Named, Options, Parametrization, Result};
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::str::FromStr;

const _: fn(&Parametrization, &Options) -> Result<NumericalEquation> = numerical_equation;

// `Request`

implements!(Request: Clone, Debug, Send, Sync);
const _: fn(&Request) -> usize = Request::count;
const _: fn(&Request) -> usize = Request::variables;
const _: fn(&Request, usize) -> bool = Request::is_angle;
const _: fn(&Request, usize) -> u32 = Request::degree;
const _: fn(&Request, usize) -> f64 = Request::radius;
const _: fn(&mut Request) -> f64 = Request::uniform;

// `Sampling`

implements!(Sampling: Clone, Copy, Debug, Default, Display);
implements!(Sampling: Eq, Hash, Named, PartialEq, Strategy, Send, Sync);
implements!(Sampling: FromStr<Err = implicitize::Error>);

// `Scaling`

implements!(Scaling: Clone, Copy, Debug, Default, Display, Eq, Hash, Named, PartialEq, Send, Sync);
implements!(Scaling: FromStr<Err = implicitize::Error>);

// `NumericalEquation`

implements!(NumericalEquation: Clone, Debug, Display, Send, Sync);
const _: fn(&NumericalEquation) -> &[String] = NumericalEquation::variables;
const _: fn(&NumericalEquation) -> u32 = NumericalEquation::digits;
const _: fn(&NumericalEquation) -> String = NumericalEquation::to_json;
const _: fn(&NumericalEquation, Language) -> Result<String> = NumericalEquation::export;

fn numerical_equation_terms(
    numerical_equation: &NumericalEquation,
) -> impl ExactSizeIterator<Item = (&[u32], f64)> {
    NumericalEquation::terms(numerical_equation)
}

// `Angles`

implements!(Angles: Clone, Copy, Debug, Default, Display, Eq, Hash, Named, PartialEq, Send, Sync);
implements!(Angles: FromStr<Err = implicitize::Error>);

// `Columns`

implements!(Columns: Clone, Copy, Debug, Display, Eq, Hash, Named, PartialEq, Send, Sync);
implements!(Columns: FromStr<Err = implicitize::Error>);

// `Recipe`

implements!(Recipe: Clone, Debug, Default, Send, Sync);
const _: fn() -> Recipe = Recipe::new;
const _: fn(Recipe, Angles) -> Recipe = Recipe::angles;
const _: fn(Recipe, f64) -> Recipe = Recipe::rows;
const _: fn(Recipe, Scaling) -> Recipe = Recipe::scaling;
const _: fn(Recipe, usize) -> Recipe = Recipe::refine;
const _: fn(Recipe, Columns) -> Recipe = Recipe::columns;

fn recipe_sampling(recipe: Recipe, strategy: impl Strategy + 'static) -> Recipe {
    Recipe::sampling(recipe, strategy)
}

// `Strategy`, which a user may implement with these methods alone, and use as a trait object.

implements!(Box<dyn Strategy>: Send, Sync);

struct OwnStrategy;

impl Strategy for OwnStrategy {
    fn name(&self) -> &str {
        "own"
    }

    fn samples(&self, request: &mut Request) -> DMatrix<Complex<f64>> {
        DMatrix::zeros(request.count(), request.variables())
    }
}

#[test]
fn choices_keep_their_names() {
    assert_names(&[
        (Sampling::Annulus, "annulus"),
        (Sampling::UnitComplex, "unit-complex"),
        (Sampling::RootsOfUnity, "roots-of-unity"),
        (Sampling::Integers, "integers"),
        (Sampling::Coprime, "coprime"),
        (Sampling::Chebyshev, "chebyshev"),
    ]);
    assert_names(&[(Scaling::Equilibrated, "equilibrated"), (Scaling::Raw, "raw")]);
    assert_names(&[(Angles::Exponential, "exponential"), (Angles::HalfAngle, "half-angle")]);
    assert_names(&[
        (Columns::Terms, "terms"),
        (Columns::Predicted, "predicted"),
        (Columns::Products, "products"),
    ]);
}
