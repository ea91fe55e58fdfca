//! The terms that driving works on. Each remembers where in the program it came from.

use std::cell::Cell;

use mi_engine::Limit;
use mi_term::{Term, Var};
use rustc_hash::{FxHashMap, FxHashSet};

/// The most nodes that a term may have outside its static parts.
pub(crate) const LARGEST_TERM: usize = 10_000;

/// Why work on a goal has stopped.
#[derive(Clone, Copy)]
pub(crate) enum Stop {
    /// A term, the code or the work has grown too large.
    TooLarge,
    Limit(Limit),
    /// The call with this place among the ancestors should have been to this definition.
    Fold(usize, DefinitionId),
}

pub(crate) type Work<T> = Result<T, Stop>;

/// A predicate of the residual program.
pub(crate) type DefinitionId = usize;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Node(u32);

/// What is known of a variable's value when the residual program runs.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Mode {
    /// It is unbound, and no residual goal has seen it.
    Fresh,
    Unknown,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Origin {
    /// A ground subterm of the program or the goal. These are finitely many, even if cyclic.
    Static,
    /// An instance of this subterm of the program or the goal.
    Template(Node),
    Computed,
}

#[derive(Clone)]
enum Entry {
    Variable(Mode),
    Atomic(Term, Origin),
    /// The name, and then the arguments.
    Compound(Box<[Node]>, Origin),
}

/// One item of a term that is listed with each node before its arguments.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Piece {
    Whole(Node),
    /// A name, an arity and an origin.
    Open(Node, usize, Origin),
}

#[derive(Default)]
pub(crate) struct Store {
    entries: Vec<Entry>,
    atomics: FxHashMap<Term, Node>,
    statics: FxHashMap<Box<[Node]>, Node>,
    /// The nodes at which every cycle is cut.
    knots: FxHashSet<Node>,
    /// How many nodes have been visited.
    work: Cell<u64>,
}

impl Node {
    pub(crate) fn as_variable(self) -> Term {
        Term::var(self.0 as usize)
    }
}

impl Store {
    fn push(&mut self, entry: Entry) -> Node {
        self.entries.push(entry);
        Node(self.entries.len() as u32 - 1)
    }

    fn entry(&self, node: Node) -> &Entry {
        &self.entries[node.0 as usize]
    }

    pub(crate) fn work(&self) -> u64 {
        self.work.get()
    }

    pub(crate) fn charge(&self, nodes: usize) {
        self.work.set(self.work() + nodes as u64);
    }

    pub(crate) fn bytes(&self) -> usize {
        2 * self.entries.len() * size_of::<Entry>()
    }

    pub(crate) fn variable(&mut self, mode: Mode) -> Node {
        self.push(Entry::Variable(mode))
    }

    pub(crate) fn atomic(&mut self, term: Term, origin: Origin) -> Node {
        let known = self.atomics.get(&term).copied();
        let node = known.unwrap_or_else(|| self.push(Entry::Atomic(term.clone(), origin)));
        self.atomics.insert(term, node);
        if origin == Origin::Static {
            self.make_static(node);
        }
        node
    }

    pub(crate) fn atom(&mut self, name: &str) -> Node {
        self.atomic(Term::atom(name), Origin::Static)
    }

    pub(crate) fn make_static(&mut self, atomic: Node) {
        if let Entry::Atomic(_, origin) = &mut self.entries[atomic.0 as usize] {
            *origin = Origin::Static;
        }
    }

    /// A term that equals a static one is that one.
    pub(crate) fn compound(&mut self, name: Node, args: &[Node], origin: Origin) -> Node {
        if args.is_empty() {
            return name;
        }
        let parts: Box<[Node]> = [&[name], args].concat().into();
        let known = self.statics.get(&parts).copied();
        known.unwrap_or_else(|| self.push(Entry::Compound(parts, origin)))
    }

    pub(crate) fn make(&mut self, name: &str, args: &[Node]) -> Node {
        let name = self.atom(name);
        self.compound(name, args, Origin::Computed)
    }

    pub(crate) fn list(&mut self, items: &[Node]) -> Node {
        let nil = self.atom("[]");
        items.iter().rfold(nil, |tail, &head| self.make(".", &[head, tail]))
    }

    pub(crate) fn conjunction(&mut self, goals: &[Node]) -> Node {
        let joined = goals.iter().copied().rev().reduce(|rest, goal| self.make(",", &[goal, rest]));
        joined.unwrap_or_else(|| self.atom("true"))
    }

    /// The mode that a variable starts with.
    pub(crate) fn mode(&self, node: Node) -> Option<Mode> {
        if let Entry::Variable(mode) = self.entry(node) { Some(*mode) } else { None }
    }

    pub(crate) fn value(&self, node: Node) -> Option<&Term> {
        if let Entry::Atomic(term, _) = self.entry(node) { Some(term) } else { None }
    }

    pub(crate) fn origin(&self, node: Node) -> Origin {
        match self.entry(node) {
            Entry::Variable(_) => Origin::Computed,
            Entry::Atomic(_, origin) | Entry::Compound(_, origin) => *origin,
        }
    }

    /// The name of a compound term. Any other term is its own.
    pub(crate) fn name(&self, node: Node) -> Node {
        if let Entry::Compound(parts, _) = self.entry(node) { parts[0] } else { node }
    }

    pub(crate) fn args(&self, node: Node) -> &[Node] {
        if let Entry::Compound(parts, _) = self.entry(node) { &parts[1..] } else { &[] }
    }

    pub(crate) fn functor(&self, node: Node) -> Option<(&str, usize)> {
        Some((self.value(self.name(node))?.as_atom()?, self.args(node).len()))
    }

