//! A predicate's clauses, in order, with indexes built on demand for any argument.

use std::sync::OnceLock;

use slotmap::{SlotMap, new_key_type};

use super::index::{Chain, Column, Facet, Index, Indexes, Neighbours};
use super::{Namespace, SourcePosition};
use crate::atoms::atom;
use crate::builtins::NativeId;
use crate::cell::{Cell, Cells, Functor};
use crate::heap::{Record, Subterms};
use crate::machine::Control;

new_key_type! {
    /// A clause of one predicate.
    pub(crate) struct ClauseId;
}

/// The database's clock, which every change advances. A call sees the clauses of its own generation.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Default)]
pub(crate) struct Generation(pub(super) i64);

impl Generation {
    const NEVER: Generation = Generation(i64::MAX);

    pub(crate) fn at(count: u64) -> Generation {
        Generation(count as i64)
    }

    #[inline]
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
    pub(super) order: i64,
    pub(super) erased: Generation,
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

    /// Like `key`. An argument without the column's part cannot match, so any key will do for it.
    fn key_in(&self, column: Column) -> Option<Cell> {
        let mut term = self.record.argument(self.head(), column.argument());
        if column.facet.is_opened()
            && let Some([_, value]) = self.opening().filter(|&[variable, _]| variable == term)
        {
            term = value;
        }
        let part = column.facet.part().and_then(|part| self.record.arguments(term).nth(part));
        let term = part.map_or(term, |address| self.record.term_at(address));
        (!term.is_var()).then(|| self.record.key(term))
    }

    /// The two sides, if the body starts with `Variable = Term`.
    fn opening(&self) -> Option<[Cell; 2]> {
        let body = self.body();
        let [first, _] = self.record.args_of(body, atom::COMMA).unwrap_or([body; 2]);
        let [left, right] = self.record.args_of(first, atom::EQUALS)?;
        [[left, right], [right, left]].into_iter().find(|[a, b]| a.is_var() && !b.is_var())
    }

    /// Whether this is a fact that shares subterms or is cyclic. Code could not spell it out, so it
    /// is matched as it is stored, and its code has the most general head.
    pub(crate) fn is_tangled(&self) -> bool {
        let occurrences = || Subterms::each_occurrence(&self.record, self.record.root());
        !self.is_rule && occurrences().nth(self.record.len()).is_some()
    }

    pub(crate) fn born(&self) -> Generation {
        Generation(self.order.abs())
    }

    pub(crate) fn is_erased(&self) -> bool {
        self.erased != Generation::NEVER
    }

    /// Its memory, with that of its slot, its links, and its entry in one index.
    pub(crate) fn bytes(&self) -> usize {
        let entry = 2 * size_of::<(Cell, Chain)>();
        self.record.bytes() + size_of::<StoredClause>() + 3 * size_of::<Neighbours>() + entry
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
    /// Whether it belongs to the library, and yet layers may supply its answers.
    pub(crate) suppliable: bool,
    /// Whether any clause has started by unifying a variable with a term.
    pub(super) has_openings: bool,
    /// When a clause was last added or erased.
    pub(crate) changed: Generation,
    pub(super) clauses: SlotMap<ClauseId, StoredClause>,
    /// How many of them are erased.
    erased: usize,
    pub(super) all: Index,
    by_argument: Indexes,
    by_facet: OnceLock<Indexes>,
}

impl Predicate {
    pub(crate) fn new(functor: Functor, namespace: Namespace, definition: Definition) -> Predicate {
        Predicate {
            functor,
            namespace,
            definition,
            weighted: false,
            suppliable: false,
            has_openings: false,
            changed: Generation::default(),
            clauses: SlotMap::with_key(),
            erased: 0,
            all: Index::default(),
            by_argument: (0..functor.arity()).map(|_| OnceLock::new()).collect(),
            by_facet: OnceLock::new(),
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
        self.changed = now;
        self.has_openings |= clause.is_rule && clause.opening().is_some();
        let id = self.clauses.insert(clause);
        self.all.link(id, None, placement);
        for (argument, index) in self.by_argument.iter_mut().enumerate() {
            if let Some(index) = index.get_mut() {
                index.link(id, self.clauses[id].key(argument), placement);
            }
        }
        for (column, index) in Predicate::built(&mut self.by_facet) {
            index.link(id, self.clauses[id].key_in(column), placement);
        }
    }

    pub(super) fn erase(&mut self, id: ClauseId, now: Generation) {
        (self.clauses[id].erased, self.changed) = (now, now);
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
        for (column, index) in Predicate::built(&mut self.by_facet) {
            index.unlink(id, clause.key_in(column));
        }
        Some(clause)
    }

    fn built(by_facet: &mut OnceLock<Indexes>) -> impl Iterator<Item = (Column, &mut Box<Index>)> {
        let indexes = by_facet.get_mut().into_iter().flatten().enumerate();
        indexes.filter_map(|(position, index)| Some((Column::nth_rare(position), index.get_mut()?)))
    }

    #[inline(always)]
    pub(super) fn index(&self, column: Option<Column>) -> &Index {
        let Some(column) = column else { return &self.all };
        let built =
            self.by_argument[column.argument()].get().filter(|_| column.facet == Facet::Whole);
        built.map_or_else(|| self.build_index(column), |index| index)
    }

    /// The index of a column, which is built unless it has been.
    #[inline(never)]
    fn build_index(&self, column: Column) -> &Index {
        let facets = Facet::RARE.len();
        let places = || (0..self.functor.arity() * facets).map(|_| OnceLock::new()).collect();
        let place = match column.facet {
            Facet::Whole => &self.by_argument[column.argument()],
            rare => &self.by_facet.get_or_init(places)[column.argument() * facets + rare as usize],
        };
        place.get_or_init(|| {
            let mut index = Box::<Index>::default();
            index.neighbours.set_capacity(self.clauses.len());
            for (id, clause) in self.in_order() {
                index.link(id, clause.key_in(column), Placement::Last);
            }
            index
        })
    }
}
