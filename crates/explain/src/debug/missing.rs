//! Follows a missing answer down the tree of calls.

use std::cell::RefCell;
use std::ops::ControlFlow;
use std::rc::Rc;

use mi_engine::{BodyGoal, Layer, Role, Setup, Stage};
use mi_term::Term;
use rustc_hash::FxHashMap;

use super::divide::Tree;
use super::oracle::Question;
use super::runs::MOST_ANSWERS;
use super::wrong::mentions;
use super::{Asked, Debugger, Fault, Lead};
use crate::explanation::Explanation;
use crate::sketch::standardised;
use crate::why_not::WhyNot;

/// The constructs under which a wrong answer can make a right one go missing.
const NOT_MONOTONIC: &[&str] = &[
    "!",
    "\\+",
    "not",
    "->",
    "*->",
    "once",
    "forall",
    "findall",
    "aggregate_all",
    "bagof",
    "setof",
    "include",
    "exclude",
    "partition",
];

/// The different calls that a goal makes to the program's predicates, and that those make.
struct Calls {
    tree: Tree,
    /// Each node's goal, and how many calls are open inside its clauses.
    nodes: Vec<(Term, usize)>,
    known: FxHashMap<(usize, u64), usize>,
    /// Once this has been spent on copying goals, only the root's own calls are added.
    cells_left: usize,
}

/// The layer that gathers them. The node of the latest call is its state on each branch.
struct Tracer(Rc<RefCell<Calls>>);

impl Layer for Tracer {
    fn start(&mut self, setup: &mut Setup<'_>) {
        setup.watch_goals();
    }

    fn goal(&mut self, goal: &mut BodyGoal<'_>) -> ControlFlow<()> {
        const MOST_OWN_CALLS: usize = 100_000;
        const CELLS_FOR_A_NODE: usize = 32;
        let Calls { tree, nodes, known, cells_left } = &mut *self.0.borrow_mut();
        let (depth, base) = (goal.depth(), nodes[0].1);
        let is_call = goal.stage() == Stage::Tries && goal.role() == Role::Call;
        if !is_call || depth < base || depth > base && *cells_left == 0 {
            return ControlFlow::Continue(());
        }
        let mut parent = *goal.state::<usize>();
        while nodes[parent].1 > depth {
            parent = tree.parent(parent);
        }
        let (fingerprint, size) = goal.fingerprint().unwrap_or((nodes.len() as u64, 0));
        *cells_left = cells_left.saturating_sub(size + CELLS_FOR_A_NODE);
        *goal.state::<usize>() = *known.entry((parent, fingerprint)).or_insert_with(|| {
            nodes.push((goal.goal(), depth + 1));
            tree.add(parent)
        });
        match tree.children(0).len() < MOST_OWN_CALLS {
            true => ControlFlow::Continue(()),
            false => ControlFlow::Break(()),
        }
    }
}

impl Debugger<'_> {
    fn is_own(&self, goal: &Term) -> bool {
        goal.indicator().is_some_and(|own| self.runs.program.predicates().contains(&own))
    }

    fn calls(&self, goal: &Term, cells_left: usize) -> Rc<RefCell<Calls>> {
        let nodes = vec![(goal.clone(), usize::from(self.is_own(goal)))];
        let calls = Calls { tree: Tree::new(), nodes, known: FxHashMap::default(), cells_left };
        let calls = Rc::new(RefCell::new(calls));
        self.runs.under(goal, Tracer(calls.clone())).take(MOST_ANSWERS).for_each(drop);
        calls
    }

    /// The calls that a goal's own clauses make, or that a construct makes.
    pub(super) fn direct_calls(&self, goal: &Term) -> Vec<Term> {
        let calls = self.calls(goal, 0);
        calls.borrow().nodes[1..].iter().map(|(call, _)| call.clone()).collect()
    }

    pub(super) fn missing(&mut self, goal: &Term) -> Asked<Lead> {
        const MOST_CELLS: usize = 4 << 20;
        self.pursued.insert(Question::about_call(goal, &[]));
        let calls = self.calls(goal, MOST_CELLS);
        let Calls { tree, nodes, .. } = &*calls.borrow();
        let culprit = tree.search(false, |asked| self.is_complete(&nodes[asked[0]].0))?;
        // The tree may have been cut short, so a culprit is confirmed by a run of its own.
        if culprit.node != 0 {
            return Ok(Lead::Missing(nodes[culprit.node].0.clone()));
        }
        self.doubts = culprit.doubts.iter().map(|&node| nodes[node].0.clone()).collect();

        let clauses = goal.indicator().and_then(|own| self.runs.program.clauses(&own));
        let mut bodies = clauses.iter().flatten().map(|clause| &clause.body).chain([goal]);
        // An answer that has come out wrong is often the one that is missing.
        let mut suspects = Vec::from_iter(clauses.is_some().then(|| goal.clone()));
        if bodies.any(|body| mentions(body, NOT_MONOTONIC)) {
            suspects.extend(tree.children(0).iter().map(|&node| nodes[node].0.clone()));
        }
        if let Some(lead) = self.any_wrong(&suspects)? {
            return Ok(lead);
        }
        let (Some(clauses), Some(predicate)) = (&clauses, goal.indicator()) else {
            return Ok(Lead::Found(Box::new(Fault::Query)));
        };
        let mut run = self.runs.under(goal, WhyNot::new());
        run.next();
        let why_not: Option<Explanation> = run.finish().notes.take();
        Ok(Lead::Found(Box::new(Fault::MissingClause {
            goal: standardised(goal),
            predicate,
            location: clauses.first().and_then(|clause| clause.location.clone()),
            why_not: why_not
                .map(|why_not| Explanation { names: self.interview.names.clone(), ..why_not }),
        })))
    }
}
