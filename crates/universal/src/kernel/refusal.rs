//! Why U cannot run a program.

use std::fmt;
use std::sync::Arc;

use mi_engine::{Clause, Diagnostic, Program};
use mi_term::{Indicator, Spacing, Syntax, Term, Writer};

/// α met a goal that it cannot rewrite into what U runs.
#[derive(Clone, Debug, thiserror::Error)]
#[error("U cannot run {culprit}: {reason}")]
pub struct Refusal {
    pub(super) culprit: Culprit,
    pub(super) reason: Reason,
}

impl Refusal {
    /// The same as a message that points at the clause in `program`.
    pub fn diagnostic(&self, program: &Program) -> Diagnostic {
        let mut diagnostic = Diagnostic::error(self.to_string());
        if let Culprit::Clause(clause) = &self.culprit {
            diagnostic.excerpt = clause.location.as_ref().and_then(|start| program.excerpt(start));
        }
        diagnostic
    }
}

/// Where a goal was written.
#[derive(Clone, Debug)]
pub(super) enum Culprit {
    Query,
    Clause(Arc<Clause>),
    Library,
}

impl fmt::Display for Culprit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Culprit::Query => f.write_str("the query"),
            Culprit::Library => f.write_str("a library predicate"),
            Culprit::Clause(clause) => {
                let term = Term::compound(":-", [clause.head.clone(), clause.body.clone()]);
                write!(f, "the clause `{}`", text(&term))
            }
        }
    }
}

#[derive(Clone, Debug, thiserror::Error)]
pub(super) enum Reason {
    #[error("it has a cut; U has once/1, `->` and `\\+` instead")]
    Cut,
    #[error("it calls the built-in {0}, and U has only once/1 and =../2")]
    BuiltIn(Indicator),
    #[error("it calls {0}, which is not defined")]
    Undefined(Indicator),
    #[error("it calls {0}, which is tabled")]
    Tabled(Indicator),
    #[error("`{0}` is not a goal")]
    NotCallable(Term),
}

/// Writes variables as `A`, `B`, ... and leaves out what lies very deep.
fn text(term: &Term) -> String {
    let variables = term.variables();
    let named = term.map_variables(|var| {
        let number = variables.iter().position(|other| *other == var).unwrap_or_default();
        Term::compound("$VAR", [Term::int(number as i64)])
    });
    Writer::writeq(&Syntax::default()).spacing(Spacing::NextArgument).max_depth(16).text(&named)
}

/// The message of a refusal that waited until run time, if that is what `ball` carries: see
/// `'$refuse'/1` in the prelude.
pub(crate) fn late_refusal(ball: &Term) -> Option<String> {
    let [formal, _] = ball.args_of("error")?;
    let [_, culprit] = formal.args_of("type_error")?;
    let [reason] = culprit.args_of("$refused")?;
    Some(match reason.args_of("goal") {
        Some([goal]) => format!(
            "U cannot run the goal `{}`: it is not defined by clauses that need only once/1 and =../2",
            text(goal)
        ),
        None => reason.as_atom()?.to_owned(),
    })
}
