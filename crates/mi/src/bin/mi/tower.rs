//! `mi tower`.

use std::num::NonZeroUsize;
use std::sync::Arc;

use mi::universal::{Level, Pair, Paper, Tower};
use serde_json::{Value, json};

use crate::interpreter::Kind;
use crate::options::Format;
use crate::report;
use crate::session::Session;
use crate::status::{Done, Flow, Status};
use crate::terminal::Terminal;

loading_command! {
    /// Run a goal under 0, 1, 2, ... interpreters written in Prolog, each running the next.
    #[argh(
        subcommand,
        name = "tower",
        help_triggers("-h", "--help"),
        note = "The timeout is for the whole tower, and the other limits are for each level."
    )]
    struct Climb {
        /// the goal to solve
        #[argh(option, short = 'q', arg_name = "goal")]
        query: String,
        /// the highest level (default: 2)
        #[argh(option, default = "2", arg_name = "n", from_str_fn(crate::options::count))]
        levels: u64,
        /// the interpreter to stack: paper (the default) or lean
        #[argh(option, default = "&Paper", from_str_fn(crate::interpreter::pair))]
        pair: &'static dyn Pair,
        /// what the tower stands on: machine (the default), reference or universal
        #[argh(option, default = "Kind::Machine")]
        interpreter: Kind,
        /// specialise each level before it runs
        #[argh(switch)]
        specialize: bool,
        /// stop each level after this many answers
        #[argh(option, short = 'n', arg_name = "n", from_str_fn(crate::options::positive))]
        answers: Option<NonZeroUsize>,
        /// find every answer (the default)
        #[argh(switch)]
        all: bool,
        /// text (the default) or json
        #[argh(option, default = "Format::Text")]
        format: Format,
    }
}

impl Climb {
    pub(crate) fn run(&self, terminal: &Arc<Terminal>) -> Flow<Done> {
        let session = Session::load(terminal, &self.loading())?;
        let (program, query) = (session.program(), session.query(&self.query)?);
        let base = self.interpreter.build(mi::machine(), self.pair);
        let wanted = self.answers.filter(|_| !self.all).map_or(usize::MAX, NonZeroUsize::get);
        let tower = Tower::new(self.pair, base, program, &query)
            .map_err(|refusal| terminal.fail(&refusal.diagnostic(program)))?
            .with_max_answers(wanted);
        let tower = if self.specialize { tower.specializing() } else { tower };

        let mut done = Done::from(Status::False);
        for level in tower {
            match self.format {
                _ if !level.is_complete() => {
                    terminal.remark(&format!("level {} did not finish", level.number));
                }
                Format::Text => print_row(terminal, &level, done.calls, self.specialize),
                Format::Json => terminal.print_json(&level_json(&level)),
            }
            done = report::outcome(terminal, &level.outcome, level.answers.len());
            if level.number as u64 == self.levels || terminal.is_closed() {
                break;
            }
        }
        Ok(done)
    }
}

fn level_json(level: &Level) -> Value {
    let mut object = json!({
        "type": "level",
        "level": level.number,
        "answers": level.answers.iter().map(report::bindings_json).collect::<Value>(),
        "calls": level.outcome.stats.calls,
        "seconds": level.outcome.stats.time.as_secs_f64(),
    });
    if let Some((residual, time)) = &level.residual {
        object["specialize_seconds"] = time.as_secs_f64().into();
        object["program"] = residual.listing().text.into();
    }
    object
}

/// Every level has the same answers, so they are shown once, above the table.
fn print_row(terminal: &Terminal, level: &Level, calls_below: u64, specializes: bool) {
    let row = |[level, answers, calls, ratio, seconds, before]: [&str; 6]| {
        let line = format!("{level:>5}{answers:>9}{calls:>14}{ratio:>9}{seconds:>12}{before:>14}");
        terminal.print(line.trim_end());
    };
    if level.number == 0 {
        level.answers.iter().for_each(|answer| report::answer(terminal, answer));
        if level.answers.is_empty() {
            terminal.print("false");
        }
        let before = if specializes { "specialising" } else { "" };
        row(["\nlevel", "answers", "calls", "ratio", "seconds", before]);
    }
    let stats = level.outcome.stats;
    let ratio =
        (calls_below > 0).then(|| format!("{:.1}", stats.calls as f64 / calls_below as f64));
    row([
        &level.number.to_string(),
        &level.answers.len().to_string(),
        &stats.calls.to_string(),
        &ratio.unwrap_or_default(),
        &format!("{:.6}", stats.time.as_secs_f64()),
        &level.residual.as_ref().map_or(String::new(), |(_, time)| format!("{:.6}", time.as_secs_f64())),
    ]);
}
