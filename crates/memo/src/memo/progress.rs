//! How far one call has got, packed into its cursor.

use mi_engine::Supplied;

#[derive(Clone, Copy)]
pub(super) struct Progress {
    /// The cache's epoch in which `entry` was found.
    pub(super) epoch: u32,
    pub(super) entry: u32,
    /// How many stored answers it has given.
    pub(super) given: u32,
    pub(super) phase: Phase,
}

#[derive(Clone, Copy)]
pub(super) enum Phase {
    /// Giving stored answers to a call made in this generation of the database.
    Replaying { generation: u64 },
    /// The clauses have succeeded `seen` times. The other two were read when they started.
    Running { seen: u32, disturbances: u32, work: u32 },
}

const REPLAYING: u32 = u32::MAX;

fn join(high: u32, low: u32) -> u64 {
    u64::from(high) << 32 | u64::from(low)
}

fn split(word: u64) -> (u32, u32) {
    ((word >> 32) as u32, word as u32)
}

impl Progress {
    #[inline]
    pub(super) fn of(call: &mut Supplied) -> Progress {
        let cursor = *call.cursor();
        let [(epoch, entry), (given, seen), (disturbances, work)] = cursor.map(split);
        let phase = match seen {
            REPLAYING => Phase::Replaying { generation: cursor[2] },
            _ => Phase::Running { seen, disturbances, work },
        };
        Progress { epoch, entry, given, phase }
    }

    #[inline]
    pub(super) fn save(self, call: &mut Supplied) {
        let (seen, rest) = match self.phase {
            Phase::Replaying { generation } => (REPLAYING, generation),
            Phase::Running { seen, disturbances, work } => {
                (seen.min(REPLAYING - 1), join(disturbances, work))
            }
        };
        *call.cursor() = [join(self.epoch, self.entry), join(self.given, seen), rest];
    }
}
