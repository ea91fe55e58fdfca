//! The options that several subcommands share. `argh` cannot nest structs, so macros add them.

use std::num::NonZeroUsize;
use std::str::FromStr;
use std::time::Duration;

use mi::{Dialect, Limits};

/// Declares a subcommand that loads files, with `fn loading(&self) -> Loading`.
macro_rules! loading_command {
    ($(#[$($attribute:tt)*])* struct $name:ident { $($own:tt)* }) => {
        #[derive(argh::FromArgs)]
        $(#[$($attribute)*])*
        pub(crate) struct $name {
            /// the Prolog files to load; `-` is standard input
            #[argh(positional, arg_name = "file")]
            files: Vec<String>,
            $($own)*
            /// follow the ISO standard strictly
            #[argh(switch)]
            iso: bool,
            /// stop after this many seconds
            #[argh(option, arg_name = "secs", from_str_fn(crate::options::seconds))]
            timeout: Option<std::time::Duration>,
            /// stop after this many calls
            #[argh(option, arg_name = "n", from_str_fn(crate::options::count))]
            max_calls: Option<u64>,
            /// the most memory to use, such as 500M (default: 1G)
            #[argh(option, arg_name = "size", from_str_fn(crate::options::size))]
            max_memory: Option<usize>,
            /// go on although loading reported errors
            #[argh(switch)]
            keep_going: bool,
        }

        impl $name {
            fn loading(&self) -> $crate::options::Loading {
                let mut limits = mi::Limits::default();
                (limits.timeout, limits.max_calls) = (self.timeout, self.max_calls);
                limits.max_memory = self.max_memory.unwrap_or(limits.max_memory);
                $crate::options::Loading {
                    files: self.files.clone(),
                    dialect: if self.iso { mi::Dialect::Iso } else { mi::Dialect::default() },
                    limits,
                    keep_going: self.keep_going,
                }
            }
        }
    };
}

/// Declares a subcommand that also takes layers, with `fn mix(&self, terminal) -> Flow<Mix>`.
macro_rules! layered_command {
    ($(#[$($attribute:tt)*])* struct $name:ident { $($own:tt)* }) => {
        loading_command! {
            $(#[$($attribute)*])*
            struct $name {
                $($own)*
                /// the layers to mix, with commas between: vanilla, proof, depth=N, deepen, loops,
                /// confidence[=min|product], memo[=name/arity], trace[=name/arity], ask
                #[argh(option, short = 'l', arg_name = "a,b=x")]
                layers: Vec<crate::layers::LayerList>,
                /// drop the derivations whose confidence is below this
                #[argh(option, arg_name = "x", from_str_fn(crate::layers::minimum))]
                min_confidence: Option<f64>,
                /// merge the derivations of each answer, surest first: max or mycin
                #[argh(option, arg_name = "rule", from_str_fn(crate::layers::combine))]
                combine: Option<mi::layers::Combine>,
                /// print calls, time and memory on standard error
                #[argh(switch)]
                stats: bool,
            }
        }

        impl $name {
            fn mix(
                &self,
                terminal: &std::sync::Arc<$crate::terminal::Terminal>,
            ) -> $crate::status::Flow<$crate::layers::Mix> {
                let (minimum, combine) = (self.min_confidence, self.combine);
                let weighing = $crate::layers::Weighing { minimum, combine };
                $crate::layers::Mix::of(terminal, &self.layers, weighing)
            }
        }
    };
}

/// What to load, and under which rules.
#[derive(Clone)]
pub(crate) struct Loading {
    pub(crate) files: Vec<String>,
    pub(crate) dialect: Dialect,
    pub(crate) limits: Limits,
    pub(crate) keep_going: bool,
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

/// The value with this name, or a complaint that lists the names.
pub(crate) fn one_of<T: Copy>(name: &str, values: &[(&str, T)]) -> Result<T, String> {
    values.iter().find(|(own, _)| *own == name).map(|&(_, value)| value).ok_or_else(|| {
        let names: Vec<_> = values.iter().map(|(name, _)| *name).collect();
        format!("expected one of {}", names.join(", "))
    })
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
