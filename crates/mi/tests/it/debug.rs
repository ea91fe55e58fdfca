//! Finding the clause at fault.

use std::collections::HashSet;

use mi::engine::{Names, Program, Query};
use mi::explain::{Diagnosis, Fault, Oracle, Question, Reference, Reply, diagnose};

use crate::command::{snapshot, snapshot_goals};

const SORTING: &str = "programs/faulty/sorting.pl";

#[test]
fn planted_faults() {
    let goals = [
        "insertion_sort([3,1,2], S)",
        "merge_sort([4,1,3,2], S)",
        "quicksort([2,3,1,2], S)",
        "deal([a], L, R)",
    ];
    let arguments = ["debug", SORTING, "--oracle", "programs/faulty/sorting_oracle.pl"];
    snapshot_goals("debug", "sorting", &arguments, &goals, "");
    let goals = ["value([8,-,3,-,2], V)", "value([2,*,'(',1,+,3,')'], V)", "value([e,+,1], V)"];
    let oracle = "programs/faulty/parsing_oracle.pl";
    let arguments = ["debug", "programs/faulty/parsing.pl", "--oracle", oracle, "--format", "json"];
    snapshot_goals("debug", "parsing", &arguments, &goals, "");
}

#[test]
fn typed_replies() {
    let arguments = ["debug", SORTING, "-q", "insertion_sort([3,1], S)"];
    snapshot("debug", "typed", &arguments, "no\nmaybe\nY\nn\nskip\n");
    snapshot("debug", "trusted", &arguments, "t\n");
    snapshot("debug", "input_ends", &[&arguments[..], &["--format", "json"]].concat(), "no\n");
}

/// A correct program that refuses to be asked twice.
struct Once(Reference, HashSet<Question>);

impl Oracle for Once {
    fn reply(&mut self, question: &Question, names: &Names) -> Result<Reply, String> {
        assert!(self.1.insert(question.clone()), "asked twice: {question:?}");
        self.0.reply(question, names)
    }
}

fn diagnosis(faulty: &str, correct: &str, goal: &str) -> Diagnosis {
    let [faulty, correct] = [faulty, correct].map(|text| Program::from_text(text).unwrap());
    let mut oracle = Once(Reference::new(&correct, mi::machine), HashSet::new());
    diagnose(&faulty, &Query::parse(goal, faulty.syntax()).unwrap(), mi::machine, &mut oracle)
        .unwrap()
}

/// A proof of `size` steps, each by a clause of its own, in which step `faulty` adds one too many.
fn tree(size: usize, parent: fn(usize) -> usize, faulty: Option<usize>) -> String {
    let mut children = vec![Vec::new(); size];
    (1..size).for_each(|node| children[parent(node)].push(node));
    let clause = |(node, children): (usize, &Vec<usize>)| {
        let goals: String =
            children.iter().map(|child| format!("n({child}, X{child}), ")).collect();
        let terms: String = children.iter().map(|child| format!("X{child},")).collect();
        let own = 1 + usize::from(faulty == Some(node));
        format!("n({node}, X) :- {goals}sum_list([{terms}{own}], X).\n")
    };
    children.iter().enumerate().map(clause).collect()
}

#[test]
fn a_thousand_steps_take_at_most_fourteen_questions() {
    let shapes: [fn(usize) -> usize; 5] = [
        |node| node - 1,
        |node| (node - 1) / 2,
        |node| (node - 1) / 10,
        |_| 0,
        |node| (node - 1) / 50 * 50,
    ];
    for (shape, parent) in shapes.into_iter().enumerate() {
        // Facts make a quick oracle.
        let mut sizes = [1; 1000];
        (1..1000).rev().for_each(|node| sizes[parent(node)] += sizes[node]);
        let correct: String =
            sizes.iter().enumerate().map(|(node, size)| format!("n({node}, {size}).\n")).collect();
        for faulty in [0, 1, 333, 998, 999] {
            let found = diagnosis(&tree(1000, parent, Some(faulty)), &correct, "n(0, X)");
            let Some(Fault::WrongClause { location: Some(location), .. }) = found.fault else {
                panic!("shape {shape}, step {faulty}: {:?}", found.fault)
            };
            assert_eq!(location.line, faulty + 1, "shape {shape}");
            assert!(found.questions <= 14, "shape {shape}, step {faulty}: {}", found.questions);
        }
    }
}

#[test]
fn faults_behind_failures_are_followed() {
    let cases = [
        (r"p :- \+ q. q :- r(1).", "r(2).", "r(1). r(2).", "p", "missing r(1)"),
        (r"p :- \+ q. q :- r(1).", "r(1). r(2).", "r(2).", "p", "wrong r(1)"),
        ("p(L) :- findall(X, r(X), L).", "r(1).", "r(1). r(2).", "p(L)", "missing r(_0)"),
        ("p(N) :- aggregate_all(count, r(_), N).", "r(1). r(2).", "r(1).", "p(N)", "wrong r(2)"),
        ("p(X) :- ( r(1) -> X = a ; X = b ).", "r(2).", "r(1).", "p(X)", "missing r(1)"),
        ("p(X) :- r(1), !, X = a. p(b).", "r(2).", "r(1).", "p(X)", "missing r(1)"),
        (r"p :- forall(member(X, [1]), r(X)).", "r(1).", "r(2).", "p", "wrong r(1)"),
        ("p(L) :- exclude(r, [1], L).", "r(2).", "r(1).", "p(L)", "missing r(1)"),
    ];
    for (rules, faulty, correct, goal, expected) in cases {
        let found = match diagnosis(
            &format!("{rules} {faulty}"),
            &format!("{rules} {correct}"),
            goal,
        )
        .fault
        {
            Some(Fault::WrongClause { goal, .. }) => format!("wrong {goal}"),
            Some(Fault::MissingClause { goal, .. }) => format!("missing {goal}"),
            other => format!("{other:?}"),
        };
        assert_eq!(found.replace("_G", "_"), expected, "{rules} {faulty}");
    }
}
