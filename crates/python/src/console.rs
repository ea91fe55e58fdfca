//! Sends a program's output to `sys.stdout` and `sys.stderr`, and its warnings to `warnings`.

use std::io;

use mi::{Channel, Console, Diagnostic};
use pyo3::prelude::*;

use crate::run::Run;

pub(crate) struct PythonConsole;

impl Console for PythonConsole {
    fn write(&self, channel: Channel, text: &str) -> io::Result<()> {
        let stream = if channel == Channel::Output { "stdout" } else { "stderr" };
        with_stream(stream, |stream| stream.call_method1("write", (text,)).map(drop))
    }

    fn flush(&self) -> io::Result<()> {
        with_stream("stdout", |stream| stream.call_method0("flush").map(drop))
    }

    fn report(&self, diagnostic: &Diagnostic) {
        Run::current().inspect(|run| run.report([diagnostic.clone()]));
    }
}

/// Looks the stream up each time, since it may be redirected. Like `print`, it ignores `None`.
fn with_stream(name: &str, act: impl FnOnce(Bound<'_, PyAny>) -> PyResult<()>) -> io::Result<()> {
    let done = Run::call_python(|py, _| {
        let stream = py.import("sys")?.getattr(name)?;
        if stream.is_none() { Ok(()) } else { act(stream) }
    });
    done.ok_or_else(|| io::ErrorKind::BrokenPipe.into())
}
