//! Rewrites a program and a goal into the kernel.

use std::collections::VecDeque;
use std::sync::Arc;

use mi_engine::Program;
use mi_term::{Atom, Indicator, Term};
use rustc_hash::{FxHashMap, FxHashSet};

use super::refusal::{Culprit, Reason, Refusal};
use super::{Call, Literal, Predicate, Rule, most_general_goal, prelude};

/// The predicates that U needs for `goal`, and the goal as one call.
///
/// The program's own predicates come first, in their order. One that the goal cannot reach may use
/// any built-in; should a variable goal reach it after all, it is refused then. `bindings` are terms
/// that the goal's variables will be bound to.
pub(crate) fn translate(
    program: &Program,
    goal: &Term,
    bindings: &[&Term],
) -> Result<(Vec<Predicate>, Term), Refusal> {
    let mut translator = Translator::new(program);
    for predicate in program.predicates() {
        translator.define(Scope::Program, &predicate);
    }
    let query = translator.one_call(goal, &Context::new(Scope::Program, Culprit::Query));
    translator.note_names(bindings.iter().chain(&[&query.goal]).flat_map(|term| term.args()));
    while let Some(job) = translator.jobs.pop_front().or_else(|| translator.dispatch()) {
        translator.translate(job);
    }
    match translator.refusal_reachable_from(query.callee) {
        Some(refusal) => Err(refusal),
        None => Ok((translator.predicates, query.goal)),
    }
}

/// Whose predicates a clause sees first.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Scope {
    Program,
    Library,
}

#[derive(Clone)]
struct Context {
    scope: Scope,
    culprit: Culprit,
}

impl Context {
    fn new(scope: Scope, culprit: Culprit) -> Context {
        Context { scope, culprit }
    }
}

/// A clause waiting to be translated. Each control construct makes more, so nothing recurses.
struct Job {
    head: Call,
    body: Term,
    context: Context,
}

/// What one goal of a predicate means for whether U can run it.
enum Need {
    Callee(usize, Culprit, Indicator),
    Impossible(Refusal),
}

struct Translator<'p> {
    program: &'p Program,
    /// Starts the names that α makes up, and none of the program's.
    prefix: String,
    predicates: Vec<Predicate>,
    /// Those of each predicate.
    needs: Vec<Vec<Need>>,
    places: FxHashMap<(Scope, Indicator), usize>,
    jobs: VecDeque<Job>,
    /// The names that occur in arguments. The kernel cannot make others, so a variable goal has one.
    names: FxHashSet<Atom>,
    dispatched: FxHashSet<Indicator>,
}

impl<'p> Translator<'p> {
    fn new(program: &'p Program) -> Self {
        let dollars = |p: &Indicator| p.name.as_str().bytes().take_while(|&b| b == b'$').count();
        let longest = program.predicates().iter().map(dollars).max().unwrap_or(0);
        Translator {
            program,
            prefix: "$".repeat(longest + 1),
            predicates: Vec::new(),
            needs: Vec::new(),
            places: FxHashMap::default(),
            jobs: VecDeque::new(),
            names: FxHashSet::default(),
            dispatched: FxHashSet::default(),
        }
    }

    fn translate(&mut self, Job { head, body, context }: Job) {
        let mut literals = Vec::new();
        for goal in body.conjuncts() {
            let first = literals.len();
            let translated = self.goal(goal, &context, &mut literals);
            let indicator = goal.indicator().unwrap_or_else(|| Indicator::new("call", 1));
            for literal in &literals[first..] {
                if let Literal::Call(call) | Literal::Once(call) = literal {
                    let need =
                        Need::Callee(call.callee, context.culprit.clone(), indicator.clone());
                    self.needs[head.callee].push(need);
                }
            }
            if let Err(reason) = translated {
                let refusal = Refusal { culprit: context.culprit.clone(), reason };
                let message = Term::atom(refusal.to_string());
                literals.push(Literal::Call(self.library_call("$refuse", vec![message])));
                self.needs[head.callee].push(Need::Impossible(refusal));
                break;
            }
        }
        self.note_names(head.goal.args().iter().chain(literals.iter().flat_map(Literal::args)));
        self.predicates[head.callee].rules.push(Rule { head: head.goal, body: literals });
    }

