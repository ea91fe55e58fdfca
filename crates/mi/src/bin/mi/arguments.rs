//! Brings the command line into the form that `argh` reads.

use std::ffi::OsString;

use mi::Diagnostic;

/// Stands for `-`, which `argh` would take for an option.
pub(crate) const STANDARD_INPUT: &str = "<stdin>";

/// Goes before an equation that starts with `-`, for the same reason. No argument can hold it.
pub(crate) const BEFORE_MINUS: char = '\0';

/// Splits `--option=value` and `-n5`, and renames `-`.
pub(crate) fn normalised(
    given: impl Iterator<Item = OsString>,
) -> Result<Vec<String>, Box<Diagnostic>> {
    let mut arguments: Vec<String> = Vec::new();
    let mut options_ended = false;
    for argument in given {
        let argument = argument.into_string().map_err(|argument| {
            Box::new(Diagnostic::error(format!(
                "the argument {} is not valid Unicode",
                argument.display()
            )))
        })?;
        let is_goal = arguments.last().is_some_and(|option| option == "-q" || option == "--query");
        let is_solve = arguments.first().is_some_and(|command| command == "solve");
        options_ended |= argument == "--";
        let count = argument.strip_prefix("-n").filter(|count| count.parse::<u64>().is_ok());
        match (argument.split_once('='), count) {
            _ if argument == "-" => arguments.push(STANDARD_INPUT.into()),
            _ if is_goal || options_ended => arguments.push(argument),
            (Some((option, value)), _) if option.starts_with("--") => {
                arguments.extend([option.into(), value.into()])
            }
            (Some(_), _) if is_solve && argument.starts_with('-') => {
                arguments.push(format!("{BEFORE_MINUS}{argument}"))
            }
            (_, Some(count)) => arguments.extend(["-n".into(), count.into()]),
            _ => arguments.push(argument),
        }
    }
    Ok(arguments)
}

pub(crate) fn usage_error(complaint: &str, arguments: &[&str]) -> Diagnostic {
    let first = arguments.first().copied().unwrap_or_default();
    if complaint.trim().strip_prefix("Unrecognized argument: ") != Some(first) {
        return Diagnostic::error(complaint.trim()).with_hint(format!("see `mi {first} --help`"));
    }
    let hint = match std::path::Path::new(first).is_file() || first.ends_with(".pl") {
        true => format!("to load this file, use `mi run {first}` or `mi repl {first}`"),
        false => "see `mi --help`".into(),
    };
    Diagnostic::error(format!("there is no command {first}")).with_hint(hint)
}
