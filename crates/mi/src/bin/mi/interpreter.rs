//! The values of `--interpreter` and `--pair`.

use std::str::FromStr;

use mi::engine::{Interpreter, Machine};
use mi::front::one_of;
use mi::layers::Reference;
use mi::universal::{PAIRS, Pair, Universal};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Machine,
    Reference,
    Universal,
}

impl FromStr for Kind {
    type Err = String;

    fn from_str(name: &str) -> Result<Kind, String> {
        let kinds = [
            ("machine", Kind::Machine),
            ("reference", Kind::Reference),
            ("universal", Kind::Universal),
        ];
        one_of(name, &kinds)
    }
}

impl Kind {
    /// `machine` is used only if that is the kind, and `pair` only by the universal interpreter.
    pub(crate) fn build(
        self,
        machine: Machine<'static>,
        pair: &'static dyn Pair,
    ) -> Box<dyn Interpreter> {
        match self {
            Kind::Machine => Box::new(machine),
            Kind::Reference => Box::new(Reference),
            Kind::Universal => Box::new(Universal::new(pair, Machine::new())),
        }
    }
}

pub(crate) fn pair(name: &str) -> Result<&'static dyn Pair, String> {
    one_of(name, &PAIRS.map(|pair| (pair.name(), pair)))
}
