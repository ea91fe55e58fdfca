//! Turns the history of a branch into a [`Proof`].

use mi_term::Term;
use rustc_hash::FxHashMap;

use crate::heap::{Exporter, Time};
use crate::machine::{Core, StepRecord, Template};
use crate::proof::{Node, NodeKind, Proof};

/// Without an exporter, goals and locations are left out.
pub(super) fn build(core: &Core, mut exporter: Option<&mut Exporter>) -> Proof {
    let heap = &core.heap;
    let newest = StepRecord::at(core.observed.last as usize);
    let mut records: Vec<_> =
        std::iter::successors(newest, |record| record.previous(heap)).collect();
    records.reverse();
    exporter.iter_mut().for_each(|exporter| exporter.recall(&heap.trail));

    let mut proof = Proof { nodes: Vec::with_capacity(records.len()), ..Proof::default() };
    let mut clauses = FxHashMap::default();
    let mut ancestors: Vec<usize> = Vec::new();
    let placeholder = Term::atom("true");
    for (position, &record) in records.iter().enumerate() {
        let template = record.kind(heap).as_template().map(|index| &core.links.templates[index]);
        let goal = match (exporter.as_deref_mut(), template) {
            (None, _) => placeholder.clone(),
            (Some(exporter), None) => call_at(core, exporter, record, Time::NOW),
            (Some(exporter), Some(template)) => noted_goal(core, exporter, record, template),
        };
        let mut node = Node::new(goal, template.map_or(NodeKind::Asked, |template| template.kind));
        if let Some((clause, is_rule)) = record.kind(heap).as_clause() {
            node.kind = if is_rule { NodeKind::Rule } else { NodeKind::Fact };
            let describe = || (core.program.sources.location(clause), core.program.weight(clause));
            (node.location, node.weight) = clauses.entry(clause).or_insert_with(describe).clone();
        }
        proof.nodes.push(node);

        let parent = record.parent(heap);
        while ancestors.pop_if(|ancestor| Some(records[*ancestor]) != parent).is_some() {}
        match ancestors.last() {
            Some(&parent) => proof.nodes[parent].children.push(position),
            None => proof.roots.push(position),
        }
        ancestors.push(position);
    }
    proof.cycles = exporter.map(|exporter| exporter.distinct_cycles()).unwrap_or_default();
    proof
}

fn argument_at(
    core: &Core,
    exporter: &mut Exporter,
    record: StepRecord,
    index: usize,
    time: Time,
) -> Term {
    exporter.export_at(&core.heap, &core.program.atoms, record.argument(&core.heap, index), time)
}

pub(super) fn call_at(
    core: &Core,
    exporter: &mut Exporter,
    record: StepRecord,
    time: Time,
) -> Term {
    let functor = record.functor(&core.heap);
    let arguments =
        (0..functor.arity()).map(|index| argument_at(core, exporter, record, index, time));
    Term::compound(core.program.atoms.get(functor.name()).clone(), arguments)
}

fn noted_goal(
    core: &Core,
    exporter: &mut Exporter,
    record: StepRecord,
    template: &Template,
) -> Term {
    let time = if template.as_it_stood { Time(record.0) } else { Time::NOW };
    template
        .goal
        .map_variables(|variable| argument_at(core, exporter, record, variable.index(), time))
}
