//! The instructions that match, build and test terms.

use super::run::or_grow;
use super::{Bounce, Core};
use crate::cell::{Address, Cell, Cells, Functor, Tag};
use crate::code::{Code, Instr, Otherwise, Place, Types};
use crate::heap::Meeting;
use crate::raw::Full;

impl Core {
    #[inline(always)]
    pub(super) fn resolved(&self, from: impl Into<Place>) -> Cell {
        self.heap.resolve(self.get(from))
    }

    /// Unifies with an atom, a string or a small integer.
    #[inline(always)]
    pub(super) fn match_constant(&mut self, at: Code, term: Cell, value: Cell) -> Bounce {
        let term = self.heap.resolve(term);
        if term == value {
            self.go_on(at)
        } else if term.is_var() {
            self.bind_and_go_on(at, term, value)
        } else {
            self.fail()
        }
    }

    #[inline(always)]
    pub(super) fn match_value(&mut self, at: Code, left: Cell, right: Cell) -> Bounce {
        let (left, right) = (self.heap.resolve(left), self.heap.resolve(right));
        match Meeting::of(left, right) {
            Meeting::Same => self.go_on(at),
            Meeting::Bind(variable, value) => self.bind_and_go_on(at, variable, value),
            Meeting::Apart => self.fail(),
            Meeting::Deep => self.match_in_general(at, left, right),
        }
    }

    #[inline(always)]
    fn bind_and_go_on(&mut self, at: Code, variable: Cell, value: Cell) -> Bounce {
        match self.heap.try_bind(variable, value) {
            Ok(()) => self.go_on(at),
            Err(_) => self.match_in_general(at, variable, value),
        }
    }

    #[inline(never)]
    fn match_in_general(&mut self, at: Code, left: Cell, right: Cell) -> Bounce {
        if self.heap.unify(left, right) { self.go_on(at) } else { self.fail() }
    }

    #[inline(always)]
    pub(super) fn get_list_new_new(
        &mut self,
        at: Code,
        from: Place,
        head: Place,
        tail: Place,
    ) -> Bounce {
        let term = self.resolved(from);
        let (first, rest) = if term.is(Tag::List) {
            (self.heap.at(term.address()), self.heap.at(term.address() + 1))
        } else if term.is_var() {
            let (first, rest) = (Cell::var(self.heap.len()), Cell::var(self.heap.len() + 1));
            let list = or_grow!(self, at, self.heap.try_cons(first, rest));
            or_grow!(self, at, self.heap.try_bind_to_newest(term, list));
            (first, rest)
        } else {
            return self.fail();
        };
        self.set(head, first);
        self.put_cell(at, tail, rest)
    }

    #[inline(always)]
    pub(super) fn get_list_value_new(
        &mut self,
        at: Code,
        from: Place,
        head: Place,
        tail: Place,
    ) -> Bounce {
        let (term, head) = (self.resolved(from), self.get(head));
        if term.is_var() {
            let rest = Cell::var(self.heap.len() + 1);
            let list = or_grow!(self, at, self.heap.try_cons(head, rest));
            or_grow!(self, at, self.heap.try_bind_to_newest(term, list));
            return self.put_cell(at, tail, rest);
        }
        if !term.is(Tag::List) {
            return self.fail();
        }
        self.set(tail, self.heap.at(term.address() + 1));
        self.match_value(at, head, self.heap.at(term.address()))
    }

    #[inline(always)]
    pub(super) fn get_list(&mut self, at: Code, from: Place) -> Bounce {
        let term = self.resolved(from);
        if term.is(Tag::List) {
            return self.read_arguments(at.next(), term.address());
        }
        self.build_for(at, from, term, Cell::list(self.heap.len()), [])
    }

    #[inline(always)]
    pub(super) fn get_struct(&mut self, at: Code, from: Place, functor: Functor) -> Bounce {
        let term = self.resolved(from);
        if term.is(Tag::Struct) && self.heap.at(term.address()) == functor.cell() {
            return self.read_arguments(at.next(), term.address() + 1);
        }
        self.build_for(at, from, term, Cell::structure(self.heap.len()), [functor.cell()])
    }

