//! `cargo xtask ci`.

use std::process::Command;

use argh::FromArgs;

use crate::{Result, root, succeed};

/// Run everything that must pass before a change lands.
#[derive(FromArgs)]
#[argh(subcommand, name = "ci")]
pub(crate) struct Options {}

impl Options {
    pub(crate) fn run(&self) -> Result {
        succeed(Command::new("sh").arg(root().join(".ci/run")))
    }
}
