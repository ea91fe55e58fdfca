//! The answers to one call.

use std::collections::hash_map::Entry;
use std::rc::Rc;

use mi_engine::{Places, Recalled, Stored, Success, Supplied, Support, Ticket, Unstorable};
use mi_term::Term;
use rustc_hash::FxHashMap;

use super::modes::Modes;

struct Row {
    values: Stored,
    support: Support,
    /// Whether a later row has a better answer in its place.
    superseded: bool,
}

pub(super) struct Table {
    pub(super) predicate: usize,
    pub(super) key: Stored,
    pub(super) modes: Option<Rc<Modes>>,
    /// Its place on the completion stack, until it is complete.
    pub(super) position: Option<usize>,
    pub(super) consumers: Vec<usize>,
    pub(super) bytes: usize,
    /// The arguments that an answer gives values to.
    places: Places,
    /// Rows are only appended, so that a consumer need only count those that it has had.
    rows: Vec<Row>,
    /// The current row for each value of the arguments without a mode.
    index: FxHashMap<Stored, u32>,
    /// The answer that is being merged, and the row that it is merged with.
    merging: Option<Box<(Row, u32)>>,
    /// The oldest call that may still be reading it.
    reader: Option<Ticket>,
}

pub(super) enum Added {
    New,
    Nothing,
    /// Prolog must work out the answer to keep, and show it to [`Table::add_merged`].
    ToMerge {
        head: Term,
        body: Term,
    },
}

impl Table {
    /// A row, with room to grow, and its place in the index.
    const ROW_BYTES: usize = 3 * size_of::<Row>() / 2 + Table::INDEX_BYTES;
    const INDEX_BYTES: usize = 2 * size_of::<(Stored, u32)>();

    pub(super) fn new(call: &mut Supplied, key: Stored, modes: Option<Rc<Modes>>) -> Table {
        let bytes = size_of::<Table>() + Table::INDEX_BYTES + key.bytes();
        call.charge(bytes);
        Table {
            predicate: call.predicate_number(),
            places: call.open_places() | modes.as_ref().map_or(Places::NONE, |modes| modes.places),
            key,
            modes,
            position: None,
            consumers: Vec::new(),
            bytes,
            rows: Vec::new(),
            index: FxHashMap::default(),
            merging: None,
            reader: None,
        }
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.rows.len()
    }

    /// The answer in a row, unless there is none or it has been superseded.
    #[inline]
    pub(super) fn answer(&self, row: usize) -> Option<Recalled> {
        let row = self.rows.get(row).filter(|row| !row.superseded)?;
        Some(Recalled::new(self.places, row.values.clone(), row.support))
    }

    #[inline]
    pub(super) fn add(&mut self, success: &mut Success) -> Result<Added, Unstorable> {
        let moded = self.modes.as_ref().map_or(Places::NONE, |modes| modes.places);
        let values = success.store(self.places, usize::MAX)?;
        let key = match self.modes {
            None => values.clone(),
            Some(_) => success.store(self.places & !moded, usize::MAX)?,
        };
        let next = self.rows.len() as u32;
        let current = match self.index.entry(key) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(unknown) => {
                unknown.insert(next);
                let support = success.support();
                return Ok(self.push(success, values, support));
            }
        };
        let old = &mut self.rows[*current as usize];
        let is_better = match &self.modes {
            Some(modes) if values != old.values => {
                let answer = Recalled::new(self.places, old.values.clone(), old.support);
                let Some(is_better) = modes.prefers(success, &answer) else {
                    let (head, body) = modes.merge(&success.goal_with(&answer), &success.goal());
                    let new = Row { values, support: success.support(), superseded: false };
                    self.merging = Some(Box::new((new, *current)));
                    return Ok(Added::ToMerge { head, body });
                };
                is_better
            }
            // Where depth counts, an answer must have the shallowest of its derivations.
            _ => success.is_depth_watched() && success.is_shallower_than(old.support),
        };
        if !is_better {
            return Ok(Added::Nothing);
        }
        (old.superseded, *current) = (true, next);
        let support = success.support();
        Ok(self.push(success, values, support))
    }

    pub(super) fn add_merged(&mut self, success: &mut Success) -> Result<Added, Unstorable> {
        let (Some(merging), Some(modes)) = (self.merging.take(), &self.modes) else {
            return Ok(Added::Nothing);
        };
        let (new, old) = (merging.0, &mut self.rows[merging.1 as usize]);
        let values = success.store(self.places, usize::MAX)?;
        if values == old.values {
            return Ok(Added::Nothing);
        }
        let key = success.store(self.places & !modes.places, usize::MAX)?;
        let support = match values == new.values {
            true => new.support,
            false => success.support_from(&[old.support, new.support]),
        };
        old.superseded = true;
        self.index.insert(key, self.rows.len() as u32);
        Ok(self.push(success, values, support))
    }

    fn push(&mut self, call: &mut Supplied, values: Stored, support: Support) -> Added {
        let bytes = Table::ROW_BYTES + values.bytes();
        self.bytes += bytes;
        call.charge(bytes);
        self.rows.push(Row { values, support, superseded: false });
        Added::New
    }

    /// Drops all that only filling it needed.
    pub(super) fn complete(&mut self, call: &mut Supplied) {
        let mut freed = self.rows.len() * Table::ROW_BYTES;
        self.rows.retain(|row| {
            freed += if row.superseded { row.values.bytes() } else { 0 };
            !row.superseded
        });
        self.rows.shrink_to_fit();
        freed -= size_of_val(self.rows.as_slice());
        self.bytes -= freed;
        call.release(freed);
        (self.position, self.consumers, self.index) = (None, Vec::new(), FxHashMap::default());
    }

    pub(super) fn note_reader(&mut self, call: &Supplied) {
        if !self.is_read(call) {
            self.reader = Some(call.ticket());
        }
    }

    /// A reader that came while an older one was open is over before that one is.
    pub(super) fn is_read(&self, call: &Supplied) -> bool {
        self.reader.is_some_and(|reader| call.is_open(reader))
    }
}
