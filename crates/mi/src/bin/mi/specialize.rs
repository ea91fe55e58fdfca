//! `mi specialize`.

use std::sync::Arc;

use mi::engine::{End, Interpreter, Outcome};
use mi::specialize::specialize;
use serde_json::json;

use crate::options::Format;
use crate::report;
use crate::session::Session;
use crate::status::{Done, Flow, Status};
use crate::terminal::Terminal;

loading_command! {
    /// Print a program that answers every instance of a goal as the files do, with less work.
    #[argh(subcommand, name = "specialize", help_triggers("-h", "--help"))]
    struct Specialize {
        /// the goal, with a variable for each part that is not yet known
        #[argh(option, short = 'q', arg_name = "goal")]
        query: String,
        /// text (the default) or json
        #[argh(option, default = "Format::Text")]
        format: Format,
    }
}

impl Specialize {
    pub(crate) fn run(&self, terminal: &Arc<Terminal>) -> Flow<Done> {
        // What directives write is no part of the program that is printed.
        terminal.divert();
        let session = Session::load(terminal, &self.loading())?;
        let (program, query) = (session.program(), session.query(&self.query)?);
        let predicate = program.resolve(query.goal()).indicator();
        if predicate.is_none_or(|own| program.describe(&own).is_none()) {
            // Running it gives the usual error, with its hints.
            let mut machine = mi::machine();
            let mut answers = machine.solve(program, &query);
            answers.next();
            return Ok(report::outcome(terminal, &answers.finish(), 0));
        }
        let listing = specialize(program, &query)
            .map_err(|limit| report::outcome(terminal, &Outcome::new(End::Limit(limit), program.clone()), 0))?
            .listing();
        listing.warning.iter().for_each(|warning| terminal.show(warning, &[]));
        match self.format {
            Format::Text => terminal.print(listing.text.trim_end()),
            Format::Json => terminal.print_json(&json!({"type": "program", "text": listing.text})),
        }
        Ok(Status::True.into())
    }
}
