//! Runs Joachim Schimpf's ISO test patterns, which are kept outside the project.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{env, fs};

use argh::FromArgs;
use mi_engine::{Host, Interpreter, Limits, Machine, Program, Query, Source};
use mi_term::{Atom, Dialect, LineIndex, Reader, Specifier, Syntax, Term};

use crate::Result;

/// How many cases pass today. `docs/conformance.md` explains the rest.
const EXPECTED: usize = 908;

/// Run the ISO test patterns in the strict dialect, and list the misses by kind.
#[derive(FromArgs)]
#[argh(subcommand, name = "conformance")]
pub(crate) struct Options {
    /// the folder that holds iso.tst
    #[argh(positional)]
    folder: PathBuf,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Miss {
    Unreadable,
    Succeeded,
    Failed,
    WrongAnswer,
    Raised,
    RaisedAnother,
    NoVerdict,
}

impl Miss {
    fn heading(self) -> &'static str {
        match self {
            Miss::Unreadable => "could not be read",
            Miss::Succeeded => "succeeded, and should not",
            Miss::Failed => "failed, and should not",
            Miss::WrongAnswer => "gave another answer",
            Miss::Raised => "raised an error, and should not",
            Miss::RaisedAnother => "raised another error",
            Miss::NoVerdict => "did not finish",
        }
    }
}

impl Options {
    pub(crate) fn run(self) -> Result {
        let suite = Source::from_file(self.folder.join("iso.tst"))?;
        let folder = self.folder.canonicalize()?;
        // The cases open these files by name, and create others beside them.
        let scratch = tempfile::tempdir()?;
        fs::write(scratch.path().join("hello"), "hello.\nworld.\n")?;
        fs::write(scratch.path().join("empty"), "")?;
        env::set_current_dir(scratch.path())?;

        let (text, syntax, mut program) = (suite.text(), suite_syntax()?, judge(&folder)?);
        let (mut reader, lines) = (Reader::new(text), LineIndex::new(text));
        let (mut passed, mut misses) = (0, BTreeMap::<Miss, Vec<String>>::new());
        while let Some(read) = reader.read(&syntax) {
            let (span, miss) = match read {
                Ok(case) if case.term.functor() == Some(("fixme", 1)) => continue,
                Ok(case) => (case.span, run_case(&mut program, case.term)),
                Err(error) => (error.span, Some((Miss::Unreadable, error.to_string()))),
            };
            let Some((kind, detail)) = miss else {
                passed += 1;
                continue;
            };
            let case = text[span.range()].split_whitespace().collect::<Vec<_>>().join(" ");
            let entry = format!("  line {}: {case}\n      {detail}", lines.line(span.start));
            misses.entry(kind).or_default().push(entry.trim_end().to_owned());
        }
        env::set_current_dir(folder)?;

        for (kind, cases) in &misses {
            println!("{} {}:\n{}\n", cases.len(), kind.heading(), cases.join("\n"));
        }
        let total = passed + misses.values().map(Vec::len).sum::<usize>();
        println!("{passed} of {total} cases pass");
        if passed < EXPECTED { Err(format!("at least {EXPECTED} should").into()) } else { Ok(()) }
    }
}

fn suite_syntax() -> Result<Syntax> {
    let mut syntax = Syntax::new(Dialect::Iso);
    for (priority, specifier, name) in [
        (1200, Specifier::Fx, "fixme"),
        (1150, Specifier::Xfx, "should_give"),
        (1150, Specifier::Xfx, "should_throw"),
        (1150, Specifier::Xf, "should_fail"),
    ] {
        syntax.operators.define(priority, specifier, &Atom::new(name))?;
    }
    Ok(syntax)
}

/// The program that judges cases, and knows where the suite's own programs are.
fn judge(folder: &Path) -> Result<Program> {
    let empty = Program::new(Dialect::Iso).with_host(Host::default().with_files());
    let folder = Term::atom(folder.to_string_lossy().as_ref());
    let sources = [
        Source::new("judge.pl", include_str!("judge.pl")),
        Source::new("folder", &format!(":- nb_setval(suite, {folder}).")),
    ];
    Ok(Machine::new().load(empty, sources, &Limits::default()).into_program()?)
}

/// Leaves the program as the case does, since later cases use the clauses and streams of earlier ones.
fn run_case(program: &mut Program, case: Term) -> Option<(Miss, String)> {
    let shifted = case.map_variables(|variable| Term::var(variable.index() + 1));
    let goal = Term::compound("case_verdict", [shifted, Term::var(0)]);
    let limits = Limits::default().with_timeout(Duration::from_secs(10));
    let query = Query::new(goal, ["Verdict"], program.syntax()).with_limits(limits);
    let mut machine = Machine::new();
    let mut answers = machine.solve(program, &query);
    let verdict = answers.next().and_then(|answer| answer.get("Verdict").cloned());
    *program = answers.finish().program;
    let kind = match verdict.as_ref().and_then(Term::functor) {
        Some(("passed", _)) => return None,
        Some(("succeeded", _)) => Miss::Succeeded,
        Some(("failed", _)) => Miss::Failed,
        Some(("answered", _)) => Miss::WrongAnswer,
        Some(("raised", _)) => Miss::Raised,
        Some(("raised_another", _)) => Miss::RaisedAnother,
        _ => Miss::NoVerdict,
    };
    let ball = verdict.as_ref().and_then(|verdict| verdict.args().first());
    Some((kind, ball.map(Term::to_string).unwrap_or_default()))
}
