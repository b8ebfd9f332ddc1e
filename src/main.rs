//! The `owlq` command.

fn main() {}
