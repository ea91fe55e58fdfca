//! Files by name. Every way to one starts at [`path_of`], which asks the host.

use std::path::PathBuf;
use std::{fs, io};

use crate::atoms::{AtomId, atom};
use crate::cell::{Cell, Tag};
use crate::fault::{Fallible, Fault, Truth};
use crate::machine::Core;

natives! {
    Effect "exists_file" / 1 => |core, [file]| Ok(path_of(core, file, atom::ACCESS)?.is_file()),
    Effect "exists_directory" / 1 => |core, [file]| Ok(path_of(core, file, atom::ACCESS)?.is_dir()),
    Effect "size_file" / 2 => size,
    Effect "delete_file" / 1 => delete,
    Effect "rename_file" / 2 => rename,
}

pub(super) fn path_of(core: &Core, name: Cell, action: AtomId) -> Fallible<PathBuf> {
    match name.tag() {
        Tag::Ref => Err(Fault::instantiation()),
        Tag::Atom | Tag::Text if core.program.host.files => {
            Ok(core.program.atoms.text(name.atom_id()).into())
        }
        Tag::Atom | Tag::Text => Err(Fault::permission(action, atom::SOURCE_SINK, name)),
        _ => Err(Fault::domain(atom::SOURCE_SINK, name)),
    }
}

/// The error for what the system has refused to do with a file.
pub(super) fn refusal(error: io::Error, action: AtomId, kind: AtomId, name: Cell) -> Fault {
    use io::ErrorKind::{
        IsADirectory, NotADirectory, NotFound, PermissionDenied, ReadOnlyFilesystem,
    };
    match error.kind() {
        NotFound | NotADirectory => Fault::existence(kind, name),
        PermissionDenied | IsADirectory | ReadOnlyFilesystem => {
            Fault::permission(action, kind, name)
        }
        _ => Fault::system(error),
    }
}

fn size(core: &mut Core, [file, size]: [Cell; 2]) -> Truth {
    let metadata = fs::metadata(path_of(core, file, atom::ACCESS)?)
        .map_err(|error| refusal(error, atom::ACCESS, atom::FILE, file))?;
    Ok(core.heap.unify(size, Cell::int(metadata.len() as i64)))
}

fn delete(core: &mut Core, [file]: [Cell; 1]) -> Truth {
    fs::remove_file(path_of(core, file, atom::DELETE)?)
        .map_err(|error| refusal(error, atom::DELETE, atom::FILE, file))?;
    Ok(true)
}

fn rename(core: &mut Core, [old, new]: [Cell; 2]) -> Truth {
    fs::rename(path_of(core, old, atom::RENAME)?, path_of(core, new, atom::RENAME)?)
        .map_err(|error| refusal(error, atom::RENAME, atom::FILE, old))?;
    Ok(true)
}
