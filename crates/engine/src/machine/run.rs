//! How control passes from one instruction to the next.
//!
//! Each instruction has a *handler*, which ends by calling the next one's. An optimised build makes
//! those calls jumps, but Rust does not promise it. So jumps are counted, and every so
//! often one *bounces* back to [`Core::run`], which bounds the stack.
//!
//! A handler that calls nothing else saves no registers. Hence the hot ones grow no stack, and
//! leave whatever is rare to a function that goes on in their place.

use super::handlers::handler;
use super::{Core, Event};
use crate::code::{Code, Instr, Loc, Op, Otherwise};
use crate::fault::{Fallible, Fault};

pub(crate) type Handler = fn(&mut Core, Code) -> Bounce;

/// The code for the loop to go on with, or `None` if the machine has an event to report.
pub(crate) type Bounce = Option<Code>;

/// Takes the value of a push that fitted. Otherwise it makes room, and starts the instruction again.
macro_rules! or_grow {
    ($core:ident, $at:ident, $attempt:expr) => {
        match $attempt {
            Ok(value) => value,
            Err($crate::raw::Full) => return $core.grow_and_retry($at),
        }
    };
}
pub(super) use or_grow;

/// Gives each instruction its handler. Some in a long run count as jumps.
pub(crate) fn thread(code: &[Instr]) -> impl Iterator<Item = Op> {
    const STEPS_PER_JUMP: usize = 32;
    let mut steps = 0;
    code.iter().map(move |&instr| {
        steps += usize::from(!instr.is_operand());
        let is_counted = steps.is_multiple_of(STEPS_PER_JUMP) && !instr.is_operand();
        Op { run: if is_counted { Core::count_step } else { handler(instr) }, instr }
    })
}

impl Core {
    /// Frames are many times larger without optimisation.
    const JUMPS_PER_BOUNCE: u32 = if cfg!(debug_assertions) { 4 } else { 256 };

    /// Runs until the layers or the caller are needed.
    pub(crate) fn run(&mut self) -> Event {
        let mut code = self.next;
        loop {
            self.jumps_left = Core::JUMPS_PER_BOUNCE;
            let Some(next) = self.step(code) else { return self.event };
            code = next;
        }
    }

    /// Only for the next instruction, or one on the way into a clause.
    #[inline(always)]
    pub(super) fn step(&mut self, code: Code) -> Bounce {
        (code.run)(self, code)
    }

    #[inline(always)]
    pub(super) fn go_on(&mut self, at: Code) -> Bounce {
        self.step(at.next())
    }

    #[inline(always)]
    pub(super) fn jump(&mut self, code: Code) -> Bounce {
        self.jump_to(code, code.run)
    }

    fn count_step(&mut self, at: Code) -> Bounce {
        self.jump_to(at, handler(at.instr))
    }

    #[inline(always)]
    fn jump_to(&mut self, code: Code, run: Handler) -> Bounce {
        self.jumps_left -= 1;
        if self.jumps_left == 0 {
            std::hint::cold_path();
            return Some(code);
        }
        run(self, code)
    }

    #[inline(always)]
    pub(super) fn go_on_if(&mut self, at: Code, holds: bool, otherwise: Otherwise) -> Bounce {
        if holds {
            self.go_on(at)
        } else if otherwise == Otherwise::FAIL {
            self.fail()
        } else {
            self.jump(at.offset(otherwise.0 as isize))
        }
    }

    /// Goes to the code that was found, or fails if there was none.
    #[inline(always)]
    pub(super) fn go_to(&mut self, at: Code, found: Fallible<Option<Code>>) -> Bounce {
        match found {
            Ok(None) => self.fail(),
            Ok(Some(code)) => self.jump(code),
            Err(fault) => self.throw(at, fault),
        }
    }

    #[cold]
    #[inline(never)]
    pub(super) fn throw(&mut self, at: Code, fault: Fault) -> Bounce {
        Some(self.raise(fault, at))
    }

    /// Leaves the loop, which is to start again at `next`.
    #[inline(always)]
    pub(super) fn yield_event(&mut self, event: Event, next: Code) -> Bounce {
        (self.event, self.next) = (event, next);
        None
    }

    /// Makes the room that any one instruction needs, and runs this one again.
    #[cold]
    #[inline(never)]
    pub(super) fn grow_and_retry(&mut self, at: Code) -> Bounce {
        self.heap.cells.reserve(Loc::REGISTERS);
        self.heap.trail.reserve(1);
        self.saved.reserve(Loc::MAX_ARGUMENTS);
        if self.choices.is_full() {
            self.grow_choices();
        }
        self.jump(at)
    }

    /// Runs an instruction that must not start while a binding breaks a constraint.
    #[inline(always)]
    pub(super) fn settled(&mut self, at: Code, run: impl FnOnce(&mut Core) -> Bounce) -> Bounce {
        if self.is_unsettled() { self.settle_and_retry(at) } else { run(self) }
    }

    #[cold]
    #[inline(never)]
    fn settle_and_retry(&mut self, at: Code) -> Bounce {
        if self.settle() { self.jump(at) } else { self.fail() }
    }
}
