//! `implicitize completions` and `implicitize man`, both made from the clap definition.

use crate::Cli;
use crate::session::Session;
use clap::CommandFactory;
use implicitize::{Error, Result};

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  implicitize completions bash >> ~/.bash_completion")]
pub struct CompletionsArgs {
    /// The shell
    shell: clap_complete::Shell,
}

pub fn completions(args: CompletionsArgs, session: &mut Session) -> Result<()> {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "implicitize", &mut script);
    session.write(script)
}

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  implicitize man equation | man -l -")]
pub struct ManArgs {
    /// The page of this command, instead of the main one
    command: Option<String>,
}

pub fn man(args: ManArgs, session: &mut Session) -> Result<()> {
    let mut definition = Cli::command();
    definition.build();
    if let Some(name) = args.command {
        let found = definition.find_subcommand(&name).cloned();
        definition = found.ok_or_else(|| Error::input(format!("there is no command `{name}`")))?;
    }
    let mut page = Vec::new();
    clap_mangen::Man::new(definition)
        .render(&mut page)
        .map_err(|cause| Error::io("cannot write the page", &cause))?;
    session.write(page)
}
