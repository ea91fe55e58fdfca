//! Exact integers.

use std::fmt;

use dashu_int::IBig;

/// An integer of any size. One that fits in two machine words needs no allocation.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Integer(IBig);

impl Integer {
    /// The value, if it fits.
    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        i64::try_from(&self.0).ok()
    }

    /// Internal: for sibling crates that do arithmetic.
    #[doc(hidden)]
    pub fn from_big(value: IBig) -> Self {
        Integer(value)
    }

    /// Internal: for sibling crates that do arithmetic.
    #[doc(hidden)]
    pub fn as_big(&self) -> &IBig {
        &self.0
    }
}

impl From<i64> for Integer {
    #[inline]
    fn from(value: i64) -> Self {
        Integer(IBig::from(value))
    }
}

impl fmt::Display for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.0, f)
    }
}

impl fmt::Debug for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
