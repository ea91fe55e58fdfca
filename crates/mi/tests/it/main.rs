//! The tests of the library and of the command, in one binary.

mod causes;
mod check;
mod collector;
mod command;
mod compact;
mod constraints;
mod debug;
#[cfg(unix)]
mod docs;
mod facts;
mod forged;
mod layers;
mod library;
mod memo;
mod modules;
#[cfg(target_os = "linux")]
mod process;
mod reading;
mod released;
mod repl;
mod run;
mod runaway;
#[cfg(unix)]
mod sampling;
mod scripts;
mod shape;
mod solve;
mod specialize;
mod tables;
mod testing;
mod tower;
mod what_if;
mod why;
mod why_not;
