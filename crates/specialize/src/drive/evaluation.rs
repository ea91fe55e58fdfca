//! Has the machine run a built-in whose result is the same whenever it runs.

use mi_engine::{End, Interpreter, Limits, Machine, Query};
use mi_term::{Indicator, Term};
use rustc_hash::FxHashMap;

use super::Driver;
use crate::code::{Behaviour, Body};
use crate::reach::lists;
use crate::source::MOST_CLAUSES;
use crate::store::{Mode, Node, Origin, Stop, Store, Work};
use crate::tree::{Task, Tree};

const MOST_ANSWERS: usize = 8;
/// A result whose text is longer is computed when it is needed.
const LONGEST_RESULT: usize = 1000;
const MOST_MEMORY: usize = 16 << 20;
/// What a run costs, in visits to a node.
const COST: usize = 200;

const TYPE_TESTS: &str =
    "var nonvar atom number atomic compound callable integer float rational string";
const TESTS: &str = "is_list ground @< @> @=< @>= =@= \\=@=";
const ARITHMETIC: &str = "is < > =< >= =:= =\\= succ plus";
const FUNCTIONS: &str = "=.. functor compare copy_term atom_length atom_chars atom_codes atom_number
    atom_string char_code number_codes number_chars upcase_atom downcase_atom string_chars string_codes
    string_length msort keysort memberchk";
const RELATIONS: &str =
    "arg between length atom_concat string_concat sub_atom atomic_list_concat nth0 nth1
    last reverse sort sum_list max_list min_list numlist select";
const CHANCE: &str = "random random_float cputime realtime";

/// What a run gave.
enum Run {
    Answers(Vec<Term>),
    Error,
    TooMuch,
}

