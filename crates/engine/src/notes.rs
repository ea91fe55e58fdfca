//! What layers attach to answers and outcomes.

use std::any::Any;
use std::fmt;
use std::sync::Arc;

/// At most one value of each type. A layer documents the types that it writes.
#[derive(Clone, Default)]
pub struct Notes(Vec<Arc<dyn Any + Send + Sync>>);

impl Notes {
    /// The note of this type.
    pub fn get<T: Any>(&self) -> Option<&T> {
        self.0.iter().find_map(|note| note.downcast_ref())
    }

    /// Adds a note, in place of any other of its type.
    pub fn insert<T: Any + Send + Sync>(&mut self, note: T) {
        self.0.retain(|old| !old.is::<T>());
        self.0.push(Arc::new(note));
    }

    /// Removes the note of this type, and returns it.
    pub fn take<T: Any + Send + Sync + Clone>(&mut self) -> Option<T> {
        let position = self.0.iter().position(|note| note.is::<T>())?;
        self.0.swap_remove(position).downcast().ok().map(Arc::unwrap_or_clone)
    }
}

impl fmt::Debug for Notes {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Notes({})", self.0.len())
    }
}
