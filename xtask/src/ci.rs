//! `cargo xtask ci`.

use std::process::Command;

use argh::FromArgs;

use crate::{Result, root};

/// Run everything that must pass before a change lands.
#[derive(FromArgs)]
#[argh(subcommand, name = "ci")]
pub(crate) struct Options {}

impl Options {
    pub(crate) fn run(&self) -> Result {
        let status = Command::new("sh").arg(root().join(".ci/run")).status()?;
        if status.success() { Ok(()) } else { Err(format!(".ci/run ended with {status}").into()) }
    }
}
