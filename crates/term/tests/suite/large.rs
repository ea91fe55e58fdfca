//! Terms that would overflow the stack if anything recursed over them.

use std::hash::{BuildHasher, RandomState};

use mi_term::{Term, read_term};

use crate::{swi, term};

const MILLION: usize = 1_000_000;

/// Puts `before` and `after` round `core` a million times, and does everything to the term.
fn check(before: &str, core: &str, after: &str) {
    let text = [&before.repeat(MILLION), core, &after.repeat(MILLION)].concat();
    let sentence = read_term(&text, &swi()).unwrap();
    let original = &sentence.term;
    let copy = original.map_variables(Term::Var);
    let hasher = RandomState::new();
    // Not `assert_eq!`, which would print megabytes.
    assert!(original.to_string() == text);
    assert!(*original == copy);
    assert!(*original != original.map_variables(|_| Term::nil()));
    assert!(format!("{copy:?}").len() > MILLION);
    assert_eq!(hasher.hash_one(original), hasher.hash_one(&copy));
    assert_eq!(sentence.subterm_spans().len(), copy.subterms().count());
}

#[test]
fn deep_arguments() {
    check("f(", "_0", ")");
}

#[test]
fn deep_brackets() {
    check("[", "_0", "]");
    assert_eq!(term(&["(".repeat(MILLION), ")".repeat(MILLION)].join("a")), Term::atom("a"));
}

#[test]
fn long_operator_chains() {
    check("", "_0", "+1");
    check("a,", "_0", "");
    check("- ", "-_0", "");
}

#[test]
fn a_long_list_of_distinct_variables() {
    let list = Term::list((0..MILLION).map(Term::var));
    assert!(term(&list.to_string()) == list);
    assert_eq!(list.variables().len(), MILLION);
}

#[test]
fn an_error_deep_inside() {
    let error =
        read_term(&["f(".repeat(MILLION), ")".repeat(MILLION - 1)].join("a"), &swi()).unwrap_err();
    assert_eq!(error.span.start, 1);
}
