//! Reads the steps of a derivation from history: to make a [`Proof`], or to keep with an answer.

use mi_term::{Term, Var};

use super::splice::Splicer;
use crate::cell::{Address, Cell};
use crate::heap::{Exporter, Time};
use crate::machine::{Core, StepRecord, Template};
use crate::program::SourcePosition;
use crate::proof::{NodeKind, Proof};

/// What makes a step hold.
#[derive(Clone, Copy)]
pub(super) enum Basis {
    /// A clause, and whether it is a rule.
    Clause(SourcePosition, bool),
    Plain(NodeKind),
    /// A [`Derivation`], by its number. It was kept before any that refers to it, so no proof is circular.
    Kept(u32),
}

pub(super) struct Step {
    pub(super) goal: Term,
    pub(super) basis: Basis,
    /// The position of an earlier step.
    pub(super) parent: Option<u32>,
    pub(super) as_it_stood: bool,
}

/// The derivation of a stored answer.
pub(crate) struct Derivation {
    /// The first is the answer's own.
    pub(super) steps: Box<[Step]>,
    pub(super) cycles: Box<[(Var, Term)]>,
    /// How many variables the goals have.
    pub(super) variables: usize,
    /// Whether the answer has none.
    pub(super) is_ground: bool,
    compounds: u32,
}

impl Derivation {
    /// That of the running call, which has just succeeded.
    pub(super) fn of_call(core: &Core) -> Derivation {
        let records = core.records_from(core.observed.call as Address);
        let mut exporter = Exporter::default();
        exporter.recall(&core.bindings_during(&records));
        Derivation::new(steps(core, &records, Some(&mut exporter)), exporter, 0)
    }

    /// That of a goal which sums up others.
    pub(super) fn of_parts(
        core: &Core,
        goal: Cell,
        parts: impl Iterator<Item = u32>,
    ) -> Derivation {
        let mut exporter = Exporter::default();
        let goal = exporter.export(&core.heap, &core.program.atoms, goal);
        let basis = Basis::Plain(NodeKind::Aggregate);
        let (mut steps, mut variables) =
            (vec![Step { goal, basis, parent: None, as_it_stood: false }], 0);
        for part in parts {
            let kept = &core.supplies.derivations[part as usize];
            let goal = kept.root().goal.clone();
            steps.push(Step { goal, basis: Basis::Kept(part), parent: Some(0), as_it_stood: true });
            variables = kept.variables.max(variables);
        }
        Derivation::new(steps, exporter, variables)
    }

    fn new(steps: Vec<Step>, mut exporter: Exporter, more_variables: usize) -> Derivation {
        let variables = exporter.reserve(0) + more_variables;
        Derivation {
            is_ground: variables == 0 || steps[0].goal.variables().is_empty(),
            steps: steps.into(),
            cycles: exporter.distinct_cycles().into(),
            variables,
            compounds: exporter.compounds() as u32,
        }
    }

    pub(super) fn root(&self) -> &Step {
        &self.steps[0]
    }

    /// The answer's clause, and whether it is a rule.
    pub(super) fn clause(&self) -> Option<(SourcePosition, bool)> {
        let Basis::Clause(position, is_rule) = self.root().basis else { return None };
        Some((position, is_rule))
    }

    /// An estimate, which takes each goal for one compound besides those of its arguments.
    pub(super) fn bytes(&self) -> usize {
        const COMPOUND: usize = 96;
        let compounds = self.steps.len() + self.compounds as usize;
        size_of::<Derivation>() + size_of_val(&*self.steps) + compounds * COMPOUND
    }
}

/// Without an exporter, goals and locations are left out.
pub(super) fn build(core: &Core, mut exporter: Option<&mut Exporter>) -> Proof {
    let records = if core.observed.last == 0 { Vec::new() } else { core.records_from(0) };
    exporter.iter_mut().for_each(|exporter| exporter.recall(&core.heap.trail));
    let steps = steps(core, &records, exporter.as_deref_mut());
    Splicer::proof(core, exporter, steps)
}

fn steps(core: &Core, records: &[StepRecord], mut exporter: Option<&mut Exporter>) -> Vec<Step> {
    let (heap, placeholder) = (&core.heap, Term::atom("true"));
    let mut ancestors: Vec<u32> = Vec::new();
    let step = |(position, &record): (u32, &StepRecord)| {
        let kind = record.kind(heap);
        let template = kind.as_template().map(|index| &core.links.templates[index]);
        let kept = kind.as_kept().map(|number| &core.supplies.derivations[number as usize]);
        let goal = match (exporter.as_deref_mut(), template, kept) {
            (None, ..) => placeholder.clone(),
            (_, _, Some(kept)) if kept.is_ground => kept.root().goal.clone(),
            (Some(exporter), _, Some(_)) => argument_at(core, exporter, record, 0, Time::NOW),
            (Some(exporter), Some(template), _) => noted_goal(core, exporter, record, template),
            (Some(exporter), ..) => call_at(core, exporter, record, Time::NOW),
        };
        let basis = match (kind.as_clause(), kind.as_kept()) {
            (Some((clause, is_rule)), _) => Basis::Clause(clause, is_rule),
            (_, Some(number)) => Basis::Kept(number),
            _ => Basis::Plain(template.map_or(NodeKind::Asked, |template| template.kind)),
        };
        let parent = record.parent(heap);
        while ancestors.pop_if(|ancestor| Some(records[*ancestor as usize]) != parent).is_some() {}
        let parent = ancestors.last().copied();
        ancestors.push(position);
        Step { goal, basis, parent, as_it_stood: template.is_some_and(|noted| noted.as_it_stood) }
    };
    (0..).zip(records).map(step).collect()
}

fn argument_at(
    core: &Core,
    exporter: &mut Exporter,
    record: StepRecord,
    index: usize,
    time: Time,
) -> Term {
    exporter.export_at(&core.heap, &core.program.atoms, record.argument_slot(index), time)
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
