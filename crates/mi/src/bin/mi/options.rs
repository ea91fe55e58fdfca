//! The values of the options that several subcommands share.

use std::num::NonZeroUsize;
use std::str::FromStr;
use std::time::Duration;

use mi::front::one_of;
use mi::{Dialect, Limits};

use crate::arguments::STANDARD_INPUT;

/// What to load, and under which rules.
#[derive(Clone)]
pub(crate) struct Loading {
    pub(crate) files: Vec<String>,
    pub(crate) data: Data,
    /// For the flag `argv`.
    pub(crate) arguments: Vec<String>,
    pub(crate) dialect: Dialect,
    pub(crate) limits: Limits,
    pub(crate) keep_going: bool,
}

impl Loading {
    /// How many of the data files are standard input.
    pub(crate) fn piped_data(&self) -> usize {
        self.data.files.iter().filter(|file| file.path == STANDARD_INPUT).count()
    }
}

/// The value of one `--facts`.
#[derive(Clone)]
pub(crate) struct DataFile {
    pub(crate) predicate: String,
    pub(crate) path: String,
}

impl FromStr for DataFile {
    type Err = String;

    fn from_str(text: &str) -> Result<DataFile, String> {
        // The name of a column may have `=` in it.
        let has_columns = text.split('=').next().is_some_and(|start| start.contains('('));
        let after_columns = text.find(")=").filter(|_| has_columns).map(|close| close + 1);
        let sign = after_columns.or(text.find('=')).filter(|sign| sign + 1 < text.len());
        let sign = sign.ok_or("expected NAME=PATH, such as person=people.csv")?;
        let path = Some(&text[sign + 1..]).filter(|&path| path != "-").unwrap_or(STANDARD_INPUT);
        Ok(DataFile { predicate: text[..sign].into(), path: path.into() })
    }
}

pub(crate) fn decimal_mark(name: &str) -> Result<char, String> {
    one_of(name, &[("point", '.'), ("comma", ',')])
}

/// The data files of a command line, and how they are written.
#[derive(Clone)]
pub(crate) struct Data {
    pub(crate) files: Vec<DataFile>,
    pub(crate) encoding: Option<String>,
    pub(crate) decimal_mark: Option<char>,
}

/// The formats that every subcommand has.
#[derive(Clone, Copy, PartialEq, Eq, Default)]
pub(crate) enum Format {
    #[default]
    Text,
    Json,
}

impl FromStr for Format {
    type Err = String;

    fn from_str(name: &str) -> Result<Format, String> {
        one_of(name, &[("text", Format::Text), ("json", Format::Json)])
    }
}

pub(crate) fn seconds(text: &str) -> Result<Duration, String> {
    let seconds = text.trim_end_matches('s').parse().ok().filter(|&seconds| seconds > 0.0);
    let duration = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or_else(|| "expected a number of seconds above 0, such as 2.5".into())
}

pub(crate) fn count(text: &str) -> Result<u64, String> {
    text.replace('_', "").parse().map_err(|_| "expected a whole number, 0 or more".into())
}

pub(crate) fn positive(text: &str) -> Result<NonZeroUsize, String> {
    text.parse().map_err(|_| "expected a whole number, 1 or more".into())
}

pub(crate) fn size(text: &str) -> Result<usize, String> {
    const LEAST: f64 = (1 << 20) as f64;
    let upper = text.to_uppercase();
    let number = upper.trim_end_matches(char::is_alphabetic);
    let unit = upper[number.len()..].trim_end_matches('B').trim_end_matches('I');
    let power = ["", "K", "M", "G"].iter().position(|own| *own == unit);
    let bytes = number
        .trim()
        .parse()
        .ok()
        .zip(power)
        .map(|(number, power): (f64, _)| number * 1024f64.powi(power as i32));
    let bytes = bytes.filter(|&bytes| bytes >= LEAST);
    bytes
        .map(|bytes| bytes as usize)
        .ok_or_else(|| "expected a size of 1M or more, such as 500M or 2G".into())
}
