//! Runs goals and puts what came of them into one line.

use std::path::Path;
use std::sync::Arc;

use mi_engine::{
    Answer, End, Host, Layers, Limits, Machine, Outcome, Program, Query, Source, Transcript,
};
use mi_memo::{Memo, RidRedundant, Tabling};
use mi_meta::{Proofs, Trace};

fn machine<'l>() -> Machine<'l> {
    Machine::new().with((Tabling::new(), RidRedundant::new()))
}

#[track_caller]
pub(crate) fn load(text: &str) -> Program {
    let empty = mi_memo::with_library(Program::default());
    let loaded = machine().load(empty, [Source::new("test.pl", text)], &Limits::default());
    loaded.into_program().unwrap_or_else(|error| panic!("{error}\n{text}"))
}

/// One of the programs in `programs/memo`.
pub(crate) fn example(name: &str) -> Program {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../programs/memo");
    load(&std::fs::read_to_string(folder.join(name)).unwrap())
}

pub(crate) struct Run {
    pub(crate) answers: Vec<Answer>,
    pub(crate) outcome: Outcome,
    /// What it wrote, its answers, and the exception or limit that ended them, joined by ` ; `.
    pub(crate) text: String,
}

/// Enough for every test that does not recompute, and far too few for one that does.
pub(crate) fn limits() -> Limits {
    Limits::default().with_max_calls(3_000_000)
}

pub(crate) fn run<'l>(program: &Program, layers: impl Layers<'l>, goal: &str) -> Run {
    run_within(program, layers, goal, limits())
}

pub(crate) fn run_within<'l>(
    program: &Program,
    layers: impl Layers<'l>,
    goal: &str,
    limits: Limits,
) -> Run {
    let output = Arc::new(Transcript::default());
    let program = program.clone().with_host(Host::default().with_console(output.clone()));
    let query = Query::parse(goal, program.syntax()).unwrap().with_limits(limits);
    let mut stream = machine().with(layers).into_answers(&program, &query);
    let answers: Vec<_> = stream.by_ref().collect();
    let mut parts: Vec<_> = answers.iter().map(Answer::to_string).collect();
    let (outcome, anonymous) = (stream.finish(), Query::parse("true", program.syntax()).unwrap());
    parts.extend(match &outcome.end {
        End::Exhausted => parts.is_empty().then(|| "false".into()),
        End::Error(exception) => {
            let formal =
                exception.ball.args_of("error").map_or(&exception.ball, |[formal, _]| formal);
            Some(format!("throw: {}", anonymous.names().write(formal)))
        }
        End::Limit(limit) => Some(limit.to_string()),
        end => Some(format!("{end:?}")),
    });
    Run { answers, outcome, text: output.take() + &parts.join(" ; ") }
}

pub(crate) fn collecting_always() -> Limits {
    let mut limits = limits();
    limits.collect_always = true;
    limits
}

/// Checks lines of `Goal ==> Expected` under the memo, alone, with all history and ports, and with
/// a collection at every call. `without` says that they must hold without the memo too.
#[track_caller]
pub(crate) fn check(program: &Program, without: bool, cases: &str) {
    for case in cases.lines().map(str::trim).filter(|line| !line.is_empty()) {
        let (goal, expected) = case.split_once(" ==> ").unwrap();
        for memo in [true, false].into_iter().filter(|&memo| memo || without) {
            let memo = || memo.then(Memo::new);
            let watched = || (memo(), Proofs, Trace::new(|_: &_| {}));
            assert_eq!(run(program, memo(), goal).text, expected, "{goal}");
            assert_eq!(run(program, watched(), goal).text, expected, "watched: {goal}");
            let collected = run_within(program, (memo(), Proofs), goal, collecting_always());
            assert_eq!(collected.text, expected, "collected: {goal}");
        }
    }
}
