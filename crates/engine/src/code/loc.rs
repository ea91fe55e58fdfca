//! Where an instruction's operands lie.

/// An operand: a register, counted up from 0, or a slot of the current frame, counted down from
/// the frame's end.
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
        assert!(index < Loc::REGISTERS);
        Loc(index as i32)
    }

    pub(crate) const fn slot(index: usize) -> Loc {
        Loc(-1 - (Loc::FRAME_HEADER + index) as i32)
    }

    #[inline(always)]
    pub(crate) fn as_register(self) -> Option<usize> {
        usize::try_from(self.0).ok()
    }

    /// The position of a slot among those of all frames.
    #[inline(always)]
    pub(crate) fn index(self, frame: usize) -> usize {
        frame.wrapping_add_signed(self.0 as isize)
    }

    /// A bit for each of the operands that is a slot.
    pub(crate) fn slots_among(operands: &[Loc]) -> usize {
        operands.iter().rev().fold(0, |bits, operand| bits << 1 | usize::from(operand.0 < 0))
    }

    /// The position of a register.
    #[inline(always)]
    pub(crate) fn number(self) -> usize {
        self.0 as u32 as usize
    }
}

/// An operand with its kind spelled out, which a handler knows when it is compiled.
#[derive(Clone, Copy)]
pub(crate) struct Place {
    pub(crate) loc: Loc,
    pub(crate) is_slot: bool,
}

impl From<Loc> for Place {
    #[inline(always)]
    fn from(operand: Loc) -> Place {
        Place { loc: operand, is_slot: operand.0 < 0 }
    }
}

/// An operand packed small, so that one instruction holds several.
#[derive(Clone, Copy)]
pub(crate) struct ShortLoc(i16);

impl ShortLoc {
    pub(crate) fn new(operand: Loc) -> Option<ShortLoc> {
        operand.0.try_into().ok().map(ShortLoc)
    }
}

impl From<ShortLoc> for Loc {
    #[inline(always)]
    fn from(short: ShortLoc) -> Loc {
        Loc(short.0.into())
    }
}
