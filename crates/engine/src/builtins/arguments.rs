//! Reads the dereferenced arguments of natives, with the standard's errors for wrong ones.

use crate::atoms::{AtomId, Module, atom};
use crate::cell::{Cell, Cells, Functor};
use crate::fault::{Fallible, Fault};
use crate::heap::{ListEnd, read_number};
use crate::machine::Core;
use crate::number::Number;
use crate::program::Qualified;

impl Core {
    /// An integer, clamped if it is too big for 64 bits.
    #[inline(always)]
    pub(crate) fn integer(&self, term: Cell) -> Fallible<i64> {
        term.as_int().map_or_else(|| self.large_integer(term), Ok)
    }

    #[cold]
    fn large_integer(&self, term: Cell) -> Fallible<i64> {
        if !self.heap.is_integer(term) {
            return Err(Fault::expected(atom::INTEGER, term));
        }
        Ok(match read_number(&self.heap, term) {
            Number::Int(value) => value,
            big if big.sign().is_some_and(|sign| sign.is_lt()) => i64::MIN,
            _ => i64::MAX,
        })
    }

    /// An integer that is not negative, or the greatest `usize` if it is more.
    pub(crate) fn natural(&self, term: Cell) -> Fallible<usize> {
        u64::try_from(self.integer(term)?)
            .map(|value| usize::try_from(value).unwrap_or(usize::MAX))
            .map_err(|_| Fault::domain(atom::NOT_LESS_THAN_ZERO, term))
    }

    pub(crate) fn atom(&self, term: Cell) -> Fallible<AtomId> {
        term.as_atom().ok_or_else(|| Fault::expected(atom::ATOM, term))
    }

    /// The dereferenced items of a proper list.
    pub(crate) fn list(&self, term: Cell) -> Fallible<Vec<Cell>> {
        let length = self.list_length(term)?;
        let mut items = Vec::with_capacity(length);
        items.extend(self.heap.items(term));
        Ok(items)
    }

    pub(crate) fn list_length(&self, term: Cell) -> Fallible<usize> {
        let (length, tail) = self.heap.skip_list(term);
        match ListEnd::of(tail) {
            ListEnd::Proper => Ok(length),
            ListEnd::Partial => Err(Fault::instantiation()),
            ListEnd::Improper => Err(Fault::wrong_type(atom::LIST, term)),
        }
    }

    /// Checks an output argument that must be able to become a list.
    pub(crate) fn list_or_partial(&self, term: Cell) -> Fallible<()> {
        match ListEnd::of(self.heap.skip_list(term).1) {
            ListEnd::Improper => Err(Fault::wrong_type(atom::LIST, term)),
            _ => Ok(()),
        }
    }

    /// The same under the standard. In SWI-Prolog a result that is no list merely does not unify.
    pub(crate) fn result_list(&self, term: Cell) -> Fallible<()> {
        if self.is_iso() { self.list_or_partial(term) } else { Ok(()) }
    }

    pub(crate) fn arity(&self, term: Cell) -> Fallible<usize> {
        let arity = self.natural(term)?;
        if arity > Functor::MAX_ARITY {
            Err(Fault::representation(atom::MAX_ARITY))
        } else {
            Ok(arity)
        }
    }

    /// `Name/Arity`, or a grammar rule's `Name//Arity`.
    pub(crate) fn indicator(&self, term: Cell) -> Fallible<Qualified> {
        let (module, term) = self.unqualified(Module::USER, term);
        let plain = self.heap.args_of(term, atom::SLASH).map(|parts| (parts, 0));
        let grammar = || self.heap.args_of(term, atom::DOUBLE_SLASH).map(|parts| (parts, 2));
        let ([name, arity], hidden) = plain
            .or_else(grammar)
            .ok_or_else(|| Fault::expected(atom::PREDICATE_INDICATOR, term))?;
        if arity.is_var() {
            return Err(Fault::instantiation());
        }
        let (module, name) = self.unqualified(module, name);
        let name = self.atom(name)?;
        Ok((module, Functor::new(name, (self.arity(arity)? + hidden).min(Functor::MAX_ARITY))))
    }

    pub(crate) fn module(&self, term: Cell) -> Fallible<Module> {
        term.as_atom().map(Module).ok_or_else(|| Fault::expected(atom::MODULE, term))
    }

    /// Unifies an output argument with a new list.
    pub(crate) fn unify_list(
        &mut self,
        target: Cell,
        items: impl IntoIterator<Item = Cell>,
    ) -> bool {
        let list = self.heap.list(items);
        self.heap.unify(target, list)
    }
}
