//! Chains of the clauses that agree in one column.

use std::collections::HashMap;
use std::hash::{BuildHasher, BuildHasherDefault, Hasher};
use std::sync::OnceLock;

use rustc_hash::FxBuildHasher;
use slotmap::{Key, SecondaryMap};

use super::{ClauseId, Placement};
use crate::cell::Cell;

#[derive(Clone, Copy, Default)]
pub(super) struct Neighbours {
    previous: ClauseId,
    pub(super) next: ClauseId,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Chain {
    pub(super) first: ClauseId,
    last: ClauseId,
    pub(super) length: usize,
}

/// Keeps each short run of consecutive keys together in the table. Facts tend to be numbered, or
/// to name their atoms, in the order in which they are looked up, so this saves most cache misses.
#[derive(Default)]
pub(super) struct KeyHasher(u64);

impl Hasher for KeyHasher {
    fn write(&mut self, bytes: &[u8]) {
        self.0 ^= FxBuildHasher.hash_one(bytes);
    }

    #[inline(always)]
    fn write_u64(&mut self, key: u64) {
        const RUN: u64 = 16;
        // The table takes its positions from the low bits, and tells neighbours apart by the top seven.
        const STEP: u64 = 1 << 57 | 1;
        let offset = Cell::from_bits(key).address() as u64 % RUN;
        let first =
            Cell::from_bits(key).pointing_at(Cell::from_bits(key).address() - offset as usize);
        self.0 = FxBuildHasher.hash_one(first).wrapping_add(offset * STEP);
    }

    #[inline(always)]
    fn finish(&self) -> u64 {
        self.0
    }
}

/// The clauses, dealt into doubly linked chains by the key of one argument.
#[derive(Clone, Default)]
pub(super) struct Index {
    pub(super) neighbours: SecondaryMap<ClauseId, Neighbours>,
    pub(super) keyed: HashMap<Cell, Chain, BuildHasherDefault<KeyHasher>>,
    /// The clauses that match any key.
    pub(super) open: Chain,
}

impl Index {
    pub(super) fn link(&mut self, id: ClauseId, key: Option<Cell>, placement: Placement) {
        let chain = key.map_or(&mut self.open, |key| self.keyed.entry(key).or_default());
        let around = match placement {
            Placement::First => Neighbours { previous: ClauseId::null(), next: chain.first },
            Placement::Last => Neighbours { previous: chain.last, next: ClauseId::null() },
        };
        chain.length += 1;
        self.neighbours.insert(id, around);
        Index::splice(&mut self.neighbours, chain, around, id, id);
    }

    pub(super) fn unlink(&mut self, id: ClauseId, key: Option<Cell>) {
        let Some(around) = self.neighbours.remove(id) else { return };
        let chain = key.map_or(&mut self.open, |key| self.keyed.entry(key).or_default());
        chain.length -= 1;
        Index::splice(&mut self.neighbours, chain, around, around.next, around.previous);
        if let (0, Some(key)) = (chain.length, key) {
            self.keyed.remove(&key);
        }
    }

    /// Gives the clause before a gap a new successor, and the one after it a new predecessor.
    fn splice(
        neighbours: &mut SecondaryMap<ClauseId, Neighbours>,
        chain: &mut Chain,
        gap: Neighbours,
        successor: ClauseId,
        predecessor: ClauseId,
    ) {
        *neighbours.get_mut(gap.previous).map_or(&mut chain.first, |before| &mut before.next) =
            successor;
        *neighbours.get_mut(gap.next).map_or(&mut chain.last, |after| &mut after.previous) =
            predecessor;
    }
}

/// A place for the index of each column, which is built when it is first needed.
pub(super) type Indexes = Box<[OnceLock<Box<Index>>]>;

/// What an index is keyed by.
#[derive(Clone, Copy)]
pub(super) struct Column {
    argument: u32,
    pub(super) facet: Facet,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Facet {
    First,
    Second,
    Third,
    /// The argument, or the term that the body's first goal unifies it with.
    Opened,
    /// The first argument of that, such as a grammar rule's first terminal.
    OpenedFirst,
    Whole,
}

impl Facet {
    /// All but the whole argument, in the order of their values.
    pub(super) const RARE: [Facet; 5] =
        [Facet::First, Facet::Second, Facet::Third, Facet::Opened, Facet::OpenedFirst];

    /// Which of the argument's own arguments has the key.
    pub(super) fn part(self) -> Option<usize> {
        match self {
            Facet::First | Facet::OpenedFirst => Some(0),
            Facet::Second => Some(1),
            Facet::Third => Some(2),
            Facet::Opened | Facet::Whole => None,
        }
    }

    pub(super) fn is_opened(self) -> bool {
        matches!(self, Facet::Opened | Facet::OpenedFirst)
    }
}

impl Column {
    pub(super) fn new(argument: usize, facet: Facet) -> Column {
        Column { argument: argument as u32, facet }
    }

    /// The column at a position among the rare facets of all arguments.
    pub(super) fn nth_rare(position: usize) -> Column {
        Column::new(position / Facet::RARE.len(), Facet::RARE[position % Facet::RARE.len()])
    }

    pub(super) fn argument(self) -> usize {
        self.argument as usize
    }
}
