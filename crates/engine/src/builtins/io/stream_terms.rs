//! From the terms that name streams to the streams, with the standard's errors.

use crate::atoms::atom;
use crate::cell::{Cell, Cells};
use crate::fault::{Fallible, Fault, Truth};
use crate::machine::Core;
use crate::streams::StreamId;

impl Core {
    pub(super) fn stream_term(&mut self, id: StreamId) -> Cell {
        self.heap.compound(atom::STREAM_TERM, &[Cell::count(id.0)])
    }

    /// The text stream to write to: the one named, or else the current one.
    pub(super) fn text_output(&mut self, name: Option<Cell>) -> Fallible<StreamId> {
        let Some(name) = name else { return Ok(self.program.streams.current_output) };
        let id = match (name.as_atom(), self.heap.args_of(name, atom::STREAM_TERM)) {
            (Some(alias), _) => match self.program.atoms.text(alias) {
                "user_output" => Some(StreamId::USER_OUTPUT),
                "user_error" => Some(StreamId::USER_ERROR),
                _ => None,
            },
            (_, Some([number])) => Some(StreamId(self.natural(number)?)),
            _ if name.is_var() => return Err(Fault::instantiation()),
            _ => return Err(Fault::domain(atom::STREAM_OR_ALIAS, name)),
        };
        id.filter(|&id| self.program.streams.output(id).is_some())
            .ok_or_else(|| Fault::existence(atom::STREAM, name))
    }

    pub(super) fn put(&mut self, stream: StreamId, text: &str) -> Truth {
        let program = &mut self.program;
        let Some(output) = program.streams.output(stream) else { return Ok(false) };
        output.write(&*program.host.console, text)?;
        if !output.captured().is_empty() {
            self.budget.charge(text.len());
            self.budget.allow(output.bytes_needed())?;
        }
        Ok(true)
    }
}
