//! Traces and questions at the terminal. Piped replies are echoed after them, on standard error.

use std::io::{self, IsTerminal};

use mi::front::User;
use mi::layers::TraceEvent;
use mi::{Channel, Diagnostic};
use rustyline::DefaultEditor;
use rustyline::error::ReadlineError;

use crate::escape;
use crate::options::Format;
use crate::status::Status;
use crate::terminal::{Terminal, is_interactive};

/// Whether a line editor has given up its line at a byte that is not UTF-8.
pub(crate) fn is_bad_byte(error: &ReadlineError) -> bool {
    matches!(error, ReadlineError::Io(error) if error.kind() == io::ErrorKind::InvalidData)
}

pub(crate) fn bad_byte() -> Diagnostic {
    Diagnostic::error("what was typed is not UTF-8, so it has been dropped")
        .with_hint("set the terminal's encoding to UTF-8")
}

impl User for Terminal {
    fn remark(&self, line: &str) {
        Terminal::remark(self, line);
    }

    fn trace(&self, event: &TraceEvent) {
        // Under `2>&1 | head`, an endless trace would otherwise run on unread.
        if self.say(Channel::Error, &format!("{event}\n")).is_err() {
            self.exit(Status::Undecided.into());
        }
    }

    fn warn(&self, warning: &Diagnostic) {
        self.show(warning, &[]);
    }

    fn reply(&self, prompt: &str) -> io::Result<Option<String>> {
        if is_interactive() && self.format() == Format::Text {
            self.start_line()?;
            let prompt = escape::lines(prompt);
            return match DefaultEditor::new().and_then(|mut editor| editor.readline(&*prompt)) {
                Ok(line) => Ok(Some(line)),
                Err(ReadlineError::Eof) => Ok(None),
                Err(ReadlineError::Interrupted) => {
                    self.interrupt.raise();
                    Err(io::Error::other("interrupted"))
                }
                // An empty reply has the question asked again.
                Err(error) if is_bad_byte(&error) => {
                    self.show(&bad_byte(), &[]);
                    Ok(Some(String::new()))
                }
                Err(error) => Err(io::Error::other(error.to_string().to_lowercase())),
            };
        }
        // The reply can be read even if the question cannot be shown.
        let _ = self.say(Channel::Error, prompt);
        let line = self.await_line()?;
        if line.is_none() || !io::stdin().is_terminal() {
            self.remark(line.as_deref().unwrap_or_default());
        }
        Ok(line)
    }
}
