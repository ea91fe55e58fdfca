//! The handler of each instruction. What one means is in the file for its topic.

use super::cursors::Purpose;
use super::{Bounce, Core, Event, Handler};
use crate::arith::{Binary, Comparison};
use crate::cell::Cell;
use crate::code::{Code, Instr, Loc, Place};
use crate::raw::impossible;

/// Counts from this up share a handler.
const MANY: usize = 7;

/// Defines `handler` from rows of `Pattern, [Operands] => Body`.
///
/// A body is compiled once for each way that its operands can be registers or slots. It is also
/// compiled for each comparison that stands before a `;`, and for each small value after `count`.
/// So none of that is tested at run time.
macro_rules! handlers {
    (|$core:ident, $at:ident| $($pattern:pat, $operands:tt => $body:expr,)*) => {
        #[allow(unused_variables, unused_parens, reason = "one pattern serves two matches")]
        pub(super) fn handler(instr: Instr) -> Handler {
            match instr {
                Instr::Native { id, .. } => id.native().run,
                $($pattern => {
                    fn run<const CASE: usize>($core: &mut Core, $at: Code) -> Bounce {
                        let ($pattern) = $at.instr else { impossible() };
                        assume_case!($operands);
                        $body
                    }
                    choose_case!($operands)
                })*
            }
        }
    };
}

macro_rules! assume_case {
    ([]) => {};
    ([count $count:ident]) => {
        let $count = if CASE < MANY { CASE } else { $count as usize };
    };
    ([$wanted:ident; $($place:ident),+]) => {
        let $wanted = Comparison::ALL[CASE / 4];
        assume_case!([$($place),+]);
    };
    ([$($place:ident),+]) => {
        let mut slots = (0..).map(|position| CASE >> position & 1 == 1);
        $(let $place = Place { loc: $place.into(), is_slot: slots.next() == Some(true) };)+
    };
}

macro_rules! choose_case {
    ([]) => { run::<0> };
    ([count $count:ident]) => { choose_case!(MANY.min($count as usize) => 0 1 2 3 4 5 6 7) };
    ([$wanted:ident; $($place:ident),+]) => {
        choose_case!($wanted as usize * 4 + Loc::slots_among(&[$($place),+])
            => 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23)
    };
    ([$a:ident]) => { choose_case!([$a] of 0 1) };
    ([$a:ident, $b:ident]) => { choose_case!([$a, $b] of 0 1 2 3) };
    ([$a:ident, $b:ident, $c:ident]) => { choose_case!([$a, $b, $c] of 0 1 2 3 4 5 6 7) };
    ([$($four:ident),+]) => { choose_case!([$($four),+] of 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15) };
    ([$($place:ident),+] of $($case:literal)+) => {
        choose_case!(Loc::slots_among(&[$(Loc::from($place)),+]) => $($case)+)
    };
    ($index:expr => $($case:literal)+) => { [$(run::<$case> as Handler),+][$index] };
}

