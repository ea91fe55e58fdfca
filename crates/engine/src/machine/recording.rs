//! The instructions that add to [history](super::history).

use super::run::or_grow;
use super::{Bounce, Core, Event, StepKind};
use crate::cell::Functor;
use crate::code::{Block, Code, Entry, Gate, Instr, Place};

/// An entry that records each call, with as many arguments as the functor has, and goes on to `entry`.
pub(super) fn gates(block: &mut Block, functor: Functor, entry: Entry) -> Entry {
    let mut gates = entry;
    for (tag, &target) in entry.iter().enumerate() {
        if let Some(same) = entry[..tag].iter().position(|&earlier| earlier == target) {
            gates[tag] = gates[same];
            continue;
        }
        let gate = block.own(match target.instr {
            Instr::Chosen(kind) => Gate { functor, kind, clauses: target.next() },
            _ => Gate { functor, kind: StepKind::UNCHOSEN, clauses: target },
        });
        gates[tag] = block.add_run(&[Instr::Enter { arity: functor.arity() as u32, gate }], None);
    }
    gates
}

impl Core {
    #[inline(always)]
    pub(super) fn enter(&mut self, at: Code, gate: &Gate, arity: usize) -> Bounce {
        let depth = or_grow!(self, at, self.try_record_call(gate.functor, arity, gate.kind));
        if depth > self.depth_alarm {
            return self.report_too_deep(gate);
        }
        self.step(gate.clauses)
    }

    /// The layers see the call before any clause is chosen for it.
    #[cold]
    #[inline(never)]
    fn report_too_deep(&mut self, gate: &Gate) -> Bounce {
        self.record_clause(StepKind::UNCHOSEN);
        let has_chosen = gate.kind != StepKind::UNCHOSEN;
        let clauses = gate.clauses.offset(-isize::from(has_chosen));
        // If the optimiser knew the result, the caller would not make this its last call.
        std::hint::black_box(self.yield_event(Event::TooDeep, clauses))
    }

    /// Notes a goal whose variables follow as `Arg` instructions.
    #[inline(always)]
    pub(super) fn note_any(
        &mut self,
        at: Code,
        template: u32,
        variables: u32,
        then: impl FnOnce(&mut Core, u32),
    ) -> Bounce {
        let record = or_grow!(self, at, self.try_open_goal(template, variables as usize, []));
        let after = or_grow!(self, at, self.write_arguments(at.next()));
        self.make_newest(record);
        then(self, record);
        self.step(after)
    }

    #[inline(always)]
    pub(super) fn note<const N: usize>(
        &mut self,
        at: Code,
        template: u32,
        from: [Place; N],
    ) -> Bounce {
        let values = from.map(|from| self.get(from));
        let record = or_grow!(self, at, self.try_open_goal(template, N, values));
        self.make_newest(record);
        self.go_on(at)
    }
}
