//! Numbers too large for a cell, boxed on the heap.

use dashu_int::{IBig, Sign, UBig};

use super::Heap;
use crate::arith::Number;
use crate::cell::{BoxKind, Cell, Cells, Tag};
use crate::raw::Full;

/// The value of a resolved cell that is a number.
pub(crate) fn read_number(cells: &(impl Cells + ?Sized), number: Cell) -> Number {
    if number.tag() == Tag::Int {
        return Number::Int(number.int_value());
    }
    let mut words = cells.boxed_range(number).skip(1).map(|address| cells.at(address).bits());
    let sign = match cells.at(number.address()).as_box_header() {
        Some((BoxKind::Positive, _)) => Sign::Positive,
        Some((BoxKind::Negative, _)) => Sign::Negative,
        _ => return Number::Float(f64::from_bits(words.next().unwrap_or_default())),
    };
    let bytes: Vec<u8> = words.flat_map(u64::to_le_bytes).collect();
    Number::from(IBig::from_parts(sign, UBig::from_le_bytes(&bytes)))
}

#[inline(always)]
fn boxed_float(value: f64) -> [Cell; 2] {
    [Cell::box_header(BoxKind::Float, 1), Cell::from_bits(value.to_bits())]
}

impl Heap {
    #[inline]
    pub(crate) fn float(&mut self, value: f64) -> Cell {
        let float = Cell::boxed(self.len());
        self.cells.extend_from_slice(&boxed_float(value));
        float
    }

    #[inline(always)]
    pub(crate) fn try_float(&mut self, value: f64) -> Result<Cell, Full> {
        let float = Cell::boxed(self.len());
        self.cells.try_append(boxed_float(value), []).map(|()| float)
    }

    /// The value of a resolved cell, if it is a float.
    #[inline(always)]
    pub(crate) fn as_float(&self, term: Cell) -> Option<f64> {
        (term.is(Tag::Boxed) && self.at(term.address()) == Cell::box_header(BoxKind::Float, 1))
            .then(|| f64::from_bits(self.at(term.address() + 1).bits()))
    }

    /// Whether a resolved cell is an integer of any size.
    pub(crate) fn is_integer(&self, term: Cell) -> bool {
        term.is_number() && self.as_float(term).is_none()
    }

    #[inline]
    pub(crate) fn number(&mut self, number: Number) -> Cell {
        match number {
            Number::Int(value) => Cell::try_int(value).unwrap_or_else(|| self.big(value.into())),
            Number::Big(value) => self.big(value),
            Number::Float(value) => self.float(value),
        }
    }

    /// Boxes an integer that does not fit in a cell. Equal integers get equal words.
    fn big(&mut self, value: IBig) -> Cell {
        let (sign, magnitude) = value.into_parts();
        let kind = if sign == Sign::Negative { BoxKind::Negative } else { BoxKind::Positive };
        let bytes = magnitude.to_le_bytes();
        let big = Cell::boxed(self.len());
        self.cells.push(Cell::box_header(kind, bytes.len().div_ceil(8)));
        self.cells.extend(bytes.chunks(8).map(|chunk| {
            let mut word = [0; 8];
            word[..chunk.len()].copy_from_slice(chunk);
            Cell::from_bits(u64::from_le_bytes(word))
        }));
        big
    }
}
