//! The engine's only `unsafe` code: indexing without bounds checks, and pointers into code.
//!
//! Nothing here leaves the crate, and it rests on three invariants that no Prolog program can break:
//!
//! - **Indices are made, not read.** A [`Stack`] is indexed only by addresses that the machine got
//!   by pushing onto it, and backtracking and the collector discard or move an address together
//!   with what it points to. A [`Bank`] is indexed only by registers that the compiler gave out, or
//!   within an arity that it would accept. Debug builds, and so all tests, check every index; so does the
//!   `checked` feature, which exists to measure the gain.
//! - **Code outlives its continuations.** A [`Ptr`] points into a
//!   [`Block`](crate::code::Block), which the linker frees only once the collector has found no
//!   frame or choice point that can return to it. Every run of code ends in a jump, so stepping
//!   never leaves its block.
//! - **A handler runs only its own instruction.** It is chosen from the instruction when the two
//!   are put in a block, and neither changes afterwards.

#![allow(unsafe_code)]

use std::ops::{Deref, DerefMut, Index, IndexMut};
use std::ptr::NonNull;
use std::slice::SliceIndex;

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
    #[inline(always)]
    pub(crate) fn is_full(&self) -> bool {
        self.0.len() == self.0.capacity()
    }

    /// Gives up its spare capacity, but for this many items.
    pub(crate) fn leave_room(&mut self, items: usize) {
        self.0.shrink_to(self.0.len() + items);
    }

    /// Goes back to a length that it had before.
    #[inline(always)]
    pub(crate) fn rewind(&mut self, length: usize) {
        assert!(!CHECKED || length <= self.0.len());
        // SAFETY: indices are made, not read.
        unsafe { self.0.set_len(length) };
    }

    /// Asks the processor for the memory that pushes will soon reach. By itself it stops at each page.
    #[inline(always)]
    pub(crate) fn prefetch(&self) {
        #[cfg(target_arch = "x86_64")]
        {
            use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
            const BYTES_AHEAD: usize = 2048;
            let ahead =
                self.0.as_ptr().wrapping_add(self.0.len()).cast::<i8>().wrapping_add(BYTES_AHEAD);
            // SAFETY: it is only a hint, and any address will do.
            unsafe { _mm_prefetch::<_MM_HINT_T0>(ahead) };
        }
    }

    /// Pushes an item, unless the stack would have to grow.
    #[inline(always)]
    pub(crate) fn try_push(&mut self, item: T) -> Result<(), Full> {
        self.try_append([item], [])
    }

    /// Pushes `first` and then `rest`, unless the stack would have to grow.
    #[inline(always)]
    pub(crate) fn try_append<const N: usize>(
        &mut self,
        first: [T; N],
        rest: impl IntoIterator<Item = T, IntoIter: ExactSizeIterator>,
    ) -> Result<(), Full> {
        let rest = rest.into_iter();
        let (length, count) = (self.0.len(), N + rest.len());
        if count > 0 && length + (count - 1) >= self.0.capacity() {
            return Err(Full);
        }
        let (items, mut end) = (self.0.as_mut_ptr(), length + N);
        // SAFETY: the capacity covers `count` more items.
        unsafe { items.add(length).cast::<[T; N]>().write(first) };
        for item in rest.take(count - N) {
            // SAFETY: likewise.
            unsafe { items.add(end).write(item) };
            end += 1;
        }
        // SAFETY: the items up to here have been written.
        unsafe { self.0.set_len(end) };
        Ok(())
    }
}

/// A [`Stack`] must grow before it can take more.
pub(crate) struct Full;

/// Reads a word that was probably just written. The optimiser would merge neighbouring reads into
/// a wide one, which stalls until the narrow writes have reached the cache.
#[inline(always)]
pub(crate) fn read_alone<T: Copy>(word: &T) -> T {
    // SAFETY: it is read through a reference.
    unsafe { std::ptr::read_volatile(word) }
}

/// Marks the case that a handler finds another instruction than its own.
#[inline(always)]
pub(crate) fn impossible() -> ! {
    if CHECKED {
        unreachable!("a handler runs only its own instruction");
    }
    // SAFETY: a handler runs only its own instruction.
    unsafe { std::hint::unreachable_unchecked() }
}

/// An array whose indices the compiler vouches for.
pub(crate) struct Bank<T, const N: usize>(pub(crate) [T; N]);

impl<T: Copy, const N: usize> Bank<T, N> {
    /// The first items, each [read alone](read_alone).
    #[inline(always)]
    pub(crate) fn first_few(&self, count: usize) -> impl ExactSizeIterator<Item = T> {
        self[..count].iter().map(read_alone)
    }
}

macro_rules! indexed_unchecked {
    ([$($generics:tt)*] $wrapper:ty, $inner:ty) => {
        impl<$($generics)*> Deref for $wrapper {
            type Target = $inner;

            #[inline(always)]
            fn deref(&self) -> &$inner {
                &self.0
            }
        }

        impl<$($generics)*> DerefMut for $wrapper {
            #[inline(always)]
            fn deref_mut(&mut self) -> &mut $inner {
                &mut self.0
            }
        }

        impl<I: SliceIndex<[T]>, $($generics)*> Index<I> for $wrapper {
            type Output = I::Output;

            #[inline(always)]
            fn index(&self, index: I) -> &I::Output {
                if CHECKED {
                    return &self.0[index];
                }
                // SAFETY: indices are made, not read.
                unsafe { self.0.get_unchecked(index) }
            }
        }

        impl<I: SliceIndex<[T]>, $($generics)*> IndexMut<I> for $wrapper {
            #[inline(always)]
            fn index_mut(&mut self, index: I) -> &mut I::Output {
                if CHECKED {
                    return &mut self.0[index];
                }
                // SAFETY: indices are made, not read.
                unsafe { self.0.get_unchecked_mut(index) }
            }
        }
    };
}

indexed_unchecked!([T] Stack<T>, Vec<T>);
indexed_unchecked!([T, const N: usize] Bank<T, N>, [T; N]);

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
