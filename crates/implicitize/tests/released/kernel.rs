//! The released items of `implicitize::kernel`.

use crate::assert_names;
use implicitize::kernel::{Array, Kernel, Options, SupportAs, kernel};
use implicitize::nalgebra::{Complex, DMatrix};
use implicitize::support::Predictor;
use implicitize::svd::Recipe;
use implicitize::{Control, Named, Parametrization, Result, Source};
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::str::FromStr;

const _: fn(&Parametrization, &Options) -> Result<Kernel> = kernel;

// `Array`

implements!(Array: Clone, Copy, Debug, Display, Eq, Hash, Named, PartialEq, Send, Sync);
implements!(Array: FromStr<Err = implicitize::Error>);

// `Options`

implements!(Options: Clone, Debug, Default, Send, Sync);
const _: fn() -> Options = Options::new;
const _: fn(Options, Recipe) -> Options = Options::recipe;
const _: fn(Options, Predictor) -> Options = Options::predictor;
const _: fn(Options, Source) -> Options = Options::support_file;
const _: fn(Options, SupportAs) -> Options = Options::support_as;
const _: fn(Options, &DMatrix<Complex<f64>>) -> Options = Options::samples;
const _: fn(Options, Source) -> Options = Options::samples_file;
const _: fn(Options, usize) -> Options = Options::vectors;
const _: fn(Options, u64) -> Options = Options::seed;
const _: fn(Options, Control) -> Options = Options::control;

fn options_support(
    options: Options,
    exponents: impl IntoIterator<Item = impl AsRef<[u32]>>,
) -> Options {
    Options::support(options, exponents)
}

// `SupportAs`

implements!(SupportAs: Clone, Copy, Debug, Default, Display);
implements!(SupportAs: Eq, Hash, Named, PartialEq, Send, Sync);
implements!(SupportAs: FromStr<Err = implicitize::Error>);

// `Kernel`

implements!(Kernel: Clone, Debug, Display, Send, Sync);
const _: fn(&Kernel) -> Vec<String> = Kernel::column_names;
const _: fn(&Kernel) -> String = Kernel::to_json;
const _: fn(&Kernel) -> Vec<u8> = Kernel::to_npz;
const _: fn(&Kernel, Array) -> Result<String> = Kernel::to_matrix_market;
const _: fn(&Kernel) -> String = Kernel::to_csv;
const _: fn(&Kernel, Array) -> Result<String> = Kernel::array_to_csv;
const _: fn(&Kernel) -> Vec<String> = Kernel::variables;
const _: fn(&Kernel) -> &DMatrix<Complex<f64>> = Kernel::samples;
const _: fn(&Kernel) -> DMatrix<Complex<f64>> = Kernel::points;
const _: fn(&Kernel) -> Vec<usize> = Kernel::row_samples;
const _: fn(&Kernel) -> Vec<i64> = Kernel::row_scaling;
const _: fn(&Kernel) -> &[i64] = Kernel::column_scaling;
const _: fn(&Kernel) -> &DMatrix<f64> = Kernel::matrix;
const _: fn(&Kernel) -> &[f64] = Kernel::singular_values;
const _: fn(&Kernel) -> usize = Kernel::corank;
const _: fn(&Kernel) -> usize = Kernel::equations;
const _: fn(&Kernel) -> &DMatrix<f64> = Kernel::vectors;
const _: fn(&Kernel) -> &DMatrix<f64> = Kernel::coefficients;

fn kernel_support(kernel: &Kernel) -> impl ExactSizeIterator<Item = &[u32]> {
    Kernel::support(kernel)
}

#[test]
fn choices_keep_their_names() {
    assert_names(&[
        (Array::Support, "support"),
        (Array::Products, "products"),
        (Array::Samples, "samples"),
        (Array::Points, "points"),
        (Array::RowSamples, "row_samples"),
        (Array::RowParts, "row_parts"),
        (Array::RowScaling, "row_scaling"),
        (Array::ColumnScaling, "column_scaling"),
        (Array::Matrix, "matrix"),
        (Array::SingularValues, "singular_values"),
        (Array::Kernel, "kernel"),
        (Array::Coefficients, "coefficients"),
    ]);
    assert_names(&[
        (SupportAs::Auto, "auto"),
        (SupportAs::Points, "points"),
        (SupportAs::Vertices, "vertices"),
    ]);
}
