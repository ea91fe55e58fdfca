//! Walks over stored clauses under the logical update view: a walk sees the clauses that existed
//! when it began, whatever is asserted or retracted meanwhile.

use super::{ChoiceKind, Core, LinkId, Recording, StepKind};
use crate::cell::{Cell, Cells};
use crate::code::Code;
use crate::compile::Alternatives;
use crate::layer::Interest;
use crate::program::{ClauseId, Generation, Pattern, PredicateId, Scan};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// Run the clauses, with the arguments in the registers.
    Call,
    /// Unify them with the head and the body in the first two registers.
    Inspect,
    /// The same, and erase those that unify.
    Retract,
}

/// A walk that a choice point can resume. Cuts do not look at cursors, so the topmost may be stale.
pub(super) struct Cursor {
    choice: usize,
    link: LinkId,
    predicate: PredicateId,
    purpose: Purpose,
    scan: Scan,
    /// The predicate's newest cursor before this one.
    older_reader: Option<usize>,
    /// Erased clauses that are kept because this cursor may see them.
    kept: Vec<ClauseId>,
}

impl Core {
    /// The keys of the bound arguments of a resolved head.
    pub(crate) fn pattern_of(&self, head: Cell) -> Pattern {
        self.pattern(self.heap.arguments(head).map(|address| self.heap.at(address)))
    }

    #[inline(always)]
    fn pattern(&self, arguments: impl Iterator<Item = Cell>) -> Pattern {
        let mut pattern = Pattern::new();
        for (position, argument) in arguments.enumerate() {
            let argument = self.heap.resolve(argument);
            if !argument.is_var() {
                pattern.push((position, self.heap.key(argument)));
            }
        }
        pattern
    }

    #[inline(always)]
    fn pattern_for(&self, link: LinkId, purpose: Purpose) -> Pattern {
        match purpose {
            Purpose::Call => self.pattern(
                (0..self.links.get(link).functor.arity()).map(|index| self.registers[index]),
            ),
            _ => self.pattern_of(self.heap.resolve(self.registers[0])),
        }
    }

    /// Starts a walk. Returns the code to go on with, or `None` to fail.
    #[inline(never)]
    pub(super) fn scan(&mut self, link: LinkId, purpose: Purpose) -> Option<Code> {
        self.close_cursors();
        let predicate = self.links.get(link).predicate?;
        let pattern = self.pattern_for(link, purpose);
        let database = &self.program.database;
        let stored = database.get(predicate);
        let mut scan = stored.scan(&pattern, self.visible_generation(), |position| match purpose {
            Purpose::Call => (&self.heap, self.heap.resolve(self.registers[position])),
            _ => (&self.heap, self.heap.argument(self.heap.resolve(self.registers[0]), position)),
        });
        let clause = stored.next(&mut scan, &pattern)?;
        let mut alternatives = Alternatives::None;
        if !scan.is_finished() {
            let older_reader = self.links.get_mut(link).reader.replace(self.cursors.len());
            let choice = self.choices.len();
            self.cursors.push(Cursor {
                choice,
                link,
                predicate,
                purpose,
                scan,
                older_reader,
                kept: Vec::new(),
            });
            self.push_choice(self.stubs.scan_again, ChoiceKind::Scan);
            alternatives = Alternatives::Open;
        }
        self.visit(link, predicate, clause, purpose, alternatives)
    }

    /// Resumes the walk whose choice point has just been backtracked into.
    #[inline(never)]
    pub(super) fn scan_again(&mut self) -> Option<Code> {
        while self.cursors.last()?.choice > self.choices.len() {
            self.close_cursor();
        }
        let &Cursor { link, predicate, purpose, .. } = self.cursors.last()?;
        let pattern = self.pattern_for(link, purpose);
        let scan = &mut self.cursors.last_mut()?.scan;
        let clause = self.program.database.get(predicate).next(scan, &pattern)?;
        let mut alternatives = Alternatives::None;
        if !scan.is_finished() {
            self.push_choice(self.stubs.scan_again, ChoiceKind::Scan);
            alternatives = Alternatives::Open;
        }
        self.visit(link, predicate, clause, purpose, alternatives)
    }

