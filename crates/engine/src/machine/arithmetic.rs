//! The arithmetic instructions: small integers inline, and everything else out of line.

use super::Core;
use crate::arith::{Binary, Comparison, Evaluator, Number, Rules, Unary};
use crate::cell::{Cell, Cells};
use crate::code::{Code, Loc, Operand, Ranking};
use crate::fault::{Fallible, Truth};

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

    #[inline(always)]
    pub(super) fn add(&mut self, to: Loc, left: Loc, right: Cell) -> Fallible<()> {
        let left = self.resolved(left);
        let sum = left.both_ints(right).then(|| left.checked_add(right)).flatten();
        self.store(to, sum, Binary::Add, left, right)
    }

    #[inline(always)]
    pub(super) fn subtract(&mut self, to: Loc, left: Loc, right: Cell) -> Fallible<()> {
        let left = self.resolved(left);
        let difference = left.both_ints(right).then(|| left.checked_sub(right)).flatten();
        self.store(to, difference, Binary::Subtract, left, right)
    }

    #[inline(always)]
    pub(super) fn binary(&mut self, op: Binary, to: Loc, left: Loc, right: Cell) -> Fallible<()> {
        let left = self.resolved(left);
        let result = left
            .both_ints(right)
            .then(|| op.on_small(left.int_value(), right.int_value()))
            .flatten();
        self.store(to, result.and_then(Cell::try_int), op, left, right)
    }

    #[inline(always)]
    fn store(
        &mut self,
        to: Loc,
        small: Option<Cell>,
        op: Binary,
        left: Cell,
        right: Cell,
    ) -> Fallible<()> {
        let result = match small {
            Some(result) => result,
            None => self.binary_in_general(op, left, right)?,
        };
        self.set(to, result);
        Ok(())
    }

    /// Two resolved operands as floats, if one is a float and the other is too, or is small.
    #[inline(always)]
    fn float_operands(&self, left: Cell, right: Cell) -> Option<(f64, f64)> {
        let small = |term: Cell| i32::try_from(term.as_int()?).ok().map(f64::from);
        match (self.heap.as_float(left), self.heap.as_float(right)) {
            (None, None) => None,
            (first, second) => {
                Some((first.or_else(|| small(left))?, second.or_else(|| small(right))?))
            }
        }
    }

    #[inline(never)]
    fn binary_in_general(&mut self, op: Binary, left: Cell, right: Cell) -> Fallible<Cell> {
        let float =
            self.float_operands(left, right).and_then(|(left, right)| op.on_floats(left, right));
        if let Some(result) = float.filter(|result| result.is_finite()) {
            return Ok(self.heap.float(result));
        }
        self.binary_by_evaluation(op, left, right)
    }

    #[inline(never)]
    fn binary_by_evaluation(&mut self, op: Binary, left: Cell, right: Cell) -> Fallible<Cell> {
        let mut evaluator = self.evaluator();
        let (left, right) = (evaluator.evaluate(left)?, evaluator.evaluate(right)?);
        let result = evaluator.binary(op, left, right)?;
        Ok(self.heap.number(result))
    }

    #[inline(always)]
    pub(super) fn unary(&mut self, op: Unary, to: Loc, from: Loc) -> Fallible<()> {
        let operand = self.resolved(from);
        let result = match operand.as_int().and_then(|value| Cell::try_int(op.on_small(value)?)) {
            Some(result) => result,
            None => self.unary_in_general(op, operand)?,
        };
        self.set(to, result);
        Ok(())
    }

    #[inline(never)]
    fn unary_in_general(&mut self, op: Unary, operand: Cell) -> Fallible<Cell> {
        let mut evaluator = self.evaluator();
        let operand = evaluator.evaluate(operand)?;
        let result = evaluator.unary(op, operand)?;
        Ok(self.heap.number(result))
    }

    #[inline(always)]
    pub(super) fn compare(&mut self, wanted: Comparison, left: Loc, right: Cell) -> Truth {
        let left = self.resolved(left);
        if left.both_ints(right) {
            return Ok(wanted.accepts(Some(left.int_value().cmp(&right.int_value()))));
        }
        self.compare_in_general(wanted, left, right)
    }

    #[inline(always)]
    pub(super) fn rank(&self, ranking: &Ranking) -> Code {
        let value = |operand: &Operand| match *operand {
            Operand::Constant(value) => value,
            Operand::Argument(register) => self.heap.resolve(self.slots[register]),
            Operand::Inside { register, key, index } => {
                let term = self.heap.resolve(self.slots[register]);
                if self.heap.key(term) == key { self.heap.argument(term, index) } else { Cell::NIL }
            }
        };
        let (left, right) = (value(&ranking.operands[0]), value(&ranking.operands[1]));
        if !left.both_ints(right) {
            return ranking.otherwise;
        }
        ranking.targets[(left.int_value().cmp(&right.int_value()) as i8 + 1) as usize]
    }

    #[inline(never)]
    fn compare_in_general(&mut self, wanted: Comparison, left: Cell, right: Cell) -> Truth {
        if let Some((left, right)) = self.float_operands(left, self.heap.resolve(right)) {
            return Ok(wanted.accepts(left.partial_cmp(&right)));
        }
        let mut evaluator = self.evaluator();
        let (left, right): (Number, Number) =
            (evaluator.evaluate(left)?, evaluator.evaluate(right)?);
        Ok(wanted.accepts(left.compare(&right)))
    }
}
