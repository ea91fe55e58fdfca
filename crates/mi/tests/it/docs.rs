//! Runs the commands that the README and the docs show, and compares their output.
//!
//! In a `console` block, a line that starts with `$ ` is a command, and the lines after it are what
//! it prints on both streams. A line `...` stands for any lines. Commands that run cargo are skipped.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use crate::command::root;

struct Example<'a> {
    command: &'a str,
    shown: Vec<&'a str>,
}

fn examples(page: &str) -> Vec<Example<'_>> {
    let mut examples: Vec<Example> = Vec::new();
    for block in page.split("```").filter_map(|block| block.strip_prefix("console\n")) {
        for line in block.lines() {
            match line.strip_prefix("$ ") {
                Some(command) => examples.push(Example { command, shown: Vec::new() }),
                None => examples
                    .last_mut()
                    .expect("a console block starts with a command")
                    .shown
                    .push(line),
            }
        }
    }
    examples.retain(|example| !example.command.starts_with("cargo "));
    examples
}

fn matches(shown: &[&str], printed: &[&str]) -> bool {
    match (shown.split_first(), printed.split_first()) {
        (None, rest) => rest.is_none(),
        (Some((&"...", later)), _) => {
            (0..=printed.len()).any(|skipped| matches(later, &printed[skipped..]))
        }
        (Some((line, later)), Some((own, rest))) => {
            line.trim_end() == own.trim_end() && matches(later, rest)
        }
        (Some(_), None) => false,
    }
}

/// The commands of one page share a folder, so that one can read what another wrote.
fn failures(path: &Path) -> Vec<String> {
    let folder = tempfile::tempdir().unwrap();
    std::os::unix::fs::symlink(root().join("programs"), folder.path().join("programs")).unwrap();
    let binaries = Path::new(env!("CARGO_BIN_EXE_mi")).parent().unwrap();
    let search_path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
    let page = fs::read_to_string(path).unwrap();
    let differs = |Example { command, shown }: Example| {
        let mut shell = Command::new("sh");
        shell
            .args(["-c", &format!("exec 2>&1\n{command}")])
            .current_dir(&folder)
            .stdin(Stdio::null());
        let printed = shell
            .env("PATH", &search_path)
            .env_remove("COLUMNS")
            .env_remove("LINES")
            .output()
            .unwrap()
            .stdout;
        let printed = String::from_utf8(printed).unwrap();
        (!matches(&shown, &printed.lines().collect::<Vec<_>>()))
            .then(|| format!("{}\n$ {command}\n{printed}", path.display()))
    };
    examples(&page).into_iter().filter_map(differs).collect()
}

#[test]
fn the_commands_print_what_the_docs_show() {
    let docs = fs::read_dir(root().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let mut pages: Vec<_> =
        docs.filter(|path| path.extension().is_some_and(|own| own == "md")).collect();
    pages.push(root().join("README.md"));
    let count: usize =
        pages.iter().map(|page| examples(&fs::read_to_string(page).unwrap()).len()).sum();
    assert!(count > 20, "only {count} commands were found");
    let failures: Vec<_> = pages.iter().flat_map(|page| failures(page)).collect();
    assert!(failures.is_empty(), "these print something else:\n\n{}", failures.join("\n"));
}
