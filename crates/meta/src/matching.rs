//! Compares finite terms whose variables have nothing to do with each other.

use mi_term::Term;
use rustc_hash::FxHashMap;

/// Whether the two have the same structure wherever neither has a variable, and `variable` accepts
/// the other places.
fn agree<'t>(
    left: &'t Term,
    right: &'t Term,
    mut variable: impl FnMut(&'t Term, &'t Term) -> bool,
) -> bool {
    let mut pending = vec![(left, right)];
    while let Some((left, right)) = pending.pop() {
        let agrees = match (left, right) {
            (Term::Var(_), _) | (_, Term::Var(_)) => variable(left, right),
            (Term::Compound(_), Term::Compound(_)) => {
                pending.extend(left.args().iter().zip(right.args()));
                left.functor() == right.functor()
            }
            _ => left == right,
        };
        if !agrees {
            return false;
        }
    }
    true
}

/// Whether `specific` is an instance of `general`.
pub(crate) fn subsumes(general: &Term, specific: &Term) -> bool {
    let mut values = FxHashMap::default();
    agree(general, specific, |general, specific| match general {
        Term::Var(variable) => *values.entry(variable).or_insert(specific) == specific,
        _ => false,
    })
}

/// Whether the two differ only in the names of their variables.
pub(crate) fn are_variants(left: &Term, right: &Term) -> bool {
    subsumes(left, right) && subsumes(right, left)
}

/// Whether the two could unify. It is exact if either is ground, and otherwise may err towards yes.
pub(crate) fn may_unify(left: &Term, right: &Term) -> bool {
    let is_ground = |term: &Term| term.subterms().all(|part| !matches!(part, Term::Var(_)));
    match (is_ground(left), is_ground(right)) {
        (_, true) => subsumes(left, right),
        (true, _) => subsumes(right, left),
        _ => agree(left, right, |_, _| true),
    }
}
