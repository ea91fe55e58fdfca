//! The `mi` command. Each subcommand has a file of its own.

#[macro_use]
mod subcommand;

mod arguments;
mod check;
mod cuts;
mod data;
mod debug;
mod diagnostics;
mod dialogue;
mod escape;
mod files;
mod interpreter;
mod interrupt;
mod invocation;
mod options;
mod postscript;
mod progress;
mod proofs;
mod repl;
mod report;
mod run;
mod script;
mod session;
mod solve;
mod specialize;
mod status;
mod stdin;
mod terminal;
mod tower;
mod units;
mod why;

use std::sync::Arc;

use argh::{FromArgs, SubCommands};

use crate::invocation::Invocation;
use crate::options::Format;
use crate::status::{Done, Flow};
use crate::terminal::Terminal;

/// A fast Prolog that explains itself.
#[derive(FromArgs)]
#[argh(
    help_triggers("-h", "--help", "help"),
    example = "{command_name} run family.pl -q 'ancestor(X, Y)'",
    note = "`{command_name} FILE...` opens the toplevel on the files, or runs a script that starts with #!.",
    error_code(1, "false: there is no answer"),
    error_code(2, "error: bad usage, a load error or an uncaught exception"),
    error_code(
        3,
        "undecided: a limit or a layer cut the search short, or every answer is undefined"
    )
)]
struct Mi {
    /// print the version
    #[argh(switch, short = 'V')]
    version: bool,
    #[argh(subcommand)]
    command: Option<Command>,
}

#[derive(FromArgs)]
#[argh(subcommand)]
enum Command {
    Run(run::Run),
    Why(why::Why),
    Debug(debug::Debug),
    Check(check::Check),
    Test(units::Test),
    Specialize(specialize::Specialize),
    Tower(tower::Climb),
    Solve(solve::Solve),
    Repl(repl::Repl),
}

fn dispatch(words: &[String], arguments: Vec<String>, terminal: &Arc<Terminal>) -> Flow<Done> {
    let words: Vec<&str> = words.iter().map(String::as_str).collect();
    let mi = Mi::from_args(&["mi"], &words).map_err(|early| match early.status {
        Ok(()) => terminal.print_help(&early.output),
        Err(()) => terminal.fail(&arguments::usage_error(&early.output, &words)),
    })?;
    if mi.version {
        return Ok(terminal.print_help(concat!("mi ", env!("CARGO_PKG_VERSION"))));
    }
    match mi.command {
        Some(Command::Run(command)) => command.run(terminal, arguments),
        Some(Command::Specialize(command)) => command.run(terminal),
        Some(Command::Tower(command)) => command.run(terminal),
        Some(Command::Solve(command)) => command.run(terminal),
        Some(Command::Repl(command)) => command.run(terminal, arguments),
        Some(Command::Why(command)) => command.run(terminal),
        Some(Command::Debug(command)) => command.run(terminal),
        Some(Command::Check(command)) => command.run(terminal),
        Some(Command::Test(command)) => command.run(terminal),
        None => dispatch(&["repl".into()], arguments, terminal),
    }
}

fn finish(format: Format, work: impl FnOnce(&Arc<Terminal>) -> Flow<Done>) -> ! {
    let terminal = Terminal::new(format);
    terminal.exit(work(&terminal).unwrap_or_else(|done| done))
}

fn main() {
    let commands: Vec<&str> = Command::COMMANDS.iter().map(|command| command.name).collect();
    let given = arguments::as_text(std::env::args_os().skip(1));
    match given.map(|words| Invocation::of(words, &commands)) {
        Ok(Invocation::Command { words, arguments }) => {
            let words = arguments::normalised(words);
            // Known before parsing, so that a usage error comes as JSON too.
            let is_json = words.windows(2).any(|pair| pair == ["--format", "json"]);
            let format = if is_json { Format::Json } else { Format::Text };
            finish(format, |terminal| dispatch(&words, arguments, terminal))
        }
        Ok(Invocation::Script { file, arguments }) => {
            finish(Format::Text, |terminal| script::run(terminal, file, arguments))
        }
        Err(error) => finish(Format::Text, |terminal| Err(terminal.fail(&error))),
    }
}
