//! The Prolog flags that are not part of the syntax.

/// What a call to an undefined predicate does.
#[derive(Clone, Copy, PartialEq, Eq, Default)]
pub(crate) enum Unknown {
    #[default]
    Error,
    Fail,
}

#[derive(Clone, Default)]
pub(crate) struct Flags {
    pub(crate) unknown: Unknown,
}
