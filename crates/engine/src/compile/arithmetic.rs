//! Emits arithmetic as register instructions, so that no expression is built as a term.

use super::emit::Emitter;
use crate::arith::{Binary, Comparison, Unary};
use crate::cell::{Cell, Cells};
use crate::code::{Instr, Loc, Otherwise};

/// The last step of an expression, whose operands are ready.
#[derive(Clone, Copy)]
enum Operation {
    Unary(Unary),
    Binary(Binary),
    WithConstant(Binary, i32),
}

enum Task {
    Evaluate(Cell),
    Apply(Operation),
}

fn small_constant(term: Cell) -> Option<i32> {
    term.as_int()?.try_into().ok()
}

impl Emitter<'_, '_> {
    /// The outermost operation of an expression, and the operands that it needs in places.
    fn split(&self, term: Cell) -> Option<(Operation, Cell, Option<Cell>)> {
        let functor = self.cells.functor(term)?;
        let argument = |index| self.cells.argument(term, index);
        match functor.arity() {
            1 => Some((Operation::Unary(Unary::named(functor.name())?), argument(0), None)),
            2 => {
                let (op, left, right) = (Binary::named(functor.name())?, argument(0), argument(1));
                Some(match (small_constant(left), small_constant(right)) {
                    (_, Some(constant)) => (Operation::WithConstant(op, constant), left, None),
                    (Some(constant), _) if matches!(op, Binary::Add | Binary::Multiply) => {
                        (Operation::WithConstant(op, constant), right, None)
                    }
                    _ => (Operation::Binary(op), left, Some(right)),
                })
            }
            _ => None,
        }
    }

    /// A place that holds the expression's value, or a term that the instruction reading it must
    /// evaluate. The outermost operation writes to `result` if that is a variable with no value yet.
    fn expression(&mut self, term: Cell, result: Option<Cell>) -> Loc {
        let mut tasks = vec![Task::Evaluate(term)];
        let mut values = Vec::new();
        while let Some(task) = tasks.pop() {
            match task {
                Task::Evaluate(term) => match self.split(term) {
                    Some((operation, left, right)) => {
                        tasks.push(Task::Apply(operation));
                        tasks.extend(right.into_iter().chain([left]).map(Task::Evaluate));
                    }
                    None => values.push(self.operand(term)),
                },
                Task::Apply(operation) => {
                    let count = if matches!(operation, Operation::Binary(_)) { 2 } else { 1 };
                    let operands = values.split_off(values.len() - count);
                    values.push(self.apply(
                        operation,
                        &operands,
                        result.filter(|_| tasks.is_empty()),
                    ));
                }
            }
        }
        values[0]
    }

    fn apply(&mut self, operation: Operation, operands: &[Loc], result: Option<Cell>) -> Loc {
        self.release(operands);
        let to = match result.and_then(|result| self.unset(result)) {
            Some(id) => self.registers.define_as_result(id),
            None => self.registers.scratch(),
        };
        let (left, right) = (operands[0], operands[operands.len() - 1]);
        self.code.push(match operation {
            Operation::Unary(op) => Instr::Unary { op, to, from: left },
            Operation::Binary(Binary::Add) => Instr::Add { to, left, right },
            Operation::Binary(Binary::Subtract) => Instr::Subtract { to, left, right },
            Operation::Binary(op) => Instr::Binary { op, to, left, right },
            Operation::WithConstant(Binary::Add, right) => Instr::AddConst { to, left, right },
            Operation::WithConstant(Binary::Subtract, right) if right > 0 => {
                Instr::AddConst { to, left, right: -right }
            }
            Operation::WithConstant(op, right) => Instr::BinaryConst { op, to, left, right },
        });
        to
    }

    /// `Result is Expression`.
    pub(super) fn is(&mut self, result: Cell, expression: Cell) {
        let value = if self.split(expression).is_some() {
            self.expression(expression, Some(result))
        } else {
            let operand = self.operand(expression);
            self.apply(Operation::Unary(Unary::Plus), &[operand], Some(result))
        };
        let stored =
            result.is_var() && self.registers.place(self.registers.id(result)) == Some(value);
        if !stored {
            self.get(result, value);
        }
    }

    pub(super) fn compare(&mut self, wanted: Comparison, left: Cell, right: Cell) -> Instr {
        let otherwise = Otherwise::FAIL;
        let (wanted, left, right) = match (small_constant(left), small_constant(right)) {
            (Some(_), None) => (wanted.mirrored(), right, left),
            _ => (wanted, left, right),
        };
        let left = self.expression(left, None);
        if let Some(right) = small_constant(right) {
            self.release(&[left]);
            return Instr::CompareConst { wanted, left, right, otherwise };
        }
        let right = self.expression(right, None);
        self.release(&[left, right]);
        Instr::Compare { wanted, left, right, otherwise }
    }
}
