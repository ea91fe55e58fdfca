//! `-l`: each layer and the useful mixes, as the command reports them.

use crate::command::{mi, snapshot};

const WEIGHTS: &str = "0.9::a. 0.5::b. 0.8::c :- a, b. 0.6::c :- a.\n";

#[track_caller]
fn check(name: &str, file: &str, goal: &str, options: &str, input: &str) {
    let file = if file == "-" { file.into() } else { format!("programs/{file}.pl") };
    let arguments: Vec<_> =
        ["run", &file, "-q", goal].into_iter().chain(options.split(' ')).collect();
    snapshot("layers", name, &arguments, input);
}

#[test]
fn bounds() {
    check("depth", "insert", "insert(2,[2],X)", "-l depth=4", "");
    check("depth_json", "insert", "insert(2,[2],X)", "-l depth=4 --format json", "");
    check("depth_elided", "-", "up(0)", "-l depth=1000", "up(N) :- M is N + 1, up(M).\n");
    check("loops", "graph", "ancestor(fred,X)", "-l loops", "");
    check("loops_json", "graph", "ancestor(fred,X)", "-l loops --format json", "");
    check("deepen", "graph", "ancestor(fred,X)", "-l deepen -n 3", "");
    check("deepen_proof", "graph", "ancestor(fred,lucy)", "-l deepen,proof -n 1", "");
    check("deepen_depth", "graph", "reaches(york,X)", "-l deepen,depth=5", "");
}

#[test]
fn confidence() {
    check("confidence", "-", "c", "-l confidence", WEIGHTS);
    check("product_json", "-", "c", "-l confidence=product --format json", WEIGHTS);
    check("mycin", "-", "c", "-l confidence --combine mycin", WEIGHTS);
    check("confidence_proof", "-", "c", "-l proof,confidence", WEIGHTS);
    check("minimum", "diagnosis", "diagnosis(cy,D)", "--min-confidence 0.5", "");
}

#[test]
fn trace() {
    check("trace", "family", "ancestor(jim,lucy)", "-l trace -n 1", "");
    check("trace_chosen", "family", "sibling(ann,S)", "-l trace=parent/2,trace=parnet/2", "");
    check("trace_depth", "insert", "insert(2,[2],X)", "-l trace,depth=2", "");
}

#[test]
fn ask() {
    let replies = "why\nyes\nHot\n38,5\n38.5\nperhaps\nyes\nno\nyes\nno\nno\nno\n";
    check("ask_confidence", "diagnosis", "diagnosis(dee,D)", "-l ask --combine mycin", replies);
    check("ask_several", "diagnosis", "reports(dee,S)", "-l ask", "cough ; aches.\n");
    check("ask_input_ends", "diagnosis", "diagnosis(dee,D)", "-l ask", "39\n");
    check("ask_missing", "diagnosis", "diagnosis(dee,D)", "-l vanilla", "");
}

#[test]
fn the_order_of_names_changes_nothing() {
    let run = |layers| {
        let goal = "diagnosis(dee,D)";
        let ran = mi(
            &["run", "programs/diagnosis.pl", "-q", goal, "-l", layers],
            &"39\nyes\n".repeat(20),
        );
        (ran.code, ran.stdout, ran.stderr)
    };
    let forwards = run("ask,trace,depth=9,depth=3,confidence,confidence=product,deepen,loops");
    assert!(forwards.1.contains("D = flu"), "{forwards:?}");
    assert_eq!(
        run("loops,deepen,confidence=product,confidence,depth=3,depth=9,trace,ask"),
        forwards
    );
}

#[test]
fn bad_layers_list_what_is_valid() {
    for bad in ["dept=4", "depth=-1", "depth", "confidence=max", "trace=foo", "loops=1", "proof,"] {
        let ran = mi(&["run", "-q", "true", "-l", bad], "");
        assert!(ran.code == 2 && ran.stderr.contains("the layers are"), "{bad}: {}", ran.stderr);
    }
    check("bad_depth", "-", "true", "-l depth=-1", "");
    check("bad_mix", "-", "true", "-l confidence=min -l confidence=product", "");
    check("bad_minimum", "-", "true", "--min-confidence 2", "");
}

#[test]
fn what_loops_keeps_counts_toward_the_memory_limit() {
    let program = "down(0) :- !.\ndown(N) :- M is N - 1, down(M).";
    let code = |goal, layer| {
        let arguments = ["run", "-", "-q", goal, "-l", layer, "--max-memory", "8M"];
        mi(&arguments, program).code
    };
    assert_eq!(code("down(70000)", "loops"), 3);
    assert_eq!(code("forall(between(1, 20, _), down(4000))", "loops"), 0);
}
