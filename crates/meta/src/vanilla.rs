//! The layer that adds nothing.

use mi_engine::Layer;

/// Plain Prolog. It asks for nothing, so the machine compiles no hooks.
#[derive(Clone, Copy, Debug, Default)]
pub struct Vanilla;

impl Layer for Vanilla {}
