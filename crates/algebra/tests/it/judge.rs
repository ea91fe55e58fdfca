//! A numeric root search that shares nothing with the solver but the equation's term.

use std::f64::consts::{E, PI};

use mi_algebra::{Continuum, Endpoint, Expression, Solution, Status};
use mi_term::Term;

/// Nearer to zero than this, a denominator or a logarithm's argument counts as zero.
const SINGULAR: f64 = 1e-7;
/// How far apart two values may be and still be one root. A multiple root is found only roughly.
const SAME: f64 = 1e-3;

#[derive(Clone, Copy, PartialEq)]
enum Edges {
    Exact,
    /// For a value known only to rounding: singularities are wider, and closed ends a little too.
    Rounded,
}

impl Edges {
    fn nonzero(self, value: f64) -> f64 {
        if self == Edges::Rounded && value.abs() < SINGULAR { f64::NAN } else { value }
    }

    fn clamped(self, value: f64) -> f64 {
        if self == Edges::Rounded && value.abs() < 1e-12 { 0.0 } else { value }
    }
}

/// NaN where the expression is undefined. Every letter has the one value.
type Function = Box<dyn Fn(f64, Edges) -> f64>;

fn function(term: &Term) -> Function {
    let finite = |value: f64| if value.is_finite() { value } else { f64::NAN };
    match (term.functor().map(|(name, _)| name), term.args()) {
        (None, _) => {
            let value: f64 = term.to_string().parse().unwrap();
            Box::new(move |_, _| value)
        }
        (Some("e"), []) => Box::new(|_, _| E),
        (Some("pi"), []) => Box::new(|_, _| PI),
        (_, []) => Box::new(|letter, _| letter),
        (Some(name), [a]) => {
            let (apply, a) = (unary(name), function(a));
            Box::new(move |x, edges| finite(apply(a(x, edges), edges)))
        }
        (Some(name), args) => {
            let (apply, a, b) = (binary(name, &args[1]), function(&args[0]), function(&args[1]));
            Box::new(move |x, edges| match (a(x, edges), b(x, edges)) {
                (a, b) if a.is_nan() || b.is_nan() => f64::NAN,
                (a, b) => finite(apply(a, b, edges)),
            })
        }
    }
}

fn unary(name: &str) -> fn(f64, Edges) -> f64 {
    match name {
        "-" => |a, _| -a,
        "abs" => |a, _| a.abs(),
        "sqrt" => |a, edges| edges.clamped(a).sqrt(),
        "cbrt" => |a, edges| edges.clamped(a).cbrt(),
        "exp" => |a, _| a.exp(),
        "ln" => |a, edges| edges.nonzero(a).ln(),
        "sin" => |a, _| a.sin(),
        "cos" => |a, _| a.cos(),
        "tan" => |a, edges| a.sin() / edges.nonzero(a.cos()),
        "sec" => |a, edges| 1.0 / edges.nonzero(a.cos()),
        "csc" => |a, edges| 1.0 / edges.nonzero(a.sin()),
        "cot" => |a, edges| a.cos() / edges.nonzero(a.sin()),
        "asin" => |a, _| a.asin(),
        "acos" => |a, _| a.acos(),
        "atan" => |a, _| a.atan(),
        "sinh" => |a, _| a.sinh(),
        "cosh" => |a, _| a.cosh(),
        "tanh" => |a, _| a.tanh(),
        "sech" => |a, _| 1.0 / a.cosh(),
        "csch" => |a, edges| 1.0 / edges.nonzero(a.sinh()),
        "coth" => |a, edges| 1.0 / edges.nonzero(a.tanh()),
        "asinh" => |a, _| a.asinh(),
        "acosh" => |a, _| a.acosh(),
        "atanh" => |a, _| a.atanh(),
        _ => panic!("the judge does not know {name}"),
    }
}

