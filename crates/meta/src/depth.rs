//! The layer that bounds how deep calls nest.

use mi_engine::{Branch, Ending, Layer, Names, OpenCall, Port, Setup, Verdict};
use mi_term::Term;

/// Cuts off each call to the program's predicates that nests too deep, and notes the first
/// [`Overflow`] on the outcome.
///
/// ```
/// use mi_engine::{Interpreter, Machine, Program, Query};
/// use mi_meta::{Depth, Overflow};
///
/// let program = Program::from_text("nat(0). nat(s(N)) :- nat(N).")?;
/// let query = Query::parse("nat(N)", program.syntax())?;
/// let mut machine = Machine::new().with(Depth::new(3));
/// let mut answers = machine.solve(&program, &query);
/// assert_eq!(answers.by_ref().last().unwrap().to_string(), "N = s(s(0))");
/// assert_eq!(answers.finish().notes.get::<Overflow>().unwrap().stack.len(), 3);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Depth {
    limit: usize,
    first: Option<Overflow>,
}

/// The first call that [`Depth`] cut off.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Overflow {
    /// How deep calls were allowed to nest.
    pub limit: usize,
    /// The calls that were open, outermost first. There are as many as the limit, or fewer if it
    /// was the derivation of a stored answer that went too deep.
    pub stack: Vec<OpenCall>,
    /// The call that was one too many.
    pub goal: Term,
    /// Writes the goals.
    pub names: Names,
}

impl Depth {
    /// Lets calls nest `limit` deep. The query's own goals are at depth 1.
    pub fn new(limit: usize) -> Depth {
        Depth { limit, first: None }
    }
}

impl Layer for Depth {
    fn start(&mut self, setup: &mut Setup<'_>) {
        setup.watch_depth(self.limit);
        self.first = None;
    }

    fn too_deep(&mut self, port: &mut Port<'_>) -> Verdict {
        self.first.get_or_insert_with(|| {
            let mut stack = port.stack(usize::MAX);
            stack.pop();
            Overflow { limit: self.limit, stack, goal: port.goal(), names: port.names().clone() }
        });
        Verdict::CutOff
    }

    fn finish(&mut self, _: &mut Branch<'_>, ending: &mut Ending<'_>) {
        if let Some(overflow) = self.first.take() {
            ending.notes.insert(overflow);
        }
    }
}
