//! Lengths and parts of texts, by position. `library/text.pl` enumerates the positions.

use super::{Form, any_text, atom_text, atomic_text, is_strict, spelling, unify_text};
use crate::atoms::atom;
use crate::cell::Cell;
use crate::fault::{Fallible, Fault, Truth};
use crate::machine::Core;

natives! {
    Pure "atom_length" / 2 => |core, pair| length(core, pair, Form::Atom),
    Pure "string_length" / 2 => |core, pair| length(core, pair, Form::String),
    Pure "string_code" / 3 => string_code,
    Pure "$text_size" / 3 => size,
    Pure "$text_position" / 1 => |core, [position]| Ok(position.is_var() || core.natural(position)? < u32::MAX as usize),
    Pure "$text_slice" / 5 => slice,
    Pure "$text_find" / 4 => find,
}

fn length(core: &mut Core, [text, length]: [Cell; 2], form: Form) -> Truth {
    let strict = is_strict(core, form);
    let text = match spelling(core, text) {
        Some(spelled) if !strict && form == Form::Atom => spelled,
        _ if strict => atom_text(core, text, form)?,
        _ => any_text(core, text)?,
    };
    if !length.is_var() && core.integer(length)? < 0 && strict {
        return Err(Fault::domain(atom::NOT_LESS_THAN_ZERO, length));
    }
    let found = core.builtins.rulers.of(&text).length;
    Ok(core.heap.unify_constant(length, Cell::count(found)))
}

/// The length of a text that `sub_atom/5` or `sub_string/5` accepts.
fn size(core: &mut Core, [form, text, length]: [Cell; 3]) -> Truth {
    let text = atom_text(core, text, Form::named(form))?;
    let found = core.builtins.rulers.of(&text).length;
    Ok(core.heap.unify_constant(length, Cell::count(found)))
}

fn string_code(core: &mut Core, [index, text, code]: [Cell; 3]) -> Truth {
    let (index, text) = (core.natural(index)?, any_text(core, text)?);
    let ruler = core.builtins.rulers.of(&text);
    let found = index.checked_sub(1).and_then(|position| ruler.from(position)?.chars().next());
    Ok(found.is_some_and(|found| core.heap.unify_constant(code, Cell::count(found as usize))))
}

fn slice(core: &mut Core, [form, text, before, length, part]: [Cell; 5]) -> Truth {
    let text = atomic_text(core, text, atom::ATOM)?;
    let start = core.natural(before)?;
    let end = start.saturating_add(core.natural(length)?);
    let ruler = core.builtins.rulers.of(&text);
    let Some((start, end)) = ruler.offset(start).zip(ruler.offset(end)) else { return Ok(false) };
    unify_text(core, part, &text.as_str()[start..end], Form::named(form))
}

/// The first position, from a given one on, at which a part occurs.
fn find(core: &mut Core, [text, part, from, position]: [Cell; 4]) -> Truth {
    let found = first_occurrence(core, text, part, core.natural(from)?)?;
    Ok(found.is_some_and(|found| core.heap.unify_constant(position, Cell::count(found))))
}

fn first_occurrence(
    core: &mut Core,
    text: Cell,
    part: Cell,
    from: usize,
) -> Fallible<Option<usize>> {
    let (text, part) = (atomic_text(core, text, atom::ATOM)?, atomic_text(core, part, atom::ATOM)?);
    let rest = core.builtins.rulers.of(&text).from(from);
    Ok(rest.and_then(|rest| Some(from + rest[..rest.find(part.as_str())?].chars().count())))
}
