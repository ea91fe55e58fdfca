//! The standard streams, which the command and the Prolog program share.

use std::io::{self, BufWriter, IsTerminal, Stdout, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};
use std::time::Duration;

use mi::engine::Severity;
use mi::{Channel, Console, Diagnostic};
use serde_json::{Value, json};

use crate::diagnostics;
use crate::options::Format;
use crate::status::{Done, Status};

/// The version of the JSON, which `done` carries.
const JSON_FORMAT: u32 = 1;

pub(crate) struct Terminal {
    format: Format,
    output: Mutex<Output>,
}

struct Output {
    sink: BufWriter<Stdout>,
    /// What the program has written since the last JSON object.
    unwrapped: String,
    mid_line: bool,
    /// Once a write has failed, nothing more is written.
    failure: Option<io::Error>,
    /// Help is not JSON, so no `done` follows it.
    helped: bool,
    /// Standard output is a document, so what the program writes goes to standard error.
    diverted: bool,
}

impl Output {
    fn attempt(&mut self, action: impl FnOnce(&mut BufWriter<Stdout>) -> io::Result<()>) {
        if self.failure.is_none() {
            self.failure = action(&mut self.sink).err();
        }
    }

    fn put(&mut self, text: &str) {
        self.attempt(|sink| sink.write_all(text.as_bytes()));
        self.mid_line = text.as_bytes().last().map_or(self.mid_line, |&last| last != b'\n');
    }

    fn wrap(&mut self) {
        if !self.unwrapped.is_empty() {
            let object = json!({"type": "output", "text": std::mem::take(&mut self.unwrapped)});
            self.put(&format!("{object}\n"));
        }
    }

    fn result(&self) -> io::Result<()> {
        self.failure.as_ref().map_or(Ok(()), |failure| Err(failure.kind().into()))
    }
}

/// Whether to colour what goes to a stream.
pub(crate) fn is_coloured(stream: &impl IsTerminal) -> bool {
    let unset = |name| std::env::var_os(name).is_none_or(|value| value.is_empty());
    stream.is_terminal()
        && unset("NO_COLOR")
        && std::env::var_os("TERM").is_none_or(|term| term != "dumb")
}

/// Whether someone types the input and sees the output.
pub(crate) fn is_interactive() -> bool {
    io::stdin().is_terminal() && io::stdout().is_terminal()
}

impl Terminal {
    pub(crate) fn new(format: Format) -> Arc<Terminal> {
        let sink = BufWriter::with_capacity(64 << 10, io::stdout());
        let output = Output {
            sink,
            unwrapped: String::new(),
            mid_line: false,
            failure: None,
            helped: false,
            diverted: false,
        };
        let terminal = Arc::new(Terminal { format, output: Mutex::new(output) });
        let weak = Arc::downgrade(&terminal);
        // Without the thread, output still appears whenever the buffer fills.
        let _ = std::thread::Builder::new().spawn(move || Terminal::keep_flushing(&weak));
        terminal
    }

    /// Shows each answer at once, to the eye, without a system call for each of a million.
    fn keep_flushing(terminal: &Weak<Terminal>) {
        loop {
            std::thread::sleep(Duration::from_millis(25));
            let Some(terminal) = terminal.upgrade() else { return };
            terminal.output().attempt(Write::flush);
        }
    }

    fn output(&self) -> MutexGuard<'_, Output> {
        self.output.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn format(&self) -> Format {
        self.format
    }

    /// Keeps what the program writes out of standard output.
    pub(crate) fn divert(&self) {
        self.output().diverted = true;
    }

    /// Whether standard output has gone, as it does under `| head`.
    pub(crate) fn is_closed(&self) -> bool {
        self.output().failure.is_some()
    }

    /// Prints whole lines, starting on a fresh one whatever the program has written.
    pub(crate) fn print(&self, text: &str) {
        let mut output = self.output();
        output.wrap();
        if output.mid_line {
            output.put("\n");
        }
        output.put(text);
        if output.mid_line {
            output.put("\n");
        }
    }

    /// Gets ready for a prompt.
    pub(crate) fn start_line(&self) -> io::Result<()> {
        self.print("");
        self.flush()
    }

    pub(crate) fn print_json(&self, object: &Value) {
        self.print(&object.to_string());
    }

    pub(crate) fn print_help(&self, text: &str) -> Done {
        self.print(text.trim_end());
        self.output().helped = true;
        Status::True.into()
    }

    /// Prints lines on standard error, after all that has gone to standard output.
    pub(crate) fn remark(&self, text: &str) {
        // There is nowhere left to report a failure to.
        let _ = self.write(Channel::Error, &format!("{}\n", text.trim_end()));
    }

    /// Shows a diagnostic, with more lines of detail. In JSON an error is an object too.
    pub(crate) fn show(&self, diagnostic: &Diagnostic, notes: &[String]) {
        if self.format == Format::Json && diagnostic.severity == Severity::Error {
            self.print_json(&diagnostics::json(diagnostic));
        }
        if self.output().mid_line && io::stdout().is_terminal() {
            self.print("");
        }
        self.remark(&diagnostics::text(diagnostic, notes, is_coloured(&io::stderr())));
    }

    /// Shows an error that ends the command.
    pub(crate) fn fail(&self, diagnostic: &Diagnostic) -> Done {
        self.show(diagnostic, &[]);
        Status::Error.into()
    }

    /// Ends the output, and returns the exit code.
    pub(crate) fn close(&self, Done { status, answers, calls }: Done) -> i32 {
        if self.format == Format::Json && !self.output().helped {
            let status = status.name();
            self.print_json(&json!({
                "type": "done", "status": status, "answers": answers, "calls": calls, "format": JSON_FORMAT
            }));
        }
        match self.flush() {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => self
                .fail(&Diagnostic::error(format!("cannot write the output: {error}")))
                .status
                .exit_code(),
            _ => status.exit_code(),
        }
    }
}

impl Console for Terminal {
    fn write(&self, channel: Channel, text: &str) -> io::Result<()> {
        const LONGEST_UNWRAPPED: usize = 64 << 10;
        let mut output = self.output();
        match (if output.diverted { Channel::Error } else { channel }, self.format) {
            (Channel::Output, Format::Text) => output.put(text),
            (Channel::Output, Format::Json) => {
                output.unwrapped.push_str(text);
                if text.ends_with('\n') || output.unwrapped.len() > LONGEST_UNWRAPPED {
                    output.wrap();
                }
            }
            (Channel::Error, _) => {
                output.attempt(Write::flush);
                return io::stderr().write_all(text.as_bytes());
            }
        }
        output.result()
    }

    fn flush(&self) -> io::Result<()> {
        let mut output = self.output();
        output.wrap();
        output.attempt(Write::flush);
        output.result()
    }

    fn read_line(&self) -> io::Result<Option<String>> {
        use std::io::BufRead;
        self.flush()?;
        let mut line = Vec::new();
        io::stdin().lock().read_until(b'\n', &mut line)?;
        if io::stdin().is_terminal() {
            // The terminal has echoed the line's end.
            self.output().mid_line = false;
        }
        Ok((!line.is_empty()).then(|| String::from_utf8_lossy(&line).into_owned()))
    }

    fn report(&self, diagnostic: &Diagnostic) {
        self.show(diagnostic, &[]);
    }
}
