//! The local control: a call is unfolded unless it has grown out of an ancestor.

use rustc_hash::FxHashMap;

use super::Driver;
use super::control::Branch;
use crate::bindings::Bindings;
use crate::code::{Behaviour, Body};
use crate::embedding::Shape;
use crate::pattern::Pattern;
use crate::source::Clauses;
use crate::store::{DefinitionId, Node, Stop, Work};
use crate::tree::{Task, Tree};

/// A call that has been unfolded.
pub(super) struct Ancestor {
    pub(super) pattern: Pattern,
    shape: Shape,
    parent: Option<usize>,
}

impl Driver<'_> {
    pub(super) fn call(&mut self, clauses: &Clauses, task: Task) -> Work<Tree> {
        let key = clauses.key.map(|key| self.store.args(task.goal)[key]);
        if key.is_some_and(|key| task.bindings.mode(&self.store, key).is_some()) {
            return self.leave(task, Behaviour::Any);
        }
        let call = self.ancestor(&task)?;
        if let Some(definition) = self.recurrence(&call)? {
            return self.call_definition(definition, task);
        }
        // A nested cut stays a cut, and so needs a predicate of its own to cut.
        if clauses.has_nested_cut || self.depth > self.attempt.reach {
            return self.join(task);
        }
        self.ancestors.push(call);
        self.unfold(&clauses.templates, Task { parent: Some(self.ancestors.len() - 1), ..task })
    }

    pub(super) fn ancestor(&mut self, task: &Task) -> Work<Ancestor> {
        let pattern = Pattern::of(&mut self.store, &task.bindings, task.goal)?;
        Ok(Ancestor { shape: Shape::of(&self.store, pattern.term), pattern, parent: task.parent })
    }

    /// The definition that a call must go to, if it has one or if the whistle blows.
    pub(super) fn recurrence(&mut self, call: &Ancestor) -> Work<Option<DefinitionId>> {
        if let Some(&definition) = self.by_variant.get(&call.pattern.variant) {
            return Ok(Some(definition));
        }
        let (store, ancestors) = (&mut self.store, &self.ancestors);
        let lineage = std::iter::successors(call.parent, |&place| ancestors[place].parent);
        let lineage = lineage.filter(|&place| {
            store.have_one_functor(ancestors[place].pattern.term, call.pattern.term)
        });
        let lineage: Vec<usize> = lineage.collect();
        store.charge(lineage.len() / 4);
        let recurs = |&place: &usize| {
            let Ancestor { pattern, shape, .. } = &ancestors[place];
            pattern.variant.is_like_but_for_modes(&call.pattern.variant)
                || shape.is_embedded_in(&call.shape, store)
        };
        let Some(nearest) = lineage.iter().position(recurs) else { return Ok(None) };
        let general = ancestors[lineage[nearest]].pattern.generalise(store, &call.pattern)?;

        // Rather than keep the rounds of a loop that came before the whistle, go back to the first.
        let mut first = None;
        for &place in lineage[nearest..].iter().take_while(|&&own| own >= self.attempt.root) {
            let earlier = &ancestors[place].pattern;
            if first.is_none()
                || general.generalise(store, earlier)?.variant == general.variant
                    && general.covers_but_for_numbers(store, earlier)
            {
                first = Some(place);
            }
        }
        let is_own = general.variant == ancestors[self.attempt.root].pattern.variant;
        match first.filter(|_| !is_own) {
            Some(place) => {
                Err(Stop::Fold(place, self.define(general, self.ancestors[place].parent)?))
            }
            None => self.define(general, call.parent).map(Some),
        }
    }

    pub(super) fn unfold(&mut self, templates: &[Node], task: Task) -> Work<Tree> {
        let mut branches = Vec::new();
        for &template in templates {
            let Some((head, body, bindings)) = self.resolve(template, task.goal, &task.bindings)?
            else {
                continue;
            };
            self.clause(head, Task { goal: body, bindings, ..task }, &mut branches)?;
            if branches.last().is_some_and(Branch::is_sure) {
                break;
            }
        }
        self.choose(branches, &task)
    }

    /// If a clause may match a goal: the code that matches it, its body, and the bindings after that.
    pub(super) fn resolve(
        &mut self,
        template: Node,
        goal: Node,
        bindings: &Bindings,
    ) -> Work<Option<(Body, Node, Bindings)>> {
        let store = &mut self.store;
        let clashes = |(&own, &given): (&Node, &Node)| {
            let given = bindings.deref(given);
            store.mode(own).or(store.mode(given)).is_none() && !store.have_one_functor(own, given)
        };
        store.charge(1);
        if store.args(store.args(template)[0]).iter().zip(store.args(goal)).any(clashes) {
            return Ok(None);
        }
        let clause = store.rename(template, &mut FxHashMap::default())?;
        let (head, body) = (store.args(clause)[0], store.args(clause)[1]);
        let (mut bindings, mut code) = (bindings.clone(), Body::new());
        Ok(bindings.unify(store, [goal, head], &mut code)?.then_some((code, body, bindings)))
    }
}
