//! Joining texts, and splitting one at separators.

use mi_term::Atom;
use smallvec::SmallVec;

use super::{Form, any_text, atom_text, atomic_text, build, is_strict, unify_new, unify_text};
use crate::atoms::atom;
use crate::cell::{Cell, Tag};
use crate::fault::{Fallible, Fault, Truth};
use crate::machine::Core;

natives! {
    Pure "$concat" / 4 => concat,
    Pure "atomic_list_concat" / 2 => |core, [parts, whole]| join(core, parts, "", whole),
    Pure "atomic_list_concat" / 3 => join_or_split,
    Pure "split_string" / 4 => split_string,
    Pure "$normalize_space" / 2 => normalize_space,
}

/// `atom_concat/3` or `string_concat/3`, where at most one argument is unbound.
fn concat(core: &mut Core, [form, front, back, whole]: [Cell; 4]) -> Truth {
    let form = Form::named(form);
    let given = |term: Cell| match (term.is_var(), is_strict(core, form)) {
        (true, _) => Ok(None),
        (_, true) => atom_text(core, term, form).map(Some),
        (_, false) => atomic_text(core, term, atom::ATOMIC).map(Some),
    };
    if whole.is_var() && (front.is_var() || back.is_var()) {
        return Err(Fault::instantiation());
    }
    let (target, rest) = match &(given(front)?, given(back)?, given(whole)?) {
        (Some(front), Some(back), _) => {
            let text = joined(core, &[front.clone(), back.clone()], "")?;
            return unify_text(core, whole, &text, form);
        }
        (Some(front), _, Some(whole)) => {
            (back, whole.as_str().strip_prefix(front.as_str()).map(Atom::new))
        }
        (_, Some(back), Some(whole)) => {
            (front, whole.as_str().strip_suffix(back.as_str()).map(Atom::new))
        }
        _ => return Err(Fault::instantiation()),
    };
    rest.map_or(Ok(false), |rest| unify_new(core, target, rest.as_str(), form))
}

fn joined(core: &Core, parts: &[Atom], separator: &str) -> Fallible<String> {
    let lengths = parts.iter().map(|part| part.as_str().len() + separator.len());
    let bytes = lengths.fold(0, usize::saturating_add);
    // Interning makes a second copy.
    core.budget.allow(bytes.saturating_mul(2))?;
    let mut text = String::with_capacity(bytes);
    for (index, part) in parts.iter().enumerate() {
        text.push_str(if index == 0 { "" } else { separator });
        text.push_str(part.as_str());
    }
    Ok(text)
}

fn join(core: &mut Core, parts: Cell, separator: &str, whole: Cell) -> Truth {
    core.list_length(parts)?;
    let mut texts = SmallVec::<[Atom; 8]>::new();
    let mut bytes = 0usize;
    for part in core.heap.items(parts) {
        let text = atomic_text(core, part, atom::TEXT)?;
        bytes = bytes.saturating_add(text.as_str().len());
        core.budget.allow(bytes)?;
        if part.tag() == Tag::Boxed {
            core.budget.check_time()?;
        }
        texts.push(text);
    }
    let text = joined(core, &texts, separator)?;
    unify_new(core, whole, &text, Form::Atom)
}

fn join_or_split(core: &mut Core, [parts, separator, whole]: [Cell; 3]) -> Truth {
    let between = atomic_text(core, separator, atom::TEXT)?;
    core.list_or_partial(parts)?;
    let known = core.list_length(parts).is_ok() && !core.heap.items(parts).any(Cell::is_var);
    if known {
        return join(core, parts, between.as_str(), whole);
    }
    let text = atomic_text(core, whole, atom::TEXT)?;
    if between == "" {
        return Err(Fault::domain(atom::NON_EMPTY_ATOM, separator));
    }
    unify_fields(core, parts, text.as_str().split(between.as_str()), Form::Atom)
}

fn unify_fields<'t>(
    core: &mut Core,
    list: Cell,
    fields: impl Iterator<Item = &'t str>,
    form: Form,
) -> Truth {
    let (mut items, before) = (Vec::new(), core.program.atoms.bytes());
    for field in fields {
        items.push(build(core, field, form)?);
        core.budget.allow(3 * size_of_val(&items[..]) + core.program.atoms.bytes() - before)?;
    }
    Ok(core.unify_list(list, items))
}

/// A set of characters, with a test that does not depend on the length of the text it came from.
fn character_set(core: &Core, text: Cell) -> Fallible<impl Fn(char) -> bool + use<>> {
    let mut members: SmallVec<[char; 16]> = any_text(core, text)?.as_str().chars().collect();
    members.sort_unstable();
    Ok(move |character| members.binary_search(&character).is_ok())
}

fn split_string(core: &mut Core, [text, separators, padding, fields]: [Cell; 4]) -> Truth {
    let text = any_text(core, text)?;
    let (separates, pads) = (character_set(core, separators)?, character_set(core, padding)?);
    let mut unread = Some(text.as_str().trim_matches(&pads));
    let next_field = || {
        let rest = unread?;
        let (field, after) = rest.split_at(rest.find(&separates).unwrap_or(rest.len()));
        // A separator that is also padding takes the padding after it along.
        unread = after.chars().next().map(|separator| match pads(separator) {
            true => after.trim_start_matches(&pads),
            false => &after[separator.len_utf8()..],
        });
        Some(field.trim_matches(&pads))
    };
    unify_fields(core, fields, std::iter::from_fn(next_field), Form::String)
}

fn normalize_space(core: &mut Core, [text, normal]: [Cell; 2]) -> Truth {
    let mut spaced = String::new();
    for word in any_text(core, text)?.as_str().split_whitespace() {
        spaced.extend([if spaced.is_empty() { "" } else { " " }, word]);
    }
    unify_new(core, normal, &spaced, Form::String)
}
