//! `mi why`.

mod probabilities;

use std::num::NonZeroUsize;
use std::sync::Arc;

use mi::engine::{End, Program, Query};
use mi::explain::{Hypotheses, Selector, WhatIfError};
use mi::front::Mix;
use mi::{Conclusion, Diagnostic, Explainer, Explanation, Format, Proved, View, WhatIf};

use crate::interpreter::Kind;
use crate::options::positive;
use crate::progress::Progress;
use crate::proofs::{self, Printer};
use crate::report;
use crate::session::Session;
use crate::status::{Done, Flow, Status};
use crate::terminal::Terminal;

layered_command! {
    /// Explain the first answer to a goal; if there is none, explain that; if it loops, show the loop.
    #[derive(Default)]
    #[argh(subcommand, name = "why", help_triggers("-h", "--help"))]
    struct Why {
        /// the goal to explain; with -l probability, the default is what query/1 names
        #[argh(option, short = 'q', arg_name = "goal")]
        query: Option<String>,
        /// explain this many answers (default: 1)
        #[argh(option, short = 'n', arg_name = "n", from_str_fn(positive))]
        answers: Option<NonZeroUsize>,
        /// explain every answer
        #[argh(switch)]
        all: bool,
        /// show up to this many derivations of each answer
        #[argh(option, arg_name = "n", from_str_fn(positive))]
        derivations: Option<NonZeroUsize>,
        /// show the derivation with the fewest steps
        #[argh(switch)]
        shortest: bool,
        /// find the smallest changes to these predicates' facts that reverse the outcome
        #[argh(option, arg_name = "name/arity,...", from_str_fn(selectors))]
        what_if: Vec<Selectors>,
        /// text (the default), rules, term, json, dot or html
        #[argh(option, default = "Format::Text", from_str_fn(proofs::format))]
        format: Format,
        /// with --format json, write the subterms that steps share once
        #[argh(switch)]
        compact: bool,
        /// what solves the goal; only machine, the default, can explain
        #[argh(option, arg_name = "name")]
        interpreter: Option<Kind>,
        /// start at this step, whose number a fold gives
        #[argh(option, arg_name = "step")]
        open: Option<usize>,
        /// unfold every step down to this many levels
        #[argh(option, arg_name = "n")]
        depth: Option<usize>,
        /// unfold every step
        #[argh(switch)]
        full: bool,
        /// show only the steps of these predicates
        #[argh(option, arg_name = "name/arity,...", from_str_fn(selectors))]
        only: Vec<Selectors>,
        /// leave out the steps of these predicates
        #[argh(option, arg_name = "name/arity,...", from_str_fn(selectors))]
        hide: Vec<Selectors>,
        /// show the steps of these predicates, and nothing beneath them
        #[argh(option, arg_name = "name/arity,...", from_str_fn(selectors))]
        fold: Vec<Selectors>,
        /// show each rule as written, beside its instance
        #[argh(switch)]
        source: bool,
        /// show goals as Prolog, not in the words of %#pred comments
        #[argh(switch)]
        prolog: bool,
        /// shorten terms to suit this many columns (default: the terminal's)
        #[argh(option, arg_name = "n")]
        width: Option<usize>,
    }
}

/// The value of one option that lists predicates.
struct Selectors(Vec<Selector>);

fn selectors(list: &str) -> Result<Selectors, String> {
    let one = |text: &str| text.parse().map_err(|error| format!("{error}"));
    list.split(',').map(str::trim).map(one).collect::<Result<_, _>>().map(Selectors)
}

fn each(lists: &[Selectors]) -> impl Iterator<Item = Selector> {
    lists.iter().flat_map(|list| list.0.clone())
}

impl Why {
    pub(crate) fn run(&self, terminal: &Arc<Terminal>) -> Flow<Done> {
        if self.interpreter.is_some_and(|kind| kind != Kind::Machine) {
            let error = Diagnostic::error("only the machine has the layers that explain");
            return Err(terminal.fail(&error.with_hint("leave out --interpreter, or use `mi run`")));
        }
        if proofs::is_document(self.format) {
            terminal.divert();
        }
        if self.compact {
            proofs::compact(terminal, self.format)?;
        }
        let mix = self.mix(terminal)?;
        if self.query.is_none() && !mix.infers() {
            let error = Diagnostic::error("there is no goal to explain");
            return Err(terminal.fail(&error.with_hint("give one with -q; see `mi why --help`")));
        }
        if mix.infers() && !self.what_if.is_empty() {
            let error = Diagnostic::error("--what-if does not mix with the layer probability");
            let hint = "without it, the explanation lists the facts that matter most";
            return Err(terminal.fail(&error.with_hint(hint)));
        }
        if mix.asks() && !self.what_if.is_empty() {
            let error = Diagnostic::error("--what-if does not mix with the layer ask");
            let hint = "it runs the goal many times; state the replies as facts";
            return Err(terminal.fail(&error.with_hint(hint)));
        }
        let session = Session::load(terminal, &self.loading())?;
        let (program, query) = (session.program(), session.query_or_own(self.query.as_deref())?);
        mix.warn_of_unknown(program);
        self.check_selectors(terminal, program);
        self.explain(terminal, mix, program, &query)
    }

    /// As if no option were given, but the format.
    pub(crate) fn in_format(format: Format) -> Why {
        Why { format, ..Why::default() }
    }