    #[inline(always)]
    fn visit(
        &mut self,
        link: LinkId,
        predicate: PredicateId,
        id: ClauseId,
        purpose: Purpose,
        alternatives: Alternatives,
    ) -> Option<Code> {
        let linked = self.links.get(link);
        let (arity, hooked) = (linked.functor.arity(), linked.interest.overlaps(Interest::CLAUSES));
        let recorded = linked.recording >= Recording::Calls;
        let clause = self.program.database.get(predicate).clause(id);
        let position = clause.position;
        if purpose == Purpose::Call && (clause.is_rule || hooked) {
            if clause.is_tangled() && !self.match_fact(predicate, id) {
                return None;
            }
            return Some(self.scanned_clause(link, predicate, id, alternatives));
        }
        let unified = match purpose {
            Purpose::Call => self.match_fact(predicate, id),
            _ => self.match_clause(predicate, id),
        };
        if !unified {
            return None;
        }
        if alternatives == Alternatives::Open {
            self.save_arguments(if purpose == Purpose::Call { arity } else { 2 });
        }
        match purpose {
            Purpose::Call if recorded => self.record_clause(StepKind::clause(position, false)),
            Purpose::Retract => self.settle().then(|| self.erase(link, id))?,
            _ => {}
        }
        Some(self.return_to)
    }

    /// Unifies the registers with a fact, which needs no code, and no copy if its arguments are atomic.
    #[inline(always)]
    fn match_fact(&mut self, predicate: PredicateId, id: ClauseId) -> bool {
        let record = &self.program.database.get(predicate).clause(id).record;
        let mut copy = None;
        record.arguments(record.root()).enumerate().all(|(register, address)| {
            let (given, stored) = (self.registers[register], record.at(address));
            if !stored.is_pointer() {
                return self.heap.unify_constant(given, stored);
            }
            let head = *copy.get_or_insert_with(|| self.heap.instantiate(record));
            self.heap.unify(given, self.heap.argument(head, register))
        })
    }

    fn match_clause(&mut self, predicate: PredicateId, id: ClauseId) -> bool {
        let clause = self.program.database.get(predicate).clause(id);
        let copy = self.heap.instantiate(&clause.record);
        let [head, body] = match clause.is_rule {
            true => [0, 1].map(|index| self.heap.argument(copy, index)),
            false => [copy, Cell::TRUE],
        };
        self.heap.unify(self.registers[0], head) && self.heap.unify(self.registers[1], body)
    }

    /// Drops the cursors whose choice points are gone.
    #[inline(always)]
    pub(crate) fn close_cursors(&mut self) {
        while let Some(cursor) = self.cursors.last() {
            if self.choices.get(cursor.choice).is_some_and(|choice| choice.kind == ChoiceKind::Scan)
            {
                break;
            }
            self.close_cursor();
        }
    }

    /// Whether a walk in this generation may start: none sees a later one than those after it.
    pub(super) fn no_cursor_sees_past(&self, generation: Generation) -> bool {
        self.cursors.last().is_none_or(|cursor| cursor.scan.generation <= generation)
    }

    fn close_cursor(&mut self) {
        let Some(cursor) = self.cursors.pop() else { return };
        self.links.get_mut(cursor.link).reader = cursor.older_reader;
        for clause in cursor.kept {
            self.discard(cursor.link, cursor.predicate, clause);
        }
    }

    pub(crate) fn erase(&mut self, link: LinkId, clause: ClauseId) {
        let Some(predicate) = self.links.get(link).predicate else { return };
        if !self.program.database.get(predicate).clause(clause).is_erased() {
            self.program.database.erase(predicate, clause);
            self.discard(link, predicate, clause);
        }
    }

    /// Frees an erased clause, or leaves that to the newest cursor if any can see it.
    pub(super) fn discard(&mut self, link: LinkId, predicate: PredicateId, clause: ClauseId) {
        if self.keep_for_past(link, predicate, clause) {
            return;
        }
        let born = self.program.database.get(predicate).clause(clause).born();
        match self.links.get(link).reader.map(|reader| &mut self.cursors[reader]) {
            Some(reader) if born <= reader.scan.generation => reader.kept.push(clause),
            _ => {
                self.program.database.remove(predicate, clause);
                self.links.retire_clause(link, clause);
            }
        }
    }
}
