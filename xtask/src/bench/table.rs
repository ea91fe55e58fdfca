//! The table of results, printed a row at a time.

use std::time::Duration;

use super::system::System;

#[derive(Clone, Copy)]
pub(super) struct Measurement {
    /// Of one repetition.
    pub(super) time: Duration,
    /// In bytes, to load the program and run it once.
    pub(super) peak_memory: u64,
}

pub(super) struct Table {
    /// For each of the other systems, how many times faster `mi` was on each program.
    ratios: Vec<Vec<f64>>,
}

impl Table {
    pub(super) fn new(systems: &[System]) -> Table {
        let others: String = systems.iter().skip(1).map(|system| format!("{system:>18}")).collect();
        println!(
            "Milliseconds for mi; for the others, their time over mi's. Peak memory is in brackets.\n"
        );
        println!("{:<14}{:>18}{others}", "program", "mi");
        Table { ratios: vec![Vec::new(); systems.len() - 1] }
    }

    /// `mi` comes first.
    pub(super) fn add(&mut self, name: &str, row: &[Option<Measurement>]) {
        let cell = |figure: Option<(f64, Measurement)>| match figure {
            Some((figure, own)) => {
                format!("{figure:>9.2} {:>8}", format!("({} MB)", own.peak_memory >> 20))
            }
            None => format!("{:>9}{:9}", "-", ""),
        };
        let mi = row[0];
        let mut line =
            format!("{name:<14}{}", cell(mi.map(|mi| (mi.time.as_secs_f64() * 1000.0, mi))));
        for (other, ratios) in row[1..].iter().zip(&mut self.ratios) {
            let ratio =
                other.zip(mi).map(|(other, mi)| (other.time.div_duration_f64(mi.time), other));
            ratios.extend(ratio.map(|(ratio, _)| ratio));
            line += &cell(ratio);
        }
        println!("{}", line.trim_end());
    }

    pub(super) fn finish(&self) {
        let summary = |name: &str, of: fn(&[f64]) -> f64| {
            let cells: String =
                self.ratios.iter().map(|ratios| format!("{:>9.2}{:9}", of(ratios), "")).collect();
            println!("{name:<32}{}", cells.trim_end());
        };
        println!();
        summary("geometric mean", |ratios| {
            (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp()
        });
        summary("lowest", |ratios| ratios.iter().copied().fold(f64::NAN, f64::min));
    }
}
