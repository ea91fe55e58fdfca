//! `mi why -l probability`.

use std::num::NonZeroUsize;

use mi::Diagnostic;
use mi::engine::{End, Program, Query};
use mi::front::{Account, Inferred, Mix};

use super::Why;
use crate::proofs::Printer;
use crate::report;
use crate::status::{Done, Flow};
use crate::terminal::Terminal;

impl Why {
    pub(super) fn explain_probabilities(
        &self,
        terminal: &Terminal,
        mix: &Mix,
        program: &Program,
        query: &Query,
    ) -> Flow<Done> {
        if self.shortest {
            let error = Diagnostic::error("--shortest and probability do not mix");
            return Err(terminal.fail(&error.with_hint("derivations come likeliest first")));
        }
        let wanted = if self.all { Some(usize::MAX) } else { self.answers.map(NonZeroUsize::get) };
        let derivations = self.derivations.map_or(1, NonZeroUsize::get);
        let Inferred { found, accounts, outcome } =
            Inferred::explain(mix, program, query, wanted, derivations);

        let mut printer = Printer::new(terminal, self.view(terminal, program), self.format, query);
        let mut can_open = self.open.is_none();
        for (account, explanation) in accounts.into_iter().filter(|(_, own)| self.can_open(own)) {
            match account {
                Account::Derivation { answer, number } => {
                    printer.derivation(&found[answer], explanation, number)
                }
                Account::Failure => printer.why_not(explanation),
            }
            can_open = true;
        }
        printer.finish(None);
        if !can_open && matches!(outcome.end, End::Exhausted) {
            return Err(self.cannot_open(terminal));
        }
        let done = report::outcome(terminal, &outcome, found.len());
        if self.stats {
            report::stats(terminal, &outcome);
        }
        Ok(done)
    }
}
