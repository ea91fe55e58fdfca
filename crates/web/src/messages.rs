//! The plain objects that go to JavaScript.

use mi::engine::{End, Names, Outcome, Severity};
use mi::front::{Cut, Status, annotated, answer_text, remarks};
use mi::{Answer, Diagnostic, Explanation, Format, Undefined, View, layers};
use serde::Serialize;
use wasm_bindgen::prelude::*;

pub(crate) fn to_js(message: &impl Serialize) -> JsValue {
    let serializer = serde_wasm_bindgen::Serializer::new();
    message.serialize(&serializer).unwrap_or_else(JsValue::from)
}

#[derive(Serialize)]
pub(crate) struct Problem {
    severity: &'static str,
    message: String,
    hint: Option<String>,
    place: Option<Place>,
}

#[derive(Serialize)]
struct Place {
    file: String,
    line: usize,
    column: usize,
    length: usize,
}

impl From<&Diagnostic> for Problem {
    fn from(diagnostic: &Diagnostic) -> Problem {
        Problem {
            severity: if diagnostic.severity == Severity::Warning { "warning" } else { "error" },
            message: diagnostic.message.clone(),
            hint: diagnostic.hint.clone(),
            place: diagnostic.excerpt.as_ref().map(|excerpt| Place {
                file: excerpt.location.file.to_string(),
                line: excerpt.location.line,
                column: excerpt.location.column,
                length: excerpt.text[excerpt.marked.clone()].chars().count(),
            }),
        }
    }
}

/// What is thrown when nothing could be run.
pub(crate) struct Refusal(pub(crate) Vec<Diagnostic>);

impl From<Box<Diagnostic>> for Refusal {
    fn from(diagnostic: Box<Diagnostic>) -> Refusal {
        Refusal(vec![*diagnostic])
    }
}

impl From<String> for Refusal {
    fn from(message: String) -> Refusal {
        Refusal(vec![Diagnostic::error(message)])
    }
}

impl From<Refusal> for JsValue {
    fn from(refusal: Refusal) -> JsValue {
        to_js(&refusal.0.iter().map(Problem::from).collect::<Vec<_>>())
    }
}

#[derive(Serialize)]
pub(crate) struct Solution {
    text: String,
    bindings: Vec<(String, String)>,
    constraints: Vec<String>,
    truth: &'static str,
    confidence: Option<f64>,
    probability: Option<f64>,
    proof: Option<String>,
}

impl From<&Answer> for Solution {
    fn from(answer: &Answer) -> Solution {
        let (names, notes) = (answer.names(), &answer.notes);
        Solution {
            text: answer_text(answer),
            bindings: answer.bindings().map(|(name, value)| (name, names.write(value))).collect(),
            constraints: answer.constraints().iter().map(|goal| names.write(goal)).collect(),
            truth: if notes.get::<Undefined>().is_some() { "undefined" } else { "true" },
            confidence: notes.get::<layers::Certainty>().map(|own| own.value()),
            probability: notes.get::<layers::Probability>().map(|own| own.value),
            proof: None,
        }
    }
}

impl Solution {
    /// With its proof as text, if it has one.
    pub(crate) fn proved(mut answer: Answer, view: &View) -> Solution {
        let Some(proof) = Explanation::take_from(&mut answer) else {
            return Solution::from(&answer);
        };
        Solution {
            text: annotated(view.heading(&answer), &answer),
            proof: Some(view.render_under(Some(&answer), &proof, Format::Text)),
            ..Solution::from(&answer)
        }
    }
}

/// How a search ended.
#[derive(Serialize)]
pub(crate) struct Ending {
    status: &'static str,
    calls: f64,
    seconds: f64,
    notes: Vec<String>,
    limit: Option<String>,
    halt: Option<i32>,
    exception: Option<Exception>,
}

#[derive(Serialize)]
struct Exception {
    diagnostic: Problem,
    ball: String,
    formal: Option<String>,
}

impl Ending {
    pub(crate) fn of(outcome: &Outcome, answers: usize) -> Ending {
        let (limit, exception, halt) = match &outcome.end {
            End::Limit(limit) => (Some(limit.to_string()), None, None),
            End::Error(exception) => (None, Some(exception), None),
            End::Halt(status) => (None, None, Some(*status)),
            _ => (None, None, None),
        };
        let write = |term| Names::default().write(term);
        let cuts = Cut::all(&outcome.notes).map(|cut| cut.text());
        Ending {
            status: Status::of(outcome, answers).name(),
            calls: outcome.stats.calls as f64,
            seconds: outcome.stats.time.as_secs_f64(),
            notes: cuts.chain(remarks(outcome, answers)).collect(),
            limit,
            halt,
            exception: exception.map(|exception| Exception {
                diagnostic: Problem::from(&exception.diagnostic),
                ball: write(&exception.ball),
                formal: exception.ball.args_of("error").map(|[formal, _]| write(formal)),
            }),
        }
    }
}
