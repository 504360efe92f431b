//! `implicitize patches`.

use crate::arguments::ReportFormat;
use crate::session::Session;
use implicitize::Result;
use implicitize::cad::Model;
use std::ops::RangeInclusive;

// The choice of pieces, which `patches`, `approx` and `equation` share.
#[derive(clap::Args)]
pub struct PieceArgs {
    /// Only these pieces of a CAD file, such as 0-3,7
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = rising_range)]
    pieces: Option<Vec<RangeInclusive<usize>>>,
    /// Only the surfaces of a CAD file, which keep their numbers
    #[arg(long)]
    pub surfaces: bool,
}

impl PieceArgs {
    pub fn listed(&self) -> Option<impl Iterator<Item = usize>> {
        self.pieces.as_ref().map(|ranges| ranges.iter().cloned().flatten())
    }

    pub fn is_given(&self) -> bool {
        self.surfaces || self.pieces.is_some()
    }

    pub fn choose(&self, model: &Model) -> Result<Vec<usize>> {
        model.choose(self.listed(), self.surfaces)
    }
}

#[derive(clap::Args)]
#[command(after_help = "Examples:
  implicitize patches teapot.bpt
  implicitize patches bracket.step --surfaces --format json")]
pub struct Args {
    /// A CAD file, or `-` for standard input
    input: String,
    #[command(flatten)]
    pieces: PieceArgs,
    /// A summary and a line for each piece, or each piece with its control points
    #[arg(long, value_enum, default_value = "text")]
    format: ReportFormat,
}

pub fn run(args: Args, session: &mut Session) -> Result<()> {
    let is_text = args.format == ReportFormat::Text;
    // The summary says all that the notes would.
    let control = if is_text { session.control.silent() } else { session.control.clone() };
    let model = Model::read(&session.source(&args.input)?, &control)?;
    let chosen = args.pieces.choose(&model)?;
    if is_text {
        session.line(model.to_string())?;
    }
    chosen.into_iter().filter_map(|index| model.piece(index)).try_for_each(|piece| {
        control.check()?;
        session.line(if is_text { piece.to_string() } else { model.piece_to_json(&piece) })
    })
}

/// One member of a list of pieces or faces, such as `0-3` or `7`.
pub fn rising_range(text: &str) -> std::result::Result<RangeInclusive<usize>, &'static str> {
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    match (first.trim().parse(), last.trim().parse()) {
        (Ok(first), Ok(last)) if first <= last => Ok(first..=last),
        _ => Err("expected numbers and rising ranges, such as 0-3,7"),
    }
}
