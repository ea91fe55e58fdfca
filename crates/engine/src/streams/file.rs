//! Files, and the way between their bytes and text.

use std::fs::{File, OpenOptions};
use std::io::{self, BufWriter, Read, Seek, SeekFrom, Write};
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::Position;
use crate::atoms::atom;
use crate::fault::{Fallible, Fault};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Encoding {
    /// Reads whatever an editor has saved, and writes UTF-8.
    Detected,
    /// A byte for each character.
    Latin1,
}

/// Reads a file to its end. `allow` is asked about the length as it grows, since a device may have no end.
pub(crate) fn read_text(
    mut file: File,
    encoding: Encoding,
    allow: impl Fn(usize) -> Fallible<()>,
) -> Fallible<String> {
    const CHUNK: u64 = 1 << 20;
    let mut bytes = Vec::new();
    while (&mut file).take(CHUNK).read_to_end(&mut bytes).map_err(Fault::system)? > 0 {
        // The bytes and their text are both held for a moment.
        allow(2 * bytes.len())?;
    }
    let latin1 = |bytes: &[u8]| bytes.iter().copied().map(char::from).collect();
    let utf8 = |bytes| String::from_utf8(bytes).unwrap_or_else(|error| latin1(error.as_bytes()));
    Ok(match encoding {
        Encoding::Detected => mi_term::decode(&bytes).map_or_else(|_| utf8(bytes), |it| it.text),
        Encoding::Latin1 => latin1(&bytes),
    })
}

/// A file that is open for writing. The snapshots of a program share it.
#[derive(Clone)]
pub(crate) struct FileOutput {
    encoding: Encoding,
    shared: Arc<Mutex<(BufWriter<File>, Position)>>,
}

impl FileOutput {
    pub(crate) fn open(path: &Path, append: bool, encoding: Encoding) -> io::Result<FileOutput> {
        let file = OpenOptions::new()
            .create(true)
            .write(true)
            .append(append)
            .truncate(!append)
            .open(path)?;
        let shared = Arc::new(Mutex::new((BufWriter::new(file), Position::default())));
        Ok(FileOutput { encoding, shared })
    }

    fn lock(&self) -> MutexGuard<'_, (BufWriter<File>, Position)> {
        self.shared.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn write(&self, text: &str) -> Fallible<()> {
        let (file, position) = &mut *self.lock();
        if self.encoding != Encoding::Latin1 || text.is_ascii() {
            position.advance(text);
            return file.write_all(text.as_bytes()).map_err(Fault::system);
        }
        let bytes: Result<Vec<u8>, _> = text.chars().map(u8::try_from).collect();
        let bytes = bytes.map_err(|_| Fault::representation(atom::CHARACTER))?;
        position.advance(text);
        position.bytes -= text.len() - bytes.len();
        file.write_all(&bytes).map_err(Fault::system)
    }

    pub(super) fn flush(&self) -> io::Result<()> {
        self.lock().0.flush()
    }

    pub(super) fn position(&self) -> Position {
        self.lock().1
    }

    pub(crate) fn seek(&self, to: Position) -> io::Result<()> {
        let (file, position) = &mut *self.lock();
        file.seek(SeekFrom::Start(to.bytes as u64))?;
        *position = to;
        Ok(())
    }
}
