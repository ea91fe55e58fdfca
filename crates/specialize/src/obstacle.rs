//! Why a program is left as it was.

use mi_engine::Diagnostic;
use mi_term::Indicator;

/// All but the first name the goal's own predicate.
#[derive(Clone, Debug)]
pub(crate) enum Obstacle {
    Unsafe(Indicator),
    TooLarge(Indicator),
    Taken(Indicator),
    Opaque(Indicator),
    Read(Indicator),
}

impl Obstacle {
    pub(crate) fn warning(&self) -> Diagnostic {
        let reason = match self {
            Obstacle::Unsafe(built_in) => {
                format!("it may use {built_in}, so no goal can be run ahead")
            }
            Obstacle::TooLarge(own) => format!("{own} grew too large"),
            Obstacle::Taken(own) => format!("it has a {own} of its own"),
            Obstacle::Opaque(own) => {
                format!("{own} is dynamic, tabled, weighted or very large, or has => rules")
            }
            Obstacle::Read(own) => format!("{own} may have its own clauses read"),
        };
        let warning = Diagnostic::warning(format!("the program is left as it was: {reason}"));
        match self {
            Obstacle::Read(_) => warning.with_hint(
                "clause/2 is run ahead only for a known goal whose predicate is not dynamic",
            ),
            _ => warning,
        }
    }
}
