//! A picture of the lean U's stack at compile time, and the code that has led to it.

use mi_term::Var;

use super::instruction::Instruction;

/// What a place on the stack holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Slot {
    /// The value of one of the clause's variables.
    Variable(Var),
    /// A value on its way to one use.
    Temporary(usize),
}

#[derive(Default)]
pub(super) struct Stack {
    /// Bottom first. Whatever lies below them is left alone.
    slots: Vec<Slot>,
    /// How many slots at the bottom are demanded by the clause's head but have not been matched by
    /// any instruction, so that the real stack may yet turn out not to have them.
    unmatched: usize,
    code: Vec<Instruction>,
}

impl Stack {
    /// A stack that should hold `slots`, top first, and is known to have the first `present`.
    pub(super) fn new(mut slots: Vec<Slot>, present: usize) -> Stack {
        slots.reverse();
        Stack { unmatched: slots.len().saturating_sub(present), slots, code: Vec::new() }
    }

    /// The slots, top first.
    pub(super) fn slots(&self) -> impl Iterator<Item = Slot> + Clone {
        self.slots.iter().rev().copied()
    }

    /// Emits an instruction that takes `inputs` off the stack and leaves `outputs`, both top first.
    pub(super) fn apply(&mut self, instruction: Instruction, inputs: &[Slot], outputs: &[Slot]) {
        self.arrange(inputs);
        self.slots.truncate(self.slots.len() - inputs.len());
        self.unmatched = self.unmatched.min(self.slots.len());
        self.slots.extend(outputs.iter().rev());
        instruction.append_to(&mut self.code);
    }

    /// Puts `wanted` on top, in that order, once the whole of the head has been matched. A goal may
    /// loop or raise an error, so it must not run before that.
    pub(super) fn settle(&mut self, wanted: &[Slot]) {
        self.arrange(wanted);
        match self.slots[..] {
            _ if self.unmatched == 0 => {}
            [only] => {
                self.apply(Instruction::Copy, &[only], &[only, only]);
                self.apply(Instruction::Drop, &[only], &[]);
            }
            _ => {
                self.dig(self.slots.len() - 1);
                self.arrange(wanted);
            }
        }
    }

    /// Digs up as few of `wanted` as will put them all on top, in that order.
    fn arrange(&mut self, wanted: &[Slot]) {
        let suffices = |&moved: &usize| {
            let (dug, staying) = wanted.split_at(moved);
            let others = self.slots().filter(|slot| !dug.contains(slot));
            others.take(staying.len()).eq(staying.iter().copied())
        };
        let moved = (0..wanted.len()).find(suffices).unwrap_or(wanted.len());
        for slot in wanted[..moved].iter().rev() {
            let depth = self.slots().position(|other| other == *slot);
            self.dig(depth.expect("an operand stays on the stack until it is used"));
        }
    }

    fn dig(&mut self, depth: usize) {
        if depth > 0 {
            let index = self.slots.len() - 1 - depth;
            self.slots[index..].rotate_left(1);
            self.unmatched = self.unmatched.min(index);
            Instruction::Dig(depth).append_to(&mut self.code);
        }
    }

    pub(super) fn into_code(self) -> Vec<Instruction> {
        self.code
    }
}
