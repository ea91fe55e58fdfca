//! The layer that says why an answer holds.

use mi_engine::{Answer, Branch, History, Layer, Setup};

/// Notes a [`Proof`](mi_engine::Proof) on each answer.
#[derive(Clone, Copy, Debug, Default)]
pub struct Proofs;

impl Layer for Proofs {
    fn start(&mut self, setup: &mut Setup<'_>) {
        setup.keep(History::Derivation);
    }

    fn answer(&mut self, branch: &mut Branch<'_>, answer: &mut Answer) -> bool {
        answer.notes.insert(branch.proof());
        true
    }
}
