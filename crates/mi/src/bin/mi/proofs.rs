//! Prints explanations, in any of their formats.

use std::io;

use mi::engine::{Program, Query};
use mi::explain::{Cause, Stoppage};
use mi::front::{self, annotated, one_of};
use mi::layers::Probability;
use mi::{Answer, Diagnostic, Explanation, Format, Rank, View, WhatIf};
use serde_json::{Value, json};
use terminal_size::{Height, Width, terminal_size_of};

use crate::status::Flow;
use crate::terminal::{Terminal, is_coloured};
use crate::{escape, postscript, report};

pub(crate) fn format(name: &str) -> Result<Format, String> {
    use Format::{Dot, Html, Json, Rules, Term, Text};
    one_of(
        name,
        &[
            ("text", Text),
            ("json", Json),
            ("rules", Rules),
            ("term", Term),
            ("dot", Dot),
            ("html", Html),
        ],
    )
}

/// Whether the format is for some other program to read, and has no place for what this one writes.
pub(crate) fn is_document(format: Format) -> bool {
    matches!(format, Format::Term | Format::Dot | Format::Html)
}

/// Carries out `--compact`, as far as `done` goes.
pub(crate) fn compact(terminal: &Terminal, format: Format) -> Flow<()> {
    if format != Format::Json {
        let error = Diagnostic::error("--compact is a form of JSON");
        return Err(terminal.fail(&error.with_hint("add `--format json`")));
    }
    terminal.compact_json();
    Ok(())
}

/// A view that suits the terminal, if there is one. Bad wordings are reported.
pub(crate) fn view(terminal: &Terminal, program: &Program) -> View {
    /// For the answer above the tree, and the prompts around it.
    const SPARED: usize = 3;
    let view = View::new(program).with_colour(is_coloured(&io::stdout()));
    view.warnings().iter().for_each(|warning| terminal.show(warning, &[]));
    match terminal_size_of(io::stdout()) {
        Some((Width(width), Height(height))) => view
            .with_width(usize::from(width).min(160))
            .with_lines(Some(usize::from(height).saturating_sub(SPARED).max(16))),
        None => view.with_lines(Some(39)),
    }
}

pub(crate) struct Printer<'a> {
    terminal: &'a Terminal,
    view: View,
    format: Format,
    query: String,
    /// One page holds every explanation, so it waits for the last.
    sections: Vec<(String, Explanation)>,
    has_printed: bool,
}

impl<'a> Printer<'a> {
    pub(crate) fn new(terminal: &'a Terminal, view: View, format: Format, query: &Query) -> Self {
        let query = query.names().write_with(query.goal(), |writer| writer.number_vars(false));
        Printer { terminal, view, format, query, sections: Vec::new(), has_printed: false }
    }

    pub(crate) fn answer(&mut self, answer: &Answer, explanation: Explanation, rank: Option<Rank>) {
        if self.format != Format::Json {
            let mut heading = annotated(self.view.heading(answer), answer);
            heading.extend(rank.map(|rank| format!("  ({rank})")));
            self.section(heading, Some(answer), explanation);
            return self.postscript(front::postscript(answer));
        }
        let mut object = self.answer_json(answer);
        if let Some(Rank { number, found, is_complete, .. }) = rank {
            object["derivation"] =
                json!({"number": number, "found": found, "complete": is_complete});
        }
        self.with_proof(&object, explanation);
    }

    fn with_proof(&self, object: &Value, explanation: Explanation) {
        let table = self.view.render(&explanation, Format::Json);
        drop(explanation);
        self.json(object, "\"proof\":", table);
    }

    /// One of the likeliest derivations of an answer that has a probability, numbered from 1.
    pub(crate) fn derivation(&mut self, answer: &Answer, explanation: Explanation, number: usize) {
        match self.format {
            _ if number == 1 => self.answer(answer, explanation, None),
            Format::Json => {
                let mut object = self.answer_json(answer);
                object["derivation"]["number"] = json!(number);
                self.with_proof(&object, explanation);
            }
            _ => {
                let heading = annotated(self.view.heading(answer), answer);
                self.section(
                    format!("{heading}  (derivation {number})"),
                    Some(answer),
                    explanation,
                );
            }
        }
    }

