//! The goals that the toplevel carries out itself.

use mi::engine::{Program, Query};
use mi::front::{self, LayerList, Weighing};
use mi::{Diagnostic, Term};

pub(super) const NAMES: [&str; 5] = ["help", "why", "layers", "make", "forget"];

pub(super) const HELP: &str = "\
A goal ends with a full stop. After an answer, press ; for the next, a for all, or Enter to stop.

  why.                       explain the last goal: its answer, its failure or its loop
  why(Goal).                 explain this goal
  layers.                    show the layers in use
  layers(proof, depth=20).   change them; layers(vanilla) turns them off
  [file].                    load a file; [user] reads clauses from here
  make.                      load again the files that have changed
  forget.                    forget the replies given to the `ask` layer
  halt.                      leave, as Ctrl-D does

Tab completes a name, the arrow keys recall goals, and Ctrl-C stops a query.";

pub(super) enum Command {
    Help,
    /// Without a query, it is about the last one.
    Why(Option<Query>),
    ShowLayers,
    SetLayers(Vec<LayerList>, Weighing),
    Make,
    Forget,
    /// `[user]`.
    Type,
    /// Runs without the layers, and is nothing to explain.
    Load(Query),
    Solve(Query),
}

impl Command {
    /// A predicate of the program's own hides a command of the same name.
    pub(super) fn parse(text: &str, program: &Program) -> Result<Command, Box<Diagnostic>> {
        let query = Query::parse_for(text, program)?;
        let goal = query.goal();
        if goal.indicator().is_some_and(|called| program.predicates().contains(&called)) {
            return Ok(Command::Solve(query));
        }
        let user = Term::atom("user");
        Ok(match (goal.functor().map_or("", |(name, _)| name), goal.args()) {
            ("help", []) => Command::Help,
            ("why", []) => Command::Why(None),
            ("why", [first, rest @ ..]) => {
                let conjoin = |right, left: &Term| Term::compound(",", [left.clone(), right]);
                let mut goals = [first].into_iter().chain(rest).rev();
                let last = goals.next().unwrap_or(first).clone();
                let names = query.variables().iter().cloned();
                Command::Why(Some(Query::new(goals.fold(last, conjoin), names, program.syntax())))
            }
            ("layers", []) => Command::ShowLayers,
            ("layers", items) => set_layers(items).map_err(Diagnostic::error)?,
            ("make", []) => Command::Make,
            ("forget", []) => Command::Forget,
            (".", [file, rest]) if *file == user && *rest == Term::nil() => Command::Type,
            (".", [_, _]) | ("consult" | "ensure_loaded" | "use_module", [_]) => {
                Command::Load(query)
            }
            _ => Command::Solve(query),
        })
    }
}

/// The items are those of `-l`, `min_confidence=X` and `combine=Rule`, or a list of them.
fn set_layers(items: &[Term]) -> Result<Command, String> {
    let (mut lists, mut weighing) = (Vec::new(), Weighing::default());
    for item in items.iter().flat_map(|item| item.as_list().unwrap_or_else(|| vec![item])) {
        let text = item.as_atom().map_or_else(|| item.to_string(), String::from);
        let placed = |problem| format!("{text}: {problem}");
        match text.split_once('=') {
            Some(("min_confidence", value)) => {
                weighing.minimum = Some(front::minimum(value).map_err(placed)?)
            }
            Some(("combine", value)) => {
                weighing.combine = Some(front::combine(value).map_err(placed)?)
            }
            _ => lists.push(text.parse()?),
        }
    }
    Ok(Command::SetLayers(lists, weighing))
}
