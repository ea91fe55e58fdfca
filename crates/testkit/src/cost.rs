//! Upper bounds on a search, which keep generated programs small to run.

#[derive(Clone, Copy, Debug)]
pub(crate) struct Cost {
    pub(crate) answers: u64,
    pub(crate) calls: u64,
}

impl Cost {
    pub(crate) const FAIL: Cost = Cost { answers: 0, calls: 0 };
    pub(crate) const TEST: Cost = Cost { answers: 1, calls: 0 };

    pub(crate) fn and(self, then: Cost) -> Cost {
        Cost {
            answers: self.answers.saturating_mul(then.answers),
            calls: self.calls.saturating_add(self.answers.saturating_mul(then.calls)),
        }
    }

    pub(crate) fn or(self, other: Cost) -> Cost {
        Cost {
            answers: self.answers.saturating_add(other.answers),
            calls: self.calls.saturating_add(other.calls),
        }
    }

    /// The same search, for one answer.
    pub(crate) fn once(self) -> Cost {
        Cost { answers: 1, ..self }
    }

    /// The same search, as a predicate.
    pub(crate) fn called(self) -> Cost {
        Cost { calls: self.calls.saturating_add(1), ..self }
    }

    pub(crate) fn is_affordable(self) -> bool {
        self.answers <= 300 && self.calls <= crate::MAX_CALLS
    }
}
