//! Text that waits to be read.

use std::sync::Arc;

use super::Position;
use crate::fault::{Fallible, Fault};
use crate::host::Console;

/// What reading does once the end has been read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum EofAction {
    Error,
    EofCode,
    Reset,
}

/// A file is held whole, and the console by the line. A byte is held as the character of that code.
#[derive(Clone)]
pub(crate) struct Input {
    text: Arc<String>,
    /// Where the unread part of the text starts.
    offset: usize,
    position: Position,
    from_console: bool,
    pub(crate) past_end: bool,
    pub(crate) eof_action: EofAction,
}

impl Input {
    pub(crate) fn new(text: String, eof_action: EofAction) -> Input {
        let (text, position) = (Arc::new(text), Position::default());
        Input { text, offset: 0, position, from_console: false, past_end: false, eof_action }
    }

    pub(super) fn console() -> Input {
        Input { from_console: true, ..Input::new(String::new(), EofAction::Reset) }
    }

    pub(crate) fn unread(&self) -> &str {
        &self.text[self.offset..]
    }

    /// Whether all that can ever be read is in [`Input::unread`].
    pub(crate) fn is_whole(&self) -> bool {
        !self.from_console
    }

    /// Adds the console's next line to what is unread, and returns whether there was one.
    pub(crate) fn fetch(&mut self, console: &dyn Console) -> Fallible<bool> {
        if self.is_whole() {
            return Ok(false);
        }
        super::output::stop_on_error(console.flush())?;
        let Some(mut line) = console.read_line().map_err(Fault::system)? else { return Ok(false) };
        if line.ends_with("\r\n") {
            line.remove(line.len() - 2);
        }
        let text = Arc::make_mut(&mut self.text);
        text.drain(..std::mem::take(&mut self.offset));
        text.push_str(&line);
        Ok(true)
    }

    /// Reads this many bytes of what is unread.
    pub(crate) fn consume(&mut self, bytes: usize) -> &str {
        let text = &self.text[self.offset..][..bytes];
        self.offset += bytes;
        self.position.advance(text);
        text
    }

    pub(crate) fn position(&self) -> Position {
        self.position
    }

    /// Returns whether the text has such a position.
    pub(crate) fn seek(&mut self, position: Position) -> bool {
        let exists = self.text.is_char_boundary(position.bytes);
        if exists {
            (self.offset, self.position, self.past_end) = (position.bytes, position, false);
        }
        exists
    }

    pub(super) fn bytes(&self) -> usize {
        self.text.len()
    }
}
