//! A stack that is cloned in constant time, for state that backtracking rewinds.

use std::rc::Rc;

pub(crate) struct Chain<T>(Option<Rc<Link<T>>>);

struct Link<T> {
    item: T,
    len: usize,
    rest: Chain<T>,
}

impl<T> Chain<T> {
    pub(crate) fn len(&self) -> usize {
        self.0.as_ref().map_or(0, |link| link.len)
    }

    pub(crate) fn top(&self) -> Option<&T> {
        self.0.as_ref().map(|link| &link.item)
    }

    /// All but the top.
    pub(crate) fn rest(&self) -> Chain<T> {
        self.0.as_ref().map_or_else(Chain::default, |link| link.rest.clone())
    }

    pub(crate) fn push(&mut self, item: T) {
        let rest = std::mem::take(self);
        self.0 = Some(Rc::new(Link { item, len: rest.len() + 1, rest }));
    }

    pub(crate) fn pop(&mut self) {
        *self = self.rest();
    }

    /// Whether both came from the same push.
    pub(crate) fn is(&self, other: &Chain<T>) -> bool {
        self.0.as_ref().map(Rc::as_ptr) == other.0.as_ref().map(Rc::as_ptr)
    }
}

impl<T> Default for Chain<T> {
    fn default() -> Chain<T> {
        Chain(None)
    }
}

impl<T> Clone for Chain<T> {
    fn clone(&self) -> Chain<T> {
        Chain(self.0.clone())
    }
}

/// A loop, because a chain is as long as the program's recursion is deep.
impl<T> Drop for Chain<T> {
    fn drop(&mut self) {
        while let Some(mut link) = self.0.take().and_then(Rc::into_inner) {
            self.0 = link.rest.0.take();
        }
    }
}