    /// Builds the compound that a `Get` describes, if the term that it met is a variable.
    #[inline(always)]
    fn build_for<const N: usize>(
        &mut self,
        at: Code,
        from: Place,
        term: Cell,
        built: Cell,
        header: [Cell; N],
    ) -> Bounce {
        if !term.is_var() {
            return self.fail();
        }
        let unresolved = self.get(from);
        if self.heap.cells.try_append(header, []).is_ok()
            && let Ok(after) = self.write_arguments(at.next())
            && self.heap.try_bind_to_newest(term, built).is_ok()
        {
            return self.step(after);
        }
        // An argument may have taken its register, which the next clause may need as it was.
        self.set(from, unresolved);
        self.grow_and_retry(at)
    }

    /// Runs the `Arg` instructions against the arguments from an address on.
    #[inline(always)]
    fn read_arguments(&mut self, mut code: Code, mut address: Address) -> Bounce {
        loop {
            if let Instr::ArgNew(to) = code.instr {
                self.set(to, self.heap.at(address));
            } else {
                let Some(wanted) = self.given_argument(code) else { return self.step(code) };
                match Meeting::of(self.heap.resolve(wanted), self.heap.term_at(address)) {
                    Meeting::Same => {}
                    Meeting::Apart => return self.fail(),
                    Meeting::Bind(variable, value)
                        if self.heap.try_bind(variable, value).is_ok() => {}
                    _ => return self.read_in_general(code, address),
                }
            }
            (code, address) = (code.next(), address + 1);
        }
    }

    #[inline(never)]
    fn read_in_general(&mut self, mut code: Code, mut address: Address) -> Bounce {
        loop {
            if let Instr::ArgNew(to) = code.instr {
                self.set(to, self.heap.at(address));
            } else {
                let Some(wanted) = self.given_argument(code) else { return self.step(code) };
                if !self.heap.unify(wanted, self.heap.at(address)) {
                    return self.fail();
                }
            }
            (code, address) = (code.next(), address + 1);
        }
    }

    #[inline(always)]
    fn given_argument(&self, code: Code) -> Option<Cell> {
        match code.instr {
            Instr::ArgValue(from) => Some(self.get(from)),
            Instr::ArgConst(value) => Some(value),
            _ => None,
        }
    }

    /// Pushes what the `Arg` instructions describe, and returns the code after them.
    #[inline(always)]
    pub(super) fn write_arguments(&mut self, mut code: Code) -> Result<Code, Full> {
        loop {
            let cell = match code.instr {
                Instr::ArgValue(from) => self.get(from),
                Instr::ArgNew(to) => {
                    let variable = Cell::var(self.heap.len());
                    self.set(to, variable);
                    variable
                }
                Instr::ArgConst(value) => value,
                _ => return Ok(code),
            };
            self.heap.cells.try_push(cell)?;
            code = code.next();
        }
    }

    #[inline(always)]
    pub(super) fn put_cell(&mut self, at: Code, to: Place, value: Cell) -> Bounce {
        self.set(to, value);
        self.go_on(at)
    }

    #[inline(always)]
    pub(super) fn move_all<const N: usize>(
        &mut self,
        at: Code,
        to: [u8; N],
        from: [Place; N],
    ) -> Bounce {
        for (to, from) in to.into_iter().zip(from) {
            self.registers[usize::from(to)] = self.get(from);
        }
        self.go_on(at)
    }

    #[inline(always)]
    pub(super) fn put_float(&mut self, at: Code, to: Place, value: f64) -> Bounce {
        let float = or_grow!(self, at, self.heap.try_float(value));
        self.put_cell(at, to, float)
    }

    #[inline(always)]
    pub(super) fn put_new(&mut self, at: Code, to: Place, also: Place) -> Bounce {
        let variable = Cell::var(self.heap.len());
        or_grow!(self, at, self.heap.cells.try_push(variable));
        self.set(also, variable);
        self.put_cell(at, to, variable)
    }

    #[inline(always)]
    pub(super) fn put_pair(&mut self, at: Code, to: Place, head: Place, tail: Place) -> Bounce {
        let list = or_grow!(self, at, self.heap.try_cons(self.get(head), self.get(tail)));
        self.put_cell(at, to, list)
    }

