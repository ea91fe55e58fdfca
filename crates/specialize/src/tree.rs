//! The partial SLD tree of one residual predicate, as it grows.
//!
//! Functions here recurse over its depth, which [`Tree::checked`] bounds.

use crate::bindings::Bindings;
use crate::code::{self, Body, Commit, DEEPEST, Goal, Kind};
use crate::store::{Node, Stop, Work};

const MOST_GOALS: usize = 1000;

/// A goal to drive.
#[derive(Clone)]
pub(crate) struct Task {
    pub(crate) goal: Node,
    pub(crate) bindings: Bindings,
    /// The place among the ancestors of the call that it belongs to.
    pub(crate) parent: Option<usize>,
}

/// Residual goals, and what follows them.
#[derive(Default)]
pub(crate) struct Tree {
    pub(crate) goals: Body,
    pub(crate) end: End,
}

#[derive(Default)]
pub(crate) enum End {
    Exit(Bindings),
    /// A last goal, which waits so that a chain of them takes no stack.
    Pending(Task),
    #[default]
    Fail,
    /// The last goal never succeeds.
    Never,
    Or(Option<Node>, Vec<Tree>),
    /// The trees are the then and the else.
    If(Commit, Body, Vec<Tree>),
}

impl From<End> for Tree {
    fn from(end: End) -> Tree {
        Tree { goals: Body::new(), end }
    }
}

impl Tree {
    pub(crate) fn after(mut self, goals: Body) -> Tree {
        self.goals.splice(..0, goals);
        self
    }

    /// Puts a tree in place of the end.
    pub(crate) fn graft(&mut self, rest: Tree) {
        self.goals.extend(rest.goals);
        self.end = rest.end;
    }

    pub(crate) fn is_failure(&self) -> bool {
        matches!(self.end, End::Fail) && code::is_harmless(&self.goals)
    }

    pub(crate) fn or(call: Option<Node>, trees: impl IntoIterator<Item = Tree>) -> Tree {
        let mut branches = Vec::new();
        for tree in trees.into_iter().filter(|tree| !tree.is_failure()) {
            match tree.end {
                End::Or(_, inner) if tree.goals.is_empty() => branches.extend(inner),
                _ => branches.push(tree),
            }
        }
        if branches.len() > 1 { End::Or(call, branches).into() } else { branches.pop().unwrap_or_default() }
    }

    pub(crate) fn conditional(commit: Commit, condition: Body, then: Tree, otherwise: Tree) -> Tree {
        match commit {
            _ if !condition.is_empty() && !otherwise.is_failure() => {
                End::If(commit, condition, vec![then, otherwise]).into()
            }
            Commit::SoftArrow => then.after(condition),
            Commit::Cut | Commit::Arrow => then.after(code::once(condition)),
        }
    }

    pub(crate) fn branches(&mut self) -> &mut [Tree] {
        match &mut self.end {
            End::Or(_, branches) | End::If(_, _, branches) => branches,
            _ => &mut [],
        }
    }

    /// The trees that do not branch, from left to right.
    pub(crate) fn leaves(&mut self) -> Vec<&mut Tree> {
        let (mut leaves, mut pending) = (Vec::new(), vec![self]);
        while let Some(tree) = pending.pop() {
            match tree.branches().is_empty() {
                true => leaves.push(tree),
                false => pending.extend(tree.branches().iter_mut().rev()),
            }
        }
        leaves
    }

    /// The leaves that succeed, each with its bindings.
    pub(crate) fn exits(&mut self) -> Vec<(&mut Tree, Bindings)> {
        let exit = |leaf: &Tree| if let End::Exit(own) = &leaf.end { Some(own.clone()) } else { None };
        self.leaves().into_iter().filter_map(|leaf| exit(leaf).map(|own| (leaf, own))).collect()
    }

    /// Drops the branches that only fail.
    pub(crate) fn pruned(self) -> Tree {
        let rest = match self.end {
            End::Or(call, branches) => Tree::or(call, branches.into_iter().map(Tree::pruned)),
            End::If(commit, condition, branches) => {
                let mut branches = branches.into_iter().map(Tree::pruned);
                let [then, otherwise] = [(); 2].map(|()| branches.next().unwrap_or_default());
                Tree::conditional(commit, condition, then, otherwise)
            }
            end => end.into(),
        };
        rest.after(self.goals)
    }

    /// Drops what could only give a later answer. Returns whether the first is sure to come.
    pub(crate) fn keep_first_answer(&mut self) -> bool {
        let sure = self.branches().iter_mut().map(Tree::keep_first_answer).collect::<Vec<_>>();
        let is_sure = match &mut self.end {
            End::Exit(_) => true,
            End::Or(_, branches) => {
                sure.iter().position(|&own| own).inspect(|first| branches.truncate(first + 1)).is_some()
            }
            _ => false,
        };
        is_sure && self.goals.is_empty()
    }

    /// Each path to an exit, if all of its choices are disjunctions and it has only harmless goals.
    pub(crate) fn paths(&self) -> Option<Vec<(Body, Bindings)>> {
        let mut paths = match &self.end {
            End::Exit(bindings) => vec![(Body::new(), bindings.clone())],
            End::Or(_, branches) => branches.iter().map(Tree::paths).collect::<Option<Vec<_>>>()?.concat(),
            _ => return None,
        };
        paths.iter_mut().for_each(|(goals, _)| _ = goals.splice(..0, self.goals.clone()));
        code::is_harmless(&self.goals).then_some(paths)
    }

    pub(crate) fn checked(mut self) -> Work<Tree> {
        let (mut size, mut pending) = (0, vec![(&mut self, 0)]);
        while let Some((tree, depth)) = pending.pop() {
            let condition = if let End::If(_, own, _) = &tree.end { &own[..] } else { &[] };
            size += 1 + code::goals(&tree.goals).chain(code::goals(condition)).count();
            let inside = code::nesting(&tree.goals).max(1 + code::nesting(condition));
            if size > MOST_GOALS || depth + inside > DEEPEST {
                return Err(Stop::TooLarge);
            }
            pending.extend(tree.branches().iter_mut().map(|branch| (branch, depth + 1)));
        }
        Ok(self)
    }

    pub(crate) fn into_body(self) -> Body {
        let bodies = |trees: Vec<Tree>| trees.into_iter().map(Tree::into_body);
        let mut body = self.goals;
        body.extend(match self.end {
            End::Exit(_) | End::Pending(_) | End::Never => None,
            End::Fail => Some(Goal::of(Kind::Fail, [])),
            End::Or(call, branches) => Some(Goal::around(Kind::Or(call), Vec::from_iter(bodies(branches)))),
            End::If(commit, condition, branches) => {
                let parts = [condition].into_iter().chain(bodies(branches));
                Some(Goal::around(Kind::If(commit), Vec::from_iter(parts)))
            }
        });
        body
    }
}
