//! What follows the proof of an answer that is not simply true: where its probability comes from,
//! or the loop that leaves it undefined.

use mi_engine::{Answer, Names, Undefined};
use mi_probability::{Breakdown, Derivation, Fact, Influence};
use mi_term::Term;

const TERM_DEPTH: usize = 12;
const CONJUNCT: u16 = 999;

fn brief(names: &Names, term: &Term) -> String {
    names.write_with(term, |writer| writer.max_depth(TERM_DEPTH).priority(CONJUNCT))
}

/// A title, and rows whose columns are aligned.
fn table(title: &str, rows: &[Vec<String>]) -> String {
    const WIDEST_ALIGNED: usize = 50;
    let width = |column: usize| {
        let widths = rows.iter().filter_map(|row| Some(row.get(column)?.chars().count()));
        widths.max().unwrap_or(0).min(WIDEST_ALIGNED)
    };
    let line = |row: &Vec<String>| {
        let cells = row.iter().enumerate().map(|(at, cell)| format!("  {cell:0$}", width(at)));
        cells.collect::<String>().trim_end().to_owned() + "\n"
    };
    if rows.is_empty() {
        String::new()
    } else {
        format!("{title}\n{}", rows.iter().map(line).collect::<String>())
    }
}

fn fact_text(names: &Names, Fact { goal, weight, .. }: &Fact) -> String {
    // Six digits are enough to recognise a third.
    let short = |weight: f64| format!("{weight:.5e}").parse().unwrap_or(weight);
    weight.map_or(String::new(), |weight| format!("{}::", short(weight))) + &brief(names, goal)
}

fn derivation_row(names: &Names, Derivation { facts, share, .. }: &Derivation) -> Vec<String> {
    const MOST_FACTS: usize = 6;
    let mut shown: Vec<_> =
        facts.iter().take(MOST_FACTS).map(|own| fact_text(names, own)).collect();
    shown.extend(
        (facts.len() > MOST_FACTS).then(|| format!("and {} more", facts.len() - MOST_FACTS)),
    );
    let share = match share * 100.0 {
        percent if percent > 0.0 && percent < 0.05 => "<0.1".into(),
        percent => format!("{percent:.1}"),
    };
    vec![
        format!("{share:>5}%"),
        if facts.is_empty() { "nothing uncertain".into() } else { shown.join(", ") },
    ]
}

fn breakdown_text(names: &Names, breakdown: &Breakdown) -> String {
    let Breakdown { derivations, found, is_complete, influences, .. } = breakdown;
    let count = match (derivations.len(), *found) {
        (_, 1) => "the only derivation".into(),
        (listed, found) if listed == found => format!("the {found} derivations"),
        (listed, found) => format!("the likeliest {listed} of {found} derivations"),
    };
    let title = format!(
        "{count}{}, by share of the probability:",
        if *is_complete { "" } else { " found" }
    );
    let rows: Vec<_> = derivations.iter().map(|own| derivation_row(names, own)).collect();
    let row = |Influence { fact, if_true, if_false, .. }: &Influence| {
        let place = fact.location.as_ref().map(|at| format!("{}:{}", at.file, at.line));
        let values = [format!("{if_true} if true,"), format!("{if_false} if false")];
        [fact_text(names, fact)].into_iter().chain(values).chain(place).collect()
    };
    table(&title, &rows)
        + &table("most sensitive to:", &influences.iter().map(row).collect::<Vec<_>>())
}

fn undefined_text(names: &Names, Undefined { chain, is_abridged, .. }: &Undefined) -> String {
    let row = |(head, body): &(Term, Vec<Term>)| {
        let body: Vec<_> = body.iter().map(|goal| brief(names, goal)).collect();
        vec![format!("{} :- {}.", brief(names, head), body.join(", "))]
    };
    let rows: Vec<_> =
        chain.iter().map(row).chain(is_abridged.then(|| vec!["...".into()])).collect();
    let is_assumed = chain
        .last()
        .is_some_and(|(_, body)| body.first().and_then(Term::as_atom) == Some("undefined"));
    let title = match is_assumed || *is_abridged {
        true => "undefined, because each of these rests on the next:",
        false => "undefined, because of this loop through negation:",
    };
    table(title, &rows)
}

/// It is empty for an answer that is simply true.
pub fn postscript(answer: &Answer) -> String {
    let (names, notes) = (answer.names(), &answer.notes);
    let breakdown = notes.get().map(|own| breakdown_text(names, own));
    breakdown.or_else(|| notes.get().map(|own| undefined_text(names, own))).unwrap_or_default()
}
