//! A numeric root search that shares nothing with the solver but the equation's term.

use std::f64::consts::{E, PI};

use mi_algebra::{Continuum, Endpoint, Expression, Solution, Status};
use mi_term::Term;

/// Nearer to zero than this, a denominator or a logarithm's argument counts as zero.
const SINGULAR: f64 = 1e-7;
/// How far apart two values may be and still be one root. A multiple root is found only roughly.
const SAME: f64 = 1e-3;

#[derive(Clone, Copy)]
enum Edges {
    Exact,
    /// For a value known only to rounding: singularities are wider, and closed ends a little too.
    Rounded,
}

/// NaN where the expression is undefined. Every letter has the one value.
fn evaluate(term: &Term, letter: f64, edges: Edges) -> f64 {
    let rounded = matches!(edges, Edges::Rounded);
    let nonzero = |value: f64| if rounded && value.abs() < SINGULAR { f64::NAN } else { value };
    let clamped = |value: f64| if rounded && value.abs() < 1e-12 { 0.0 } else { value };
    let value = |term: &Term, args: &[f64]| match (term.functor().map(|(name, _)| name), args) {
        (None, _) => term.as_i64().map_or_else(|| term.to_string().parse().unwrap(), |n| n as f64),
        (Some("e"), []) => E,
        (Some("pi"), []) => PI,
        (_, []) => letter,
        (_, args) if args.iter().any(|arg| arg.is_nan()) => f64::NAN,
        (Some("+"), [a, b]) => a + b,
        (Some("-" | "="), [a, b]) => a - b,
        (Some("*"), [a, b]) => a * b,
        (Some("/"), [a, b]) if is_exponential(&term.args()[1]) => a / b,
        (Some("/"), [a, b]) => a / nonzero(*b),
        (Some("^"), [a, b]) if *a == 0.0 && *b == 0.0 => f64::NAN,
        (Some("^"), [a, b]) => {
            power(if b.fract() == 0.0 { *a } else { clamped(*a) }, *b, &term.args()[1])
        }
        (Some("log"), [base, a]) => nonzero(*a).ln() / nonzero(nonzero(*base).ln()),
        (Some(name), &[a]) => match name {
            "-" => -a,
            "abs" => a.abs(),
            "sqrt" => clamped(a).sqrt(),
            "cbrt" => clamped(a).cbrt(),
            "exp" => a.exp(),
            "ln" => nonzero(a).ln(),
            "sin" => a.sin(),
            "cos" => a.cos(),
            "tan" => a.sin() / nonzero(a.cos()),
            "sec" => 1.0 / nonzero(a.cos()),
            "csc" => 1.0 / nonzero(a.sin()),
            "cot" => a.cos() / nonzero(a.sin()),
            "asin" => a.asin(),
            "acos" => a.acos(),
            "atan" => a.atan(),
            "sinh" => a.sinh(),
            "cosh" => a.cosh(),
            "tanh" => a.tanh(),
            "sech" => 1.0 / a.cosh(),
            "csch" => 1.0 / nonzero(a.sinh()),
            "coth" => 1.0 / nonzero(a.tanh()),
            "asinh" => a.asinh(),
            "acosh" => a.acosh(),
            "atanh" => a.atanh(),
            _ => panic!("the judge does not know {name}"),
        },
        _ => panic!("the judge does not know {term}"),
    };
    term.fold(|term, args| {
        let value: f64 = value(term, args.as_slice());
        if value.is_finite() { value } else { f64::NAN }
    })
}

/// An exponential may be tiny, but is never zero.
fn is_exponential(term: &Term) -> bool {
    let is_number =
        |base: &Term| base.subterms().all(|part| part.as_atom().is_none_or(|name| name == "e"));
    term.args_of("^").is_some_and(|[base, _]| is_number(base))
}

/// An odd root of a negative number is real.
fn power(base: f64, exponent: f64, written: &Term) -> f64 {
    match written.args_of::<2>("/").map(|parts| parts.each_ref().map(Term::as_i64)) {
        Some([Some(top), Some(bottom)]) if base < 0.0 && bottom % 2 == 1 => {
            (-base).powf(exponent) * if top % 2 == 0 { 1.0 } else { -1.0 }
        }
        _ => base.powf(exponent),
    }
}

pub(crate) fn constant(expression: &Expression) -> f64 {
    evaluate(expression.term(), 0.0, Edges::Exact)
}

struct Search<'a>(&'a Term);