impl Driver<'_> {
    /// The arguments have been dereferenced.
    pub(super) fn evaluate(&mut self, name: &str, args: &[Node], task: Task) -> Work<Tree> {
        let behaviours = [
            (TYPE_TESTS, Behaviour::Harmless),
            (TESTS, Behaviour::Harmless),
            (ARITHMETIC, Behaviour::Checked),
            (FUNCTIONS, Behaviour::Checked),
            (RELATIONS, Behaviour::Any),
        ];
        let pure = behaviours.into_iter().find(|(names, _)| lists(names, name));
        let behaviour = pure.map_or(Behaviour::Any, |(_, behaviour)| behaviour);
        let Some(question) = self.question(name, args, &task, pure.is_some())? else {
            return self.leave(task, behaviour);
        };
        let (mut bindings, mut knots) = (task.bindings.clone(), Body::new());
        let goal = bindings.export(&mut self.store, question.goal, &mut knots)?;
        let is_chance = |own: &Term| own.functor().is_some_and(|(name, _)| lists(CHANCE, name));
        if !knots.is_empty() || lists(ARITHMETIC, name) && goal.subterms().any(is_chance) {
            return self.leave(task, behaviour);
        }
        let result = bindings.export(&mut self.store, question.result, &mut knots)?;
        let is_plain = |answer: &Term| {
            let mut parts = answer.subterms();
            answer.subterms().nth(LONGEST_RESULT).is_none()
                && answer.to_string().len() <= LONGEST_RESULT
                && !parts.any(|part| matches!(part, Term::Float(own) if !own.is_finite()))
        };
        match self.run(result, goal, MOST_ANSWERS)? {
            Run::Answers(answers) if answers.iter().all(is_plain) => {
                let branches = answers.iter().map(|answer| {
                    let answer = self.store.import_computed(answer);
                    self.unify([question.receiver, answer], &task)
                });
                Ok(Tree::or(None, branches.collect::<Work<Vec<Tree>>>()?))
            }
            Run::Error => self.raise(task),
            _ => self.leave(task, behaviour),
        }
    }

    /// A goal with nothing unknown that fares as the task's does, if there is one.
    fn question(
        &mut self,
        name: &str,
        args: &[Node],
        task: &Task,
        is_pure: bool,
    ) -> Work<Option<Question>> {
        let (store, bindings) = (&mut self.store, &task.bindings);
        let nothing = store.atom("true");
        let top = |store: &mut Store, term: Node| {
            let blanks: Vec<Node> =
                (0..store.args(term).len()).map(|_| store.variable(Mode::Fresh)).collect();
            store.compound(store.name(term), &blanks, Origin::Computed)
        };
        let (args, result) = match (name, args) {
            (_, &[term]) if lists(TYPE_TESTS, name) => (vec![top(store, term)], nothing),
            ("predicate_property", &[head, property]) => {
                let predicate =
                    store.functor(head).map(|(name, arity)| Indicator::new(name, arity));
                let described =
                    predicate.as_ref().and_then(|own| self.source.program.describe(own));
                let is_settled = match store.functor(property) {
                    _ if predicate.is_none_or(|own| own.name == ":") => false,
                    Some(("built_in", 0)) => true,
                    Some(("dynamic" | "defined", 0)) => {
                        described.is_some_and(|own| !own.is_dynamic)
                    }
                    _ => false,
                };
                let args = [top(store, head), property];
                return Ok(is_settled.then(|| Question {
                    goal: store.make(name, &args),
                    result: nothing,
                    receiver: nothing,
                }));
            }
            ("is", &[result, expression]) if bindings.variables(store, expression)?.is_empty() => {
                let value = store.variable(Mode::Fresh);
                let goal = store.make(name, &[value, expression]);
                return Ok(Some(Question { goal, result: value, receiver: result }));
            }
            ("length" | "is_list", [list, rest @ ..]) => {
                let (items, tail) = bindings.spine(store, *list);
                let blanks = items.iter().fold(tail, |tail, _| store.make(".", &[nothing, tail]));
                let args = [&[blanks], rest].concat();
                let result = store.make(name, &[&[tail], rest].concat());
                (args, result)
            }
            _ if is_pure => (args.to_vec(), task.goal),
            _ => return Ok(None),
        };
        let goal = store.make(name, &args);
        // Two variables would have an order.
        let is_closed = bindings.variables_in_mode(store, goal, Mode::Unknown)?.is_empty()
            && (result == nothing || bindings.variables(store, goal)?.len() <= 1);
        Ok(is_closed.then_some(Question { goal, result, receiver: result }))
    }

    /// `clause/2`, for a predicate whose clauses cannot change.
    pub(super) fn read_clauses(&mut self, head: Node, task: Task) -> Work<Tree> {
        let program = self.source.program;
        let predicate = self.store.functor(head).map(|(name, arity)| Indicator::new(name, arity));
        let is_static = |own: &Indicator| {
            own.name != ":" && program.describe(own).is_some_and(|own| !own.is_dynamic)
        };
        let body = task.bindings.deref(self.store.args(task.goal)[1]);
        // Any other body might be an error.
        let is_goal = task.bindings.mode(&self.store, body) == Some(Mode::Fresh)
            || self.store.functor(body).is_some();
        let Some(Indicator { name, arity }) = predicate.filter(is_static).filter(|_| is_goal)
        else {
            return self.leave(task, Behaviour::Any);
        };
        let key = (self.store.name(head), arity);
        if !self.source.readable.contains_key(&key) {
            let head = Term::compound(name, (1..=arity).map(Term::var));
            let goal = Term::compound("clause", [head, Term::var(0)]);
            let templates = match self.run(goal.clone(), goal, MOST_CLAUSES)? {
                Run::Answers(clauses) if !clauses.iter().any(names_a_helper) => clauses,
                Run::Error => return self.raise(task),
                Run::Answers(_) | Run::TooMuch => return self.leave(task, Behaviour::Any),
            };
            let import = |clause: &Term| {
                let fact = Term::compound(":-", [clause.clone(), Term::atom("true")]);
                self.store.import(&fact, &mut FxHashMap::default())
            };
            let templates = templates.iter().map(import).collect();
            self.source.readable.insert(key, templates);
        }
        self.unfold(&self.source.readable[&key].clone(), task)
    }

    /// The instances of a term for the answers of a goal.
    fn run(&mut self, result: Term, goal: Term, most: usize) -> Work<Run> {
        self.store.charge(COST);
        let mut numbers = FxHashMap::default();
        let both = Term::compound("-", [result, goal]).map_variables(|own| {
            let next = numbers.len() + 1;
            Term::var(*numbers.entry(own).or_insert(next))
        });
        let [result, goal] = [0, 1].map(|side| both.args()[side].clone());
        let goal = Term::compound(",", [goal, Term::compound("=", [Term::var(0), result])]);
        let limits = Limits::clone(self.limits).with_max_memory(MOST_MEMORY);
        let query = Query::new(goal, ["Result"], self.sealed.syntax()).with_limits(limits);
        let mut machine = Machine::new();
        let mut search = machine.solve(&self.sealed, &query);
        let answers: Vec<_> = search.by_ref().take(most + 1).collect();
        // A cyclic answer has bindings beside that of the result.
        let is_finite = answers.iter().all(|answer| answer.bindings().count() == 1);
        Ok(match search.finish().end {
            End::Exhausted if is_finite => {
                Run::Answers(answers.iter().map(|own| own.values()[0].clone()).collect())
            }
            End::Error(exception) if answers.is_empty() && !is_resource_error(&exception.ball) => {
                Run::Error
            }
            _ => match self.watchdog.check() {
                Some(limit) => return Err(Stop::Limit(limit)),
                None => Run::TooMuch,
            },
        })
    }
}

/// No other Prolog has the library's helpers.
fn names_a_helper(clause: &Term) -> bool {
    clause.subterms().filter_map(Term::functor).any(|(name, _)| name.starts_with('$'))
}

fn is_resource_error(ball: &Term) -> bool {
    ball.args().first().and_then(Term::functor) == Some(("resource_error", 1))
}

struct Question {
    goal: Node,
    /// A term over the goal's variables.
    result: Node,
    /// What each instance of the result is unified with.
    receiver: Node,
}
