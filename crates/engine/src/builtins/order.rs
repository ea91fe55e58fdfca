//! Comparing and sorting by the standard order of terms.

use std::cmp::Ordering;

use mi_term::Term;

use crate::atoms::{AtomId, atom};
use crate::cell::{Cell, Cells, Tag};
use crate::fault::{Fallible, Fault, Formal, Truth};
use crate::heap::Exporter;
use crate::machine::Core;

natives! {
    Pure "compare" / 3 => compare,
    Pure "@<" / 2 => |core, [left, right]| Ok(order(core, left, right).is_lt()),
    Pure "@>" / 2 => |core, [left, right]| Ok(order(core, left, right).is_gt()),
    Pure "@=<" / 2 => |core, [left, right]| Ok(order(core, left, right).is_le()),
    Pure "@>=" / 2 => |core, [left, right]| Ok(order(core, left, right).is_ge()),
    Pure "sort" / 2 => |core, lists| sort_by(core, lists, Sorting::SET, |_, item| Ok(item)),
    Pure "msort" / 2 => |core, lists| sort_by(core, lists, Sorting::STABLE, |_, item| Ok(item)),
    Pure "keysort" / 2 => keysort,
    Pure "sort" / 4 => sort_on_argument,
}

#[inline]
fn order(core: &Core, left: Cell, right: Cell) -> Ordering {
    core.heap.compare(left, right, &core.program.atoms, core.program.dialect())
}

fn compare(core: &mut Core, [result, left, right]: [Cell; 3]) -> Truth {
    const NAMES: [AtomId; 3] = [atom::LESS, atom::EQUALS, atom::GREATER];
    if !result.is_var() && !NAMES.contains(&core.atom(result)?) {
        return Err(Fault::domain(atom::ORDER, result));
    }
    let name = NAMES[(order(core, left, right) as i8 + 1) as usize];
    Ok(core.heap.unify_constant(result, Cell::atom(name)))
}

#[derive(Clone, Copy)]
struct Sorting {
    descending: bool,
    distinct: bool,
}

impl Sorting {
    const SET: Sorting = Sorting { descending: false, distinct: true };
    const STABLE: Sorting = Sorting { descending: false, distinct: false };
}

#[derive(Clone, Copy)]
struct Keyed {
    /// Keys with different leads are in the order of those, which saves looking at the heap.
    lead: u64,
    key: Cell,
    item: Cell,
}

/// Leads come from the first leaf of each key, as far as the keys are alike down to it.
fn set_leads(core: &Core, keyed: &mut [Keyed]) {
    const DEEPEST_LEAF: usize = 4;
    let (heap, atoms) = (&core.heap, &core.program.atoms);
    let mut leaves: Vec<Cell> = keyed.iter().map(|keyed| keyed.key).collect();
    let Some(mut first) = leaves.first().copied() else { return };
    for _ in 0..DEEPEST_LEAF {
        if heap.arguments(first).is_empty()
            || leaves.iter().any(|&leaf| heap.functor(leaf) != heap.functor(first))
        {
            break;
        }
        leaves.iter_mut().for_each(|leaf| *leaf = heap.argument(*leaf, 0));
        first = leaves[0];
    }
    let tag = Some(first.tag()).filter(|&tag| leaves.iter().all(|leaf| leaf.is(tag)));
    let pairs = keyed.iter_mut().zip(&leaves);
    match tag {
        Some(Tag::Int) => pairs.for_each(|(keyed, leaf)| keyed.lead = leaf.bits() ^ 1 << 63),
        Some(Tag::Atom | Tag::Text) => {
            let bytes = |leaf: &Cell| atoms.text(leaf.atom_id()).as_bytes();
            let shared = leaves.iter().fold(bytes(&first), |shared, leaf| {
                &shared[..shared.iter().zip(bytes(leaf)).take_while(|(a, b)| a == b).count()]
            });
            for (keyed, leaf) in pairs {
                let rest = &bytes(leaf)[shared.len()..];
                let byte = |index| rest.get(index).copied().unwrap_or(0);
                keyed.lead = u64::from_be_bytes(std::array::from_fn(byte));
            }
        }
        _ => {}
    }
}

