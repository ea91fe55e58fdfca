//! Compiles one clause for the lean U.

use mi_term::{Term, Var};
use rustc_hash::{FxHashMap, FxHashSet};

use super::instruction::{self, Instruction};
use super::stack::{Slot, Stack};
use crate::kernel::{Call, Literal};

/// The code of the clause whose head has these arguments.
pub(super) fn compile(args: &[Term], body: &[Literal]) -> Term {
    let (goals, last) = match body {
        [goals @ .., Literal::Call(last)] => (goals, Some(last)),
        goals => (goals, None),
    };
    let mut compiler = Compiler::default();
    for term in args.iter().chain(body.iter().flat_map(Literal::args)).flat_map(Term::subterms) {
        if let Term::Var(var) = term {
            *compiler.uses.entry(*var).or_default() += 1;
        }
    }
    let last = last.map(|call| (stack_of(call.goal.args()), call.callee));
    let kept = compiler.match_head(args, last.as_ref().map(|(stack, _)| stack));
    goals.iter().for_each(|goal| compiler.run(goal));
    let end = match &last {
        Some((stack, callee)) => {
            compiler.become_stack(stack, kept);
            Term::var(*callee)
        }
        None => {
            compiler.stack.settle(&[]);
            instruction::done()
        }
    };
    compiler.stack.into_code().into_iter().rfold(end, |next, instruction| instruction.before(next))
}

/// `[A1, ..., An-1|An]`.
fn stack_of(args: &[Term]) -> Term {
    match args {
        [items @ .., tail] => Term::list_with_tail(items.iter().cloned(), tail.clone()),
        [] => Term::nil(),
    }
}

/// The items of a list, and what it ends in.
fn spine(mut list: &Term) -> (Vec<&Term>, &Term) {
    let mut items = Vec::new();
    while let Some([head, tail]) = list.args_of(".") {
        items.push(head);
        list = tail;
    }
    (items, list)
}

/// The same for every clone of a compound term.
fn identity(term: &Term) -> *const Term {
    term.args().as_ptr()
}

/// Whether the bottom of the head's stack is also the bottom of the last goal's.
#[derive(Clone, Copy)]
enum Bottom {
    Shared,
    Unused,
}

/// A ground term waits, because the term round it may be ground too and then costs no more.
enum Operand {
    Ground(Term),
    Stacked(Slot),
}

#[derive(Default)]
struct Compiler {
    stack: Stack,
    /// How many occurrences of each variable are still to be compiled.
    uses: FxHashMap<Var, usize>,
    stacked: FxHashSet<Var>,
    /// Slots that have yet to be unified with a term, the next one last.
    patterns: Vec<(Slot, Term)>,
    /// The compound terms among the patterns that are not ground.
    with_variables: FxHashSet<*const Term>,
    temporaries: usize,
}

impl Compiler {
    fn match_head(&mut self, args: &[Term], last: Option<&Term>) -> Bottom {
        if args.is_empty() {
            return Bottom::Unused;
        }
        let head = stack_of(args);
        self.find_variables(&head);
        let (items, tail) = spine(&head);
        let shared = self.uses_of(tail) == 2 && last.is_some_and(|last| spine(last).1 == tail);
        if shared || self.uses_of(tail) == 1 {
            let slots = self.slots_for(&items);
            self.stack = Stack::new(slots, args.len() - 1);
        } else {
            self.apply_and_match(Instruction::Wrap, &[], &[&head]);
        }
        self.match_patterns();
        if shared { Bottom::Shared } else { Bottom::Unused }
    }

    /// One pass, where asking at each cell of a list would be quadratic.
    fn find_variables(&mut self, pattern: &Term) {
        pattern.fold(|term, mut inside| {
            let found = inside.any(|found| found);
            if found {
                self.with_variables.insert(identity(term));
            }
            found || matches!(term, Term::Var(_))
        });
    }

    fn match_patterns(&mut self) {
        while let Some((slot, pattern)) = self.patterns.pop() {
            let ground = !self.with_variables.contains(&identity(&pattern));
            match (pattern.functor(), pattern.args()) {
                (Some((".", _)), [head, tail]) if !ground => {
                    let (instruction, parts) = match (self.is_void(head), self.is_void(tail)) {
                        (true, _) => (Instruction::Tail, vec![tail]),
                        (false, true) => (Instruction::Head, vec![head]),
                        (false, false) => (Instruction::Open, vec![head, tail]),
                    };
                    self.apply_and_match(instruction, &[slot], &parts);
                }
                (Some((name, _)), [arg]) if !ground => {
                    let name = self.build(&Term::atom(name));
                    self.apply_and_match(Instruction::Unary, &[slot, name], &[arg]);
                }
                _ => {
                    let built = self.build(&pattern);
                    self.stack.apply(Instruction::Same, &[built, slot], &[]);
                }
            }
        }
    }

    fn run(&mut self, goal: &Literal) {
        let (instruction, inputs, output) = match goal {
            Literal::Call(Call { goal, callee }) => {
                (Instruction::Call(*callee), vec![stack_of(goal.args())], None)
            }
            Literal::Once(Call { goal, callee }) => {
                (Instruction::Once(*callee), vec![stack_of(goal.args())], None)
            }
            Literal::Univ([term, list]) => match list.as_list().as_deref() {
                Some(&[name, arg]) => {
                    self.find_variables(arg);
                    (Instruction::Unary, vec![term.clone(), name.clone()], Some(arg))
                }
                _ => (Instruction::Univ, vec![term.clone(), list.clone()], None),
            },
        };
        let inputs = self.build_all(inputs.iter());
        self.stack.settle(&inputs);
        self.apply_and_match(instruction, &inputs, output.as_slice());
        self.match_patterns();
    }

