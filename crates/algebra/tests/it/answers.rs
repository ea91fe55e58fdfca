//! The exact form of answers, and the methods that reach them.

use mi_algebra::Status;

use crate::{SOLVER, check, solve, summary};

#[track_caller]
fn check_answers(cases: &[(&str, &str)]) {
    check(cases, |equation| summary(&solve(equation)));
}

#[test]
fn one_of_each_family() {
    check_answers(&[
        ("x^2+2 = 4*x-x^2", "1"),
        ("9^x-4*3^x+3=0", "0; 1"),
        ("log(3,x+6)+log(3,x)=3", "3; not -9"),
        ("log(5,x)+2*log(x,5)=3", "5; 25"),
        ("3*cosh(x)+sinh(x)=3", "-ln(2); 0"),
        ("3^(x+1)=5^(2-x)", "ln(25/3)/ln(15)"),
        ("2*x^3-3*x^2-11*x+6=0", "-2; 1/2; 3"),
        ("sqrt(x+7)=x+1", "2; not -3"),
        ("x^2+1=0", "none"),
        ("x=cos(x)", "unsolved x - cos(x) = 0"),
    ]);
}

#[test]
fn roots_are_simplified() {
    check_answers(&[
        ("x^2 = 72", "-6*sqrt(2); 6*sqrt(2)"),
        ("x^2 - x = 1", "(1 - sqrt(5))/2; (1 + sqrt(5))/2"),
        ("(sqrt(3) - 1)x = 2", "1 + sqrt(3)"),
        ("x = sqrt(7 + 4sqrt(3))", "2 + sqrt(3)"),
        ("x^3 = -54", "-3*2^(1/3)"),
        ("x^3 - 3x + 1 = 0", "-2*cos(pi/9); 2*cos(4*pi/9); 2*cos(2*pi/9)"),
        ("10^x = 2", "log(10, 2)"),
        ("2^x = 10", "log(2, 10)"),
        ("1.05^x = 2", "log(21/20, 2)"),
        ("2^(1/x) = 5", "log(5, 2)"),
        ("4^(1/x) + 6^(1/x) = 9^(1/x)", "log((1 + sqrt(5))/2, 3/2)"),
        ("e^(x/4) = 6", "4*ln(6)"),
        ("cosh x = 2", "-ln(2 + sqrt(3)); ln(2 + sqrt(3))"),
    ]);
}

#[test]
fn general_solutions() {
    check_answers(&[
        ("sin x = 1/2", "pi/6 + 2*pi*n; 5*pi/6 + 2*pi*n"),
        ("sin^2 x = 1/2", "pi/4 + pi*n/2"),
        ("cos 3x = 0.2", "-acos(1/5)/3 + 2*pi*n/3; acos(1/5)/3 + 2*pi*n/3"),
        ("tan x = 2 - sqrt(3)", "pi/12 + pi*n"),
        ("tan 3x = tan x", "pi*n; not pi/2 + pi*n"),
        ("x sin x = 0", "pi*n"),
        ("sin(x)/x = 0", "pi*n if n ≠ 0"),
        ("sin(1/x) = 0", "1/(pi*n) if n ≠ 0"),
        ("sqrt(9 - x^2) cos x = 0", "-3; -pi/2; pi/2; 3"),
        ("sin(sin x) = 1", "none"),
        ("sin(e^x) = 1", "ln(pi/2 + 2*pi*n) if 1 + 4*n > 0"),
        ("tan(ln x) = 1", "e^(pi/4)*e^(pi*n)"),
        ("sin n = 0", "pi*m"),
    ]);
}

