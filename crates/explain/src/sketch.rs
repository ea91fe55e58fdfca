//! Terms whose large parts have been left out, as the engine sketches them.

use mi_engine::{ELLIPSIS, Names};
use mi_term::{Term, Var};
use rustc_hash::FxHashMap;

pub(crate) fn is_gap(term: &Term) -> bool {
    term.as_atom() == Some(ELLIPSIS)
}

pub(crate) fn is_whole(sketch: &Term) -> bool {
    !sketch.subterms().any(is_gap)
}

/// Visits the subterms that stand in the same place in both, down to where they part or one has a
/// gap. It takes no longer than the smaller term does.
pub(crate) fn frontier<'t>(
    left: &'t Term,
    right: &'t Term,
) -> impl Iterator<Item = (&'t Term, &'t Term)> {
    let mut pending = vec![(left, right)];
    std::iter::from_fn(move || {
        while let Some((left, right)) = pending.pop() {
            if !left.args().is_empty() && left.functor() == right.functor() {
                pending.extend(left.args().iter().zip(right.args()).rev());
            } else if !is_gap(left) && !is_gap(right) {
                return Some((left, right));
            }
        }
        None
    })
}

/// Whether they could be views of one term, with its variables numbered differently.
pub(crate) fn may_be_same(left: &Term, right: &Term) -> bool {
    frontier(left, right)
        .all(|pair| matches!(pair, (Term::Var(_), Term::Var(_))) || pair.0 == pair.1)
}

/// Numbers the variables of sketches in the order that a reader meets them.
#[derive(Clone)]
pub(crate) struct Renumbering {
    numbers: FxHashMap<Var, Var>,
    /// The query's own variables keep their numbers.
    named: usize,
    next: usize,
}

impl Renumbering {
    pub(crate) fn new(names: &Names) -> Renumbering {
        let named = names.variables().len();
        Renumbering { numbers: FxHashMap::default(), named, next: named }
    }

    /// Keeps a variable's number from being given to another.
    pub(crate) fn reserve(&mut self, variable: Var) {
        self.next = self.next.max(variable.index() + 1);
    }

    /// Forgets all numbers but those of a sketch, which become those of another view of it.
    pub(crate) fn align(&mut self, sketch: &Term, known: &Term) {
        self.numbers.clear();
        for pair in frontier(sketch, known) {
            if let (Term::Var(own), Term::Var(known)) = pair {
                self.numbers.insert(*own, *known);
            }
        }
    }

    fn fresh(next: &mut usize) -> Var {
        *next += 1;
        Var::new(*next - 1)
    }

    pub(crate) fn sketch(&mut self, sketch: &Term) -> Term {
        sketch.map_variables(|variable| {
            let fresh = || match variable.index() < self.named {
                true => variable,
                false => Renumbering::fresh(&mut self.next),
            };
            Term::Var(*self.numbers.entry(variable).or_insert_with(fresh))
        })
    }

    /// A term that shares no variable with any other, such as the head of a clause.
    pub(crate) fn apart(&mut self, term: &Term) -> Term {
        let mut own = FxHashMap::default();
        term.map_variables(|variable| {
            Term::Var(*own.entry(variable).or_insert_with(|| Renumbering::fresh(&mut self.next)))
        })
    }
}

/// The term with its variables numbered from 0 in order, so that variants are equal.
pub(crate) fn standardised(term: &Term) -> Term {
    Renumbering { numbers: FxHashMap::default(), named: 0, next: 0 }.apart(term)
}
