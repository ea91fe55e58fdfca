//! Which of U's predicates the calls go to.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use mi_engine::{Interest, Layer, Machine, Port, Program, Setup, Verdict};
use mi_term::Indicator;
use mi_universal::{Pair, Tower};

use super::experiment::EXPERIMENTS;
use crate::Result;

/// The shares have settled at a level with this many calls.
const ENOUGH_CALLS: u64 = 200_000;

struct Tally<'t>(&'t mut BTreeMap<Indicator, u64>);

impl Layer for Tally<'_> {
    fn start(&mut self, _: &mut Setup<'_>) {
        self.0.clear();
    }

    fn interest(&mut self, _: &Program, _: &Indicator) -> Interest {
        Interest::CALLS
    }

    fn call(&mut self, port: &mut Port<'_>) -> Verdict {
        *self.0.entry(port.predicate()).or_default() += 1;
        Verdict::Run
    }
}

pub(super) fn render(pair: &'static dyn Pair) -> Result<String> {
    let experiment = &EXPERIMENTS[0];
    let (program, query) = experiment.load()?;
    let mut tally = BTreeMap::new();
    let level = Tower::new(pair, Machine::new().with(Tally(&mut tally)), &program, &query)?
        .find(|level| level.outcome.stats.calls >= ENOUGH_CALLS)
        .ok_or("the tower ended early")?;

    let (name, goal, number) = (pair.name(), experiment.goal, level.number);
    let mut text = format!("{name} pair: where the calls of ?- {goal}. go at level {number}\n");
    let mut shares: Vec<_> = tally.into_iter().collect();
    shares.sort_by_key(|&(_, calls)| Reverse(calls));
    for (predicate, calls) in shares {
        let percent = 100.0 * calls as f64 / level.outcome.stats.calls as f64;
        text += &format!("{percent:>6.1}%  {predicate}\n");
    }
    Ok(text)
}
