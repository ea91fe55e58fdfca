//! What a search comes to.

use mi_engine::{End, Outcome, Undefined};

/// Whether a goal holds, as far as is known.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Status {
    /// It has an answer.
    True,
    /// It has none.
    False,
    /// Something could not be done, or nothing caught an exception.
    Error,
    /// The search was cut short, or its answers are undefined.
    Undecided,
    /// The program called `halt/1`.
    Halted(i32),
}

impl Status {
    /// That of a search which gave so many answers.
    pub fn of(outcome: &Outcome, answers: usize) -> Status {
        match &outcome.end {
            End::Exhausted if answers == 0 => Status::False,
            End::Exhausted | End::Stopped if outcome.notes.get::<Undefined>().is_some() => {
                Status::Undecided
            }
            End::Exhausted | End::Stopped => Status::True,
            End::Error(_) => Status::Error,
            End::Halt(code) => Status::Halted(*code),
            _ => Status::Undecided,
        }
    }

    /// What the command exits with.
    pub fn exit_code(self) -> i32 {
        match self {
            Status::True => 0,
            Status::False => 1,
            Status::Error => 2,
            Status::Undecided => 3,
            Status::Halted(code) => code,
        }
    }

    /// A halt is named for its exit code.
    pub fn name(self) -> &'static str {
        match self.exit_code() {
            0 => "true",
            1 => "false",
            3 => "undecided",
            _ => "error",
        }
    }
}
