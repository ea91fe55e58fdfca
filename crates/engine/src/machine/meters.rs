//! The limits that a program sets on one of its own goals: of inferences, and of depth.
//!
//! They cost nothing until they are used. While one is in force the alarm stays on, so every call
//! comes here. What is in force is the term `meter(Quota, Gauge)` in a root cell, which failure
//! and exceptions restore by themselves. `library/limits.pl` builds it:
//!
//! - `Quota` is `none`, or `quota(Last)`, the number of the last inference allowed;
//! - `Gauge` is `none`, or `gauge(Limit, Deepest, Depth)`.

use super::{Core, LinkId, root};
use crate::atoms::atom;
use crate::cell::{Cell, Cells, Functor};
use crate::code::{Code, Tally};
use crate::fault::FaultKind;
use crate::program::Namespace;

#[derive(Default)]
pub(crate) struct Meters {
    /// The calls made under a quota, to the library as well as to the program.
    pub(crate) inferences: i64,
    /// No quota is enforced until this inference, so that clean-up goals can run.
    grace: i64,
    /// The next call to the program has been given its depth already.
    admitted: bool,
}

impl Core {
    const GRACE: i64 = 1000;

    pub(crate) fn meter(&self) -> Cell {
        self.heap.at(root::METER)
    }

    pub(crate) fn is_metered(&self) -> bool {
        self.meter() != Cell::NIL
    }

    pub(crate) fn set_meter(&mut self, meter: Cell) {
        self.heap.overwrite(root::METER, meter);
        (self.meters.grace, self.meters.admitted) = (0, false);
        self.budget.sound_alarm();
    }

    /// Returns the code for a call whose arguments are in the registers.
    pub(super) fn metered_call(&mut self, link: LinkId) -> Code {
        let Some([quota, gauge]) = self.heap.args_of(self.meter(), atom::METER) else {
            return self.entry(link);
        };
        if self.links.get(link).functor.name() == atom::ANNOUNCE {
            return self.entry(link);
        }
        if let Some([last]) = self.heap.args_of(quota, atom::QUOTA) {
            self.meters.inferences += 1;
            if self.meters.inferences > last.int_value().max(self.meters.grace) {
                self.meters.grace = self.meters.inferences + Core::GRACE;
                let ball = Cell::atom(atom::INFERENCE_LIMIT_EXCEEDED);
                return self.raise(FaultKind::Throw(ball).into(), self.stubs.fail);
            }
        }
        let is_own = self.links.get(link).namespace == Namespace::Program;
        match self.heap.args_of(gauge, atom::GAUGE) {
            Some(readings) if is_own && !std::mem::take(&mut self.meters.admitted) => {
                self.descend(link, gauge, readings)
            }
            _ => self.entry(link),
        }
    }

    /// Makes the call through `'$deeper'/3`, which puts the depth back when it exits.
    fn descend(&mut self, link: LinkId, gauge: Cell, [limit, deepest, depth]: [Cell; 3]) -> Code {
        let (next, first) = (depth.int_value() + 1, self.heap.arguments(gauge).start);
        self.heap.cells[first + 1] = Cell::int(next.max(deepest.int_value()));
        if next > limit.int_value() {
            self.supplies.vetoes += 1;
            return self.stubs.fail;
        }
        self.heap.overwrite(first + 2, Cell::int(next));
        self.meters.admitted = true;
        self.budget.refund(Tally::Program);
        self.registers[0] = self.goal_in_registers(self.links.get(link).functor);
        (self.registers[1], self.registers[2]) = (gauge, depth);
        self.jump_to_library(Functor::new(atom::DEEPER, 3))
    }
}
