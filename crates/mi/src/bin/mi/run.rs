//! `mi run`.

use std::num::NonZeroUsize;
use std::sync::Arc;

use mi::engine::{Interpreter, Outcome, Query};
use mi::front::Mix;
use mi::universal::{Pair, Paper};
use mi::{Diagnostic, Explanation, Format};

use crate::arguments::file_name;
use crate::interpreter::Kind;
use crate::invocation::looks_like_file;
use crate::options::Loading;
use crate::proofs::{self, Printer};
use crate::report;
use crate::session::{OnHalt, Session};
use crate::status::{Done, Flow, Status};
use crate::terminal::Terminal;

layered_command! {
    /// Print every answer to a goal; with no goal, load the files and run their directives.
    #[argh(
        subcommand,
        name = "run",
        help_triggers("-h", "--help"),
        note = "What follows the files and `--` is for the program, in the flag argv."
    )]
    struct Run {
        /// the goal to solve
        #[argh(option, short = 'q', arg_name = "goal")]
        query: Option<String>,
        /// stop after this many answers
        #[argh(option, short = 'n', arg_name = "n", from_str_fn(crate::options::positive))]
        answers: Option<NonZeroUsize>,
        /// print every answer (the default)
        #[argh(switch)]
        all: bool,
        /// text (the default) or json; with -l proof also rules, term, dot or html
        #[argh(option, default = "Format::Text", from_str_fn(proofs::format))]
        format: Format,
        /// with -l proof and --format json, write the subterms that steps share once
        #[argh(switch)]
        compact: bool,
        /// what solves the goal: machine (the default), reference or universal
        #[argh(option, default = "Kind::Machine")]
        interpreter: Kind,
        /// which universal interpreter: paper (the default) or lean
        #[argh(option, from_str_fn(crate::interpreter::pair))]
        pair: Option<&'static dyn Pair>,
    }
}

impl Run {
    pub(crate) fn run(&self, terminal: &Arc<Terminal>, arguments: Vec<String>) -> Flow<Done> {
        let loading = self.loading_with(arguments);
        let mix = self.mix(terminal)?;
        self.check_interpreter(&mix)
            .map_err(|problem| terminal.fail(&Diagnostic::error(problem)))?;
        if !matches!(self.format, Format::Text | Format::Json) && !mix.has_proof() {
            let error = Diagnostic::error("this format is for proofs");
            return Err(terminal.fail(&error.with_hint("add `-l proof`, or use `mi why`")));
        }
        if self.compact && !(mix.has_proof() && self.query.is_some()) {
            let error = Diagnostic::error("--compact is for proofs");
            return Err(
                terminal.fail(&error.with_hint("give `-l proof` and a goal, or use `mi why`"))
            );
        }
        if self.compact {
            proofs::compact(terminal, self.format)?;
        }
        if proofs::is_document(self.format) {
            terminal.divert();
        }
        match &self.query {
            None if loading.files.is_empty() => {
                let hint = "give a file, or a goal with -q; see `mi run --help`";
                Err(terminal.fail(&Diagnostic::error("there is nothing to run").with_hint(hint)))
            }
            goal if goal.is_some() || mix.infers() => {
                let mut machine = mi::machine();
                let session =
                    Session::load_under(terminal, &loading, &mut machine, OnHalt::ExitBeforeGoal)?;
                self.answer(&session, &mix, &session.query_or_own(goal.as_deref())?)
            }
            _ => {
                let mut machine = mix.for_directives().machine();
                let session = Session::load_under(terminal, &loading, &mut machine, OnHalt::Exit)?;
                Ok(self.run_main(&session, &mix))
            }
        }
    }

    fn answer(&self, session: &Session, mix: &Mix, query: &Query) -> Flow<Done> {
        let terminal = &session.terminal;
        let wanted = self.answers.filter(|_| !self.all).map_or(usize::MAX, NonZeroUsize::get);
        mix.warn_of_unknown(session.program());
        let mut interpreter = self.interpreter.build(mix.machine(), self.pair.unwrap_or(&Paper));
        let mut answers = match mix.infers() {
            true => mix.answers(session.program(), query),
            false => interpreter.solve(session.program(), query),
        };
        let mut printer = mix.has_proof().then(|| {
            let view = proofs::view(terminal, session.program()).with_lines(None);
            Printer::new(terminal, view.with_compact_json(self.compact), self.format, query)
        });
        let mut found = 0;
        while let Some(mut answer) =
            (found < wanted && !terminal.is_closed()).then(|| answers.next()).flatten()
        {
            match printer.as_mut().zip(Explanation::take_from(&mut answer)) {
                Some((printer, proof)) => printer.answer(&answer, proof, None),
                None => report::answer(terminal, &answer),
            }
            found += 1;
        }
        let outcome = answers.finish();
        printer.iter().for_each(|printer| printer.finish(None));
        if Status::of(&outcome, found) == Status::False
            && matches!(self.format, Format::Text | Format::Rules)
        {
            terminal.print("false");
        }
        Ok(self.conclude(terminal, &outcome, found))
    }

    fn check_interpreter(&self, mix: &Mix) -> Result<(), &'static str> {
        match self.interpreter {
            Kind::Machine | Kind::Reference if self.pair.is_some() => {
                Err("--pair needs --interpreter universal")
            }
            Kind::Machine => Ok(()),
            _ if !mix.is_vanilla() => {
                Err("only the machine has layers; leave out -l or --interpreter")
            }
            _ if self.query.is_none() => {
                Err("only the machine runs directives; give a goal with -q")
            }
            _ => Ok(()),
        }
    }

    fn run_main(&self, session: &Session, mix: &Mix) -> Done {
        let Some((done, outcome)) = main_goal(session, mix) else {
            let done = self.conclude(&session.terminal, &session.loaded, 0);
            return Done { status: Status::True, ..done };
        };
        if self.stats {
            report::stats(&session.terminal, &outcome);
        }
        done
    }

    /// With no file before it, `--` only ends the options, unless a goal is all that there is to run.
    fn loading_with(&self, words: Vec<String>) -> Loading {
        let are_files = self.query.is_none() || words.iter().any(|word| looks_like_file(word));
        if self.files.is_empty() && are_files {
            Loading { files: words.into_iter().map(file_name).collect(), ..self.loading() }
        } else {
            Loading { arguments: words, ..self.loading() }
        }
    }

    fn conclude(&self, terminal: &Terminal, outcome: &Outcome, answers: usize) -> Done {
        let done = report::outcome(terminal, outcome, answers);
        if self.stats {
            report::stats(terminal, outcome);
        }
        done
    }
}

/// Runs the goal of `initialization(Goal, main)`, if there is one, and reports how it ended.
pub(crate) fn main_goal(session: &Session, mix: &Mix) -> Option<(Done, Outcome)> {
    let (program, terminal) = (session.program(), &session.terminal);
    let main = program.declarations("main").last()?;
    let query = Query::new(main.clone(), [""; 0], program.syntax()).with_limits(session.limits());
    let mut answers = mix.machine().into_answers(program, &query);
    let found = usize::from(answers.next().is_some());
    let outcome = answers.finish();
    let done = report::outcome(terminal, &outcome, found);
    if done.status == Status::False {
        terminal.show(&Diagnostic::warning(format!("the main goal failed: {main}")), &[]);
    }
    Some((done, outcome))
}
