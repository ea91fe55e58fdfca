//! Refuses the clauses that the compiler could not finish.

use super::Core;
use super::definitions::is_connective;
use crate::atoms::atom;
use crate::cell::{Cell, Cells};
use crate::fault::{Fallible, Fault};
use crate::heap::{Subterms, is_acyclic};

/// A goal within a condition or a negation keeps a slot for each of those round it, so the code
/// grows with the square of this.
const MOST_NESTED_CONDITIONS: usize = 1000;

/// About what compiling takes for each subterm.
const BYTES_PER_SUBTERM: usize = 64;

impl Core {
    /// The compiler spells out shared subterms, so it is their occurrences that count.
    pub(super) fn admit(&self, clause: Cell, body: Cell) -> Fallible<()> {
        let exceeds = |size| Subterms::each_occurrence(&self.heap, clause).nth(size).is_some();
        if !exceeds(MOST_NESTED_CONDITIONS) {
            Ok(())
        } else if !is_acyclic(&self.heap, clause) {
            Err(Fault::representation(atom::ACYCLIC_TERM))
        } else if exceeds(self.budget.memory_limit / BYTES_PER_SUBTERM) {
            Err(Fault::out_of_memory())
        } else {
            check_nesting(&self.heap, body)
        }
    }
}

/// The body must be finite.
pub(super) fn check_nesting(cells: &impl Cells, body: Cell) -> Fallible<()> {
    let mut pending = vec![(body, 0)];
    while let Some((goal, depth)) = pending.pop() {
        if depth > MOST_NESTED_CONDITIONS {
            return Err(Fault::representation(atom::MAX_NESTING));
        }
        let Some(functor) = cells.functor(goal) else { continue };
        let goals: &[(usize, usize)] = match (functor.name(), functor.arity()) {
            (atom::ARROW | atom::SOFT_ARROW, 2) => &[(0, 1), (1, 0)],
            _ if is_connective(functor) => &[(0, 0), (1, 0)],
            (atom::NOT_PROVABLE | atom::NOT | atom::ONCE | atom::IGNORE | atom::CALL, 1) => {
                &[(0, 1)]
            }
            (atom::FORALL, 2) => &[(0, 1), (1, 1)],
            (atom::FINDALL, 3) => &[(1, 1)],
            _ => &[],
        };
        let inner = |&(index, deeper)| (cells.argument(goal, index), depth + deeper);
        pending.extend(goals.iter().rev().map(inner));
    }
    Ok(())
}
