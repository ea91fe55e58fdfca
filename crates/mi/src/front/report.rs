//! The words for an answer, and for a search that may have missed some.

use mi_engine::{Answer, End, Outcome, Undefined};
use mi_meta::{Certainty, Unasked};
use mi_probability::Probability;

/// An answer's bindings as they have been written, with what the layers say of it.
pub fn annotated(bindings: String, answer: &Answer) -> String {
    let (probability, is_bare) = (answer.notes.get::<Probability>(), bindings == "true");
    let is_undefined = answer.notes.get::<Undefined>().is_some();
    let mut text = match probability {
        Some(probability) if is_bare => answer.names().write(&probability.goal),
        _ if is_bare && is_undefined => "undefined".into(),
        _ if is_undefined => bindings + "  (undefined)",
        _ => bindings,
    };
    text.extend(answer.notes.get::<Certainty>().map(|own| format!("  (confidence {own})")));
    text.extend(probability.map(|own| format!("  (probability {own})")));
    text
}

/// An answer as the toplevel shows it.
pub fn answer_text(answer: &Answer) -> String {
    annotated(answer.to_string(), answer)
}

/// Why a search that gave so many answers might have given more.
pub fn remarks(outcome: &Outcome, answers: usize) -> impl Iterator<Item = String> {
    let unasked =
        outcome.notes.get().filter(|_| answers == 0).map(|Unasked { goal, names, .. }| {
            format!("hint: {} is askable, and `-l ask` would ask about it", names.write(goal))
        });
    let cut_off = "undecided: the search was cut off, so there may be other answers";
    unasked.into_iter().chain(matches!(outcome.end, End::CutOff).then(|| cut_off.into()))
}
