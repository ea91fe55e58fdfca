//! The loop that runs instructions. Each one's meaning is in the file for its topic.

use super::cursors::Purpose;
use super::{ChoiceKind, Core, Event, LinkId, StepKind};

use crate::cell::{Cell, Cells};
use crate::code::{Code, Entry, Instr, Otherwise, ShortMove, Tally};

impl Core {
    /// Runs until the layers or the caller are needed.
    pub(crate) fn run(&mut self) -> Event {
        let mut code = self.next;
        'run: loop {
            let next = code.next();
            let ahead = 'step: {
                'fail: {
                    macro_rules! goto {
                        ($target:expr) => {{
                            code = $target;
                            continue 'run;
                        }};
                    }
                    macro_rules! require {
                        ($success:expr) => {
                            if !$success {
                                break 'fail;
                            }
                        };
                    }
                    macro_rules! goto_or_fail {
                        ($target:expr) => {
                            match $target {
                                Some(target) => goto!(target),
                                None => break 'fail,
                            }
                        };
                    }
                    macro_rules! or_raise {
                        ($result:expr) => {
                            match $result {
                                Ok(value) => value,
                                Err(fault) => goto!(self.raise(fault, code)),
                            }
                        };
                    }
                    macro_rules! branch {
                        ($holds:expr, $otherwise:expr) => {
                            if !$holds {
                                require!($otherwise != Otherwise::FAIL);
                                goto!(code.offset($otherwise.0 as isize));
                            }
                        };
                    }

                    match *code {
                        Instr::GetConst { from, value } => {
                            require!(self.heap.unify_constant(self.get(from), value))
                        }
                        Instr::GetValue { left, right } => {
                            require!(self.heap.unify(self.get(left), self.get(right)))
                        }
                        Instr::GetListNewNew { from, head, tail } => {
                            require!(self.get_list_new_new(from, head, tail))
                        }
                        Instr::GetListValueNew { from, head, tail } => {
                            require!(self.get_list_value_new(from, head, tail))
                        }
                        Instr::GetList { from } => goto_or_fail!(self.get_list(from, next)),
                        Instr::GetStruct { from, functor } => {
                            goto_or_fail!(self.get_struct(from, functor, next))
                        }
                        Instr::ArgNew(_)
                        | Instr::ArgValue(_)
                        | Instr::ArgConst(_)
                        | Instr::Operands(_) => {}

                        Instr::Move { to, from } => self.set(to, self.get(from)),
                        Instr::Move2(moves) => self.move_all(moves),
                        Instr::Move3(moves) => self.move_all(moves),
                        Instr::PutConst { to, value } => self.set(to, value),
                        Instr::PutFloat { to, value } => {
                            let float = self.heap.float(value);
                            self.set(to, float);
                        }
                        Instr::PutNew { to, also } => {
                            let variable = self.heap.new_var();
                            self.set(to, variable);
                            self.set(also, variable);
                        }
                        Instr::PutPair { to, head, tail } => {
                            let list = self.heap.cons(self.get(head), self.get(tail));
                            self.set(to, list);
                        }
                        Instr::PutCompound { to, functor } => {
                            let term = self.heap.open(functor);
                            let after = self.write_arguments(next);
                            self.set(to, term);
                            goto!(after);
                        }
                        Instr::PutGround { to, term } => {
                            let term = self.heap.instantiate(&term);
                            self.set(to, term);
                        }

                        Instr::Add { to, left, right } => {
                            or_raise!(self.add(to, left, self.resolved(right)))
                        }
                        Instr::AddConst { to, left, right } => {
                            or_raise!(self.add(to, left, Cell::int(right.into())))
                        }
                        Instr::Subtract { to, left, right } => {
                            or_raise!(self.subtract(to, left, self.resolved(right)))
                        }
                        Instr::Binary { op, to, left, right } => {
                            or_raise!(self.binary(op, to, left, self.resolved(right)))
                        }
                        Instr::BinaryConst { op, to, left, right } => {
                            or_raise!(self.binary(op, to, left, Cell::int(right.into())));
                        }
                        Instr::Unary { op, to, from } => or_raise!(self.unary(op, to, from)),
                        Instr::Compare { wanted, left, right, otherwise } => {
                            branch!(
                                or_raise!(self.compare(wanted, left, self.resolved(right))),
                                otherwise
                            );
                        }
                        Instr::CompareConst { wanted, left, right, otherwise } => {
                            branch!(
                                or_raise!(self.compare(wanted, left, Cell::int(right.into()))),
                                otherwise
                            );
                        }
                        Instr::TestType { types, from, otherwise } => {
                            branch!(self.has_type(from, types), otherwise)
                        }
                        Instr::TestIdentical { wanted, left, right, otherwise } => {
                            branch!(
                                self.heap.identical(self.get(left), self.get(right)) == wanted,
                                otherwise
                            );
                        }
                        Instr::TestApart { left, right, otherwise } => {
                            branch!(self.are_apart(left, right), otherwise)
                        }
                        Instr::Native { id, .. } => {
                            require!(self.settle() && or_raise!((id.native().run)(self, code)))
                        }

                        Instr::Allocate { size, saved } => self.allocate_saving(size, saved),
                        Instr::Call { .. } | Instr::Execute { .. } | Instr::LeaveExecute { .. } => {
                            break 'step code;
                        }
                        Instr::Proceed => goto!(self.proceed()),
                        Instr::LeaveProceed => {
                            self.leave();
                            // Returning from deep recursion can make any amount of garbage without a call.
                            goto!(if self.budget.is_alarmed(self.heap.len()) {
                                self.attend_return()
                            } else {
                                self.proceed()
                            });
                        }
                        Instr::Skip(distance) => goto!(code.offset(distance as isize)),

                        Instr::Switch { from, table } => {
                            let term = self.resolved(from);
                            let target = if term.is_var() {
                                table.unbound
                            } else {
                                table.target(self.heap.key(term))
                            };
                            goto!(self.try_clause(target));
                        }
                        Instr::Rank(ranking) => goto!(self.try_clause(self.rank(&ranking))),
                        Instr::Try(clause) => {
                            self.push_choice(next, ChoiceKind::Plain);
                            goto!(self.open_clause(clause));
                        }
                        Instr::Jump(clause) => goto!(clause),
                        Instr::Neck { arity } => self.save_arguments(arity as usize),
                        Instr::Scan(link) => goto_or_fail!(self.scan(link, Purpose::Call)),
                        Instr::ScanAgain => goto_or_fail!(self.scan_again()),

                        Instr::TryBriefly { alternative } => {
                            require!(self.settle());
                            self.push_choice(code.offset(alternative as isize), ChoiceKind::Plain);
                        }
                        Instr::Commit => {
                            require!(self.settle());
                            self.pop_choice();
                        }
                        Instr::TryElse { alternative, .. } => {
                            require!(self.settle());
                            self.return_to = next;
                            self.push_choice(code.offset(alternative as isize), ChoiceKind::Plain);
                        }
                        Instr::Mark { to, below } => {
                            self.set(to, Cell::barrier(self.choices.len() - below as usize))
                        }
                        Instr::CutEarly { barrier } => {
                            require!(self.settle());
                            self.cut(self.get(barrier));
                        }
                        Instr::Cut { barrier, .. } => {
                            require!(self.settle());
                            let barrier = self.get(barrier);
                            if self.cut_needs_cleanup(barrier) {
                                goto!(self.cut_and_clean_up(barrier, next));
                            }
                            self.cut(barrier);
                        }
                        Instr::SoftCut { barrier } => {
                            require!(self.settle());
                            self.soft_cut(self.get(barrier));
                        }
                        Instr::Fail => break 'fail,
                        Instr::Control(control) => goto_or_fail!(or_raise!(self.control(control))),

                        Instr::Enter(gate) => {
                            let target = self.dispatch(&gate.entry);
                            let (kind, clause) = match *target {
                                Instr::Chosen(kind) => (kind, target.next()),
                                _ => (StepKind::UNCHOSEN, target),
                            };
                            if !self.record_call(gate.functor, kind) {
                                self.record_clause(StepKind::UNCHOSEN);
                                self.next = target;
                                return Event::TooDeep;
                            }
                            goto!(self.try_clause(clause));
                        }
                        Instr::Dispatch(entry) => goto!(self.dispatch(&entry)),
                        Instr::Offer { link, entry } => {
                            if self.links.get_mut(link).waives_offer() {
                                goto!(self.open_clause(self.dispatch(&entry)));
                            }
                            require!(self.settle());
                            return Event::Offer(link);
                        }
                        Instr::Chosen(kind) => {
                            self.record_clause(kind);
                            goto!(self.open_clause(next));
                        }
                        Instr::Note { template, variables } => {
                            self.record_goal(template, variables);
                            goto!(self.write_arguments(next));
                        }
                        Instr::Open { template, variables } => {
                            self.observed.call = self.record_goal(template, variables);
                            goto!(self.write_arguments(next));
                        }
                        Instr::Resume => self.observed.call = self.call_of(self.frame),
                        Instr::Hook { clause, .. } => {
                            require!(self.settle());
                            (self.return_to, self.next) = (next, next);
                            return Event::Clause(clause);
                        }
                        Instr::Yield(event) => {
                            require!(self.settle());
                            self.next = next;
                            return event;
                        }
                    }
                    break 'step next;
                }
                let alternative = self.backtrack();
                code = self.open_clause(alternative);
                continue 'run;
            };
            // Most runs of instructions end in a call, and a test for one costs less than a turn of the loop.
            let (link, tally) = match *ahead {
                Instr::Call { tally, link, .. } => {
                    self.return_to = ahead.next();
                    (link, tally)
                }
                Instr::Execute { tally, link } => (link, tally),
                Instr::LeaveExecute { tally, link } => {
                    self.leave();
                    (link, tally)
                }
                _ => {
                    code = ahead;
                    continue;
                }
            };
            code = self.call(link, tally);
        }
    }

    #[inline(always)]
    fn move_all<const N: usize>(&mut self, moves: [ShortMove; N]) {
        for (to, from) in moves.map(ShortMove::operands) {
            self.set(to, self.get(from));
        }
    }

    /// Calls a predicate whose arguments are in the registers.
    #[inline(always)]
    pub(super) fn call(&mut self, link: LinkId, tally: Tally) -> Code {
        if self.budget.spend(tally) || self.budget.is_alarmed(self.heap.len()) {
            return self.attend_call(link);
        }
        self.entry(link)
    }

    #[inline(always)]
    pub(super) fn entry(&mut self, link: LinkId) -> Code {
        let first = self.heap.resolve(self.slots[0]);
        self.slots[0] = first;
        self.links.entry(link)[first.tag() as usize]
    }

    /// Like `entry`, once the first argument has been resolved.
    #[inline(always)]
    fn dispatch(&self, entry: &Entry) -> Code {
        entry[self.slots[0].tag() as usize]
    }

    /// The resolved arguments of the native that this instruction calls.
    #[inline(always)]
    pub(crate) fn operands<const N: usize>(&self, at: Code) -> [Cell; N] {
        let mut arguments = [Cell::NIL; N];
        for (offset, three) in (0..).zip(arguments.chunks_mut(3)) {
            if let Instr::Native { operands, .. } | Instr::Operands(operands) = *at.offset(offset) {
                three
                    .iter_mut()
                    .zip(operands)
                    .for_each(|(argument, from)| *argument = self.resolved(from));
            }
        }
        arguments
    }

    /// Takes the steps that open a clause, if they come next, without a turn of the loop.
    #[inline(always)]
    fn open_clause(&mut self, code: Code) -> Code {
        let Instr::Allocate { size, saved } = *code else { return code };
        self.allocate_saving(size, saved);
        code.next()
    }

    /// Likewise opens a choice point first, if that comes next.
    #[inline(always)]
    fn try_clause(&mut self, code: Code) -> Code {
        let Instr::Try(clause) = *code else { return self.open_clause(code) };
        self.push_choice(code.next(), ChoiceKind::Plain);
        self.open_clause(clause)
    }

    /// Returns, and makes the caller's call the current one again if history is kept.
    #[inline(always)]
    fn proceed(&mut self) -> Code {
        let Instr::Resume = *self.return_to else { return self.return_to };
        self.observed.call = self.call_of(self.frame);
        self.return_to.next()
    }
}
