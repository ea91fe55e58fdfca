//! Backs off from a predicate for which storing does not pay.
//!
//! Costs and gains are counted in plain calls. A predicate starts with some credit, and when that
//! is spent it is left alone for many times as long. Then it has another trial, twice the length.

use super::Choice;

#[derive(Default)]
pub(super) struct Credit {
    balance: i64,
    /// The balance that this trial started with. It is 0 if the predicate never rests.
    trial: i64,
    pub(super) rests: u64,
}

impl Credit {
    const MISS: i64 = 4;
    const HIT: i64 = 4;
    const MOST: i64 = 1 << 24;
    const REST_PER_TRIAL: u64 = 64;

    pub(super) fn for_choice(choice: &Choice) -> Credit {
        let trial = match choice {
            Choice::Named => 0,
            Choice::MultiRecursive => 1 << 14,
            _ => 1 << 10,
        };
        Credit { balance: trial, trial, rests: 0 }
    }

    /// Charged when a call has an answer or fails, and not when it starts: a deep recursion makes
    /// many calls before its first hit.
    #[inline]
    pub(super) fn miss(&mut self) {
        self.balance -= Credit::MISS;
    }

    /// Small terms are part of the price of a miss or a hit.
    #[inline]
    pub(super) fn copy(&mut self, bytes: usize) {
        const SMALL: usize = 256;
        const BYTES_PER_CALL: usize = 32;
        self.balance -= (bytes.saturating_sub(SMALL) / BYTES_PER_CALL) as i64;
    }

    #[inline]
    pub(super) fn hit(&mut self, work: u32) {
        self.balance = (self.balance + i64::from(work) - Credit::HIT).min(Credit::MOST);
    }

    /// How many calls to leave alone, if the credit is spent.
    #[inline]
    pub(super) fn rest(&mut self) -> Option<u64> {
        if self.balance >= 0 || self.trial == 0 {
            return None;
        }
        let calls = self.trial as u64 * Credit::REST_PER_TRIAL;
        self.trial = (2 * self.trial).min(Credit::MOST);
        (self.balance, self.rests) = (self.trial, self.rests + 1);
        Some(calls)
    }
}
