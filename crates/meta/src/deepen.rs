//! The layer that searches by iterative deepening.

use std::hash::{DefaultHasher, Hash, Hasher};

use mi_engine::{Answer, Branch, History, Layer, Port, Proof, Setup, Verdict};
use rustc_hash::FxHashMap;

/// Searches to depth 1, then 2, and so on until a round cuts nothing off. Each derivation is given
/// once, in the first round that finds it, so left recursion hides no answer.
///
/// Every round starts from the program as it first was, and writes its output again.
///
/// ```
/// use mi_engine::{Interpreter, Machine, Program, Query};
/// use mi_meta::Deepen;
///
/// let program = Program::from_text("nat(s(N)) :- nat(N). nat(0).")?;
/// let query = Query::parse("nat(N)", program.syntax())?;
/// let second = Machine::new().with(Deepen::new()).solve(&program, &query).nth(1);
/// assert_eq!(second.unwrap().to_string(), "N = s(0)");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Deepen {
    cut_off: bool,
    derivations: FxHashMap<u64, Count>,
}

/// Derivations can look alike, as those of the library's `member(X, [a,a])` do, so they are counted.
#[derive(Clone, Copy, Debug, Default)]
struct Count {
    given: usize,
    this_round: usize,
}

impl Deepen {
    /// The layer.
    pub fn new() -> Deepen {
        Deepen::default()
    }
}

impl Layer for Deepen {
    fn start(&mut self, setup: &mut Setup<'_>) {
        setup.keep(History::Derivation);
        setup.watch_depth(setup.round() + 1);
        if setup.round() == 0 {
            self.derivations.clear();
        }
        self.derivations.values_mut().for_each(|count| count.this_round = 0);
        self.cut_off = false;
    }

    fn too_deep(&mut self, _: &mut Port<'_>) -> Verdict {
        self.cut_off = true;
        Verdict::CutOff
    }

    fn answer(&mut self, branch: &mut Branch<'_>, answer: &mut Answer) -> bool {
        let count = self.derivations.entry(fingerprint(answer, &branch.proof())).or_default();
        count.this_round += 1;
        let is_new = count.this_round > count.given;
        count.given = count.given.max(count.this_round);
        is_new
    }

    fn again(&mut self) -> bool {
        self.cut_off
    }
}

/// Takes in the answer and the tree of clauses, however that happens to share its subproofs.
fn fingerprint(answer: &Answer, proof: &Proof) -> u64 {
    let mut hashes = vec![0; proof.nodes.len()];
    let with_steps = |mut hasher: DefaultHasher, steps: &[usize], hashes: &[u64]| {
        steps.iter().for_each(|&step| hasher.write_u64(hashes[step]));
        hasher.finish()
    };
    for position in proof.bottom_up() {
        let (node, mut hasher) = (&proof.nodes[position], DefaultHasher::new());
        (node.goal.functor(), node.kind, &node.location).hash(&mut hasher);
        hashes[position] = with_steps(hasher, &node.children, &hashes);
    }
    let mut hasher = DefaultHasher::new();
    (answer.values(), answer.constraints()).hash(&mut hasher);
    with_steps(hasher, &proof.roots, &hashes)
}
