//! The incomplete tables, and the order in which their consumers are resumed.

use mi_engine::{Recalled, Supplied, Suspension, Ticket};
use mi_term::Term;

use super::store::{Store, TableId};
use super::{TableStats, errors};

/// A generator that has not returned. Tables, consumers and work from its start on are its own.
struct Generator {
    ticket: Ticket,
    /// Its table's place on the stack.
    position: usize,
    /// The lowest place of a table that it depends on.
    lowest: usize,
    first_consumer: usize,
    first_work: usize,
    next_work: usize,
    /// How many vetoes there had been when it started, and how many of them were cut-offs.
    vetoes: u64,
    cut_offs: u64,
}

struct Consumer {
    suspension: Suspension,
    table: TableId,
    /// How many of the table's rows it has had.
    taken: usize,
    is_queued: bool,
}

#[derive(Default)]
pub(super) struct Completion {
    /// The incomplete tables, oldest first.
    stack: Vec<TableId>,
    generators: Vec<Generator>,
    consumers: Vec<Consumer>,
    /// The consumers that have rows to take. First come is first served, since with a mode such as
    /// `min` another order can improve each answer exponentially often.
    work: Vec<usize>,
    /// The tables below this place were being filled when all tables were abolished.
    doomed: usize,
}

/// What the innermost generator does next.
pub(super) enum Next {
    Resume(Suspension, Recalled),
    /// It depends on an older table, so it becomes a consumer of its own.
    Follow(TableId),
    Complete(TableId),
}

impl Completion {
    /// Starts a generator for a new table, and returns the table's place.
    pub(super) fn open(&mut self, store: &mut Store, id: TableId, call: &Supplied) -> usize {
        let position = self.stack.len();
        self.stack.push(id);
        store[id].position = Some(position);
        self.generators.push(Generator {
            ticket: call.ticket(),
            position,
            lowest: position,
            first_consumer: self.consumers.len(),
            first_work: self.work.len(),
            next_work: self.work.len(),
            vetoes: call.vetoes(),
            cut_offs: call.cut_offs(),
        });
        position
    }

    #[inline]
    pub(super) fn table_at(&self, position: usize) -> TableId {
        self.stack[position]
    }

    pub(super) fn doom(&mut self) {
        self.doomed = self.stack.len();
    }

    /// Suspends a call until an incomplete table has answers for it.
    pub(super) fn consume(
        &mut self,
        store: &mut Store,
        id: TableId,
        call: &mut Supplied,
    ) -> Result<(), Term> {
        let position = store[id].position.unwrap_or(0);
        let suspension = call.suspend().map_err(|obstacle| {
            let lowest = self.generators.last().map_or(position, |last| last.lowest.min(position));
            let cycle = self.stack[lowest..].iter().filter_map(|&id| store.indicator(id));
            errors::unsuspendable(obstacle, call, cycle)
        })?;
        self.depend_on(position);
        call.charge(size_of::<Consumer>() + suspension.bytes());
        store[id].consumers.push(self.consumers.len());
        self.consumers.push(Consumer { suspension, table: id, taken: 0, is_queued: false });
        self.wake(&[self.consumers.len() - 1]);
        Ok(())
    }

    fn depend_on(&mut self, position: usize) {
        if let Some(generator) = self.generators.last_mut() {
            generator.lowest = generator.lowest.min(position);
        }
    }

    #[inline]
    pub(super) fn wake(&mut self, consumers: &[usize]) {
        for &consumer in consumers {
            if !std::mem::replace(&mut self.consumers[consumer].is_queued, true) {
                self.work.push(consumer);
            }
        }
    }

    #[inline]
    pub(super) fn next(&mut self, store: &Store) -> Next {
        let generator = self.generators.last_mut().expect("the call that asks is a generator");
        let (own, lowest) = (self.stack[generator.position], generator.lowest);
        if lowest < generator.position {
            self.generators.pop();
            self.depend_on(lowest);
            return Next::Follow(own);
        }
        while let Some(&consumer) = self.work.get(generator.next_work) {
            let consumer = &mut self.consumers[consumer];
            let table = &store[consumer.table];
            while consumer.taken < table.len() {
                consumer.taken += 1;
                if let Some(answer) = table.answer(consumer.taken - 1) {
                    return Next::Resume(consumer.suspension.clone(), answer);
                }
            }
            consumer.is_queued = false;
            generator.next_work += 1;
            // Done work goes once it is the greater part, or a long run would keep it all.
            if 2 * generator.next_work > generator.first_work + self.work.len() {
                self.work.drain(generator.first_work..generator.next_work);
                generator.next_work = generator.first_work;
            }
        }
        Next::Complete(own)
    }

    /// Completes the tables of the innermost generator, which is a leader with no work left.
    ///
    /// Returns whether its answers hold. A cut-off only takes answers from a plain table, but a
    /// table with modes may be left with a value that the missing answer would have replaced.
    pub(super) fn complete(
        &mut self,
        store: &mut Store,
        call: &mut Supplied,
        stats: &mut TableStats,
    ) -> bool {
        let Some(leader) = self.generators.pop() else { return false };
        // Tables that a layer or a depth limit has cut short serve the leader alone.
        let is_trusted = leader.vetoes == call.vetoes() && leader.position >= self.doomed;
        let tables = self.unwind(&leader, store, call);
        let answers_hold = leader.cut_offs == call.cut_offs()
            || tables.iter().all(|&id| store[id].modes.is_none());
        for &id in &tables {
            store[id].complete(call);
            stats.tables += 1;
            stats.answers += store[id].len() as u64;
        }
        if !is_trusted {
            store.retire(tables, call);
        }
        answers_hold
    }

    /// Drops the tables of the generators that an exception or a cut-off has left.
    #[inline]
    pub(super) fn drop_abandoned(&mut self, store: &mut Store, call: &mut Supplied) {
        while let Some(generator) = self.generators.pop_if(|last| !call.is_open(last.ticket)) {
            let tables = self.unwind(&generator, store, call);
            store.retire(tables, call);
        }
    }

    /// Takes away all that is a generator's own, and returns its tables.
    fn unwind(
        &mut self,
        generator: &Generator,
        store: &mut Store,
        call: &mut Supplied,
    ) -> Vec<TableId> {
        for consumer in self.consumers.drain(generator.first_consumer..) {
            store[consumer.table].consumers.pop();
            call.release(size_of::<Consumer>() + consumer.suspension.bytes());
        }
        self.work.truncate(generator.first_work);
        self.doomed = self.doomed.min(generator.position);
        self.stack.drain(generator.position..).collect()
    }
}
