//! `implicitize analyze`.

use crate::arguments::{ReportFormat, SymbolArgs};
use crate::session::Session;
use implicitize::analysis::{Options, analyze};
use implicitize::{Parametrization, Result};

#[derive(clap::Args)]
pub struct Args {
    /// An equation file, `-` for standard input, or the equations themselves
    input: String,
    #[command(flatten)]
    symbols: SymbolArgs,
    /// Find every formula, however long it takes
    #[arg(long)]
    complete: bool,
    /// The form of the result
    #[arg(long, value_enum, default_value = "text")]
    format: ReportFormat,
}

pub fn run(args: Args, session: &mut Session) -> Result<()> {
    let source = session.source(&args.input)?;
    let parametrization =
        Parametrization::read(&source, &args.symbols.options(), &session.control)?;
    let options =
        Options::new().complete(args.complete).seed(session.seed).control(session.control.clone());
    let analysis = analyze(&parametrization, &options)?;
    session.line(match args.format {
        ReportFormat::Text => analysis.to_string(),
        ReportFormat::Json => analysis.to_json(),
    })
}
