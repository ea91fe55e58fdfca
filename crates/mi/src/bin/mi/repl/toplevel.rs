//! The loop that reads a goal and answers it.

use std::collections::HashSet;

use mi::engine::{Answers, End, Outcome, Program, Query};
use mi::front::{Mix, answer_text};
use mi::{Answer, Channel, Diagnostic, Explanation, Source, Tables};
use serde_json::json;

use super::command::{Command, HELP};
use super::input::{Input, Wanted};
use crate::options::Format;
use crate::proofs::{self, Printer};
use crate::report;
use crate::session::Session;
use crate::status::{Done, Flow, Status};
use crate::terminal::Terminal;
use crate::why::Why;

pub(super) struct Toplevel {
    /// Its program is as the last goal left it.
    session: Session,
    mix: Mix,
    input: Input,
    stats: bool,
    /// The last goal, and the program as it found it.
    last: Option<(Query, Program)>,
    total: Done,
    tables: Tables,
}

impl Toplevel {
    pub(super) fn new(session: Session, mix: Mix, input: Input, stats: bool) -> Toplevel {
        let (total, tables) = (Status::True.into(), Tables::default());
        Toplevel { session, mix, input, stats, last: None, total, tables }
    }

    fn terminal(&self) -> &Terminal {
        &self.session.terminal
    }

    /// Prints what is no answer, where it cannot spoil JSON.
    fn tell(&self, text: &str) {
        match self.terminal().format() {
            Format::Text => self.terminal().print(text),
            Format::Json => self.terminal().remark(text),
        }
    }

    /// `Err` comes from `halt/1`, or from input that cannot be read.
    pub(super) fn run(mut self) -> Flow<Done> {
        if self.input.is_interactive() {
            self.tell(concat!("mi ", env!("CARGO_PKG_VERSION"), ". Type `help.` or a goal."));
        }
        self.mix.warn_of_unknown(self.session.program());
        while !self.terminal().is_closed() && !self.terminal().interrupt.ends_command() {
            self.input.complete_from(self.session.program());
            let Some(text) = self.input.sentence("?- ")? else { break };
            self.restart();
            match Command::parse(&text, self.session.program()) {
                Ok(command) => self.carry_out(command)?,
                Err(error) => self.terminal().show(&error, &[]),
            }
        }
        Ok(self.total)
    }

    fn restart(&mut self) {
        if self.input.is_interactive() {
            self.terminal().interrupt.next_goal();
        }
        self.session.restart();
    }

    fn carry_out(&mut self, command: Command) -> Flow<()> {
        match command {
            Command::Help => self.tell(HELP),
            Command::Why(query) => return self.why(query),
            Command::ShowLayers => self.tell(&format!("layers({}).", self.mix)),
            Command::SetLayers(lists, weighing) => match self.mix.switched(&lists, weighing) {
                Ok(mix) => {
                    mix.warn_of_unknown(self.session.program());
                    self.mix = mix;
                    return self.carry_out(Command::ShowLayers);
                }
                Err(error) => self.terminal().show(&error, &[]),
            },
            Command::Make => return self.make(),
            Command::Forget => self.mix.forget_replies(),
            Command::Type => return self.type_clauses(),
            Command::Load(query) => return self.solve(query, false),
            Command::Solve(query) => {
                query.warning().into_iter().for_each(|warning| self.terminal().show(warning, &[]));
                self.last = Some((query.clone(), self.session.program().clone()));
                return self.solve(query, !self.mix.is_vanilla());
            }
        }
        Ok(())
    }

    fn solve(&mut self, query: Query, has_layers: bool) -> Flow<()> {
        let query = query.with_limits(self.session.limits());
        let mut answers = match has_layers {
            true => self.mix.answers(self.session.program(), &query),
            false => self.tables.clone().machine().into_answers(self.session.program(), &query),
        };
        let (found, ran_out) = self.offer(&mut answers, &query);
        let outcome = answers.finish();
        if ran_out
            && matches!(outcome.end, End::Exhausted)
            && self.terminal().format() == Format::Text
        {
            self.terminal().print("false.");
        }
        if self.stats {
            report::stats(self.terminal(), &outcome);
        }
        self.conclude(outcome, found)
    }