    fn answer_json(&self, answer: &Answer) -> Value {
        let mut object = report::answer_json(answer);
        // The checker puts the bindings into the query, so it needs that and not the answered goal.
        if answer.notes.get::<Probability>().is_none() || answer.bindings().next().is_some() {
            object["query"] = json!(self.query);
        }
        postscript::add_json(answer, &mut object);
        object
    }

    pub(crate) fn why_not(&mut self, explanation: Explanation) {
        if self.format != Format::Json {
            let conflict = explanation.conflict.iter().filter(|_| is_document(self.format));
            conflict.for_each(|own| self.terminal.remark_rendered(&self.view.conflict(own)));
            return self.section("false".into(), None, explanation);
        }
        let table = self.view.render(&explanation, Format::Json);
        self.json(&json!({"type": "why_not"}), "", table[1..table.len() - 1].into());
        explanation.conflict.iter().for_each(|own| self.terminal.print_json(&own.to_json()));
    }

    pub(crate) fn stoppage(&self, stoppage: &Stoppage) {
        self.afterword(&stoppage.to_json(), &self.view.stoppage(stoppage));
    }

    pub(crate) fn cause(&self, cause: &Cause) {
        self.afterword(
            &json!({"type": "cause", "cause": cause.to_json()}),
            &self.view.cause(cause),
        );
    }

    fn postscript(&self, text: String) {
        match self.format {
            _ if text.is_empty() => {}
            format if is_document(format) => self.terminal.remark(text.trim_end()),
            _ => self.terminal.print(&format!("\n{}", text.trim_end())),
        }
    }

    /// A document has no place for it, so it then goes to standard error.
    fn afterword(&self, object: &Value, text: &str) {
        let gap = if self.has_printed { "\n" } else { "" };
        match self.format {
            Format::Json => self.terminal.print_json(object),
            format if is_document(format) => self.terminal.remark_rendered(text),
            _ => self.terminal.print_rendered(&format!("{gap}{text}")),
        }
    }

    /// Adds fields as text, because a large table would take far more memory as a `Value`.
    fn json(&self, object: &Value, key: &str, mut fields: String) {
        let start = object.to_string();
        fields.insert_str(0, &format!("{},{key}", &start[..start.len() - 1]));
        fields.push('}');
        self.terminal.print_rendered(&escape::json(&fields));
    }

    fn section(&mut self, heading: String, answer: Option<&Answer>, explanation: Explanation) {
        let comment = match self.format {
            Format::Html => return self.sections.push((heading, explanation)),
            Format::Term => "% ",
            Format::Dot => "// ",
            _ => "",
        };
        let gap = if std::mem::replace(&mut self.has_printed, true) { "\n" } else { "" };
        let after = if self.format == Format::Rules { "\n\n" } else { "\n" };
        self.terminal.print_rendered(&format!("{gap}{comment}{heading}{after}"));
        self.terminal.print_rendered(&self.view.render_under(answer, &explanation, self.format));
    }

    pub(crate) fn finish(&self, what_if: Option<&WhatIf>) {
        let sections: Vec<_> =
            self.sections.iter().map(|(heading, own)| (&**heading, own)).collect();
        let (view, print) = (&self.view, |text: &str| self.terminal.print_rendered(text));
        match (what_if, self.format) {
            (None, _) if sections.is_empty() => {}
            (None, _) => print(&view.page(&self.query, &sections)),
            (Some(what_if), Format::Html) => {
                print(&view.page_with(&self.query, &sections, what_if))
            }
            (Some(what_if), Format::Json) => {
                view.what_if(what_if, Format::Json)
                    .lines()
                    .for_each(|own| print(&escape::json(own)));
            }
            (Some(what_if), format) => print(&format!("\n{}", view.what_if(what_if, format))),
        }
    }
}