    fn goal(&mut self, goal: &Term, at: &Context, out: &mut Vec<Literal>) -> Result<(), Reason> {
        let (succeed, fail) = (Term::atom("true"), Term::atom("fail"));
        let Some((name, _)) = goal.functor() else {
            let Term::Var(_) = goal else { return Err(Reason::NotCallable(goal.clone())) };
            out.push(Literal::Call(self.library_call("call", vec![goal.clone()])));
            return Ok(());
        };
        match (name, goal.args()) {
            ("true", []) => {}
            ("!", []) => return Err(Reason::Cut),
            ("=..", [term, list]) => out.push(Literal::Univ([term.clone(), list.clone()])),
            ("once", [inner]) => out.push(Literal::Once(self.one_call(inner, at))),
            ("\\+", [inner]) => out.extend(self.if_then_else(inner, &fail, &succeed, at)),
            ("->", [test, then]) => out.extend(self.if_then_else(test, then, &fail, at)),
            (";", [either, or]) => match either.args_of("->") {
                Some([test, then]) => out.extend(self.if_then_else(test, then, or, at)),
                None => out.push(Literal::Call(self.auxiliary(goal, &[either, or], at))),
            },
            ("univ", [term, list]) if !self.is_own(goal, at.scope) => {
                out.push(Literal::Univ([term.clone(), list.clone()]));
            }
            _ => out.push(Literal::Call(self.call(goal, at.scope)?)),
        }
        Ok(())
    }

    /// A goal of any form as a call to one predicate, which is all that U's `once/1` takes.
    fn one_call(&mut self, goal: &Term, at: &Context) -> Call {
        let direct = goal.as_atom() == Some("fail") || self.is_own(goal, at.scope);
        let call = direct.then(|| self.call(goal, at.scope).ok()).flatten();
        call.unwrap_or_else(|| self.auxiliary(goal, &[goal], at))
    }

    /// Whether `goal` calls one of the program's predicates.
    fn is_own(&self, goal: &Term, scope: Scope) -> bool {
        let defined = |predicate| self.places.contains_key(&(scope, predicate));
        scope == Scope::Program && goal.indicator().is_some_and(defined)
    }

    /// A call to a new predicate over the variables of `goal`, with a clause for each of `bodies`.
    fn auxiliary(&mut self, goal: &Term, bodies: &[&Term], at: &Context) -> Call {
        let args: Vec<Term> = goal.variables().into_iter().map(Term::Var).collect();
        let callee = self.add_auxiliary(args.len());
        for body in bodies {
            self.add_clause(callee, args.clone(), body, at);
        }
        self.call_to(callee, args)
    }

    /// `once(test(Branch, ...)), branch(Branch, ...)`.
    fn if_then_else(&mut self, test: &Term, then: &Term, or: &Term, at: &Context) -> [Literal; 2] {
        let succeed = Term::atom("true");
        // A clause numbers its variables from 0, so one from the other end is new to it.
        let branch = Term::var(usize::MAX - self.predicates.len());
        let mut choice = |first: &Term, second: &Term| {
            let variables = Term::list([first.clone(), second.clone()]).variables();
            let args = |key| [key].into_iter().chain(variables.iter().copied().map(Term::Var));
            let callee = self.add_auxiliary(variables.len() + 1);
            self.add_clause(callee, args(Term::atom("then")).collect(), first, at);
            self.add_clause(callee, args(Term::atom("else")).collect(), second, at);
            self.call_to(callee, args(branch.clone()).collect())
        };
        [Literal::Once(choice(test, &succeed)), Literal::Call(choice(then, or))]
    }

    fn call(&mut self, goal: &Term, scope: Scope) -> Result<Call, Reason> {
        let predicate = goal.indicator().ok_or_else(|| Reason::NotCallable(goal.clone()))?;
        if scope == Scope::Program && self.program.is_tabled(&predicate) {
            return Err(Reason::Tabled(predicate));
        }
        let own = self.places.get(&(scope, predicate.clone())).copied();
        let Some(callee) = own.or_else(|| self.define(Scope::Library, &predicate)) else {
            let built_in = self.program.library_definition(&predicate).is_some();
            return Err(if built_in { Reason::BuiltIn } else { Reason::Undefined }(predicate));
        };
        Ok(self.call_to(callee, goal.args().to_vec()))
    }

    fn library_call(&mut self, name: &str, args: Vec<Term>) -> Call {
        let callee = self.define(Scope::Library, &Indicator::new(name, args.len()));
        self.call_to(callee.expect("the prelude defines it"), args)
    }

    fn call_to(&self, callee: usize, args: Vec<Term>) -> Call {
        Call { goal: Term::compound(&self.predicates[callee].indicator.name, args), callee }
    }

    /// The place of a predicate that is defined by clauses, which are queued when it is first met.
    fn define(&mut self, scope: Scope, predicate: &Indicator) -> Option<usize> {
        if let Some(&place) = self.places.get(&(scope, predicate.clone())) {
            return Some(place);
        }
        let clauses = self.clauses(scope, predicate)?;
        // The paper's U takes the head `v(X)` for a variable, which matches any goal.
        let keeps_name = scope == Scope::Program && *predicate != Indicator::new("v", 1);
        let prefix = if keeps_name { "" } else { &self.prefix };
        let place =
            self.add(Indicator::new(format!("{prefix}{}", predicate.name), predicate.arity));
        self.places.insert((scope, predicate.clone()), place);
        for (head, body, culprit) in clauses {
            self.add_clause(place, head.args().to_vec(), &body, &Context::new(scope, culprit));
        }
        Some(place)
    }

