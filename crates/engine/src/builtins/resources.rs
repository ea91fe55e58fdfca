//! Clocks, counters, and the steps that `library/limits.pl` is made of.

use std::time::Duration;

use crate::atoms::atom;
use crate::cell::{Cell, Cells};
use crate::diagnostic::Diagnostic;
use crate::fault::{Fallible, Fault, Truth};
use crate::heap::read_number;
use crate::machine::Core;

natives! {
    Effect "get_time" / 1 => get_time,
    Effect "sleep" / 1 => sleep,
    Effect "garbage_collect" / 0 => garbage_collect,
    Effect "set_prolog_stack" / 2 => set_prolog_stack,
    Effect "$usage" / 3 => usage,
    Effect "$seed_random" / 1 => seed_random,
    Effect "$start_timer" / 2 => start_timer,
    Effect "$stop_timer" / 1 => stop_timer,
    Sealed "$meter" / 1 => |core, [meter]| Ok(core.heap.unify(meter, core.meter())),
    Sealed "$set_meter" / 1 => set_meter,
    Sealed "$wake_meter" / 0 => wake_meter,
    Sealed "$inferences" / 1 => |core, [count]| Ok(core.heap.unify(count, Cell::int(core.meters.inferences))),
    Sealed "$choice_height" / 1 => |core, [height]| Ok(core.heap.unify(height, Cell::count(core.height()))),
}

fn get_time(core: &mut Core, [time]: [Cell; 1]) -> Truth {
    let now = core.heap.float(core.program.environment.host.clock.now().as_secs_f64());
    Ok(core.heap.unify(time, now))
}

fn duration(core: &Core, seconds: Cell) -> Fallible<Duration> {
    if !seconds.is_number() {
        return Err(Fault::expected(atom::FLOAT, seconds));
    }
    let seconds = read_number(&core.heap, seconds).to_float()?.max(0.0);
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

fn sleep(core: &mut Core, [seconds]: [Cell; 1]) -> Truth {
    const NAP: Duration = Duration::from_millis(10);
    let clock = &core.program.environment.host.clock;
    let end = clock.elapsed().saturating_add(duration(core, seconds)?);
    // If the console has gone, the next write says so.
    let _ = core.program.environment.host.console.flush();
    while let Some(left) = end.checked_sub(clock.elapsed()).filter(|left| !left.is_zero()) {
        core.budget.check_time()?;
        clock.sleep(left.min(NAP));
    }
    Ok(true)
}

fn garbage_collect(core: &mut Core, []: [Cell; 0]) -> Truth {
    core.collect_soon();
    Ok(true)
}

/// The host sets the one limit on memory, and there is nothing else to tune.
fn set_prolog_stack(core: &mut Core, [stack, setting]: [Cell; 2]) -> Truth {
    let text = |name| core.program.atoms.text(name);
    if !["local", "global", "trail", "argument"].contains(&text(core.atom(stack)?)) {
        return Err(Fault::existence(atom::STACK, stack));
    }
    let functor = core.heap.functor(setting).filter(|functor| functor.arity() == 1);
    let name = functor.ok_or_else(|| Fault::expected(atom::COMPOUND, setting))?.name();
    let message = format!("the setting {} of set_prolog_stack/2 has no effect here", text(name));
    let hint = match text(name) {
        "limit" => {
            format!("the limit is {} bytes, which `--max-memory` changes", core.budget.memory_limit)
        }
        "min_free" | "low" | "factor" | "spare" => "the stacks grow as they need to".into(),
        _ => return Err(Fault::domain(atom::STACK_PARAMETER, Cell::atom(name))),
    };
    core.report(Diagnostic::warning(message).with_hint(hint));
    Ok(true)
}

fn usage(core: &mut Core, [calls, bytes, collections]: [Cell; 3]) -> Truth {
    let (used, budget, pacer) = (core.memory_in_use(), &core.budget, &core.pacer);
    Ok(core.heap.unify(calls, Cell::int(budget.calls() as i64))
        && core.heap.unify(bytes, Cell::count(used))
        && core.heap.unify(collections, Cell::count(pacer.collections as usize)))
}

fn seed_random(core: &mut Core, [seed]: [Cell; 1]) -> Truth {
    core.builtins.surroundings.random = match seed.as_int() {
        Some(seed) => fastrand::Rng::with_seed(seed as u64),
        None => fastrand::Rng::new(),
    };
    Ok(true)
}

fn start_timer(core: &mut Core, [seconds, timer]: [Cell; 2]) -> Truth {
    let position = core.budget.start_timer(duration(core, seconds)?)?;
    Ok(core.heap.unify(timer, Cell::count(position)))
}

fn stop_timer(core: &mut Core, [timer]: [Cell; 1]) -> Truth {
    core.budget.stop_timer(core.natural(timer)?);
    Ok(true)
}

fn set_meter(core: &mut Core, [meter]: [Cell; 1]) -> Truth {
    core.set_meter(meter);
    Ok(true)
}

/// Backtracking is about to put a meter back in force.
fn wake_meter(core: &mut Core, []: [Cell; 0]) -> Truth {
    core.budget.sound_alarm();
    Ok(true)
}
