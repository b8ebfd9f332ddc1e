//! The tests that use owlq from outside, through its public API or its binary. They are one
//! program, so that they link once.

mod command_line;
mod debug;
mod explain;
mod info;
mod library;
mod loading;
mod manual;
mod queries;
mod repair;
mod repl;
mod support;
mod syntaxes;
mod tolerant;
mod why;
