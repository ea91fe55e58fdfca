//! The questions of the `ask` layer, and the lines that answer them.

use std::io;
use std::sync::Arc;

use mi_engine::Diagnostic;
use mi_explain::View;
use mi_meta::{Question, Reply, Respondent, TraceEvent};
use mi_term::{Syntax, Term, read_term};

use super::cuts::place;

/// The person whom layers speak to.
pub trait User: Send + Sync {
    /// Shows a line that is no answer.
    fn remark(&self, line: &str);

    /// Shows a port of the `trace` layer.
    fn trace(&self, event: &TraceEvent) {
        self.remark(&event.to_string());
    }

    /// Shows a warning.
    fn warn(&self, warning: &Diagnostic);

    /// The line that is typed at a prompt, or `None` at the end of the input.
    fn reply(&self, prompt: &str) -> io::Result<Option<String>>;
}

pub(super) struct Dialogue(pub(super) Arc<dyn User>);

impl Dialogue {
    fn explain(&self, question: &mut Question) {
        const MOST_SHOWN: usize = 20;
        let (reasons, view) = (question.reasons(), View::new(question.program()));
        if reasons.is_empty() {
            self.0.remark("  the query asks it");
        }
        for call in reasons.iter().take(MOST_SHOWN) {
            let goal = match view.wording(&call.goal, question.names()) {
                Some(words) => format!("that {words}"),
                None => question.names().write(&call.goal),
            };
            self.0.remark(&format!("  to show {goal}  {}", place(call)));
        }
        if reasons.len() > MOST_SHOWN {
            self.0.remark(&format!("  and {} more", reasons.len() - MOST_SHOWN));
        }
    }
}

impl Respondent for Dialogue {
    fn reply(&mut self, question: &mut Question) -> Reply {
        let names = question.names();
        let unknowns: Vec<_> = question.unknowns().into_iter().map(|var| names.name(var)).collect();
        let wanted = match unknowns.as_slice() {
            [] => "yes".into(),
            [only] => format!("a value for {only}"),
            several => format!("values for {}", several.join(",")),
        };
        let prompt = format!("{}? [{wanted}, no, why] ", names.write(question.goal()));
        loop {
            let line = match self.0.reply(&prompt) {
                Ok(Some(line)) => line,
                Ok(None) => return Reply::Unavailable("the input has ended".into()),
                Err(error) => return Reply::Unavailable(error.to_string()),
            };
            match line.trim().trim_end_matches(['.', '?']).to_lowercase().as_str() {
                "why" => self.explain(question),
                "no" | "n" => return Reply::No,
                "yes" | "y" if unknowns.is_empty() => return Reply::Yes,
                "yes" | "y" | "" if !unknowns.is_empty() => {
                    self.0.remark(&format!("  please give {wanted}"));
                }
                _ if unknowns.is_empty() => self.0.remark("  please say yes, no or why"),
                _ => match rows(&line, unknowns.len(), question.program().syntax()) {
                    Ok(rows) => return Reply::Values(rows),
                    Err(problem) => self.0.remark(&format!("  {problem}")),
                },
            }
        }
    }
}

/// Reads `a, 1 ; b, 2`: alternatives, each with a value for each unknown.
fn rows(line: &str, width: usize, syntax: &Syntax) -> Result<Vec<Vec<Term>>, String> {
    let reply = read_term(line, syntax).map_err(|error| format!("syntax error: {error}"))?;
    if let Some(name) = reply.variables.iter().find_map(|variable| variable.name.as_ref()) {
        return Err(format!("{name} would be a variable; write it in lower case, or in quotes"));
    }
    let row = |alternative| match operands(alternative, ",") {
        values if values.len() == width => Ok(values.into_iter().cloned().collect()),
        _ if width == 1 => Err("put `;` between alternatives".into()),
        _ => Err(format!("please give {width} values, with commas between")),
    };
    operands(&reply.term, ";").into_iter().map(row).collect()
}

fn operands<'t>(mut term: &'t Term, operator: &str) -> Vec<&'t Term> {
    let mut operands = Vec::new();
    while let Some([first, rest]) = term.args_of(operator) {
        operands.push(first);
        term = rest;
    }
    operands.push(term);
    operands
}
