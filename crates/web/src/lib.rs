//! The WebAssembly module under `api/mi.js`, which documents what goes in and out.

#![cfg(feature = "module")]

mod engine;
mod listener;
mod messages;
mod question;
mod searches;
mod why;