    pub(crate) fn explain(
        &self,
        terminal: &Terminal,
        mix: Mix,
        program: &Program,
        query: &Query,
    ) -> Flow<Done> {
        if mix.infers() {
            return self.explain_probabilities(terminal, &mix, program, query);
        }
        let view = self.view(terminal, program);
        let selectors: Vec<Selector> = each(&self.what_if).collect();
        let hypotheses =
            (!selectors.is_empty()).then(|| Hypotheses::new(program, query, &selectors));
        let hypotheses = hypotheses.transpose().map_err(|error| refuse(terminal, &error))?;
        let may_abridge = self.format == Format::Text && view.skips_middles();
        let mut printer = Printer::new(terminal, view, self.format, query);
        let mut explanations = self.explainer(&mix, program, query).abridging(may_abridge).start();
        let searching = || Progress::start("searching", query.limits().cancel.clone());
        let (mut found, mut shown) = (0, 0);
        while !terminal.is_closed()
            && let Some(Proved { answer, explanation, rank, .. }) =
                terminal.showing(searching(), || explanations.next())
        {
            found += 1;
            if self.can_open(&explanation) {
                printer.answer(&answer, explanation, rank);
                shown += 1;
            }
        }
        let Conclusion { outcome, why_not, stoppage, choice_left, .. } = terminal
            .showing(Progress::start("explaining", None), || explanations.finish_despite_cancel());
        let has_any = found > 0 || why_not.is_some();
        if let Some(why_not) = why_not.filter(|why_not| self.can_open(why_not)) {
            printer.why_not(why_not);
            shown += 1;
        }
        let status = Status::of(&outcome, found);
        let what_if = hypotheses.map(|hypotheses| what_if(terminal, hypotheses, mix, status));
        printer.finish(what_if.as_ref().and_then(|what_if| what_if.as_ref().ok()));
        choice_left.iter().for_each(|cause| printer.cause(cause));
        if self.open.is_some() && has_any && shown == 0 {
            return Err(self.cannot_open(terminal));
        }
        let done = match stoppage.is_some() || matches!(outcome.end, End::Limit(_)) {
            true => report::stopped(terminal, &outcome, found),
            false => report::outcome(terminal, &outcome, found),
        };
        stoppage.iter().for_each(|stoppage| printer.stoppage(stoppage));
        if self.stats {
            report::stats(terminal, &outcome);
        }
        Ok(match what_if {
            Some(Err(error)) if matches!(status, Status::True | Status::False) => {
                Done { status: refuse(terminal, &error).status, ..done }
            }
            Some(Err(_)) => {
                terminal.show(
                    &Diagnostic::warning("--what-if needs a goal that is true or false"),
                    &[],
                );
                done
            }
            _ => done,
        })
    }

    fn explainer(&self, mix: &Mix, program: &Program, query: &Query) -> Explainer<'static> {
        let answers = if self.all { usize::MAX } else { self.answers.map_or(1, NonZeroUsize::get) };
        let explainer = mix.explainer(program, query).answers(answers).shortest(self.shortest);
        match self.derivations {
            Some(derivations) => explainer.derivations(derivations.get()),
            None => explainer,
        }
    }

    fn view(&self, terminal: &Terminal, program: &Program) -> View {
        let view = proofs::view(terminal, program).with_general_rules(self.source);
        let view = view.only(each(&self.only)).hiding(each(&self.hide));
        let view = view.folding(each(&self.fold)).with_compact_json(self.compact);
        let view = if self.full { view.with_lines(None) } else { view };
        let view = if self.prolog { view.without_wordings() } else { view };
        let view = self.width.into_iter().fold(view, View::with_width);
        let view = self.depth.into_iter().fold(view, View::with_depth);
        self.open.into_iter().fold(view, View::opened_at)
    }

    fn can_open(&self, explanation: &Explanation) -> bool {
        self.open.is_none_or(|step| step < explanation.nodes.len())
    }

    fn cannot_open(&self, terminal: &Terminal) -> Done {
        let error =
            Diagnostic::error(format!("there is no step {} to open", self.open.unwrap_or(0)));
        terminal.fail(&error.with_hint("without --open, each fold gives its number"))
    }

    /// A misspelt name would hide nothing, or everything.
    fn check_selectors(&self, terminal: &Terminal, program: &Program) {
        for selector in [&self.only, &self.hide, &self.fold].into_iter().flat_map(|own| each(own)) {
            let mut predicates =
                program.predicates().into_iter().chain(program.library_predicates());
            if !predicates.any(|predicate| selector.selects(&predicate)) {
                terminal
                    .show(&Diagnostic::warning(format!("there is no predicate {selector}")), &[]);
            }
        }
    }
}

/// Searches for the changes that would reverse the status, if it is true or false.
fn what_if(
    terminal: &Terminal,
    hypotheses: Hypotheses,
    mix: Mix,
    status: Status,
) -> Result<WhatIf, WhatIfError> {
    if !matches!(status, Status::True | Status::False) {
        return Err(WhatIfError::Undecided);
    }
    let search = || hypotheses.search(mix.without_proof().without_trace().machine());
    let what_if = terminal.showing(Progress::start("trying changes", None), search)?;
    (what_if.holds == (status == Status::True)).then_some(what_if).ok_or(WhatIfError::Undecided)
}

fn refuse(terminal: &Terminal, error: &WhatIfError) -> Done {
    let done = terminal.fail(&Diagnostic::error(format!("--what-if: {error}")));
    if matches!(error, WhatIfError::Undecided) { Status::Undecided.into() } else { done }
}
