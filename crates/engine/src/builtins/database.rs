//! Changing the program, and asking what it defines.

use crate::atoms::atom;
use crate::cell::{Cell, Functor};
use crate::fault::Truth;
use crate::heap::Exporter;
use crate::machine::{Core, Origin, static_procedure};
use crate::program::{Definition, Namespace, Placement};

natives! {
    Effect "asserta" / 1 => |core, [clause]| assert(core, clause, Placement::First),
    Effect "assertz" / 1 => |core, [clause]| assert(core, clause, Placement::Last),
    Effect "assert" / 1 => |core, [clause]| assert(core, clause, Placement::Last),
    Effect "abolish" / 1 => abolish,
    Effect "$dynamic" / 1 => dynamic,
    Effect "$modifiable" / 1 => modifiable,
    Effect "$declare" / 2 => declare,
    Effect "$declare_static" / 1 => declare_static,
    Effect "$program_predicates" / 2 => program_predicates,
    Effect "$predicate_properties" / 2 => predicate_properties,
}

fn assert(core: &mut Core, clause: Cell, placement: Placement) -> Truth {
    core.add_clause(clause, Origin::Asserted(placement)).map(|_| true)
}

fn abolish(core: &mut Core, [indicator]: [Cell; 1]) -> Truth {
    let functor = core.indicator(indicator)?;
    match core.definition_of(functor) {
        None => {}
        Some((Namespace::Program, Definition::Dynamic)) => core.abolish(functor),
        Some((Namespace::Program, _)) if core.program.dialect() != mi_term::Dialect::Iso => {
            core.abolish(functor)
        }
        Some(_) => return Err(static_procedure(functor)),
    }
    Ok(true)
}

fn dynamic(core: &mut Core, [indicator]: [Cell; 1]) -> Truth {
    let functor = core.indicator(indicator)?;
    let link = core.link_of(functor);
    if let (Some((Namespace::Program, Definition::Static)), Some(id)) =
        (core.definition_of(functor), core.links.get(link).predicate)
    {
        core.redefine(link, id, Definition::Dynamic);
    }
    core.modifiable(functor, Definition::Dynamic).map(|_| true)
}

/// Makes the head's predicate dynamic if it is new, and raises an error if it is static.
fn modifiable(core: &mut Core, [head]: [Cell; 1]) -> Truth {
    let functor = core.head_functor(core.unqualified(head))?;
    core.modifiable(functor, Definition::Dynamic).map(|_| true)
}

/// Makes a predicate known, so that calling it fails while it has no clauses.
fn declare_static(core: &mut Core, [indicator]: [Cell; 1]) -> Truth {
    let functor = core.indicator(indicator)?;
    core.modifiable(functor, Definition::Static).map(|_| true)
}

/// Keeps a declaration for whoever reads it. Code compiled before it is made may be out of date.
fn declare(core: &mut Core, [kind, subject]: [Cell; 2]) -> Truth {
    let kind = core.program.atoms.get(core.atom(kind)?).clone();
    let subject = Exporter::standalone(&core.heap, &core.program.atoms, subject);
    core.program.declare(kind, subject);
    core.links.unlink_program();
    Ok(true)
}

/// The indicators of the program's predicates, of all of them if the name is unbound.
fn program_predicates(core: &mut Core, [name, indicators]: [Cell; 2]) -> Truth {
    let database = &core.program.database;
    let functors: Vec<Functor> = match name.as_atom() {
        Some(name) => database.defined_as(name).map(|predicate| predicate.functor).collect(),
        None => database.defined(Namespace::Program).map(|predicate| predicate.functor).collect(),
    };
    let found: Vec<Cell> =
        functors.into_iter().map(|functor| core.heap.indicator(functor)).collect();
    Ok(core.unify_list(indicators, found))
}

fn predicate_properties(core: &mut Core, [head, properties]: [Cell; 2]) -> Truth {
    let functor = core.head_functor(core.unqualified(head))?;
    let Some((namespace, definition)) = core.definition_of(functor) else { return Ok(false) };
    let mut found = vec![atom::DEFINED, atom::VISIBLE];
    found.push(if definition == Definition::Dynamic { atom::DYNAMIC } else { atom::STATIC });
    if namespace == Namespace::Library {
        found.extend([atom::BUILT_IN, atom::SYSTEM]);
    }
    let mut found: Vec<Cell> = found.into_iter().map(Cell::atom).collect();
    if let Some(id) = core.program.database.find(Namespace::Program, functor) {
        let count = Cell::count(core.program.database.get(id).live());
        found.push(core.heap.compound(atom::NUMBER_OF_CLAUSES, &[count]));
    }
    Ok(core.unify_list(properties, found))
}
