//! Walks over terms. Each keeps its own stack, so none can overflow the thread's.

use std::hash::{Hash, Hasher};
use std::{iter, mem, slice, vec};

use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};

use crate::{Compound, Term, Var};

impl Term {
    /// This term and all the terms inside it, each before its arguments, from left to right.
    pub fn subterms(&self) -> impl Iterator<Item = &Term> {
        let mut pending: SmallVec<[&[Term]; 8]> = smallvec![slice::from_ref(self)];
        iter::from_fn(move || {
            let (term, siblings) = pending.pop()?.split_first()?;
            for run in [siblings, term.args()] {
                if !run.is_empty() {
                    pending.push(run);
                }
            }
            Some(term)
        })
    }

    /// Internal: the goals of a conjunction, however it is bracketed.
    #[doc(hidden)]
    pub fn conjuncts(&self) -> Vec<&Term> {
        let (mut goals, mut pending) = (Vec::new(), vec![self]);
        while let Some(goal) = pending.pop() {
            match goal.args_of(",") {
                Some([left, right]) => pending.extend([right, left]),
                None => goals.push(goal),
            }
        }
        goals
    }

    /// The distinct variables, in order of first appearance.
    pub fn variables(&self) -> Vec<Var> {
        let mut seen = FxHashSet::default();
        self.subterms()
            .filter_map(|term| match term {
                Term::Var(var) if seen.insert(*var) => Some(*var),
                _ => None,
            })
            .collect()
    }

    /// Replaces each occurrence of a variable, from left to right.
    pub fn map_variables(&self, mut replace: impl FnMut(Var) -> Term) -> Term {
        self.fold(|term, args| match term {
            Term::Var(var) => replace(*var),
            _ => term.with_args(args),
        })
    }

    /// Computes a value from the leaves up: `combine` gets each subterm with the values of its
    /// arguments, from left to right.
    ///
    /// ```
    /// # use mi_term::Term;
    /// let term = Term::compound("f", [Term::int(1), Term::compound("g", [Term::var(0)])]);
    /// let height = term.fold::<usize>(|_, heights| 1 + heights.max().unwrap_or(0));
    /// assert_eq!(height, 3);
    /// ```
    pub fn fold<'t, T>(&'t self, mut combine: impl FnMut(&'t Term, vec::Drain<'_, T>) -> T) -> T {
        let mut values = Vec::new();
        let mut ancestors = Vec::new();
        let (mut term, mut done) = (self, 0);
        loop {
            if let Some(arg) = term.args().get(done) {
                ancestors.push((term, done + 1));
                (term, done) = (arg, 0);
                continue;
            }
            let value = combine(term, values.drain(values.len() - done..));
            let Some(parent) = ancestors.pop() else { return value };
            values.push(value);
            (term, done) = parent;
        }
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Term) -> bool {
        match (self, other) {
            (Term::Compound(left), Term::Compound(right)) => left == right,
            _ => same_leaf(self, other),
        }
    }
}

impl Eq for Term {}

fn same_leaf(left: &Term, right: &Term) -> bool {
    match (left, right) {
        (Term::Var(left), Term::Var(right)) => left == right,
        (Term::Atom(left), Term::Atom(right)) | (Term::Str(left), Term::Str(right)) => {
            left == right
        }
        (Term::Int(left), Term::Int(right)) => left == right,
        (Term::Float(left), Term::Float(right)) => left.to_bits() == right.to_bits(),
        _ => false,
    }
}

impl PartialEq for Compound {
    fn eq(&self, other: &Compound) -> bool {
        let mut pending: SmallVec<[_; 8]> = smallvec![(self, other)];
        while let Some((left, right)) = pending.pop() {
            if left.is_shared_with(right) {
                continue;
            }
            if !left.has_top_of(right) {
                return false;
            }
            for pair in iter::zip(left.args(), right.args()).rev() {
                match pair {
                    (Term::Compound(left), Term::Compound(right)) => pending.push((left, right)),
                    (left, right) if same_leaf(left, right) => {}
                    _ => return false,
                }
            }
        }
        true
    }
}

impl Eq for Compound {}

impl Hash for Term {
    fn hash<H: Hasher>(&self, state: &mut H) {
        for term in self.subterms() {
            mem::discriminant(term).hash(state);
            match term {
                Term::Var(var) => var.hash(state),
                Term::Atom(text) | Term::Str(text) => text.hash(state),
                Term::Int(value) => value.hash(state),
                Term::Float(value) => value.to_bits().hash(state),
                Term::Compound(compound) => (compound.name(), compound.args().len()).hash(state),
            }
        }
    }
}
