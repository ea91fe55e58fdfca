//! Steps of history that stand for a derivation which is kept elsewhere.
//!
//! Such a step is `'$goal'(Goal, Origin)`. It replaces a call's record and all that came after it,
//! so keeping the derivation of each call in a recursion takes linear time in all.

use smallvec::SmallVec;

use super::{Core, StepKind, StepRecord};
use crate::atoms::atom;
use crate::cell::{Address, Cell, Cells, Functor};
use crate::heap::TrailEntry;
use crate::layer::History;

impl Core {
    /// A new term of the goal's variables: its address dates a call, and the call binds nothing
    /// older but them.
    #[inline]
    pub(super) fn mark_origin(&mut self, goal: Cell) -> Cell {
        if self.history != History::Derivation {
            return Cell::NIL;
        }
        let variables = self.heap.variables(goal);
        let variables = self.heap.list(variables);
        self.heap.compound(atom::GOAL, &[variables])
    }

    /// Takes history back to just before the running call, and returns that call's depth.
    pub(super) fn forget_call(&mut self) -> usize {
        let (call, heap) = (StepRecord(self.observed.call as Address), &self.heap);
        let address = |record: Option<StepRecord>| record.map_or(0, |record| record.0 as u32);
        self.observed.call = address(call.parent(heap));
        self.observed.last = address(call.previous(heap));
        call.depth(heap)
    }

    /// Replaces the record of the running call with one for the arguments in the registers.
    pub(super) fn record_call_again(&mut self, functor: Functor) {
        if self.history != History::None {
            let depth = self.forget_call();
            self.observed.call = self.open_record(functor, depth, StepKind::UNCHOSEN);
            self.heap.cells.extend_from_slice(&self.registers[..functor.arity()]);
        }
    }

    pub(super) fn record_kept(&mut self, derivation: u32, goal: Cell, origin: Cell) {
        let call = self.observed.call;
        let depth = self.forget_call();
        self.open_record(Functor::new(atom::GOAL, 2), depth, StepKind::kept(derivation));
        self.heap.cells.extend([goal, origin]);
        self.observed.call = call;
    }

    /// The records that history has from an address on, oldest first.
    pub(crate) fn records_from(&self, first: Address) -> SmallVec<[StepRecord; 8]> {
        let (heap, everything) = (&self.heap, self.keeps_derivation());
        let newest = if everything { self.observed.last } else { self.observed.call };
        let earlier = |record: &StepRecord| match everything {
            true => record.previous(heap),
            false => record.parent(heap),
        };
        let records = std::iter::successors(StepRecord::at(newest as Address), earlier);
        let mut records: SmallVec<_> = records.take_while(|record| record.0 >= first).collect();
        records.reverse();
        records
    }

    /// The bindings made since the first of the records, oldest first. Of those within a kept
    /// derivation, only the ones that can be seen from outside it are included.
    pub(crate) fn bindings_during(&self, records: &[StepRecord]) -> Vec<TrailEntry> {
        let (heap, mut bindings) = (&self.heap, Vec::new());
        let trail = heap.trail.as_slice();
        let after = |time: Address| trail.partition_point(|entry| entry.time() <= time);
        let mut next = records.first().map_or(trail.len(), |first| after(first.0));
        for record in records.iter().filter(|record| record.kind(heap).as_kept().is_some()) {
            let origin = record.argument(heap, 1);
            let Some([mut variables]) = heap.args_of(origin, atom::GOAL) else { continue };
            bindings.extend(&trail[next..after(origin.address()).max(next)]);
            while variables != Cell::NIL {
                bindings.push(TrailEntry::new(heap.at(variables.address()).address(), record.0));
                variables = heap.argument(variables, 1);
            }
            next = after(record.0);
        }
        bindings.extend(&trail[next..]);
        bindings
    }
}
