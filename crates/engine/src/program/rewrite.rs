//! Changes a copy of a program, for an interpreter that runs a transformation of it.

use mi_term::{Indicator, Term};

use super::{
    Clause, ClauseId, Definition, Namespace, Placement, PredicateId, Program, StoredClause, naming,
};
use crate::atoms::Module;
use crate::cell::Functor;
use crate::heap::{Heap, Record};
use crate::source::SourcePosition;

#[doc(hidden)]
impl Program {
    /// Gives each of the [clauses](Program::clauses) of a predicate a new body, and leaves it its place.
    pub fn replace_bodies(&mut self, label: &Indicator, bodies: Vec<(Clause, Term)>) {
        let own = self.functor(label).and_then(|own| self.database.find(Namespace::Program, own));
        let Some(id) = own else { return };
        let name = self.atoms.get(self.database.get(id).functor.name()).clone();
        let old: Vec<_> = self.database.get(id).clauses().map(|(_, own)| own.position).collect();
        self.remove_clauses(id);
        let clauses = old.into_iter().zip(bodies).map(|(position, (Clause { head, .. }, body))| {
            (position, [Term::compound(name.clone(), head.args().to_vec()), body])
        });
        self.add_clauses(id, clauses);
    }

    /// Adds a static predicate to `user`, with a head and a body for each clause. No predicate may
    /// have its name.
    pub fn add_predicate(&mut self, predicate: &Indicator, clauses: Vec<[Term; 2]>) {
        let functor = Functor::new(self.atoms.intern_atom(&predicate.name), predicate.arity);
        let abolished = self.database.own((Module::USER, functor));
        let define = || naming::define(self, (Module::USER, functor), Definition::Static).0;
        let id = abolished.unwrap_or_else(define);
        self.database.redefine(id).definition = Definition::Static;
        self.add_clauses(id, clauses.into_iter().map(|clause| (SourcePosition::NONE, clause)));
    }

    /// Undoes [`Program::add_predicate`].
    pub fn remove_predicate(&mut self, predicate: &Indicator) {
        let own = self.functor(predicate).and_then(|own| self.database.own((Module::USER, own)));
        if let Some(id) = own {
            self.remove_clauses(id);
            self.database.redefine(id).definition = Definition::Abolished;
        }
    }

    fn remove_clauses(&mut self, id: PredicateId) {
        let old: Vec<ClauseId> = self.database.get(id).clauses().map(|(clause, _)| clause).collect();
        for clause in old {
            self.database.erase(id, clause);
            self.database.remove(id, clause);
        }
    }

    fn add_clauses(
        &mut self,
        id: PredicateId,
        clauses: impl Iterator<Item = (SourcePosition, [Term; 2])>,
    ) {
        let mut heap = Heap::new();
        for (position, [head, body]) in clauses {
            let is_rule = body.as_atom() != Some("true");
            let clause = if is_rule { Term::compound(":-", [head, body]) } else { head };
            let record = heap.tentatively(|heap| {
                let clause = heap.import(&clause, &mut self.atoms);
                Record::of(heap, clause)
            });
            self.database.add(id, StoredClause::new(record, position, is_rule), Placement::Last);
        }
        self.database.revise();
    }

    /// Declares one of its predicates `table`, `as incremental`.
    pub fn table(&mut self, label: &Indicator) {
        let Some(own) = self.labelled(Namespace::Program, label) else { return };
        let (module, Indicator { name, arity }) = (own.module, self.indicator(own.functor));
        let subject = Term::compound("/", [Term::Atom(name), arity.into()]);
        for kind in ["table", "incremental"] {
            self.declare(kind.into(), module, subject.clone());
        }
    }
}
