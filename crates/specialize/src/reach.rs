//! Which of a program's predicates some goals may reach by name.

use std::collections::BTreeSet;
use std::ptr;

use mi_engine::Program;
use mi_term::{Atom, Indicator, Term, Var};
use rustc_hash::{FxHashMap, FxHashSet};

/// After these, a term may change or a unification may have an effect, so no goal can be run ahead.
const UNSAFE: &str = "setarg/3 nb_setarg/3 nb_linkarg/3 add_nb_set/2 add_nb_set/3 ht_put/3 ht_put/5
    ht_put_new/3 ht_update/4 ht_del/3 freeze/2 when/2 put_attr/3 put_attrs/2 phrase_from_file/2
    phrase_from_stream/2 stream_to_lazy_list/2 consult/1 reconsult/1 load_files/1 load_files/2
    unload_file/1 abolish/1 abolish/2 prefer_rationals/0 call_with_depth_limit/3 call_with_inference_limit/3";
/// These may call any predicate.
const OPEN: &str = ": apply expand_term expand_goal main argv_options run_tests";
const READERS: &str = "clause rule nth_clause listing predicate_property current_predicate";
const WRITERS: &str = "assert asserta assertz retract retractall dynamic table";
/// The library calls these, as it may any `multifile` predicate.
const HOOKS: [&str; 5] =
    ["portray", "has_type", "message_hook", "attr_unify_hook", "attribute_goals"];
pub(crate) const EXPANDERS: [&str; 2] = ["term_expansion", "goal_expansion"];

pub(crate) fn lists(names: &str, name: &str) -> bool {
    names.split_whitespace().any(|own| own == name)
}

/// The first of the [`UNSAFE`] built-ins that a goal names, or anything that it names.
pub(crate) fn unsafe_built_in(program: &Program, goal: &Term) -> Option<Indicator> {
    let unsafe_ones: FxHashSet<Indicator> =
        UNSAFE.split_whitespace().filter_map(|own| own.parse().ok()).collect();
    let find = |term: &Term| {
        let is_unsafe = |own: &Indicator| {
            unsafe_ones.contains(own) && program.describe(own).is_none_or(|own| own.is_library)
        };
        term.subterms().filter_map(Term::indicator).find(is_unsafe)
    };
    let names: FxHashSet<_> =
        goal.subterms().filter_map(Term::functor).map(|(name, _)| name).collect();
    let mut pending = program.predicates();
    pending.retain(|own| names.contains(own.name.as_str()));
    let mut seen: FxHashSet<Indicator> = pending.iter().cloned().collect();
    while let Some(predicate) = pending.pop() {
        let clauses = program.clauses(&predicate).unwrap_or_default();
        if let Some(found) =
            clauses.iter().find_map(|own| find(&own.head).or_else(|| find(&own.body)))
        {
            return Some(found);
        }
        pending
            .extend(program.callees(&predicate).into_iter().filter(|own| seen.insert(own.clone())));
    }
    find(goal)
}

/// The module of a predicate, and the name that it has there.
pub(crate) fn home(program: &Program, label: &Indicator) -> (Atom, Atom) {
    program.home_of(label).unwrap_or(("user".into(), label.name.clone()))
}

/// Each subterm of a goal that is called, with how many more arguments it is given.
fn called<'t>(program: &Program, goal: &'t Term) -> Vec<(&'t Term, usize)> {
    let (mut called, mut pending) = (Vec::new(), vec![(goal, 0)]);
    while let Some((term, extra)) = pending.pop() {
        called.push((term, extra));
        let Some((name, arity)) = term.functor() else { continue };
        let predicate = Indicator::new(name, arity + extra);
        let declared = || {
            let roles = program.declaration("meta_predicate", &predicate)?.args().iter();
            let extra = |role: &Term| match role.as_atom() {
                Some("^") => Some(0),
                Some("//") => Some(2),
                _ => role.as_i64()?.try_into().ok(),
            };
            Some(
                roles.enumerate().filter_map(|(place, role)| Some((place, extra(role)?))).collect(),
            )
        };
        let positions = match (name, arity, extra) {
            ("," | ";" | "|" | "->" | "*->", 2, _) => vec![(0, extra), (1, extra)],
            ("\\+", 1, _) => vec![(0, extra)],
            ("{}", 1, 2) => vec![(0, 0)],
            _ => program.goal_arguments(&predicate).or_else(declared).unwrap_or_default(),
        };
        // A goal that comes among the extra arguments is not known.
        static UNKNOWN: Term = Term::Var(Var::new(0));
        let argument = |(place, extra)| (term.args().get(place).unwrap_or(&UNKNOWN), extra);
        pending.extend(positions.into_iter().map(argument));
    }
    called
}

/// A goal that means in `user` what its labels mean.
pub(crate) fn qualified(program: &Program, goal: &Term) -> Term {
    if !program.has_modules() {
        return goal.clone();
    }
    let home = |(term, extra): (&Term, usize)| {
        let (name, arity) = term.functor()?;
        let (module, own) = program.home_of(&Indicator::new(name, arity + extra))?;
        (module != "user" && own == name).then_some((ptr::from_ref(term), module))
    };
    let homes: FxHashMap<_, _> = called(program, goal).into_iter().filter_map(home).collect();
    goal.fold(|term, args| match homes.get(&ptr::from_ref(term)) {
        Some(module) => Term::compound(":", [Term::Atom(module.clone()), term.with_args(args)]),
        None => term.with_args(args),
    })
}

