//! `implicitize support`.

use crate::arguments::{MapArgs, ReportFormat, choice};
use crate::session::Session;
use implicitize::Result;
use implicitize::support::{Options, Predictor, support};
use implicitize::svd::Angles;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  implicitize support 'x = 3t/(1+t^3); y = 3t^2/(1+t^3)' --points
  implicitize support data/bicubic.txt --exact --format json")]
pub struct Args {
    #[command(flatten)]
    map: MapArgs,
    /// How the polytope is predicted
    #[arg(long, default_value_t, value_parser = choice::<Predictor>())]
    predictor: Predictor,
    /// The true Newton polytope, from the terms of the equation
    #[arg(long, conflicts_with = "symbolic")]
    exact: bool,
    /// List the lattice points, and with --symbolic the products
    #[arg(long)]
    points: bool,
    /// Leave out the number of lattice points, for polytopes too large to count
    #[arg(long, conflicts_with = "points")]
    no_count: bool,
    /// Take the inner offset by this many layers
    #[arg(long, value_name = "K", default_value_t = 0)]
    peel: u32,
    /// The whole resultant polytope, with one variable for each coefficient
    #[arg(long)]
    symbolic: bool,
    /// How angles become rational [default: exponential, or half-angle with --symbolic]
    #[arg(long, value_parser = choice::<Angles>())]
    angles: Option<Angles>,
    /// The form of the result
    #[arg(long, value_enum, default_value = "text")]
    format: ReportFormat,
}

impl Args {
    fn options(&self, session: &Session) -> Options {
        let options =
            Options::new().predictor(self.predictor).symbolic(self.symbolic).exact(self.exact);
        let options = options.peel(self.peel).count(!self.no_count).points(self.points);
        let options = options.seed(session.seed).control(session.control.clone());
        match self.angles {
            Some(angles) => options.angles(angles),
            None => options,
        }
    }
}

pub fn run(args: Args, session: &mut Session) -> Result<()> {
    let parametrization = args.map.parse(&session.source(&args.map.input)?, session)?;
    let polytope = support(&parametrization, &args.options(session))?;
    session.line(match args.format {
        ReportFormat::Text => polytope.to_string(),
        ReportFormat::Json => polytope.to_json(),
    })
}
