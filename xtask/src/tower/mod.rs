//! `cargo xtask tower`: Colmerauer's three experiments, under each pair.

mod experiment;
mod plot;
mod profile;
mod table;

use std::fs;
use std::io::{self, Write};
use std::path::PathBuf;

use argh::FromArgs;
use mi_universal::{PAIRS, Pair};

use self::experiment::{EXPERIMENTS, Height};
use crate::Result;

/// Run Colmerauer's three experiments under each universal pair, beside the paper's figures.
#[derive(FromArgs)]
#[argh(subcommand, name = "tower")]
pub(crate) struct Options {
    /// the highest level; by default each tower goes as high as it can in a few seconds
    #[argh(option)]
    levels: Option<usize>,
    /// only this pair: paper or lean
    #[argh(option, from_str_fn(pair))]
    pair: Option<&'static dyn Pair>,
    /// where to write the plot; by default target/tower.svg
    #[argh(option)]
    plot: Option<PathBuf>,
}

fn pair(name: &str) -> std::result::Result<&'static dyn Pair, String> {
    let found = PAIRS.into_iter().find(|pair| pair.name() == name);
    found.ok_or_else(|| format!("the pairs are {}", PAIRS.map(Pair::name).join(" and ")))
}

impl Options {
    pub(crate) fn run(self) -> Result {
        let height = self.levels.map_or(Height::Quick, Height::Exactly);
        let mut out = io::stdout();
        let mut runs = Vec::new();
        for pair in self.pair.map_or(PAIRS.to_vec(), |pair| vec![pair]) {
            for experiment in &EXPERIMENTS {
                let run = experiment.run(pair, height)?;
                writeln!(out, "{}", table::render(&run))?;
                runs.push(run);
            }
            writeln!(out, "{}", profile::render(pair)?)?;
        }
        let path = self.plot.unwrap_or_else(|| crate::root().join("target/tower.svg"));
        let svg = plot::render(&runs)?;
        (path.parent().map_or(Ok(()), fs::create_dir_all).and_then(|()| fs::write(&path, svg)))
            .map_err(|error| format!("cannot write {}: {error}", path.display()))?;
        Ok(writeln!(out, "The plot is in {}", path.display())?)
    }
}
