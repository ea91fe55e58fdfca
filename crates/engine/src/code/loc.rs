//! Where an instruction's operands lie.

/// An operand: a register, counted up from 0, or a slot of the current frame, counted down from
/// the frame's end. Both lie in one array, so reading either takes no branch.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) struct Loc(i32);

impl Loc {
    pub(crate) const MAX_ARGUMENTS: usize = 1024;
    pub(crate) const REGISTERS: usize = 2048;
    /// Takes the values that nobody reads.
    pub(crate) const DISCARD: Loc = Loc::register(Loc::REGISTERS - 1);
    /// A frame ends with the way back: the frame before it, and the code to return to.
    pub(crate) const FRAME_HEADER: usize = 2;

    pub(crate) const fn register(index: usize) -> Loc {
        Loc(index as i32)
    }

    pub(crate) const fn slot(index: usize) -> Loc {
        Loc(-1 - (Loc::FRAME_HEADER + index) as i32)
    }

    pub(crate) fn as_register(self) -> Option<usize> {
        usize::try_from(self.0).ok()
    }

    #[inline(always)]
    pub(crate) fn index(self, frame: usize) -> usize {
        let offset = self.0 as isize;
        (frame & (offset >> (isize::BITS - 1)) as usize).wrapping_add_signed(offset)
    }
}

/// A move packed small, so that one instruction holds several.
#[derive(Clone, Copy)]
pub(crate) struct ShortMove {
    to: i16,
    from: i16,
}

impl ShortMove {
    pub(crate) fn new(to: Loc, from: Loc) -> Option<ShortMove> {
        Some(ShortMove { to: to.0.try_into().ok()?, from: from.0.try_into().ok()? })
    }

    #[inline(always)]
    pub(crate) fn operands(self) -> (Loc, Loc) {
        (Loc(self.to.into()), Loc(self.from.into()))
    }
}
