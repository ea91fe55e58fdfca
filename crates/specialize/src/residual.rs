//! The result of specialising, and the function that makes it.

use mi_engine::{Limit, Program, Query};
use mi_term::{Indicator, Term};

use crate::drive::drive;
use crate::listing::{self, Listing};
use crate::names::{self, Specialized};
use crate::obstacle::Obstacle;
use crate::reach::{Reach, unsafe_built_in};
use crate::source::Rule;
use crate::tidy::Predicates;

/// A program that has been specialised to a goal.
#[derive(Clone, Debug)]
pub struct Residual {
    original: Program,
    rule: Rule,
    predicates: Result<Specialized, Obstacle>,
    program: Program,
    query: Query,
    added: Vec<Indicator>,
}

/// Specialises a program to every instance of a query's goal, within the query's limits.
///
/// What cannot be shown to be safe is left as it was, so this fails only at a limit.
pub fn specialize(program: &Program, query: &Query) -> Result<Residual, Limit> {
    let rule = Rule::of(program, query);
    let predicates = match unsafe_built_in(program, &rule.goal) {
        Some(culprit) => Err(Obstacle::Unsafe(culprit)),
        None => drive(program, &rule, query.limits())?.ok_or(Obstacle::TooLarge(rule.predicate())),
    };
    let predicates = predicates.map(|driven| {
        let tidy = Predicates::tidy(driven.resultants);
        Specialized {
            all: names::export(program, driven.store, &tidy),
            has_given_up: driven.has_given_up,
        }
    });

    let (mut extended, mut added, mut query) = (program.clone(), Vec::new(), query.clone());
    if let Ok(specialized) = &predicates {
        let reach = Reach::of(program, specialized.bodies());
        let is_taken = |name: &str| reach.is_taken(name) || !reach.named(name).is_empty();
        for predicate in names::name(&specialized.all, None, is_taken) {
            extended.add_predicate(&predicate.indicator, predicate.clauses);
            added.push(predicate.indicator);
        }
        let entry = Term::compound(&added[0].name, rule.head.args().to_vec());
        query = Query::new(entry, query.variables(), query.names().syntax())
            .with_limits(query.limits().clone());
    }
    Ok(Residual { original: program.clone(), rule, predicates, program: extended, query, added })
}

impl Residual {
    /// The original program with the residual predicates added, under new names.
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// A query to [that program](Residual::program) that has the answers of the original one.
    pub fn query(&self) -> &Query {
        &self.query
    }

    /// The text of a program that stands alone, and defines the goal's predicate. For a goal that
    /// is no call to one of the program's predicates it defines `goal`, with the goal's variables.
    pub fn listing(&self) -> Listing {
        listing::of(&self.original, &self.rule, self.predicates.as_ref())
    }

    /// A later state of [the program](Residual::program), without the residual predicates.
    pub(crate) fn without_residue(&self, mut program: Program) -> Program {
        self.added.iter().for_each(|predicate| program.remove_predicate(predicate));
        program
    }
}
