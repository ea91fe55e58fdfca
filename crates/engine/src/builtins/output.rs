//! Writing to the console.

use mi_term::Writer;

use crate::cell::Cell;
use crate::fault::{Fault, Truth};
use crate::heap::{Exporter, HeapTree, is_acyclic};
use crate::host::Channel;
use crate::machine::Core;
use crate::outcome::End;

natives! {
    Effect "write" / 1 => |core, [term]| write(core, term, |writer| writer.quoted(false)),
    Effect "writeq" / 1 => |core, [term]| write(core, term, |writer| writer),
    Effect "nl" / 0 => |core, []| put(core, "\n"),
}

fn write(core: &mut Core, term: Cell, adjust: fn(Writer) -> Writer) -> Truth {
    let (heap, atoms) = (&core.heap, &core.program.atoms);
    let writer = adjust(Writer::writeq(core.program.syntax()));
    let mut text = String::new();
    let _ = match is_acyclic(heap, term) {
        true => writer.write_tree(&HeapTree { heap, atoms }, term, &mut text),
        false => writer.write(&Exporter::standalone(heap, atoms, term), &mut text),
    };
    put(core, &text)
}

fn put(core: &Core, text: &str) -> Truth {
    core.program
        .host
        .console
        .write(Channel::Output, text)
        .map(|()| true)
        .map_err(|_| Fault::stop(End::Stopped))
}
