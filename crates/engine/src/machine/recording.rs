//! The instructions that add to [history](super::history).

use super::run::or_grow;
use super::{BlankRecord, Bounce, Core, Event, StepKind, StepRecord};
use crate::cell::Functor;
use crate::code::{Block, Code, Gate, Instr, Place};

/// How the calls to one predicate are recorded.
#[derive(Clone, Copy)]
pub(crate) struct Recorder {
    /// With as many arguments as a record is to have.
    pub(super) functor: Functor,
    /// Whether each record points to the one before it.
    pub(super) chains: bool,
}

impl Recorder {
    /// Code that records a call and goes on to `clauses`.
    pub(crate) fn before(self, block: &mut Block, clauses: Code) -> Code {
        let (kind, clauses) = match clauses.instr {
            Instr::Chosen(kind) => (kind, clauses.next()),
            _ => (StepKind::UNCHOSEN, clauses),
        };
        let gate = block.own(Gate { blank: BlankRecord::new(self.functor, kind), clauses });
        let arity = self.functor.arity() as u32;
        block.add_run(&[Instr::Enter { chains: self.chains, arity, gate }], None)
    }
}

impl Core {
    #[inline(always)]
    pub(super) fn enter(&mut self, at: Code, gate: &Gate, arity: usize, chains: bool) -> Bounce {
        let depth = or_grow!(self, at, self.try_record_call(gate.blank, arity, chains));
        if depth > self.depth_alarm {
            return self.report_too_deep(gate);
        }
        self.step(gate.clauses)
    }

    /// Returns, and takes the `Resume` that is likely to wait there without a further jump.
    #[inline(always)]
    pub(super) fn proceed_resuming(&mut self) -> Bounce {
        let Instr::Resume = self.return_to.instr else { return self.jump(self.return_to) };
        self.observed.call = self.call_of(self.frame);
        self.jump(self.return_to.next())
    }

    /// The layers see the call before any clause is chosen for it.
    #[cold]
    #[inline(never)]
    fn report_too_deep(&mut self, gate: &Gate) -> Bounce {
        let has_chosen =
            StepRecord(self.observed.call as usize).kind(&self.heap) != StepKind::UNCHOSEN;
        self.record_clause(StepKind::UNCHOSEN);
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
