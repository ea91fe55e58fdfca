//! The global control: a residual predicate for each pattern of a call.
//!
//! Its arguments are the pattern's unknown variables, and then the holes in its *success pattern*: what
//! all its answers give the fresh variables. So a caller knows the shape of a result, such as the
//! environment of an interpreter. A success pattern starts as "never", and each time that it grows more
//! general the callers are driven again.

use std::collections::BTreeSet;

use mi_engine::{Limit, Limits, Program, Watchdog};
use mi_term::{Term, Var};
use rustc_hash::FxHashMap;

use super::{Attempt, DEEPEST_GOAL, Driver};
use crate::bindings::Bindings;
use crate::code::{self, Behaviour, Body, Goal, Kind};
use crate::pattern::Pattern;
use crate::source::{self, Meaning, Rule, Source};
use crate::store::{DefinitionId, Mode, Node, Stop, Store, Work};
use crate::tree::{End, Task, Tree};

/// The work, in visits to a node, for one attempt and for them all.
const WORK_FOR_ONE: u64 = 3_000_000;
const WORK_FOR_ALL: u64 = 20_000_000;
const MOST_ARGUMENTS: usize = 64;

pub(super) struct Definition {
    pattern: Pattern,
    parent: Option<usize>,
    success: Option<Pattern>,
    effort: Effort,
    callers: BTreeSet<DefinitionId>,
    code: Option<(Vec<Term>, Body)>,
}

/// Each is tried when the one before has grown too large.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Effort {
    Full,
    /// Each call in the body goes to a definition.
    OneStep,
    /// It calls the original.
    None,
}

/// A residual predicate, with one clause.
pub(crate) struct Resultant {
    /// The call that it stands for.
    pub(crate) call: Node,
    pub(crate) args: Vec<Term>,
    pub(crate) body: Body,
}

pub(crate) struct Driven {
    pub(crate) store: Store,
    /// By [`DefinitionId`]. The last is the entry.
    pub(crate) resultants: Vec<Resultant>,
    /// Whether some call was given up, and goes to the original.
    pub(crate) has_given_up: bool,
}

/// Specialises a goal, in which the variables of the head are unknown. `None` if it is too large.
pub(crate) fn drive(
    program: &Program,
    Rule { head, goal, .. }: &Rule,
    limits: &Limits,
) -> Result<Option<Driven>, Limit> {
    let driver = Driver {
        store: Store::default(),
        source: Source::new(program),
        sealed: program.sealed(),
        limits,
        watchdog: Watchdog::new(limits),
        ancestors: Vec::new(),
        definitions: Vec::new(),
        by_variant: FxHashMap::default(),
        attempt: Attempt::default(),
        depth: 0,
    };
    match driver.define_all(head, goal) {
        Err(Stop::Limit(limit)) => Err(limit),
        other => Ok(other.ok()),
    }
}