    pub(crate) fn args_of<const N: usize>(&self, node: Node, name: &str) -> Option<[Node; N]> {
        self.args(node).try_into().ok().filter(|_| self.functor(node) == Some((name, N)))
    }

    pub(crate) fn have_one_functor(&self, left: Node, right: Node) -> bool {
        self.name(left) == self.name(right) && self.args(left).len() == self.args(right).len()
    }

    /// Whether it is atomic or static, and so has nothing in it to copy or to bind.
    pub(crate) fn is_constant(&self, node: Node) -> bool {
        self.value(node).is_some() || self.origin(node) == Origin::Static
    }

    pub(crate) fn is_knot(&self, node: Node) -> bool {
        self.knots.contains(&node)
    }

    pub(crate) fn open(&self, node: Node) -> Piece {
        let origin = Some(self.origin(node)).filter(|&origin| origin != Origin::Static);
        Piece::Open(self.name(node), self.args(node).len(), origin.unwrap_or(Origin::Computed))
    }

    /// Lists a term. `look` gives the node that stands for each, and whether to list its arguments.
    pub(crate) fn pieces(
        &self,
        root: Node,
        mut look: impl FnMut(Node) -> (Node, bool),
    ) -> Work<Vec<Piece>> {
        let (mut pieces, mut pending) = (Vec::new(), vec![root]);
        while let Some((node, enters)) = pending.pop().map(&mut look) {
            if enters && !self.args(node).is_empty() {
                pieces.push(self.open(node));
                pending.extend(self.args(node).iter().rev());
            } else {
                pieces.push(Piece::Whole(node));
            }
            self.charge(1);
            if pieces.len() > LARGEST_TERM {
                return Err(Stop::TooLarge);
            }
        }
        Ok(pieces)
    }

    /// The inverse of [`Store::pieces`]. It replaces each variable.
    pub(crate) fn build(
        &mut self,
        pieces: &[Piece],
        mut replace: impl FnMut(&mut Store, Node) -> Node,
    ) -> Node {
        let mut built = Vec::new();
        for &piece in pieces.iter().rev() {
            let node = match piece {
                Piece::Whole(node) if self.mode(node).is_some() => replace(self, node),
                Piece::Whole(node) => node,
                Piece::Open(name, arity, origin) => {
                    let args: Vec<Node> = built.drain(built.len() - arity..).rev().collect();
                    self.compound(name, &args, origin)
                }
            };
            built.push(node);
        }
        built[0]
    }

    /// A copy with new variables, which `renamed` records.
    pub(crate) fn rename(&mut self, root: Node, renamed: &mut FxHashMap<Node, Node>) -> Work<Node> {
        let pieces = self.pieces(root, |node| (node, !self.is_constant(node)))?;
        Ok(self.build(&pieces, |store, old| {
            *renamed.entry(old).or_insert_with(|| store.push(store.entry(old).clone()))
        }))
    }

    /// Takes in a part of the program or the goal. A variable that is not in `variables` is fresh.
    pub(crate) fn import(&mut self, term: &Term, variables: &mut FxHashMap<Var, Node>) -> Node {
        self.take_in(term, variables, |store, name, args| {
            let node = store.compound(name, args, Origin::Computed);
            let is_ground = args.iter().all(|&arg| store.is_constant(arg));
            if let Entry::Compound(parts, origin) = &mut store.entries[node.0 as usize] {
                *origin = if is_ground { Origin::Static } else { Origin::Template(node) };
                store.statics.extend(is_ground.then(|| (parts.clone(), node)));
            }
            for &part in [&[name], args].concat().iter() {
                if !store.value(part).is_some_and(Term::is_number) {
                    store.make_static(part);
                }
            }
            node
        })
    }

    /// Takes in the result of a built-in.
    pub(crate) fn import_computed(&mut self, term: &Term) -> Node {
        let compound = |store: &mut Store, name, args: &[Node]| {
            store.compound(name, args, Origin::Computed)
        };
        self.take_in(term, &mut FxHashMap::default(), compound)
    }

    fn take_in(
        &mut self,
        term: &Term,
        variables: &mut FxHashMap<Var, Node>,
        compound: impl Fn(&mut Store, Node, &[Node]) -> Node,
    ) -> Node {
        term.fold(|term, args| match term {
            Term::Var(var) => *variables.entry(*var).or_insert_with(|| self.variable(Mode::Fresh)),
            Term::Compound(own) if args.len() > 0 => {
                let name = self.atomic(Term::Atom(own.name().clone()), Origin::Computed);
                compound(self, name, args.as_slice())
            }
            _ => self.atomic(term.clone(), Origin::Computed),
        })
    }

    /// Solves equations in which each variable has a value. The terms are static, and may be cyclic.
    pub(crate) fn tie(&mut self, equations: &[(Var, &Term)]) -> FxHashMap<Var, Node> {
        let mut knots = FxHashMap::default();
        for &(var, value) in equations {
            let knot = match value.args() {
                [] => self.atomic(value.clone(), Origin::Static),
                _ => self.push(Entry::Compound(Box::default(), Origin::Static)),
            };
            knots.insert(var, knot);
        }
        for (var, value) in equations.iter().filter(|(_, value)| !value.args().is_empty()) {
            let (knot, value) = (knots[var], self.import(value, &mut knots));
            let parts: Box<[Node]> = [&[self.name(value)], self.args(value)].concat().into();
            self.statics.insert(parts.clone(), knot);
            self.entries[knot.0 as usize] = Entry::Compound(parts, Origin::Static);
            self.knots.insert(knot);
        }
        knots
    }
}
