//! The text that a format has made so far, and its column stops.

use crate::fault::Fallible;
use crate::machine::Core;
use crate::streams::Position;

pub(super) struct Page {
    pub(super) text: String,
    /// Where the stream will stand after the first `measured` bytes of the text.
    position: Position,
    measured: usize,
    /// The column of the last stop on this line.
    stop: usize,
    /// The offsets at which padding may go since the last stop, each with its character.
    fills: Vec<(usize, char)>,
}

impl Page {
    pub(super) fn new(position: Position) -> Page {
        Page { text: String::with_capacity(128), position, measured: 0, stop: 0, fills: Vec::new() }
    }

    pub(super) fn column(&mut self) -> usize {
        let lines = self.position.lines;
        self.position.advance(&self.text[self.measured..]);
        self.measured = self.text.len();
        if self.position.lines != lines {
            self.stop = 0;
        }
        self.position.column
    }

    pub(super) fn last_stop(&mut self) -> usize {
        self.column();
        self.stop
    }

    pub(super) fn repeat(&mut self, core: &Core, character: char, count: usize) -> Fallible<()> {
        self.make_room(core, count.saturating_mul(character.len_utf8()))?;
        self.text.extend(std::iter::repeat_n(character, count));
        Ok(())
    }

    pub(super) fn make_room(&self, core: &Core, bytes: usize) -> Fallible<()> {
        core.budget.allow(self.text.len().saturating_add(bytes))
    }

    pub(super) fn allow_fill(&mut self, character: char) {
        self.fills.push((self.text.len(), character));
    }

    /// Pads the text since the last stop so that it ends at a column, unless it is too long.
    pub(super) fn stop_at(&mut self, core: &Core, column: usize) -> Fallible<()> {
        let missing = column.saturating_sub(self.column());
        if self.fills.is_empty() {
            self.allow_fill(' ');
        }
        let fills = std::mem::take(&mut self.fills);
        let start = fills[0].0;
        let cell = self.text.split_off(start);
        let mut copied = 0;
        for (index, &(offset, character)) in fills.iter().enumerate() {
            self.text += &cell[copied..offset - start];
            copied = offset - start;
            // What does not divide evenly goes to the last fills.
            let extra = usize::from(fills.len() - index <= missing % fills.len());
            self.repeat(core, character, missing / fills.len() + extra)?;
        }
        self.text += &cell[copied..];
        self.position.column += missing;
        (self.measured, self.stop) = (self.text.len(), self.position.column);
        Ok(())
    }
}
