//! The tests of the library and of the command, in one binary.

mod check;
mod command;
mod layers;
mod library;
mod memo;
mod repl;
mod run;
mod solve;
mod tower;
mod why;
