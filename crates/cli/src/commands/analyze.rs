//! `implicitize analyze`.

use crate::arguments::{MapArgs, ReportFormat};
use crate::session::Session;
use implicitize::Result;
use implicitize::analysis::{Options, analyze};

const EXAMPLES: &str = "Examples:
  implicitize analyze 'x = t^2; y = t^4 + t^6'
  implicitize analyze 'x = s + t; y = s t; z = s' --format json";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    map: MapArgs,
    /// Find every formula, however long it takes
    #[arg(long)]
    complete: bool,
    /// The form of the result
    #[arg(long, value_enum, default_value = "text")]
    format: ReportFormat,
}

pub fn run(args: Args, session: &mut Session) -> Result<()> {
    let source = session.source(&args.map.input)?;
    let parametrization = args.map.parse(&source, session)?;
    let options =
        Options::new().complete(args.complete).seed(session.seed).control(session.control.clone());
    let analysis = analyze(&parametrization, &options)?;
    session.line(match args.format {
        ReportFormat::Text => analysis.to_string(),
        ReportFormat::Json => analysis.to_json(),
    })
}