#[test]
fn letters_bring_their_conditions() {
    check_answers(&[
        ("a*x+b=c", "(c - b)/a; assuming a ≠ 0"),
        ("x^2 = a", "-sqrt(a) if a ≥ 0; sqrt(a) if a ≥ 0"),
        ("x^2 = a^2", "-a; a"),
        ("x^2 + a^2 = 0", "assuming a ≠ 0"),
        ("x + a = x", "assuming a ≠ 0"),
        ("sqrt(x - a) = b", "b^2 + a if b ≥ 0"),
        ("a^x = b", "log(a, b) if b > 0; assuming a > 0; assuming a ≠ 1"),
        ("1/x + 1/a = 1/f", "a*f/(a - f) if a ≠ 0 if f ≠ 0 if a - f ≠ 0"),
        ("(a^2 - b^2)x = a - b", "1/(a + b); assuming a^2 - b^2 ≠ 0"),
        ("x^3 - 6a x^2 + 11a^2 x = 6a^3", "a; 2*a; 3*a"),
    ]);
}

#[test]
fn identities_and_intervals() {
    check_answers(&[
        ("2(x + 1) = 2x + 2", "every x"),
        ("sin^2 x + cos^2 x = 1", "every x"),
        ("tan x cos x = sin x", "every x at which both sides are defined"),
        ("(x^2 - 1)/(x - 1) = x + 1", "x < 1; x > 1"),
        ("sqrt(x^2) = -x", "x ≤ 0"),
        ("ln(x^2) = 2ln x", "x > 0"),
        ("|x - 1| + |x - 3| = 2", "1 ≤ x ≤ 3"),
        ("(x - 5)(|x| + x) = 0", "5; x ≤ 0"),
    ]);
}

#[test]
fn what_floats_would_get_wrong() {
    check_answers(&[
        ("x^2 - 2x + 1.0000000000000000001 = 0", "none"),
        ("sqrt(x) = -1e-30", "none"),
        ("ln x = 1000", "e^1000"),
        ("x = sqrt(-1)", "none"),
        ("tan x = tan(pi/2)", "none"),
    ]);
    assert_eq!(solve("x^2 - 1e10 x + 1 = 0").roots[0].value, Some(1e-10));
}

#[test]
fn a_partial_list_is_not_complete() {
    for (equation, roots) in [("(x - 1)(x^5 - x - 1) = 0", 1), ("2^x = x^2", 0), ("x = 2^10^10", 0)]
    {
        let solution = solve(equation);
        assert_eq!((solution.status(), solution.roots.len()), (Status::Incomplete, roots));
    }
}

#[test]
fn the_form_chooses_the_method() {
    let cases = [
        ("2^(x + 1) = 3", "isolation isolation"),
        ("x^2+2 = 4*x-x^2", "rearrangement quadratic"),
        ("(x - 1)(x + 2) = 0", "factorisation isolation isolation"),
        ("9^x-4*3^x+3=0", "collection homogenisation quadratic isolation isolation"),
        (
            "ln(x + 1) - ln(x) = 1",
            "rearrangement attraction isolation isolation rearrangement isolation isolation isolation",
        ),
        ("x^4 - 3x^2 - 4 = 0", "disguised_polynomial quadratic isolation isolation"),
        (
            "x^4 - 3x^3 + 4x^2 - 3x + 1 = 0",
            "symmetric_polynomial quadratic rearrangement clearing_fractions quadratic rearrangement clearing_fractions quadratic",
        ),
    ];
    check(&cases, |equation| {
        solve(equation).steps.into_iter().map(|step| step.method).collect::<Vec<_>>().join(" ")
    });
}

#[test]
fn choosing_the_unknown() {
    let cases = [
        ("2t = 1", "t"),
        ("a x = t", "x"),
        ("v = u + a t for t", "t"),
        ("v = u + a t", "the unknown could be any of a, t, u, v"),
        ("x = 1 for y", "`y` does not occur in the equation"),
        ("e x = 1 for e", "`e` is a number, so it cannot be the unknown"),
        ("pi = 3", "the equation has no unknown"),
    ];
    check(&cases, |case| {
        let equation = match case.split_once(" for ") {
            Some((text, unknown)) => SOLVER.read(text).unwrap().with_unknown(unknown),
            None => SOLVER.read(case).unwrap(),
        };
        equation.unknown().map_or_else(|error| error.to_string(), str::to_owned)
    });
}
