//! One run as text.

use indicatif::HumanCount;

use super::experiment::{Run, ratio};

const COLUMNS: [(&str, usize); 10] = [
    ("level", 5),
    ("calls", 15),
    ("ratio", 8),
    ("seconds", 12),
    ("ratio", 8),
    ("specialised", 14),
    ("seconds", 10),
    ("specialising", 14),
    ("in the paper", 17),
    ("ratio", 8),
];

pub(super) fn render(run: &Run) -> String {
    let published = if run.is_papers() { run.experiment.published } else { &[] };
    let columns = &COLUMNS[..if run.is_papers() { 10 } else { 8 }];
    let line = |cells: &[String]| {
        let padded = cells.iter().zip(columns).map(|(cell, &(_, width))| format!("{cell:>width$}"));
        padded.collect::<String>().trim_end().to_owned() + "\n"
    };
    let mut text = format!("{} pair: ?- {}.\n", run.pair.name(), run.experiment.goal);
    text += &line(&COLUMNS.map(|(heading, _)| heading.to_owned()));
    for level in 0..run.calls.len().max(published.len()).max(run.flat.calls.len()) {
        let seconds = |all: &[f64]| all.get(level).map(|seconds| format!("{seconds:.6}"));
        let ratio = |all: &[f64]| ratio(all, level).map(|ratio| format!("{ratio:.1}"));
        let calls = |all: &[f64]| all.get(level).map(|&calls| HumanCount(calls as u64).to_string());
        let cells = [
            Some(level.to_string()),
            calls(&run.calls),
            ratio(&run.calls),
            seconds(&run.seconds),
            ratio(&run.seconds),
            calls(&run.flat.calls),
            seconds(&run.flat.seconds),
            seconds(&run.flat.specializing).filter(|_| level > 0),
            seconds(published),
            ratio(published),
        ];
        text += &line(&cells.map(Option::unwrap_or_default));
    }
    if let Some(limit) = run.limit {
        text += &format!("At level {} {limit}.\n", run.calls.len());
    }
    text
}
