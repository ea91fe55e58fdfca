//! Homeomorphic embedding, which says when a call has grown out of an earlier one.
//!
//! Every endless sequence of trees over finitely many symbols has one that is embedded in a later one
//! (Kruskal). Our symbols are the subterms of the program and the goal, each with the values of its
//! variables as children. So a static term is a leaf, even if it is cyclic, and an interpreter that
//! passes from a goal to the body of a clause has not grown.

use std::hash::BuildHasher;

use mi_term::Term;
use rustc_hash::FxBuildHasher;

use crate::store::{Node, Origin, Store};

/// Integers beyond this size are alike. So a count down from within it is unrolled.
const LARGEST_COUNT: u64 = 16;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Symbol {
    Variable,
    /// A static term, or a template.
    Source(Node),
    Number(u64),
    /// The name, unless it was computed, and the arity.
    Functor(Option<Node>, usize),
}

impl Symbol {
    fn is_within(self, other: Symbol) -> bool {
        match (self, other) {
            (Symbol::Number(own), Symbol::Number(other)) => own <= other,
            _ => self == other,
        }
    }

    fn bit(self) -> u128 {
        let class = if let Symbol::Number(_) = self { Symbol::Number(0) } else { self };
        1 << (FxBuildHasher.hash_one(class) % u64::from(u128::BITS))
    }
}

/// The arguments of a call, as trees of symbols.
pub(crate) struct Shape {
    /// Each with the range of its children, which come after it. The first is the call.
    nodes: Vec<(Symbol, std::ops::Range<usize>)>,
    /// A Bloom filter of the symbols.
    symbols: u128,
}

impl Shape {
    pub(crate) fn of(store: &Store, call: Node) -> Shape {
        let (mut terms, mut nodes) = (vec![call], Vec::new());
        while let Some(&term) = terms.get(nodes.len()) {
            let (first, name) = (terms.len(), store.name(term));
            let symbol = match (store.mode(term), store.origin(term)) {
                (Some(_), _) => Symbol::Variable,
                (_, Origin::Static) if first > 1 => Symbol::Source(term),
                (_, Origin::Template(template)) if first > 1 => {
                    push_values(store, template, term, &mut terms);
                    Symbol::Source(template)
                }
                _ if store.value(term).is_some_and(Term::is_number) => {
                    let size = store.value(term).and_then(Term::as_i64).map(i64::unsigned_abs);
                    Symbol::Number(size.map_or(LARGEST_COUNT, |size| size.min(LARGEST_COUNT)))
                }
                _ => {
                    terms.extend(store.args(term));
                    let name = (store.origin(name) == Origin::Static).then_some(name);
                    Symbol::Functor(name, store.args(term).len())
                }
            };
            nodes.push((symbol, first..terms.len()));
        }
        store.charge(nodes.len());
        let symbols = nodes.iter().fold(0, |all, (symbol, _)| all | symbol.bit());
        Shape { nodes, symbols }
    }

    /// Whether each argument is embedded in that of the other.
    pub(crate) fn is_embedded_in(&self, other: &Shape, store: &Store) -> bool {
        let width = other.nodes.len();
        if self.symbols & !other.symbols != 0 || self.nodes.len() > width {
            return false;
        }
        store.charge(self.nodes.len() * width / 16);
        let mut embeds = vec![false; self.nodes.len() * width];
        for (own, (symbol, children)) in self.nodes.iter().enumerate().rev() {
            for (place, (other, others)) in other.nodes.iter().enumerate().rev() {
                let mut pairs = children.clone().zip(others.clone());
                let couples = symbol.is_within(*other)
                    && children.len() == others.len()
                    && pairs.all(|(own, place)| embeds[own * width + place]);
                let dives = place > 0 && others.clone().any(|place| embeds[own * width + place]);
                embeds[own * width + place] = couples || dives;
            }
        }
        embeds[0]
    }
}

/// Adds what an instance has where its template has variables.
fn push_values(store: &Store, template: Node, instance: Node, values: &mut Vec<Node>) {
    let mut pending = vec![(template, instance)];
    while let Some((template, instance)) = pending.pop() {
        if store.mode(template).is_some() || !store.have_one_functor(template, instance) {
            values.push(instance);
        } else if !store.is_constant(template) {
            let args = store.args(template).iter().zip(store.args(instance));
            pending.extend(args.map(|(&template, &instance)| (template, instance)));
        }
    }
}
