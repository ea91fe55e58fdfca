//! The instructions that call and return.

use super::{Bounce, Core, LinkId};
use crate::cell::{Cell, Cells, Tag};
use crate::code::{Code, Entry, Instr, Loc, Tally};
use crate::fault::Truth;
use crate::raw::read_alone;

impl Core {
    /// Counts a call, and says whether it must go through a safepoint.
    #[inline(always)]
    pub(super) fn needs_attention(&mut self, tally: Tally) -> bool {
        self.budget.spend(tally) || self.budget.is_alarmed(self.heap.len())
    }

    /// Calls a predicate whose arguments are in the registers.
    #[inline(always)]
    pub(super) fn call(&mut self, link: LinkId, tally: Tally) -> Bounce {
        if self.needs_attention(tally) {
            return self.attend_and_call(link);
        }
        let entry = self.entry(link);
        self.jump(entry)
    }

    #[cold]
    #[inline(never)]
    fn attend_and_call(&mut self, link: LinkId) -> Bounce {
        Some(self.attend_call(link))
    }

    #[inline(always)]
    pub(super) fn entry(&mut self, link: LinkId) -> Code {
        let (mut first, entry) = (self.registers[0], self.links.entry(link));
        // Branches are predicted, where `entry[tag]` would make all that follows wait for the tag.
        // With more than these, the optimiser would make them a second indirect jump.
        let way = |tag: Tag| read_alone(&entry[tag as usize]);
        loop {
            if first.is(Tag::List) {
                return way(Tag::List);
            } else if first.is(Tag::Struct) {
                return way(Tag::Struct);
            } else if !first.is_var() {
                return way(first.tag());
            }
            let value = self.heap.at(first.address());
            if value == first {
                return way(Tag::Ref);
            }
            (first, self.registers[0]) = (value, value);
        }
    }

    /// Goes on into a predicate, once the first argument has been resolved.
    #[inline(always)]
    pub(super) fn dispatch(&mut self, entry: &Entry) -> Bounce {
        self.step(entry[self.registers[0].tag() as usize])
    }

    /// Allocates, and copies the registers whose bits are set to the first slots.
    #[inline(always)]
    pub(super) fn allocate_saving(&mut self, at: Code, size: u32, mut saved: u32) -> Bounce {
        if self.try_allocate(size as usize).is_err() {
            return self.grow_frames_and_retry(at, size);
        }
        let mut slot = self.frame - Loc::FRAME_HEADER;
        while saved != 0 {
            slot -= 1;
            self.slots[slot] = self.registers[saved.trailing_zeros() as usize];
            saved &= saved - 1;
        }
        self.go_on(at)
    }

    #[cold]
    #[inline(never)]
    fn grow_frames_and_retry(&mut self, at: Code, size: u32) -> Bounce {
        self.grow_slots(size as usize);
        self.jump(at)
    }

    #[inline(always)]
    pub(super) fn leave_and(&mut self, proceed: impl FnOnce(&mut Core) -> Bounce) -> Bounce {
        self.leave();
        // Returning from deep recursion can make any amount of garbage without a call.
        if self.budget.is_alarmed(self.heap.len()) {
            return self.attend_and_proceed();
        }
        proceed(self)
    }

    #[cold]
    #[inline(never)]
    fn attend_and_proceed(&mut self) -> Bounce {
        Some(self.attend_return())
    }

    /// The handler of a native, which takes its arguments resolved.
    #[inline(always)]
    pub(crate) fn apply<const N: usize>(
        &mut self,
        at: Code,
        native: impl FnOnce(&mut Core, [Cell; N]) -> Truth,
    ) -> Bounce {
        self.settled(at, |core| match core.call_native(at, native) {
            Ok(true) => core.step(at.offset(N.max(1).div_ceil(3) as isize)),
            Ok(false) => core.fail(),
            Err(fault) => core.throw(at, fault),
        })
    }

    /// Apart from its caller, whose last call could not be a jump with these locals in its frame.
    #[inline(never)]
    fn call_native<const N: usize>(
        &mut self,
        at: Code,
        native: impl FnOnce(&mut Core, [Cell; N]) -> Truth,
    ) -> Truth {
        let arguments = self.operands(at);
        native(self, arguments)
    }

    #[inline(always)]
    fn operands<const N: usize>(&self, at: Code) -> [Cell; N] {
        let mut arguments = [Cell::NIL; N];
        for (offset, three) in (0..).zip(arguments.chunks_mut(3)) {
            if let Instr::Native { operands, .. } | Instr::Operands(operands) =
                at.offset(offset).instr
            {
                three
                    .iter_mut()
                    .zip(operands)
                    .for_each(|(argument, from)| *argument = self.resolved(from));
            }
        }
        arguments
    }
}
