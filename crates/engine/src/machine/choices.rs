//! The failure continuation: a stack of choice points.

use super::frames::Continuation;
use super::{Bounce, Core, Observed};
use crate::atoms::atom;
use crate::cell::{Address, Cell, Functor};
use crate::code::{Code, Instr};
use crate::program::Namespace;
use crate::raw::{Full, read_alone};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ChoiceKind {
    Plain,
    /// Has an entry in the stack of cursors, and stays until that is finished.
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
        while self.try_push_choice(alternative, kind).is_err() {
            self.grow_choices();
        }
    }

    #[inline(always)]
    pub(super) fn try_push_choice(
        &mut self,
        alternative: Code,
        kind: ChoiceKind,
    ) -> Result<(), Full> {
        let (protected, heap) = (self.frames_top(), self.heap.len());
        self.choices.try_push(Choice {
            alternative,
            return_to: self.return_to,
            observed: self.observed,
            frame: self.frame as u32,
            protected: protected as u32,
            heap: heap as u32,
            trail: self.heap.trail.len() as u32,
            saved: self.saved.len() as u32,
            kind,
        })?;
        (self.protected, self.heap.trail_below) = (protected, heap | self.trail_everything);
        Ok(())
    }

    #[cold]
    pub(super) fn grow_choices(&mut self) {
        let more = self.choices.len() / 8 + 64;
        self.budget.charge(more * size_of::<Choice>());
        self.choices.reserve_exact(more);
    }

    /// Keeps the arguments for the newest choice point, unless an earlier clause already has.
    #[inline(always)]
    pub(super) fn save_arguments(&mut self, arity: usize) {
        if self.saved.len() == self.choices.top().saved as usize {
            while self.saved.try_append([], self.registers.first_few(arity)).is_err() {
                self.saved.reserve(arity);
            }
        }
    }

    /// Drops the choice points from a height up, of which there must be at least one.
    #[inline(always)]
    pub(crate) fn drop_choices(&mut self, height: usize) {
        self.saved.rewind(self.choices[height].saved as usize);
        self.choices.rewind(height);
        self.follow_newest_choice();
    }

    #[inline(always)]
    pub(crate) fn follow_newest_choice(&mut self) {
        let newest = self.choices.top();
        self.protected = newest.protected as usize;
        self.heap.trail_below = newest.heap.max(self.heap_floor) as usize | self.trail_everything;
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
    pub(super) fn cut_and_clean_up(&mut self, barrier: Cell, next: Code) -> Bounce {
        let kept =
            self.cleanups.partition_point(|&(position, _)| position < barrier.barrier_height());
        self.registers[0] = self.heap.list(self.cleanups.drain(kept..).rev().map(|(_, goal)| goal));
        self.cut(barrier);
        self.return_to = next;
        Some(self.jump_to_library(Functor::new(atom::RUN_CLEANUPS, 1)))
    }

    pub(super) fn jump_to_library(&mut self, functor: Functor) -> Code {
        let link = self.links.resolve(&self.program.database, Namespace::Library, functor);
        self.entry(link)
    }

    /// Stops backtracking from freeing the heap, for as long as the cell at an address lives.
    pub(crate) fn keep_heap_for(&mut self, address: Address) {
        if address < self.heap_floor as Address {
            return self.keep_whole_heap();
        }
        self.deepen();
        let newer =
            self.choices.iter_mut().rev().take_while(|choice| choice.heap as Address > address);
        newer.for_each(|choice| choice.heap = self.heap.len() as u32);
        self.follow_newest_choice();
    }

    /// Stops backtracking from ever freeing what is on the heap now.
    pub(crate) fn keep_whole_heap(&mut self) {
        self.deepen();
        self.heap_floor = self.heap.len() as u32;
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

    #[inline(always)]
    pub(super) fn rewind_heap(&mut self, cells: u32, trail: u32) {
        self.settled = trail as usize;
        self.heap.rewind(cells as usize, trail as usize);
    }

    /// Takes the newest choice point's alternative.
    #[inline(never)]
    pub(super) fn backtrack(&mut self) -> Bounce {
        let &Choice { heap, trail, .. } = self.choices.top();
        self.rewind_heap(heap.max(self.heap_floor), trail);
        let choice = self.choices.top();
        let (alternative, first_saved) = (choice.alternative, choice.saved as usize);
        self.frame = choice.frame as usize;
        self.return_to = choice.return_to;
        self.observed = choice.observed;
        for (register, saved) in self.saved[first_saved..].iter().enumerate() {
            self.registers[register] = read_alone(saved);
        }
        if let Instr::Try(clause) = alternative.instr {
            self.choices.top_mut().alternative = alternative.next();
            return self.jump(clause);
        }
        if choice.kind != ChoiceKind::Scan {
            self.pop_choice();
        }
        self.jump(alternative.destination())
    }
}
