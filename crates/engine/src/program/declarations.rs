//! What directives such as `table` have said, for whoever reads it.

use mi_term::{Indicator, Term};
use rustc_hash::FxBuildHasher;

/// The declarations of one kind.
#[derive(Clone, Default)]
pub(super) struct Declarations {
    pub(super) in_order: im::Vector<Term>,
    known: im::HashSet<Term, FxBuildHasher>,
    pub(super) last_about: im::HashMap<Indicator, Term, FxBuildHasher>,
}

impl Declarations {
    /// Returns whether the subject is new.
    pub(super) fn add(&mut self, subject: Term) -> bool {
        if self.known.insert(subject.clone()).is_some() {
            return false;
        }
        if let Some(predicate) = predicate_of(&subject) {
            self.last_about.insert(predicate, subject.clone());
        }
        self.in_order.push_back(subject);
        true
    }
}

/// A subject is `Name/Arity` or a head.
fn predicate_of(subject: &Term) -> Option<Indicator> {
    let Some([name, arity]) = subject.args_of("/") else { return subject.indicator() };
    Some(Indicator::new(name.as_atom()?, arity.as_i64()?.try_into().ok()?))
}
