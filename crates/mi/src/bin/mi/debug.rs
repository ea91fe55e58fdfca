//! `mi debug`.

use std::sync::Arc;

use mi::engine::Names;
use mi::explain::{DebugError, Oracle, Question, Reference, Reply, diagnose};
use mi::front::User;
use mi::{Diagnostic, View};

use crate::options::{Format, Loading};
use crate::proofs;
use crate::session::Session;
use crate::status::{Done, Flow, Status};
use crate::terminal::Terminal;

loading_command! {
    /// Find the clause behind a wrong or missing answer, by asking which goals are true.
    #[argh(
        subcommand,
        name = "debug",
        help_triggers("-h", "--help"),
        note = "Reply yes, no, skip (ask something else) or trust (yes, for the whole predicate)."
    )]
    struct Debug {
        /// the goal that goes wrong
        #[argh(option, short = 'q', arg_name = "goal")]
        query: String,
        /// a correct program, which replies in your place
        #[argh(option, arg_name = "file")]
        oracle: Option<String>,
        /// text (the default) or json
        #[argh(option, default = "Format::Text")]
        format: Format,
    }
}

/// Puts questions on standard error, and takes the replies from a program or from standard input.
struct Interviewee<'a> {
    terminal: &'a Arc<Terminal>,
    view: &'a View,
    reference: Option<Reference>,
}

const REPLIES: [(&str, Reply); 4] =
    [("yes", Reply::Yes), ("no", Reply::No), ("skip", Reply::Skip), ("trust", Reply::Trust)];

impl Interviewee<'_> {
    fn typed_reply(&self, question: &str) -> Result<Reply, String> {
        let mut prompt = format!("{question} [yes, no, skip, trust] ");
        loop {
            let line = self
                .terminal
                .reply(&prompt)
                .map_err(|error| format!("cannot read a reply: {error}"))?;
            let line = line.ok_or("the input ended before the fault was found")?;
            let word = line.trim().trim_end_matches('.').to_lowercase();
            match REPLIES.iter().find(|(name, _)| word == *name || word == name[..1]) {
                Some(&(_, reply)) => return Ok(reply),
                None => prompt = "  please say yes, no, skip or trust: ".into(),
            }
        }
    }
}

impl Oracle for Interviewee<'_> {
    fn reply(&mut self, question: &Question, names: &Names) -> Result<Reply, String> {
        let text = self.view.question(question, names);
        let Some(reference) = &mut self.reference else {
            if self.terminal.format() == Format::Json {
                self.terminal.print_json(&question.to_json(names));
            }
            return self.typed_reply(&text);
        };
        let reply = reference.reply(question, names)?;
        let name = REPLIES.iter().find(|(_, own)| *own == reply).map_or("", |(name, _)| name);
        if self.terminal.format() == Format::Text {
            self.terminal.remark_rendered(&format!("{text} {name}"));
        }
        Ok(reply)
    }
}

impl Debug {
    pub(crate) fn run(&self, terminal: &Arc<Terminal>) -> Flow<Done> {
        let session = Session::load(terminal, &self.loading())?;
        let (program, query) = (session.program(), session.query(&self.query)?);
        let load = |file: &String| {
            let correct =
                Session::load(terminal, &Loading { files: vec![file.clone()], ..self.loading() });
            correct.map(|correct| Reference::new(correct.program(), mi::machine))
        };
        let (view, reference) = (proofs::view(terminal, program), self.oracle.as_ref().map(load));
        let mut oracle = Interviewee { terminal, view: &view, reference: reference.transpose()? };
        let diagnosis = diagnose(program, &query, mi::machine, &mut oracle)
            .map_err(|error| Debug::give_up(terminal, error))?;
        match self.format {
            Format::Text => terminal.print_rendered(&view.diagnosis(&diagnosis)),
            Format::Json => terminal.print_json(&diagnosis.to_json()),
        }
        Ok(Done::from(match diagnosis.fault {
            Some(_) => Status::True,
            None if diagnosis.doubts.is_empty() => Status::False,
            None => Status::Undecided,
        }))
    }

    fn give_up(terminal: &Terminal, error: DebugError) -> Done {
        match error {
            DebugError::NoReply(reason) => {
                let hint = "give one reply on each line, or a correct program with --oracle";
                terminal.fail(&Diagnostic::error(reason).with_hint(hint))
            }
            DebugError::Exception(exception) => {
                terminal.show(
                    &exception.diagnostic,
                    &["`mi why --all` shows the calls that led here".into()],
                );
                Status::Error.into()
            }
            error => {
                let hint = "if the query loops, `mi why --all` shows where";
                terminal.show(&Diagnostic::error(error.to_string()).with_hint(hint), &[]);
                Status::Undecided.into()
            }
        }
    }
}
