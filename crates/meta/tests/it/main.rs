//! The tests of the layers, in one binary.

mod layers;
