//! `mi specialize`, and `mi tower --specialize`.

use std::fs;

use serde_json::Value;

use crate::command::{mi, root, snapshot, snapshot_goals};

#[test]
fn the_worked_examples() {
    for (name, goal) in [
        ("vanilla", "solve(solve(nrev(List, Reversed)))"),
        ("proof_tree", "prove(nrev(List, Reversed), Proof)"),
        ("depth_bound", "within(app(Front, Back, Whole), Depth)"),
        ("confidence", "believe(fault(Part), Confidence)"),
        ("matcher", "contains([a,a,b], Text)"),
        ("regex", "accepts(seq(star(or(lit(a), lit(b))), lit(c)), Text)"),
        ("grammar", "derives(arithmetic, [sum], Tokens)"),
        ("imperative", "execute(collatz, N, Steps)"),
    ] {
        let file = format!("programs/interpreters/{name}.pl");
        snapshot(
            "specialize",
            name,
            &["specialize", &file, "programs/interpreters/lists.pl", "-q", goal],
            "",
        );
    }
}

#[test]
fn each_course_program_prints_what_it_did() {
    let files =
        fs::read_dir(root().join("programs/course")).unwrap().map(|entry| entry.unwrap().path());
    for file in files.filter(|file| file.extension().is_some_and(|own| own == "pl")) {
        let name = file.to_str().unwrap();
        let residual = mi(&["specialize", name, "-q", "main"], "");
        assert_eq!(residual.code, 0, "{name}: {}", residual.stderr);
        let [before, after] =
            [name, "-"].map(|own| mi(&["run", own, "-q", "main", "-n", "1"], &residual.stdout));
        assert_eq!((after.code, after.stdout), (before.code, before.stdout), "{name}");
    }
}

#[test]
fn tables_weights_constraints_and_modules_are_carried_over() {
    for (program, layer) in [
        (
            ":- table path(_, min).\npath(a, 3).\npath(a, 2).\npath(X, N) :- path(X, M), N is M + 1.\np(N) :- path(a, N).",
            "vanilla",
        ),
        (
            ":- table (w/1) as incremental.\nw(X) :- member(X, [1,2]), tnot(w(X)).\np(X) :- w(X).",
            "vanilla",
        ),
        (
            ":- use_module(library(clpfd)).\np(X) :- twice(3, Y), X #> Y.\ntwice(X, Y) :- Y #= 2 * X.",
            "vanilla",
        ),
        ("0.5::w(a).\n0.25::w(b).\np(X) :- w(X), q.\nq.", "confidence"),
        (
            "0.5::w(a); 0.25::w(b).\nP::v :- P is 1/5.\nevidence(v).\np(X) :- w(X), v.",
            "probability",
        ),
        (
            ":- module(m, [p/1]).\n:- dynamic d/1.\np(L) :- assertz(d(1)), setof(X, (d(X) ; e(X)), L).\ne(2).",
            "vanilla",
        ),
    ] {
        let residual = mi(&["specialize", "-", "-q", "p(X)"], program).stdout;
        let [before, after] =
            [program, &residual].map(|own| mi(&["run", "-", "-q", "p(X)", "-l", layer], own));
        assert!(before.stdout.contains("X"), "{program}");
        assert_eq!((after.stdout, after.stderr), (before.stdout, before.stderr), "{residual}");
    }
}

#[test]
fn what_is_not_a_program_stays_out_of_the_output() {
    let program = ":- writeln(loading).\n:- dynamic d/1.\nd(1).\ndouble(X, Y) :- Y is 2 * X.\n";
    let goals = ["double(2, Y)", "double(X, Y), Y > 3", "d(X)", "duble(X, Y)", "1", "G"];
    snapshot_goals("specialize", "goals", &["specialize", "-"], &goals, program);
    snapshot(
        "specialize",
        "json",
        &["specialize", "-", "-q", "double(2, Y)", "--format", "json"],
        program,
    );
    snapshot(
        "specialize",
        "limit",
        &["specialize", "-", "-q", "double(2, Y)", "--max-calls", "2"],
        "double(X, Y) :- a(X), a(Y). a(2).",
    );
}

#[test]
fn a_tower_reports_each_residual_program_and_its_time() {
    let arguments =
        ["tower", "programs/tower/inlist.pl", "-q", "inlist(X,L)", "-n", "2", "--specialize"];
    let ran = mi(&[&arguments[..], &["--format", "json"]].concat(), "");
    let levels: Vec<Value> =
        ran.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert!(levels[0].get("program").is_none());
    for level in &levels[1..3] {
        assert!(level["specialize_seconds"].is_f64() && level["calls"] == 2, "{level}");
        assert!(level["program"].as_str().unwrap().contains("\ngoal(A, [A|_]).\n"), "{level}");
    }
    assert!(mi(&arguments, "").stdout.contains("seconds  specialising"));
}
