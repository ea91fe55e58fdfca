//! The ways in which a step can fail to go on to its success continuation.

use mi_engine::Limit;
use mi_term::{Indicator, Syntax, Term, Writer};

pub(super) type Step<T = ()> = Result<T, Interrupt>;

pub(super) enum Interrupt {
    /// Run the failure continuation.
    Fail,
    Throw(Term),
    /// Throw `error(Formal, _)`.
    Error(Term),
    /// Stop, because what this describes is outside the subset.
    Refuse(String),
    Limit(Limit),
}

pub(super) fn require(condition: bool) -> Step {
    if condition { Ok(()) } else { Err(Interrupt::Fail) }
}

impl Interrupt {
    /// An instantiation error for a variable, and a type error for anything else.
    pub(super) fn expected(kind: &str, found: &Term) -> Interrupt {
        match found {
            Term::Var(_) => Interrupt::Error(Term::atom("instantiation_error")),
            _ => Interrupt::error("type_error", kind, found.clone()),
        }
    }

    pub(super) fn error(class: &str, kind: &str, culprit: Term) -> Interrupt {
        Interrupt::Error(Term::compound(class, [Term::atom(kind), culprit]))
    }

    pub(super) fn about(class: &str, kind: &str, culprit: &Indicator) -> Interrupt {
        let culprit = [Term::atom(&culprit.name), Term::int(culprit.arity as i64)];
        Interrupt::error(class, kind, Term::compound("/", culprit))
    }

    pub(super) fn refuse(kind: &str, term: &Term) -> Interrupt {
        let syntax = Syntax::default();
        let writer = Writer::writeq(&syntax).max_depth(8).variable_names(&|_| Some("_".into()));
        Interrupt::Refuse(format!("the {kind} `{}`", writer.text(term)))
    }
}
