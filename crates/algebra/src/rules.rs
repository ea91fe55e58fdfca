//! The solver's Prolog, and the object rules that a user adds to it.

use mi_engine::{Diagnostic, Limits, LoadError, Machine, Program, Source};
use mi_term::{Dialect, Indicator};
use thiserror::Error;

macro_rules! embedded {
    ($($path:literal),* $(,)?) => {
        [$((concat!("<algebra>/", $path), include_str!(concat!("../prolog/", $path)))),*]
    };
}

const SOURCES: &[(&str, &str)] = &embedded![
    "object/equations.pl",
    "object/functions.pl",
    "object/identities.pl",
    "object/isolation.pl",
    "object/polynomials.pl",
    "meta/factorisation.pl",
    "meta/form.pl",
    "meta/formulas.pl",
    "meta/homogenisation.pl",
    "meta/inspection.pl",
    "meta/polynomials.pl",
    "meta/radicals.pl",
    "meta/rewriting.pl",
    "meta/solve.pl",
    "meta/strategy.pl",
    "meta/trigonometry.pl",
    "check/bounds.pl",
    "check/families.pl",
    "check/intervals.pl",
    "check/letters.pl",
    "check/roots.pl",
    "simplify/angles.pl",
    "simplify/expressions.pl",
    "simplify/logarithms.pl",
    "simplify/powers.pl",
    "simplify/presentation.pl",
    "simplify/quotients.pl",
    "simplify/signs.pl",
    "simplify/sums.pl",
    "simplify/terms.pl",
    "numbers/approximation.pl",
    "numbers/fractions.pl",
    "numbers/polynomials.pl",
    "numbers/primes.pl",
];

/// The predicates to which a user may add clauses.
const OBJECT_RULES: [(&str, usize); 7] = [
    ("definition", 2),
    ("requirement", 2),
    ("isolation_rule", 3),
    ("collection_rule", 2),
    ("attraction_rule", 2),
    ("factorisation_rule", 2),
    ("equation_rule", 3),
];

/// Why rules could not be loaded.
#[derive(Clone, Debug, Error)]
#[non_exhaustive]
pub enum RulesError {
    /// The text is not a valid program.
    #[error(transparent)]
    Load(#[from] LoadError),
    /// A file defines one of the solver's own predicates.
    #[error("{file} defines {predicate}, which belongs to the solver; give yours another name")]
    Reserved {
        /// The file's name.
        file: String,
        /// The predicate.
        predicate: Indicator,
    },
    /// The file with this name has no clause that the meta level would use.
    #[error("{0} has no object rule; it should have clauses for one of {list}", list = rule_list())]
    Empty(String),
}

fn object_rules() -> [Indicator; 7] {
    OBJECT_RULES.map(|(name, arity)| Indicator::new(name, arity))
}

fn rule_list() -> String {
    object_rules().map(|rule| rule.to_string()).join(", ")
}

pub(crate) fn own_program() -> Result<Program, RulesError> {
    let sources = SOURCES.iter().map(|(name, text)| Source::new(name, text));
    let loaded = Machine::new().load(Program::new(Dialect::default()), sources, &Limits::default());
    Ok(loaded.into_program()?)
}

/// The program with a file's object rules after its own, and the warnings about that file.
pub(crate) fn extended(
    program: &Program,
    rules: Source,
    limits: &Limits,
) -> Result<(Program, Vec<Diagnostic>), RulesError> {
    let file = rules.name().to_owned();
    let loaded = Machine::new().load(program.clone(), [rules], limits);
    let warnings = loaded.diagnostics.clone();
    let extended = loaded.into_program()?;
    let defines = |predicate: &Indicator| {
        let clauses = extended.clauses(predicate).unwrap_or_default();
        clauses.iter().filter_map(|clause| clause.location.as_ref()).any(|at| *at.file == *file)
    };
    let rules = object_rules();
    let in_solver = |predicate: &Indicator| {
        let clauses = program.clauses(predicate).unwrap_or_default();
        let mut files = clauses.iter().filter_map(|clause| clause.location.as_ref());
        files.any(|at| SOURCES.iter().any(|(name, _)| **name == *at.file))
    };
    let mut others = program.predicates().into_iter().filter(|own| !rules.contains(own));
    if let Some(predicate) = others.find(|own| defines(own) && in_solver(own)) {
        return Err(RulesError::Reserved { file, predicate });
    }
    if !rules.iter().any(defines) {
        return Err(RulesError::Empty(file));
    }
    Ok((extended, warnings))
}

/// The name and arity of each function that has a `definition/2`.
pub(crate) fn defined_functions(program: &Program) -> Vec<(String, usize)> {
    let clauses = program.clauses(&Indicator::new("definition", 2)).unwrap_or_default();
    let functors = clauses.iter().filter_map(|clause| clause.head.args().first()?.functor());
    functors.filter(|&(_, arity)| arity > 0).map(|(name, arity)| (name.to_owned(), arity)).collect()
}
