//! A clause as it was written, and the program with another text for it.

use std::rc::Rc;

use mi_engine::{Clause, Interpreter, Location, Machine, Names, Program, Query};
use mi_term::{Atom, Indicator, Term, Var};

use crate::words::Speaker;

/// A larger clause is most often data, and has too many edits.
const MOST_SUBTERMS: usize = 400;
/// The columns for a term in a sentence.
const ROOM: usize = 80;

pub(super) struct Draft {
    pub(super) term: Term,
    pub(super) location: Location,
    pub(super) predicate: Indicator,
    /// All those of its predicate, and its position among them.
    clauses: Rc<[Clause]>,
    position: usize,
    names: Names,
}

impl Draft {
    /// Those that mean what they say: the plain clauses and grammar rules of the sources.
    pub(super) fn all(program: &Program) -> Vec<Draft> {
        let is_code = |predicate: &Indicator| {
            program.describe(predicate).is_some_and(|own| !own.is_dynamic || !own.rules.is_empty())
        };
        let mut drafts = Vec::new();
        for predicate in program.predicates().into_iter().filter(is_code) {
            let clauses: Rc<[Clause]> = program.clauses(&predicate).unwrap_or_default().into();
            drafts.extend((0..clauses.len()).filter_map(|at| Draft::of(program, &clauses, at)));
        }
        drafts
    }

    fn of(program: &Program, clauses: &Rc<[Clause]>, position: usize) -> Option<Draft> {
        let Clause { head, location, .. } = &clauses[position];
        let (location, predicate) = (location.clone()?, head.indicator()?);
        let (sentence, places) = program.sentence_at(&location)?;
        let names = sentence.variables.iter().map(|own| own.name.clone().unwrap_or("_".into()));
        let names = Query::new(sentence.term.clone(), names, program.syntax()).names().clone();
        let term = sentence.term;
        let is_plain = term.args_of::<2>("-->").is_some()
            || head_and_body(&term)[0].functor() == head.functor();
        let clauses = clauses.clone();
        (is_plain && places.len() <= MOST_SUBTERMS).then_some(Draft {
            term,
            location,
            predicate,
            clauses,
            position,
            names,
        })
    }

    /// `None` if the source gives it no name, or one that says it is not used.
    pub(super) fn name(&self, variable: Var) -> Option<&Atom> {
        self.names.variables().get(variable.index()).filter(|name| !name.as_str().starts_with('_'))
    }

    /// The named variables that occur once in a text for this clause.
    pub(super) fn singletons(&self, text: &Term) -> Vec<&Atom> {
        let is_single =
            |&own: &Var| text.subterms().filter(|&part| *part == Term::Var(own)).count() == 1;
        text.variables().into_iter().filter(is_single).filter_map(|own| self.name(own)).collect()
    }

    /// A part of it in backquotes.
    pub(super) fn show(&self, part: &Term) -> String {
        format!("`{}`", Speaker::of_prolog(&self.names).prolog(part, ROOM))
    }

    /// The program with this head and body in its place.
    pub(super) fn replaced(&self, program: &Program, [head, body]: [Term; 2]) -> Option<Program> {
        let (mut program, mut clauses) = (program.clone(), self.clauses.to_vec());
        let home = head.indicator()?;
        if home == self.predicate {
            (clauses[self.position].head, clauses[self.position].body) = (head, body);
        } else {
            clauses.remove(self.position);
            let others = program.clauses(&home);
            if others.is_none() && program.describe(&home).is_some() {
                return None;
            }
            let others = others.unwrap_or_default();
            let is_earlier = |own: &&Clause| {
                own.location.as_ref().is_some_and(|place| place.line < self.location.line)
            };
            let earlier = others.iter().take_while(is_earlier).count();
            let mut joined: Vec<_> = others.into_iter().map(|own| [own.head, own.body]).collect();
            joined.insert(earlier, [head, body]);
            program.remove_predicate(&home);
            program.add_predicate(&home, joined);
        }
        let bodies = clauses.into_iter().map(|own| (own.clone(), own.body));
        program.replace_bodies(&self.predicate, bodies.collect());
        Some(program)
    }
}

fn head_and_body(clause: &Term) -> [Term; 2] {
    clause.args_of(":-").cloned().unwrap_or_else(|| [clause.clone(), Term::atom("true")])
}

/// The head and the body that a text is loaded as.
pub(super) fn translated(program: &Program, text: &Term) -> Option<[Term; 2]> {
    if text.args_of::<2>("-->").is_none() {
        return Some(head_and_body(text));
    }
    let rule = text.map_variables(|variable| Term::var(variable.index() + 1));
    let goal = Term::compound("dcg_translate_rule", [rule, Term::var(0)]);
    let query = Query::new(goal, ["Clause"], program.syntax());
    Some(head_and_body(Machine::new().solve(program, &query).next()?.values().first()?))
}
