//! The goals of the residual program.
//!
//! Functions here recurse over the nesting of goals, which never passes [`DEEPEST`].

use mi_term::{Term, Var};

use crate::store::{DefinitionId, Node};

pub(crate) const DEEPEST: usize = 200;

/// A conjunction.
pub(crate) type Body = Vec<Goal>;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Goal {
    pub(crate) kind: Kind,
    pub(crate) terms: Vec<Term>,
    pub(crate) bodies: Vec<Body>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    /// Of two terms.
    Unify,
    /// The term is a goal that is left as it was.
    Left(Behaviour),
    /// The terms are its arguments.
    Call(DefinitionId),
    Cut,
    Fail,
    /// The bodies are the alternatives, which arose within this call.
    Or(Option<Node>),
    /// The bodies are the condition, the then and the else.
    If(Commit),
    Once,
    Not,
    /// The term is a goal such as `findall/3`, and the bodies go in its [`goal_positions`].
    Meta,
}

/// The most that a goal may do.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Behaviour {
    /// Fail, or succeed once.
    Harmless,
    /// That, or raise an error.
    Checked,
    /// That, or have an effect.
    Once,
    Any,
}

/// How a choice was written.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Commit {
    Cut,
    Arrow,
    SoftArrow,
}

/// The arguments of a built-in whose goals are specialised in their place.
pub(crate) fn goal_positions(functor: (&str, usize)) -> &'static [usize] {
    match functor {
        ("findall", 3 | 4) | ("aggregate_all", 3) | ("with_output_to", 2) => &[1],
        ("catch", 3) => &[0, 2],
        ("forall", 2) => &[0, 1],
        _ => &[],
    }
}

impl Goal {
    pub(crate) fn of(kind: Kind, terms: impl Into<Vec<Term>>) -> Goal {
        Goal { kind, terms: terms.into(), bodies: Vec::new() }
    }

    pub(crate) fn around(kind: Kind, bodies: impl Into<Vec<Body>>) -> Goal {
        Goal { kind, terms: Vec::new(), bodies: bodies.into() }
    }

    pub(crate) fn unify(sides: [Term; 2]) -> Goal {
        Goal::of(Kind::Unify, sides)
    }

    pub(crate) fn behaviour(&self) -> Behaviour {
        let inside = || self.bodies.iter().flatten().map(Goal::behaviour).max();
        match self.kind {
            Kind::Unify | Kind::Fail => Behaviour::Harmless,
            Kind::Left(behaviour) => behaviour,
            Kind::Once | Kind::Not => {
                inside().map_or(Behaviour::Harmless, |own| own.min(Behaviour::Once))
            }
            Kind::If(_) => inside().unwrap_or(Behaviour::Harmless),
            Kind::Call(_) | Kind::Cut | Kind::Or(_) | Kind::Meta => Behaviour::Any,
        }
    }

    /// Whether it has a cut that reaches the clause.
    pub(crate) fn cuts(&self) -> bool {
        let is_transparent = matches!(self.kind, Kind::Or(_) | Kind::If(_));
        self.kind == Kind::Cut || is_transparent && self.bodies.iter().flatten().any(Goal::cuts)
    }

    pub(crate) fn callee(&self) -> Option<DefinitionId> {
        if let Kind::Call(id) = self.kind { Some(id) } else { None }
    }

    /// It as Prolog, given the names of the residual predicates.
    fn term(&self, name: &impl Fn(DefinitionId) -> String) -> Term {
        let bodies: Vec<Term> = self.bodies.iter().map(|body| term(body, name)).collect();
        let fail = Term::atom("fail");
        match self.kind {
            Kind::Unify => Term::compound("=", self.terms.clone()),
            Kind::Left(_) => self.terms[0].clone(),
            Kind::Call(id) => Term::compound(name(id), self.terms.clone()),
            Kind::Cut => Term::atom("!"),
            Kind::Fail => fail,
            Kind::Or(_) => {
                let or = |right, left| Term::compound(";", [left, right]);
                bodies.into_iter().rev().reduce(or).unwrap_or(fail)
            }
            Kind::If(commit) => {
                let arrow = if commit == Commit::SoftArrow { "*->" } else { "->" };
                let first = Term::compound(arrow, bodies[..2].to_vec());
                Term::compound(";", [first, bodies[2].clone()])
            }
            Kind::Once => Term::compound("once", bodies),
            Kind::Not => match bodies[0].args_of::<2>("=") {
                Some(sides) => Term::compound("\\=", sides.clone()),
                None => Term::compound("\\+", bodies),
            },
            Kind::Meta => {
                let (goal, mut args) = (&self.terms[0], self.terms[0].args().to_vec());
                let positions = goal.functor().map_or(&[][..], goal_positions);
                positions.iter().zip(bodies).for_each(|(&at, body)| args[at] = body);
                goal.with_args(args)
            }
        }
    }
}

pub(crate) fn term(body: &[Goal], name: &impl Fn(DefinitionId) -> String) -> Term {
    Term::conjunction(body.iter().map(|goal| goal.term(name)))
}

pub(crate) fn is_harmless(body: &[Goal]) -> bool {
    body.iter().all(|goal| goal.behaviour() == Behaviour::Harmless)
}

/// Goals that do what `once/1` of the body does.
pub(crate) fn once(mut body: Body) -> Body {
    if let Some(first) = body.iter().position(|goal| goal.behaviour() == Behaviour::Any) {
        let rest = body.split_off(first);
        body.push(Goal::around(Kind::Once, [rest]));
    }
    body
}

pub(crate) fn nesting(body: &[Goal]) -> usize {
    body.iter().flat_map(|goal| &goal.bodies).map(|body| 1 + nesting(body)).max().unwrap_or(0)
}

/// Every goal, at any depth, each before those inside it.
pub(crate) fn goals(body: &[Goal]) -> impl Iterator<Item = &Goal> {
    let mut pending: Vec<&Goal> = body.iter().rev().collect();
    std::iter::from_fn(move || {
        let goal = pending.pop()?;
        pending.extend(goal.bodies.iter().flatten().rev());
        Some(goal)
    })
}

pub(crate) fn for_each_goal(body: &mut [Goal], change: &mut impl FnMut(&mut Goal)) {
    for goal in body {
        change(goal);
        goal.bodies.iter_mut().for_each(|body| for_each_goal(body, change));
    }
}

pub(crate) fn terms(body: &[Goal]) -> impl Iterator<Item = &Term> {
    goals(body).flat_map(|goal| &goal.terms)
}

/// Each occurrence of a variable.
pub(crate) fn variables<'t>(
    terms: impl IntoIterator<Item = &'t Term>,
) -> impl Iterator<Item = Var> {
    let variable = |term: &Term| if let Term::Var(var) = term { Some(*var) } else { None };
    terms.into_iter().flat_map(Term::subterms).filter_map(variable)
}
