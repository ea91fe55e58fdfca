//! Divide-and-query: finds a faulty node whose children are all sound, in a tree with a faulty root.

use super::Asked;

/// Nodes are numbered so that each comes after its parent. The root is 0.
pub(super) struct Tree {
    parents: Vec<usize>,
    children: Vec<Vec<usize>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Standing {
    Suspect,
    /// Nothing beneath it need be looked at either.
    Cleared,
    Skipped,
}

pub(super) struct Culprit {
    pub(super) node: usize,
    /// The nodes beneath it that were skipped, and not cleared with one above them.
    pub(super) doubts: Vec<usize>,
}

/// The part of the tree where the fault is known to be.
struct Hunt<'t> {
    tree: &'t Tree,
    standings: Vec<Standing>,
    /// How many suspects each subtree holds.
    weights: Vec<usize>,
    /// The innermost node that is known to be faulty.
    faulty: usize,
    /// Its children, or else a group of subtrees of which one has a faulty root.
    scope: Vec<usize>,
    is_group: bool,
}

fn halvings(count: usize) -> usize {
    count.next_power_of_two().trailing_zeros() as usize
}

impl Tree {
    pub(super) fn new() -> Tree {
        Tree { parents: vec![0], children: vec![Vec::new()] }
    }

    pub(super) fn add(&mut self, parent: usize) -> usize {
        self.children[parent].push(self.parents.len());
        self.parents.push(parent);
        self.children.push(Vec::new());
        self.parents.len() - 1
    }

    pub(super) fn parent(&self, node: usize) -> usize {
        self.parents[node]
    }

    pub(super) fn children(&self, node: usize) -> &[usize] {
        &self.children[node]
    }

    /// `are_sound` gives `None` to skip. It gets several nodes at once only if `may_group`, and only
    /// when single questions could outrun a budget of three more than halving needs.
    pub(super) fn search(
        &self,
        mut may_group: bool,
        mut are_sound: impl FnMut(&[usize]) -> Asked<Option<bool>>,
    ) -> Asked<Culprit> {
        const LEAST_BUDGET: usize = 13;
        let count = self.parents.len();
        let mut budget = LEAST_BUDGET.max(halvings(count) + 3);
        let mut hunt = Hunt {
            tree: self,
            standings: vec![Standing::Suspect; count],
            weights: vec![0; count],
            faulty: 0,
            scope: self.children[0].clone(),
            is_group: false,
        };
        while let Some((single, worst)) = hunt.best_single() {
            budget = budget.saturating_sub(1);
            let is_tight = may_group && halvings(worst) > budget;
            let asked = if is_tight { hunt.half() } else { vec![single] };
            match (are_sound(&asked)?, &asked[..]) {
                (Some(true), _) => hunt.clear(&asked),
                (Some(false), &[only]) => hunt.convict(only),
                (Some(false), _) => (hunt.scope, hunt.is_group) = (asked, true),
                (None, &[only]) => hunt.standings[only] = Standing::Skipped,
                (None, _) => may_group = false,
            }
        }
        let doubts = hunt.in_scope().filter(|&node| hunt.standings[node] == Standing::Skipped);
        Ok(Culprit { node: hunt.faulty, doubts: doubts.collect() })
    }
}

impl Hunt<'_> {
    /// In pre-order, without what has been cleared.
    fn in_scope(&self) -> impl Iterator<Item = usize> {
        let is_open = |node: &usize| self.standings[*node] != Standing::Cleared;
        let mut pending: Vec<usize> = self.scope.iter().rev().copied().filter(is_open).collect();
        std::iter::from_fn(move || {
            let node = pending.pop()?;
            pending.extend(self.tree.children[node].iter().rev().copied().filter(is_open));
            Some(node)
        })
    }

    fn convict(&mut self, node: usize) {
        (self.faulty, self.scope, self.is_group) = (node, self.tree.children[node].clone(), false);
    }

    fn clear(&mut self, nodes: &[usize]) {
        for &node in nodes {
            (self.standings[node], self.weights[node]) = (Standing::Cleared, 0);
        }
        self.scope.retain(|&node| self.standings[node] != Standing::Cleared);
        if let (&[last], true) = (&self.scope[..], self.is_group) {
            self.convict(last);
        }
    }

    /// How many nodes could be the culprit.
    fn candidates(&self) -> usize {
        self.scope.iter().map(|&node| self.weights[node]).sum::<usize>()
            + usize::from(!self.is_group)
    }

    /// The suspect that leaves the fewest candidates whatever the reply, and how many that is.
    fn best_single(&mut self) -> Option<(usize, usize)> {
        let nodes: Vec<usize> = self.in_scope().collect();
        for &node in nodes.iter().rev() {
            let beneath: usize =
                self.tree.children[node].iter().map(|&own| self.weights[own]).sum();
            self.weights[node] = beneath + usize::from(self.standings[node] == Standing::Suspect);
        }
        let all = self.candidates();
        let suspects = nodes.into_iter().filter(|&node| self.standings[node] == Standing::Suspect);
        let worst = |node: usize| self.weights[node].max(all - self.weights[node]);
        suspects.map(|node| (node, worst(node))).min_by_key(|&(_, worst)| worst)
    }

    /// Subtrees that hold half of the candidates between them.
    fn half(&self) -> Vec<usize> {
        let (mut group, mut room) = (Vec::new(), (self.candidates() / 2).max(1));
        let mut pending: Vec<usize> = self.scope.iter().rev().copied().collect();
        while let Some(node) = pending.pop().filter(|_| room > 0) {
            match self.standings[node] {
                Standing::Cleared => {}
                Standing::Suspect if self.weights[node] <= room => {
                    room -= self.weights[node];
                    group.push(node);
                }
                _ => pending.extend(self.tree.children[node].iter().rev()),
            }
        }
        group
    }
}
