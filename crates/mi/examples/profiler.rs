//! A new layer: counts the ports of each predicate. It mixes with `proof` like any other.

use std::collections::BTreeMap;

use mi::engine::{Branch, Ending, Interest, Layer, Port, Program, Verdict};
use mi::{Error, Indicator, Prolog, Proof, layers::Proofs};

#[derive(Default)]
struct Counts {
    calls: u64,
    exits: u64,
    failures: u64,
}

/// A layer's own fields last through backtracking, so work that was undone is counted too.
#[derive(Default)]
struct Profiler(BTreeMap<Indicator, Counts>);

impl Layer for Profiler {
    fn interest(&mut self, _: &Program, _: &Indicator) -> Interest {
        Interest::CALLS | Interest::EXITS | Interest::BACKTRACKING
    }

    fn call(&mut self, port: &mut Port) -> Verdict {
        self.0.entry(port.predicate()).or_default().calls += 1;
        Verdict::Run
    }

    fn exit(&mut self, port: &mut Port) -> Verdict {
        self.0.entry(port.predicate()).or_default().exits += 1;
        Verdict::Run
    }

    fn fail(&mut self, port: &mut Port) {
        self.0.entry(port.predicate()).or_default().failures += 1;
    }

    fn finish(&mut self, _: &mut Branch, ending: &mut Ending) {
        ending.notes.insert(std::mem::take(self));
    }
}

fn main() -> Result<(), Error> {
    let mut prolog = Prolog::new();
    prolog.load_text(
        "edge(a, b). edge(b, c). edge(b, d).
         path(X, Y) :- edge(X, Y).
         path(X, Z) :- edge(X, Y), path(Y, Z).",
    )?;
    let mut answers = prolog.query("path(a, To)")?.with((Profiler::default(), Proofs)).answers();
    for answer in answers.by_ref() {
        let answer = answer?;
        let steps = answer.notes.get::<Proof>().map_or(0, |proof| proof.nodes.len());
        println!("{answer}, proved in {steps} steps");
    }
    let outcome = answers.finish();
    for (predicate, counts) in outcome.notes.get::<Profiler>().iter().flat_map(|profile| &profile.0)
    {
        let Counts { calls, exits, failures } = counts;
        println!("{predicate}: {calls} calls, {exits} exits, {failures} failures");
    }
    Ok(())
}
