//! Runs the built command from the repository's root.

#![allow(dead_code, reason = "each test file uses its own part")]

use std::process::Command;

pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

pub fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_implicitize"));
    command.args(arguments).current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../.."));
    command
}

pub fn run(arguments: &[&str]) -> Run {
    let output = command(arguments).output().unwrap();
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    Run {
        status: output.status.code().unwrap(),
        stdout: text(&output.stdout),
        stderr: text(&output.stderr),
    }
}

/// The output of a run that must succeed.
pub fn text(arguments: &[&str]) -> String {
    let run = run(arguments);
    assert_eq!(run.status, 0, "{}", run.stderr);
    run.stdout
}

/// The objects of a run with `--format json` that must succeed.
pub fn json(arguments: &[&str]) -> Vec<serde_json::Value> {
    let output = text(&[arguments, &["--format", "json"]].concat());
    output.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// The message of a run that must end with `status` and no output.
pub fn refusal(arguments: &[&str], status: i32) -> String {
    let run = run(arguments);
    assert_eq!((run.status, run.stdout.as_str()), (status, ""), "{}", run.stderr);
    run.stderr
}
