//! `cargo xtask memo`: Chen and Wah's Examples 1 to 4, plain, with rid-redundant and with `memo`.

use std::io::{self, Write};
use std::time::Duration;

use argh::FromArgs;
use indicatif::HumanCount;
use mi_engine::{End, Limits, Machine, Program, Query, Source, Stats};
use mi_memo::{Memo, RidRedundant};

use crate::Result;

/// Run Chen and Wah's examples plain, with rid-redundant and with memo, beside the paper's figures.
#[derive(FromArgs)]
#[argh(subcommand, name = "memo")]
pub(crate) struct Options {
    /// the seconds within which the largest N must be solved; by default 1
    #[argh(option, default = "1.0")]
    seconds: f64,
}

struct Example {
    /// The goals, with `N` for the size.
    plain: &'static str,
    rid: &'static str,
    size: u64,
    /// The paper's seconds for that size and its largest size, plain and with rid-redundant.
    published: [(f64, u64); 2],
}

const EXAMPLES: [Example; 4] = [
    Example {
        plain: "p(N, X)",
        rid: "rid_redundant([p, N, X], 2)",
        size: 17,
        published: [(6.1, 17), (0.3333, 184)],
    },
    Example {
        plain: "q(N, X)",
        rid: "rid_redundant([q, N, X], 3)",
        size: 15,
        published: [(6.2666, 15), (0.3, 146)],
    },
    Example {
        plain: "s(N, X)",
        rid: "rid_redundant([s, N, X], 2)",
        size: 17,
        published: [(6.8666, 17), (0.35, 1000)],
    },
    Example { plain: "r(N, X)", rid: "r1(N, X)", size: 14, published: [(4.88, 14), (0.533, 146)] },
];

#[derive(Clone, Copy, PartialEq)]
enum Method {
    Plain,
    Rid,
    Memo,
}

struct Trial<'a> {
    program: &'a Program,
    example: &'a Example,
    method: Method,
    timeout: Duration,
}

impl Trial<'_> {
    /// The first answer and its cost, unless a limit stops the search.
    fn solve(&self, size: u64) -> Result<Option<(String, Stats)>> {
        let goal = if self.method == Method::Rid { self.example.rid } else { self.example.plain };
        let query = Query::parse(&goal.replace('N', &size.to_string()), self.program.syntax())?
            .with_limits(Limits::default().with_timeout(self.timeout));
        let layers = (RidRedundant::new(), (self.method == Method::Memo).then(Memo::new));
        let mut answers = Machine::new().with(layers).into_answers(self.program, &query);
        let (first, outcome) = (answers.next(), answers.finish());
        match (first, outcome.end) {
            // A large number takes longer to write than to find.
            (Some(_), _) if size > self.example.size => Ok(Some((String::new(), outcome.stats))),
            (Some(answer), _) => Ok(Some((answer.to_string(), outcome.stats))),
            (None, End::Limit(_)) => Ok(None),
            (None, end) => Err(format!("{goal} at N = {size} ended with {end:?}").into()),
        }
    }

    /// The quickest of many runs at the paper's size.
    fn best(&self) -> Result<(String, Stats)> {
        const RUNS: usize = 200;
        let runs: Result<Vec<_>> = (0..RUNS).map(|_| self.solve(self.example.size)).collect();
        let best = runs?.into_iter().flatten().min_by_key(|(_, stats)| stats.time);
        Ok(best.ok_or("the time is too short for the paper's own sizes")?)
    }

    /// Doubles the size until a limit is reached, and then bisects to within 3%.
    fn largest(&self) -> Result<u64> {
        let (mut solved, mut unsolved) = (self.example.size, None);
        while unsolved.is_none_or(|unsolved: u64| unsolved - solved > 1.max(solved / 32)) {
            let size = unsolved.map_or(2 * solved, |unsolved| solved.midpoint(unsolved));
            match self.solve(size)? {
                Some((_, stats)) if stats.time <= self.timeout => solved = size,
                _ => unsolved = Some(size),
            }
        }
        Ok(solved)
    }
}

fn line(cells: [&str; 8]) -> String {
    let padded: String = cells[1..].iter().map(|cell| format!("{cell:>11}")).collect();
    format!("{:<14}{}", cells[0], padded.trim_end())
}

impl Options {
    pub(crate) fn run(self) -> Result {
        let timeout = Duration::try_from_secs_f64(self.seconds)?;
        let source = Source::from_file(crate::root().join("programs/memo/chen_wah.pl"))?;
        let empty = mi_memo::with_library(Program::default());
        let program = &Machine::new().load(empty, [source], &Limits::default()).into_program()?;
        let mut out = io::stdout();
        for (number, example) in (1..).zip(&EXAMPLES) {
            let trial = |method| Trial { program, example, method, timeout };
            let (answer, plain) = trial(Method::Plain).best()?;
            let Example { plain: goal, size, published, .. } = example;
            writeln!(out, "Example {number}: {goal} at N = {size} gives {answer}")?;
            writeln!(out, "{}", line(["", "", "", "", "", "paper's", "paper's", "paper's"]))?;
            let headings =
                ["", "calls", "µs", "speed-up", "largest N", "seconds", "speed-up", "largest N"];
            writeln!(out, "{}", line(headings))?;
            let methods =
                [(Method::Plain, "plain"), (Method::Rid, "rid-redundant"), (Method::Memo, "memo")];
            for (position, (method, name)) in methods.into_iter().enumerate() {
                let (own_answer, stats) = match method {
                    Method::Plain => (answer.clone(), plain),
                    _ => trial(method).best()?,
                };
                if own_answer != answer {
                    return Err(format!("{name} gives {own_answer} for {goal}").into());
                }
                let paper = published.get(position).map(|&(seconds, largest)| {
                    [
                        format!("{seconds:.2}"),
                        format!("{:.1}", published[0].0 / seconds),
                        largest.to_string(),
                    ]
                });
                let [seconds, speed_up, largest] = paper.unwrap_or_default();
                let cells = [
                    name,
                    &HumanCount(stats.calls).to_string(),
                    &format!("{:.1}", stats.time.as_secs_f64() * 1e6),
                    &format!("{:.1}", plain.time.div_duration_f64(stats.time)),
                    &HumanCount(trial(method).largest()?).to_string(),
                    &seconds,
                    &speed_up,
                    &largest,
                ];
                writeln!(out, "{}", line(cells))?;
            }
            writeln!(out)?;
        }
        Ok(())
    }
}
