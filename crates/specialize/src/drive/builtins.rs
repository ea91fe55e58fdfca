//! The built-ins that can be run, or reduced to unification, when only a part of the goal is known.

use mi_term::Term;

use super::Driver;
use crate::code::{Behaviour, Body};
use crate::store::{Mode, Node, Origin, Work};
use crate::tree::{End, Task, Tree};

const LARGEST_ARITY: usize = 255;

impl Driver<'_> {
    pub(super) fn builtin(&mut self, name: &str, args: &[Node], task: Task) -> Work<Tree> {
        let known: Vec<Node> = args.iter().map(|&arg| task.bindings.deref(arg)).collect();
        let reduced = match (name, &known[..]) {
            ("=", [_, _]) => Some([args[0], args[1]]),
            ("==" | "\\==", [_, _]) => return self.identity(name == "==", [args[0], args[1]], task),
            ("=..", &[term, list]) => self.univ(term, list, &task),
            ("functor", &[term, name, arity]) => self.functor(term, name, arity, &task),
            ("arg", &[place, term, _]) => {
                let place = self.count(place).and_then(|place| place.checked_sub(1));
                place.and_then(|place| Some([args[2], *self.store.args(term).get(place)?]))
            }
            ("clause", &[head, _]) => return self.read_clauses(head, task),
            ("throw" | "halt", [_]) | ("halt", []) => return self.raise(task),
            _ => None,
        };
        match reduced {
            Some(pair) => self.unify(pair, &task),
            None => self.evaluate(name, &known, task),
        }
    }

    pub(super) fn unify(&mut self, pair: [Node; 2], task: &Task) -> Work<Tree> {
        let (mut bindings, mut goals) = (task.bindings.clone(), Body::new());
        Ok(match bindings.unify(&mut self.store, pair, &mut goals)? {
            true => Tree { goals, end: End::Exit(bindings) },
            false => Tree::default(),
        })
    }

    /// Leaves a goal that is sure not to return.
    pub(super) fn raise(&mut self, task: Task) -> Work<Tree> {
        Ok(Tree { end: End::Never, ..self.leave(task, Behaviour::Once)? })
    }

    fn identity(&mut self, wanted: bool, pair: [Node; 2], task: Task) -> Work<Tree> {
        let fresh = task.bindings.variables_in_mode(&self.store, task.goal, Mode::Fresh)?;
        let Tree { goals, end } = self.unify(pair, &task)?;
        // A fresh variable is identical to nothing but itself.
        let is_identical = match &end {
            End::Exit(unified) if fresh.iter().all(|&own| unified.deref(own) == own) => {
                if !goals.is_empty() {
                    let mut test = self.leave(task.clone(), Behaviour::Harmless)?;
                    if wanted && fresh.is_empty() && goals.len() == 1 {
                        test.end = end;
                    }
                    return Ok(test);
                }
                true
            }
            _ => false,
        };
        Ok(if is_identical == wanted { End::Exit(task.bindings).into() } else { Tree::default() })
    }

    fn count(&self, node: Node) -> Option<usize> {
        self.store.value(node)?.as_i64()?.try_into().ok()
    }

    /// Whether it is not a variable, nor one of the odd terms that have no plain name.
    fn has_name(&self, term: Node) -> bool {
        self.store.value(self.store.name(term)).is_some_and(|own| !matches!(own, Term::Compound(_)))
    }

    fn construct(&mut self, name: Node, args: &[Node]) -> Option<Node> {
        let is_atomic = self.store.args(name).is_empty() && self.has_name(name);
        (is_atomic && (args.is_empty() || self.store.functor(name).is_some()))
            .then(|| self.store.compound(name, args, Origin::Computed))
    }

    fn univ(&mut self, term: Node, list: Node, task: &Task) -> Option<[Node; 2]> {
        let (items, tail) = task.bindings.spine(&self.store, list);
        let is_proper = self.store.functor(tail) == Some(("[]", 0));
        if self.has_name(term) {
            let parts = [&[self.store.name(term)], self.store.args(term)].concat();
            let is_list = is_proper || task.bindings.mode(&self.store, tail) == Some(Mode::Fresh);
            return is_list.then(|| [list, self.store.list(&parts)]);
        }
        let (&name, args) = items.split_first().filter(|_| is_proper)?;
        self.store.mode(term)?;
        Some([term, self.construct(task.bindings.deref(name), args)?])
    }

    fn functor(&mut self, term: Node, name: Node, arity: Node, task: &Task) -> Option<[Node; 2]> {
        if self.has_name(term) {
            let own = self.store.atomic(self.store.args(term).len().into(), Origin::Computed);
            let given = self.store.args(task.goal)[1..].to_vec();
            let own = [self.store.name(term), own];
            return Some([self.store.make("/", &given), self.store.make("/", &own)]);
        }
        self.store.mode(term)?;
        let arity = self.count(arity).filter(|&arity| arity <= LARGEST_ARITY)?;
        let args: Vec<Node> = (0..arity).map(|_| self.store.variable(Mode::Fresh)).collect();
        Some([term, self.construct(name, &args)?])
    }
}
