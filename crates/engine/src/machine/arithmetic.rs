//! The arithmetic instructions: small integers inline, and everything else out of line.

use super::{Bounce, Core};
use crate::arith::{Binary, Comparison, Evaluator, Rules, Unary};
use crate::cell::{Cell, Cells, Tag};
use crate::code::{Code, Loc, Otherwise, Place};
use crate::fault::{Fallible, Truth};

/// The result on two small integers, if it is one.
#[inline(always)]
fn on_cells(op: Binary, left: Cell, right: Cell) -> Option<Cell> {
    match op {
        Binary::Add => left.checked_add(right),
        Binary::Subtract => left.checked_sub(right),
        _ => Cell::try_int(op.on_small(left.int_value(), right.int_value())?),
    }
}

impl Core {
    pub(crate) fn evaluator(&mut self) -> Evaluator<'_> {
        // Computing an integer takes several times its own size.
        let max_bits = self.budget.memory_limit.min(Rules::MAX_BITS);
        let rules = Rules { dialect: self.program.dialect(), max_bits };
        Evaluator {
            heap: &self.heap,
            atoms: &self.program.atoms,
            rules,
            budget: &self.budget,
            surroundings: &mut self.surroundings,
        }
    }

    /// A term resolved, if it is a small integer.
    #[inline(always)]
    pub(super) fn small(&self, term: Cell) -> Option<Cell> {
        if term.is(Tag::Int) {
            return Some(term);
        }
        std::hint::cold_path();
        Some(self.heap.resolve(term)).filter(|term| term.is(Tag::Int))
    }

    #[inline(always)]
    pub(super) fn binary(
        &mut self,
        at: Code,
        op: Binary,
        to: Place,
        left: Place,
        right: Cell,
    ) -> Bounce {
        let left = self.get(left);
        if let Some(left) = self.small(left)
            && let Some(right) = self.small(right)
            && let Some(result) = on_cells(op, left, right)
        {
            return self.put_cell(at, to, result);
        }
        self.binary_on_floats(at, op, to.loc, left, right)
    }

    /// Two operands as floats, if one is a float and the other is too, or is small.
    #[inline(always)]
    fn float_operands(&self, left: Cell, right: Cell) -> Option<(f64, f64)> {
        let (left, right) = (self.heap.resolve(left), self.heap.resolve(right));
        let small = |term: Cell| i32::try_from(term.as_int()?).ok().map(f64::from);
        match (self.heap.as_float(left), self.heap.as_float(right)) {
            (None, None) => None,
            (first, second) => {
                Some((first.or_else(|| small(left))?, second.or_else(|| small(right))?))
            }
        }
    }

    #[inline(never)]
    fn binary_on_floats(
        &mut self,
        at: Code,
        op: Binary,
        to: Loc,
        left: Cell,
        right: Cell,
    ) -> Bounce {
        let float =
            self.float_operands(left, right).and_then(|(left, right)| op.on_floats(left, right));
        match float.filter(|result| result.is_finite()) {
            Some(result) => self.put_float(at, to.into(), result),
            None => self.binary_in_general(at, op, to, left, right),
        }
    }

    #[inline(never)]
    fn binary_in_general(
        &mut self,
        at: Code,
        op: Binary,
        to: Loc,
        left: Cell,
        right: Cell,
    ) -> Bounce {
        let result = self.evaluate_binary(op, left, right);
        self.put_result(at, to, result)
    }

    /// Apart from its caller, whose last call could not be a jump with these locals in its frame.
    #[inline(never)]
    fn evaluate_binary(&mut self, op: Binary, left: Cell, right: Cell) -> Fallible<Cell> {
        let mut evaluator = self.evaluator();
        let (left, right) = (evaluator.evaluate(left)?, evaluator.evaluate(right)?);
        let result = evaluator.binary(op, left, right)?;
        Ok(self.heap.number(result))
    }

    #[inline(always)]
    fn put_result(&mut self, at: Code, to: Loc, result: Fallible<Cell>) -> Bounce {
        match result {
            Ok(result) => self.put_cell(at, to.into(), result),
            Err(fault) => self.throw(at, fault),
        }
    }

    #[inline(always)]
    pub(super) fn unary(&mut self, at: Code, op: Unary, to: Place, from: Place) -> Bounce {
        let operand = self.resolved(from);
        match operand.as_int().and_then(|value| Cell::try_int(op.on_small(value)?)) {
            Some(result) => self.put_cell(at, to, result),
            None => self.unary_in_general(at, op, to.loc, operand),
        }
    }

    #[inline(never)]
    fn unary_in_general(&mut self, at: Code, op: Unary, to: Loc, operand: Cell) -> Bounce {
        let result = self.evaluate_unary(op, operand);
        self.put_result(at, to, result)
    }

    #[inline(never)]
    fn evaluate_unary(&mut self, op: Unary, operand: Cell) -> Fallible<Cell> {
        let mut evaluator = self.evaluator();
        let operand = evaluator.evaluate(operand)?;
        let result = evaluator.unary(op, operand)?;
        Ok(self.heap.number(result))
    }

    #[inline(always)]
    pub(super) fn compare(
        &mut self,
        at: Code,
        wanted: Comparison,
        left: Place,
        right: Cell,
        otherwise: Otherwise,
    ) -> Bounce {
        let given = (self.get(left), right);
        let (Some(left), Some(right)) = (self.small(given.0), self.small(given.1)) else {
            return self.compare_in_general(at, wanted, given.0, given.1, otherwise);
        };
        self.go_on_if(at, wanted.holds(left.bits() as i64, right.bits() as i64), otherwise)
    }

    #[inline(never)]
    fn compare_in_general(
        &mut self,
        at: Code,
        wanted: Comparison,
        left: Cell,
        right: Cell,
        otherwise: Otherwise,
    ) -> Bounce {
        let holds = match self.float_operands(left, right) {
            Some((left, right)) => Ok(wanted.holds(left, right)),
            None => self.evaluate_comparison(wanted, left, right),
        };
        match holds {
            Ok(holds) => self.go_on_if(at, holds, otherwise),
            Err(fault) => self.throw(at, fault),
        }
    }

    #[inline(never)]
    fn evaluate_comparison(&mut self, wanted: Comparison, left: Cell, right: Cell) -> Truth {
        let mut evaluator = self.evaluator();
        let (left, right) = (evaluator.evaluate(left)?, evaluator.evaluate(right)?);
        Ok(wanted.accepts(left.compare(&right)))
    }
}
