//! Global variables. Those of `b_setval/2` live on the heap, and hide those of `nb_setval/2`.

use crate::atoms::atom;
use crate::cell::{Address, Cell, Cells};
use crate::fault::{Fault, Truth};
use crate::heap::Record;
use crate::machine::{Core, root};

natives! {
    Effect "b_setval" / 2 => b_setval,
    Effect "nb_setval" / 2 => nb_setval,
    Effect "b_getval" / 2 => getval,
    Effect "nb_getval" / 2 => getval,
    Effect "nb_delete" / 1 => nb_delete,
    Effect "$global_names" / 1 => global_names,
}

/// The cell of the list of pairs that leads to the pair for a name.
fn backtrackable(core: &Core, name: Cell) -> Option<Address> {
    let rest = |&address: &Address| core.heap.arguments(core.heap.at(address)).nth(1);
    let mut places = std::iter::successors(Some(root::GLOBALS), rest);
    places.find(|&address| {
        core.heap
            .items(core.heap.at(address))
            .take(1)
            .any(|pair| core.heap.argument(pair, 0) == name)
    })
}

/// Where the value lies in the pair that a place leads to.
fn value_address(core: &Core, place: Address) -> Address {
    core.heap.arguments(core.heap.argument(core.heap.at(place), 0)).end - 1
}

fn b_setval(core: &mut Core, [name, value]: [Cell; 2]) -> Truth {
    core.atom(name)?;
    match backtrackable(core, name) {
        Some(place) => core.heap.overwrite(value_address(core, place), value),
        None => {
            let pair = core.heap.compound(atom::MINUS, &[name, value]);
            let list = core.heap.cons(pair, core.heap.at(root::GLOBALS));
            core.heap.overwrite(root::GLOBALS, list);
        }
    }
    Ok(true)
}

fn nb_setval(core: &mut Core, [name, value]: [Cell; 2]) -> Truth {
    let record = Record::with_buffer(&core.heap, value, &mut core.buffer);
    nb_delete(core, [name])?;
    core.budget.charge(record.bytes());
    core.program.globals.set(name.atom_id(), record);
    Ok(true)
}

fn nb_delete(core: &mut Core, [name]: [Cell; 1]) -> Truth {
    core.program.globals.remove(core.atom(name)?);
    if let Some(place) = backtrackable(core, name) {
        core.heap.overwrite(place, core.heap.argument(core.heap.at(place), 1));
    }
    Ok(true)
}

fn getval(core: &mut Core, [name, value]: [Cell; 2]) -> Truth {
    let key = core.atom(name)?;
    let stored = match (backtrackable(core, name), core.program.globals.get(key)) {
        (Some(place), _) => core.heap.at(value_address(core, place)),
        (None, Some(record)) => {
            core.allow_cells(record.len())?;
            core.heap.instantiate(record)
        }
        (None, None) => return Err(Fault::existence(atom::VARIABLE, name)),
    };
    Ok(core.heap.unify(value, stored))
}

fn global_names(core: &mut Core, [names]: [Cell; 1]) -> Truth {
    let pairs = core.heap.items(core.heap.at(root::GLOBALS));
    let mut found: Vec<Cell> = pairs.map(|pair| core.heap.argument(pair, 0)).collect();
    found.extend(core.program.globals.iter().map(|(name, _)| Cell::atom(name)));
    found.sort_by_key(|name| core.program.atoms.text(name.atom_id()));
    found.dedup();
    Ok(core.unify_list(names, found))
}
