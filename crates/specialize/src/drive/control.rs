//! The control constructs. A cut among a clause's own goals becomes an if-then-else.

use mi_term::Term;

use super::Driver;
use crate::code::{self, Behaviour, Body, Commit, DEEPEST, Goal, Kind};
use crate::source::{Meaning, transparent};
use crate::store::{Mode, Node, Origin, Piece, Work};
use crate::tree::{End, Task, Tree};

/// One of the alternatives of a choice.
pub(super) enum Branch {
    Open(Tree),
    /// If the condition holds, no later one is tried.
    Guarded(Commit, Body, Tree),
}

impl Branch {
    pub(super) fn is_sure(&self) -> bool {
        matches!(self, Branch::Guarded(_, condition, _) if condition.is_empty())
    }
}

impl Driver<'_> {
    /// Takes a step of a built-in.
    pub(super) fn control(&mut self, task: Task) -> Work<Tree> {
        let store = &mut self.store;
        let args = store.args(task.goal).to_vec();
        let name = store.functor(task.goal).map_or("", |(name, _)| name).to_owned();
        let then = |goal| Ok(End::Pending(Task { goal, ..task.clone() }).into());
        let [yes, no] = ["true", "fail"].map(|name| store.atom(name));
        match (name.as_str(), &args[..]) {
            ("true" | "otherwise", []) => Ok(End::Exit(task.bindings).into()),
            ("fail" | "false", []) => Ok(Tree::default()),
            ("!", []) => Ok(Tree::from(End::Exit(task.bindings)).after(vec![Goal::of(Kind::Cut, [])])),
            (",", [_, _]) => self.sequence(&self.conjuncts(&task), task),
            ("->" | "*->", [_, _]) => self.disjunction([task.goal, no], task),
            (";", &[left, right]) => self.disjunction([left, right], task),
            ("once" | "ignore", &[goal]) => {
                let condition = store.make("call", &[goal]);
                let first = store.make("->", &[condition, yes]);
                self.disjunction([first, if name == "once" { no } else { yes }], task)
            }
            ("\\+" | "not", &[goal]) => self.negation(Task { goal, ..task }),
            ("\\=", [_, _]) => {
                let goal = store.make("=", &args);
                self.negation(Task { goal, ..task })
            }
            ("call", &[goal]) => match self.body(Task { goal, ..task.clone() })? {
                Some(body) if self.has_nested_cut(&body) => self.join(task),
                Some(body) => self.call_body(body),
                None => self.apply(goal, &[], task),
            },
            ("call", [closure, extra @ ..]) => self.apply(*closure, extra, task),
            // In a clause, a cut inside it would reach further than it did here.
            (":", [_, _]) => then(store.make("call", &[task.goal])),
            ("phrase", [body, list]) => {
                let nil = store.atom("[]");
                self.phrase(*body, [*list, nil], task)
            }
            ("phrase", [body, list, rest]) => self.phrase(*body, [*list, *rest], task),
            _ => match code::goal_positions((&name, args.len())) {
                [] => self.builtin(&name, &args, task),
                positions => self.meta(positions, task),
            },
        }
    }

    /// The goal that `call/1` would run, unless its structure is not all known or it is none.
    pub(super) fn body(&mut self, task: Task) -> Work<Option<Task>> {
        let (store, bindings) = (&mut self.store, &task.bindings);
        let pieces = store.pieces(task.goal, |node| {
            let node = bindings.deref(node);
            (node, matches!(store.functor(node), Some(("," | ";" | "->" | "*->", 2))))
        })?;
        let is_known = |piece: &Piece| match *piece {
            Piece::Whole(goal) if pieces.len() > 1 && bindings.mode(store, goal) == Some(Mode::Fresh) => true,
            Piece::Whole(goal) => store.functor(goal).is_some_and(|own| own != (":", 2)),
            Piece::Open(..) => true,
        };
        if !pieces.iter().all(is_known) {
            return Ok(None);
        }
        let goal = store.build(&pieces, |store, variable| store.make("call", &[variable]));
        Ok(Some(Task { goal, ..task }))
    }

    /// Drives a body whose cuts go no further.
    pub(super) fn call_body(&mut self, body: Task) -> Work<Tree> {
        let mut branches = Vec::new();
        self.clause(Body::new(), body.clone(), &mut branches)?;
        self.choose(branches, &body)
    }

    /// `call/N`, unless it is `call/1` of a known body.
    fn apply(&mut self, closure: Node, extra: &[Node], task: Task) -> Work<Tree> {
        match self.extend(closure, extra, &task) {
            Some(goal) if !extra.is_empty() || self.store.name(goal) != self.store.name(task.bindings.deref(closure)) => {
                Ok(End::Pending(Task { goal: self.store.make("call", &[goal]), ..task }).into())
            }
            _ => self.leave(task, Behaviour::Any),
        }
    }

    /// A closure with more arguments, and with the label that its module gives it.
    fn extend(&mut self, closure: Node, extra: &[Node], task: &Task) -> Option<Node> {
        let (store, mut closure) = (&mut self.store, task.bindings.deref(closure));
        let mut module = None;
        // Bounded, since the term may be cyclic.
        for _ in 0..DEEPEST {
            let Some(parts) = store.args_of::<2>(closure, ":") else { break };
            let [own, inner] = parts.map(|part| task.bindings.deref(part));
            (module, closure) = (Some(store.value(own)?.as_atom()?.to_owned()), inner);
        }
        let (name, _) = store.functor(closure).filter(|&own| own != (":", 2))?;
        let args = [store.args(closure), extra].concat();
        let name = match module {
            Some(module) => store.atom(self.source.label(&module, name, args.len())?.as_str()),
            None => store.name(closure),
        };
        Some(store.compound(name, &args, Origin::Computed))
    }

    fn phrase(&mut self, body: Node, lists: [Node; 2], task: Task) -> Work<Tree> {
        let is_rule = self.extend(body, &lists, &task).filter(|&goal| {
            matches!(self.source.meaning(&mut self.store, goal), Meaning::Clauses(_))
        });
        let Some(goal) = is_rule else { return self.leave(task, Behaviour::Any) };
        let mut checks = Tree::from(End::Exit(task.bindings.clone()));
        for list in lists.map(|list| task.bindings.deref(list)) {
            let is_list = matches!(self.store.functor(list), Some((".", 2) | ("[]", 0)));
            if let End::Exit(bindings) = &checks.end
                && !is_list
                && bindings.mode(&self.store, list) != Some(Mode::Fresh)
            {
                // This does nothing but raise the error for what is not a list.
                let args = [self.store.atom("[]"), list, self.store.variable(Mode::Fresh)];
                let (goal, bindings) = (self.store.make("phrase", &args), bindings.clone());
                checks.graft(self.leave(Task { goal, bindings, ..task }, Behaviour::Checked)?);
            }
        }
        for (leaf, bindings) in checks.exits() {
            leaf.end = End::Pending(Task { goal, bindings, ..task });
        }
        Ok(checks)
    }

    fn conjuncts(&self, task: &Task) -> Vec<Node> {
        let (mut goals, mut pending) = (Vec::new(), vec![task.goal]);
        while let Some(goal) = pending.pop().map(|goal| task.bindings.deref(goal)) {
            match self.store.args_of(goal, ",") {
                Some([left, right]) => pending.extend([right, left]),
                None => goals.push(goal),
            }
        }
        goals
    }

    /// Whether a goal has a cut that reaches its clause.
    pub(super) fn cuts(&self, task: &Task) -> bool {
        let mut pending = vec![task.goal];
        while let Some(goal) = pending.pop().map(|goal| task.bindings.deref(goal)) {
            match self.store.functor(goal) {
                Some(("!", 0)) => return true,
                functor => pending.extend(&self.store.args(goal)[transparent(functor)]),
            }
        }
        false
    }

    fn has_nested_cut(&self, body: &Task) -> bool {
        let mut goals = self.conjuncts(body).into_iter();
        goals.any(|goal| !self.store.args(goal).is_empty() && self.cuts(&Task { goal, ..body.clone() }))
    }

    /// Adds the branches for a clause whose head has been matched by some code.
    pub(super) fn clause(&mut self, head: Body, body: Task, branches: &mut Vec<Branch>) -> Work<()> {
        let goals = self.conjuncts(&body);
        let parts: Vec<&[Node]> = goals.split(|&goal| self.store.functor(goal) == Some(("!", 0))).collect();
        if parts.len() == 1 || self.has_nested_cut(&body) {
            branches.push(Branch::Open(Tree::from(End::Pending(body)).after(head)));
            return Ok(());
        }
        let parts: Vec<Node> = parts.into_iter().map(|goals| self.store.conjunction(goals)).collect();
        let later = parts[1..].iter().copied().rev();
        let then = later.reduce(|then, condition| self.store.make("->", &[condition, then]));
        let condition = Task { goal: parts[0], ..body };
        self.guarded(Commit::Cut, head, condition, then.unwrap_or(parts[1]), branches)
    }

    /// Adds the branches that run `then` if the head and the condition hold.
    fn guarded(
        &mut self,
        commit: Commit,
        head: Body,
        mut condition: Task,
        then: Node,
        branches: &mut Vec<Branch>,
    ) -> Work<()> {
        if self.cuts(&condition) {
            condition.goal = self.store.make("call", &[condition.goal]);
        }
        let parent = condition.parent;
        let then_with = |bindings| End::Pending(Task { goal: then, bindings, parent }).into();
        let mut tree = self.solve(condition.clone())?;
        if commit != Commit::SoftArrow {
            tree.keep_first_answer();
            tree = tree.pruned();
        }
        if tree.exits().len() > 1 {
            let paths = tree.paths().filter(|_| commit != Commit::SoftArrow);
            match paths {
                Some(paths) if self.is_worth_copying(&mut tree, &condition, &[then], 1)? => {
                    let branch = |(goals, bindings)| {
                        Branch::Guarded(commit, [head.clone(), goals].concat(), then_with(bindings))
                    };
                    branches.extend(paths.into_iter().map(branch));
                    return Ok(());
                }
                _ => tree = self.join(condition)?,
            }
        }
        let then = tree.exits().pop().map_or(End::Never.into(), |(_, own)| then_with(own));
        if !tree.is_failure() {
            branches.push(Branch::Guarded(commit, tree.after(head).into_body(), then));
        }
        Ok(())
    }

    pub(super) fn choose(&mut self, branches: Vec<Branch>, task: &Task) -> Work<Tree> {
        let call = task.parent.map(|place| self.ancestors[place].pattern.term);
        let mut guards = 0;
        branches.into_iter().rev().try_fold(Tree::default(), |rest, branch| match branch {
            Branch::Open(tree) => Ok(Tree::or(call, [tree, rest])),
            Branch::Guarded(commit, condition, then) => {
                guards += 1;
                let tree = Tree::conditional(commit, condition, then, rest);
                if guards > 1 { tree.checked() } else { Ok(tree) }
            }
        })
    }

    fn disjunction(&mut self, [left, right]: [Node; 2], task: Task) -> Work<Tree> {
        let open = |goal| Branch::Open(End::Pending(Task { goal, ..task.clone() }).into());
        let (left, mut branches) = (task.bindings.deref(left), Vec::new());
        let arrows = [("->", Commit::Arrow), ("*->", Commit::SoftArrow)];
        match arrows.iter().find_map(|(name, commit)| Some((self.store.args_of(left, name)?, *commit))) {
            Some(([goal, then], commit)) => {
                self.guarded(commit, Body::new(), Task { goal, ..task.clone() }, then, &mut branches)?
            }
            None => branches.push(open(left)),
        }
        if self.store.functor(right) != Some(("fail", 0)) {
            branches.push(open(right));
        }
        self.choose(branches, &task)
    }

    /// Drives a goal as `call/1` runs it, for code that stands inside another goal.
    fn enclosed(&mut self, task: &Task) -> Work<Tree> {
        let goal = self.store.make("call", &[task.goal]);
        self.solve(Task { goal, ..task.clone() })
    }

    fn negation(&mut self, task: Task) -> Work<Tree> {
        let mut tree = self.enclosed(&task)?;
        if tree.keep_first_answer() && tree.paths().is_some() {
            return Ok(Tree::default());
        }
        let is_needed = !tree.is_failure();
        let negation = is_needed.then(|| Goal::around(Kind::Not, [tree.pruned().into_body()]));
        Ok(Tree { goals: Vec::from_iter(negation), end: End::Exit(task.bindings) })
    }

    fn meta(&mut self, positions: &[usize], task: Task) -> Work<Tree> {
        let mut tree = self.leave(task.clone(), Behaviour::Any)?;
        let (Some(own), End::Exit(bindings)) = (tree.goals.last_mut(), &tree.end) else {
            return Ok(tree);
        };
        let mut args = own.terms[0].args().to_vec();
        for &position in positions {
            let goal = self.store.args(task.goal)[position];
            let inner = Task { goal, bindings: bindings.clone(), ..task };
            own.bodies.push(self.enclosed(&inner)?.into_body());
            args[position] = Term::nil();
        }
        (own.kind, own.terms[0]) = (Kind::Meta, own.terms[0].with_args(args));
        Ok(tree)
    }
}
