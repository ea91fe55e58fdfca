//! What holds of the layers on generated programs.

use mi_engine::{End, Layer, Proof};
use mi_meta::{
    Ask, Certainty, Confidence, Deepen, Depth, Loops, Min, Product, Proofs, Question, Reply, Trace,
    TraceEvent, Vanilla,
};
use mi_testkit::{Case, Feature, cases};

use super::{Run, run};

type Mix = Vec<Box<dyn Layer>>;

/// The cases, with a weight on two clauses in three. An exception is caught and made the last answer
/// in half of them, since nothing can be said of what follows an uncaught one.
fn weighted(count: u64) -> impl Iterator<Item = Case> {
    cases(Feature::ALL, count).map(|mut case| {
        let weights = ["0.9::", "", "0.5::"].into_iter().cycle().skip(case.seed as usize % 3);
        let clause = |(line, weight): (&str, &str)| match line.starts_with('p') {
            true => format!("{weight}{line}\n"),
            false => format!("{line}\n"),
        };
        case.program = case.program.lines().zip(weights).map(clause).collect();
        if case.seed % 2 == 0 && threw(&solve(Vanilla, &case)) {
            case.query = format!("catch({}, _Ball, true)", case.query);
        }
        case
    })
}

fn solve<'l>(layers: impl mi_engine::Layers<'l>, case: &Case) -> Run {
    run(layers, &case.program, &case.query)
}

fn threw(run: &Run) -> bool {
    matches!(run.outcome.end, End::Error(_))
}

fn observers() -> Mix {
    vec![
        Box::new(Proofs),
        Box::new(Confidence::new(Min)),
        Box::new(Trace::new(|_: &TraceEvent| {})),
        Box::new(Ask::new(|_: &mut Question| Reply::No)),
        Box::new(Depth::new(1000)),
        Box::new(Loops::new()),
    ]
}

#[test]
fn observing_changes_no_answer() {
    for case in weighted(80) {
        let plain = solve(Vanilla, &case);
        let alone = observers().into_iter().map(|layer| vec![layer]);
        for layers in alone.chain([observers()]) {
            let observed = solve(layers, &case);
            assert_eq!(
                (observed.bindings(), observed.end()),
                (plain.bindings(), plain.end()),
                "{case}"
            );
        }
    }
}

#[test]
fn the_order_of_layers_changes_nothing() {
    for case in weighted(80) {
        let mix = || {
            let mut mix = observers();
            mix[1] = Box::new(Confidence::new(Product).at_least(0.1));
            mix[4] = Box::new(Depth::new(2 + case.seed as usize % 4));
            mix.extend((case.seed % 3 == 0).then(|| Box::new(Deepen::new()) as _));
            mix
        };
        let all = |layers: Mix| {
            let found = solve(layers, &case);
            let proofs: Vec<_> = found.answers.iter().map(|a| a.notes.get::<Proof>()).collect();
            format!("{} {proofs:?}", found.summary())
        };
        let (mut reversed, mut rotated) = (mix(), mix());
        reversed.reverse();
        rotated.rotate_left(1 + case.seed as usize % 5);
        let expected = all(mix());
        assert_eq!((&all(reversed), &all(rotated)), (&expected, &expected), "{case}");
    }
}

#[test]
fn the_answers_under_depth_are_some_of_the_answers_in_order() {
    let mut partial = 0;
    for case in weighted(200) {
        let plain = solve(Vanilla, &case);
        for limit in 1..5 {
            let bounded = solve(Depth::new(limit), &case);
            let (some, all) = (bounded.bindings(), plain.bindings());
            let mut rest = all.iter();
            let is_part = some.iter().all(|answer| rest.any(|other| other == answer));
            assert!(is_part || threw(&plain), "depth={limit}\n{case}");
            if matches!(bounded.outcome.end, End::Exhausted) {
                assert_eq!(some, all, "depth={limit}\n{case}");
            }
            partial += usize::from(!some.is_empty() && some.len() < all.len());
        }
    }
    assert!(partial > 5, "only {partial} searches were cut in part");
}

#[test]
fn deepening_gives_the_same_answers() {
    for case in weighted(200) {
        let plain = solve(Confidence::new(Product), &case);
        if !threw(&plain) {
            let deepened = solve((Confidence::new(Product), Deepen::new()), &case);
            let sorted = |run: &Run| {
                let mut parts: Vec<_> = run.summary().split(" | ").map(String::from).collect();
                parts.sort();
                parts
            };
            assert_eq!(sorted(&deepened), sorted(&plain), "{case}");
        }
    }
}

#[test]
fn a_minimum_confidence_is_a_filter() {
    for case in weighted(200) {
        let mut all = solve(Confidence::new(Min), &case);
        if !threw(&all) {
            all.answers.retain(|answer| answer.notes.get::<Certainty>().unwrap().value() >= 0.45);
            let pruned = solve(Confidence::new(Min).at_least(0.45), &case);
            assert_eq!(pruned.summary(), all.summary(), "{case}");
        }
    }
}
