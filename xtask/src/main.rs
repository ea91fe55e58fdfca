//! The workspace's chores. Each command is a module with its options and a `run` method.

mod bench;
mod ci;
mod conformance;
mod faults;
mod fuzz;
mod memo;
mod specialize;
mod tower;
mod web;

use std::error::Error;
use std::path::Path;
use std::process::{Command as Process, ExitCode};

use argh::FromArgs;

type Result<T = ()> = std::result::Result<T, Box<dyn Error>>;

/// Chores of the mi workspace.
#[derive(FromArgs)]
struct Xtask {
    #[argh(subcommand)]
    command: Command,
}

#[derive(FromArgs)]
#[argh(subcommand)]
enum Command {
    Bench(bench::Options),
    Ci(ci::Options),
    Memo(memo::Options),
    Conformance(conformance::Options),
    Faults(faults::Options),
    Fuzz(fuzz::Options),
    Specialize(specialize::Options),
    Tower(tower::Options),
    Web(web::Options),
}

fn main() -> ExitCode {
    let result = match argh::from_env::<Xtask>().command {
        Command::Bench(options) => options.run(),
        Command::Ci(options) => options.run(),
        Command::Memo(options) => options.run(),
        Command::Conformance(options) => options.run(),
        Command::Faults(options) => options.run(),
        Command::Fuzz(options) => options.run(),
        Command::Specialize(options) => options.run(),
        Command::Tower(options) => options.run(),
        Command::Web(options) => options.run(),
    };
    match result {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

/// The root of the workspace.
fn root() -> &'static Path {
    let xtask = Path::new(env!("CARGO_MANIFEST_DIR"));
    xtask.parent().unwrap_or(xtask)
}

/// Runs a program to its end, which must be a success.
fn succeed(process: &mut Process) -> Result {
    let name = process.get_program().display().to_string();
    let status = process.status().map_err(|error| format!("cannot run {name}: {error}"))?;
    if status.success() { Ok(()) } else { Err(format!("{name} ended with {status}").into()) }
}
