//! `implicitize degree`.

use crate::arguments::{MapArgs, ReportFormat};
use crate::session::Session;
use implicitize::Result;
use implicitize::degree::{Options, degree};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  implicitize degree 'x = s t; y = s t^2; z = s^2'
  implicitize degree data/research/discriminant-20.txt --format json")]
pub struct Args {
    #[command(flatten)]
    map: MapArgs,
    /// The form of the result
    #[arg(long, value_enum, default_value = "text")]
    format: ReportFormat,
}

pub fn run(args: Args, session: &mut Session) -> Result<()> {
    let parametrization = args.map.parse(&session.source(&args.map.input)?, session)?;
    let options = Options::new().seed(session.seed).control(session.control.clone());
    let degrees = degree(&parametrization, &options)?;
    session.line(match args.format {
        ReportFormat::Text => degrees.to_string(),
        ReportFormat::Json => degrees.to_json(),
    })
}
