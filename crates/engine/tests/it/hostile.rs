//! Calls every built-in and library predicate with wrong, unbound, huge and cyclic arguments.
//! None may panic, hang, or blame a part of the library. `ROUNDS=500` makes a longer search.

use std::time::Duration;

use mi_engine::{End, Interpreter, Limits, Machine, Program, Query};

use crate::support::{Watcher, result};

fn check(mut machine: Machine, seed: u64, rounds: usize) {
    let program = Program::from_text(include_str!("hostile.pl")).unwrap();
    let count = result(&mut machine, &program, "count(N)", &Limits::default());
    let count: usize = count.trim_start_matches("N = ").parse().unwrap();
    let rounds = std::env::var("ROUNDS").map_or(rounds, |rounds| rounds.parse().unwrap());
    let limits = Limits::default().with_timeout(Duration::from_millis(20)).with_max_memory(4 << 20);
    let (mut random, mut failures) = (fastrand::Rng::with_seed(seed), Vec::new());
    for predicate in program.library_predicates() {
        let name = mi_term::Term::atom(&predicate.name);
        for _ in 0..rounds.min(count.saturating_pow(predicate.arity as u32) * 4) {
            let arguments: Vec<_> = (0..predicate.arity).map(|at| format!("_A{at}")).collect();
            let odd = |argument| format!("odd({}, {argument}), ", random.usize(..count));
            let setup: String = arguments.iter().map(odd).collect();
            let goal = format!("{setup}apply(({name}), [{}])", arguments.join(","));
            // Shown only if the test fails, where the last line is the culprit.
            println!("{goal}");
            let query = Query::parse(&goal, program.syntax()).unwrap().with_limits(limits.clone());
            let mut answers = machine.solve(&program, &query);
            answers.by_ref().take(3).for_each(drop);
            if let End::Error(exception) = answers.finish().end
                && exception.diagnostic.message.contains("unknown predicate '$")
            {
                failures.push(format!("{goal}: {exception}"));
            }
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn plain() {
    check(Machine::new(), 1, 4);
}

#[test]
fn watched() {
    check(Machine::new().with(Watcher), 2, 2);
}
