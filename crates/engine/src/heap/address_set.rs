//! A set of addresses that is compact when they lie close together, as a term's do.

use rustc_hash::FxHashMap;

use crate::cell::Address;

#[derive(Default)]
pub(crate) struct AddressSet {
    words: FxHashMap<usize, u64>,
}

impl AddressSet {
    /// Returns whether the address is new.
    pub(crate) fn insert(&mut self, address: Address) -> bool {
        let word = self.words.entry(address / 64).or_default();
        let before = *word;
        *word |= 1 << (address % 64);
        *word != before
    }

    pub(crate) fn contains(&self, address: Address) -> bool {
        self.words.get(&(address / 64)).is_some_and(|word| word >> (address % 64) & 1 == 1)
    }
}
