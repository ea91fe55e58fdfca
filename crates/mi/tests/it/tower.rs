//! `mi tower`, and `mi run --interpreter`.

use serde_json::{Value, json};

use crate::command::{mi, snapshot};

const PROGRAM: &str = "in(X, [X|_]).\nin(X, [_|Xs]) :- in(X, Xs).\nfirst(X) :- in(X, [a,b]), !.\n";

/// The exit code and the objects of a run, less their times.
fn objects(arguments: &[&str]) -> (i32, Vec<Value>) {
    let ran = mi(&[&["tower", "--format", "json"], arguments].concat(), PROGRAM);
    let parse = |line| {
        let mut object: Value = serde_json::from_str(line).unwrap();
        let seconds = object.as_object_mut().unwrap().remove("seconds");
        assert_eq!(seconds.is_some_and(|seconds| seconds.is_f64()), object["type"] == "level");
        object
    };
    (ran.code, ran.stdout.lines().map(parse).collect())
}

#[test]
fn each_level_is_an_object() {
    let answers = json!([{"X": "a"}, {"X": "b"}, {"X": "c"}]);
    let level = |n, calls| json!({"type": "level", "level": n, "answers": answers, "calls": calls});
    let done =
        json!({"type": "done", "status": "true", "answers": 3, "calls": 18_049, "format": 1});
    for base in ["machine", "reference"] {
        let arguments = [
            "programs/tower/inlist.pl",
            "-q",
            "inlist(X,[a,b,c])",
            "--levels=2",
            "--interpreter",
            base,
        ];
        assert_eq!(
            objects(&arguments),
            (0, vec![level(0, 4), level(1, 189), level(2, 18_049), done.clone()])
        );
    }
}

#[test]
fn exit_codes_and_the_levels_that_finish() {
    let cases: &[(&[&str], i32, usize)] = &[
        (&["-q", "in(X, [a])", "--levels", "0"], 0, 1),
        (&["-q", "in(X, [a])", "--levels", "4", "--pair", "lean"], 0, 5),
        (&["-q", "in(a, L)", "-n", "2"], 0, 3),
        (&["-q", "univ(T, [f,a])"], 0, 3),
        (&["-q", "in(b, [a])"], 1, 3),
        (&["-q", "first(X)"], 2, 0),
        (&["-q", "G = first(X), G"], 2, 1),
        (&["-q", "in(X, [a])", "--pair", "fat"], 2, 0),
        (&["-q", "in(X, [a])", "--levels", "-1"], 2, 0),
        (&[], 2, 0),
        (&["-q", "in(X, [a])", "--levels", "9", "--max-calls", "1000"], 3, 2),
        (&["-q", "in(a, L)", "--max-memory", "4M"], 3, 0),
    ];
    for &(arguments, code, levels) in cases {
        let (found, objects) = objects(&[&["-"], arguments].concat());
        let finished = objects.iter().filter(|object| object["type"] == "level").count();
        assert_eq!((found, finished), (code, levels), "{arguments:?}: {objects:?}");
    }
    assert_eq!(objects(&["-q", "fail", "--levels", "9", "--timeout", "0.1"]).0, 3);
}

#[test]
fn the_table_follows_the_answers() {
    let ran = mi(&["tower", "-q", "fail"], "");
    let untimed: Vec<_> =
        ran.stdout.lines().map(|line| line.get(..37).unwrap_or(line).trim_end()).collect();
    assert_eq!(
        untimed,
        [
            "false",
            "",
            "level  answers         calls    ratio",
            "    0        0             0",
            "    1        0             5",
            "    2        0           292     58.4",
        ]
    );
}

#[test]
fn a_refusal_points_at_the_clause() {
    snapshot("tower", "refusal", &["tower", "-", "-q", "first(X)"], PROGRAM);
}

#[test]
fn run_takes_another_interpreter() {
    let cases: &[(&[&str], i32, &str)] = &[
        (&["reference", "-q", "first(X)"], 0, "X = a\n"),
        (&["reference", "-q", "write(a)"], 2, ""),
        (&["reference", "-q", "in(X, [a])", "-l", "proof"], 2, ""),
        (&["reference"], 2, ""),
        (&["universal", "-q", "in(X, [a,b])"], 0, "X = a\nX = b\n"),
        (&["universal", "-q", "in(c, [a,b])", "--pair", "lean"], 1, "false\n"),
        (&["universal", "-q", "first(X)"], 2, ""),
        (&["universal", "-q", "in(c, [a,b])", "--max-calls", "20"], 3, ""),
        (&["machine", "-q", "true", "--pair", "lean"], 2, ""),
        (&["other", "-q", "true"], 2, ""),
    ];
    for &(arguments, code, stdout) in cases {
        let ran = mi(&[&["run", "-", "--interpreter"], arguments].concat(), PROGRAM);
        assert_eq!(
            (ran.code, ran.stdout.as_str()),
            (code, stdout),
            "{arguments:?}: {}",
            ran.stderr
        );
    }
}
