//! Finds a table's rows by their keys.
//!
//! Answers mostly come in runs with the same first value. So a large index is split by that value,
//! and the part in use stays in the processor's cache.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use mi_engine::Stored;
use rustc_hash::FxBuildHasher;

#[derive(Default)]
pub(super) struct Index {
    /// There are none, one or `PARTS`.
    parts: Vec<HashTable<u32>>,
}

impl Index {
    /// What a row takes here, with room to grow.
    pub(super) const ROW_BYTES: usize = 10;
    const PARTS: usize = 2048;
    const LARGE: usize = 1 << 14;

    #[inline]
    fn part_for(&mut self, key: &Stored) -> Option<&mut HashTable<u32>> {
        let part = (key.leading_hash() as usize) & self.parts.len().saturating_sub(1);
        self.parts.get_mut(part)
    }

    /// The number of the row with a key, which the caller may change to that of another with it.
    #[inline]
    pub(super) fn find<'a>(
        &mut self,
        key: &Stored,
        key_of: impl Fn(u32) -> &'a Stored,
    ) -> Option<&mut u32> {
        self.part_for(key)?.find_mut(FxBuildHasher.hash_one(key), |&row| key_of(row) == key)
    }

    /// Adds a row whose key is new.
    #[inline]
    pub(super) fn insert<'a>(&mut self, row: u32, key_of: impl Fn(u32) -> &'a Stored) {
        match self.parts.as_slice() {
            [] => self.parts = vec![HashTable::new()],
            [whole] if whole.len() == Index::LARGE => {
                let whole =
                    std::mem::replace(&mut self.parts, vec![HashTable::new(); Index::PARTS]);
                whole.into_iter().flatten().for_each(|row| self.place(row, &key_of));
            }
            _ => {}
        }
        self.place(row, &key_of);
    }

    #[inline]
    fn place<'a>(&mut self, row: u32, key_of: &impl Fn(u32) -> &'a Stored) {
        let hash = |&row: &u32| FxBuildHasher.hash_one(key_of(row));
        if let Some(part) = self.part_for(key_of(row)) {
            part.insert_unique(hash(&row), row, hash);
        }
    }
}