handlers! {
    |core, at|

    Instr::GetConst { from, value }, [from] =>
        core.match_constant(at, core.get(from), value),
    Instr::GetValue { left, right }, [left, right] =>
        core.match_value(at, core.get(left), core.get(right)),
    Instr::GetListNewNew { from, head, tail }, [from, head, tail] =>
        core.get_list_new_new(at, from, head, tail),
    Instr::GetListValueNew { from, head, tail }, [from, head, tail] =>
        core.get_list_value_new(at, from, head, tail),
    Instr::GetList { from }, [from] => core.get_list(at, from),
    Instr::GetStruct { from, functor }, [from] => core.get_struct(at, from, functor),
    Instr::ArgNew(_) | Instr::ArgValue(_) | Instr::ArgConst(_) | Instr::Operands(_), [] =>
        core.go_on(at),

    Instr::Move { to, from }, [to, from] => core.put_cell(at, to, core.get(from)),
    Instr::Move2(to, [a, b]), [a, b] => core.move_all(at, to, [a, b]),
    Instr::Move3(to, [a, b, c]), [a, b, c] => core.move_all(at, to, [a, b, c]),
    Instr::Move4(to, [a, b, c, d]), [a, b, c, d] => core.move_all(at, to, [a, b, c, d]),
    Instr::PutConst { to, value }, [to] => core.put_cell(at, to, value),
    Instr::PutFloat { to, value }, [to] => core.put_float(at, to, value),
    Instr::PutNew { to, also }, [to, also] => core.put_new(at, to, also),
    Instr::PutPair { to, head, tail }, [to, head, tail] => core.put_pair(at, to, head, tail),
    Instr::PutCompound { to, functor }, [to] => core.put_compound(at, to, functor),
    Instr::PutGround { to, term }, [to] => core.put_ground(at, to, &term),

    Instr::Add { to, left, right }, [to, left, right] =>
        core.binary(at, Binary::Add, to, left, core.get(right)),
    Instr::Subtract { to, left, right }, [to, left, right] =>
        core.binary(at, Binary::Subtract, to, left, core.get(right)),
    Instr::AddConst { to, left, right }, [to, left] =>
        core.binary(at, Binary::Add, to, left, Cell::int(right.into())),
    Instr::Binary { op: op @ Binary::Multiply, to, left, right }, [to, left, right] =>
        core.binary(at, op, to, left, core.get(right)),
    Instr::Binary { op, to, left, right }, [to, left, right] =>
        core.binary(at, op, to, left, core.get(right)),
    Instr::BinaryConst { op: op @ Binary::Multiply, to, left, right }, [to, left] =>
        core.binary(at, op, to, left, Cell::int(right.into())),
    Instr::BinaryConst { op, to, left, right }, [to, left] =>
        core.binary(at, op, to, left, Cell::int(right.into())),
    Instr::Unary { op, to, from }, [to, from] => core.unary(at, op, to, from),
    Instr::Compare { wanted, left, right, otherwise }, [wanted; left, right] =>
        core.compare(at, wanted, left, core.get(right), otherwise),
    Instr::CompareConst { wanted, left, right, otherwise }, [wanted; left] =>
        core.compare(at, wanted, left, Cell::int(right.into()), otherwise),
    Instr::TestType { types, from, otherwise }, [from] =>
        core.go_on_if(at, core.has_type(from, types), otherwise),
    Instr::TestIdentical { wanted, left, right, otherwise }, [left, right] =>
        core.test_identical(at, wanted, left, right, otherwise),
    Instr::TestApart { left, right, otherwise }, [left, right] =>
        core.test_apart(at, left, right, otherwise),
    Instr::TestMayUnify { left, right, otherwise }, [left, right] =>
        core.go_on_if(at, !core.heap.clash(core.resolved(left), core.resolved(right)), otherwise),
    Instr::TakeArgument([position, term, to], skip), [position, term, to] =>
        core.take_argument(at, [position, term, to], skip),
    Instr::MatchArgument([position, term, with], skip), [position, term, with] =>
        core.match_argument(at, [position, term, with], skip),

    Instr::Allocate { size, saved }, [] => core.allocate_saving(at, size, saved),
    Instr::Call { tally, link, .. }, [] => {
        core.return_to = at.next();
        core.call(link, tally)
    },
    Instr::Execute { tally, link }, [] => core.call(link, tally),
    Instr::LeaveExecute { tally, link }, [] => {
        core.leave();
        core.call(link, tally)
    },
    Instr::Proceed, [] => core.jump(core.return_to),
    Instr::LeaveProceed, [] => core.leave_and(|core| core.jump(core.return_to)),
    Instr::ProceedResuming, [] => core.proceed_resuming(),
    Instr::LeaveProceedResuming, [] => core.leave_and(Core::proceed_resuming),
    Instr::Skip(distance), [] => core.jump(at.offset(distance as isize)),

    Instr::Switch { from, table }, [from] => core.switch(from, &table),
    Instr::Rank(ranking), [] => core.rank_any(&ranking),
    Instr::RankArguments(left, right, ranking), [] =>
        core.rank(core.registers[usize::from(left)], core.registers[usize::from(right)], &ranking),
    Instr::RankAgainst(left, right, ranking), [] =>
        core.rank(core.registers[usize::from(left)], Cell::int(right.into()), &ranking),
    Instr::Try(clause), [] => core.try_shallowly(clause, at.next()),
    Instr::Jump(clause), [] => core.step(clause),
    Instr::Neck { arity }, [count arity] => core.neck(at, arity),
    Instr::Scan(link), [] => {
        let found = core.scan(link, Purpose::Call);
        core.go_to(at, Ok(found))
    },
    Instr::ScanAgain, [] => {
        let found = core.scan_again();
        core.go_to(at, Ok(found))
    },

    Instr::TryBriefly { alternative }, [] =>
        core.settled(at, |core| core.try_shallowly(at.next(), at.offset(alternative as isize))),
    Instr::Commit, [] => core.settled(at, |core| {
        core.commit();
        core.go_on(at)
    }),
    Instr::TryElse { alternative, .. }, [] =>
        core.settled(at, |core| core.try_else(at, at.offset(alternative as isize))),
    Instr::Mark { to, below }, [to] =>
        core.put_cell(at, to, Cell::barrier(core.choices.len() - below as usize)),
    Instr::CutEarly { barrier }, [barrier] => core.settled(at, |core| {
        core.cut(core.get(barrier));
        core.go_on(at)
    }),
    Instr::Cut { barrier, .. }, [barrier] => core.settled(at, |core| core.cut_late(at, barrier)),
    Instr::SoftCut { barrier }, [] => core.settled(at, |core| {
        core.soft_cut(core.get(barrier));
        core.go_on(at)
    }),
    Instr::Fail, [] => core.fail(),
    Instr::Control(control), [] => {
        let found = core.control(control);
        core.go_to(at, found)
    },

    Instr::Enter { chains: true, arity, gate }, [count arity] => core.enter(at, &gate, arity, true),
    Instr::Enter { arity, gate, .. }, [count arity] => core.enter(at, &gate, arity, false),
    Instr::Dispatch(entry), [] => core.dispatch(&entry),
    Instr::Offer { link, entry }, [] => match core.links.get_mut(link).waives_offer() {
        true => core.dispatch(&entry),
        false => core.settled(at, |core| core.yield_event(Event::Offer(link), at)),
    },
    Instr::Chosen(kind), [] => {
        core.record_clause(kind);
        core.go_on(at)
    },
    Instr::Note { template, variables }, [] => core.note_any(at, template, variables, |_, _| ()),
    Instr::Note1(template, [a]), [a] => core.note(at, template, [a]),
    Instr::Note2(template, [a, b]), [a, b] => core.note(at, template, [a, b]),
    Instr::Note3(template, [a, b, c]), [a, b, c] => core.note(at, template, [a, b, c]),
    Instr::Open { template, variables }, [] =>
        core.note_any(at, template, variables, |core, record| core.observed.call = record),
    Instr::Resume, [] => {
        core.observed.call = core.call_of(core.frame);
        core.go_on(at)
    },
    Instr::Hook { clause, .. }, [] => core.settled(at, |core| {
        core.return_to = at.next();
        core.yield_event(Event::Clause(clause), at.next())
    }),
    Instr::Yield(event), [] => core.settled(at, |core| core.yield_event(event, at.next())),
}