impl Search<'_> {
    fn at(&self, x: f64) -> f64 {
        evaluate(self.0, x, Edges::Exact)
    }

    /// The size of the sides, against which rounding is measured.
    fn scale(&self, x: f64) -> f64 {
        let sizes = self.0.args().iter().map(|side| evaluate(side, x, Edges::Rounded).abs());
        sizes.fold(0.0, f64::max)
    }

    /// The difference of the sides is far smaller at `x` than beside it, and that is not noise.
    fn is_root(&self, x: f64) -> bool {
        let beside = [-0.02, 0.02].map(|dx| self.at(x + dx * (1.0 + x.abs())).abs());
        let largest = beside[0].max(beside[1]);
        let residual = evaluate(self.0, x, Edges::Rounded).abs();
        largest > 1e-10 * self.scale(x)
            && residual < 1e-7 * largest.min(1e4 * (1.0 + self.scale(x)))
    }

    fn holds(&self, x: f64) -> bool {
        evaluate(self.0, x, Edges::Rounded).abs() <= 1e-7 * (1.0 + self.scale(x))
    }

    /// Sign changes, ends of the domain and dips, each narrowed down and then tested.
    fn roots(&self, grid: &[f64]) -> Vec<f64> {
        let values: Vec<f64> = grid.iter().map(|&x| self.at(x)).collect();
        let mut suspects = Vec::new();
        for (xs, ys) in grid.windows(3).zip(values.windows(3)) {
            if ys[0].is_nan() != ys[1].is_nan() {
                let (inside, outside) =
                    if ys[0].is_nan() { (xs[1], xs[0]) } else { (xs[0], xs[1]) };
                suspects.push(bisect(inside, outside, |x| !self.at(x).is_nan()));
            } else if ys[0] * ys[1] <= 0.0 {
                suspects.push(bisect(xs[0], xs[1], |x| self.at(x) * ys[0] > 0.0));
            } else if ys[1].abs() < ys[0].abs() && ys[1].abs() <= ys[2].abs() {
                let falling =
                    |x: f64| self.at(x).abs() > self.at(x + 1e-10 * (1.0 + x.abs())).abs();
                suspects.push(bisect(xs[0], xs[2], falling));
            }
        }
        suspects.retain(|&x| self.is_root(x));
        suspects
    }
}

/// The last point from `good` towards `bad` that passes the test.
fn bisect(mut good: f64, mut bad: f64, test: impl Fn(f64) -> bool) -> f64 {
    for _ in 0..60 {
        let middle = good.midpoint(bad);
        *(if test(middle) { &mut good } else { &mut bad }) = middle;
    }
    good
}

/// Fine near 0 and coarser away from it, out to 12 for a periodic function and 1000 otherwise.
fn grid(equation: &Term) -> Vec<f64> {
    let mut names = equation.subterms().filter_map(Term::functor);
    let circular =
        names.any(|(name, _)| ["sin", "cos", "tan", "sec", "csc", "cot"].contains(&name));
    let reach = if circular { 12f64 } else { 1000f64 }.asinh();
    (-1500..=1500).map(|i| ((f64::from(i) + 0.37) / 1500.0 * reach).sinh()).collect()
}

/// Whether `x` lies in a continuum, by more than `margin`.
fn within(solution: &Solution, x: f64, margin: f64) -> bool {
    let end = |end: &Endpoint, unbounded| match end {
        Endpoint::Closed(end) | Endpoint::Open(end) => constant(end),
        Endpoint::Unbounded => unbounded,
    };
    solution.continua.iter().any(|continuum| match continuum {
        Continuum::Interval(from, to) => {
            end(from, f64::NEG_INFINITY) + margin < x && x < end(to, f64::INFINITY) - margin
        }
        _ => !evaluate(solution.equation.term(), x, Edges::Rounded).is_nan(),
    })
}

/// What is wrong with a solution of an equation in one letter, if anything.
pub(crate) fn verdict(solution: &Solution) -> Result<(), String> {
    let search = Search(solution.equation.term());
    let grid = grid(search.0);
    let mut claimed = Vec::new();
    for root in &solution.roots {
        let member = |n: i32| evaluate(root.exact.term(), n.into(), Edges::Exact);
        let agrees = |value: f64, exact: f64| (value - exact).abs() <= 1e-9 * (1.0 + value.abs());
        if !root.value.is_none_or(|value| agrees(value, member(0)))
            || !root.period.is_none_or(|period| agrees(period, member(1) - member(0)))
        {
            return Err(format!("the number is not the exact root in {root}"));
        }
        let reach = if root.parameters.is_empty() { 0 } else { 200 };
        let members = (-reach..=reach).map(member).filter(|x| reach == 0 || x.abs() < 13.0);
        for x in members {
            if search.holds(x) || search.is_root(x) {
                claimed.push(x);
            } else if root.conditions.is_empty() {
                return Err(format!("{root} is no root, at {x}"));
            }
        }
    }
    let mut inside = grid.iter().filter(|&&x| x.abs() < 12.0 && within(solution, x, SAME));
    if let Some(x) = inside.find(|&&x| !search.holds(x)) {
        return Err(format!("the equation is false at {x}"));
    }
    let is_claimed = |x: f64| claimed.iter().any(|root| (root - x).abs() < SAME * (1.0 + x.abs()));
    match search.roots(&grid).into_iter().find(|&x| !is_claimed(x) && !within(solution, x, -SAME)) {
        Some(x) if solution.status() != Status::Incomplete => Err(format!("{x} is missing")),
        _ => Ok(()),
    }
}

#[test]
fn the_judge_catches_missing_and_false_roots() {
    let equations =
        ["x^2 = 2", "(x - 1)^2 (x + 2) = 0", "x sqrt(x - 3) = 0", "cos x = 1", "|x| = x"];
    for equation in equations {
        let solution = crate::solve(equation);
        assert_eq!(verdict(&solution), Ok(()), "{equation}");

        let mut short = solution.clone();
        short.roots.pop();
        short.continua.pop();
        assert!(verdict(&short).unwrap_err().contains("missing"), "{equation}");

        let mut long = solution;
        long.roots.extend(crate::solve("x = -7").roots);
        assert!(verdict(&long).unwrap_err().contains("no root"), "{equation}");
    }
}
