//! The words that an equation may use, and what a function's name stands for.

use std::collections::BTreeSet;

use mi_term::Term;

use super::ReadErrorKind;

/// The functions that the rules handle without a `definition/2`.
const PRIMITIVES: [&str; 7] = ["abs", "log", "sin", "cos", "asin", "acos", "atan"];

const SPELLINGS: [(&str, &str); 12] = [
    ("arcsin", "asin"),
    ("arccos", "acos"),
    ("arctan", "atan"),
    ("arsinh", "asinh"),
    ("arcosh", "acosh"),
    ("artanh", "atanh"),
    ("arcsinh", "asinh"),
    ("arccosh", "acosh"),
    ("arctanh", "atanh"),
    ("cosec", "csc"),
    ("cosech", "csch"),
    ("lg", "log"),
];

/// Names of several letters that are one constant or unknown.
const LONG_LETTERS: [&str; 12] = [
    "pi", "alpha", "beta", "gamma", "delta", "theta", "lambda", "rho", "sigma", "tau", "phi",
    "omega",
];

/// The functions that the reader knows, each with a number of arguments.
#[derive(Clone, Debug)]
pub(crate) struct Functions(BTreeSet<(String, usize)>);

pub(super) enum Word<'a> {
    Function(&'a str),
    Letter(&'a str),
}

impl Functions {
    pub(crate) fn with_defined(defined: impl IntoIterator<Item = (String, usize)>) -> Self {
        let primitives = PRIMITIVES.map(|name| (name.to_owned(), 1));
        Functions(primitives.into_iter().chain([("log".to_owned(), 2)]).chain(defined).collect())
    }

    /// The longest known word that `text` starts with, and its length in characters.
    pub(super) fn word_starting<'a>(&'a self, text: &[char]) -> Option<(usize, Word<'a>)> {
        let functions = self.0.iter().map(|(name, _)| (name.as_str(), Word::Function(name)));
        let spellings = SPELLINGS.map(|(spelling, name)| (spelling, Word::Function(name)));
        let letters = LONG_LETTERS.map(|name| (name, Word::Letter(name)));
        functions
            .chain(spellings)
            .chain(letters)
            .map(|(spelling, word)| (spelling, spelling.chars().count(), word))
            .filter(|(spelling, length, _)| {
                // `Sin` and `PI` are meant, but a lone capital is a letter of its own.
                let typed: String = text.iter().take(*length).collect();
                typed == *spelling || *length > 1 && typed.eq_ignore_ascii_case(spelling)
            })
            .map(|(_, length, word)| (length, word))
            .max_by_key(|(length, _)| *length)
    }

    pub(super) fn has(&self, name: &str, arity: usize) -> bool {
        self.0.contains(&(name.to_owned(), arity))
    }
}

/// A function as it was written, such as `sin^2` or `log_3`.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Function {
    pub(super) name: String,
    pub(super) base: Option<Term>,
    pub(super) power: Option<Term>,
}

impl Function {
    pub(super) fn named(name: &str) -> Self {
        Function { name: name.to_owned(), base: None, power: None }
    }

    pub(super) fn applied(
        self,
        arguments: Vec<Term>,
        known: &Functions,
    ) -> Result<Term, ReadErrorKind> {
        let count = arguments.len();
        let common = (self.name == "log" && count == 1).then(|| Term::int(10));
        let arguments: Vec<Term> = self.base.or(common).into_iter().chain(arguments).collect();
        if !known.has(&self.name, arguments.len()) {
            return Err(ReadErrorKind::Arguments { name: self.name, count });
        }
        let call = Term::compound(self.name.as_str(), arguments);
        Ok(match self.power {
            Some(power) => Term::compound("^", [call, power]),
            None => call,
        })
    }
}
