//! The history of the current branch, kept for the layers that ask for it.
//!
//! Each call and each noted goal is a term on the heap that points to its parent and to the step
//! before it. So recording takes constant work, backtracking truncates the log, and the collector
//! treats the goals in it like any other terms.

use mi_term::Term;

use super::Core;
use crate::atoms::atom;
use crate::cell::{Address, Cell, Cells, Functor};
use crate::heap::Heap;
use crate::layer::{History, Interest};
use crate::program::{Namespace, Predicate, SourcePosition};
use crate::proof::NodeKind;
use crate::raw::Full;

/// Dates the layers' branch state. It grows by at most one for each choice point.
pub(crate) type Moment = u32;

/// The part of a noted goal that is the same each time it runs.
pub(crate) struct Template {
    /// With its variables numbered in order.
    pub(crate) goal: Term,
    pub(crate) kind: NodeKind,
    /// Whether later bindings could make the goal look false.
    pub(crate) as_it_stood: bool,
}

impl Template {
    /// `has_run` tells a goal noted after it succeeded from a library call noted before it starts.
    pub(crate) fn new(goal: Term, has_run: bool) -> Template {
        let kind = goal
            .functor()
            .map_or(NodeKind::Builtin, |(name, arity)| Template::kind_of(name, arity));
        Template {
            as_it_stood: has_run && !matches!(goal.functor(), Some(("=", 2) | ("arg", 3))),
            goal,
            kind,
        }
    }

    pub(crate) fn kind_of(name: &str, arity: usize) -> NodeKind {
        match (name, arity) {
            ("\\+" | "not", 1) => NodeKind::Negation,
            ("forall", 2)
            | ("findall" | "aggregate_all" | "aggregate", 3 | 4)
            | ("bagof" | "setof", 3) => NodeKind::Aggregate,
            _ => NodeKind::Builtin,
        }
    }
}

/// What the code of one predicate does for history. Each includes the ones before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Recording {
    Nothing,
    /// Makes its caller's call the current one again after each goal.
    Returns,
    /// Records its calls and their clauses.
    Calls,
    /// Notes the built-in goals of its bodies.
    Goals,
}

/// The registers that serve the layers. Backtracking restores them.
#[derive(Clone, Copy, Default)]
pub(crate) struct Observed {
    /// The record of the call that is running.
    pub(crate) call: u32,
    /// The newest record.
    pub(crate) last: u32,
    pub(crate) moment: Moment,
    /// The greatest depth that the branch has reached within the innermost supplied call.
    pub(crate) deepest: u32,
}

/// What a step is, packed in 34 bits.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct StepKind(u64);

impl StepKind {
    const BITS: u32 = 34;
    /// A call for which no clause has been chosen, or with a number, a kept derivation.
    const OPEN: u64 = 0;
    const FACT: u64 = 1;
    const RULE: u64 = 2;
    const GOAL: u64 = 3;

    pub(super) const UNCHOSEN: StepKind = StepKind(StepKind::OPEN);

    pub(crate) fn clause(position: SourcePosition, is_rule: bool) -> StepKind {
        StepKind(u64::from(position.0) << 2 | if is_rule { StepKind::RULE } else { StepKind::FACT })
    }

    /// The clause's position, and whether it is a rule.
    pub(crate) fn as_clause(self) -> Option<(SourcePosition, bool)> {
        matches!(self.0 & 3, StepKind::FACT | StepKind::RULE)
            .then_some((SourcePosition((self.0 >> 2) as u32), self.0 & 3 == StepKind::RULE))
    }

    pub(super) fn kept(derivation: u32) -> StepKind {
        StepKind((u64::from(derivation) + 1) << 2 | StepKind::OPEN)
    }

    pub(crate) fn as_kept(self) -> Option<u32> {
        ((self.0 >> 2) as u32).checked_sub(1).filter(|_| self.0 & 3 == StepKind::OPEN)
    }

    #[inline(always)]
    fn goal(template: u32) -> StepKind {
        StepKind(u64::from(template) << 2 | StepKind::GOAL)
    }

    /// The index of a noted goal among the templates.
    pub(crate) fn as_template(self) -> Option<usize> {
        (self.0 & 3 == StepKind::GOAL).then_some((self.0 >> 2) as usize)
    }
}

/// The address of `Name(Parent, Previous, DepthAndKind, Argument...)`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct StepRecord(pub(crate) Address);

impl StepRecord {
    pub(super) const FIELDS: usize = 3;
    pub(crate) const MAX_DEPTH: usize = (1 << 26) - 2;
    /// The record at address 0, which stands for the query.
    pub(super) const ROOT: [Cell; 4] =
        [Functor::new(atom::GOAL, StepRecord::FIELDS).cell(), Cell::NIL, Cell::NIL, Cell::int(0)];

    pub(crate) fn at(address: Address) -> Option<StepRecord> {
        (address != 0).then_some(StepRecord(address))
    }

    pub(crate) fn parent(self, heap: &Heap) -> Option<StepRecord> {
        StepRecord::at(heap.at(self.0 + 1).address())
    }

    pub(crate) fn previous(self, heap: &Heap) -> Option<StepRecord> {
        StepRecord::at(heap.at(self.0 + 2).address())
    }

    #[inline(always)]
    pub(crate) fn depth(self, heap: &Heap) -> usize {
        (heap.at(self.0 + 3).int_value() >> StepKind::BITS) as usize
    }

    pub(crate) fn kind(self, heap: &Heap) -> StepKind {
        StepKind(heap.at(self.0 + 3).int_value() as u64 & ((1 << StepKind::BITS) - 1))
    }

