//! The heap of terms, and the trail that undoes changes to it.

mod address_set;
pub(crate) mod attributes;
mod bags;
mod binding;
mod compare;
mod convert;
mod export;
mod number;
mod record;
mod sketch;
mod stored;
mod unchecked;
mod unify;
mod walk;

pub(crate) use address_set::AddressSet;
pub(crate) use bags::Bags;
pub(crate) use convert::HeapTree;
pub(crate) use export::{Exporter, Time};
pub(crate) use number::read_number;
pub(crate) use record::{Copying, Record, copy_into, shared_subterms};
pub use sketch::ELLIPSIS;
pub(crate) use sketch::{Sketched, Sketcher};
pub(crate) use stored::Storer;
pub use stored::{Places, Stored, Unstorable};
pub(crate) use unchecked::Unchecked;
pub(crate) use unify::{Meeting, clash};
pub(crate) use walk::{ListEnd, Subterms, is_acyclic};

use crate::atoms::{AtomId, atom};
use crate::cell::{Address, Cell, Cells, Functor};
use crate::raw::{Full, Stack};

/// One change to the heap, with the time that it was made. The heap's length serves as the clock,
/// since it never goes back along one branch of the search.
#[derive(Clone, Copy)]
pub(crate) struct TrailEntry(u64);

impl TrailEntry {
    /// Stands for the newest of the heap's `overwritten` cells. No variable lives at address 0.
    const OVERWRITE: Address = 0;

    #[inline(always)]
    pub(crate) fn new(address: Address, time: usize) -> TrailEntry {
        TrailEntry((time as u64) << 32 | address as u64)
    }

    pub(crate) fn overwrite(time: usize) -> TrailEntry {
        TrailEntry::new(TrailEntry::OVERWRITE, time)
    }

    /// The variable that was bound, unless the change was an overwrite.
    #[inline(always)]
    pub(crate) fn variable(self) -> Option<Address> {
        let address = self.0 as u32 as Address;
        (address != TrailEntry::OVERWRITE).then_some(address)
    }

    pub(crate) fn time(self) -> usize {
        (self.0 >> 32) as usize
    }
}

#[derive(Default)]
pub(crate) struct Heap {
    pub(crate) cells: Stack<Cell>,
    pub(crate) trail: Stack<TrailEntry>,
    /// What destructive assignments replaced, in the order of their entries on the trail.
    pub(crate) overwritten: Vec<(Address, Cell)>,
    /// Cells from here up are newer than every choice point, so changes to them need no undoing.
    pub(crate) trail_below: Address,
    /// All ones when history needs the time of every binding, whether or not it needs undoing.
    pub(crate) dates_below: Address,
    /// Arguments that unification or comparison has yet to visit, kept for its capacity.
    pending: Vec<unify::Pairs>,
    /// Where records are laid out, likewise.
    buffer: Vec<Cell>,
}

impl Cells for Heap {
    #[inline(always)]
    fn cells(&self) -> &[Cell] {
        &self.cells
    }
}

impl Heap {
    /// Addresses are stored in 32 bits; this leaves room to overshoot between two checks. So does a
    /// quarter of a 32-bit machine's memory.
    pub(crate) const MAX_BYTES: usize = match usize::BITS {
        ..=32 => 1 << 30,
        _ => (u32::MAX as usize / 4).saturating_mul(size_of::<Cell>()),
    };

    pub(crate) fn new() -> Heap {
        let mut heap = Heap::default();
        heap.cells.push(Cell::NIL);
        heap
    }

    /// Leaves no cell at all, and a modest part of the memory.
    pub(crate) fn clear(&mut self) {
        self.cells.recycle();
        self.trail.recycle();
        (self.overwritten, self.pending, self.trail_below) = (Vec::new(), Vec::new(), 0);
    }

    /// Copies a term off the heap.
    pub(crate) fn record(&mut self, term: Cell) -> Record {
        Record::with_buffer(&self.cells[..], term, &mut self.buffer)
    }

    #[inline(always)]
    pub(crate) fn len(&self) -> usize {
        self.cells.len()
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(self.cells.as_slice())
            + size_of_val(self.trail.as_slice())
            + size_of_val(self.overwritten.as_slice())
    }

    #[inline(always)]
    pub(crate) fn new_var(&mut self) -> Cell {
        let var = Cell::var(self.len());
        self.cells.push(var);
        var
    }

    #[inline(always)]
    pub(crate) fn cons(&mut self, head: Cell, tail: Cell) -> Cell {
        let list = Cell::list(self.len());
        self.cells.extend_from_slice(&[head, tail]);
        list
    }

    #[inline(always)]
    pub(crate) fn try_cons(&mut self, head: Cell, tail: Cell) -> Result<Cell, Full> {
        let list = Cell::list(self.len());
        self.cells.try_append([head, tail], []).map(|()| list)
    }

    /// Starts a term whose arguments the caller pushes next.
    #[inline(always)]
    pub(crate) fn open(&mut self, functor: Functor) -> Cell {
        let address = self.len();
        if functor == Functor::LIST {
            return Cell::list(address);
        }
        if functor.arity() == 0 {
            return Cell::atom(functor.name());
        }
        self.cells.push(functor.cell());
        Cell::structure(address)
    }

    /// A compound term, or an atom if there are no arguments.
    pub(crate) fn compound(&mut self, name: AtomId, arguments: &[Cell]) -> Cell {
        let term = self.open(Functor::new(name, arguments.len()));
        self.cells.extend_from_slice(arguments);
        term
    }

    /// `name()`.
    pub(crate) fn empty_compound(&mut self, name: AtomId) -> Cell {
        let term = Cell::structure(self.len());
        self.cells.push(Functor::new(name, 0).cell());
        term
    }

    /// A term whose arguments are new variables.
    pub(crate) fn most_general(&mut self, functor: Functor) -> Cell {
        let term = self.open(functor);
        let first = self.len();
        self.cells.extend((first..first + functor.arity()).map(Cell::var));
        term
    }

    pub(crate) fn list(&mut self, items: impl IntoIterator<Item = Cell>) -> Cell {
        self.list_with_tail(items, Cell::NIL)
    }

    pub(crate) fn list_with_tail(
        &mut self,
        items: impl IntoIterator<Item = Cell>,
        tail: Cell,
    ) -> Cell {
        let start = self.len();
        for item in items {
            self.cons(item, Cell::list(self.len() + 2));
        }
        if self.len() == start {
            return tail;
        }
        self.set_last(tail);
        Cell::list(start)
    }

    /// `Name/Arity`.
    pub(crate) fn indicator(&mut self, functor: Functor) -> Cell {
        self.compound(atom::SLASH, &[Cell::atom(functor.name()), Cell::count(functor.arity())])
    }

    /// Replaces any cell, until backtracking puts it back.
    pub(crate) fn overwrite(&mut self, address: Address, value: Cell) {
        let old = std::mem::replace(&mut self.cells[address], value);
        if address < self.trail_below {
            self.overwritten.push((address, old));
            self.trail.push(TrailEntry::overwrite(self.cells.len()));
        }
    }

    /// Replaces the cell that was pushed last.
    pub(crate) fn set_last(&mut self, cell: Cell) {
        let last = self.len() - 1;
        self.cells[last] = cell;
    }
}
