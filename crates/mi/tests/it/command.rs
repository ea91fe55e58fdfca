//! Runs the real binary from the root of the workspace.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub(crate) fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

pub(crate) fn command() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_mi"));
    command.current_dir(root()).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

pub(crate) struct Ran {
    pub(crate) code: i32,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

/// Runs `mi` with this standard input, which `-` among the arguments loads.
pub(crate) fn mi(arguments: &[&str], input: &str) -> Ran {
    let mut child = command().args(arguments).spawn().unwrap();
    let (mut stdin, input) = (child.stdin.take().unwrap(), input.to_owned());
    // A command may end without reading its input.
    std::thread::spawn(move || drop(stdin.write_all(input.as_bytes())));
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Ran {
        code: output.status.code().expect("no signal"),
        stdout: text(output.stdout),
        stderr: text(output.stderr),
    }
}

/// Compares all that a command shows with `snapshots/<topic>/<name>.snap`.
#[track_caller]
pub(crate) fn snapshot(topic: &str, name: &str, arguments: &[&str], input: &str) {
    let description = format!("mi {}\n{input}", arguments.join(" "));
    compare(topic, name, description.trim_end(), &shown(arguments, input));
}

/// One snapshot of the same command on several goals.
#[track_caller]
pub(crate) fn snapshot_goals(
    topic: &str,
    name: &str,
    arguments: &[&str],
    goals: &[&str],
    input: &str,
) {
    let one =
        |goal: &&str| format!("?- {goal}\n{}", shown(&[arguments, &["-q", goal]].concat(), input));
    let all: Vec<_> = goals.iter().map(one).collect();
    compare(topic, name, &format!("mi {}", arguments.join(" ")), &all.join("\n\n"));
}

fn shown(arguments: &[&str], input: &str) -> String {
    let Ran { code, stdout, stderr } = mi(arguments, input);
    let stderr = if stderr.is_empty() { stderr } else { format!("--- standard error\n{stderr}") };
    format!("{stdout}{stderr}--- exit {code}")
}

#[track_caller]
fn compare(topic: &str, name: &str, description: &str, text: &str) {
    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path(root().join("snapshots").join(topic));
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    settings.set_description(description);
    settings.bind(|| insta::assert_snapshot!(name, text));
}
