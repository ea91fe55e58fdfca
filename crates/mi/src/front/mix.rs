//! The layers that `-l` names.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use mi_engine::{Answers, Diagnostic, Machine, Program, Query};
use mi_term::Indicator;

use super::dialogue::{Dialogue, User};
use crate::Explainer;
use crate::layers::{
    Ask, Calculus, Combine, Confidence, Deepen, Depth, Inference, Loops, Memo, Min, NoAsking,
    Product, Proofs, Replies, Trace, TraceEvent,
};

const VALID: &str = "the layers are vanilla, proof, depth=N, deepen, loops, \
    confidence[=min|product], probability, memo[=name/arity], trace[=name/arity] and ask";

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Conjunction {
    Min,
    Product,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Choice {
    Vanilla,
    Proof,
    Depth(usize),
    Deepen,
    Loops,
    Confidence(Option<Conjunction>),
    Probability,
    Memo(Option<Indicator>),
    Trace(Option<Indicator>),
    Ask,
}

impl Choice {
    /// The layers that need no value.
    const BARE: &[(&str, Choice)] = &[
        ("vanilla", Choice::Vanilla),
        ("proof", Choice::Proof),
        ("deepen", Choice::Deepen),
        ("loops", Choice::Loops),
        ("confidence", Choice::Confidence(None)),
        ("probability", Choice::Probability),
        ("memo", Choice::Memo(None)),
        ("trace", Choice::Trace(None)),
        ("ask", Choice::Ask),
    ];

    fn parse(name: &str, value: Option<&str>) -> Result<Choice, String> {
        let bare = Choice::BARE.iter().find(|(own, _)| *own == name);
        let predicate =
            |value: &str| value.parse::<Indicator>().map(Some).map_err(|error| error.to_string());
        match (name, value, bare) {
            (_, None, Some((_, choice))) => Ok(choice.clone()),
            ("depth", ..) => (value.and_then(|limit| limit.parse().ok()).map(Choice::Depth))
                .ok_or_else(|| "depth takes a whole number, 0 or more, as in depth=20".into()),
            ("confidence", Some(value), _) => {
                one_of(value, &[("min", Conjunction::Min), ("product", Conjunction::Product)])
                    .map(|conjunction| Choice::Confidence(Some(conjunction)))
            }
            ("memo", Some(value), _) => predicate(value).map(Choice::Memo),
            ("trace", Some(value), _) => predicate(value).map(Choice::Trace),
            (_, _, Some(_)) => Err(format!("{name} takes no value")),
            _ => Err(format!("there is no layer `{name}`")),
        }
    }
}

impl FromStr for Choice {
    type Err = String;

    fn from_str(text: &str) -> Result<Choice, String> {
        let (name, value) =
            text.split_once('=').map_or((text, None), |(name, value)| (name, Some(value.trim())));
        Choice::parse(name.trim(), value).map_err(|problem| format!("{problem}; {VALID}"))
    }
}

impl fmt::Display for Choice {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Choice::Depth(limit) => write!(formatter, "depth={limit}"),
            Choice::Confidence(Some(Conjunction::Min)) => write!(formatter, "confidence=min"),
            Choice::Confidence(Some(_)) => write!(formatter, "confidence=product"),
            Choice::Memo(Some(predicate)) => write!(formatter, "memo={predicate}"),
            Choice::Trace(Some(predicate)) => write!(formatter, "trace={predicate}"),
            _ => (Choice::BARE.iter().filter(|(_, own)| own == self))
                .try_for_each(|(name, _)| formatter.write_str(name)),
        }
    }
}

/// The value with this name, or a complaint that lists the names.
pub fn one_of<T: Copy>(name: &str, values: &[(&str, T)]) -> Result<T, String> {
    values.iter().find(|(own, _)| *own == name).map(|&(_, value)| value).ok_or_else(|| {
        let names: Vec<_> = values.iter().map(|(name, _)| *name).collect();
        format!("expected one of {}", names.join(", "))
    })
}

/// The value of one `-l`.
pub struct LayerList(Vec<Choice>);

impl FromStr for LayerList {
    type Err = String;

    fn from_str(text: &str) -> Result<LayerList, String> {
        text.split(',').map(str::parse).collect::<Result<_, _>>().map(LayerList)
    }
}

/// `--min-confidence` and `--combine`. Either turns the `confidence` layer on.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Weighing {
    /// The least confidence that an answer may have.
    pub minimum: Option<f64>,
    /// How the derivations of one answer are merged.
    pub combine: Option<Combine>,
}

