//! The formats.

mod json;
mod text;
