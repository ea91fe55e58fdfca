//! The instructions that match, build and test terms.

use super::Core;
use crate::cell::{Address, Cell, Cells, Functor, Tag};
use crate::code::{Code, Instr, Loc, Types};

impl Core {
    #[inline(always)]
    pub(super) fn resolved(&self, from: Loc) -> Cell {
        self.heap.resolve(self.get(from))
    }

    #[inline(always)]
    pub(super) fn get_list_new_new(&mut self, from: Loc, head: Loc, tail: Loc) -> bool {
        let term = self.resolved(from);
        let (first, second) = if term.tag() == Tag::List {
            (self.heap.at(term.address()), self.heap.at(term.address() + 1))
        } else if term.is_var() {
            let new = (Cell::var(self.heap.len()), Cell::var(self.heap.len() + 1));
            let list = self.heap.cons(new.0, new.1);
            self.heap.bind(term, list);
            new
        } else {
            return false;
        };
        self.set(head, first);
        self.set(tail, second);
        true
    }

    #[inline(always)]
    pub(super) fn get_list_value_new(&mut self, from: Loc, head: Loc, tail: Loc) -> bool {
        let (term, head) = (self.resolved(from), self.get(head));
        if term.is_var() {
            let rest = Cell::var(self.heap.len() + 1);
            let list = self.heap.cons(head, rest);
            self.heap.bind(term, list);
            self.set(tail, rest);
            return true;
        }
        if term.tag() != Tag::List {
            return false;
        }
        self.set(tail, self.heap.at(term.address() + 1));
        self.heap.unify(head, self.heap.at(term.address()))
    }

    /// Returns the code after the `Arg` instructions, if the term matches.
    #[inline(always)]
    pub(super) fn get_list(&mut self, from: Loc, arguments: Code) -> Option<Code> {
        let term = self.resolved(from);
        if term.tag() == Tag::List {
            return self.read_arguments(term.address(), arguments);
        }
        term.is_var().then(|| {
            self.heap.bind(term, Cell::list(self.heap.len()));
            self.write_arguments(arguments)
        })
    }

    #[inline(always)]
    pub(super) fn get_struct(
        &mut self,
        from: Loc,
        functor: Functor,
        arguments: Code,
    ) -> Option<Code> {
        let term = self.resolved(from);
        if term.tag() == Tag::Struct {
            let same = self.heap.at(term.address()) == functor.cell();
            return same.then(|| self.read_arguments(term.address() + 1, arguments))?;
        }
        term.is_var().then(|| {
            self.heap.bind(term, Cell::structure(self.heap.len()));
            self.heap.cells.push(functor.cell());
            self.write_arguments(arguments)
        })
    }

    #[inline(always)]
    fn read_arguments(&mut self, mut address: Address, mut code: Code) -> Option<Code> {
        loop {
            match *code {
                Instr::ArgNew(to) => self.set(to, self.heap.at(address)),
                Instr::ArgValue(from) => {
                    self.heap.unify(self.get(from), self.heap.at(address)).then_some(())?
                }
                Instr::ArgConst(value) => {
                    self.heap.unify_constant(self.heap.at(address), value).then_some(())?
                }
                _ => return Some(code),
            }
            (address, code) = (address + 1, code.next());
        }
    }

    #[inline(always)]
    pub(super) fn write_arguments(&mut self, mut code: Code) -> Code {
        loop {
            let cell = match *code {
                Instr::ArgValue(from) => self.get(from),
                Instr::ArgNew(to) => {
                    let variable = Cell::var(self.heap.len());
                    self.set(to, variable);
                    variable
                }
                Instr::ArgConst(value) => value,
                _ => return code,
            };
            self.heap.cells.push(cell);
            code = code.next();
        }
    }

    #[inline(always)]
    pub(super) fn has_type(&self, from: Loc, types: Types) -> bool {
        let term = self.resolved(from);
        types.overlaps(if self.heap.as_float(term).is_some() {
            Types::FLOAT
        } else {
            Types::of(term.tag())
        })
    }

    /// `\=/2`.
    #[inline(always)]
    pub(super) fn are_apart(&mut self, left: Loc, right: Loc) -> bool {
        let (left, right) = (self.resolved(left), self.resolved(right));
        if !left.is_pointer() && !right.is_pointer() {
            return left != right;
        }
        !self.unifiable(left, right)
    }

    #[inline(never)]
    fn unifiable(&mut self, left: Cell, right: Cell) -> bool {
        // Bindings not yet checked against the constraints stay unchecked after the experiment.
        let settled = self.settled;
        let constrained = self.constrained;
        self.heap.tentatively(|heap| {
            heap.unify(left, right) && (!constrained || heap.wake_constraints(settled))
        })
    }
}