impl Weighing {
    fn layer<C: Calculus>(self, calculus: C) -> Confidence<C> {
        let layer = Confidence::new(calculus).at_least(self.minimum.unwrap_or(0.0));
        self.combine.into_iter().fold(layer, Confidence::combining)
    }
}

/// Reads a minimum confidence.
pub fn minimum(text: &str) -> Result<f64, String> {
    let number = text.parse().ok().filter(|number| (0.0..=1.0).contains(number));
    number.ok_or_else(|| "expected a number from 0 to 1".into())
}

/// Reads the name of a way to merge confidences.
pub fn combine(name: &str) -> Result<Combine, String> {
    one_of(name, &[("max", Combine::Max), ("mycin", Combine::Mycin)])
}

/// All the layers that were asked for. Its machines share what the user has replied.
#[derive(Clone)]
pub struct Mix {
    /// Sorted, so that the order in which they were given does not matter.
    choices: Vec<Choice>,
    weighing: Weighing,
    user: Arc<dyn User>,
    replies: Replies,
}

impl Mix {
    /// It is an error if some of the layers do not mix.
    pub fn of(
        user: Arc<dyn User>,
        lists: &[LayerList],
        weighing: Weighing,
    ) -> Result<Mix, Box<Diagnostic>> {
        let mut choices: Vec<_> = lists.iter().flat_map(|list| list.0.clone()).collect();
        if weighing != Weighing::default() {
            choices.push(Choice::Confidence(None));
        }
        choices.sort();
        choices.dedup();
        let mix = Mix { choices, weighing, user, replies: Replies::default() };
        if mix.conjoins_by(Conjunction::Min) && mix.conjoins_by(Conjunction::Product) {
            let problem = "confidence=min and confidence=product do not mix; choose one";
            return Err(Diagnostic::error(problem).into());
        }
        if let Some(problem) = mix.objection_to_probability() {
            return Err(Diagnostic::error(problem).into());
        }
        Ok(mix)
    }

    fn objection_to_probability(&self) -> Option<String> {
        self.choices.iter().filter(|_| self.infers()).find_map(|choice| {
            let reason = match choice {
                Choice::Depth(_) | Choice::Deepen | Choice::Loops => {
                    "an exact probability needs every derivation, and its cycles end anyway"
                }
                Choice::Confidence(_) => "they are two readings of the same weights",
                _ => return None,
            };
            Some(format!("probability and {choice} do not mix: {reason}"))
        })
    }

    /// Whether answers are to have probabilities.
    pub fn infers(&self) -> bool {
        self.has(&Choice::Probability)
    }

