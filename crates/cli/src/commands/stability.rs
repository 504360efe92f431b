//! `implicitize stability`.

use crate::arguments::{SymbolArgs, choice};
use crate::session::Session;
use clap::ValueEnum;
use implicitize::stability::Study;
use implicitize::support::Predictor;
use implicitize::svd::{Angles, Columns, Sampling, Scaling};
use implicitize::{Parametrization, Result};

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Text,
    Json,
    Csv,
    Svg,
}

#[derive(clap::Args)]
#[command(after_help = "Each strategy runs with every combination of the lists that are given. \
                        If none is given, the first also runs with each choice changed alone.\n\n\
                        Examples:\n  \
                        implicitize stability data/ranunculoid.txt\n  \
                        implicitize stability data/enneper.txt --noise 0,1e-12,1e-9,1e-6 -o noise.svg")]
pub struct Args {
    /// Equation files, `-` for standard input, or the equations themselves
    #[arg(required = true, value_name = "INPUT")]
    inputs: Vec<String>,
    #[command(flatten)]
    symbols: SymbolArgs,
    /// The strategies to compare [default: all]
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = choice::<Sampling>())]
    sampling: Vec<Sampling>,
    /// Forms of angles
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = choice::<Angles>())]
    angles: Vec<Angles>,
    /// Rows for each column, such as 1,2,4
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    rows: Vec<f64>,
    /// Scalings
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = choice::<Scaling>())]
    scaling: Vec<Scaling>,
    /// Limits on the steps of refinement, such as 0,1,400
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    refine: Vec<usize>,
    /// The equation's own terms, the predicted support, or both
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = choice::<Columns>())]
    columns: Vec<Columns>,
    /// Predictors, each of which gives predicted columns
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = choice::<Predictor>())]
    predictor: Vec<Predictor>,
    /// Levels of relative noise on the points, such as 0,1e-12,1e-9,1e-6
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    noise: Vec<f64>,
    /// Combine all the usual values of every list that is not given
    #[arg(long)]
    full: bool,
    /// Seeded trials of each recipe [default: 5]
    #[arg(long, value_name = "N")]
    trials: Option<usize>,
    /// Report a matrix with more columns as too large [default: 1500]
    #[arg(long, value_name = "N")]
    max_columns: Option<usize>,
    /// The form of the result [default: by the extension of --output, or text]
    #[arg(long)]
    format: Option<Format>,
}

impl Args {
    fn study(self, session: &Session) -> Study {
        let mut study = (self.sampling.into_iter().fold(Study::new(), Study::strategy))
            .angles(self.angles)
            .rows(self.rows)
            .scalings(self.scaling)
            .refine(self.refine)
            .columns(self.columns)
            .predictors(self.predictor)
            .noise(self.noise)
            .full(self.full)
            .seed(session.seed)
            .control(session.control.clone());
        if let Some(trials) = self.trials {
            study = study.trials(trials);
        }
        if let Some(columns) = self.max_columns {
            study = study.max_columns(columns);
        }
        study
    }
}

pub fn run(args: Args, session: &mut Session) -> Result<()> {
    let by_extension = || Format::from_str(&session.output_extension()?, true).ok();
    let format = args.format.or_else(by_extension).unwrap_or(Format::Text);
    let read = |input: &String| {
        let source = session.source(input)?;
        let parsed = Parametrization::read(&source, &args.symbols.options(), &session.control)?;
        Ok((input.clone(), parsed))
    };
    let inputs = args.inputs.iter().map(read).collect::<Result<Vec<_>>>()?;
    let report =
        args.study(session).run(inputs.iter().map(|(label, input)| (&label[..], input)))?;
    match format {
        Format::Text => session.line(report.to_string()),
        Format::Json => session.line(report.to_json()),
        Format::Csv => session.write(report.to_csv()),
        Format::Svg => session.write(report.to_svg()),
    }
}
