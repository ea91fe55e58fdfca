//! Names the residual predicates after the calls that they stand for.

use std::collections::BTreeMap;

use mi_engine::Program;
use mi_term::{Atom, Indicator, Term};
use rustc_hash::FxHashSet;

use crate::bindings::Bindings;
use crate::code;
use crate::reach::qualified;
use crate::store::Store;
use crate::tidy::Predicates;

#[derive(Clone, Debug)]
pub(crate) struct Specialized {
    /// The entry comes first.
    pub(crate) all: Vec<Unnamed>,
    /// Whether some call was too large, and goes to the original.
    pub(crate) has_given_up: bool,
}

impl Specialized {
    pub(crate) fn bodies(&self) -> Vec<Term> {
        self.all.iter().flat_map(|own| &own.clauses).map(|(_, body)| body.clone()).collect()
    }
}

/// A residual predicate, but for its name.
#[derive(Clone, Debug)]
pub(crate) struct Unnamed {
    /// The call that it stands for, in which a cyclic part is a variable.
    pub(crate) call: Term,
    pub(crate) arity: usize,
    /// Each with its arguments and body. A call to the `n`th predicate has [`placeholder`]`(n)` as its name.
    pub(crate) clauses: Vec<(Vec<Term>, Term)>,
}

/// A residual predicate, with a head and a body for each clause.
pub(crate) struct Named {
    pub(crate) indicator: Indicator,
    pub(crate) call: Term,
    pub(crate) clauses: Vec<[Term; 2]>,
}

/// A noncharacter, which Unicode keeps for such uses.
const MARK: char = '\u{fdd1}';

fn placeholder(number: usize) -> String {
    format!("{MARK}{number}")
}

pub(crate) fn export(program: &Program, mut store: Store, predicates: &Predicates) -> Vec<Unnamed> {
    let order = predicates.in_order();
    let numbers: BTreeMap<_, _> = order.iter().copied().zip(0..).collect();
    let export = |id| {
        let own = &predicates.all[id];
        let call = Bindings::default().export(&mut store, own.call, &mut Vec::new());
        let body = |body| qualified(program, &code::term(body, &|id| placeholder(numbers[&id])));
        let mut clauses: Vec<_> = own.clauses.iter().map(|own| (own.args.clone(), body(&own.body))).collect();
        if clauses.is_empty() {
            clauses.push(((0..own.arity).map(Term::var).collect(), Term::atom("fail")));
        }
        Unnamed { call: call.unwrap_or(Term::atom("...")), arity: own.arity, clauses }
    };
    order.iter().map(export).collect()
}

/// The predicate that is called, and the first other word in the call: `solve_append`.
fn telling_name(call: &Term) -> String {
    let is_word = |name: &&str| {
        name.starts_with(|first: char| first.is_ascii_lowercase())
            && name.chars().all(|own| own.is_ascii_alphanumeric() || own == '_')
            && name.len() <= 24
    };
    let names: Vec<Atom> = call.subterms().filter_map(Term::indicator).map(|own| own.name).collect();
    let plain = names.iter().map(|name| name.as_qualified().map_or(name.as_str(), |(_, own)| own));
    let mut words = plain.filter(is_word).filter(|&word| word != "call");
    let first = words.next().unwrap_or("choice");
    words.find(|&word| word != first).map_or(first.into(), |second| format!("{first}_{second}"))
}

/// The entry has the given name if there is one. No other predicate has a name that `is_taken`.
pub(crate) fn name(
    predicates: &[Unnamed],
    entry: Option<Atom>,
    is_taken: impl Fn(&str) -> bool,
) -> Vec<Named> {
    let mut used: FxHashSet<Atom> = entry.iter().cloned().collect();
    let mut names = Vec::from_iter(entry);
    for own in &predicates[names.len()..] {
        let base = telling_name(&own.call);
        let candidates = (1..).map(|count| match count {
            1 => Atom::new(&base),
            _ => format!("{base}_{count}").into(),
        });
        let mut free = candidates.filter(|name| !is_taken(name.as_str()));
        names.extend(free.find(|name| used.insert(name.clone())));
    }
    let rename = |body: &Term| {
        body.fold(|term, args| {
            let number = term.functor().and_then(|(name, _)| name.strip_prefix(MARK)?.parse().ok());
            match number.and_then(|number: usize| names.get(number)) {
                Some(name) => Term::compound(name, args),
                None => term.with_args(args),
            }
        })
    };
    let named = predicates.iter().zip(&names).map(|(own, name)| {
        let clauses = own.clauses.iter().map(|(args, body)| [Term::compound(name, args.clone()), rename(body)]);
        Named { indicator: Indicator::new(name, own.arity), call: own.call.clone(), clauses: clauses.collect() }
    });
    named.collect()
}