    pub(super) fn inference(&self) -> Inference<'static> {
        let inference = Inference::new(self.clone().without_proof().machine());
        if self.has_proof() { inference.explaining(usize::MAX, 1) } else { inference }
    }

    /// The answers to a query under all the layers.
    pub fn answers(&self, program: &Program, query: &Query) -> Answers<'static> {
        match self.infers() {
            true => self.inference().into_answers(program, query),
            false => self.machine().into_answers(program, query),
        }
    }

    /// Whether there is no layer that does anything.
    pub fn is_vanilla(&self) -> bool {
        self.choices.iter().all(|choice| *choice == Choice::Vanilla)
    }

    /// Other layers, which know the same replies.
    pub fn switched(
        &self,
        lists: &[LayerList],
        weighing: Weighing,
    ) -> Result<Mix, Box<Diagnostic>> {
        Ok(Mix { replies: self.replies.clone(), ..Mix::of(self.user.clone(), lists, weighing)? })
    }

    /// Has every question asked afresh.
    pub fn forget_replies(&mut self) {
        self.replies = Replies::default();
    }

    fn has(&self, choice: &Choice) -> bool {
        self.choices.contains(choice)
    }

    fn conjoins_by(&self, conjunction: Conjunction) -> bool {
        self.has(&Choice::Confidence(Some(conjunction)))
    }

    fn traced(&self) -> impl Iterator<Item = &Indicator> {
        self.choices.iter().filter_map(|choice| match choice {
            Choice::Trace(predicate) => predicate.as_ref(),
            _ => None,
        })
    }

    fn memoised(&self) -> impl Iterator<Item = &Indicator> {
        self.choices.iter().filter_map(|choice| match choice {
            Choice::Memo(predicate) => predicate.as_ref(),
            _ => None,
        })
    }

    /// A trace or a memo of a misspelt predicate would be silent.
    pub fn warn_of_unknown(&self, program: &Program) {
        let known = program.predicates();
        let traced = self.traced().map(|predicate| (predicate, "traced"));
        let named = traced.chain(self.memoised().map(|predicate| (predicate, "memoised")));
        for (unknown, done) in named.filter(|(predicate, _)| !known.contains(predicate)) {
            let warning = format!("the program does not define {unknown}, so it cannot be {done}");
            self.user.warn(&Diagnostic::warning(warning));
        }
    }

    /// The same without `deepen`, since loading cannot start again.
    pub fn for_directives(&self) -> Mix {
        let mut mix = self.clone();
        mix.choices.retain(|choice| *choice != Choice::Deepen);
        mix
    }

    /// Whether answers carry their proofs.
    pub fn has_proof(&self) -> bool {
        self.has(&Choice::Proof)
    }

    /// Whether a layer may abandon branches that plain Prolog would search.
    fn prunes(&self) -> bool {
        let cuts = |choice: &_| matches!(choice, Choice::Depth(_) | Choice::Deepen | Choice::Loops);
        self.weighing.minimum.is_some() || self.choices.iter().any(cuts)
    }

    /// Whether questions are put to the user.
    pub fn asks(&self) -> bool {
        self.has(&Choice::Ask)
    }

    /// For a command that adds the proof layer itself.
    pub fn without_proof(mut self) -> Mix {
        self.choices.retain(|choice| *choice != Choice::Proof);
        self
    }

    /// For runs that nobody is to see.
    pub fn without_trace(mut self) -> Mix {
        self.choices.retain(|choice| !matches!(choice, Choice::Trace(_)));
        self
    }

    /// Explains under these layers, which must not include `probability`.
    pub fn explainer(&self, program: &Program, query: &Query) -> Explainer<'static> {
        let mix = self.clone().without_proof();
        let explainer = Explainer::new(mix.machine(), program, query).plain(mix.is_vanilla());
        explainer.asking(mix.asks()).pruning(mix.prunes())
    }

    /// A machine with all the layers but `probability`.
    pub fn machine(&self) -> Machine<'static> {
        let depth = self.choices.iter().find_map(|choice| match choice {
            Choice::Depth(least) => Some(Depth::new(*least)),
            _ => None,
        });
        let machine = crate::machine()
            .with(self.has(&Choice::Proof).then_some(Proofs))
            .with(depth)
            .with(self.has(&Choice::Deepen).then(Deepen::new))
            .with(self.has(&Choice::Loops).then(Loops::new))
            .with(self.memo());
        self.with_ask(self.with_trace(self.with_confidence(machine)))
    }

    fn memo(&self) -> Option<Memo> {
        match self.memoised().next() {
            Some(_) => Some(Memo::only(self.memoised().cloned())),
            None => self.has(&Choice::Memo(None)).then(Memo::new),
        }
    }

    fn with_confidence(&self, machine: Machine<'static>) -> Machine<'static> {
        if self.conjoins_by(Conjunction::Product) {
            return machine.with(self.weighing.layer(Product));
        }
        let wanted = self.has(&Choice::Confidence(None)) || self.conjoins_by(Conjunction::Min);
        machine.with(wanted.then(|| self.weighing.layer(Min)))
    }

    fn with_trace(&self, machine: Machine<'static>) -> Machine<'static> {
        let user = self.user.clone();
        let trace = Trace::new(move |event: &TraceEvent| user.trace(event));
        match (self.has(&Choice::Trace(None)), self.traced().next()) {
            (true, _) => machine.with(trace),
            (false, Some(_)) => machine.with(trace.only(self.traced().cloned())),
            (false, None) => machine,
        }
    }

    fn with_ask(&self, machine: Machine<'static>) -> Machine<'static> {
        if !self.has(&Choice::Ask) {
            return machine.with(NoAsking::default());
        }
        let dialogue = Dialogue(self.user.clone());
        machine.with(Ask::new(dialogue).remembering(self.replies.clone()))
    }
}

/// As the toplevel's `layers(...)` takes it.
impl fmt::Display for Mix {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut names: Vec<_> = self.choices.iter().map(Choice::to_string).collect();
        let Weighing { minimum, combine } = self.weighing;
        names.extend(minimum.map(|minimum| format!("min_confidence={minimum}")));
        names.extend(combine.map(|combine| format!("combine={combine:?}").to_lowercase()));
        formatter.write_str(&if names.is_empty() { "vanilla".into() } else { names.join(", ") })
    }
}