    /// The called predicate. For a noted goal, only the arity counts: that of its variables.
    pub(crate) fn functor(self, heap: &Heap) -> Functor {
        let functor = heap.at(self.0).functor();
        Functor::new(functor.name(), functor.arity() - StepRecord::FIELDS)
    }

    pub(crate) fn argument(self, heap: &Heap, index: usize) -> Cell {
        heap.at(self.argument_slot(index).address())
    }

    /// A reference to the argument and not its value, because a variable may live in the record
    /// itself, and when it was bound is known by its address.
    pub(crate) fn argument_slot(self, index: usize) -> Cell {
        Cell::var(self.0 + 1 + StepRecord::FIELDS + index)
    }
}

#[inline(always)]
fn depth_and_kind(depth: usize, kind: StepKind) -> Cell {
    Cell::int(((depth as u64) << StepKind::BITS | kind.0) as i64)
}

/// The cells of a call's record that are known when its predicate is compiled.
#[derive(Clone, Copy)]
pub(crate) struct BlankRecord {
    functor: Cell,
    /// Its depth and kind, if the query itself makes it.
    step: Cell,
}

impl BlankRecord {
    pub(super) fn new(functor: Functor, kind: StepKind) -> BlankRecord {
        let functor = functor.widened(StepRecord::FIELDS).cell();
        BlankRecord { functor, step: depth_and_kind(1, kind) }
    }
}

impl Core {
    /// Whether a layer may ask for the goals in history.
    #[inline]
    pub(crate) fn shows_goals(&self) -> bool {
        matches!(self.history, History::Stack | History::Derivation)
    }

    /// Whether history has the steps that have succeeded too.
    #[inline]
    pub(crate) fn keeps_derivation(&self) -> bool {
        matches!(self.history, History::Weights | History::Derivation)
    }

    /// For the program's goals outside any clause.
    pub(super) fn recording(&self) -> Recording {
        match self.history {
            History::None => Recording::Nothing,
            History::Weights => Recording::Returns,
            History::Stack => Recording::Calls,
            History::Derivation => Recording::Goals,
        }
    }

    pub(super) fn recording_of(&self, predicate: &Predicate, interest: Interest) -> Recording {
        match self.recording() {
            recording if predicate.namespace == Namespace::Library => {
                recording.min(Recording::Returns)
            }
            Recording::Returns if predicate.weighted || interest != Interest::NONE => {
                Recording::Calls
            }
            recording => recording,
        }
    }

    #[inline(always)]
    fn record_header(&self, functor: Functor, depth: usize, kind: StepKind) -> [Cell; 4] {
        [
            functor.widened(StepRecord::FIELDS).cell(),
            Cell::structure(self.observed.call as Address),
            Cell::structure(self.observed.last as Address),
            depth_and_kind(depth, kind),
        ]
    }

    /// Only a derivation reaches the calls that have returned. Otherwise they are garbage.
    #[inline(always)]
    pub(super) fn make_newest(&mut self, record: u32) {
        if self.history != History::Stack {
            self.observed.last = record;
        }
    }

    /// Starts a record, whose arguments the caller pushes next, and returns its address.
    #[inline]
    pub(super) fn open_record(&mut self, functor: Functor, depth: usize, kind: StepKind) -> u32 {
        let (record, header) = (self.heap.len() as u32, self.record_header(functor, depth, kind));
        self.heap.cells.extend_from_slice(&header);
        self.make_newest(record);
        record
    }

    /// How many calls to the program's predicates are open.
    #[inline(always)]
    pub(crate) fn depth(&self) -> usize {
        StepRecord(self.observed.call as Address).depth(&self.heap)
    }

    #[inline]
    pub(crate) fn is_depth_watched(&self) -> bool {
        self.depth_alarm < StepRecord::MAX_DEPTH
    }

    /// Records the call in the registers, and returns its depth.
    #[inline(always)]
    pub(super) fn try_record_call(
        &mut self,
        blank: BlankRecord,
        arity: usize,
        chains: bool,
    ) -> Result<usize, Full> {
        let (record, depth) = (self.heap.len() as u32, self.depth());
        let header = [
            blank.functor,
            Cell::structure(self.observed.call as Address),
            Cell::structure(if chains { self.observed.last as Address } else { 0 }),
            blank.step.plus((depth as i64) << StepKind::BITS),
        ];
        self.heap.cells.prefetch();
        self.heap.cells.try_append(header, self.registers.first_few(arity))?;
        self.observed.call = record;
        if chains {
            self.observed.last = record;
        }
        if depth >= self.observed.deepest as usize {
            std::hint::cold_path();
            self.observed.deepest = depth as u32 + 1;
        }
        Ok(depth + 1)
    }

    /// Needs no trailing: backtracking either drops the record or chooses another clause.
    #[inline(always)]
    pub(super) fn record_clause(&mut self, kind: StepKind) {
        self.heap.cells[self.observed.call as Address + 3] = depth_and_kind(self.depth(), kind);
    }

    /// Starts the record of a goal with the first of its variables. The caller pushes the rest.
    #[inline(always)]
    pub(super) fn try_open_goal<const N: usize>(
        &mut self,
        template: u32,
        variables: usize,
        first: [Cell; N],
    ) -> Result<u32, Full> {
        let (record, functor) = (self.heap.len() as u32, Functor::new(atom::GOAL, variables));
        let header = self.record_header(functor, self.depth(), StepKind::goal(template));
        self.heap.cells.prefetch();
        self.heap.cells.try_append(header, first)?;
        Ok(record)
    }
}
