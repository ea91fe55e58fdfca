//! The success continuation: a chain of frames, each holding a clause's permanent variables.

use super::Core;
use crate::cell::Cell;
use crate::code::{Code, Place, Site};
use crate::raw::{Full, Ptr};

/// A point to go on from: a frame, and the code that runs in it.
#[derive(Clone, Copy)]
pub(super) struct Continuation {
    pub(super) frame: usize,
    pub(super) code: Code,
}

impl Continuation {
    pub(super) fn site(self) -> Option<Ptr<Site>> {
        self.code.offset(-1).instr.site()
    }
}

impl Core {
    #[inline(always)]
    pub(super) fn get(&self, from: impl Into<Place>) -> Cell {
        match from.into() {
            Place { loc, is_slot: false } => self.registers[loc.number()],
            Place { loc, is_slot: true } => self.slots[loc.index(self.frame)],
        }
    }

    #[inline(always)]
    pub(super) fn set(&mut self, to: impl Into<Place>, value: Cell) {
        match to.into() {
            Place { loc, is_slot: false } => self.registers[loc.number()] = value,
            Place { loc, is_slot: true } => self.slots[loc.index(self.frame)] = value,
        }
    }

    #[inline(always)]
    pub(super) fn allocate(&mut self, size: usize) {
        while self.try_allocate(size).is_err() {
            self.grow_slots(size);
        }
    }

    #[inline(always)]
    pub(super) fn try_allocate(&mut self, size: usize) -> Result<(), Full> {
        let frame = self.frames_top() + size;
        if frame > self.slots.len() {
            return Err(Full);
        }
        self.write_link(frame, self.frame, self.observed.call);
        self.slots[frame - 2] = Cell::from_bits(self.return_to.address() as u64);
        self.frame = frame;
        Ok(())
    }

    /// Makes room for a frame of this size.
    #[cold]
    pub(super) fn grow_slots(&mut self, size: usize) {
        let needed = self.frames_top() + size;
        // Memory is measured at each step, so that one must not be long.
        let length = needed + (needed / 4).min(256 << 10);
        self.budget.charge((length - self.slots.len()) * size_of::<Cell>());
        self.slots.resize(length, Cell::NIL);
    }

    /// The last word of a frame holds the frame before it, and the history's record of its call.
    #[inline(always)]
    pub(super) fn write_link(&mut self, frame: usize, previous: usize, call: u32) {
        self.slots[frame - 1] = Cell::from_bits(u64::from(call) << 32 | previous as u64);
    }

    #[inline(always)]
    pub(super) fn call_of(&self, frame: usize) -> u32 {
        (self.slots[frame - 1].bits() >> 32) as u32
    }

    /// Where the clause that owns a frame returns to.
    #[inline(always)]
    pub(super) fn caller(&self, frame: usize) -> Continuation {
        Continuation {
            frame: self.slots[frame - 1].bits() as u32 as usize,
            code: Code::from_address(self.slots[frame - 2].bits() as usize),
        }
    }

    #[inline(always)]
    pub(super) fn leave(&mut self) {
        Continuation { frame: self.frame, code: self.return_to } = self.caller(self.frame);
    }

    pub(super) fn continuation(&self) -> Continuation {
        Continuation { frame: self.frame, code: self.return_to }
    }

    /// A continuation and all that follow it, out to the query's.
    pub(super) fn chain(&self, first: Continuation) -> impl Iterator<Item = Continuation> {
        std::iter::successors(Some(first), |inner| {
            (inner.frame != Core::BASE_FRAME).then(|| self.caller(inner.frame))
        })
    }

    /// Where the next frame would start.
    #[inline(always)]
    pub(super) fn frames_top(&self) -> usize {
        self.frame.max(self.protected)
    }
}
