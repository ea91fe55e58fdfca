//! Where written text goes.

use super::Position;
use crate::fault::{Fallible, Fault};
use crate::host::{Channel, Console};
use crate::outcome::End;

#[derive(Clone)]
pub(crate) enum Output {
    Console(Channel, Position),
    /// What `with_output_to/2` is collecting.
    Capture(String, Position),
}

impl Output {
    pub(crate) fn write(&mut self, console: &dyn Console, text: &str) -> Fallible<()> {
        match self {
            Output::Console(channel, position) => {
                position.advance(text);
                console.write(*channel, text).map_err(|_| Fault::stop(End::Stopped))
            }
            Output::Capture(captured, position) => {
                position.advance(text);
                captured.push_str(text);
                Ok(())
            }
        }
    }

    pub(crate) fn flush(&self, console: &dyn Console) -> Fallible<()> {
        match self {
            Output::Console(..) => console.flush().map_err(|_| Fault::stop(End::Stopped)),
            Output::Capture(..) => Ok(()),
        }
    }

    pub(crate) fn position(&self) -> Position {
        match self {
            Output::Console(_, position) | Output::Capture(_, position) => *position,
        }
    }

    /// Captured text needs room twice, since it is to be copied into a term.
    pub(crate) fn bytes_needed(&self) -> usize {
        2 * self.captured().len()
    }

    /// What has been written and is still in memory.
    pub(crate) fn captured(&self) -> &str {
        match self {
            Output::Capture(captured, _) => captured,
            _ => "",
        }
    }
}
