//! The engine's tests, in one binary.

mod cases;
mod course;
mod support;
