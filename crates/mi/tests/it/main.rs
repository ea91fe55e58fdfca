//! The tests of the library and of the command, in one binary.

mod command;
mod layers;
mod library;
mod memo;
mod repl;
mod run;
mod solve;
mod tower;
