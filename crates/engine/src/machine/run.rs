//! How control passes from one instruction to the next.
//!
//! Each instruction has a *handler*, which ends by calling the next one's. An optimised build makes
//! those calls jumps, but Rust does not promise it. So jumps are counted, and every so
//! often one *bounces* back to [`Core::run`], which bounds the stack.
//!
//! # Safety
//!
//! Each `unsafe fn` here runs code, and has the contract of a [handler](super::instructions#safety).

#![allow(unsafe_code, unsafe_op_in_unsafe_fn)]

use super::Core;
use super::linking::{Bounce, Code, Handler};
use crate::code::Event;

/// Frames are many times larger without optimisation, and in WebAssembly every call takes one.
const JUMPS_PER_BOUNCE: u32 = match (cfg!(debug_assertions), cfg!(target_family = "wasm")) {
    (true, _) => 4,
    (false, true) => 16,
    (false, false) => 256,
};

pub(super) struct Trampoline {
    /// Where the machine goes on when it is next run.
    pub(super) next: Code,
    /// Why it last paused.
    event: Event,
    jumps_left: u32,
}

impl Trampoline {
    pub(super) fn new(next: Code) -> Trampoline {
        Trampoline { next, event: Event::Ended, jumps_left: 0 }
    }

    /// Leaves the loop, which is to start again at `next`.
    #[inline(always)]
    pub(super) fn pause(&mut self, event: Event, next: Code) -> Bounce {
        (self.event, self.next) = (event, next);
        None
    }
}

impl Core {
    /// Runs until the layers or the caller are needed.
    pub(crate) fn run(&mut self) -> Event {
        let mut code = self.trampoline.next;
        loop {
            self.trampoline.jumps_left = JUMPS_PER_BOUNCE;
            // SAFETY: the invariants of `machine`, which alone sets `next`.
            let Some(next) = (unsafe { self.step(code) }) else { return self.trampoline.event };
            code = next;
        }
    }

    /// Only for the next instruction, or one on the way into a clause.
    #[inline(always)]
    pub(super) unsafe fn step(&mut self, code: Code) -> Bounce {
        code.handler()(self, code)
    }

    #[inline(always)]
    pub(super) unsafe fn go_on(&mut self, at: Code) -> Bounce {
        self.step(at.next())
    }

    #[inline(always)]
    pub(super) unsafe fn jump(&mut self, code: Code) -> Bounce {
        self.jump_with(code, code.handler())
    }

    #[inline(always)]
    pub(super) unsafe fn jump_with(&mut self, code: Code, handler: Handler) -> Bounce {
        self.trampoline.jumps_left -= 1;
        if self.trampoline.jumps_left == 0 {
            std::hint::cold_path();
            return Some(code);
        }
        handler(self, code)
    }
}
