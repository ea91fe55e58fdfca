//! Shows where `depth` and `loops` cut the search.

use mi_engine::{Names, Notes, OpenCall};
use mi_meta::{Cycle, Overflow};
use mi_term::Term;

/// Open calls, and the call inside them that was cut off.
pub struct Cut<'a> {
    /// `overflow` or `cycle`.
    pub kind: &'static str,
    title: String,
    /// Outermost first.
    pub calls: &'a [OpenCall],
    /// The call that was cut off.
    pub goal: &'a Term,
    /// For writing the goals.
    pub names: &'a Names,
}

/// The file and line of the clause that is being tried.
pub(super) fn place(call: &OpenCall) -> String {
    call.location.as_ref().map_or("(asserted)".into(), |at| format!("{}:{}", at.file, at.line))
}

impl Cut<'_> {
    /// Those that an outcome's notes tell of.
    pub fn all(notes: &Notes) -> impl Iterator<Item = Cut<'_>> {
        let overflow = notes.get().map(|Overflow { limit, stack: calls, goal, names, .. }| {
            let title = format!("calls nested more than {limit} deep");
            Cut { kind: "overflow", title, calls, goal, names }
        });
        let cycle = notes.get().map(|Cycle { calls, goal, names, .. }| Cut {
            kind: "cycle",
            title: "a call led back to itself".into(),
            calls,
            goal,
            names,
        });
        overflow.into_iter().chain(cycle)
    }

    /// A title, and a line for each call.
    pub fn text(&self) -> String {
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
        format!("{}: {}\n", self.kind, self.title) + &rows.into_iter().map(line).collect::<String>()
    }
}