/// The original predicates that some goals need.
pub(crate) struct Reach<'p> {
    program: &'p Program,
    by_name: FxHashMap<String, Vec<Indicator>>,
    pub(crate) kept: BTreeSet<Indicator>,
    /// Those whose clauses may be read.
    pub(crate) read: BTreeSet<Indicator>,
    /// The library's names, and each that is called or passed to the database.
    names: FxHashSet<String>,
    pending: Vec<Term>,
}

impl<'p> Reach<'p> {
    pub(crate) fn of(program: &'p Program, goals: Vec<Term>) -> Self {
        let mut by_name = FxHashMap::<_, Vec<_>>::default();
        for predicate in program.predicates() {
            by_name.entry(home(program, &predicate).1.to_string()).or_default().push(predicate);
        }
        let (kept, read) = Default::default();
        let names =
            program.library_predicates().into_iter().map(|own| own.name.to_string()).collect();
        let mut reach = Reach { program, by_name, kept, read, names, pending: goals };
        let is_hook = |own: &Indicator| {
            let name = home(program, own).1;
            HOOKS.contains(&name.as_str())
                || program.declaration("multifile", own).is_some()
                    && !EXPANDERS.contains(&name.as_str())
        };
        reach.keep(program.predicates().into_iter().filter(is_hook).collect());
        while let Some(goal) = reach.pending.pop() {
            called(program, &goal).into_iter().for_each(|(term, extra)| reach.call(term, extra));
        }
        reach
    }

    /// Whether a new predicate with this name might be mistaken for another.
    pub(crate) fn is_taken(&self, name: &str) -> bool {
        self.names.contains(name) || self.named(name).iter().any(|own| self.kept.contains(own))
    }

    pub(crate) fn named(&self, name: &str) -> Vec<Indicator> {
        self.by_name.get(name).cloned().unwrap_or_default()
    }

    fn everything(&self) -> Vec<Indicator> {
        self.by_name.values().flatten().cloned().collect()
    }

    fn keep(&mut self, predicates: Vec<Indicator>) {
        for predicate in predicates.into_iter().filter(|own| self.kept.insert(own.clone())) {
            let rules = self.program.describe(&predicate).into_iter().flat_map(|own| own.rules);
            self.pending.extend(rules.map(|rule| rule.body));
            // Evidence bears on every probability, and may name any predicate.
            if self.program.is_weighted(&predicate) && self.by_name.contains_key("evidence") {
                self.pending.push(Term::var(0));
            }
            let modes =
                self.program.declaration("table", &predicate).into_iter().flat_map(Term::args);
            let modes = modes.filter(|mode| !mode.args().is_empty());
            self.pending.extend(modes.map(|mode| Term::compound("dynamic", [mode.clone()])));
        }
    }

    fn call(&mut self, goal: &Term, extra: usize) {
        let (name, arity) = match goal {
            Term::Var(_) => return self.keep(self.everything()),
            _ => goal.functor().unwrap_or(("true", 0)),
        };
        self.names.insert(name.into());
        let predicate = Indicator::new(name, arity + extra);
        let is_format = name == "format" && goal.to_string().contains("~@");
        match self.program.describe(&predicate) {
            Some(own) if !own.is_library => self.keep(vec![predicate]),
            _ if is_format || lists(OPEN, name) => self.keep(self.everything()),
            // A lambda may be given more arguments than it shows.
            None => self.keep(self.named(name)),
            Some(_) if lists(READERS, name) || lists(WRITERS, name) => {
                let subjects = self.subjects(goal.args().first());
                if lists(READERS, name) {
                    self.read.extend(subjects.iter().cloned());
                }
                self.keep(subjects);
            }
            Some(_) => {}
        }
    }

    /// The predicates that a head, a clause or an indicator may be about.
    fn subjects(&mut self, subject: Option<&Term>) -> Vec<Indicator> {
        let (mut subjects, mut pending) = (Vec::new(), vec![subject]);
        while let Some(subject) = pending.pop() {
            match (subject.and_then(Term::functor), subject.map_or(&[][..], Term::args)) {
                (None, _) if subject.is_none_or(|own| matches!(own, Term::Var(_))) => {
                    return self.everything();
                }
                (Some((":-", 2)), [head, body]) => {
                    self.pending.push(body.clone());
                    pending.push(Some(head));
                }
                (Some(("/" | "//", 2) | ("lattice" | "po", 1)), [name, ..])
                | (Some((":", 2)), [_, name]) => {
                    pending.push(Some(name));
                }
                (Some(("." | ",", 2)), [first, rest]) => pending.extend([Some(first), Some(rest)]),
                (Some((name, _)), _) => {
                    self.names.insert(name.into());
                    subjects.extend(self.named(name));
                }
                (None, _) => {}
            }
        }
        subjects
    }
}
