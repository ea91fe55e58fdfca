//! Suggests a remedy for the errors that have a usual one.

use mi_term::{Indicator, Term};

use crate::program::Program;

pub(super) fn for_ball(program: &Program, ball: &Term) -> Option<String> {
    let [formal, _] = ball.args_of("error")?;
    let labels: Vec<_> = formal.args().iter().map_while(Term::as_atom).collect();
    let predicate = formal.args().last().and_then(indicator);
    match (formal.functor()?.0, labels.as_slice()) {
        ("existence_error", ["procedure"]) => Some(for_unknown(program, &predicate?)),
        ("existence_error", ["library", ..]) => Some(
            "the page on the language lists the libraries that there are; none needs an import"
                .into(),
        ),
        ("permission_error", ["modify", "static_procedure"]) => {
            let predicate = predicate?;
            if let Some(hint) = for_slip(&predicate, MISREAD_HEADS) {
                return Some(hint);
            }
            Some(match program.clauses(&predicate) {
                Some(_) => format!(
                    "to change it while running, put `:- dynamic {}.` before its clauses",
                    declarable(program, &predicate)
                ),
                None => format!("{predicate} is built in; choose another name"),
            })
        }
        ("permission_error", ["modify", "flag", "occurs_check"]) => {
            Some("the occurs check cannot be turned on; call unify_with_occurs_check/2".into())
        }
        _ => None,
    }
}

fn indicator(term: &Term) -> Option<Indicator> {
    let [name, arity] = term.args_of("/")?;
    Some(Indicator::new(name.as_atom()?, arity.as_i64()?.try_into().ok()?))
}

/// What a head becomes when a clause's punctuation slips.
const MISREAD_HEADS: &[(&str, &str)] = &[
    (",/2", "the clause before may end in a full stop where a comma was meant"),
    (";/2", "the clause before may end in a full stop where a comma was meant"),
    (":/2", "`:-` is written with no space in it"),
];

/// Operators that are no predicates.
const MISTAKEN_GOALS: &[(&str, &str)] = &[
    (":-/2", "a clause is not a goal; put it in a file, or add it with assertz((Head :- Body))"),
    (":-/1", "a goal needs no `:-` before it"),
    (":=/2", "to compute a value, write `X is Expression`; a variable is bound only once"),
];

fn for_slip(predicate: &Indicator, slips: &[(&str, &str)]) -> Option<String> {
    let written = format!("{}/{}", predicate.name, predicate.arity);
    slips.iter().find(|(slip, _)| *slip == written).map(|&(_, hint)| hint.into())
}

/// An indicator that reads back, which an operator's does only with brackets.
fn declarable(program: &Program, predicate: &Indicator) -> String {
    let name = Term::atom(&predicate.name);
    match program.syntax().operators.is_operator(predicate.name.as_str()) {
        true => format!("({name})/{}", predicate.arity),
        false => predicate.to_string(),
    }
}

/// The parts of SWI-Prolog that programs most often call on in vain.
const MISSING: &[(&str, &[&str])] = &[
    ("library(clpfd)", &["#=/2", "ins/2", "all_different/1", "all_distinct/1", "labeling/2"]),
    ("coroutining", &["freeze/2", "when/2", "put_attr/3", "get_attr/3"]),
    ("library(plunit)", &["begin_tests/1", "end_tests/1", "run_tests/0"]),
    ("library(csv)", &["csv_read_file/2", "csv_read_file/3"]),
    ("online manual", &["help/0", "help/1", "apropos/1"]),
    ("library(rbtrees)", &["rb_new/1", "rb_empty/1", "list_to_rbtree/2"]),
];

fn for_unknown(program: &Program, unknown: &Indicator) -> String {
    const MOST_SUGGESTIONS: usize = 3;
    if let Some(hint) = for_slip(unknown, MISTAKEN_GOALS) {
        return hint;
    }
    let called = format!("{}/{}", unknown.name, unknown.arity);
    if let Some((part, _)) = MISSING.iter().find(|(_, names)| names.contains(&called.as_str())) {
        return format!("it belongs to SWI-Prolog's {part}, which is not available");
    }
    let name = unknown.name.as_str().to_lowercase();
    let tolerance = (name.chars().count() / 3).min(2);
    let known = program.predicates().into_iter().chain(program.library_predicates());
    let mut near: Vec<_> = known
        .filter(|known| known != unknown)
        .filter(|known| known.name.as_str().len().abs_diff(name.len()) <= 4 * tolerance)
        .map(|known| (strsim::osa_distance(&known.name.as_str().to_lowercase(), &name), known))
        .filter(|(edits, known)| *edits == 0 || *edits <= tolerance && known.arity == unknown.arity)
        .collect();
    near.sort_by_key(|(edits, _)| *edits);
    let names: Vec<_> =
        near.iter().take(MOST_SUGGESTIONS).map(|(_, known)| known.to_string()).collect();
    if names.is_empty() {
        return format!(
            "if it is meant to have no clauses yet, declare it: `:- dynamic {}.`",
            declarable(program, unknown)
        );
    }
    format!("did you mean {}?", names.join(" or "))
}
