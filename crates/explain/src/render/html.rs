//! The `html` format: one page that holds its style, its script and its data.

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::Scene;
use super::what_if::Advice;
use crate::explanation::{Explanation, Kind, Step};
use crate::listing::Listing;
use crate::phrase::{Phrase, Role, inert};
use crate::view::View;
use crate::what_if::WhatIf;

const PAGE: &str = include_str!("../../page/page.html");
const STYLE: &str =
    concat!(include_str!("../../page/palette.css"), include_str!("../../page/page.css"));
const SCRIPT: &str = include_str!("../../page/page.js");

/// The page has room for longer terms than a terminal has.
const LEAST_ROOM: usize = 160;

/// The `Data` of `page.js`, which documents each field.
#[derive(Default, Serialize)]
struct Data {
    title: String,
    sections: Vec<Section>,
    steps: Vec<PageStep>,
    clauses: Vec<Clause>,
    #[serde(rename = "whatIf", skip_serializing_if = "Option::is_none")]
    what_if: Option<Advice>,
}

#[derive(Serialize)]
struct Section {
    heading: String,
    roots: Vec<usize>,
}

#[derive(Serialize)]
struct PageStep {
    kind: Kind,
    says: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    goal: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    aside: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    origin: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    clause: Option<usize>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    children: Vec<usize>,
}

#[derive(Serialize)]
struct Clause {
    first: usize,
    marked: usize,
    lines: Vec<String>,
}

#[derive(Default)]
struct Builder<'a> {
    data: Data,
    clauses: FxHashMap<&'a mi_engine::Location, Option<usize>>,
}

impl<'a> Builder<'a> {
    fn section(&mut self, heading: &str, scene: &Scene<'a>) {
        let order = scene.outline.top_down();
        let mut numbers = vec![0; scene.explanation.nodes.len()];
        for (&(position, _), number) in order.iter().zip(self.data.steps.len()..) {
            numbers[position] = number;
        }
        let renumber = |positions: &[usize]| positions.iter().map(|&old| numbers[old]).collect();
        let room = scene.view.width.max(LEAST_ROOM);
        for &(position, is_open) in &order {
            let step = scene.outline.step(position);
            let says = scene.speaker.statement(step, room);
            let is_reworded = !scene.speaker.is_bare(step) && !step.is_placeholder();
            let folded = || scene.outline.fold(position);
            let page_step = PageStep {
                kind: step.kind,
                says: alternating(&says),
                goal: is_reworded.then(|| scene.speaker.prolog(&step.goal, room).to_string()),
                aside: (!is_open).then(folded).or_else(|| scene.speaker.aside(step, room)),
                origin: scene.origin(step),
                clause: self.clause(scene, step),
                children: renumber(if is_open { scene.outline.children(position) } else { &[] }),
            };
            self.data.steps.push(page_step);
        }
        let cause =
            scene.explanation.cause.iter().map(|cause| format!("— {}", inert(&cause.message)));
        let heading: Vec<_> =
            [inert(heading)].into_iter().chain(scene.cycles()).chain(cause).collect();
        let roots = renumber(&scene.outline.roots);
        self.data.sections.push(Section { heading: heading.join(" "), roots });
    }

    fn clause(&mut self, scene: &Scene<'a>, step: &'a Step) -> Option<usize> {
        let (location, clauses) = (step.location.as_ref()?, &mut self.data.clauses);
        *self.clauses.entry(location).or_insert_with(|| {
            let (clause, lines) = scene.listing.clause(location)?;
            let first = *clause.lines.start();
            clauses.push(Clause { first, marked: location.line, lines: lines.collect() });
            Some(clauses.len() - 1)
        })
    }
}

/// Words, a value, words, and so on.
fn alternating(phrase: &Phrase) -> Vec<String> {
    let starts_with_value = matches!(phrase.parts().next(), Some((Role::Value, _)));
    let parts = phrase.parts().map(|(_, text)| text.to_owned());
    starts_with_value.then(String::new).into_iter().chain(parts).collect()
}

pub(crate) fn page(
    view: &View,
    title: &str,
    sections: &[(&str, &Explanation)],
    what_if: Option<&WhatIf>,
) -> String {
    let listing = Listing::new(view.program.as_ref());
    let mut builder = Builder::default();
    builder.data.title = inert(title);
    builder.data.what_if = what_if.map(|what_if| Advice::new(view, what_if));
    for (heading, explanation) in sections {
        builder.section(heading, &Scene::new(view, explanation, &listing));
    }
    // With no `<` in it, nothing in the data can end its element.
    let data = serde_json::to_string(&builder.data).unwrap_or_default().replace('<', "\\u003c");
    // The data goes in last, so that nothing in it is taken for a marker.
    PAGE.replacen("/*STYLE*/", STYLE, 1)
        .replacen("/*SCRIPT*/", SCRIPT, 1)
        .replacen("/*DATA*/", &data, 1)
}
