//! Gives a subcommand the options that several share. `argh` cannot nest structs, so macros add them.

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
            /// make a fact of each row of a CSV, TSV, JSON or JSON Lines file; the name may list
            /// columns, as in 'person(name, zip:text)=people.csv'
            #[argh(option, arg_name = "name=path")]
            facts: Vec<crate::options::DataFile>,
            /// the code page of data files that are not Unicode, such as windows-1251
            #[argh(option, arg_name = "name")]
            facts_encoding: Option<String>,
            /// what comes before a fraction in data files: point or comma
            #[argh(option, arg_name = "mark", from_str_fn(crate::options::decimal_mark))]
            facts_decimal: Option<char>,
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
                    data: $crate::options::Data {
                        files: self.facts.clone(),
                        encoding: self.facts_encoding.clone(),
                        decimal_mark: self.facts_decimal,
                    },
                    arguments: Vec::new(),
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
                /// confidence[=min|product], probability, memo[=name/arity], trace[=name/arity], ask
                #[argh(option, short = 'l', arg_name = "a,b=x")]
                layers: Vec<mi::front::LayerList>,
                /// drop the derivations whose confidence is below this
                #[argh(option, arg_name = "x", from_str_fn(mi::front::minimum))]
                min_confidence: Option<f64>,
                /// merge the derivations of each answer, surest first: max or mycin
                #[argh(option, arg_name = "rule", from_str_fn(mi::front::combine))]
                combine: Option<mi::layers::Combine>,
                /// print calls, time and memory on standard error
                #[argh(switch)]
                stats: bool,
            }
        }

        impl $name {
            pub(crate) fn mix(
                &self,
                terminal: &std::sync::Arc<$crate::terminal::Terminal>,
            ) -> $crate::status::Flow<mi::front::Mix> {
                let (minimum, combine) = (self.min_confidence, self.combine);
                let weighing = mi::front::Weighing { minimum, combine };
                mi::front::Mix::of(terminal.clone(), &self.layers, weighing)
                    .map_err(|error| terminal.fail(&error))
            }
        }
    };
}
