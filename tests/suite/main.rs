//! The tests that use owlq from outside, through its public API or its binary. They are one
//! program, so that they link once.
#![allow(dead_code)]

mod debug;
mod explain;
mod repair;
mod support;
mod queries;
mod syntaxes;
mod info;
mod loading;
