//! The `implicitize` command.

fn main() {}
