//! The open streams of a program.

mod output;
mod position;

use std::collections::BTreeMap;

pub(crate) use output::Output;
pub(crate) use position::Position;

use crate::host::Channel;

/// The `N` of `'$stream'(N)`. It is never used again, so a closed stream stays closed.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct StreamId(pub(crate) usize);

impl StreamId {
    pub(crate) const USER_OUTPUT: StreamId = StreamId(1);
    pub(crate) const USER_ERROR: StreamId = StreamId(2);
}

#[derive(Clone)]
pub(crate) struct Streams {
    open: BTreeMap<StreamId, Output>,
    opened: usize,
    pub(crate) current_output: StreamId,
}

impl Default for Streams {
    fn default() -> Streams {
        let mut streams =
            Streams { open: BTreeMap::new(), opened: 1, current_output: StreamId::USER_OUTPUT };
        for channel in [Channel::Output, Channel::Error] {
            streams.add(Output::Console(channel, Position::default()));
        }
        streams
    }
}

impl Streams {
    pub(crate) fn add(&mut self, stream: Output) -> StreamId {
        let id = StreamId(self.opened);
        self.opened += 1;
        self.open.insert(id, stream);
        id
    }

    pub(crate) fn remove(&mut self, id: StreamId) {
        self.open.remove(&id);
    }

    pub(crate) fn output(&mut self, id: StreamId) -> Option<&mut Output> {
        self.open.get_mut(&id)
    }

    pub(crate) fn bytes(&self) -> usize {
        self.open.values().map(|output| output.captured().len()).sum()
    }
}
