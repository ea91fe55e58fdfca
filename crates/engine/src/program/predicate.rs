//! A predicate's clauses, in order, with indexes built on demand for any argument.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;
use slotmap::{Key, SecondaryMap, SlotMap, new_key_type};
use smallvec::SmallVec;

use super::{Namespace, SourcePosition};
use crate::builtins::NativeId;
use crate::cell::{Cell, Cells, Functor};
use crate::heap::Record;
use crate::machine::Control;

new_key_type! {
    /// A clause of one predicate.
    pub(crate) struct ClauseId;
}

/// The database's clock, which every change advances. A call sees the clauses of its own generation.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Default)]
pub(crate) struct Generation(i64);

impl Generation {
    const NEVER: Generation = Generation(i64::MAX);

    pub(crate) fn count(self) -> u64 {
        self.0.unsigned_abs()
    }

    pub(crate) fn advance(&mut self) -> Generation {
        self.0 += 1;
        *self
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Placement {
    First,
    Last,
}

#[derive(Clone)]
pub(crate) struct StoredClause {
    /// `Head :- Body`, or the head alone for a fact.
    pub(crate) record: Record,
    pub(crate) position: SourcePosition,
    pub(crate) is_rule: bool,
    /// The generation of its birth, negated if it was placed first: so clauses sort by it.
    order: i64,
    erased: Generation,
}

impl StoredClause {
    pub(crate) fn new(record: Record, position: SourcePosition, is_rule: bool) -> StoredClause {
        StoredClause { record, position, is_rule, order: 0, erased: Generation::NEVER }
    }

    #[inline(always)]
    pub(crate) fn head(&self) -> Cell {
        let root = self.record.root();
        if self.is_rule { self.record.argument(root, 0) } else { root }
    }

    pub(crate) fn body(&self) -> Cell {
        if self.is_rule { self.record.argument(self.record.root(), 1) } else { Cell::TRUE }
    }

    /// The key of an argument of the head, unless it is a variable.
    #[inline(always)]
    pub(crate) fn key(&self, argument: usize) -> Option<Cell> {
        let term = self.record.argument(self.head(), argument);
        (!term.is_var()).then(|| self.record.key(term))
    }

    pub(crate) fn born(&self) -> Generation {
        Generation(self.order.abs())
    }

    pub(crate) fn is_erased(&self) -> bool {
        self.erased != Generation::NEVER
    }

    /// Its memory, with that of its slot and its links.
    pub(crate) fn bytes(&self) -> usize {
        self.record.bytes() + size_of::<StoredClause>() + 4 * size_of::<ClauseId>()
    }
}

#[derive(Clone, Copy, Default)]
struct Neighbours {
    previous: ClauseId,
    next: ClauseId,
}

#[derive(Clone, Copy, Default)]
struct Chain {
    first: ClauseId,
    last: ClauseId,
    length: usize,
}

/// The clauses, dealt into doubly linked chains by the key of one argument.
#[derive(Clone, Default)]
struct Index {
    neighbours: SecondaryMap<ClauseId, Neighbours>,
    keyed: FxHashMap<Cell, Chain>,
    /// The clauses that match any key.
    open: Chain,
}

impl Index {
    fn link(&mut self, id: ClauseId, key: Option<Cell>, placement: Placement) {
        let chain = key.map_or(&mut self.open, |key| self.keyed.entry(key).or_default());
        let around = match placement {
            Placement::First => Neighbours { previous: ClauseId::null(), next: chain.first },
            Placement::Last => Neighbours { previous: chain.last, next: ClauseId::null() },
        };
        chain.length += 1;
        self.neighbours.insert(id, around);
        Index::splice(&mut self.neighbours, chain, around, id, id);
    }

    fn unlink(&mut self, id: ClauseId, key: Option<Cell>) {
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

/// The bound arguments of a call: the position and key of each.
pub(crate) type Pattern = SmallVec<[(usize, Cell); 4]>;

/// A place among the clauses that match a pattern. It rests only on clauses that it can see, so
/// any other clause may be removed under it.
#[derive(Clone, Copy)]
pub(crate) struct Scan {
    argument: Option<usize>,
    keyed: ClauseId,
    open: ClauseId,
    pub(crate) generation: Generation,
}

impl Scan {
    pub(crate) fn is_finished(&self) -> bool {
        self.keyed.is_null() && self.open.is_null()
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Definition {
    Static,
    Dynamic,
    Native(NativeId),
    Control(Control),
    Abolished,
}

#[derive(Clone)]
pub(crate) struct Predicate {
    pub(crate) functor: Functor,
    pub(crate) namespace: Namespace,
    pub(crate) definition: Definition,
    /// Whether any clause has been given a weight.
    pub(crate) weighted: bool,
    clauses: SlotMap<ClauseId, StoredClause>,
    /// How many of them are erased.
    erased: usize,
    all: Index,
    by_argument: Box<[OnceLock<Box<Index>>]>,
}

impl Predicate {
    /// Trying this many clauses costs less than building or consulting one more index.
    const SHORT: usize = 8;

    pub(crate) fn new(functor: Functor, namespace: Namespace, definition: Definition) -> Predicate {
        Predicate {
            functor,
            namespace,
            definition,
            weighted: false,
            clauses: SlotMap::with_key(),
            erased: 0,
            all: Index::default(),
            by_argument: (0..functor.arity()).map(|_| OnceLock::new()).collect(),
        }
    }

    #[inline(always)]
    pub(crate) fn clause(&self, id: ClauseId) -> &StoredClause {
        &self.clauses[id]
    }

    /// How many clauses are stored, erased ones that a call can still see included.
    pub(crate) fn stored(&self) -> usize {
        self.clauses.len()
    }

    pub(crate) fn live(&self) -> usize {
        self.clauses.len() - self.erased
    }

    pub(crate) fn records(&self) -> impl Iterator<Item = &Record> {
        self.clauses.values().map(|clause| &clause.record)
    }

    /// The clauses that are not erased, in order.
    pub(crate) fn clauses(&self) -> impl Iterator<Item = (ClauseId, &StoredClause)> {
        self.in_order().filter(|(_, clause)| !clause.is_erased())
    }

    fn in_order(&self) -> impl Iterator<Item = (ClauseId, &StoredClause)> {
        let mut next = self.all.open.first;
        std::iter::from_fn(move || {
            let id = next;
            next = self.all.neighbours.get(id)?.next;
            Some((id, &self.clauses[id]))
        })
    }

    pub(super) fn add(&mut self, mut clause: StoredClause, placement: Placement, now: Generation) {
        clause.order = if placement == Placement::First { -now.0 } else { now.0 };
        let id = self.clauses.insert(clause);
        self.all.link(id, None, placement);
        for (argument, index) in self.by_argument.iter_mut().enumerate() {
            if let Some(index) = index.get_mut() {
                index.link(id, self.clauses[id].key(argument), placement);
            }
        }
    }

    pub(super) fn erase(&mut self, id: ClauseId, now: Generation) {
        self.clauses[id].erased = now;
        self.erased += 1;
    }

    pub(super) fn remove(&mut self, id: ClauseId) -> Option<StoredClause> {
        let clause = self.clauses.remove(id)?;
        self.erased -= usize::from(clause.is_erased());
        self.all.unlink(id, None);
        for (argument, index) in self.by_argument.iter_mut().enumerate() {
            if let Some(index) = index.get_mut() {
                index.unlink(id, clause.key(argument));
            }
        }
        Some(clause)
    }

    #[inline]
    fn index(&self, argument: Option<usize>) -> &Index {
        let Some(argument) = argument else { return &self.all };
        self.by_argument[argument].get_or_init(|| {
            let mut index = Box::<Index>::default();
            index.neighbours.set_capacity(self.clauses.len());
            for (id, clause) in self.in_order() {
                index.link(id, clause.key(argument), Placement::Last);
            }
            index
        })
    }

    /// Starts a walk along the shortest chains that the pattern allows.
    #[inline]
    pub(crate) fn scan(&self, pattern: &Pattern, generation: Generation) -> Scan {
        let mut scan =
            Scan { argument: None, keyed: ClauseId::null(), open: self.all.open.first, generation };
        let mut shortest = self.all.open.length;
        for &(argument, key) in pattern {
            if shortest <= Predicate::SHORT {
                break;
            }
            let index = self.index(Some(argument));
            let keyed = index.keyed.get(&key).copied().unwrap_or_default();
            if keyed.length + index.open.length < shortest {
                shortest = keyed.length + index.open.length;
                scan = Scan {
                    argument: Some(argument),
                    keyed: keyed.first,
                    open: index.open.first,
                    generation,
                };
            }
        }
        let index = self.index(scan.argument);
        scan.keyed = self.first_match(index, scan.keyed, pattern, generation);
        scan.open = self.first_match(index, scan.open, pattern, generation);
        scan
    }

    /// Takes the next clause, and looks ahead so that the last one leaves no choice point.
    #[inline]
    pub(crate) fn next(&self, scan: &mut Scan, pattern: &Pattern) -> Option<ClauseId> {
        let place = match (self.clauses.get(scan.keyed), self.clauses.get(scan.open)) {
            (None, None) => return None,
            (Some(keyed), Some(open)) if open.order < keyed.order => &mut scan.open,
            (Some(_), _) => &mut scan.keyed,
            (None, Some(_)) => &mut scan.open,
        };
        let (id, index) = (*place, self.index(scan.argument));
        *place = self.first_match(index, index.neighbours[id].next, pattern, scan.generation);
        Some(id)
    }

    #[inline]
    fn first_match(
        &self,
        index: &Index,
        mut id: ClauseId,
        pattern: &Pattern,
        now: Generation,
    ) -> ClauseId {
        while let Some(clause) = self.clauses.get(id) {
            if clause.order > now.0 {
                break;
            }
            let agrees = |&(argument, key)| clause.key(argument).is_none_or(|own| own == key);
            if clause.born() <= now && now < clause.erased && pattern.iter().all(agrees) {
                return id;
            }
            id = index.neighbours[id].next;
        }
        ClauseId::null()
    }
}
