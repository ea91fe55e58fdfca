//! How a command ends.

pub(crate) use mi::front::Status;

/// `Err` ends the command early, after the reason has been reported.
pub(crate) type Flow<T> = Result<T, Done>;

/// What the last line of JSON says.
#[derive(Clone, Copy)]
pub(crate) struct Done {
    pub(crate) status: Status,
    pub(crate) answers: usize,
    pub(crate) calls: u64,
}

impl From<Status> for Done {
    fn from(status: Status) -> Done {
        Done { status, answers: 0, calls: 0 }
    }
}
