//! A call as far as it is known, and the most specific generalisation of two.

use mi_term::Term;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::bindings::Bindings;
use crate::store::{LARGEST_TERM, Mode, Node, Origin, Piece, Stop, Store, Work};

/// A term whose variables are its own. It stands for each call in which the fresh ones are distinct
/// and fresh, and the unknown ones are anything.
#[derive(Clone)]
pub(crate) struct Pattern {
    pub(crate) term: Node,
    /// In order of first appearance.
    pub(crate) variables: Vec<Node>,
    pub(crate) variant: Variant,
}

/// Equal for two patterns that differ only in the names of their variables.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Variant(Vec<Token>);

#[derive(Clone, PartialEq, Eq, Hash)]
enum Token {
    Variable(usize, Mode),
    Constant(Node),
    Functor(Node, usize),
}

impl Variant {
    pub(crate) fn is_like_but_for_modes(&self, other: &Variant) -> bool {
        let is_alike = |pair| match pair {
            (&Token::Variable(own, _), &Token::Variable(other, _)) => own == other,
            (own, other) => own == other,
        };
        self.0.len() == other.0.len() && self.0.iter().zip(&other.0).all(is_alike)
    }
}

impl Pattern {
    pub(crate) fn of(store: &mut Store, bindings: &Bindings, goal: Node) -> Work<Pattern> {
        let (pieces, mut own) = (bindings.pieces(store, goal)?, FxHashMap::default());
        let term = store.build(&pieces, |store, old| {
            let mode = bindings.mode(store, old).unwrap_or(Mode::Unknown);
            *own.entry(old).or_insert_with(|| store.variable(mode))
        });
        Pattern::new(store, term)
    }

    fn new(store: &Store, term: Node) -> Work<Pattern> {
        let (mut variables, mut numbers) = (Vec::new(), FxHashMap::default());
        let token = |piece| match piece {
            Piece::Open(name, arity, _) => Token::Functor(name, arity),
            Piece::Whole(node) => store.mode(node).map_or(Token::Constant(node), |mode| {
                let number = numbers.entry(node).or_insert_with(|| {
                    variables.push(node);
                    variables.len()
                });
                Token::Variable(*number, mode)
            }),
        };
        let tokens = Bindings::default().pieces(store, term)?.into_iter().map(token).collect();
        Ok(Pattern { term, variables, variant: Variant(tokens) })
    }

    /// A copy of the term, and its variables.
    pub(crate) fn renamed(&self, store: &mut Store) -> Work<(Node, Vec<Node>)> {
        let mut renamed = FxHashMap::default();
        let term = store.rename(self.term, &mut renamed)?;
        Ok((term, self.variables.iter().map(|old| renamed[old]).collect()))
    }

    /// The value of each variable in an instance.
    pub(crate) fn values(&self, store: &Store, bindings: &Bindings, instance: Node) -> Vec<Node> {
        let (mut values, mut pending) = (FxHashMap::default(), vec![(self.term, instance)]);
        while let Some((own, other)) = pending.pop() {
            if store.mode(own).is_some() {
                values.insert(own, other);
            } else if !store.is_constant(own) {
                let others = store.args(bindings.deref(other)).iter().copied();
                pending.extend(store.args(own).iter().copied().zip(others));
            }
        }
        self.variables.iter().map(|variable| values[variable]).collect()
    }

    /// Given an instance, whether it adds no more than numbers and the sharing of variables.
    pub(crate) fn covers_but_for_numbers(&self, store: &Store, instance: &Pattern) -> bool {
        let is_slight =
            |value| store.mode(value).is_some() || store.value(value).is_some_and(Term::is_number);
        self.values(store, &Bindings::default(), instance.term).into_iter().all(is_slight)
    }

    /// Forgets each argument that is a list of unknown length. To know its start is not worth a version.
    pub(crate) fn without_partial_lists(self, store: &mut Store) -> Work<Pattern> {
        let mut args = store.args(self.term).to_vec();
        for arg in &mut args {
            let (items, tail) = Bindings::default().spine(store, *arg);
            if !items.is_empty() && store.mode(tail).is_some() {
                *arg = store.variable(Mode::Unknown);
            }
        }
        let term = store.compound(store.name(self.term), &args, Origin::Computed);
        Pattern::new(store, term)
    }

    /// The most specific generalisation, or one near it where both have large static terms.
    pub(crate) fn generalise(&self, store: &mut Store, other: &Pattern) -> Work<Pattern> {
        let (mut pieces, mut pending) = (Vec::new(), vec![[self.term, other.term]]);
        let (mut holes, mut opened) = (FxHashMap::default(), FxHashSet::default());
        while let Some(pair @ [left, right]) = pending.pop() {
            let args = store.args(left).iter().zip(store.args(right)).map(|(&a, &b)| [a, b]);
            let args: Vec<[Node; 2]> = args.collect();
            let are_static = store.is_constant(left) && store.is_constant(right);
            let is_worth_opening = !are_static
                || args.iter().any(|[left, right]| left == right) && opened.insert(pair);
            if left == right && are_static {
                pieces.push(Piece::Whole(left));
            } else if !args.is_empty() && store.have_one_functor(left, right) && is_worth_opening {
                let origin = Some(store.origin(left))
                    .filter(|&origin| origin == store.origin(right) && !are_static);
                pieces.push(Piece::Open(
                    store.name(left),
                    args.len(),
                    origin.unwrap_or(Origin::Computed),
                ));
                pending.extend(args.into_iter().rev());
            } else {
                let [left, right] = pair.map(|side| Bindings::default().pieces(store, side));
                let hole =
                    *holes.entry([left?, right?]).or_insert_with(|| store.variable(Mode::Unknown));
                pieces.push(Piece::Whole(hole));
            }
            if pieces.len() > LARGEST_TERM {
                return Err(Stop::TooLarge);
            }
        }

        // A hole is fresh if on each side it holds a fresh variable that no other hole has.
        let mut uses = FxHashMap::<(usize, Piece), usize>::default();
        for (side, value) in holes.keys().flat_map(|pair| pair.iter().enumerate()) {
            value.iter().for_each(|&piece| *uses.entry((side, piece)).or_default() += 1);
        }
        let fresh_in = |pair: &[Vec<Piece>; 2], side: usize| match pair[side][0] {
            own @ Piece::Whole(node) if uses[&(side, own)] == 1 => {
                (store.mode(node) == Some(Mode::Fresh)).then_some(node)
            }
            _ => None,
        };
        let fresh = holes
            .iter()
            .filter_map(|(pair, &hole)| Some((hole, fresh_in(pair, 0).and(fresh_in(pair, 1))?)));
        let fresh: FxHashMap<Node, Node> = fresh.collect();
        let term = store.build(&pieces, |_, hole| fresh.get(&hole).copied().unwrap_or(hole));
        Pattern::new(store, term)
    }
}
