//! The memo against plain Prolog, and tabling against a bottom-up fixpoint, on generated programs.

use std::collections::BTreeSet;

use fastrand::Rng;
use mi_memo::{Memo, MemoStats};
use mi_meta::{Depth, Proofs, Vanilla};
use mi_testkit::{Feature, cases};

use crate::mixing::tree;
use crate::support::{collecting_always, load, run, run_within};

/// Each set leaves more of a program pure than the one before.
const FEATURES: [&[Feature]; 3] = [
    Feature::ALL,
    &[Feature::Cut, Feature::Negation, Feature::Disjunction, Feature::Database],
    Feature::CONTROL,
];

#[test]
fn the_memo_equals_plain_prolog() {
    let mut hits = 0;
    for case in FEATURES.into_iter().flat_map(|features| cases(features, 200)) {
        let program = load(&case.program);
        let everything = || Memo::only(program.predicates());
        // The second run of the query meets entries that the first left partial.
        let goal = &format!("( \\+ ({0}) ; {0} )", case.query);
        let plain = run(&program, Vanilla, goal).text;
        assert_eq!(run(&program, Memo::new(), goal).text, plain, "{case}");
        let stored = run_within(&program, everything(), goal, collecting_always());
        assert_eq!(stored.text, plain, "{case}");
        hits += stored.outcome.notes.get::<MemoStats>().unwrap().hits();

        let trees =
            |memo| run(&program, (memo, Proofs), goal).answers.iter().map(tree).collect::<Vec<_>>();
        assert_eq!(trees(Some(everything())), trees(None), "{case}");
        let within =
            |memo| run(&program, (memo, Depth::new(2 + case.seed as usize % 3)), goal).text;
        assert_eq!(within(Some(everything())), within(None), "{case}");
    }
    assert!(hits > 1000, "only {hits} hits");
}

/// Answers are replayed while the facts that they came from are asserted and retracted.
#[test]
fn the_memo_keeps_the_logical_update_view() {
    let program = load(
        ":- dynamic a/1, b/1.
         a(1). a(2). b(1). b(2).
         p(X-Y) :- a(X), b(Y).
         q(X-Y) :- p(X), a(Y).
         r(X) :- a(X), \\+ b(X).
         flip(Fact) :- ( retract(Fact) -> true ; assertz(Fact) ).",
    );
    let goals = ["p(V)", "q(V)", "r(V)", "once(q(V))", "forall(q(V), true)", "forall(p(V), true)"];
    for seed in 0..400 {
        let mut random = Rng::with_seed(seed);
        let goal = |position| match random.usize(..goals.len() + 3) {
            choice if choice < goals.len() => goals[choice].replace('V', &format!("V{position}")),
            _ => format!("flip({}({}))", random.char('a'..='b'), random.u8(1..4)),
        };
        let query = (0..5).map(goal).collect::<Vec<_>>().join(", ");
        let memo = Memo::only(program.predicates());
        assert_eq!(
            run(&program, memo, &query).text,
            run(&program, Vanilla, &query).text,
            "{query}"
        );
    }
}

const CONSTANTS: usize = 4;
const VARIABLES: usize = 3;
const PREDICATES: usize = 6;
/// The predicates from here on may negate those before.
const UPPER_STRATUM: usize = 3;

/// An argument below `CONSTANTS` is a constant, and any other a variable.
type Literal = (usize, [usize; 2]);

struct Rule {
    head: Literal,
    body: Vec<Literal>,
    negated: Option<Literal>,
}

impl Rule {
    fn new(random: &mut Rng) -> Rule {
        let predicate = random.usize(..PREDICATES);
        let visible = if predicate < UPPER_STRATUM { UPPER_STRATUM } else { PREDICATES };
        let literal = |_| {
            (
                random.usize(..visible),
                [(); 2].map(|()| random.usize(CONSTANTS - 1..CONSTANTS + VARIABLES)),
            )
        };
        let mut body: Vec<Literal> = (0..3).map(literal).collect();
        body.truncate(random.usize(..4));
        let mut safe: Vec<_> = body.iter().flat_map(|literal| literal.1).collect();
        safe.extend([(); 2].map(|()| random.usize(..CONSTANTS)));
        let mut arguments = || [(); 2].map(|()| safe[random.usize(..safe.len())]);
        let (head, negated) = ((predicate, arguments()), arguments());
        let negates = predicate >= UPPER_STRATUM && random.bool();
        Rule { head, body, negated: negates.then(|| (random.usize(..UPPER_STRATUM), negated)) }
    }