fn sort_by(
    core: &mut Core,
    [list, sorted]: [Cell; 2],
    sorting: Sorting,
    key_of: impl Fn(&Core, Cell) -> Fallible<Cell>,
) -> Truth {
    let length = core.list_length(list)?;
    // Two cells for each item of the result, and four for sorting it.
    core.budget.allow_cells(&core.heap, 6 * length)?;
    let mut keyed = Vec::with_capacity(length);
    core.result_list(sorted)?;
    for item in core.heap.items(list) {
        keyed.push(Keyed { lead: 0, key: key_of(core, item)?, item });
    }
    set_leads(core, &mut keyed);
    keyed.sort_by_key(|keyed| if sorting.descending { !keyed.lead } else { keyed.lead });
    let wrong = if sorting.descending { Ordering::Less } else { Ordering::Greater };
    let mut comparisons = 0usize;
    for tied in keyed.chunk_by_mut(|left, right| left.lead == right.lead) {
        merge_sort(tied, |left, right| {
            comparisons += 1;
            if comparisons.is_multiple_of(256) {
                core.budget.check_time()?;
            }
            Ok(left.key != right.key && order(core, left.key, right.key) == wrong)
        })?;
    }
    if sorting.distinct {
        keyed.dedup_by(|later, earlier| {
            later.lead == earlier.lead && core.heap.identical(earlier.key, later.key)
        });
    }
    Ok(core.unify_list(sorted, keyed.into_iter().map(|keyed| keyed.item)))
}

/// The standard library's sort may panic unless the order is total, which on cyclic terms it is not.
fn merge_sort<T: Copy>(
    items: &mut [T],
    mut out_of_order: impl FnMut(T, T) -> Truth,
) -> Fallible<()> {
    let mut left = Vec::new();
    let mut width = 1;
    while width < items.len() {
        for run in items.chunks_mut(2 * width) {
            if run.len() <= width || !out_of_order(run[width - 1], run[width])? {
                continue;
            }
            left.clear();
            left.extend_from_slice(&run[..width]);
            let (mut filled, mut right) = (0, width);
            for &item in &left {
                while right < run.len() && out_of_order(item, run[right])? {
                    run[filled] = run[right];
                    (filled, right) = (filled + 1, right + 1);
                }
                run[filled] = item;
                filled += 1;
            }
        }
        width *= 2;
    }
    Ok(())
}

fn keysort(core: &mut Core, [list, sorted]: [Cell; 2]) -> Truth {
    let key_of = |core: &Core, pair| {
        core.heap
            .args_of(pair, atom::MINUS)
            .map(|[key, _]| key)
            .ok_or_else(|| Fault::expected(atom::PAIR, pair))
    };
    if core.is_iso() {
        core.list_or_partial(sorted)?;
        let mut given = core.heap.items(sorted).filter(|item| !item.is_var());
        given.try_for_each(|item| key_of(core, item).map(drop))?;
    }
    sort_by(core, [list, sorted], Sorting::STABLE, key_of)
}

/// The positions that lead from an item to its key, outermost first.
fn key_path(core: &Core, key: Cell) -> Fallible<Vec<usize>> {
    let positions = match key.tag() {
        _ if key == Cell::int(0) => Vec::new(),
        Tag::List => core.list(key)?,
        Tag::Ref | Tag::Int | Tag::Boxed => vec![key],
        _ => return Err(Fault::wrong_type(atom::SORT_KEY, key)),
    };
    let position = |term| match core.integer(term)? {
        ..1 => Err(Fault::domain(atom::NOT_LESS_THAN_ONE, term)),
        _ => core.natural(term),
    };
    positions.into_iter().map(position).collect()
}

fn sort_on_argument(core: &mut Core, [key, relation, list, sorted]: [Cell; 4]) -> Truth {
    let path = key_path(core, key)?;
    let (descending, distinct) =
        match core.program.atoms.text(core.atom(relation)?).trim_start_matches('@') {
            "<" => (false, true),
            "=<" => (false, false),
            ">" => (true, true),
            ">=" => (true, false),
            _ => return Err(Fault::domain(atom::ORDER, relation)),
        };
    sort_by(core, [list, sorted], Sorting { descending, distinct }, |core, item| {
        path.iter().try_fold(item, |term, &position| {
            match core.heap.arguments(term).nth(position - 1) {
                Some(address) => Ok(core.heap.term_at(address)),
                None if term.is_compound() => {
                    let term = Exporter::standalone(&core.heap, &core.program.atoms, term);
                    let missing = [Term::atom("argument"), position.into(), term];
                    Err(Formal::Other(Term::compound("existence_error", missing)).into())
                }
                None => Err(Fault::expected(atom::COMPOUND, term)),
            }
        })
    })
}
