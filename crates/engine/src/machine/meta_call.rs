//! `call/N`. A plain goal is a jump; a control construct is compiled once for each shape it takes.

use smallvec::SmallVec;

use super::admission::check_nesting;
use super::definitions::is_connective;
use super::links::Compiled;
use super::{Core, Recording};
use crate::atoms::atom;
use crate::cell::{Cell, Cells, Functor};
use crate::code::{Code, Loc};
use crate::compile::{Compiler, Unit};
use crate::fault::{Fallible, Fault};
use crate::heap::{Record, is_acyclic};
use crate::layer::Interest;
use crate::program::Namespace;

/// The functors of a goal's connectives and of their leaves, in prefix order.
type Shape = SmallVec<[Cell; 16]>;

/// Stands in a shape for a goal that is still a variable.
const UNBOUND_GOAL: Cell = Cell::NIL;

impl Core {
    const MOST_SHAPES: usize = 4096;
    /// About what compiling takes for each goal and each connective.
    const BYTES_PER_GOAL: usize = 256;

    #[inline(always)]
    pub(super) fn meta_call(&mut self, goal: Cell, extra: usize) -> Fallible<Code> {
        let goal = self.unqualified(goal);
        let closure = self.head_functor(goal)?;
        let arity = closure.arity() + extra;
        if arity > Loc::MAX_ARGUMENTS {
            return Err(Fault::representation(atom::MAX_PROCEDURE_ARITY));
        }
        if extra > 0 {
            self.registers.copy_within(1..=extra, closure.arity());
        }
        for (register, address) in self.heap.arguments(goal).enumerate() {
            self.registers[register] = self.heap.at(address);
        }
        let functor = Functor::new(closure.name(), arity);
        if is_connective(functor) || self.links.announces {
            return self.call_through_clause(functor);
        }
        let link = self.link_of(functor);
        let namespace = self.links.get(link).namespace;
        // Only compiled code notes built-in goals.
        if namespace == Namespace::Library && self.recording() == Recording::Goals {
            return self.call_through_clause(functor);
        }
        Ok(if self.needs_attention(namespace.into()) {
            self.attend_call(link)
        } else {
            self.entry(link)
        })
    }

    /// The goal whose arguments are in the registers.
    pub(crate) fn goal_in_registers(&mut self, functor: Functor) -> Cell {
        self.heap.compound(functor.name(), &self.registers[..functor.arity()])
    }

    /// Runs the goal as the body of `'$goal'(Shape) :- Shape`, where the shape's leaves have
    /// variables for arguments.
    #[inline(never)]
    fn call_through_clause(&mut self, functor: Functor) -> Fallible<Code> {
        let goal = self.goal_in_registers(functor);
        let shape = self.shape_of(goal)?;
        self.registers[0] = goal;
        Ok(match self.links.goals.get(shape.as_slice()) {
            Some(compiled) => compiled.code,
            None => self.compile_shape(&shape)?,
        })
    }

    fn shape_of(&self, goal: Cell) -> Fallible<Shape> {
        let (mut shape, mut pending) = (Shape::new(), Shape::from_slice(&[goal]));
        while let Some(part) = pending.pop() {
            // Only a cyclic goal, or one that shares its parts, is longer than the heap.
            if shape.len() == self.heap.len() && !is_acyclic(&self.heap, goal) {
                return Err(Fault::representation(atom::ACYCLIC_TERM));
            }
            self.budget.allow(shape.len() * Core::BYTES_PER_GOAL)?;
            match self.heap.functor(part) {
                Some(functor) if functor.arity() > Loc::MAX_ARGUMENTS => {
                    return Err(Fault::representation(atom::MAX_PROCEDURE_ARITY));
                }
                Some(functor) => {
                    shape.push(functor.cell());
                    if is_connective(functor) {
                        pending.extend([1, 0].map(|index| self.heap.argument(part, index)));
                    }
                }
                None if part.is_var() => shape.push(UNBOUND_GOAL),
                None => return Err(Fault::wrong_type(atom::CALLABLE, goal)),
            }
        }
        Ok(shape)
    }

    #[cold]
    fn compile_shape(&mut self, shape: &[Cell]) -> Fallible<Code> {
        let record = self.heap.tentatively(|heap| {
            let head = heap.most_general(Functor::new(atom::GOAL, 1));
            let mut holes = vec![head.address() + 1];
            for &part in shape {
                let Some(hole) = holes.pop().filter(|_| part != UNBOUND_GOAL) else { continue };
                let goal = heap.most_general(part.functor());
                heap.cells[hole] = goal;
                if is_connective(part.functor()) {
                    holes.extend(heap.arguments(goal).rev());
                }
            }
            Record::of(heap, head)
        });
        check_nesting(&record, record.argument(record.root(), 0))?;
        if self.links.goals.len() >= Core::MOST_SHAPES {
            self.links.retire_goals();
        }
        let recording = self.recording();
        let mut compiler = Compiler::new(&self.program, &mut self.links, recording, Interest::NONE);
        let code = compiler.clause(&Unit::meta_call(&record, record.argument(record.root(), 0)));
        let block = compiler.block;
        self.budget.charge(block.bytes());
        self.links.goals.insert(shape.into(), Compiled { code, block });
        Ok(code)
    }
}
