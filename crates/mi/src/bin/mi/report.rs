//! Prints answers, and how a search ended.

use std::io::IsTerminal;

use mi::engine::{End, Outcome, ProofTooLarge};
use mi::front::{answer_text, remarks};
use mi::layers::{Certainty, MemoStats, Probability, TableStats};
use mi::{Answer, Diagnostic, Exception, Limit, Undefined};
use serde_json::{Map, Value, json};

use crate::cuts;
use crate::options::Format;
use crate::status::{Done, Status};
use crate::terminal::Terminal;

pub(crate) fn bindings_json(answer: &Answer) -> Value {
    let bindings =
        answer.bindings().map(|(name, value)| (name, answer.names().write(value).into()));
    bindings.collect::<Map<_, _>>().into()
}

pub(crate) fn answer_json(answer: &Answer) -> Value {
    let mut object = json!({"type": "answer", "bindings": bindings_json(answer)});
    if !answer.constraints().is_empty() {
        object["constraints"] =
            answer.constraints().iter().map(|goal| answer.names().write(goal)).collect();
    }
    if let Some(certainty) = answer.notes.get::<Certainty>() {
        object["confidence"] = json!(certainty.value());
    }
    if let Some(Probability { value, goal, .. }) = answer.notes.get() {
        object["query"] =
            json!(answer.names().write_with(goal, |writer| writer.number_vars(false)));
        object["probability"] = json!(value);
    }
    if answer.notes.get::<Undefined>().is_some() {
        object["truth"] = json!("undefined");
    }
    object
}

pub(crate) fn answer(terminal: &Terminal, answer: &Answer) {
    match terminal.format() {
        Format::Text => terminal.print(&answer_text(answer)),
        Format::Json => terminal.print_json(&answer_json(answer)),
    }
}

/// Says why the search ended, unless it simply ran out.
pub(crate) fn outcome(terminal: &Terminal, outcome: &Outcome, answers: usize) -> Done {
    terminal.note_losses(outcome);
    cuts::report(terminal, &outcome.notes);
    remarks(outcome, answers).for_each(|remark| terminal.remark(&remark));
    match &outcome.end {
        End::Error(exception) => terminal.show(&exception.diagnostic, &callers(exception)),
        End::Limit(Limit::Cancelled) => interrupted(terminal),
        End::Limit(limit) if outcome.notes.get::<ProofTooLarge>().is_some() => {
            terminal.show(&proof_too_large(*limit), &[]);
        }
        End::Limit(limit) => terminal.show(&limit_reached(*limit, answers), &[]),
        _ => {}
    }
    Done { status: Status::of(outcome, answers), answers, calls: outcome.stats.calls }
}

/// Like [`outcome`], for a load. `mi why` does not watch directives.
pub(crate) fn unfinished_load(terminal: &Terminal, outcome: &Outcome) -> Done {
    let End::Limit(limit @ Limit::Memory(_)) = outcome.end else {
        return self::outcome(terminal, outcome, 0);
    };
    let hint = "if a directive loops, take it out and give its goal to `mi why -q`; if not, raise --max-memory";
    terminal.show(&Diagnostic::error(limit.to_string()).with_hint(hint), &[]);
    Done { status: Status::of(outcome, 0), answers: 0, calls: outcome.stats.calls }
}

/// Like [`outcome`], before a report that shows the calls.
pub(crate) fn stopped(terminal: &Terminal, outcome: &Outcome, answers: usize) -> Done {
    terminal.note_losses(outcome);
    cuts::report(terminal, &outcome.notes);
    match &outcome.end {
        End::Error(exception) => terminal.show(&exception.diagnostic, &[]),
        End::Limit(Limit::Cancelled) => interrupted(terminal),
        End::Limit(limit) if outcome.notes.get::<ProofTooLarge>().is_some() => {
            terminal.show(&proof_too_large(*limit), &[]);
        }
        End::Limit(limit) => terminal.show(&Diagnostic::error(limit.to_string()), &[]),
        _ => {}
    }
    Done { status: Status::of(outcome, answers), answers, calls: outcome.stats.calls }
}

fn proof_too_large(limit: Limit) -> Diagnostic {
    let hint = "the goal has an answer, but its proof does not fit; raise --max-memory";
    Diagnostic::error(limit.to_string()).with_hint(hint)
}

fn interrupted(terminal: &Terminal) {
    // A terminal has echoed `^C`.
    terminal.remark(if std::io::stderr().is_terminal() { "\ninterrupted" } else { "interrupted" });
}

fn callers(exception: &Exception) -> Vec<String> {
    const MOST_SHOWN: usize = 6;
    let mut callers: Vec<_> = exception.callers.iter().collect();
    callers.dedup_by_key(|caller| &caller.location);
    let outer = callers.into_iter().skip(1).take(MOST_SHOWN);
    outer.map(|caller| format!("called from {} at {}", caller.predicate, caller.location)).collect()
}

fn limit_reached(limit: Limit, answers: usize) -> Diagnostic {
    let diagnostic = Diagnostic::error(limit.to_string());
    // Without the option it would stop at the first answer, before the loop.
    let why = if answers == 0 { "mi why" } else { "mi why --all" };
    match limit {
        Limit::Memory(_) => diagnostic.with_hint(format!(
            "if the program loops, `{why}` shows where; if not, raise --max-memory"
        )),
        _ => diagnostic,
    }
}

pub(crate) fn stats(terminal: &Terminal, outcome: &Outcome) {
    let stats = outcome.stats;
    terminal.remark(&format!(
        "{} calls, {:.3} s, {:.1} MB, {} collections",
        stats.calls,
        stats.time.as_secs_f64(),
        stats.peak_memory as f64 / f64::from(1 << 20),
        stats.collections,
    ));
    if let Some(TableStats { tables, answers, .. }) = outcome.notes.get() {
        terminal.remark(&format!("tabling: tables {tables}, answers {answers}"));
    }
    if let Some(memo) = outcome.notes.get::<MemoStats>() {
        terminal.remark(&format!("memo: hits {}", memo.hits()));
        memo.predicates.iter().for_each(|predicate| terminal.remark(&format!("  {predicate}")));
    }
}
