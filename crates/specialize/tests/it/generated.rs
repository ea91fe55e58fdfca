//! A residual program behaves as the original, on generated programs.

use mi_term::{Syntax, Term, read_term};
use mi_testkit::{Feature, cases};

use crate::check;

/// The goal with each argument unknown, or with only every other one.
fn generalised(goal: &Term, step: usize) -> Term {
    if let Some([module, inner]) = goal.args_of(":") {
        return goal.with_args([module.clone(), generalised(inner, step)]);
    }
    let args = goal.args().iter().enumerate();
    goal.with_args(args.map(|(place, arg)| if place % step == 0 { Term::var(100 + place) } else { arg.clone() }))
}

fn agree(features: &[Feature], count: u64) {
    let mut unchanged = 0;
    let seeds = cases(features, count).inspect(|case| {
        let goal = read_term(&format!("{}.", case.query), &Syntax::default()).unwrap().term;
        let general = match case.seed % 4 {
            0 => goal,
            1 => generalised(&goal, 2),
            _ => generalised(&goal, 1),
        };
        let program = format!("% seed {}\n{}", case.seed, case.program);
        let listing = check(&program, &general.to_string(), &[&case.query]);
        unchanged += usize::from(listing.warning.is_some());
    });
    let total = seeds.count();
    println!("{unchanged} of {total} were left as they were");
    assert!(unchanged * 3 <= total);
}

#[test]
fn with_cut_negation_and_output() {
    use Feature::{Cut, Disjunction, IfThenElse, Negation, Output};
    agree(&[Disjunction, Cut, Negation, IfThenElse, Output], 300);
}

#[test]
fn with_every_feature() {
    agree(Feature::ALL, 300);
}
