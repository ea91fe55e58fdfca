//! `mi._native`, the compiled part of the Python package.

#![cfg(feature = "module")]

mod answers;
mod arguments;
mod callbacks;
mod classes;
mod console;
mod errors;
mod explanation;
mod layers;
mod prolog;
mod question;
mod run;
mod streams;
mod ticker;
mod to_prolog;
mod to_python;
mod versions;

#[pyo3::pymodule(name = "_native", gil_used = true)]
mod native {
    #[pymodule_export]
    use crate::{
        answers::Answers,
        explanation::{Explanation, WhatIf},
        prolog::Prolog,
        to_prolog::written,
    };
}
