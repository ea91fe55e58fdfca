//! An explanation as text and as a page.

use mi::engine::{Outcome, Program};
use mi::front::{Account, Inferred, annotated, postscript};
use mi::{Answer, Conclusion, Explanation, Format, View};
use serde::Serialize;

use crate::messages::Ending;
use crate::question::Question;

#[derive(Serialize)]
pub(crate) struct Why {
    text: String,
    html: Option<String>,
    /// What the page has no place for.
    details: Vec<String>,
    stoppage: Option<String>,
    ending: Ending,
}

struct Findings {
    /// Each is of an answer, or of a failure.
    explanations: Vec<(Option<Answer>, Explanation)>,
    found: usize,
    outcome: Outcome,
    stoppage: Option<String>,
}

fn infer(program: &Program, question: &Question, wanted: Option<usize>) -> Findings {
    let Inferred { found, accounts, outcome } =
        Inferred::explain(&question.mix, program, &question.query, wanted, 1);
    let explanations = accounts.into_iter().map(|(account, explanation)| match account {
        Account::Derivation { answer, .. } => (Some(found[answer].clone()), explanation),
        Account::Failure => (None, explanation),
    });
    Findings { explanations: explanations.collect(), found: found.len(), outcome, stoppage: None }
}

fn search(program: &Program, question: &Question, wanted: usize, view: &View) -> Findings {
    let mut proofs = question.mix.explainer(program, &question.query).answers(wanted).start();
    let mut explanations: Vec<_> =
        proofs.by_ref().map(|proved| (Some(proved.answer), proved.explanation)).collect();
    let found = explanations.len();
    let Conclusion { outcome, why_not, stoppage, .. } = proofs.finish();
    explanations.extend(why_not.map(|why_not| (None, why_not)));
    Findings { explanations, found, outcome, stoppage: stoppage.map(|own| view.stoppage(&own)) }
}

pub(crate) fn explain(
    program: &Program,
    question: &Question,
    wanted: Option<usize>,
    view: &View,
) -> Why {
    let Findings { explanations, found, outcome, stoppage } = match question.mix.infers() {
        true => infer(program, question, wanted),
        false => search(program, question, wanted.unwrap_or(1), view),
    };
    let heading = |(answer, _): &(Option<Answer>, _)| {
        answer.as_ref().map_or("false".into(), |answer| annotated(view.heading(answer), answer))
    };
    let headings: Vec<_> = explanations.iter().map(heading).collect();
    let (mut sections, mut texts, mut details) = (Vec::new(), Vec::new(), Vec::new());
    for (heading, (answer, explanation)) in headings.iter().zip(&explanations) {
        let tree = view.render_under(answer.as_ref(), explanation, Format::Text);
        let after = answer.as_ref().map(postscript).filter(|text| !text.is_empty());
        texts.extend([format!("{heading}\n{tree}")].into_iter().chain(after.clone()));
        details.extend(after);
        details.extend(explanation.conflict.iter().map(|conflict| view.conflict(conflict)));
        sections.push((heading.as_str(), explanation));
    }
    texts.extend(stoppage.clone());
    let query = &question.query;
    let title = query.names().write_with(query.goal(), |writer| writer.number_vars(false));
    Why {
        text: texts.join("\n"),
        html: (!sections.is_empty()).then(|| view.page(&title, &sections)),
        details,
        stoppage,
        ending: Ending::of(&outcome, found),
    }
}
