//! The instructions that choose clauses, and those that keep or drop the others.

use super::run::or_grow;
use super::{Bounce, ChoiceKind, Core};
use crate::cell::{Cell, Cells};
use crate::code::{Code, Operand, Place, Ranking, Switch};
use crate::raw::read_alone;

impl Core {
    #[inline(always)]
    pub(super) fn switch(&mut self, from: Place, table: &Switch) -> Bounce {
        let term = self.resolved(from);
        self.step(if term.is_var() { table.unbound } else { table.target(self.heap.key(term)) })
    }

    #[inline(always)]
    pub(super) fn rank_any(&mut self, ranking: &Ranking) -> Bounce {
        self.rank(self.ranked(&ranking.operands[0]), self.ranked(&ranking.operands[1]), ranking)
    }

    #[inline(always)]
    pub(super) fn rank(&mut self, left: Cell, right: Cell, ranking: &Ranking) -> Bounce {
        let (Some(left), Some(right)) = (self.small(left), self.small(right)) else {
            return self.step(ranking.otherwise);
        };
        let [less, equal, greater] = &ranking.targets;
        if left.bits() == right.bits() {
            self.step(read_alone(equal))
        } else if (left.bits() as i64) < right.bits() as i64 {
            self.step(read_alone(less))
        } else {
            self.step(read_alone(greater))
        }
    }

    #[inline(always)]
    fn ranked(&self, operand: &Operand) -> Cell {
        match *operand {
            Operand::Constant(value) => value,
            Operand::Argument(register) => self.registers[register],
            Operand::Inside { register, key, index } => {
                let term = self.heap.resolve(self.registers[register]);
                if self.heap.key(term) == key { self.heap.argument(term, index) } else { Cell::NIL }
            }
        }
    }

    #[inline(always)]
    pub(super) fn try_else(&mut self, at: Code, alternative: Code) -> Bounce {
        self.return_to = at.next();
        or_grow!(self, at, self.try_push_choice(alternative, ChoiceKind::Plain));
        self.go_on(at)
    }

    #[inline(always)]
    pub(super) fn neck(&mut self, at: Code, arity: usize) -> Bounce {
        or_grow!(self, at, self.try_deepen());
        // An earlier clause may have saved them already.
        if self.saved.len() == self.choices.top().saved as usize {
            or_grow!(self, at, self.saved.try_append([], self.registers.first_few(arity)));
        }
        self.go_on(at)
    }

    /// A cut after a call, which may have left clean-up goals.
    #[inline(always)]
    pub(super) fn cut_late(&mut self, at: Code, barrier: Place) -> Bounce {
        let barrier = self.get(barrier);
        if self.cut_needs_cleanup(barrier) {
            return self.cut_and_clean_up(barrier, at.next());
        }
        self.cut(barrier);
        self.go_on(at)
    }
}
