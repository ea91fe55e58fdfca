//! Writes the JavaScript for a compiled module: `bindgen MODULE FOLDER`.
//!
//! It stands in for the `wasm-bindgen` command, so that `Cargo.lock` keeps the two versions equal.

use std::error::Error;

use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let [module, folder] = &arguments[..] else {
        return Err("usage: bindgen MODULE FOLDER".into());
    };
    let mut bindgen = Bindgen::new();
    bindgen.input_path(module).out_name("module").web(true)?;
    Ok(bindgen.typescript(true).remove_name_section(true).generate(folder)?)
}
