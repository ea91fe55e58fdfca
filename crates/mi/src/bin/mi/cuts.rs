//! Shows where `depth` and `loops` cut the search.

use mi::Term;
use mi::engine::{Names, Notes, OpenCall};
use mi::layers::{Cycle, Overflow};
use serde_json::{Value, json};

use crate::options::Format;
use crate::terminal::Terminal;

/// Open calls, outermost first, and the call inside them that was cut off.
struct Stack<'a> {
    calls: &'a [OpenCall],
    goal: &'a Term,
    names: &'a Names,
}

pub(crate) fn report(terminal: &Terminal, notes: &Notes) {
    if let Some(Overflow { limit, stack: calls, goal, names, .. }) = notes.get() {
        let title = format!("calls nested more than {limit} deep");
        Stack { calls, goal, names }.show(terminal, "overflow", &title);
    }
    if let Some(Cycle { calls, goal, names, .. }) = notes.get() {
        Stack { calls, goal, names }.show(terminal, "cycle", "a call led back to itself");
    }
}

/// The file and line of the clause that is being tried.
pub(crate) fn place(call: &OpenCall) -> String {
    call.location.as_ref().map_or("(asserted)".into(), |at| format!("{}:{}", at.file, at.line))
}

impl Stack<'_> {
    fn show(&self, terminal: &Terminal, kind: &str, title: &str) {
        match terminal.format() {
            Format::Text => terminal.remark(&format!("{kind}: {title}\n{}", self.text())),
            Format::Json => terminal.print_json(&self.json(kind)),
        }
    }

    fn text(&self) -> String {
        const SHOWN_AT_EACH_END: usize = 8;
        const TERM_DEPTH: usize = 12;
        const WIDEST_ALIGNED: usize = 50;
        let write =
            |goal: &Term| self.names.write_with(goal, |writer| writer.max_depth(TERM_DEPTH));
        let row = |call: &OpenCall| (write(&call.goal), place(call));
        let hidden = self.calls.len().saturating_sub(2 * SHOWN_AT_EACH_END);
        let mut rows: Vec<_> = if hidden < 2 {
            self.calls.iter().map(row).collect()
        } else {
            let (outer, rest) = self.calls.split_at(SHOWN_AT_EACH_END);
            let gap = (format!("... {hidden} more"), String::new());
            outer.iter().map(row).chain([gap]).chain(rest[hidden..].iter().map(row)).collect()
        };
        rows.push((write(self.goal), "cut off".into()));
        let widest = rows.iter().map(|(goal, _)| goal.chars().count()).max().unwrap_or(0);
        let width = widest.min(WIDEST_ALIGNED);
        let line = |(goal, place)| format!("  {goal:width$}  {place}").trim_end().to_owned() + "\n";
        rows.into_iter().map(line).collect()
    }

    fn json(&self, kind: &str) -> Value {
        let call = |call: &OpenCall| {
            let mut object = json!({"goal": self.names.write(&call.goal)});
            if let Some(location) = &call.location {
                (object["file"], object["line"]) = (json!(*location.file), json!(location.line));
            }
            object
        };
        let stack: Vec<_> = self.calls.iter().map(call).collect();
        json!({"type": kind, "stack": stack, "cut_off": self.names.write(self.goal)})
    }
}
