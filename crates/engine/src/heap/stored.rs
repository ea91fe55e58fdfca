//! A goal's arguments, copied so that two copies are equal exactly when they are variants.

use std::hash::{BuildHasher, Hash, Hasher};
use std::ops::{BitAnd, BitOr, Not};
use std::rc::Rc;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Heap, is_acyclic};
use crate::cell::{Address, Cell, Cells, Tag};

/// A set of argument positions, counted from 0. Those from 63 up are all in it or all out of it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Places(u64);

impl Places {
    /// No argument.
    pub const NONE: Places = Places(0);
    /// Every argument.
    pub const ALL: Places = Places(u64::MAX);

    /// The set of one position.
    #[inline]
    pub fn at(position: usize) -> Places {
        Places(1 << position.min(63))
    }

    /// Whether a position is in the set.
    #[inline]
    pub fn contains(self, position: usize) -> bool {
        self & Places::at(position) != Places::NONE
    }
}

impl BitOr for Places {
    type Output = Places;

    fn bitor(self, other: Places) -> Places {
        Places(self.0 | other.0)
    }
}

impl BitAnd for Places {
    type Output = Places;

    fn bitand(self, other: Places) -> Places {
        Places(self.0 & other.0)
    }
}

impl Not for Places {
    type Output = Places;

    fn not(self) -> Places {
        Places(!self.0)
    }
}

/// Some arguments of a goal, safe from backtracking. Two are equal when they differ at most in the
/// names of their variables. A clone is cheap, and has a meaning only in the round that made it.
#[derive(Clone, Debug)]
pub struct Stored(Words);

/// The roots of the arguments, and then their parts, breadth first.
#[derive(Clone, Debug)]
enum Words {
    None,
    One([Cell; 1]),
    Two([Cell; 2]),
    Many(Rc<[Cell]>),
}

impl Stored {
    #[inline]
    fn new(cells: &[Cell]) -> Stored {
        Stored(match *cells {
            [] => Words::None,
            [only] => Words::One([only]),
            [first, second] => Words::Two([first, second]),
            _ => Words::Many(cells.into()),
        })
    }

    #[inline]
    pub(crate) fn cells(&self) -> &[Cell] {
        match &self.0 {
            Words::None => &[],
            Words::One(cells) => cells,
            Words::Two(cells) => cells,
            Words::Many(cells) => cells,
        }
    }

    /// The memory that it and its clones share.
    #[inline]
    pub fn bytes(&self) -> usize {
        match &self.0 {
            Words::Many(cells) => size_of_val(&**cells) + 3 * size_of::<usize>(),
            _ => 0,
        }
    }

    /// A hash that is the same for all that start with the same argument.
    #[inline]
    pub fn leading_hash(&self) -> u64 {
        let atomic = self.cells().first().filter(|first| !first.is_pointer());
        atomic.map_or(0, |first| FxBuildHasher.hash_one(first))
    }
}

/// No arguments.
impl Default for Stored {
    fn default() -> Stored {
        Stored::new(&[])
    }
}

impl PartialEq for Stored {
    #[inline]
    fn eq(&self, other: &Stored) -> bool {
        match (&self.0, &other.0) {
            (Words::Two(left), Words::Two(right)) => left == right,
            _ => self.cells() == other.cells(),
        }
    }
}

impl Eq for Stored {}

impl Hash for Stored {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.cells().iter().for_each(|cell| state.write_u64(cell.bits()));
    }
}

/// Why a term cannot be stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
// A whole word, or a `Result` with it is copied in pieces that the processor cannot forward.
#[repr(u64)]
pub enum Unstorable {
    /// It is larger than the limit.
    TooLarge,
    /// It is cyclic.
    Cyclic,
    /// A constraint waits on one of its variables.
    Constrained,
}

/// Makes [`Stored`] terms, and keeps its scratch space between them.
#[derive(Default)]
pub(crate) struct Storer {
    cells: Vec<Cell>,
    variables: FxHashMap<Cell, Address>,
}

impl Storer {
    /// A term is copied as a tree, so beyond this many cells it is checked for cycles.
    const SURELY_FINITE: usize = 1 << 14;