    fn clauses(&self, scope: Scope, predicate: &Indicator) -> Option<Vec<(Term, Term, Culprit)>> {
        if scope == Scope::Program {
            let clauses = self.program.clauses(predicate)?.into_iter().map(Arc::new);
            return Some(
                clauses.map(|c| (c.head.clone(), c.body.clone(), Culprit::Clause(c))).collect(),
            );
        }
        let clauses = match prelude::clauses(predicate) {
            Some(clauses) => clauses.to_vec(),
            None if *predicate == Indicator::new("fail", 0) => Vec::new(),
            None => {
                let clauses =
                    self.program.library_definition(predicate).filter(|c| !c.is_empty())?;
                clauses.into_iter().map(|clause| (clause.head, clause.body)).collect()
            }
        };
        Some(clauses.into_iter().map(|(head, body)| (head, body, Culprit::Library)).collect())
    }

    fn add(&mut self, indicator: Indicator) -> usize {
        self.predicates.push(Predicate { indicator, rules: Vec::new() });
        self.needs.push(Vec::new());
        self.predicates.len() - 1
    }

    fn add_auxiliary(&mut self, arity: usize) -> usize {
        self.add(Indicator::new(format!("{}{}", self.prefix, self.predicates.len()), arity))
    }

    fn add_clause(&mut self, callee: usize, args: Vec<Term>, body: &Term, at: &Context) {
        let head = self.call_to(callee, args);
        self.jobs.push_back(Job { head, body: body.clone(), context: at.clone() });
    }

    fn note_names<'t>(&mut self, terms: impl Iterator<Item = &'t Term>) {
        let names = terms.flat_map(Term::subterms).filter_map(Term::indicator);
        self.names.extend(names.map(|indicator| indicator.name));
    }

    /// If there are variable goals, queues clauses for the predicates they may call that have none
    /// yet, and returns the first.
    fn dispatch(&mut self) -> Option<Job> {
        let place = |name| self.places.get(&(Scope::Library, Indicator::new(name, 1))).copied();
        let (known, run) = (place("$known")?, place("$run")?);
        let constructs = [("fail", 0), ("once", 1), ("\\+", 1), ("=..", 2)];
        let library = self.program.library_predicates().into_iter().filter(|predicate| {
            self.names.contains(&predicate.name)
                && self.clauses(Scope::Library, predicate).is_some()
        });
        let candidates: Vec<Indicator> = (self.program.predicates().into_iter())
            .chain(constructs.map(|(name, arity)| Indicator::new(name, arity)))
            .chain(prelude::public().cloned())
            .chain(library)
            .filter(|predicate| self.names.contains(&predicate.name))
            .collect();
        let at = Context::new(Scope::Program, Culprit::Library);
        for predicate in candidates {
            let goal = most_general_goal(&predicate);
            if self.dispatched.insert(predicate) {
                self.add_clause(known, vec![goal.clone()], &Term::atom("true"), &at);
                self.add_clause(run, vec![goal.clone()], &goal, &at);
            }
        }
        self.jobs.pop_front()
    }

    /// The nearest goal that U cannot run, leaving out those that only a variable goal can reach. One
    /// inside the library is blamed on the clause that called the library.
    fn refusal_reachable_from(&self, query: usize) -> Option<Refusal> {
        let run = self.places.get(&(Scope::Library, Indicator::new("$run", 1)));
        let mut seen: FxHashSet<usize> = run.into_iter().copied().chain([query]).collect();
        let mut queue: VecDeque<(usize, Option<Refusal>)> = [(query, None)].into();
        while let Some((place, blame)) = queue.pop_front() {
            for need in &self.needs[place] {
                match need {
                    Need::Impossible(refusal) => {
                        let in_library = matches!(refusal.culprit, Culprit::Library);
                        return blame.filter(|_| in_library).or_else(|| Some(refusal.clone()));
                    }
                    Need::Callee(callee, ..) if !seen.insert(*callee) => {}
                    Need::Callee(callee, Culprit::Library, _) => {
                        queue.push_back((*callee, blame.clone()));
                    }
                    Need::Callee(callee, culprit, called) => {
                        let reason = Reason::BuiltIn(called.clone());
                        queue.push_back((
                            *callee,
                            Some(Refusal { culprit: culprit.clone(), reason }),
                        ));
                    }
                }
            }
        }
        None
    }
}
