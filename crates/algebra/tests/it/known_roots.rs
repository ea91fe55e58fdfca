//! Equations built from their roots, and equations built at random.

use mi_algebra::Status;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::{judge, solve};

/// A term to write a polynomial in, and the values of `x` at which the term has a given value.
type Disguise = (&'static str, fn(f64) -> Vec<f64>);

fn if_then(condition: bool, values: &[f64]) -> Vec<f64> {
    if condition { values.to_vec() } else { Vec::new() }
}

const DISGUISES: [Disguise; 10] = [
    ("x^{k}", |u| vec![u]),
    ("x^(2*{k})", |u| if_then(u >= 0.0, &[-u.sqrt(), u.sqrt()])),
    ("x^({k}/2)", |u| if_then(u >= 0.0, &[u * u])),
    ("x^(-{k})", |u| if_then(u != 0.0, &[1.0 / u])),
    ("(2x - 1)^{k}", |u| vec![(u + 1.0) / 2.0]),
    ("(2^{k})^x", |u| if_then(u > 0.0, &[u.log2()])),
    ("e^({k}x + {k})", |u| if_then(u > 0.0, &[u.ln() - 1.0])),
    ("log(3, x)^{k}", |u| vec![3f64.powf(u)]),
    ("sinh(x)^{k}", |u| vec![u.asinh()]),
    ("|x - 1|^{k}", |u| if_then(u >= 0.0, &[1.0 - u, 1.0 + u])),
];

/// The coefficients, lowest power first, of the product of `q*u - p` over the roots `p/q`.
fn multiplied_out(roots: &[(i32, i32)]) -> Vec<i32> {
    roots.iter().fold(vec![1], |product, (p, q)| {
        let raised = [0].into_iter().chain(product.iter().map(|c| c * q));
        let kept = product.iter().map(|c| -c * p).chain([0]);
        raised.zip(kept).map(|(a, b)| a + b).collect()
    })
}

/// Expressions of the kind that exams are made of, joined with no regard for solvability.
fn expression() -> impl Strategy<Value = String> {
    let linear = (1..4, -4..5).prop_map(|(a, b)| format!("({a}x + {b})"));
    let simple = prop_oneof![Just("x".to_owned()), linear];
    let families: [&[&str]; 6] = [
        &["_", "_^2", "1/_", "|_|", "_^3"],
        &["_", "sqrt(_)", "sqrt(_)", "cbrt(_)"],
        &["2^_", "4^_", "(1/2)^_", "3^_"],
        &["ln(_)", "log(2, _)", "ln(_^2)"],
        &["sinh(x)", "cosh(x)", "tanh(x)", "e^x", "cosh(2x)"],
        &["sin(x)", "cos(x)", "tan(x)", "sin(2x)", "cos(2x)", "sin(x)^2", "cos(x + pi/3)"],
    ];
    prop::sample::select(families.to_vec()).prop_flat_map(move |family| {
        let operator = prop::sample::select(&["+", "-", "+ 2*", "- 3*", "*", "/"][..]);
        let term = (operator, prop::sample::select(family), simple.clone());
        prop::collection::vec(term, 1..4).prop_map(|terms| {
            let written = terms
                .iter()
                .map(|(op, form, inner)| format!(" {op} ({})", form.replace('_', inner)));
            format!("1{}", written.collect::<String>())
        })
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 100,
        rng_seed: RngSeed::Fixed(1983),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_disguised_polynomial_gives_back_its_roots(
        roots in prop::collection::vec((-9..10, 1..4), 1..5),
        (term, inverse) in prop::sample::select(&DISGUISES[..]),
        on_the_right in any::<[bool; 5]>(),
    ) {
        let mut sides = ["0".to_owned(), "0".to_owned()];
        for (k, c) in multiplied_out(&roots).into_iter().enumerate() {
            let power = if k == 0 { "1".to_owned() } else { term.replace("{k}", &k.to_string()) };
            let (side, c) = if on_the_right[k] { (1, -c) } else { (0, c) };
            sides[side] += &format!(" + {c}*{power}");
        }
        let values = roots.iter().map(|&(p, q)| f64::from(p) / f64::from(q));
        let mut expected: Vec<f64> = values.flat_map(inverse).collect();
        expected.sort_by(f64::total_cmp);
        expected.dedup();

        let solution = solve(&sides.join(" = "));
        prop_assert_ne!(solution.status(), Status::Incomplete, "{}", solution);
        prop_assert_eq!(solution.roots.len(), expected.len(), "{}", solution);
        for (root, expected) in solution.roots.iter().zip(expected) {
            let error = (judge::constant(&root.exact) - expected).abs();
            prop_assert!(error < 1e-9 * (1.0 + expected.abs()), "{solution}");
        }
    }

    #[test]
    fn a_random_equation_is_never_solved_wrongly(left in expression(), right in -3..6) {
        let solution = solve(&format!("{left} = {right}"));
        prop_assert_eq!(judge::verdict(&solution), Ok(()), "{}", solution);
    }
}
