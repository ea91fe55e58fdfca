//! A solution as a worked answer.

use std::fmt::{self, Display, Formatter};

use mi_term::Term;

use crate::expression::decimal;
use crate::{Continuum, Endpoint, Expression, Root, Solution, Status};

impl Display for Solution {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let x = &self.unknown;
        writeln!(f, "Solve {} for {x}.\n", self.equation)?;
        self.write_steps(f)?;
        for rejection in &self.rejected {
            writeln!(f, "Rejected {x} = {}: {}.", rejection.exact, rejection.reason)?;
        }
        if !self.assumptions.is_empty() {
            writeln!(f, "Assuming {}:", conjunction(&self.assumptions))?;
        }
        for root in &self.roots {
            writeln!(f, "{x} = {root}")?;
        }
        for continuum in &self.continua {
            writeln!(f, "True for {}.", continuum.describe(x))?;
        }
        for equation in &self.unsolved {
            writeln!(f, "No method applies to {equation}.")?;
        }
        match self.status() {
            Status::NoRealSolution => writeln!(f, "No real solution."),
            Status::Incomplete if !self.roots.is_empty() || !self.continua.is_empty() => {
                writeln!(f, "The list is incomplete: there may be other roots.")
            }
            _ => Ok(()),
        }
    }
}

impl Solution {
    fn write_steps(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let width = self.steps.len().to_string().len();
        let mut latest = self.equation.to_string();
        for (number, step) in (1..).zip(&self.steps) {
            write!(f, "{number:width$}. {}", step.method.replace('_', " "))?;
            // A step names its equation unless that is on the line above.
            let before = step.before.to_string();
            if !latest
                .strip_prefix(&before)
                .is_some_and(|rest| rest.is_empty() || rest.starts_with(','))
            {
                write!(f, ", in {before}")?;
            }
            latest = step.after.to_string();
            writeln!(f, ": {}\n{:width$}    {latest}", step.reason, "")?;
        }
        if self.steps.is_empty() { Ok(()) } else { writeln!(f) }
    }
}

impl Display for Root {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.exact)?;
        match (self.value, self.period, self.parameters.as_slice()) {
            (Some(0.0), Some(period), [n]) => write!(f, " ≈ {}*{n}", decimal(period))?,
            (Some(value), Some(period), [n]) => {
                write!(f, " ≈ {} + {}*{n}", decimal(value), decimal(period))?;
            }
            (Some(value), ..) if !matches!(self.exact.term(), Term::Int(_)) => {
                let text = decimal(value);
                let is_exact = text.parse() == Ok(value) && is_fraction(self.exact.term());
                write!(f, " {} {text}", if is_exact { "=" } else { "≈" })?;
            }
            _ => {}
        }
        match self.parameters.as_slice() {
            [] => {}
            [n] => write!(f, ", for any integer {n}")?,
            several => write!(f, ", for any integers {}", several.join(" and "))?,
        }
        if self.conditions.is_empty() {
            return Ok(());
        }
        write!(f, ", if {}", conjunction(&self.conditions))
    }
}

/// Small enough that a float which equals a short decimal shows that the fraction does.
fn is_fraction(term: &Term) -> bool {
    let small = |part: &Term| part.as_i64().is_some_and(|value| i32::try_from(value).is_ok());
    term.args_of::<2>("/").is_some_and(|parts| parts.iter().all(small))
}

impl Continuum {
    /// In words or as an inequality, such as `1 ≤ x < 3`.
    pub fn describe(&self, unknown: &str) -> String {
        use Endpoint::{Closed, Open, Unbounded};
        let Continuum::Interval(from, to) = self else {
            return format!("every {unknown} at which both sides are defined");
        };
        let upper = match to {
            Closed(end) => format!("{unknown} ≤ {end}"),
            Open(end) => format!("{unknown} < {end}"),
            Unbounded => format!("every {unknown}"),
        };
        match (from, to) {
            (Unbounded, _) => upper,
            (Closed(end), Unbounded) => format!("{unknown} ≥ {end}"),
            (Open(end), Unbounded) => format!("{unknown} > {end}"),
            (Closed(end), _) => format!("{end} ≤ {upper}"),
            (Open(end), _) => format!("{end} < {upper}"),
        }
    }
}

fn conjunction(conditions: &[Expression]) -> String {
    conditions.iter().map(Expression::to_string).collect::<Vec<_>>().join(" and ")
}
