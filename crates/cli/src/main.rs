//! The `implicitize` command: a thin shell over the library.

mod arguments;
mod commands;
mod output;
mod reporter;
mod session;
mod stream;

use clap::{CommandFactory, Parser};
use std::ffi::OsString;
use std::process::ExitCode;

/// Turns a parametric curve, surface or hypersurface into its certified implicit equation.
#[derive(Parser)]
#[command(
    name = "implicitize",
    version,
    arg_required_else_help = true,
    after_help = "With no command word, `equation` is meant:\n  implicitize 'x = cos(t); y = sin(t)'"
)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
    #[command(flatten)]
    options: session::GlobalOptions,
}

fn main() -> ExitCode {
    keep_freed_memory();
    implicitize::internal::Interface::Command.declare();
    let definition = Cli::command();
    let words = with_command_word(&definition, std::env::args_os().collect());
    let parsed = clap::FromArgMatches::from_arg_matches(&definition.get_matches_from(words));
    let Cli { command, options } = parsed.unwrap_or_else(|error: clap::Error| error.exit());
    ExitCode::from(session::Session::run(&options, |session| command.run(session)))
}

/// Keeps glibc from returning each freed matrix to the kernel, since faulting the next one in costs
/// a quarter of the time on large surfaces. Its thresholds for that follow the largest block that
/// was freed, up to 32 MiB. This one is never touched.
fn keep_freed_memory() {
    drop(std::hint::black_box(Vec::<u8>::with_capacity(31 << 20)));
}

/// Inserts `equation` unless a command word, or a request for help, follows the global options.
fn with_command_word(definition: &clap::Command, mut words: Vec<OsString>) -> Vec<OsString> {
    let mut position = 1;
    while let Some(word) = words.get(position).map(|word| word.to_string_lossy()) {
        let asks_for_help = ["help", "-h", "--help", "-V", "--version"].contains(&&*word);
        if asks_for_help || definition.find_subcommand(&*word).is_some() {
            break;
        }
        let name = word.split('=').next().unwrap_or("");
        let option = definition.get_arguments().find(|option| {
            option.get_long().is_some_and(|long| name.strip_prefix("--") == Some(long))
                || option.get_short().is_some_and(|short| name == format!("-{short}"))
        });
        match option {
            Some(option) => {
                position += 1 + usize::from(option.get_action().takes_values() && name == word)
            }
            None => {
                words.insert(1, "equation".into());
                break;
            }
        }
    }
    words
}
