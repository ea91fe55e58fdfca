//! The alternative to a head or a guard, which is not yet a choice point.
//!
//! Most are taken or cut before any call. Until then the registers and the continuation stay as they
//! are, so there is little to save. Only one is open at a time, and it is newer than every choice point.

use super::{Bounce, Choice, ChoiceKind, Core, Observed};
use crate::cell::Address;
use crate::code::{Code, Instr};
use crate::raw::Full;

#[derive(Default)]
pub(super) struct Shallow {
    alternative: Option<Code>,
    heap: u32,
    trail: u32,
    frame: u32,
    last_record: u32,
    /// What the newest choice point needs trailed.
    trail_below: Address,
}

impl Core {
    /// Runs `first`, with `second` as its shallow alternative.
    #[inline(always)]
    pub(super) fn try_shallowly(&mut self, first: Code, second: Code) -> Bounce {
        self.shallow = Shallow {
            alternative: Some(second),
            heap: self.heap.len() as u32,
            trail: self.heap.trail.len() as u32,
            frame: self.frame as u32,
            last_record: self.observed.last,
            trail_below: self.heap.trail_below,
        };
        self.heap.trail_below = self.heap.len() | self.trail_everything;
        self.step(first)
    }

    #[inline(always)]
    fn drop_shallow(&mut self) {
        self.shallow.alternative = None;
        self.heap.trail_below = self.shallow.trail_below | self.trail_everything;
    }

    /// Drops the alternative to a guard, which backtracking or a scan may have left as a choice point.
    #[inline(always)]
    pub(super) fn commit(&mut self) {
        if self.shallow.alternative.is_some() { self.drop_shallow() } else { self.pop_choice() }
    }

    /// Runs the failure continuation.
    #[inline(never)]
    pub(super) fn fail(&mut self) -> Bounce {
        let Some(alternative) = self.shallow.alternative else { return self.backtrack() };
        let Shallow { heap, trail, frame, last_record, .. } = self.shallow;
        self.rewind_heap(heap, trail);
        (self.frame, self.observed.last) = (frame as usize, last_record);
        if let Instr::Try(clause) = alternative.instr {
            self.shallow.alternative = Some(alternative.next());
            return self.jump(clause);
        }
        self.drop_shallow();
        self.jump(alternative.destination())
    }

    /// Makes the shallow alternative a choice point, if there is one.
    pub(super) fn deepen(&mut self) {
        while self.try_deepen().is_err() {
            self.grow_choices();
        }
    }

    #[inline(always)]
    pub(super) fn try_deepen(&mut self) -> Result<(), Full> {
        let Shallow { alternative, heap, trail, frame, last_record, .. } = self.shallow;
        let Some(alternative) = alternative else { return Ok(()) };
        let protected = frame.max(self.protected as u32);
        self.choices.try_push(Choice {
            alternative,
            return_to: self.return_to,
            observed: Observed { last: last_record, ..self.observed },
            frame,
            protected,
            heap,
            trail,
            saved: self.saved.len() as u32,
            kind: ChoiceKind::Plain,
        })?;
        (self.protected, self.shallow.alternative) = (protected as usize, None);
        Ok(())
    }
}
