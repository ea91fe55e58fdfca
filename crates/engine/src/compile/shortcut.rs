//! Emits a way round each call to `arg/3`, which is in Prolog only because it can enumerate.

use super::emit::Emitter;
use super::variables::VariableId;
use crate::atoms::atom;
use crate::cell::{Cell, Cells, Functor, Tag};
use crate::code::{Instr, Loc, ShortLoc};
use crate::machine::Callee;
use crate::program::Namespace;

pub(super) fn is_arg(cells: &[Cell], callee: Callee, goal: Cell) -> bool {
    callee.namespace == Namespace::Library
        && cells.functor(goal) == Some(Functor::new(atom::ARG, 3))
}

/// An instruction that has a place kept for it, before the call that it skips.
pub(super) struct Shortcut {
    start: usize,
    position: Loc,
    term: Loc,
    argument: Argument,
}

enum Argument {
    New(VariableId),
    Given(Loc),
}

impl Emitter<'_, '_> {
    pub(super) fn open_shortcut(&mut self, goal: Cell) -> Option<Shortcut> {
        let [position, term, argument] = [0, 1, 2].map(|index| self.cells.argument(goal, index));
        let is_set = |term: Cell| term.is_var() && self.unset(term).is_none();
        let is_simple = |term: Cell| is_set(term) || matches!(term.tag(), Tag::Int | Tag::Atom);
        if !(is_simple(position) && is_set(term) && (argument.is_var() || is_simple(argument))) {
            return None;
        }
        let argument = match self.unset(argument) {
            Some(id) => Argument::New(id),
            None => Argument::Given(self.operand(argument)),
        };
        let (position, term) = (self.operand(position), self.operand(term));
        self.code.push(Instr::Skip(1));
        Some(Shortcut { start: self.code.len() - 1, position, term, argument })
    }

    /// The call has left whatever is read later in the frame, so skipping it loses nothing.
    pub(super) fn close_shortcut(
        &mut self,
        Shortcut { start, position, term, argument }: Shortcut,
    ) {
        let (instr, argument): (fn(_, _) -> Instr, Loc) = match argument {
            Argument::New(id) => {
                (Instr::TakeArgument, self.registers.place(id).unwrap_or(Loc::DISCARD))
            }
            Argument::Given(place) => (Instr::MatchArgument, place),
        };
        self.label = self.code.len();
        if let [Some(position), Some(term), Some(argument)] =
            [position, term, argument].map(ShortLoc::new)
        {
            self.code[start] = instr([position, term, argument], (self.label - start) as i32);
        }
    }
}
