//! A program, and the ways to fill it.

use std::path::Path;

use mi_engine::{Diagnostic, Host, Limits, LoadError, Program, Query, Source};
use mi_term::{Dialect, Indicator, Term};

use crate::replicas::Replicated;
use crate::{Error, Facts, Request, Tables, load_facts, machine};

/// A Prolog program. A clone is cheap, and threads can query one at the same time.
#[derive(Clone, Debug)]
pub struct Prolog {
    program: Replicated,
    limits: Limits,
    tables: Tables,
}

impl Default for Prolog {
    fn default() -> Prolog {
        Prolog::new()
    }
}

impl Prolog {
    /// An empty program in the default dialect: ISO with SWI-Prolog's everyday behaviour.
    pub fn new() -> Prolog {
        Prolog::in_dialect(Dialect::default())
    }

    /// An empty program in a dialect.
    pub fn in_dialect(dialect: Dialect) -> Prolog {
        Prolog {
            program: Replicated::new(mi_fd::with_library(mi_memo::with_library(Program::new(
                dialect,
            )))),
            limits: Limits::default(),
            tables: Tables::default(),
        }
    }

    /// Gives the program a console, or files.
    ///
    /// ```
    /// use std::sync::Arc;
    /// use mi::{Host, Prolog, Transcript};
    ///
    /// let output = Arc::new(Transcript::default());
    /// let prolog = Prolog::new().with_host(Host::default().with_console(output.clone()));
    /// prolog.query("write(hello)")?.holds()?;
    /// assert_eq!(output.take(), "hello");
    /// # Ok::<(), mi::Error>(())
    /// ```
    pub fn with_host(self, host: Host) -> Prolog {
        Prolog { program: Replicated::new(self.program().clone().with_host(host)), ..self }
    }

    /// Sets the limits of each load, and of each query that has none of its own.
    pub fn with_limits(self, limits: Limits) -> Prolog {
        Prolog { limits, ..self }
    }

    /// Adds a source's clauses, runs its directives, and returns the warnings. If it has errors,
    /// all are reported and the program stays as it was.
    ///
    /// Loading a name again replaces the clauses that came from it.
    pub fn load(&mut self, source: Source) -> Result<Vec<Diagnostic>, Error> {
        let loaded = machine().load(self.program().clone(), [source], &self.limits);
        let warnings = loaded.diagnostics.clone();
        *self.program.get_mut() = loaded.into_program()?;
        Ok(warnings)
    }

    /// [Loads](Prolog::load) a text, under the name `text1`, `text2` and so on.
    pub fn load_text(&mut self, text: &str) -> Result<Vec<Diagnostic>, Error> {
        self.load(Source::new(&format!("text{}", self.program().sources().count() + 1), text))
    }

    /// [Loads](Prolog::load) a file. The program itself still needs a [`Host`] to reach others.
    pub fn load_file(&mut self, path: impl AsRef<Path>) -> Result<Vec<Diagnostic>, Error> {
        self.load(Source::from_file_within(path, &self.limits)?)
    }

    /// Adds a fact for each row of each file, and returns the warnings. The predicates must be new
    /// or dynamic. An explanation cites a row's file and line. If there are errors, the program
    /// stays as it was.
    ///
    /// Loading a source's name again for a predicate replaces the facts that came from it.
    ///
    /// ```
    /// use mi::{Facts, Prolog, Source};
    ///
    /// let mut prolog = Prolog::new();
    /// let people = Source::new("people.csv", "name;height\nann;1,72\n");
    /// prolog.load_facts(&[Facts::new("height", people)?])?;
    /// assert!(prolog.query("height(ann, 1.72)")?.holds()?);
    /// # Ok::<(), mi::Error>(())
    /// ```
    pub fn load_facts(&mut self, files: &[Facts]) -> Result<Vec<Diagnostic>, Error> {
        let (program, diagnostics) =
            load_facts(self.program().clone(), files, &self.limits).map_err(Error::Limit)?;
        LoadError::check(&diagnostics)?;
        *self.program.get_mut() = program;
        self.program.get_mut().compact();
        Ok(diagnostics)
    }

    /// Adds a fact after the others of its predicate, which must be new or dynamic. Text becomes an
    /// atom and is never parsed, so it is safe to pass on what users type.
    pub fn add_fact(
        &mut self,
        name: &str,
        arguments: impl IntoIterator<Item = Term>,
    ) -> Result<(), Error> {
        self.add_facts(name, [arguments])
    }

    /// Adds a fact for each row, faster than one at a time. It stops at the first that fails.
    pub fn add_facts(
        &mut self,
        name: &str,
        rows: impl IntoIterator<Item = impl IntoIterator<Item = Term>>,
    ) -> Result<(), Error> {
        let fact = |row| Term::compound(":-", [Term::compound(name, row), true.into()]);
        Ok(self.program.get_mut().assert(rows.into_iter().map(fact))?)
    }

    /// Defines a predicate in Rust. `function` takes a call's arguments, and gives the arguments of
    /// each answer, or a ball to throw.
    ///
    /// ```
    /// use mi::{FromTerm, Prolog, Term};
    ///
    /// let mut prolog = Prolog::new();
    /// prolog.define("word", 2, |arguments| {
    ///     let text = String::from_term(&arguments[0]).ok_or(Term::atom("text_expected"))?;
    ///     Ok(text.split(' ').map(|word| vec![arguments[0].clone(), word.into()]).collect())
    /// })?;
    /// let answer = prolog.query("findall(W, word('to be', W), Words)")?.first()?.unwrap();
    /// assert_eq!(answer.value::<Vec<String>>("Words")?, ["to", "be"]);
    /// # Ok::<(), mi::Error>(())
    /// ```
    pub fn define(
        &mut self,
        name: &str,
        arity: usize,
        function: impl Fn(&[Term]) -> Result<Vec<Vec<Term>>, Term> + Send + Sync + 'static,
    ) -> Result<(), Error> {
        Ok(self.program.get_mut().define(&Indicator::new(name, arity), function)?)
    }

    /// Reads a goal. Nothing runs until an answer is asked for.
    pub fn query<'l>(&self, goal: &str) -> Result<Request<'l>, Error> {
        let query = Query::parse_for(goal, self.program())?.with_limits(self.limits.clone());
        Ok(Request::new(self.program.snapshot(), query, &self.tables))
    }

    /// Runs a goal to its first answer and, if it has one, keeps what it asserted and retracted.
    /// Returns whether it had.
    pub fn update(&mut self, goal: &str) -> Result<bool, Error> {
        self.update_by(self.query(goal)?)
    }

    /// Internal: the same for a request that this program, as it now stands, has made.
    #[doc(hidden)]
    pub fn update_by(&mut self, request: Request<'_>) -> Result<bool, Error> {
        let mut solutions = request.answers();
        let holds = solutions.next().transpose()?.is_some();
        if holds {
            let program = self.program.get_mut();
            *program = solutions.finish().program;
            program.compact();
        }
        Ok(holds)
    }

    /// The clauses, operators and flags, for an [`Interpreter`](mi_engine::Interpreter).
    pub fn program(&self) -> &Program {
        self.program.get()
    }
}
