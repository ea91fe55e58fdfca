//! The program's predicates, as driving may use them.

use std::rc::Rc;
use std::sync::LazyLock;

use mi_engine::{Clause, Program, Query};
use mi_term::{Atom, Indicator, Reader, Syntax, Term, Var};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::store::{Node, Store};

/// A predicate with more clauses is a table of data, which gains nothing.
pub(crate) const MOST_CLAUSES: usize = 1000;

static PRELUDE: LazyLock<Vec<Term>> = LazyLock::new(|| {
    let (mut reader, syntax) = (Reader::new(include_str!("prelude.pl")), Syntax::default());
    std::iter::from_fn(|| Some(reader.read(&syntax)?.expect("the prelude is valid").term)).collect()
});

#[derive(Clone)]
pub(crate) enum Meaning {
    Clauses(Rc<Clauses>),
    Library,
    /// It is undefined, or its clauses do not say all that it does.
    Opaque,
}

pub(crate) struct Clauses {
    /// Each is `Head :- Body`.
    pub(crate) templates: Vec<Node>,
    /// Whether some cut is inside a disjunction or an if-then-else.
    pub(crate) has_nested_cut: bool,
    /// For one of the library's, the argument that must be known for unfolding to gain anything.
    pub(crate) key: Option<usize>,
    pub(crate) recursion: Recursion,
}

/// Whether a predicate with no cut calls itself where that allows it to be fused with another.
#[derive(Clone, Copy)]
pub(crate) struct Recursion {
    /// Last, and it calls nothing else. So it is pure, and builds its result from the top down.
    pub(crate) produces: bool,
    /// First.
    pub(crate) consumes: bool,
}

/// The goal to specialise, as a clause for the entry.
#[derive(Clone, Debug)]
pub(crate) struct Rule {
    pub(crate) head: Term,
    pub(crate) goal: Term,
    /// Whether the goal is a call to one of the program's predicates, and so is its own head.
    pub(crate) is_own: bool,
}

impl Rule {
    pub(crate) fn predicate(&self) -> Indicator {
        self.head.indicator().expect("a head is callable")
    }

    pub(crate) fn of(program: &Program, query: &Query) -> Rule {
        let (mut written, goal) = (query.goal(), program.resolve(query.goal()));
        while let Some([_, inner]) = written.args_of(":") {
            written = inner;
        }
        if goal.indicator().is_some_and(|own| program.clauses(&own).is_some()) {
            return Rule { head: goal.with_args(written.args().to_vec()), goal, is_own: true };
        }
        let (mut variables, knots) = (goal.variables(), knots(&goal));
        let is_named = |var: &Var| var.index() < query.variables().len();
        variables.retain(|var| is_named(var) || knots.iter().all(|(knot, _)| knot != var));
        Rule {
            head: Term::compound("goal", variables.into_iter().map(Term::Var)),
            goal,
            is_own: false,
        }
    }
}

pub(crate) struct Source<'p> {
    pub(crate) program: &'p Program,
    meanings: FxHashMap<(Node, usize), Meaning>,
    /// The answers of `clause/2` for each predicate that it has read, as facts.
    pub(crate) readable: FxHashMap<(Node, usize), Rc<[Node]>>,
}

impl<'p> Source<'p> {
    pub(crate) fn new(program: &'p Program) -> Self {
        Source { program, meanings: FxHashMap::default(), readable: FxHashMap::default() }
    }

    /// What a module calls by a name, unless that is unknown or its arguments depend on the module.
    pub(crate) fn label(&self, module: &str, name: &str, arity: usize) -> Option<Atom> {
        let goal = Term::compound(name, (0..arity).map(Term::var));
        let resolved =
            self.program.resolve(&Term::compound(":", [Term::atom(module), goal.clone()]));
        let label = resolved.indicator().filter(|_| resolved.args() == goal.args())?;
        let is_plain = self.program.goal_arguments(&label).is_none_or(|called| called.is_empty())
            && self.program.declaration("meta_predicate", &label).is_none();
        is_plain.then_some(label.name)
    }

    pub(crate) fn meaning(&mut self, store: &mut Store, goal: Node) -> Meaning {
        let Some((name, arity)) = store.functor(goal) else { return Meaning::Opaque };
        let key = (store.name(goal), arity);
        if !self.meanings.contains_key(&key) {
            let predicate = Indicator::new(name, arity);
            self.meanings.insert(key, read(self.program, &predicate, store));
        }
        self.meanings[&key].clone()
    }
}

/// The clauses of one of the program's predicates, if they say all that it does, now and later.
pub(crate) fn plain_clauses(program: &Program, predicate: &Indicator) -> Option<Vec<Clause>> {
    let is_special = program.describe(predicate)?.is_dynamic
        || program.describe(predicate)?.has_effects
        || program.is_tabled(predicate)
        || program.is_weighted(predicate);
    if is_special || program.written_clauses(predicate)?.iter().any(|own| own.is_single_sided) {
        return None;
    }
    program.clauses(predicate).filter(|clauses| clauses.len() <= MOST_CLAUSES)
}

