//! What is known of the variables on one branch.

use std::collections::VecDeque;

use mi_term::Term;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::code::{Body, Goal};
use crate::store::{LARGEST_TERM, Mode, Node, Piece, Stop, Store, Work};

#[derive(Clone, Copy)]
enum Knowledge {
    /// It was fresh, so no code is needed to give it this value.
    Bound(Node),
    /// Residual code has seen it, so it is no longer fresh.
    Escaped,
    /// Residual code has unified it with this.
    Learned(Node),
}

#[derive(Clone, Default)]
pub(crate) struct Bindings(im::HashMap<Node, Knowledge, FxBuildHasher>);

impl Bindings {
    pub(crate) fn deref(&self, mut node: Node) -> Node {
        while let Some(Knowledge::Bound(value) | Knowledge::Learned(value)) = self.0.get(&node) {
            node = *value;
        }
        node
    }

    /// Like `deref`, but stops at a variable that holds a compound term in the residual code, which
    /// then need not build it again.
    fn holder(&self, store: &Store, mut node: Node) -> Node {
        loop {
            node = match self.0.get(&node) {
                Some(Knowledge::Bound(value)) => *value,
                Some(Knowledge::Learned(value)) if store.args(*value).is_empty() => *value,
                _ => return node,
            };
        }
    }

    /// `None` unless it is a variable with no known value.
    pub(crate) fn mode(&self, store: &Store, node: Node) -> Option<Mode> {
        let node = self.deref(node);
        store.mode(node).map(|mode| if self.0.contains_key(&node) { Mode::Unknown } else { mode })
    }

    pub(crate) fn pieces(&self, store: &Store, root: Node) -> Work<Vec<Piece>> {
        store.pieces(root, |node| {
            let node = self.deref(node);
            (node, !store.is_constant(node))
        })
    }

    /// Each occurrence of a variable with no known value.
    pub(crate) fn variables(&self, store: &Store, root: Node) -> Work<Vec<Node>> {
        let variable = |piece| match piece {
            Piece::Whole(node) => store.mode(node).map(|_| node),
            Piece::Open(..) => None,
        };
        Ok(self.pieces(store, root)?.into_iter().filter_map(variable).collect())
    }

    pub(crate) fn variables_in_mode(&self, store: &Store, root: Node, mode: Mode) -> Work<Vec<Node>> {
        let mut variables = self.variables(store, root)?;
        variables.retain(|&variable| self.mode(store, variable) == Some(mode));
        Ok(variables)
    }

    /// The items of a list, and what follows the last that is known.
    pub(crate) fn spine(&self, store: &Store, list: Node) -> (Vec<Node>, Node) {
        let (mut items, mut rest) = (Vec::new(), self.deref(list));
        while let Some([head, tail]) = store.args_of(rest, ".")
            && items.len() < LARGEST_TERM
        {
            items.push(head);
            rest = self.deref(tail);
        }
        store.charge(items.len());
        (items, rest)
    }

    /// Unifies now what it can, and adds to `code` the rest. Returns whether the two may unify.
    pub(crate) fn unify(
        &mut self,
        store: &mut Store,
        pair: [Node; 2],
        code: &mut Body,
    ) -> Work<bool> {
        // A variable escapes with the first equation that names it, so those come last.
        let (mut pending, mut postponed) = (vec![pair], VecDeque::new());
        let mut compared = FxHashSet::default();
        while let Some((pair, is_last)) = (pending.pop().map(|pair| (pair, false)))
            .or_else(|| postponed.pop_front().map(|pair| (pair, true)))
        {
            store.charge(1);
            let [left, right] = pair.map(|node| self.deref(node));
            if left == right {
                continue;
            }
            let in_mode = |mode| {
                let sides = [(right, pair[0]), (left, pair[1])];
                sides.into_iter().find(|&(node, _)| self.mode(store, node) == Some(mode))
            };
            let fresh = in_mode(Mode::Fresh);
            let Some((variable, value)) = fresh.or_else(|| in_mode(Mode::Unknown)) else {
                if store.args(left).is_empty() || !store.have_one_functor(left, right) {
                    return Ok(false);
                }
                if compared.insert((left, right)) {
                    let args = store.args(left).iter().zip(store.args(right));
                    pending.extend(args.rev().map(|(&left, &right)| [left, right]));
                }
                continue;
            };
            let is_cyclic = self.variables(store, value)?.contains(&variable);
            if fresh.is_some() && !is_cyclic {
                self.0.insert(variable, Knowledge::Bound(self.holder(store, value)));
            } else if !is_last {
                postponed.push_back(pair);
            } else {
                let sides = [self.export(store, variable, code)?, self.export(store, value, code)?];
                code.push(Goal::unify(sides));
                if !is_cyclic {
                    self.0.insert(variable, Knowledge::Learned(self.holder(store, value)));
                }
            }
        }
        Ok(true)
    }

    /// A term for the residual code. Its variables escape, and its cycles are tied in `code`.
    pub(crate) fn export(&mut self, store: &mut Store, root: Node, code: &mut Body) -> Work<Term> {
        let mut knots = Knots::default();
        let term = self.cut_at_knots(store, root, false, &mut knots)?;
        while let Some(knot) = knots.untied.pop() {
            let value = self.cut_at_knots(store, knot, true, &mut knots)?;
            code.push(Goal::unify([knots.variables[&knot].as_variable(), value]));
        }
        Ok(term)
    }

    fn cut_at_knots(
        &mut self,
        store: &mut Store,
        root: Node,
        mut enters_knot: bool,
        knots: &mut Knots,
    ) -> Work<Term> {
        let pieces = store.pieces(root, |node| {
            let node = self.holder(store, node);
            (node, std::mem::take(&mut enters_knot) || !store.is_knot(node))
        })?;
        let mut built: Vec<Term> = Vec::new();
        for piece in pieces.into_iter().rev() {
            let term = match piece {
                Piece::Open(name, arity, _) => {
                    let name = store.value(name).and_then(Term::as_atom).ok_or(Stop::TooLarge)?;
                    Term::compound(name, built.drain(built.len() - arity..).rev())
                }
                Piece::Whole(node) if store.is_knot(node) => knots.variable(store, node),
                Piece::Whole(node) => store.value(node).cloned().unwrap_or_else(|| {
                    self.0.entry(node).or_insert(Knowledge::Escaped);
                    node.as_variable()
                }),
            };
            built.push(term);
        }
        Ok(built.swap_remove(0))
    }
}

/// The knots that an exported term has met.
#[derive(Default)]
struct Knots {
    variables: FxHashMap<Node, Node>,
    untied: Vec<Node>,
}

impl Knots {
    fn variable(&mut self, store: &mut Store, knot: Node) -> Term {
        let variable = self.variables.entry(knot).or_insert_with(|| {
            self.untied.push(knot);
            store.variable(Mode::Fresh)
        });
        variable.as_variable()
    }
}
