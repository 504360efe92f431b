//! `implicitize plot`.

use crate::session::Session;
use implicitize::{Error, Result};

#[derive(clap::Args)]
pub struct Args {}

pub fn run(_args: Args, _session: &mut Session) -> Result<()> {
    Err(Error::no_answer("not built yet"))
}
