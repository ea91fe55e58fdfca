//! Tabling and rid-redundant, which are always there, and `-l memo`.

use crate::command::mi;

/// The output, and standard error without the line of `--stats` that holds a time.
#[track_caller]
fn check(file: &str, goal: &str, options: &str, expected: &str) {
    let file = format!("programs/memo/{file}.pl");
    let arguments = ["run", &file, "-n", "1", "-q", goal].into_iter();
    let ran = mi(&arguments.chain(options.split_whitespace()).collect::<Vec<_>>(), "");
    let remarks = ran.stderr.lines().filter(|line| !line.ends_with("collections"));
    assert_eq!(ran.stdout.lines().chain(remarks).collect::<Vec<_>>().join("\n"), expected);
}

#[test]
fn the_memo_says_what_it_chose() {
    let both = "D = 1578\nmemo: hits 31\n  p/2: multi-recursive, hits 11, misses 14\n  \
        q/2: multi-recursive, hits 20, misses 14";
    check("chen_wah", "r(14, D)", "-l memo --stats", both);
    let one = "D = 1578\nmemo: hits 11\n  p/2: named, hits 11, misses 14";
    check("chen_wah", "r(14, D)", "-l memo=p/2 --stats", one);
    let misspelt = "A = 2\nwarning: the program does not define p/3, so it cannot be memoised";
    check("chen_wah", "p(3, A)", "-l memo=p/3", misspelt);
}

#[test]
fn tabling_and_rid_redundant_need_no_option() {
    check("roads", "distance(mill, tower, D)", "--stats", "D = 6\ntabling: tables 2, answers 5");
    check("chen_wah", "rid-redundant([p, 50, A], 2)", "", "A = 12586269025");
    let script = ":- table p/1.\np(X) :- p(X).\np(a).\n:- forall(p(X), writeq(X)).\n";
    assert_eq!(mi(&["run", "-"], script).stdout, "a");
}
