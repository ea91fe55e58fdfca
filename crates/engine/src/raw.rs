//! The engine's only `unsafe` code: indexing without bounds checks, and pointers into code.
//!
//! Neither type leaves the crate, and each rests on one invariant that no Prolog program can break:
//!
//! - **Indices are made, not read.** A [`Stack`] is indexed only by addresses that the machine got
//!   by pushing onto it, and backtracking and the collector discard or move an address together
//!   with what it points to. Debug builds, and so all tests, check every index; so does the
//!   `checked` feature, which exists to measure the gain.
//! - **Code outlives its continuations.** A [`Ptr`] points into a
//!   [`Block`](crate::code::Block), which the linker frees only once the collector has found no
//!   frame or choice point that can return to it. Every run of code ends in a jump, so stepping
//!   never leaves its block.

#![allow(unsafe_code)]

use std::ops::{Deref, DerefMut, Index, IndexMut};
use std::ptr::NonNull;

const CHECKED: bool = cfg!(any(debug_assertions, feature = "checked"));

/// A `Vec` whose indices the machine vouches for.
pub(crate) struct Stack<T>(Vec<T>);

impl<T> Stack<T> {
    pub(crate) fn new(items: Vec<T>) -> Self {
        Stack(items)
    }

    /// The newest item of a stack that keeps a sentinel at its bottom.
    #[inline(always)]
    pub(crate) fn top(&self) -> &T {
        &self[self.0.len() - 1]
    }

    #[inline(always)]
    pub(crate) fn top_mut(&mut self) -> &mut T {
        let top = self.0.len() - 1;
        &mut self[top]
    }
}

impl<T: Copy> Stack<T> {
    /// Pushes `first`, and then `item(0)` to `item(count - 1)`. Items are taken four at a time,
    /// since a fixed copy beats a loop of unknown length, so `item` must be defined that far.
    #[inline(always)]
    pub(crate) fn append_few<const N: usize>(
        &mut self,
        first: [T; N],
        count: usize,
        item: impl Fn(usize) -> T,
    ) {
        const FEW: usize = 4;
        self.0.reserve(N + count + FEW);
        let (length, spare) = (self.0.len(), self.0.spare_capacity_mut().as_mut_ptr());
        // SAFETY: the reserve covers these.
        unsafe { spare.cast::<[T; N]>().write(first) };
        let mut written = 0;
        loop {
            let items: [T; FEW] = std::array::from_fn(|index| item(written + index));
            // SAFETY: `written` is at most `count`, so the reserve covers these four.
            unsafe { spare.add(N + written).cast::<[T; FEW]>().write(items) };
            written += FEW;
            if written >= count {
                break;
            }
        }
        // SAFETY: at least this many items have just been written after the old ones.
        unsafe { self.0.set_len(length + N + count) };
    }
}

impl<T> Deref for Stack<T> {
    type Target = Vec<T>;

    #[inline(always)]
    fn deref(&self) -> &Vec<T> {
        &self.0
    }
}

impl<T> DerefMut for Stack<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Vec<T> {
        &mut self.0
    }
}

impl<T> Index<usize> for Stack<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, index: usize) -> &T {
        if CHECKED {
            return &self.0[index];
        }
        // SAFETY: indices are made, not read.
        unsafe { self.0.get_unchecked(index) }
    }
}

impl<T> IndexMut<usize> for Stack<T> {
    #[inline(always)]
    fn index_mut(&mut self, index: usize) -> &mut T {
        if CHECKED {
            return &mut self.0[index];
        }
        // SAFETY: indices are made, not read.
        unsafe { self.0.get_unchecked_mut(index) }
    }
}

/// A pointer to something that a block of code owns.
pub(crate) struct Ptr<T>(NonNull<T>);

impl<T> Ptr<T> {
    pub(crate) fn to(target: &T) -> Self {
        Ptr(NonNull::from(target))
    }

    /// Points at the first item, and may step to the others.
    pub(crate) fn to_first(items: &[T]) -> Self {
        assert!(!items.is_empty(), "a run of code ends in a jump");
        Ptr(NonNull::from(items).cast())
    }

    #[inline(always)]
    pub(crate) fn offset(self, count: isize) -> Self {
        // SAFETY: the compiler emits only offsets within one run of code.
        Ptr(unsafe { self.0.offset(count) })
    }

    #[inline(always)]
    pub(crate) fn next(self) -> Self {
        self.offset(1)
    }

    /// The pointer as a word, to be kept in a frame.
    #[inline(always)]
    pub(crate) fn address(self) -> usize {
        self.0.as_ptr().expose_provenance()
    }

    /// The inverse of [`Ptr::address`].
    #[inline(always)]
    pub(crate) fn from_address(address: usize) -> Self {
        assert!(!CHECKED || address != 0);
        // SAFETY: the word is a frame's return address, which `address` made from a pointer.
        Ptr(unsafe { NonNull::new_unchecked(std::ptr::with_exposed_provenance_mut(address)) })
    }
}

impl<T> Deref for Ptr<T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        // SAFETY: code outlives its continuations.
        unsafe { self.0.as_ref() }
    }
}

impl<T> Clone for Ptr<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Ptr<T> {}

impl<T> PartialEq for Ptr<T> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}
