//! The tests of the library and of the command, in one binary.

mod command;
mod library;
mod run;