    fn text(&self) -> String {
        let negation = self.negated.iter().map(|literal| format!("tnot({})", text(literal)));
        let goals: Vec<_> =
            self.body.iter().map(text).chain(negation).chain(["true".into()]).collect();
        format!("{} :- {}.\n", text(&self.head), goals.join(", "))
    }

    fn consequences(&self, facts: &BTreeSet<Literal>) -> Vec<Literal> {
        let instance = |values: usize| {
            let value = |term: usize| match term.checked_sub(CONSTANTS) {
                Some(variable) => values / CONSTANTS.pow(variable as u32) % CONSTANTS,
                None => term,
            };
            let ground = |literal: &Literal| (literal.0, literal.1.map(value));
            let holds = |literal| facts.contains(&ground(literal));
            (self.body.iter().all(holds) && !self.negated.iter().any(holds))
                .then(|| ground(&self.head))
        };
        (0..CONSTANTS.pow(VARIABLES as u32)).filter_map(instance).collect()
    }
}

fn text((predicate, arguments): &Literal) -> String {
    let [a, b] =
        arguments.map(|term| if term < CONSTANTS { term.to_string() } else { format!("_V{term}") });
    format!("p{predicate}({a},{b})")
}

fn fixpoint(rules: &[Rule]) -> BTreeSet<Literal> {
    let mut facts = BTreeSet::new();
    for stratum in [UPPER_STRATUM, PREDICATES] {
        let mut known = None;
        while known.replace(facts.len()) != Some(facts.len()) {
            for rule in rules.iter().filter(|rule| rule.head.0 < stratum) {
                facts.extend(rule.consequences(&facts));
            }
        }
    }
    facts
}

/// Each step of a proof must be an instance of the rule on its line.
fn check_proof(proof: &mi_engine::Proof, rules: &[Rule], facts: &BTreeSet<Literal>) {
    for node in &proof.nodes {
        let Some(location) = &node.location else { continue };
        let rule = &rules[location.line - 1];
        let goals = node.children.iter().map(|&child| proof.nodes[child].goal.to_string());
        let goals: Vec<_> = goals.collect();
        assert_eq!(goals.len(), rule.body.len() + usize::from(rule.negated.is_some()));
        let is_negatable = |fact: &&Literal| rule.negated.is_some_and(|own| own.0 == fact.0);
        let is_needed = |fact: &&Literal| goals.contains(&text(fact)) || is_negatable(fact);
        let follows = rule.consequences(&facts.iter().filter(is_needed).copied().collect());
        assert!(follows.iter().any(|fact| text(fact) == node.goal.to_string()), "{}", node.goal);
    }
}

#[test]
fn tabling_equals_the_bottom_up_fixpoint() {
    let mut total = 0;
    for seed in 0..300 {
        let mut random = Rng::with_seed(seed);
        let rules: Vec<_> = (0..24).map(|_| Rule::new(&mut random)).collect();
        let mut source: String = rules.iter().map(Rule::text).collect();
        source.extend((0..PREDICATES).map(|predicate| format!(":- table p{predicate}/2.\n")));
        let (program, facts) = (load(&source), fixpoint(&rules));

        // One query makes several calls, so that the later ones meet the tables of the earlier.
        let call =
            |_| (random.usize(..PREDICATES), [(); 2].map(|()| random.usize(2..CONSTANTS + 2)));
        let calls: Vec<Literal> = (0..6).map(call).collect();
        let goals = calls.iter().map(|call| format!("G = {0}, {0}", text(call)));
        let goal = goals.collect::<Vec<_>>().join(" ; ");
        let matching = |&head: &Literal| {
            let found = Rule { head, body: vec![head], negated: None }.consequences(&facts);
            found.into_iter().collect::<BTreeSet<_>>()
        };
        let mut expected: Vec<_> =
            calls.iter().flat_map(matching).map(|fact| text(&fact)).collect();
        expected.sort();
        total += expected.len();
        for proofs in [None, Some(Proofs)] {
            let answers = run_within(&program, proofs, &goal, collecting_always()).answers;
            let mut found: Vec<_> =
                answers.iter().map(|answer| answer.get("G").unwrap().to_string()).collect();
            found.sort();
            assert_eq!(found, expected, "{source}?- {goal}.");
            let proofs = answers.iter().filter_map(|answer| answer.notes.get());
            proofs.for_each(|proof| check_proof(proof, &rules, &facts));
        }
    }
    assert!(total > 1000, "only {total} answers");
}
