//! The table that interns the text of atoms and strings.

use std::sync::Arc;

use mi_term::Atom;
use rustc_hash::FxHashMap;

/// An interned text.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub(crate) struct AtomId(u32);

impl AtomId {
    #[inline(always)]
    pub(crate) const fn at(index: usize) -> AtomId {
        AtomId(index as u32)
    }

    #[inline(always)]
    pub(crate) const fn index(self) -> usize {
        self.0 as usize
    }
}

pub(crate) use crate::known_atoms as atom;

/// What an entry costs beside its text: the text's header, a slot and a hash bucket.
const ENTRY_BYTES: usize = 64;

#[derive(Clone, Default)]
struct Entries {
    texts: Vec<Atom>,
    ids: FxHashMap<Atom, AtomId>,
    bytes: usize,
}

/// Atoms in two parts, so that a program is cheap to clone: the settled ones are shared and stay
/// for good, and the recent ones are owned and can be collected.
#[derive(Clone)]
pub(crate) struct Atoms {
    settled: Arc<Entries>,
    recent: Entries,
    free: Vec<AtomId>,
}

impl Atoms {
    pub(crate) fn new() -> Atoms {
        let mut atoms =
            Atoms { settled: Arc::default(), recent: Entries::default(), free: Vec::new() };
        for (index, text) in atom::TEXTS.iter().enumerate() {
            let id = atoms.intern(text);
            debug_assert_eq!(id.index(), index, "{text} is listed twice");
        }
        atoms
    }

    pub(crate) fn find(&self, text: &str) -> Option<AtomId> {
        self.settled.ids.get(text).or_else(|| self.recent.ids.get(text)).copied()
    }

    pub(crate) fn intern(&mut self, text: &str) -> AtomId {
        self.find(text).unwrap_or_else(|| self.add(Atom::new(text)))
    }

    /// Like `intern`, but shares the text.
    pub(crate) fn intern_atom(&mut self, text: &Atom) -> AtomId {
        self.find(text.as_str()).unwrap_or_else(|| self.add(text.clone()))
    }

    fn add(&mut self, text: Atom) -> AtomId {
        self.recent.bytes += ENTRY_BYTES + text.as_str().len();
        let first = self.settled.texts.len();
        let id = self.free.pop().unwrap_or(AtomId::at(first + self.recent.texts.len()));
        match self.recent.texts.get_mut(id.index() - first) {
            Some(slot) => *slot = text.clone(),
            None => self.recent.texts.push(text.clone()),
        }
        self.recent.ids.insert(text, id);
        id
    }

    pub(crate) fn get(&self, id: AtomId) -> &Atom {
        let settled = &self.settled.texts;
        settled.get(id.index()).unwrap_or_else(|| &self.recent.texts[id.index() - settled.len()])
    }

    pub(crate) fn text(&self, id: AtomId) -> &str {
        self.get(id).as_str()
    }

    /// One more than the highest id.
    pub(crate) fn len(&self) -> usize {
        self.settled.texts.len() + self.recent.texts.len()
    }

    /// The memory that the collectable atoms take.
    pub(crate) fn recent_bytes(&self) -> usize {
        self.recent.bytes
    }

    pub(crate) fn bytes(&self) -> usize {
        self.settled.bytes + self.recent.bytes
    }

    /// Makes every atom permanent and shared.
    pub(crate) fn settle(&mut self) {
        let recent = std::mem::take(&mut self.recent);
        let settled = Arc::make_mut(&mut self.settled);
        settled.texts.extend(recent.texts);
        settled.bytes += recent.bytes;
        let mut ids = recent.ids;
        if ids.len() > settled.ids.len() {
            std::mem::swap(&mut ids, &mut settled.ids);
        }
        settled.ids.extend(ids);
        self.free.clear();
    }

    /// Frees the recent atoms that are not in use.
    pub(crate) fn sweep(&mut self, in_use: impl Fn(AtomId) -> bool) {
        let first = self.settled.texts.len();
        let blank = Atom::new("");
        let Entries { texts, ids, bytes } = &mut self.recent;
        ids.retain(|text, &mut id| {
            let keep = in_use(id);
            if !keep {
                *bytes -= ENTRY_BYTES + text.as_str().len();
                texts[id.index() - first] = blank.clone();
                self.free.push(id);
            }
            keep
        });
    }
}
