//! All tables, by the call that they answer.

use std::ops::{Index, IndexMut};
use std::rc::Rc;

use mi_engine::{Places, Stored, Supplied};
use mi_term::{Indicator, Term};
use rustc_hash::FxHashMap;
use slotmap::{SlotMap, new_key_type};

use super::modes::Modes;
use super::table::Table;
use super::{ABOLISH, errors};

new_key_type! {
    pub(super) struct TableId;
}

struct Predicate {
    indicator: Indicator,
    modes: Option<Rc<Modes>>,
    tables: FxHashMap<Stored, TableId>,
}

#[derive(Default)]
pub(super) struct Store {
    predicates: Vec<Option<Predicate>>,
    tables: SlotMap<TableId, Table>,
    /// Tables that no new call finds, but that an old one is still reading.
    retired: Vec<TableId>,
}

impl Store {
    /// The table for a call, and whether it is new. The request to abolish them all has none.
    pub(super) fn table_for(
        &mut self,
        call: &mut Supplied,
    ) -> Result<Option<(TableId, bool)>, Term> {
        let number = call.predicate_number();
        let predicate = match crate::slot_for(&mut self.predicates, number) {
            Some(known) => known,
            unknown => {
                let indicator = call.predicate();
                if indicator.name == ABOLISH {
                    return Ok(None);
                }
                let declaration = call.program().declaration("table", &indicator);
                let modes = declaration.map_or(Ok(None), |head| Modes::parse(head, &indicator))?;
                let (modes, tables) = (modes.map(Rc::new), FxHashMap::default());
                unknown.insert(Predicate { indicator, modes, tables })
            }
        };
        let moded = predicate.modes.as_ref().map_or(Places::NONE, |modes| modes.places);
        let key =
            call.store(!moded, usize::MAX).map_err(|cause| errors::unstorable(cause, call))?;
        if let Some(&id) = predicate.tables.get(&key) {
            return Ok(Some((id, false)));
        }
        let id = self.tables.insert(Table::new(call, key.clone(), predicate.modes.clone()));
        predicate.tables.insert(key, id);
        Ok(Some((id, true)))
    }

    pub(super) fn indicator(&self, id: TableId) -> Option<&Indicator> {
        Some(&self.predicates[self[id].predicate].as_ref()?.indicator)
    }

    /// Hides tables from later calls, and frees those that nobody reads.
    pub(super) fn retire(&mut self, ids: impl IntoIterator<Item = TableId>, call: &mut Supplied) {
        // The readers of a table that was retired later are mostly over sooner.
        while let Some(id) = self.retired.pop_if(|id| !self.tables[*id].is_read(call)) {
            self.free(id, call);
        }
        for id in ids {
            let table = &self.tables[id];
            if let Some(predicate) = &mut self.predicates[table.predicate] {
                predicate.tables.remove(&table.key);
            }
            if table.is_read(call) { self.retired.push(id) } else { self.free(id, call) }
        }
    }

    pub(super) fn retire_complete(&mut self, call: &mut Supplied) {
        let known =
            self.predicates.iter().flatten().flat_map(|predicate| predicate.tables.values());
        let complete: Vec<_> = known.copied().filter(|&id| self[id].position.is_none()).collect();
        self.retire(complete, call);
    }

    fn free(&mut self, id: TableId, call: &mut Supplied) {
        call.release(self.tables.remove(id).map_or(0, |table| table.bytes));
    }
}

impl Index<TableId> for Store {
    type Output = Table;

    #[inline]
    fn index(&self, id: TableId) -> &Table {
        &self.tables[id]
    }
}

impl IndexMut<TableId> for Store {
    #[inline]
    fn index_mut(&mut self, id: TableId) -> &mut Table {
        &mut self.tables[id]
    }
}
