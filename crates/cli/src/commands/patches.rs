//! `implicitize patches`.

use crate::arguments::ReportFormat;
use crate::session::Session;
use implicitize::Result;
use implicitize::cad::Model;

#[derive(clap::Args)]
pub struct Args {
    /// A CAD file, or `-` for standard input
    input: String,
    /// A summary and a line for each piece, or each piece with its control points
    #[arg(long, value_enum, default_value = "text")]
    format: ReportFormat,
}

pub fn run(args: Args, session: &mut Session) -> Result<()> {
    let is_text = args.format == ReportFormat::Text;
    // The summary says all that the notes would.
    let control = if is_text { session.control.silent() } else { session.control.clone() };
    let model = Model::read(&session.source(&args.input)?, &control)?;
    if is_text {
        session.line(model.to_string())?;
    }
    model.pieces().try_for_each(|piece| {
        control.check()?;
        session.line(if is_text { piece.to_string() } else { model.piece_to_json(&piece) })
    })
}
