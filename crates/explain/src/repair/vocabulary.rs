//! The names that a program uses, among which a misspelt one stands out.

use std::collections::BTreeMap;

use mi_engine::{Program, Query};
use mi_term::{Atom, Indicator, Reader, Term};

/// How often each name is written.
pub(super) struct Vocabulary(BTreeMap<Atom, usize>);

impl Vocabulary {
    pub(super) fn of(program: &Program, query: &Query) -> Vocabulary {
        let mut counts = BTreeMap::new();
        let mut count = |text: &Term| {
            for Indicator { name, .. } in text.subterms().filter_map(Term::indicator) {
                *counts.entry(name).or_default() += 1;
            }
        };
        count(query.goal());
        for source in program.sources() {
            let mut reader = Reader::new(source.text());
            let sentences = std::iter::from_fn(|| reader.read(program.syntax())).flatten();
            sentences.for_each(|sentence| count(&sentence.term));
        }
        Vocabulary(counts)
    }

    /// The names that one which is written only once may have been meant for. Short names and
    /// numbered ones are alike by design.
    pub(super) fn corrections<'a>(&'a self, name: &'a Atom) -> impl Iterator<Item = &'a Atom> {
        const SHORTEST: usize = 4;
        let is_word = |own: &str| own.len() < 64 && !own.contains(char::is_numeric);
        let is_lone = self.0.get(name) == Some(&1) && is_word(name.as_str());
        self.0.keys().take_while(move |_| is_lone).filter(move |other| {
            let (name, other) = (name.as_str(), other.as_str());
            name.len().max(other.len()) >= SHORTEST
                && name.len().abs_diff(other.len()) <= 1
                && (name.bytes().next() == other.bytes().next()
                    || name.bytes().last() == other.bytes().last())
                && is_word(other)
                && strsim::osa_distance(name, other) == 1
        })
    }
}
