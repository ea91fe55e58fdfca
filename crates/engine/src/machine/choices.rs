//! The failure continuation: a stack of choice points.

use super::frames::Continuation;
use super::{Core, Observed};
use crate::atoms::atom;
use crate::cell::{Address, Cell, Functor};
use crate::code::{Code, Instr};
use crate::program::Namespace;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ChoiceKind {
    Plain,
    /// Has an entry in the stack of cursors.
    Scan,
    /// An exception unwinds to here while the choice point's frame is still running.
    Catch,
    /// Has a clean-up goal, which runs however the choice point goes.
    Cleanup,
    /// Only tells the layers that backtracking has passed.
    Port,
    /// Asks a layer for a call's next answer.
    Supply,
}

#[derive(Clone, Copy)]
pub(crate) struct Choice {
    pub(super) alternative: Code,
    pub(super) return_to: Code,
    pub(crate) observed: Observed,
    pub(super) frame: u32,
    pub(super) protected: u32,
    pub(crate) heap: u32,
    pub(super) trail: u32,
    /// Where its arguments start among the saved ones.
    pub(super) saved: u32,
    pub(crate) kind: ChoiceKind,
}

impl Choice {
    pub(super) fn continuation(&self) -> Continuation {
        Continuation { frame: self.frame as usize, code: self.return_to }
    }
}

impl Core {
    pub(super) const SENTINELS: usize = 2;

    #[inline(always)]
    pub(super) fn push_choice(&mut self, alternative: Code, kind: ChoiceKind) {
        if self.choices.len() == self.choices.capacity() {
            self.grow_choices();
        }
        self.protected = self.frames_top();
        self.heap.trail_below = self.heap.len() | self.trail_everything;
        self.choices.push(Choice {
            alternative,
            return_to: self.return_to,
            observed: self.observed,
            frame: self.frame as u32,
            protected: self.protected as u32,
            heap: self.heap.len() as u32,
            trail: self.heap.trail.len() as u32,
            saved: self.saved.len() as u32,
            kind,
        });
    }

    #[cold]
    fn grow_choices(&mut self) {
        let more = self.choices.len() / 8 + 64;
        self.budget.charge(more * size_of::<Choice>());
        self.choices.reserve_exact(more);
    }

    /// Keeps the arguments for the newest choice point, unless an earlier clause already has.
    #[inline(always)]
    pub(super) fn save_arguments(&mut self, arity: usize) {
        if self.saved.len() == self.choices.top().saved as usize {
            let slots = &self.slots;
            self.saved.append_few([], arity, |register| slots[register]);
        }
    }

    /// Drops the choice points from a height up, of which there must be at least one.
    #[inline(always)]
    pub(crate) fn drop_choices(&mut self, height: usize) {
        self.saved.truncate(self.choices[height].saved as usize);
        self.choices.truncate(height);
        self.follow_newest_choice();
    }

    #[inline(always)]
    pub(crate) fn follow_newest_choice(&mut self) {
        let newest = self.choices.top();
        self.protected = newest.protected as usize;
        self.heap.trail_below = newest.heap as usize | self.trail_everything;
    }

    #[inline(always)]
    pub(crate) fn pop_choice(&mut self) {
        self.drop_choices(self.choices.len() - 1);
    }

    #[inline(always)]
    pub(super) fn cut(&mut self, barrier: Cell) {
        if barrier.barrier_height() < self.choices.len() {
            self.drop_choices(barrier.barrier_height());
        }
    }

    /// Whether cutting back to a barrier would drop a choice point with a clean-up goal.
    #[inline(always)]
    pub(super) fn cut_needs_cleanup(&self, barrier: Cell) -> bool {
        self.cleanups.last().is_some_and(|&(position, _)| position >= barrier.barrier_height())
    }

    /// Cuts, and calls the clean-up goals, newest first, before going on at `next`.
    #[cold]
    pub(super) fn cut_and_clean_up(&mut self, barrier: Cell, next: Code) -> Code {
        let kept =
            self.cleanups.partition_point(|&(position, _)| position < barrier.barrier_height());
        self.slots[0] = self.heap.list(self.cleanups.drain(kept..).rev().map(|(_, goal)| goal));
        self.cut(barrier);
        self.return_to = next;
        self.jump_to_library(Functor::new(atom::RUN_CLEANUPS, 1))
    }

    pub(super) fn jump_to_library(&mut self, functor: Functor) -> Code {
        let link = self.links.resolve(&self.program.database, Namespace::Library, functor);
        self.entry(link)
    }

    /// Stops backtracking from freeing the heap, for as long as the cell at an address lives.
    pub(crate) fn keep_heap_for(&mut self, address: Address) {
        let newer =
            self.choices.iter_mut().rev().take_while(|choice| choice.heap as Address > address);
        newer.for_each(|choice| choice.heap = self.heap.len() as u32);
        self.follow_newest_choice();
    }

    /// Removes one choice point and leaves those above it.
    pub(super) fn soft_cut(&mut self, barrier: Cell) {
        let position = barrier.barrier_height();
        if position + 1 == self.choices.len() {
            self.pop_choice();
        } else if position < self.choices.len() {
            self.disable_choice(position);
        }
    }

    pub(super) fn disable_choice(&mut self, position: usize) {
        self.choices[position].alternative = self.stubs.fail;
        self.choices[position].kind = ChoiceKind::Plain;
    }

    /// Runs the failure continuation, and returns the code to go on with.
    #[inline(always)]
    pub(super) fn backtrack(&mut self) -> Code {
        let choice = self.choices.top();
        let (alternative, first_saved) = (choice.alternative, choice.saved as usize);
        self.settled = choice.trail as usize;
        self.heap.undo(choice.trail as usize);
        self.heap.cells.truncate(choice.heap as usize);
        self.frame = choice.frame as usize;
        self.return_to = choice.return_to;
        self.observed = choice.observed;
        let mut register = self.saved.len() - first_saved;
        while register > 0 {
            register -= 1;
            self.slots[register] = self.saved[first_saved + register];
        }
        match *alternative {
            Instr::Try(clause) => {
                self.choices.top_mut().alternative = alternative.next();
                clause
            }
            Instr::Jump(clause) => {
                self.pop_choice();
                clause
            }
            _ => {
                self.pop_choice();
                alternative
            }
        }
    }
}