fn binary(name: &str, right: &Term) -> fn(f64, f64, Edges) -> f64 {
    let fraction = right.args_of::<2>("/").map(|parts| parts.each_ref().map(Term::as_i64));
    match (name, fraction) {
        ("+", _) => |a, b, _| a + b,
        ("-" | "=", _) => |a, b, _| a - b,
        ("*", _) => |a, b, _| a * b,
        // An exponential may be tiny, but is never zero.
        ("/", _) if is_exponential(right) => |a, b, _| a / b,
        ("/", _) => |a, b, edges| a / edges.nonzero(b),
        // An odd root of a negative number is real.
        ("^", Some([Some(top), Some(bottom)])) if bottom % 2 == 1 => match top % 2 {
            0 => |a, b, _| a.abs().powf(b),
            _ => |a, b, _| a.abs().powf(b).copysign(a),
        },
        ("^", _) => |a, b, edges| match (a, b) {
            (0.0, 0.0) => f64::NAN,
            _ if b.fract() == 0.0 => a.powf(b),
            _ => edges.clamped(a).powf(b),
        },
        ("log", _) => {
            |base, a, edges| edges.nonzero(a).ln() / edges.nonzero(edges.nonzero(base).ln())
        }
        _ => panic!("the judge does not know {name}"),
    }
}

fn is_number(term: &Term) -> bool {
    term.subterms().filter_map(Term::as_atom).all(|name| name == "e" || name == "pi")
}

fn is_exponential(term: &Term) -> bool {
    term.args_of("^").is_some_and(|[base, exponent]| is_number(base) && !is_number(exponent))
}

pub(crate) fn constant(expression: &Expression) -> f64 {
    function(expression.term())(0.0, Edges::Exact)
}

struct Search {
    difference: Function,
    sides: Vec<Function>,
}

impl Search {
    fn new(equation: &Term) -> Search {
        Search {
            difference: function(equation),
            sides: equation.args().iter().map(function).collect(),
        }
    }

    fn at(&self, x: f64) -> f64 {
        (self.difference)(x, Edges::Exact)
    }

    /// The size of the sides, against which rounding is measured.
    fn scale(&self, x: f64) -> f64 {
        let sizes = self.sides.iter().map(|side| side(x, Edges::Rounded).abs());
        sizes.fold(0.0, f64::max)
    }

    /// The difference of the sides is far smaller at `x` than beside it, and that is not noise.
    fn is_root(&self, x: f64) -> bool {
        let beside = [-0.02, 0.02].map(|dx| self.at(x + dx * (1.0 + x.abs())).abs());
        let largest = beside[0].max(beside[1]);
        let residual = (self.difference)(x, Edges::Rounded).abs();
        largest > 1e-10 * self.scale(x)
            && residual < 1e-7 * largest.min(1e4 * (1.0 + self.scale(x)))
    }

    fn holds(&self, x: f64) -> bool {
        (self.difference)(x, Edges::Rounded).abs() <= 1e-7 * (1.0 + self.scale(x))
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

/// Fine near 0 and coarser away from it. It reaches to 1000; or to 12 where a function repeats, or
/// flattens out to less than floats can tell.
fn grid(equation: &Term) -> Vec<f64> {
    let short = ["sin", "cos", "tan", "sec", "csc", "cot", "sinh", "cosh", "tanh", "sech", "coth"];
    let is_short = |part: &Term| {
        is_exponential(part) || part.functor().is_some_and(|(name, _)| short.contains(&name))
    };
    let reach = if equation.subterms().any(is_short) { 12f64 } else { 1000f64 }.asinh();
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
        _ => !function(solution.equation.term())(x, Edges::Rounded).is_nan(),
    })
}

/// What is wrong with a solution of an equation in one letter, if anything.
pub(crate) fn verdict(solution: &Solution) -> Result<(), String> {
    let search = Search::new(solution.equation.term());
    let grid = grid(solution.equation.term());
    let mut claimed = Vec::new();
    for root in &solution.roots {
        let exact = function(root.exact.term());
        let member = |n: i32| exact(n.into(), Edges::Exact);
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