fn read(program: &Program, predicate: &Indicator, store: &mut Store) -> Meaning {
    if !program.describe(predicate).is_some_and(|own| own.is_library) {
        let Some(clauses) = plain_clauses(program, predicate) else { return Meaning::Opaque };
        let rules: Vec<_> = clauses.into_iter().map(|own| [own.head, own.body]).collect();
        return Meaning::Clauses(Rc::new(import(store, predicate, &rules, None)));
    }
    let rule = |clause: &Term| {
        clause.args_of(":-").cloned().unwrap_or([clause.clone(), Term::atom("true")])
    };
    let is_own = |[head, _]: &[Term; 2]| head.indicator().as_ref() == Some(predicate);
    let rules: Vec<_> = PRELUDE.iter().map(rule).filter(is_own).collect();
    let Some([head, _]) = rules.first() else { return Meaning::Library };
    let closure = program.goal_arguments(predicate).and_then(|called| Some(called.first()?.0));
    let key = closure.or(head.args().iter().position(|arg| !matches!(arg, Term::Var(_))));
    Meaning::Clauses(Rc::new(import(store, predicate, &rules, key)))
}

fn import(store: &mut Store, own: &Indicator, rules: &[[Term; 2]], key: Option<usize>) -> Clauses {
    let bodies: Vec<Vec<&Term>> = rules.iter().map(|[_, body]| body.conjuncts()).collect();
    let is_own = |goal: &&Term| goal.indicator().as_ref() == Some(own);
    let is_fact = |goals: &[&Term]| matches!(goals, [only] if only.as_atom() == Some("true"));
    let starts_itself = bodies.iter().any(|goals| is_own(&goals[0]));
    let recursion = Recursion {
        produces: starts_itself
            && bodies.iter().all(|goals| is_fact(goals) || goals.len() == 1 && is_own(&goals[0])),
        consumes: starts_itself && !rules.iter().any(|[_, body]| has_cut(body)),
    };
    let is_nested_cut = |goal: &&Term| !goal.args().is_empty() && has_cut(goal);
    let has_nested_cut = bodies.iter().flatten().any(is_nested_cut);
    let templates = rules.iter().map(|[head, body]| {
        let template = import_rule(store, head, body, &mut FxHashMap::default());
        // A number that selects a clause is a name, such as that of a state, and not a count.
        store
            .args(store.args(template)[0])
            .to_vec()
            .into_iter()
            .for_each(|arg| store.make_static(arg));
        template
    });
    Clauses { templates: templates.collect(), has_nested_cut, key, recursion }
}

/// `Head :- Body`, in which the equations that start the body have been solved if they are cyclic.
pub(crate) fn import_rule(
    store: &mut Store,
    head: &Term,
    body: &Term,
    variables: &mut FxHashMap<Var, Node>,
) -> Node {
    let (equations, mut body) = (knots(body), body.clone());
    let first = head.variables().iter().chain(&body.variables()).map(|var| var.index() + 1).max();
    let stand_in = |var: Var| Var::new(first.unwrap_or(0) + var.index());
    variables.extend(store.tie(&equations).into_iter().map(|(var, knot)| (stand_in(var), knot)));
    if !equations.is_empty() {
        let tied: FxHashSet<Var> = equations.iter().map(|(var, _)| *var).collect();
        let mut seen = FxHashSet::default();
        let goals = body.conjuncts().into_iter().map(|goal| match equation(goal) {
            Some((var, _)) if tied.contains(&var) && seen.insert(var) => {
                Term::compound("=", [Term::Var(var), Term::Var(stand_in(var))])
            }
            _ => goal.map_variables(|var| {
                Term::Var(if tied.contains(&var) { stand_in(var) } else { var })
            }),
        });
        body = Term::conjunction(goals);
    }
    store.import(&Term::compound(":-", [head.clone(), body]), variables)
}

fn equation(goal: &Term) -> Option<(Var, &Term)> {
    if let [Term::Var(var), value] = goal.args_of("=")? { Some((*var, value)) } else { None }
}

/// The equations at the start of a body that together give their variables ground values.
fn knots(body: &Term) -> Vec<(Var, &Term)> {
    let mut bound = FxHashSet::default();
    let leading = body.conjuncts().into_iter().map_while(equation);
    let mut equations: Vec<_> = leading.take_while(|(var, _)| bound.insert(*var)).collect();
    let values: FxHashMap<Var, &Term> = equations.iter().copied().collect();
    for (_, value) in &mut equations {
        let aliases = std::iter::successors(Some(*value), |own| match own {
            Term::Var(var) => values.get(var).copied(),
            _ => None,
        });
        *value = aliases.take(values.len() + 1).last().unwrap_or(value);
    }
    loop {
        let count = equations.len();
        equations.retain(|(_, value)| {
            !matches!(value, Term::Var(_))
                && value.variables().iter().all(|var| bound.contains(var))
        });
        if equations.len() == count {
            return equations;
        }
        bound = equations.iter().map(|(var, _)| *var).collect();
    }
}

/// The arguments of a control construct through which a cut reaches the clause.
pub(crate) fn transparent(functor: Option<(&str, usize)>) -> std::ops::Range<usize> {
    match functor {
        Some(("," | ";", 2)) => 0..2,
        Some(("->" | "*->", 2)) => 1..2,
        _ => 0..0,
    }
}

fn has_cut(body: &Term) -> bool {
    let mut pending = vec![body];
    while let Some(goal) = pending.pop() {
        if goal.as_atom() == Some("!") {
            return true;
        }
        pending.extend(&goal.args()[transparent(goal.functor())]);
    }
    false
}
