//! Finds how long each variable of a clause lives, and so whether it needs a slot in a frame.
//!
//! A *chunk* is a stretch of goals through which the registers survive. A variable that is used in
//! two chunks is *permanent*.

use super::goal::{Branching, Extent, Goal, Layout};
use crate::cell::{Address, Cell, Cells};
use crate::heap::Subterms;

/// An index into [`Lifetimes::variables`].
#[derive(Clone, Copy, PartialEq, Eq, Hash, Default)]
pub(super) struct VariableId(pub(super) usize);

/// A variable from its first use on some path. One that starts afresh in each branch of a
/// disjunction counts as several.
pub(super) struct Variable {
    pub(super) address: Address,
    /// The position of its first use, or of the `Try` before which it must be created.
    pub(super) first: usize,
    pub(super) last: usize,
    pub(super) occurrences: usize,
    pub(super) permanent: bool,
    /// The register in which a call will want it.
    pub(super) hint: Option<usize>,
    chunk: Chunk,
    /// The end of the branch that holds its first use.
    valid_until: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Chunk(usize);

struct OpenTry {
    position: usize,
    branching: Branching,
    extent: Extent,
    /// The end of the branch that the walk is in.
    branch_end: usize,
    at_start: Chunk,
    after_first_branch: Chunk,
}

pub(super) struct Lifetimes {
    pub(super) variables: Vec<Variable>,
    /// Whether the registers are lost after the goal at each position.
    pub(super) ends_chunk: Vec<bool>,
}

struct Walk<'a> {
    cells: &'a [Cell],
    last_use: Vec<usize>,
    current: Vec<Option<VariableId>>,
    variables: Vec<Variable>,
    open: Vec<OpenTry>,
    chunk: Chunk,
}

pub(super) fn variables_in(cells: &[Cell], term: Cell) -> impl Iterator<Item = Address> {
    Subterms::each_occurrence(cells, term).filter(|term| term.is_var()).map(Cell::address)
}

impl Lifetimes {
    pub(super) fn of(cells: &[Cell], goals: &[Goal], layout: &Layout) -> Lifetimes {
        let used_by = |goal: Goal| goal.terms().flat_map(|term| variables_in(cells, term));
        let mut walk = Walk {
            cells,
            last_use: vec![0; cells.len()],
            current: vec![None; cells.len()],
            variables: Vec::new(),
            open: Vec::new(),
            chunk: Chunk(0),
        };
        for (position, &goal) in goals.iter().enumerate() {
            used_by(goal).for_each(|address| walk.last_use[address] = position);
        }
        let mut ends_chunk = Vec::with_capacity(goals.len());
        for (position, &goal) in goals.iter().enumerate() {
            used_by(goal).for_each(|address| walk.occurrence(address, position));
            let ends = walk.step(goal, position, layout);
            if ends {
                walk.chunk = Chunk(position + 1);
            }
            ends_chunk.push(ends);
        }
        Lifetimes { variables: walk.variables, ends_chunk }
    }
}

impl Walk<'_> {
    fn occurrence(&mut self, address: Address, position: usize) {
        let known = self.current[address].filter(|id| position < self.variables[id.0].valid_until);
        let id = known.unwrap_or_else(|| self.introduce(address, position));
        let variable = &mut self.variables[id.0];
        variable.last = position;
        variable.occurrences += 1;
        variable.permanent |= variable.chunk != self.chunk;
    }

    /// A variable that outlives the branch of its first use is created before that branch's `Try`.
    fn introduce(&mut self, address: Address, position: usize) -> VariableId {
        let enclosing = self.open.partition_point(|open| open.extent.end > self.last_use[address]);
        let outlived = self.open.get(enclosing);
        let id = VariableId(self.variables.len());
        self.current[address] = Some(id);
        self.variables.push(Variable {
            address,
            first: outlived.map_or(position, |open| open.position),
            last: position,
            occurrences: usize::from(outlived.is_some()),
            permanent: false,
            hint: None,
            chunk: outlived.map_or(self.chunk, |open| open.at_start),
            valid_until: self.open[..enclosing].last().map_or(usize::MAX, |open| open.branch_end),
        });
        id
    }

    fn variable(&mut self, term: Cell) -> Option<&mut Variable> {
        let id = term.is_var().then(|| self.current[term.address()])??;
        Some(&mut self.variables[id.0])
    }

    /// Follows the control flow through a goal, and returns whether a new chunk starts after it.
    fn step(&mut self, goal: Goal, position: usize, layout: &Layout) -> bool {
        let chunk = self.chunk;
        match goal {
            Goal::Call(_, term) => {
                for (register, address) in self.cells.arguments(term).enumerate() {
                    if let Some(variable) = self.variable(self.cells.term_at(address)) {
                        variable.hint.get_or_insert(register);
                    }
                }
                true
            }
            Goal::Hook => true,
            // After a call, a cut may have clean-up goals to call.
            Goal::Cut(barrier) => {
                self.variable(barrier).is_some_and(|barrier| barrier.chunk != chunk)
            }
            Goal::Try(branching) => {
                let extent = layout.extents[position];
                self.open.push(OpenTry {
                    position,
                    branching,
                    extent,
                    branch_end: extent.middle,
                    at_start: chunk,
                    after_first_branch: chunk,
                });
                false
            }
            Goal::Else => self.open.last_mut().is_some_and(|open| {
                open.branch_end = open.extent.end;
                open.after_first_branch = std::mem::replace(&mut self.chunk, open.at_start);
                open.branching == Branching::Full
            }),
            Goal::End => self.open.pop().is_some_and(|open| {
                open.after_first_branch != open.at_start || chunk != open.at_start
            }),
            _ => false,
        }
    }
}
