//! `cargo xtask specialize`: interpreters beside their residual programs.

use std::fs;
use std::io::{self, Write};
use std::time::{Duration, Instant};

use argh::FromArgs;
use mi::specialize::specialize;
use mi_engine::{Machine, Program, Query, Stats};

use crate::{Result, root};

/// Time each interpreter of programs/interpreters, and the program that mi specialize makes of it.
#[derive(FromArgs)]
#[argh(subcommand, name = "specialize")]
pub(crate) struct Options {}

struct Trial {
    file: &'static str,
    goal: &'static str,
    /// Binds the goal's input.
    input: &'static str,
    repeats: u32,
}

const LIST: &str = "numlist(1, 100, List)";

const META_INTERPRETERS: [Trial; 4] = [
    Trial { file: "vanilla", goal: "solve(nrev(List, _))", input: LIST, repeats: 20 },
    Trial { file: "vanilla", goal: "solve(solve(nrev(List, _)))", input: LIST, repeats: 4 },
    Trial { file: "proof_tree", goal: "prove(nrev(List, _), _)", input: LIST, repeats: 20 },
    Trial { file: "depth_bound", goal: "within(nrev(List, _), Depth)", input: "numlist(1, 100, List), Depth = 999", repeats: 20 },
];

const INTERPRETERS: [Trial; 4] = [
    Trial {
        file: "matcher",
        goal: "contains([a,a,a,b,a,a,c], Text)",
        input: "findall(C, (between(1, 200, _), member(C, [a,a,a,b,a,b]) ; member(C, [a,a,a,b,a,a,c])), Text)",
        repeats: 500,
    },
    Trial {
        file: "regex",
        goal: "accepts(seq(star(or(lit(a), seq(lit(b), star(lit(c))))), lit(d)), Text)",
        input: "findall(C, (between(1, 200, _), member(C, [a,b,c,c,b,a]) ; C = d), Text)",
        repeats: 500,
    },
    Trial {
        file: "grammar",
        goal: "derives(arithmetic, [sum], Tokens)",
        input: "findall(T, (between(1, 100, _), member(T, [n,*,'(',n,+,n,')',+]) ; T = n), Tokens)",
        repeats: 200,
    },
    Trial { file: "imperative", goal: "execute(collatz, N, _)", input: "N = 837799", repeats: 200 },
];

impl Trial {
    fn run(&self, program: &Program) -> Result<Stats> {
        let Trial { goal, input, repeats, .. } = self;
        let text = format!("{input}, forall(between(1, {repeats}, _), {goal})");
        let mut answers = Machine::new().into_answers(program, &Query::parse(&text, program.syntax())?);
        answers.next().ok_or_else(|| format!("{goal} did not succeed"))?;
        Ok(answers.finish().stats)
    }

    /// Writes a row, and gives the ratio of the times.
    fn compare(&self, out: &mut impl Write) -> Result<f64> {
        const RUNS: usize = 9;
        let read = |name: &str| fs::read_to_string(root().join(format!("programs/interpreters/{name}.pl")));
        let original = Program::from_text(&(read(self.file)? + &read("lists")?))?;
        let started = Instant::now();
        let residual = specialize(&original, &Query::parse(self.goal, original.syntax())?);
        let text = residual.map_err(|limit| limit.to_string())?.listing().text;
        let (making, residual) = (started.elapsed(), Program::from_text(&text)?);

        let mut best = [(Duration::MAX, 0); 2];
        for _ in 0..RUNS {
            for (best, program) in best.iter_mut().zip([&original, &residual]) {
                let stats = self.run(program)?;
                *best = (stats.time, stats.calls / u64::from(self.repeats)).min(*best);
            }
        }
        let [(before, calls_before), (after, calls_after)] = best;
        let (ratio, making) = (before.div_duration_f64(after), making.as_secs_f64() * 1e3);
        writeln!(out, "{:<12}{calls_before:>9}{calls_after:>10}{ratio:>9.1}{making:>12.1} ms  {}", self.file, self.goal)?;
        Ok(ratio)
    }
}

impl Options {
    pub(crate) fn run(self) -> Result {
        let mut out = io::stdout();
        writeln!(out, "{:<12}{:>9}{:>10}{:>9}{:>15}", "", "calls", "residual", "faster", "specialising")?;
        for trials in [META_INTERPRETERS, INTERPRETERS] {
            let ratios = trials.iter().map(|trial| Ok(trial.compare(&mut out)?.ln()));
            let mean = (ratios.sum::<Result<f64>>()? / trials.len() as f64).exp();
            writeln!(out, "{:<31}{mean:>9.1}\n", "geometric mean")?;
        }
        Ok(())
    }
}
