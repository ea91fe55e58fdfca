//! The values set by `nb_setval/2`.

use rustc_hash::FxHashMap;

use crate::atoms::AtomId;
use crate::heap::Record;

#[derive(Clone, Default)]
pub(crate) struct Globals {
    values: FxHashMap<AtomId, Record>,
    bytes: usize,
}

impl Globals {
    pub(crate) fn get(&self, name: AtomId) -> Option<&Record> {
        self.values.get(&name)
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (AtomId, &Record)> {
        self.values.iter().map(|(&name, value)| (name, value))
    }

    pub(crate) fn set(&mut self, name: AtomId, value: Record) {
        self.bytes += value.bytes();
        self.bytes -= self.values.insert(name, value).map_or(0, |old| old.bytes());
    }

    pub(crate) fn remove(&mut self, name: AtomId) {
        self.bytes -= self.values.remove(&name).map_or(0, |old| old.bytes());
    }

    pub(crate) fn bytes(&self) -> usize {
        self.bytes + self.values.capacity() * size_of::<(AtomId, Record)>()
    }
}
