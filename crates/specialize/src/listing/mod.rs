//! A residual program as text that stands alone.

mod layout;
mod setting;

use std::collections::BTreeSet;

use mi_engine::{Clause, Diagnostic, Location, Program};
use mi_term::{Atom, Indicator, Term};
use rustc_hash::FxHashSet;

use self::layout::{Layout, sentence};
use self::setting::{indicator, within};
use crate::names::{self, Named, Specialized};
use crate::obstacle::Obstacle;
use crate::reach::{EXPANDERS, Reach, home, qualified};
use crate::source::{Rule, plain_clauses};

/// A comment shows a call as deeply as fits in this many characters.
const COMMENT_WIDTH: usize = 100;
const TERM: u16 = 1200;
const HEAD: u16 = 1199;

/// The text of a residual program.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Listing {
    /// Clauses and directives.
    pub text: String,
    /// Why the text is only the original clauses, if it is.
    pub warning: Option<Diagnostic>,
}

/// How the residual entry stands to the original predicate of its name.
enum Entry {
    Replaces,
    /// The original is needed for other calls. It gains a first clause, for the instances of the goal.
    Guards,
}

pub(crate) fn of(
    program: &Program,
    rule: &Rule,
    specialized: Result<&Specialized, &Obstacle>,
) -> Listing {
    let text =
        specialized.map_err(Clone::clone).and_then(|own| specialized_text(program, rule, own));
    match text {
        Ok(text) => Listing { text, warning: None },
        Err(obstacle) => {
            let Rule { head, goal, is_own } = rule;
            let mut text = Text::new(program);
            if !is_own {
                text.clause(head, ":-", &qualified(program, goal));
                text.text += "\n";
            }
            let kept = Reach::of(program, vec![goal.clone()]).kept;
            Listing { text: text.finish(&kept, None), warning: Some(obstacle.warning()) }
        }
    }
}

fn specialized_text(
    program: &Program,
    rule @ Rule { head, is_own, .. }: &Rule,
    own: &Specialized,
) -> Result<String, Obstacle> {
    let mut reach = Reach::of(program, own.bodies());
    let original = rule.predicate();
    let is_general =
        head.is_variant_of(&Term::compound(&original.name, (0..original.arity).map(Term::var)));
    let entry = match reach.kept.contains(&original) {
        false => Entry::Replaces,
        true if !is_own => return Err(Obstacle::Taken(original)),
        true if plain_clauses(program, &original).is_none() => {
            return Err(Obstacle::Opaque(original));
        }
        true if reach.read.contains(&original) => return Err(Obstacle::Read(original)),
        true if own.has_given_up => return Err(Obstacle::TooLarge(original)),
        true if is_general => Entry::Replaces,
        true => Entry::Guards,
    };
    let (module, name) = home(program, &original);
    let label = if module == "user" {
        name.clone()
    } else {
        Atom::qualified(module.as_str(), name.as_str())
    };
    let is_taken = |own: &str| reach.is_taken(own) || name == own;
    let named = names::name(&own.all, matches!(entry, Entry::Replaces).then_some(label), is_taken);

    let mut text = Text::new(program);
    named.iter().for_each(|predicate| text.residual(predicate));
    text.homes.insert((module, Indicator::new(name, original.arity)));
    let guard = matches!(entry, Entry::Guards).then(|| (head, &named[0].indicator.name));
    if guard.is_none() {
        reach.kept.remove(&original);
    }
    Ok(text.finish(&reach.kept, guard))
}

struct Text<'p> {
    program: &'p Program,
    text: String,
    /// The original names that it defines, each with its module.
    homes: BTreeSet<(Atom, Indicator)>,
    annotated: FxHashSet<Location>,
}

impl<'p> Text<'p> {
    fn new(program: &'p Program) -> Self {
        let mut text = Text {
            program,
            text: String::new(),
            homes: BTreeSet::new(),
            annotated: FxHashSet::default(),
        };
        text.directives(setting::preamble(program));
        text
    }

    fn directives(&mut self, goals: Vec<Term>) {
        goals.iter().for_each(|goal| self.sentence(":- ", goal, HEAD));
        self.text += if goals.is_empty() { "" } else { "\n" };
    }

    fn sentence(&mut self, start: &str, term: &Term, priority: u16) {
        let text = Layout::new(self.program.syntax(), [term]).term(term, priority, 0);
        self.text += &sentence(format!("{start}{text}"));
    }

    fn clause(&mut self, head: &Term, neck: &str, body: &Term) {
        let layout = Layout::new(self.program.syntax(), [head, body]);
        let head = layout.term(head, HEAD, 0);
        self.text += &match (neck, body.as_atom()) {
            (":-", Some("true")) => sentence(head),
            _ => layout.rule(format!("{head} {neck}"), body),
        };
    }

