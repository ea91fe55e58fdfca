//! The blocks that own compiled code.

use std::any::Any;
use std::rc::Rc;

use super::{Code, Instr, Op};
use crate::cell::Functor;
use crate::heap::Record;
use crate::machine::thread;
use crate::program::SourcePosition;
use crate::raw::Ptr;

/// The clause that a run of code came from, for error messages.
pub(crate) struct Provenance {
    pub(crate) predicate: Functor,
    pub(crate) position: SourcePosition,
    /// Where in the run each goal's instructions start.
    pub(crate) goals: Vec<(usize, Functor)>,
}

struct Run {
    code: Rc<[Op]>,
    provenance: Option<Provenance>,
}

impl Run {
    fn addresses(&self) -> std::ops::Range<usize> {
        let start = Ptr::to_first(&self.code).address();
        start..start + size_of_val(&*self.code)
    }
}

/// Owns runs of code and everything that they point to, at addresses that never change.
#[derive(Default)]
pub(crate) struct Block {
    runs: Vec<Run>,
    owned: Vec<Rc<dyn Any>>,
    /// The clauses that the code came from, which keep its atoms alive.
    pub(crate) sources: Vec<Record>,
}

impl Block {
    pub(crate) fn add_run(&mut self, code: &[Instr], provenance: Option<Provenance>) -> Code {
        let code: Rc<[Op]> = thread(code).collect();
        let start = Ptr::to_first(&code);
        self.runs.push(Run { code, provenance });
        start
    }

    pub(crate) fn own<T: Any>(&mut self, value: T) -> Ptr<T> {
        let value = Rc::new(value);
        let pointer = Ptr::to(&*value);
        self.owned.push(value);
        pointer
    }

    /// Whether any of the sorted addresses lies in this block's code.
    pub(crate) fn contains_any(&self, addresses: &[usize]) -> bool {
        self.runs.iter().map(Run::addresses).any(|range| {
            let first = addresses.partition_point(|&address| address < range.start);
            addresses.get(first).is_some_and(|address| range.contains(address))
        })
    }

    /// The clause that holds the instruction at an address, and the instruction's offset in it.
    pub(crate) fn provenance(&self, address: usize) -> Option<(&Provenance, usize)> {
        let run = self.runs.iter().find(|run| run.addresses().contains(&address))?;
        Some((run.provenance.as_ref()?, (address - run.addresses().start) / size_of::<Op>()))
    }

    pub(crate) fn bytes(&self) -> usize {
        const RUN_OVERHEAD: usize = 256;
        let code: usize = self.runs.iter().map(|run| RUN_OVERHEAD + run.addresses().len()).sum();
        code + self.sources.iter().map(Record::bytes).sum::<usize>()
    }
}