    #[inline(always)]
    pub(super) fn put_compound(&mut self, at: Code, to: Place, functor: Functor) -> Bounce {
        let mut term = Cell::list(self.heap.len());
        if functor != Functor::LIST {
            term = Cell::structure(self.heap.len());
            or_grow!(self, at, self.heap.cells.try_push(functor.cell()));
        }
        let after = or_grow!(self, at, self.write_arguments(at.next()));
        self.set(to, term);
        self.step(after)
    }

    #[inline(always)]
    pub(super) fn put_ground(&mut self, at: Code, to: Place, term: &[Cell]) -> Bounce {
        let term = self.heap.instantiate(term);
        self.put_cell(at, to, term)
    }

    /// The argument that `arg/3` would give, if nothing about it is unusual.
    #[inline(always)]
    fn plain_argument(&self, position: Place, term: Place) -> Option<Cell> {
        let (position, term) = (self.small(self.get(position))?.int_value(), self.resolved(term));
        let index = (position as usize).wrapping_sub(1);
        (term.is(Tag::Struct) && index < self.heap.at(term.address()).functor().arity())
            .then(|| self.heap.at(term.address() + 1 + index))
    }

    #[inline(always)]
    pub(super) fn take_argument(
        &mut self,
        at: Code,
        [position, term, to]: [Place; 3],
        skip: i32,
    ) -> Bounce {
        let Some(argument) = self.plain_argument(position, term) else { return self.go_on(at) };
        self.set(to, argument);
        self.jump(at.offset(skip as isize))
    }

    #[inline(always)]
    pub(super) fn match_argument(
        &mut self,
        at: Code,
        [position, term, with]: [Place; 3],
        skip: i32,
    ) -> Bounce {
        let Some(argument) = self.plain_argument(position, term) else { return self.go_on(at) };
        match Meeting::of(self.resolved(with), self.heap.resolve(argument)) {
            Meeting::Same => {}
            Meeting::Bind(variable, value) if self.heap.try_bind(variable, value).is_ok() => {}
            _ => return self.go_on(at),
        }
        self.jump(at.offset(skip as isize))
    }

    #[inline(always)]
    pub(super) fn has_type(&self, from: Place, types: Types) -> bool {
        let term = self.resolved(from);
        types.overlaps(if self.heap.as_float(term).is_some() {
            Types::FLOAT
        } else {
            Types::of(term.tag())
        })
    }

    #[inline(always)]
    pub(super) fn test_identical(
        &mut self,
        at: Code,
        wanted: bool,
        left: Place,
        right: Place,
        otherwise: Otherwise,
    ) -> Bounce {
        let (left, right) = (self.resolved(left), self.resolved(right));
        if left.is_var() || !left.is_pointer() {
            return self.go_on_if(at, (left == right) == wanted, otherwise);
        }
        self.test_identical_deeply(at, wanted, left, right, otherwise)
    }

    #[inline(never)]
    fn test_identical_deeply(
        &mut self,
        at: Code,
        wanted: bool,
        left: Cell,
        right: Cell,
        otherwise: Otherwise,
    ) -> Bounce {
        self.go_on_if(at, self.heap.identical(left, right) == wanted, otherwise)
    }

    /// `\=/2`.
    #[inline(always)]
    pub(super) fn test_apart(
        &mut self,
        at: Code,
        left: Place,
        right: Place,
        otherwise: Otherwise,
    ) -> Bounce {
        let (left, right) = (self.resolved(left), self.resolved(right));
        if !left.is_pointer() && !right.is_pointer() {
            return self.go_on_if(at, left != right, otherwise);
        }
        self.test_apart_deeply(at, left, right, otherwise)
    }

    #[inline(never)]
    fn test_apart_deeply(
        &mut self,
        at: Code,
        left: Cell,
        right: Cell,
        otherwise: Otherwise,
    ) -> Bounce {
        // Bindings not yet checked against the constraints stay unchecked after the experiment.
        let (settled, constrained) = (self.settled, self.constrained);
        let unifiable = self.heap.tentatively(|heap| {
            heap.unify(left, right) && (!constrained || heap.wake_constraints(settled))
        });
        self.go_on_if(at, !unifiable, otherwise)
    }
}
