//! Finds the files that a program asks to load.

use std::path::{Path, PathBuf};

use crate::atoms::atom;
use crate::cell::{Cell, Tag};
use crate::fault::{Fallible, Fault, Truth};
use crate::machine::Core;
use crate::program::{Source, SourceError};

/// A name is relative to the file that is being loaded, or else to the working directory.
fn path_of(core: &Core, name: Cell) -> Fallible<PathBuf> {
    if !matches!(name.tag(), Tag::Atom | Tag::Text) {
        return Err(if name.is_var() {
            Fault::instantiation()
        } else {
            Fault::domain(atom::SOURCE_SINK, name)
        });
    }
    if !core.program.host.files {
        return Err(Fault::permission(atom::OPEN, atom::SOURCE_SINK, name));
    }
    let given = Path::new(core.program.atoms.text(name.atom_id()));
    let loading = core
        .builtins
        .loader
        .readings
        .last()
        .and_then(|reading| reading.file.source.path()?.parent());
    let beside =
        loading.map(|folder| Source::locate(&folder.join(given))).filter(|path| path.is_file());
    Ok(beside.unwrap_or_else(|| Source::locate(given)))
}

fn is_same_file(source: &Source, path: &Path) -> bool {
    let real = |path: &Path| path.canonicalize().ok();
    source.path().and_then(real).is_some_and(|own| Some(own) == real(path))
}

pub(super) fn is_loaded(core: &mut Core, [name]: [Cell; 1]) -> Truth {
    let path = path_of(core, name)?;
    Ok(core.program.sources().any(|source| is_same_file(source, &path)))
}

/// Adds a file to the program's sources, and gives the position at which it starts.
pub(super) fn read(core: &mut Core, [name, start]: [Cell; 2]) -> Truth {
    let path = path_of(core, name)?;
    if core.builtins.loader.readings.iter().any(|reading| is_same_file(&reading.file.source, &path))
    {
        return Err(Fault::system(format!(
            "{} is being loaded already, so it would load itself for ever",
            path.display()
        )));
    }
    let source = Source::from_file(&path).map_err(|error| match &error {
        SourceError::Unreadable { cause, .. } if cause.kind() == std::io::ErrorKind::NotFound => {
            Fault::existence(atom::SOURCE_SINK, name)
        }
        _ => Fault::system(&error),
    })?;
    let file = core.program.sources.add(source).ok_or_else(Fault::out_of_memory)?;
    Ok(core.heap.unify(start, Cell::int(file.position(0).0.into())))
}
