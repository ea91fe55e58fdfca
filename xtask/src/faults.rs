//! `cargo xtask faults`: how often `mi why` points first at the clause that holds a planted fault.

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;
use std::time::Duration;

use argh::FromArgs;
use mi::explain::{Cause, Kind, Remark, Step};
use mi::{Conclusion, Explanation, Host, Limits, Prolog};
use mi_engine::Location;
use mi_term::{LineIndex, Reader, Sentence, Term, Var, Writer};

use crate::{Result, root};

/// Plant one slip at a time in each clause of programs/course, and see where mi why points.
#[derive(FromArgs)]
#[argh(subcommand, name = "faults")]
pub(crate) struct Options {
    /// use only the programs with these names
    #[argh(positional)]
    names: Vec<String>,
    /// take the programs from this folder
    #[argh(option, default = "root().join(\"programs/course\")")]
    folder: PathBuf,
    /// print each faulty clause that was missed, or for which the cause cites another
    #[argh(switch)]
    misses: bool,
}

/// The cases, those in which the faulty clause is named, and those whose cause cites another.
type Counts = BTreeMap<(&'static str, &'static str), [usize; 3]>;

/// A kind of slip. It changes a subterm of a clause, given the clause's variables.
type Slip = (&'static str, fn(&Term, &[Var]) -> Option<Term>);

const SLIPS: [Slip; 7] = [
    ("misspelt name", |term, _| {
        let name = term.as_atom().filter(|name| name.len() > 3 && name.is_ascii())?;
        Some(Term::atom(format!("{}{}", &name[..1], &name[2..])))
    }),
    ("number off by one", |term, _| Some(Term::int(term.as_i64()?.checked_add(1)?))),
    ("comparison reversed", |term, _| {
        let pairs =
            [("<", ">"), (">", "<"), ("=<", ">="), (">=", "=<"), ("\\=", "="), ("=:=", "=\\=")];
        pairs
            .iter()
            .find_map(|(old, new)| Some(Term::compound(*new, term.args_of::<2>(old)?.clone())))
    }),
    ("= for is", |term, _| Some(Term::compound("=", term.args_of::<2>("is")?.clone()))),
    ("arguments swapped", |term, _| {
        let (is_word, mut args) =
            (term.functor()?.0.starts_with(char::is_alphabetic), term.args().to_vec());
        (is_word && args.len() > 1).then(|| args.swap(0, 1))?;
        Some(term.with_args(args))
    }),
    ("goals swapped", |term, _| {
        let [first, rest] = term.args_of(",")?.clone();
        Some(match rest.args_of(",").cloned() {
            Some([second, later]) => {
                Term::compound(",", [second, Term::compound(",", [first, later])])
            }
            None => Term::compound(",", [rest, first]),
        })
    }),
    ("wrong variable", |term, variables| {
        let position = variables.iter().position(|&own| Term::Var(own) == *term)?;
        Some(Term::Var(variables[position.checked_sub(1)?]))
    }),
];

/// The clause with one slip, at each place where it can be made.
fn slipped(term: &Term, slip: &Slip, variables: &[Var]) -> Vec<Term> {
    let within = term.args().iter().enumerate().flat_map(|(position, argument)| {
        slipped(argument, slip, variables).into_iter().map(move |new| {
            let mut args = term.args().to_vec();
            args[position] = new;
            term.with_args(args)
        })
    });
    slip.1(term, variables).filter(|new| new != term).into_iter().chain(within).collect()
}

/// The clauses that the first ✗ with none beneath it stands in, or is shown to have missed.
fn first_failure(why_not: &Explanation) -> Vec<&Location> {
    let is_miss = |step: &Step| {
        matches!(step.remark.as_deref(), Some(Remark::NearMiss { .. } | Remark::OtherHead { .. }))
    };
    let steps = |positions: &[usize]| -> Vec<&Step> {
        positions.iter().map(|&position| &why_not.nodes[position]).collect()
    };
    let (mut around, mut level) = (None, steps(&why_not.roots));
    while let Some(step) = level.iter().find(|step| step.kind == Kind::Failed && !is_miss(step)) {
        around = step.location.as_ref().or(around);
        level = steps(&step.children);
    }
    let missed = level.into_iter().filter(|step| is_miss(step)).flat_map(|step| &step.location);
    around.into_iter().chain(missed).collect()
}

/// The cause and the other places that come first in the report, if `main` fails or raises an exception.
fn suspects(text: &str) -> Option<(&'static str, Option<Cause>, Vec<Location>)> {
    let limits = Limits::default().with_max_calls(300_000).with_timeout(Duration::from_secs(1));
    let mut prolog = Prolog::new().with_host(Host::default());
    prolog.load_text(text).ok()?;
    let request =
        || Some(prolog.query("main").ok()?.with_limits(limits.clone().with_max_memory(32 << 20)));
    if matches!(request()?.holds(), Ok(true) | Err(mi::Error::Limit(_))) {
        return None;
    }
    let mut explanations = request()?.explainer().answers(1).start();
    explanations.next();
    let Conclusion { why_not, stoppage, .. } = explanations.finish();
    let (outcome, cause, others) = match (&why_not, &stoppage) {
        (Some(why_not), _) => ("false", &why_not.cause, first_failure(why_not)),
        (_, Some(own)) => ("exception", &own.cause, own.calls.last()?.location.iter().collect()),
        _ => return None,
    };
    Some((outcome, cause.clone(), others.into_iter().cloned().collect()))
}

/// The text with a clause written anew, on the line where it started.
fn replaced(text: &str, old: &Sentence, new: &Term, prolog: &Prolog) -> String {
    let name = |own: Var| {
        Some(old.variables[own.index()].name.as_ref().map_or("_".into(), |name| name.to_string()))
    };
    let clause = Writer::writeq(prolog.program().syntax()).variable_names(&name).text(new);
    format!("{}{clause} .{}", &text[..old.span.start], &text[old.span.end..])
}

impl Options {
    pub(crate) fn run(&self) -> Result {
        let mut counts = Counts::new();
        for entry in fs::read_dir(&self.folder)? {
            let path = entry?.path();
            let name = path.file_name().and_then(|name| name.to_str()?.strip_suffix(".pl"));
            let is_wanted =
                |name: &&str| self.names.is_empty() || self.names.iter().any(|own| own == name);
            if let Some(name) = name.filter(is_wanted) {
                self.plant(name, &fs::read_to_string(&path)?, &mut counts)?;
            }
        }
        println!("{:<11}{:<21}{:>6}{:>7}{:>8}", "outcome", "slip", "cases", "named", "misled");
        for ((outcome, slip), [cases, named, misled]) in counts {
            let [named, misled] = [named, misled].map(|count| 100 * count / cases);
            println!("{outcome:<11}{slip:<21}{cases:>6}{named:>6}%{misled:>7}%");
        }
        Ok(())
    }

    /// Each clause but `main`'s gets each slip once, at the middle one of its places.
    fn plant(&self, name: &str, text: &str, counts: &mut Counts) -> Result {
        let (mut prolog, mut reader) =
            (Prolog::new().with_host(Host::default()), Reader::new(text));
        prolog.load_text(text)?;
        while let Some(clause) = reader.read(prolog.program().syntax()) {
            let (clause, lines) = (clause?, LineIndex::new(text));
            if clause.term.args_of::<1>(":-").is_some()
                || text[clause.span.range()].starts_with("main")
            {
                continue;
            }
            let start = lines.position(text, clause.span.start);
            for slip in &SLIPS {
                let all = slipped(&clause.term, slip, &clause.term.variables());
                let Some(faulty) = all.get(all.len() / 2) else { continue };
                let faulty = replaced(text, &clause, faulty, &prolog);
                let Some((outcome, cause, others)) = suspects(&faulty) else { continue };
                let is_faulty =
                    |own: &Location| (own.line, own.column) == (start.line, start.column);
                let cited = cause.as_ref().and_then(|cause| cause.location.as_ref());
                let is_named = cited.into_iter().chain(&others).any(is_faulty);
                let is_misled = cited.is_some_and(|own| !is_faulty(own));
                for key in [(outcome, slip.0), (outcome, "~ all"), ("~ both", "~ all")] {
                    let [cases, named, misled] = counts.entry(key).or_default();
                    *cases += 1;
                    *named += usize::from(is_named);
                    *misled += usize::from(is_misled);
                }
                if self.misses && (!is_named || is_misled) {
                    let line = faulty[clause.span.start..].lines().next().unwrap_or_default();
                    println!("{name}:{}: {outcome}, {}: {line}", start.line, slip.0);
                    if let Some((cause, place)) = cause.as_ref().zip(cited) {
                        println!("    line {}: {cause}", place.line);
                    }
                }
            }
        }
        Ok(())
    }
}