    fn residual(&mut self, Named { indicator, call, clauses }: &Named) {
        let mut call = call.args_of("call").map_or(call, |[goal]| goal);
        while let Some([_, rest]) =
            call.args_of(",").filter(|[first, _]| first.functor() == Some(("=", 2)))
        {
            call = rest;
        }
        let layout = Layout::new(self.program.syntax(), [call, call]);
        let comment =
            |depth| format!("% {indicator} stands for {}\n", layout.term(call, HEAD, depth));
        let fitting = (4..12).rev().map(comment).find(|own| own.chars().count() <= COMMENT_WIDTH);
        self.text += &fitting.unwrap_or_else(|| comment(4));
        clauses.iter().for_each(|[head, body]| self.clause(head, ":-", body));
        self.text += "\n";
    }

    /// Adds the original predicates that are needed. `guard` has the goal and the name of its entry.
    fn finish(mut self, kept: &BTreeSet<Indicator>, guard: Option<(&Term, &Atom)>) -> String {
        let mut labels = self.program.predicates();
        // These come last, or they would expand again what has been expanded.
        labels.sort_by_key(|own| EXPANDERS.contains(&home(self.program, own).1.as_str()));
        for label in labels.iter().filter(|own| kept.contains(own)) {
            self.original(
                label,
                guard.filter(|(goal, _)| goal.indicator().as_ref() == Some(label)),
            );
        }
        for import in setting::imports(self.program, &self.homes) {
            match import.args() {
                [head, body] => self.clause(head, ":-", body),
                goals => self.directives(goals.to_vec()),
            }
        }
        self.directives(setting::state(self.program));
        self.text.trim_end().to_owned() + "\n"
    }

    fn original(&mut self, label: &Indicator, guard: Option<(&Term, &Atom)>) {
        let (program, (module, name)) = (self.program, home(self.program, label));
        let own = Indicator::new(&name, label.arity);
        let head = |args: &[Term]| within(&module, Term::compound(&name, args.to_vec()));
        let clauses = program.written_clauses(label).unwrap_or_default();
        let declared = |kind| Some((kind, program.declaration(kind, label)?.clone()));
        let is_dynamic =
            program.describe(label).is_some_and(|own| own.is_dynamic) || clauses.is_empty();
        let dynamic = is_dynamic.then(|| ("dynamic", indicator(&own)));
        let declarations = dynamic.into_iter().chain(
            ["multifile", "askable", "meta_predicate", "table"].into_iter().filter_map(declared),
        );
        let directive = |(kind, subject)| {
            let follows = kind == "table" && program.declaration("incremental", label).is_some();
            let subject = within(&module, subject);
            let options = Term::compound("as", [subject.clone(), Term::atom("incremental")]);
            Term::compound(kind, [if follows { options } else { subject }])
        };
        self.directives(declarations.map(directive).collect());

        if let Some((goal, entry)) = guard {
            let first = goal.variables().iter().map(|var| var.index() + 1).max().unwrap_or(0);
            let args: Vec<Term> = (first..first + label.arity).map(Term::var).collect();
            let test = Term::compound(
                "subsumes_term",
                [goal.args(), &args].map(|own| Term::list(own.to_vec())),
            );
            let then = Term::compound(",", [Term::atom("!"), Term::compound(entry, args.clone())]);
            self.clause(&head(&args), ":-", &Term::compound(",", [test, then]));
        }
        for Clause { head: own, body, weight, is_single_sided, annotation, location, .. } in clauses
        {
            // Several heads may share it, so it is given once, as it was written.
            if let Some(start) = location.filter(|_| annotation.is_some()) {
                let written = program.sentence_at(&start).filter(|_| self.annotated.insert(start));
                written.iter().for_each(|(own, _)| self.sentence("", &own.term, TERM));
                continue;
            }
            let (mut own, body) = (head(own.args()), qualified(program, &body));
            if program.is_weighted(label) {
                own = Term::compound("::", [Term::Float(weight), own]);
            }
            match is_single_sided.then(|| guard_and_body(&body)) {
                Some((tests, body)) => {
                    self.clause(&Term::conjunction([own].into_iter().chain(tests)), "=>", body)
                }
                None => self.clause(&own, ":-", &body),
            }
        }
        self.text += "\n";
        self.homes.insert((module, own));
    }
}

/// Takes apart `Guard, !, Body`.
fn guard_and_body(mut body: &Term) -> (Vec<Term>, &Term) {
    let mut tests = Vec::new();
    while let Some([first, rest]) = body.args_of(",") {
        body = rest;
        if first.as_atom() == Some("!") {
            break;
        }
        tests.push(first.clone());
    }
    (tests, body)
}