    /// Turns the stack into that of the last goal.
    fn become_stack(&mut self, target: &Term, bottom: Bottom) {
        match bottom {
            Bottom::Shared => {
                let dead = self.stack.slots().filter(|slot| self.is_dead(*slot));
                for slot in dead.collect::<Vec<_>>() {
                    self.stack.apply(Instruction::Drop, &[slot], &[]);
                }
                let items = self.build_all(spine(target).0.into_iter());
                self.stack.settle(&items);
            }
            Bottom::Unused => {
                let target = [self.build(target)];
                self.stack.settle(&target);
                self.stack.apply(Instruction::Enter, &target, &[]);
            }
        }
    }

    /// Emits an instruction whose outputs are to be unified with `patterns`.
    fn apply_and_match(&mut self, instruction: Instruction, inputs: &[Slot], patterns: &[&Term]) {
        let outputs = self.slots_for(patterns);
        self.stack.apply(instruction, inputs, &outputs);
    }

    /// The first occurrence of a variable only names its slot, at no cost.
    fn slots_for(&mut self, patterns: &[&Term]) -> Vec<Slot> {
        let waiting = self.patterns.len();
        let slots = (patterns.iter())
            .map(|pattern| match pattern {
                Term::Var(var) if self.stacked.insert(*var) => {
                    self.use_up(*var);
                    Slot::Variable(*var)
                }
                _ => {
                    let slot = self.temporary();
                    self.patterns.push((slot, Term::clone(pattern)));
                    slot
                }
            })
            .collect();
        self.patterns[waiting..].reverse();
        slots
    }

    /// Builds the last first, which leaves the first on top.
    fn build_all<'t>(&mut self, terms: impl DoubleEndedIterator<Item = &'t Term>) -> Vec<Slot> {
        let mut slots: Vec<Slot> = terms.rev().map(|term| self.build(term)).collect();
        slots.reverse();
        slots
    }

    fn build(&mut self, term: &Term) -> Slot {
        let operand = term.fold(|term, args| match term {
            Term::Var(var) => Operand::Stacked(self.variable(*var)),
            Term::Compound(compound) => {
                let mut args: Vec<Operand> = args.collect();
                if args.iter().all(|arg| matches!(arg, Operand::Ground(_))) {
                    return Operand::Ground(term.clone());
                }
                let is_list = term.functor() == Some((".", 2));
                if !is_list {
                    args.insert(0, Operand::Ground(Term::atom(compound.name())));
                    args.push(Operand::Ground(Term::nil()));
                }
                let list = args.into_iter().rev().reduce(|tail, head| self.cons(head, tail));
                let list = self.on_stack(list.unwrap_or(Operand::Ground(Term::nil())));
                Operand::Stacked(if is_list { list } else { self.push(Instruction::Make, &[list]) })
            }
            atomic => Operand::Ground(atomic.clone()),
        });
        self.on_stack(operand)
    }

    fn cons(&mut self, head: Operand, tail: Operand) -> Operand {
        match (head, tail) {
            (Operand::Ground(head), Operand::Ground(tail)) => {
                Operand::Ground(Term::cons(head, tail))
            }
            (head, tail) => {
                let (tail, head) = (self.on_stack(tail), self.on_stack(head));
                Operand::Stacked(self.push(Instruction::Close, &[head, tail]))
            }
        }
    }

    /// The last occurrence of a variable takes its slot, and the others a copy.
    fn variable(&mut self, var: Var) -> Slot {
        let home = Slot::Variable(var);
        if self.stacked.insert(var) {
            self.stack.apply(Instruction::Fresh, &[], &[home]);
        }
        if self.use_up(var) == 0 {
            return home;
        }
        let copy = self.temporary();
        self.stack.apply(Instruction::Copy, &[home], &[copy, home]);
        copy
    }

    fn on_stack(&mut self, operand: Operand) -> Slot {
        match operand {
            Operand::Ground(term) => self.push(Instruction::Const(term), &[]),
            Operand::Stacked(slot) => slot,
        }
    }

    fn push(&mut self, instruction: Instruction, inputs: &[Slot]) -> Slot {
        let result = self.temporary();
        self.stack.apply(instruction, inputs, &[result]);
        result
    }

    fn temporary(&mut self) -> Slot {
        self.temporaries += 1;
        Slot::Temporary(self.temporaries)
    }

    /// Counts off one occurrence, and returns how many are left.
    fn use_up(&mut self, var: Var) -> usize {
        let uses = self.uses.entry(var).or_default();
        *uses -= 1;
        *uses
    }

    fn uses_of(&self, term: &Term) -> usize {
        match term {
            Term::Var(var) => self.uses[var],
            _ => 0,
        }
    }

    /// Whether this is a variable that occurs nowhere else.
    fn is_void(&self, term: &Term) -> bool {
        matches!(term, Term::Var(var) if self.uses[var] == 1 && !self.stacked.contains(var))
    }

    fn is_dead(&self, slot: Slot) -> bool {
        matches!(slot, Slot::Variable(var) if self.uses[&var] == 0)
    }
}
