//! The tables by which a call picks its clauses.

use rustc_hash::FxHashMap;

use super::Code;
use crate::cell::Cell;

/// Chooses code by the key of an argument.
pub(crate) struct Switch {
    few: Box<[(Cell, Code)]>,
    many: FxHashMap<Cell, Code>,
    pub(crate) unbound: Code,
    other: Code,
}

impl Switch {
    pub(crate) fn new(cases: Vec<(Cell, Code)>, unbound: Code, other: Code) -> Switch {
        const LINEAR_SEARCH: usize = 6;
        let (few, many) = match cases.len() <= LINEAR_SEARCH {
            true => (cases.into(), FxHashMap::default()),
            false => (Box::default(), cases.into_iter().collect()),
        };
        Switch { few, many, unbound, other }
    }

    #[inline(always)]
    pub(crate) fn target(&self, key: Cell) -> Code {
        if self.few.is_empty() {
            return self.many.get(&key).copied().unwrap_or(self.other);
        }
        self.few.iter().find(|case| case.0 == key).map_or(self.other, |case| case.1)
    }
}

/// Where a call holds one side of a comparison.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Operand {
    Constant(Cell),
    Argument(usize),
    /// An argument of an argument, if that has the key.
    Inside {
        register: usize,
        key: Cell,
        index: usize,
    },
}

/// Chooses code by the order of two small integers.
pub(crate) struct Ranking {
    pub(crate) operands: [Operand; 2],
    /// For less, equal and greater.
    pub(crate) targets: [Code; 3],
    pub(crate) otherwise: Code,
}