impl Driver<'_> {
    fn define_all(mut self, head: &Term, goal: &Term) -> Work<Driven> {
        let unknown = |var| (var, self.store.variable(Mode::Unknown));
        let mut variables: FxHashMap<Var, Node> = head.variables().into_iter().map(unknown).collect();
        let rule = source::import_rule(&mut self.store, head, goal, &mut variables);
        let call = self.store.args(rule)[1];
        let goal = self.store.make("call", &[call]);
        let entry = Task { goal, bindings: Bindings::default(), parent: None };
        let pattern = Pattern::of(&mut self.store, &entry.bindings, goal)?;
        let root = self.define(pattern, None)?;

        // The newest first, so that a caller sees a success pattern only once that has settled.
        let mut due = BTreeSet::from([root]);
        while let Some(id) = due.pop_last() {
            let has_changed = self.redefine(id)?;
            let body = self.definitions[id].code.iter().flat_map(|(_, body)| code::goals(body));
            for callee in Vec::from_iter(body.filter_map(Goal::callee)) {
                let own = &mut self.definitions[callee];
                own.callers.insert(id);
                due.extend(own.code.is_none().then_some(callee));
            }
            if has_changed {
                due.extend(&self.definitions[id].callers);
            }
        }

        let body = self.call_definition(root, entry)?.into_body();
        let args = head.args().iter().map(|arg| arg.map_variables(|var| variables[&var].as_variable()));
        let entry = Resultant { call, args: args.collect(), body };
        let has_given_up = self.definitions.iter().any(|own| own.effort == Effort::None);
        let resultants = self.definitions.into_iter().map(|own| {
            let (args, body) = own.code.unwrap_or_default();
            Resultant { call: own.pattern.term, args, body }
        });
        Ok(Driven { store: self.store, resultants: resultants.chain([entry]).collect(), has_given_up })
    }

    pub(super) fn define(&mut self, pattern: Pattern, parent: Option<usize>) -> Work<DefinitionId> {
        if let Some(&known) = self.by_variant.get(&pattern.variant) {
            return Ok(known);
        }
        let outputs = self.in_mode(&pattern, &pattern.variables, Mode::Fresh);
        if parent.is_some() && pattern.variables.len() > MOST_ARGUMENTS {
            return Err(Stop::TooLarge);
        }
        // With no result to know, there is no need to wait for it.
        let none = self.store.make(",", &[]);
        let success = outputs.is_empty().then(|| Pattern::of(&mut self.store, &Bindings::default(), none));
        self.by_variant.insert(pattern.variant.clone(), self.definitions.len());
        let (success, callers) = (success.transpose()?, BTreeSet::new());
        self.definitions.push(Definition { pattern, parent, success, effort: Effort::Full, callers, code: None });
        Ok(self.definitions.len() - 1)
    }

    /// Of the values for a pattern's variables, those for the variables in one mode.
    fn in_mode(&self, pattern: &Pattern, values: &[Node], mode: Mode) -> Vec<Node> {
        let pairs = pattern.variables.iter().zip(values);
        pairs.filter(|(own, _)| self.store.mode(**own) == Some(mode)).map(|(_, value)| *value).collect()
    }

    pub(super) fn call_definition(&mut self, id: DefinitionId, task: Task) -> Work<Tree> {
        let (Definition { pattern, success, .. }, mut bindings) = (&self.definitions[id], task.bindings);
        let values = pattern.values(&self.store, &bindings, task.goal);
        let [mut args, outputs] = [Mode::Unknown, Mode::Fresh].map(|mode| self.in_mode(pattern, &values, mode));
        let (store, mut goals) = (&mut self.store, Body::new());
        if let Some(success) = success {
            let (result, holes) = success.renamed(store)?;
            let outputs = store.make(",", &outputs);
            bindings.unify(store, [outputs, result], &mut goals)?;
            args.extend(holes);
        }
        let args = args.into_iter().map(|arg| bindings.export(store, arg, &mut goals));
        let call = Goal::of(Kind::Call(id), args.collect::<Work<Vec<Term>>>()?);
        goals.push(call);
        Ok(Tree { goals, end: if success.is_some() { End::Exit(bindings) } else { End::Never } })
    }

    /// Makes a definition's code. Returns whether its success pattern has changed.
    fn redefine(&mut self, id: DefinitionId) -> Work<bool> {
        loop {
            let effort = &mut self.definitions[id].effort;
            if self.store.work() > WORK_FOR_ALL {
                *effort = Effort::None;
            }
            let effort = *effort;
            self.definitions[id].effort = match (self.attempt(id, effort), effort) {
                (Err(Stop::TooLarge), Effort::Full) => Effort::OneStep,
                (Err(Stop::TooLarge), Effort::OneStep) => Effort::None,
                (outcome, _) => return outcome,
            };
        }
    }

    fn attempt(&mut self, id: DefinitionId, effort: Effort) -> Work<bool> {
        let Definition { pattern, parent, .. } = &self.definitions[id];
        let (goal, variables) = pattern.renamed(&mut self.store)?;
        let [inputs, outputs] = [Mode::Unknown, Mode::Fresh].map(|mode| self.in_mode(pattern, &variables, mode));
        let mut task = Task { goal, bindings: Bindings::default(), parent: *parent };
        let root = self.ancestor(&task)?;
        task.parent = Some(self.ancestors.len());
        self.attempt = Attempt {
            root: self.ancestors.len(),
            deadline: self.store.work() + WORK_FOR_ONE,
            reach: if effort == Effort::Full { DEEPEST_GOAL } else { 0 },
        };
        self.ancestors.push(root);
        let tree = match effort {
            Effort::None => self.leave(task.clone(), Behaviour::Any),
            _ => self.first_step(task.clone()),
        };
        let mut tree = match tree.and_then(|tree| self.finish(tree)) {
            Err(Stop::Fold(_, general)) => self.call_definition(general, task)?,
            other => other?,
        };

        let outputs = self.store.make(",", &outputs);
        let old = self.definitions[id].success.clone();
        let mut success = old.clone();
        for (_, mut bindings) in tree.exits() {
            // To a caller, no variable of an answer is fresh.
            bindings.export(&mut self.store, outputs, &mut Body::new())?;
            let own = Pattern::of(&mut self.store, &bindings, outputs)?;
            let common = success.as_ref().unwrap_or(&own).generalise(&mut self.store, &own)?;
            success = Some(common.without_partial_lists(&mut self.store)?);
        }
        let holes = success.iter().flat_map(|own| &own.variables);
        let holes: Vec<Node> = holes.map(|_| self.store.variable(Mode::Unknown)).collect();
        if holes.len() > MOST_ARGUMENTS && effort != Effort::None {
            return Err(Stop::TooLarge);
        }
        for (leaf, mut bindings) in tree.exits() {
            let values = success.iter().flat_map(|own| own.values(&self.store, &bindings, outputs));
            let mut results = Body::new();
            for (hole, value) in holes.iter().zip(Vec::from_iter(values)) {
                let value = bindings.export(&mut self.store, value, &mut results)?;
                results.push(Goal::unify([hole.as_variable(), value]));
            }
            // No goal can see these, so they go where they leave the last call last.
            let tests = leaf.goals.iter().take_while(|goal| goal.behaviour() == Behaviour::Harmless).count();
            leaf.goals.splice(tests..tests, results);
        }

        let has_changed = success.as_ref().map(|own| &own.variant) != old.as_ref().map(|own| &own.variant);
        let args = inputs.into_iter().chain(holes).map(Node::as_variable).collect();
        let own = &mut self.definitions[id];
        (own.success, own.code) = (success, Some((args, tree.into_body())));
        Ok(has_changed)
    }

    /// The step that a call to the definition stands for, and so must not be folded.
    fn first_step(&mut self, task: Task) -> Work<Tree> {
        if let Meaning::Clauses(clauses) = self.source.meaning(&mut self.store, task.goal) {
            return self.unfold(&clauses.templates, task);
        }
        if let Some(pair) = self.fusible(&task) {
            return self.unfold_pair(pair, task);
        }
        let called = self.store.args_of(task.goal, "call").map(|[goal]| Task { goal, ..task.clone() });
        match called.map(|called| self.body(called)).transpose()?.flatten() {
            Some(body) => self.call_body(body),
            None => self.step(task),
        }
    }
}
