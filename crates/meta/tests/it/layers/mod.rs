//! The layers, alone and mixed.

mod ask;
mod bounds;
mod confidence;
mod cut_off;
mod properties;
mod trace;

use mi_engine::{Answer, End, Layers, Limits, Machine, Outcome, Program, Query};
use mi_meta::Certainty;

struct Run {
    answers: Vec<Answer>,
    outcome: Outcome,
}

/// Takes at most `wanted` answers, and stops a search that runs away.
fn run_for<'l>(wanted: usize, layers: impl Layers<'l>, program: &str, goal: &str) -> Run {
    let program = Program::from_text(program).unwrap();
    let limits = Limits::default().with_max_calls(5_000_000);
    let query = Query::parse(goal, program.syntax()).unwrap().with_limits(limits);
    let mut search = Machine::new().with(layers).into_answers(&program, &query);
    Run { answers: search.by_ref().take(wanted).collect(), outcome: search.finish() }
}

fn run<'l>(layers: impl Layers<'l>, program: &str, goal: &str) -> Run {
    run_for(usize::MAX, layers, program, goal)
}

impl Run {
    fn bindings(&self) -> Vec<String> {
        self.answers.iter().map(Answer::to_string).collect()
    }

    fn end(&self) -> String {
        match &self.outcome.end {
            End::Exhausted => "end".into(),
            End::CutOff => "cut off".into(),
            End::Error(exception) => exception.diagnostic.message.clone(),
            other => format!("{other:?}").to_lowercase(),
        }
    }

    /// Each answer with its confidence, if it has one, and then the end.
    fn summary(&self) -> String {
        let show = |answer: &Answer| match answer.notes.get::<Certainty>() {
            Some(certainty) => format!("{answer} @ {certainty}"),
            None => answer.to_string(),
        };
        self.answers.iter().map(show).chain([self.end()]).collect::<Vec<_>>().join(" | ")
    }
}

/// Each case is a goal and the summary of its run.
#[track_caller]
fn check<'l, L: Layers<'l>>(layers: impl Fn() -> L, program: &str, cases: &[(&str, &str)]) {
    let wrong: Vec<_> = cases
        .iter()
        .map(|&(goal, expected)| (goal, expected, run(layers(), program, goal).summary()))
        .filter(|(_, expected, found)| expected != found)
        .collect();
    assert!(wrong.is_empty(), "goal, expected, found: {wrong:#?}");
}
