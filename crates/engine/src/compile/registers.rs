//! Decides where each variable of a clause lives while its code is emitted.

use super::variables::{Variable, VariableId};
use crate::cell::Cell;
use crate::code::Loc;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Holder {
    Free,
    /// An argument not yet read or already set, or part of a term being built.
    Reserved,
    Variable(VariableId),
    /// A second copy of a permanent variable, which may be overwritten.
    Copy(VariableId),
}

pub(super) struct Registers {
    variables: Vec<Variable>,
    /// Not yet reached, latest first.
    upcoming: Vec<VariableId>,
    /// The variable that each address of the clause stands for at this position.
    current: Vec<VariableId>,
    /// `None` until the variable has a value.
    places: Vec<Option<Loc>>,
    /// The permanent variables that have a value and may still be used.
    in_frame: Vec<VariableId>,
    holders: Vec<Holder>,
    /// The first register that no head or call of the clause passes an argument in.
    first_temporary: usize,
    /// Arguments that must stay as they came until the neck, for the next clause.
    pinned: usize,
    slots: usize,
    position: usize,
}

impl Registers {
    pub(super) fn new(
        variables: Vec<Variable>,
        cells: usize,
        first_temporary: usize,
        pinned: usize,
    ) -> Registers {
        let mut upcoming: Vec<VariableId> = (0..variables.len()).map(VariableId).collect();
        upcoming.sort_by_key(|id| std::cmp::Reverse(variables[id.0].first));
        Registers {
            places: vec![None; variables.len()],
            variables,
            upcoming,
            current: vec![VariableId::default(); cells],
            in_frame: Vec::new(),
            holders: vec![Holder::Free; first_temporary],
            first_temporary,
            pinned,
            slots: 0,
            position: 0,
        }
    }

    /// Moves on to a goal, and returns the variables that start there.
    pub(super) fn advance(&mut self, position: usize) -> Vec<VariableId> {
        self.position = position;
        let mut starting = Vec::new();
        while let Some(id) = self.upcoming.pop_if(|id| self.variables[id.0].first == position) {
            self.current[self.variables[id.0].address] = id;
            starting.push(id);
        }
        starting
    }

    pub(super) fn id(&self, variable: Cell) -> VariableId {
        self.current[variable.address()]
    }

    pub(super) fn variable(&self, id: VariableId) -> &Variable {
        &self.variables[id.0]
    }

    pub(super) fn place(&self, id: VariableId) -> Option<Loc> {
        self.places[id.0]
    }

    /// Whether a variable has its value. It may be one that only a later goal starts.
    pub(super) fn is_set(&self, variable: Cell) -> bool {
        let id = self.id(variable);
        let own = &self.variables[id.0];
        own.address == variable.address() && own.last >= self.position && self.place(id).is_some()
    }

    pub(super) fn frame_size(&self) -> usize {
        Loc::FRAME_HEADER + self.slots
    }

    pub(super) fn unpin(&mut self) {
        self.pinned = 0;
    }

    pub(super) fn holder(&self, register: usize) -> Holder {
        self.holders[register]
    }

    pub(super) fn hold(&mut self, register: usize, holder: Holder) {
        self.holders[register] = holder;
        if let Holder::Variable(id) = holder {
            self.places[id.0] = Some(Loc::register(register));
        }
    }

    /// Whether nothing reads the register at or after a position.
    fn is_free(&self, register: usize, from: usize) -> bool {
        register >= self.pinned
            && match self.holders[register] {
                Holder::Free | Holder::Copy(_) => true,
                Holder::Reserved => false,
                Holder::Variable(id) => self.variables[id.0].last < from,
            }
    }

    fn new_slot(&mut self) -> Loc {
        self.slots += 1;
        Loc::slot(self.slots - 1)
    }

    /// A free register, or a slot when a huge clause has used them all.
    fn take(&mut self, hint: Option<usize>, from: usize, holder: Holder) -> Loc {
        let mut candidates = hint.into_iter().chain(self.first_temporary..self.holders.len());
        let register =
            candidates.find(|&register| self.is_free(register, from)).unwrap_or(self.holders.len());
        if Loc::register(register) == Loc::DISCARD {
            return self.new_slot();
        }
        if register == self.holders.len() {
            self.holders.push(holder);
        }
        self.holders[register] = holder;
        Loc::register(register)
    }

    /// A place for an intermediate value, until it is released.
    pub(super) fn scratch(&mut self) -> Loc {
        self.take(None, self.position, Holder::Reserved)
    }

    /// Frees a scratch register or an argument that has been read. Leaves variables alone.
    pub(super) fn release(&mut self, place: Loc) {
        let holder = place.as_register().and_then(|register| self.holders.get_mut(register));
        if let Some(holder @ Holder::Reserved) = holder {
            *holder = Holder::Free;
        }
    }

    /// Gives a variable its place, or a new one if it had a register.
    pub(super) fn define(&mut self, id: VariableId) -> Loc {
        self.define_from(id, self.position)
    }

    /// Like `define`, for the goal's last act: so it may take the register of an operand.
    pub(super) fn define_as_result(&mut self, id: VariableId) -> Loc {
        self.define_from(id, self.position + 1)
    }

    fn define_from(&mut self, id: VariableId, from: usize) -> Loc {
        let place = if self.variables[id.0].permanent {
            self.in_frame.push(id);
            self.new_slot()
        } else {
            self.take(self.variables[id.0].hint, from, Holder::Variable(id))
        };
        self.places[id.0] = Some(place);
        place
    }

    /// The permanent variables that are used after a position, with their slots.
    pub(super) fn live_after(&mut self, position: usize) -> Vec<(VariableId, Loc)> {
        self.in_frame.retain(|id| self.variables[id.0].last > self.position);
        let live = self.in_frame.iter().filter(|id| self.variables[id.0].last > position);
        live.filter_map(|&id| Some((id, self.places[id.0]?))).collect()
    }

    pub(super) fn snapshot(&self) -> Vec<Holder> {
        self.holders.clone()
    }

    /// Returns to the registers of an earlier point, from which control has come straight here.
    pub(super) fn restore(&mut self, snapshot: &[Holder]) {
        self.clear();
        for (register, &holder) in snapshot.iter().enumerate() {
            if let Holder::Variable(_) = holder {
                self.hold(register, holder);
            }
        }
    }

    pub(super) fn clear(&mut self) {
        self.holders.fill(Holder::Free);
    }
}
