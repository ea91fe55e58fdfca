//! The layer that notes how much of a program a short run uses.

use std::ops::ControlFlow;

use mi_engine::{
    BodyGoal, Branch, Chosen, Ending, Interest, Layer, Location, Port, Program, Role, Setup, Stage,
    Verdict,
};
use mi_term::Indicator;
use rustc_hash::FxHashSet;

use super::draft::Draft;
use super::edit::Suspicion;

const MOST_STAGES: usize = 1 << 17;

#[derive(Clone, Default)]
pub(super) struct Reach {
    pub(super) called: FxHashSet<Indicator>,
    /// The predicates whose clauses were looked at, as by a meta-interpreter.
    read: FxHashSet<Indicator>,
    chosen: FxHashSet<Chosen>,
    /// The places of those clauses, once the run is over.
    entered: Vec<Location>,
    /// The sites of the goals that have held.
    held: FxHashSet<usize>,
    stages: usize,
}

impl Reach {
    /// How many clauses were chosen, and how many goals held.
    pub(super) fn coverage(&self) -> usize {
        self.chosen.len() + self.held.len()
    }

    /// Whether it chose every clause that another run did.
    pub(super) fn includes(&self, other: &Reach) -> bool {
        self.chosen.is_superset(&other.chosen)
    }

    pub(super) fn uses(&self, draft: &Draft) -> bool {
        self.read.contains(&draft.predicate) || self.entered.contains(&draft.location)
    }

    pub(super) fn suspicion(&self, draft: &Draft) -> Suspicion {
        match self.called.contains(&draft.predicate) {
            _ if self.uses(draft) => Suspicion::Whole,
            true => Suspicion::Head,
            false => Suspicion::Signs,
        }
    }
}

impl Layer for Reach {
    fn start(&mut self, setup: &mut Setup<'_>) {
        setup.watch_goals();
    }

    fn interest(&mut self, _: &Program, _: &Indicator) -> Interest {
        Interest::CALLS | Interest::CLAUSES
    }

    fn call(&mut self, port: &mut Port<'_>) -> Verdict {
        self.called.insert(port.predicate());
        Verdict::Run
    }

    fn clause(&mut self, _: &mut Port<'_>, clause: &Chosen) -> Verdict {
        self.chosen.insert(*clause);
        Verdict::Run
    }

    fn goal(&mut self, goal: &mut BodyGoal<'_>) -> ControlFlow<()> {
        match (goal.stage(), goal.role()) {
            (Stage::Holds, Role::Call | Role::Builtin) => _ = self.held.insert(goal.site()),
            (Stage::Tries, _) if goal.predicate().is_some_and(|own| own.name == "clause") => {
                self.read.extend(goal.sketch(8).args().first().and_then(|head| head.indicator()));
            }
            _ => {}
        }
        self.stages += 1;
        if self.stages > MOST_STAGES { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    fn finish(&mut self, branch: &mut Branch<'_>, ending: &mut Ending<'_>) {
        self.entered.extend(self.chosen.iter().filter_map(|own| own.location(branch.program())));
        ending.notes.insert(std::mem::take(self));
    }
}
