//! A set of addresses that is compact when they lie close together, as a term's do.

use rustc_hash::FxHashMap;

use crate::cell::Address;

/// The word in use is kept out of the map, so most sets never allocate and most steps never hash.
#[derive(Default)]
pub(crate) struct AddressSet {
    position: usize,
    word: u64,
    others: FxHashMap<usize, u64>,
}

impl AddressSet {
    /// Returns whether the address is new.
    #[inline]
    pub(crate) fn insert(&mut self, address: Address) -> bool {
        if address / 64 != self.position {
            self.move_to(address / 64);
        }
        let before = self.word;
        self.word |= 1 << (address % 64);
        self.word != before
    }

    fn move_to(&mut self, position: usize) {
        if self.word != 0 {
            self.others.insert(self.position, self.word);
        }
        (self.word, self.position) = (self.word_at(position), position);
    }

    fn word_at(&self, position: usize) -> u64 {
        match position == self.position {
            true => self.word,
            false => self.others.get(&position).copied().unwrap_or(0),
        }
    }

    pub(crate) fn contains(&self, address: Address) -> bool {
        self.word_at(address / 64) >> (address % 64) & 1 == 1
    }
}
