//! `cargo xtask web`.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

use argh::FromArgs;

use crate::{Result, root, succeed};

const TARGET: &str = "wasm32-unknown-unknown";
const DEBIAN_LINKER: &str = "/usr/bin/wasm-ld-22";

/// Build the playground and the JavaScript API into target/web. It needs npm.
#[derive(FromArgs)]
#[argh(subcommand, name = "web")]
pub(crate) struct Options {}

impl Options {
    pub(crate) fn run(&self) -> Result {
        let target = env::var_os("CARGO_TARGET_DIR").map_or(root().join("target"), PathBuf::from);
        let (target, web) = (std::path::absolute(target)?, root().join("crates/web"));
        let mut build = cargo_for_wasm()?;
        let npm = if cfg!(windows) { "npm.cmd" } else { "npm" };
        succeed(Command::new(npm).args(["ci", "--no-audit", "--no-fund"]).current_dir(&web))?;

        build.args(["--locked", "--lib", "--features", "module", "--profile", "wasm"]);
        succeed(build.args(["--target", TARGET, "--target-dir"]).arg(&target).current_dir(&web))?;

        let mut bindgen = Command::new(env!("CARGO"));
        bindgen.args(["run", "--locked", "--bin", "bindgen", "--features", "bindgen"]);
        // It takes far longer to optimise than to run.
        bindgen.args(["--config", "profile.dev.opt-level=0", "--target-dir"]).arg(&target);
        bindgen.arg("--").arg(target.join(TARGET).join("wasm/mi_web.wasm")).arg("generated");
        succeed(bindgen.current_dir(&web))?;

        let site = target.join("web");
        succeed(Command::new("node").arg("bundle.js").arg(&site).current_dir(&web))?;
        println!("To open it, serve the folder: python3 -m http.server -d {}", site.display());
        Ok(())
    }
}

/// `cargo build` of a toolchain that has the target, or else of Debian's, which can build it.
fn cargo_for_wasm() -> Result<Command> {
    let mut rustc = Command::new("rustc");
    let libraries = rustc.args(["--print", "target-libdir", "--target", TARGET]).output()?.stdout;
    if Path::new(String::from_utf8(libraries)?.trim()).is_dir() {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.arg("build");
        return Ok(cargo);
    }
    let needed = ["/usr/bin/cargo", "/usr/bin/rustc", "/usr/lib/rustlib/src/rust", DEBIAN_LINKER];
    if !needed.iter().all(|path| Path::new(path).exists()) {
        let debian = "Debian's rustc-web, cargo-web, rust-web-src and lld-22";
        let remedy = format!("run `rustup target add {TARGET}`, or install {debian}");
        return Err(format!("Rust cannot build WebAssembly here: {remedy}").into());
    }
    let mut cargo = Command::new("/usr/bin/cargo");
    cargo.args(["build", "-Zbuild-std=std,panic_abort"]);
    cargo.env("RUSTC", "/usr/bin/rustc").env("RUSTC_BOOTSTRAP", "1");
    cargo.env("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER", DEBIAN_LINKER);
    Ok(cargo)
}
