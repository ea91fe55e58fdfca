//! `dif/2`, at no cost to programs that do not use it.
//!
//! Binding a variable never looks for constraints. Instead, once there are any, every binding is
//! trailed, and the trail is checked before each step that failure could not take back or that
//! would commit to a choice.

use super::Core;
use crate::atoms::atom;
use crate::cell::{Address, Cell, Cells};
use crate::heap::Heap;

impl Heap {
    /// Where the list of constraints on the variable at an address lies, if it has one.
    pub(crate) fn constraints_at(&self, variable: Address) -> Option<Address> {
        (self.cells.get(variable + 1) == Some(&Cell::CONSTRAINED)).then_some(variable + 2)
    }

    /// Two terms can only become identical if every binding of their unifier is made, so it is
    /// enough to wait for the first.
    fn post_dif(&mut self, left: Cell, right: Cell) -> bool {
        let Some(unifier) = self.unifier(left, right) else { return true };
        let Some(&(variable, value)) = unifier.first() else { return false };
        let woken = self.new_var();
        let constraint = self.compound(atom::DIF, &[woken, left, right]);
        for variable in [variable, value].into_iter().filter(|term| term.is_var()) {
            self.attach(variable, constraint);
        }
        true
    }

    fn attach(&mut self, variable: Cell, constraint: Cell) {
        if let Some(address) = self.constraints_at(variable.address()) {
            let list = self.cons(constraint, self.at(address));
            return self.overwrite(address, list);
        }
        let list = self.cons(constraint, Cell::NIL);
        let constrained = self.new_var();
        self.cells.extend([Cell::CONSTRAINED, list]);
        self.bind(variable, constrained);
    }

    /// The constraints on the variable at an address that have not been woken, oldest first.
    fn waiting(&self, variable: Address) -> Vec<[Cell; 3]> {
        let list = self.constraints_at(variable).map_or(Cell::NIL, |address| self.at(address));
        let constraints =
            self.items(list).filter_map(|constraint| self.args_of(constraint, atom::DIF));
        let mut waiting: Vec<_> = constraints.filter(|[woken, _, _]| woken.is_var()).collect();
        waiting.reverse();
        waiting
    }

    /// Posts again the constraints on every variable bound since the trail had this length.
    pub(super) fn wake_constraints(&mut self, since: usize) -> bool {
        (since..self.trail.len()).all(|position| {
            let Some(variable) = self.trail[position].variable() else { return true };
            self.constraints_at(variable).is_none()
                || self.waiting(variable).into_iter().all(|[woken, left, right]| {
                    self.bind(woken, Cell::TRUE);
                    self.post_dif(left, right)
                })
        })
    }

    /// The two sides of each `dif/2` that still waits on a variable of the term.
    pub(crate) fn residual_constraints(&self, term: Cell) -> Vec<[Cell; 2]> {
        let mut waiting: Vec<_> =
            self.variables(term).iter().flat_map(|var| self.waiting(var.address())).collect();
        waiting.sort_by_key(|[woken, ..]| woken.address());
        waiting.dedup();
        waiting.into_iter().map(|[_, left, right]| [left, right]).collect()
    }
}

impl Core {
    pub(crate) fn is_constrained(&self) -> bool {
        self.constrained
    }

    /// Returns whether the bindings made so far keep every constraint.
    #[inline(always)]
    pub(crate) fn settle(&mut self) -> bool {
        !self.constrained || self.wake()
    }

    /// Whether [`Core::settle`] has any work to do.
    #[inline(always)]
    pub(super) fn is_unsettled(&self) -> bool {
        self.constrained && self.settled != self.heap.trail.len()
    }

    #[inline(never)]
    fn wake(&mut self) -> bool {
        let consistent = self.heap.wake_constraints(self.settled);
        self.settled = self.heap.trail.len();
        consistent
    }

    pub(crate) fn dif(&mut self, left: Cell, right: Cell) -> bool {
        if !self.constrained {
            (self.constrained, self.settled) = (true, self.heap.trail.len());
            (self.trail_everything, self.heap.trail_below) = (Address::MAX, Address::MAX);
            self.budget.sound_alarm();
        }
        self.heap.post_dif(left, right)
    }
}