    /// The digits of big numbers do not count toward the limit, which is in cells.
    #[inline(always)]
    pub(crate) fn store(
        &mut self,
        heap: &Heap,
        goal: Cell,
        places: Places,
        limit: usize,
    ) -> Result<Stored, Unstorable> {
        let mut arguments = heap.arguments_at(goal, places).map(|address| heap.term_at(address));
        match [arguments.next(), arguments.next(), arguments.next()] {
            [Some(only), None, _] if !only.is_pointer() => Ok(Stored(Words::One([only]))),
            [Some(first), Some(second), None] if !first.is_pointer() && !second.is_pointer() => {
                Ok(Stored(Words::Two([first, second])))
            }
            _ => self.copy(heap, goal, places, limit),
        }
    }

    #[inline(never)]
    fn copy(
        &mut self,
        heap: &Heap,
        goal: Cell,
        places: Places,
        limit: usize,
    ) -> Result<Stored, Unstorable> {
        self.cells.clear();
        self.cells.extend(heap.arguments_at(goal, places).map(|address| heap.term_at(address)));
        if self.cells.iter().all(|cell| !cell.is_pointer()) {
            return Ok(Stored::new(&self.cells));
        }
        let copied = self.copy_parts(heap, goal, limit).map(|()| Stored::new(&self.cells));
        self.cells.clear();
        self.cells.shrink_to(Storer::SURELY_FINITE);
        self.variables.clear();
        self.variables.shrink_to(16);
        copied
    }

    fn copy_parts(&mut self, heap: &Heap, goal: Cell, limit: usize) -> Result<(), Unstorable> {
        let (mut position, mut digits, mut checked) = (0, 0, false);
        while let Some(&cell) = self.cells.get(position) {
            let term = heap.resolve(cell);
            let parts = match term.tag() {
                Tag::Boxed => heap.boxed_range(term),
                Tag::Struct | Tag::List => term.address()..heap.arguments(term).end,
                _ => 0..0,
            };
            self.cells[position] = match term.tag() {
                Tag::Ref if heap.constraints_at(term.address()).is_some() => {
                    return Err(Unstorable::Constrained);
                }
                Tag::Ref => Cell::var(*self.variables.entry(term).or_insert(position)),
                _ if term.is_pointer() => term.pointing_at(self.cells.len()),
                _ => term,
            };
            digits += if term.tag() == Tag::Boxed { parts.len() - 1 } else { 0 };
            let size = self.cells.len() + parts.len() - digits;
            if size > limit {
                return Err(Unstorable::TooLarge);
            }
            if size > Storer::SURELY_FINITE
                && !std::mem::replace(&mut checked, true)
                && !is_acyclic(heap, goal)
            {
                return Err(Unstorable::Cyclic);
            }
            self.cells.extend_from_slice(&heap.cells.as_slice()[parts]);
            position += 1 + term.raw_words();
        }
        Ok(())
    }
}

impl Heap {
    /// Where some of a goal's arguments lie.
    #[inline]
    pub(crate) fn arguments_at(
        &self,
        goal: Cell,
        places: Places,
    ) -> impl Iterator<Item = Address> + use<> {
        let arguments = self.arguments(goal);
        let first = arguments.start;
        arguments.filter(move |address| places.contains(address - first))
    }

    /// Puts a copy of stored arguments on the heap, and returns where the first lies.
    pub(crate) fn restore(&mut self, stored: &Stored) -> Address {
        let first = self.len();
        if !stored.cells().is_empty() {
            self.instantiate(stored.cells());
        }
        first
    }

    /// Unifies some of a goal's arguments with stored ones.
    #[inline(always)]
    pub(crate) fn unify_stored(&mut self, goal: Cell, places: Places, stored: &Stored) -> bool {
        let mut copy = None;
        for (address, (index, &value)) in
            self.arguments_at(goal, places).zip(stored.cells().iter().enumerate())
        {
            let unifies = if value.is_pointer() {
                let first = *copy.get_or_insert_with(|| self.restore(stored));
                self.unify(self.at(address), self.at(first + index))
            } else {
                // A header is no term: the layer has given more places than it stored.
                value.tag() != Tag::Header && self.unify_constant(self.at(address), value)
            };
            if !unifies {
                return false;
            }
        }
        true
    }
}
