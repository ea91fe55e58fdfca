//! The experiments, and one run of one.

use std::time::Duration;

use indicatif::{HumanDuration, ProgressBar, ProgressStyle};
use mi_engine::{End, Limit, Machine, Program, Query};
use mi_universal::{Level, Pair, Paper, Tower};

use crate::Result;

pub(super) struct Experiment {
    pub(super) goal: &'static str,
    program: &'static str,
    /// The seconds that Colmerauer reports for each level: SWI-Prolog 5.6 on a laptop of 2008.
    pub(super) published: &'static [f64],
}

pub(super) static EXPERIMENTS: [Experiment; 3] = [
    Experiment {
        goal: "fail",
        program: include_str!("../../../programs/tower/fail.pl"),
        published: &[0.000009, 0.000010, 0.000295, 0.019035, 1.848905, 191.280060],
    },
    Experiment {
        goal: "even(s(s(o)))",
        program: include_str!("../../../programs/tower/even.pl"),
        published: &[0.000022, 0.000093, 0.003961, 0.378818, 36.879262],
    },
    Experiment {
        goal: "inlist(X,[a,b,c])",
        program: include_str!("../../../programs/tower/inlist.pl"),
        published: &[0.000031, 0.000138, 0.014678, 1.165718, 120.073054],
    },
];

#[derive(Clone, Copy)]
pub(super) enum Height {
    Exactly(usize),
    /// Up to the last level that should take less than [`Height::PATIENCE`].
    Quick,
}

impl Height {
    /// The paper's three towers then take less than a minute together, on any machine.
    const PATIENCE: f64 = 15.0;
    /// The lean pair's ratio has settled by then, after a few million calls.
    const HIGHEST: usize = 6;
}

pub(super) struct Run {
    pub(super) pair: &'static dyn Pair,
    pub(super) experiment: &'static Experiment,
    pub(super) calls: Vec<f64>,
    pub(super) seconds: Vec<f64>,
    /// The same levels, specialised.
    pub(super) flat: Flat,
    /// What stopped the level after the last.
    pub(super) limit: Option<Limit>,
}

#[derive(Default)]
pub(super) struct Flat {
    pub(super) calls: Vec<f64>,
    pub(super) seconds: Vec<f64>,
    pub(super) specializing: Vec<f64>,
}

impl Run {
    pub(super) fn is_papers(&self) -> bool {
        self.pair.name() == Paper.name()
    }

    fn expected_seconds(&self) -> Option<f64> {
        let last = self.calls.len().checked_sub(1)?;
        Some(self.seconds[last] * ratio(&self.calls, last)?)
    }
}

/// The ratio of a level's figure to that of the level below.
pub(super) fn ratio(figures: &[f64], level: usize) -> Option<f64> {
    let below = figures.get(level.checked_sub(1)?).filter(|below| **below > 0.0)?;
    Some(figures.get(level)? / below)
}

impl Experiment {
    pub(super) fn load(&self) -> Result<(Program, Query)> {
        let program = Program::from_text(self.program)?;
        let query = Query::parse(self.goal, program.syntax())?;
        Ok((program, query))
    }

    fn flat(&self, pair: &'static dyn Pair, height: Height) -> Result<Flat> {
        let (program, query) = self.load()?;
        let highest = if let Height::Exactly(highest) = height { highest } else { Height::HIGHEST };
        let (mut flat, mut ground_floor) = (Flat::default(), None);
        for level in Tower::new(pair, Machine::new(), &program, &query)?.specializing().take(highest + 1) {
            self.check(&level, &mut ground_floor)?;
            flat.calls.push(level.outcome.stats.calls as f64);
            flat.seconds.push(level.outcome.stats.time.as_secs_f64());
            flat.specializing.push(level.residual.map_or(0.0, |(_, time)| time.as_secs_f64()));
        }
        Ok(flat)
    }

    /// That a level ended well, with the answers of the first that was checked.
    fn check(&self, level: &Level, ground_floor: &mut Option<Vec<String>>) -> Result {
        let Level { number, answers, outcome, .. } = level;
        let answers: Vec<String> = answers.iter().map(ToString::to_string).collect();
        match &outcome.end {
            End::Exhausted if *ground_floor.get_or_insert_with(|| answers.clone()) == answers => Ok(()),
            End::Exhausted => Err(format!("level {number} of {} has other answers than level 0", self.goal).into()),
            other => Err(format!("level {number} ended with {other:?}").into()),
        }
    }

    pub(super) fn run(&'static self, pair: &'static dyn Pair, height: Height) -> Result<Run> {
        let (program, query) = self.load()?;
        let mut tower = Tower::new(pair, Machine::new(), &program, &query)?;
        let flat = self.flat(pair, height)?;
        let mut run = Run { pair, experiment: self, calls: vec![], seconds: vec![], flat, limit: None };
        let mut ground_floor = None;
        for number in 0.. {
            let expected = run.expected_seconds().unwrap_or_default();
            let done = match height {
                Height::Exactly(highest) => number > highest,
                Height::Quick => number > Height::HIGHEST || expected > Height::PATIENCE,
            };
            if done {
                break;
            }
            let spinner =
                spinner(&format!("{} pair, {}, level {number}", pair.name(), self.goal), expected)?;
            let level = tower.next().ok_or("the tower ended early")?;
            spinner.finish_and_clear();
            if let End::Limit(limit) = level.outcome.end {
                return Ok(Run { limit: Some(limit), ..run });
            }
            self.check(&level, &mut ground_floor)?;
            run.calls.push(level.outcome.stats.calls as f64);
            run.seconds.push(level.outcome.stats.time.as_secs_f64());
        }
        Ok(run)
    }
}

/// It draws only if standard error is a terminal.
fn spinner(task: &str, expected_seconds: f64) -> Result<ProgressBar> {
    let expected = HumanDuration(Duration::try_from_secs_f64(expected_seconds)?);
    let template = format!("{{spinner}} {{msg}}: {{elapsed}} of about {expected}");
    let spinner = ProgressBar::new_spinner().with_style(ProgressStyle::with_template(&template)?);
    spinner.set_message(task.to_owned());
    if expected_seconds > 0.1 {
        spinner.enable_steady_tick(Duration::from_millis(200));
    }
    Ok(spinner)
}
