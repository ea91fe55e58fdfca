//! The derivations of stored answers. There may be millions, so they lie end to end.

use mi_term::{Term, Var};
use rustc_hash::FxHashMap;

use super::derivation::{Basis, Step, goal, steps};
use crate::cell::{Address, Cell};
use crate::heap::Exporter;
use crate::machine::Core;
use crate::program::SourcePosition;
use crate::proof::NodeKind;

#[derive(Default)]
pub(crate) struct Derivations {
    /// Where the steps of each derivation end.
    ends: Vec<usize>,
    steps: Vec<Step>,
    /// One for each step, and a summary for each derivation, if history shows goals.
    goals: Vec<Term>,
    summaries: Vec<Summary>,
    cycles: FxHashMap<u32, Box<[(Var, Term)]>>,
}

#[derive(Clone, Copy)]
struct Summary {
    variables: u32,
    is_ground: bool,
}

/// The derivation of one stored answer.
#[derive(Clone, Copy)]
pub(super) struct Derivation<'a> {
    /// The first is the answer's own.
    pub(super) steps: &'a [Step],
    goals: &'a [Term],
    /// How many variables the goals have.
    pub(super) variables: usize,
    /// Whether the answer has none.
    pub(super) is_ground: bool,
}

impl Derivation<'_> {
    pub(super) fn goal(&self, position: usize) -> Term {
        self.goals.get(position).cloned().unwrap_or_else(|| Term::atom("true"))
    }

    /// The answer's clause, and whether it is a rule.
    pub(super) fn clause(&self) -> Option<(SourcePosition, bool)> {
        let Basis::Clause(position, is_rule) = self.steps[0].basis else { return None };
        Some((position, is_rule))
    }
}

impl Derivations {
    pub(super) fn len(&self) -> usize {
        self.ends.len()
    }

    pub(super) fn get(&self, number: u32) -> Derivation<'_> {
        let number = number as usize;
        let range =
            number.checked_sub(1).map_or(0, |earlier| self.ends[earlier])..self.ends[number];
        let summary = self.summaries.get(number);
        Derivation {
            steps: &self.steps[range.clone()],
            goals: self.goals.get(range).unwrap_or_default(),
            variables: summary.map_or(0, |summary| summary.variables as usize),
            is_ground: summary.is_none_or(|summary| summary.is_ground),
        }
    }

    pub(super) fn cycles(&self, number: u32) -> &[(Var, Term)] {
        self.cycles.get(&number).map_or(&[], |cycles| cycles)
    }

    /// Adds the goals of the next derivation, and returns an estimate of their memory.
    fn add_goals(
        &mut self,
        goals: Vec<Term>,
        mut exporter: Exporter,
        more_variables: usize,
    ) -> usize {
        const COMPOUND: usize = 96;
        let variables = exporter.reserve(0) + more_variables;
        let is_ground = variables == 0 || goals[0].variables().is_empty();
        self.summaries.push(Summary { variables: variables as u32, is_ground });
        if !exporter.cycles.is_empty() {
            self.cycles.insert(self.len() as u32, exporter.distinct_cycles().into());
        }
        let bytes = size_of_val(goals.as_slice()) + (goals.len() + exporter.compounds()) * COMPOUND;
        self.goals.extend(goals);
        bytes
    }
}

impl Core {
    /// Keeps the derivation of the running call, which has just succeeded, and returns its number.
    pub(super) fn keep_call(&mut self) -> u32 {
        let records = self.records_from(self.observed.call as Address);
        if self.shows_goals() {
            let mut exporter = Exporter::default();
            exporter.recall(&self.bindings_during(&records));
            let goals = records.iter().map(|&record| goal(self, &mut exporter, record)).collect();
            let bytes = self.supplies.derivations.add_goals(goals, exporter, 0);
            self.hold(bytes);
        }
        let mut all = std::mem::take(&mut self.supplies.derivations.steps);
        all.extend(steps(self, &records));
        self.supplies.derivations.steps = all;
        self.end_derivation(records.len())
    }

    /// Likewise for a goal which sums up kept derivations.
    pub(super) fn keep_sum(&mut self, goal: Cell, parts: &[u32]) -> u32 {
        if self.shows_goals() {
            let (mut exporter, kept) = (Exporter::default(), &mut self.supplies.derivations);
            let mut goals = vec![exporter.export(&self.heap, &self.program.atoms, goal)];
            goals.extend(parts.iter().map(|&part| kept.get(part).goal(0)));
            let variables = parts.iter().map(|&part| kept.get(part).variables).max();
            let bytes = kept.add_goals(goals, exporter, variables.unwrap_or(0));
            self.hold(bytes);
        }
        let sum =
            Step { basis: Basis::Plain(NodeKind::Aggregate), from_parent: 0, as_it_stood: false };
        let part = |(from_parent, &part)| Step {
            basis: Basis::Kept(part),
            from_parent,
            as_it_stood: true,
        };
        self.supplies.derivations.steps.extend([sum].into_iter().chain((1..).zip(parts).map(part)));
        self.end_derivation(1 + parts.len())
    }

    fn end_derivation(&mut self, steps: usize) -> u32 {
        self.hold(size_of::<(usize, Summary)>() + steps * size_of::<Step>());
        let kept = &mut self.supplies.derivations;
        kept.ends.push(kept.steps.len());
        kept.len() as u32 - 1
    }
}
