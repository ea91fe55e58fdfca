//! `mi repl`.

mod command;
mod completion;
mod input;
mod toplevel;

use std::sync::Arc;

use mi::front::Mix;

use crate::options::{Format, Loading};
use crate::session::Session;
use crate::status::{Done, Flow};
use crate::terminal::Terminal;

layered_command! {
    /// Open the toplevel.
    #[argh(subcommand, name = "repl", help_triggers("-h", "--help"))]
    struct Repl {
        /// text (the default) or json
        #[argh(option, default = "Format::Text")]
        format: Format,
    }
}

impl Repl {
    pub(crate) fn run(&self, terminal: &Arc<Terminal>, arguments: Vec<String>) -> Flow<Done> {
        let mix = self.mix(terminal)?;
        self.open(Session::load(terminal, &self.forgiving(arguments))?, mix)
    }

    /// A file with errors is best mended from here, with `make.`
    pub(crate) fn forgiving(&self, arguments: Vec<String>) -> Loading {
        Loading { keep_going: true, arguments, ..self.loading() }
    }

    pub(crate) fn open(&self, session: Session, mix: Mix) -> Flow<Done> {
        let longest = session.limits().max_memory;
        let input = input::Input::new(&session.terminal, self.format == Format::Text, longest);
        toplevel::Toplevel::new(session, mix, input, self.stats).run()
    }
}
