//! `implicitize kernel`, and the options of the floating-point matrix.

use crate::arguments::{MapArgs, choice};
use crate::session::Session;
use clap::ValueEnum;
use implicitize::kernel::{Array, Options, SupportAs};
use implicitize::support::Predictor;
use implicitize::svd::{Angles, Columns, Input, Recipe, Sampling, Scaling};
use implicitize::{Error, Result};

// How the floating-point matrix is made.
#[derive(clap::Args, Default, PartialEq)]
struct MatrixArgs {
    /// Where the floating-point matrix is sampled [default: annulus]
    #[arg(long, value_parser = choice::<Sampling>())]
    sampling: Option<Sampling>,
    /// Whether an angle t is sampled as exp(i t) or as tan(t/2) [default: exponential]
    #[arg(long, value_parser = choice::<Angles>())]
    angles: Option<Angles>,
    /// Rows for each column; 1 gives a square matrix [default: 2]
    #[arg(long, value_name = "RATIO")]
    rows: Option<f64>,
    /// How rows and columns are scaled [default: equilibrated]
    #[arg(long, value_parser = choice::<Scaling>())]
    scaling: Option<Scaling>,
    /// What the columns stand for [default: predicted]
    #[arg(long, value_parser = choice::<Columns>())]
    columns: Option<Columns>,
}

impl MatrixArgs {
    fn recipe(&self) -> Recipe {
        let mut recipe = Recipe::new();
        if let Some(sampling) = self.sampling {
            recipe = recipe.sampling(sampling);
        }
        if let Some(angles) = self.angles {
            recipe = recipe.angles(angles);
        }
        if let Some(rows) = self.rows {
            recipe = recipe.rows(rows);
        }
        if let Some(scaling) = self.scaling {
            recipe = recipe.scaling(scaling);
        }
        if let Some(columns) = self.columns {
            recipe = recipe.columns(columns);
        }
        recipe
    }
}

// The options of `--method svd`.
#[derive(clap::Args, Default, PartialEq)]
pub struct RecipeArgs {
    #[command(flatten)]
    matrix: MatrixArgs,
    /// The most steps of refinement of the floating-point vector [default: 400]
    #[arg(long, value_name = "STEPS")]
    refine: Option<usize>,
}

impl RecipeArgs {
    pub fn recipe(&self) -> Recipe {
        let recipe = self.matrix.recipe();
        if let Some(steps) = self.refine { recipe.refine(steps) } else { recipe }
    }

    /// Whether any of the options was given.
    pub fn is_given(&self) -> bool {
        *self != Self::default()
    }
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    Text,
    Json,
    Npz,
    #[value(alias = "matrix-market")]
    Mtx,
    Csv,
}

#[derive(clap::Args)]
#[command(after_help = "INPUT may also be a table of points.\n\n\
                        Examples:\n  \
                        implicitize kernel data/enneper.txt -o enneper.npz\n  \
                        implicitize kernel data/points/torus.csv --array coefficients --format csv")]
pub struct Args {
    #[command(flatten)]
    map: MapArgs,
    /// How the support is predicted
    #[arg(long, default_value_t, value_parser = choice::<Predictor>())]
    predictor: Predictor,
    /// Your own support: exponent vectors as a table, as tuples, or as the JSON of `support`
    #[arg(long, value_name = "FILE", conflicts_with_all = ["predictor", "columns"])]
    support: Option<String>,
    /// Whether that file lists the columns, or the vertices of their polytope
    #[arg(long, default_value_t, value_parser = choice::<SupportAs>(), requires = "support")]
    support_as: SupportAs,
    /// Your own samples, one in each line: the parameters, then the constants
    #[arg(long, value_name = "FILE", conflicts_with_all = ["sampling", "rows"])]
    samples: Option<String>,
    #[command(flatten)]
    matrix: MatrixArgs,
    /// Write the vectors of this many least singular values, whatever the corank is
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    vectors: Option<u32>,
    /// The form of the result [default: by the extension of --output, or text]
    #[arg(long)]
    format: Option<Format>,
    /// The one array to write as mtx or csv [default: matrix for mtx, all for csv]
    #[arg(long, value_parser = choice::<Array>())]
    array: Option<Array>,
}

impl Args {
    fn options(&self, session: &Session) -> Result<Options> {
        let mut options = Options::new()
            .recipe(self.matrix.recipe())
            .predictor(self.predictor)
            .support_as(self.support_as)
            .seed(session.seed)
            .control(session.control.clone());
        if let Some(file) = &self.support {
            options = options.support_file(session.source(file)?);
        }
        if let Some(file) = &self.samples {
            options = options.samples_file(session.source(file)?);
        }
        if let Some(count) = self.vectors {
            options = options.vectors(count as usize);
        }
        Ok(options)
    }
}

pub fn run(args: Args, session: &mut Session) -> Result<()> {
    let by_extension = || Format::from_str(&session.output_extension()?, true).ok();
    let format = args.format.or_else(by_extension).unwrap_or(Format::Text);
    if args.array.is_some() && !matches!(format, Format::Mtx | Format::Csv) {
        return Err(Error::input("--array goes with --format mtx or --format csv"));
    }
    let reading = implicitize::Options::new().seed(session.seed).control(session.control.clone());
    let input = Input::read(&session.source(&args.map.input)?, &args.map.options(), &reading)?;
    let kernel = input.kernel(&args.options(session)?)?;
    match (format, args.array) {
        (Format::Text, _) => session.line(kernel.to_string()),
        (Format::Json, _) => session.line(kernel.to_json()),
        (Format::Npz, _) => session.write_binary(kernel.to_npz(), "npz"),
        (Format::Mtx, array) => {
            session.write(kernel.to_matrix_market(array.unwrap_or(Array::Matrix))?)
        }
        (Format::Csv, Some(array)) => session.write(kernel.array_to_csv(array)?),
        (Format::Csv, None) => session.write(kernel.to_csv()),
    }
}