    /// Shows answers while they are wanted. Returns how many, and whether one more was sought in vain.
    fn offer(&mut self, answers: &mut Answers, query: &Query) -> (usize, bool) {
        let (mut found, mut wanted) = (0, Wanted::Next);
        while wanted != Wanted::Enough && !self.terminal().is_closed() {
            let Some(answer) = answers.next() else { return (found, true) };
            found += 1;
            let is_open = self.show(&answer, query);
            let is_last = !answers.may_have_more();
            wanted = match wanted {
                _ if is_last => Wanted::Enough,
                Wanted::All => Wanted::All,
                _ => self.input.wanted(),
            };
            if is_open {
                let ending = if wanted != Wanted::Enough { ";" } else { "." };
                self.write(&format!("{}{ending}\n", if is_last { "" } else { " " }));
            }
        }
        (found, false)
    }

    /// Returns whether the line has been left open, for the `;` or the full stop.
    fn show(&self, answer: &Answer, query: &Query) -> bool {
        let terminal = self.terminal();
        match (Explanation::of(answer), terminal.format()) {
            (Some(proof), _) => {
                let view = proofs::view(terminal, self.session.program());
                Printer::new(terminal, view, self.proof_format(), query)
                    .answer(answer, proof, None);
            }
            (None, Format::Json) => report::answer(terminal, answer),
            (None, Format::Text) => {
                terminal.print("");
                self.write(&answer_text(answer));
                return true;
            }
        }
        false
    }

    fn write(&self, text: &str) {
        // The loop stops when it sees that the output is closed.
        let _ = self.terminal().say(Channel::Output, text);
    }

    /// Reports how a search ended, and keeps the program that it left.
    fn conclude(&mut self, outcome: Outcome, answers: usize) -> Flow<()> {
        let done = report::outcome(self.terminal(), &outcome, answers);
        self.session.loaded = outcome;
        self.session.loaded.program.compact();
        self.count(done)
    }

    fn count(&mut self, Done { status, answers, calls }: Done) -> Flow<()> {
        self.total.answers += answers;
        self.total.calls += calls;
        if let Status::Halted(_) = status {
            return Err(Done { status, ..self.total });
        }
        if self.terminal().format() == Format::Json {
            let status = status.name();
            let result =
                json!({"type": "result", "status": status, "answers": answers, "calls": calls});
            self.terminal().print_json(&result);
        }
        Ok(())
    }

    fn proof_format(&self) -> mi::Format {
        match self.terminal().format() {
            Format::Text => mi::Format::Text,
            Format::Json => mi::Format::Json,
        }
    }

    fn why(&mut self, query: Option<Query>) -> Flow<()> {
        let subject = query.map(|query| (query, self.session.program().clone()));
        let Some((query, program)) = subject.or_else(|| self.last.clone()) else {
            let error = Diagnostic::error("there is no goal to explain yet");
            self.terminal().show(&error.with_hint("run one first, or write why(Goal)"), &[]);
            return Ok(());
        };
        let (why, query) =
            (Why::in_format(self.proof_format()), query.with_limits(self.session.limits()));
        let done = why.explain(self.terminal(), self.mix.clone(), &program, &query);
        self.count(done.unwrap_or_else(|done| done))
    }

    fn make(&mut self) -> Flow<()> {
        let mut names = self.session.refresh_data().unwrap_or_default();
        let mut seen = HashSet::new();
        let loaded: Vec<&Source> =
            self.session.program().sources().filter(|source| !source.is_data()).collect();
        let latest = loaded.into_iter().rev().filter(|source| seen.insert(source.name()));
        let mut changed = Vec::new();
        for old in latest {
            match old.path().map(|path| Source::from_file_within(path, &self.session.limits())) {
                Some(Ok(new)) if new.text() != old.text() => changed.insert(0, new),
                Some(Err(error)) => {
                    self.terminal().show(&Diagnostic::error(error.to_string()), &[])
                }
                _ => {}
            }
        }
        names.extend(changed.iter().map(|source| source.name().into()));
        self.tell(&match names.as_slice() {
            [] => "no file has changed".into(),
            names => format!("loading {}", names.join(", ")),
        });
        self.load(changed)
    }

    fn type_clauses(&mut self) -> Flow<()> {
        if self.input.is_interactive() {
            self.tell("Type clauses, and then Ctrl-D.");
        }
        let mut clauses = Vec::new();
        while let Some(clause) = self.input.sentence("|: ")?.filter(|own| own != "end_of_file.") {
            clauses.push(clause);
        }
        let name = format!("user{}", self.session.program().sources().count() + 1);
        self.restart();
        self.load(vec![Source::new(&name, &clauses.join("\n"))])
    }

    fn load(&mut self, sources: Vec<Source>) -> Flow<()> {
        let program = self.session.program().clone();
        let loaded = mi::machine().load(program, sources, &self.session.limits());
        let succeeded = !loaded.has_errors();
        self.conclude(loaded.outcome, succeeded.into())
    }
}
