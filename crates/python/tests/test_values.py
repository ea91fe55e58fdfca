import pickle
from decimal import Decimal
from enum import IntEnum
from fractions import Fraction
from math import inf

import numpy
import pytest

from mi import Compound, String, Variable

TERMS = [
    ("ann", "ann"),
    ("it's, X). :- halt", "'it\\'s, X). :- halt'"),
    ("", "''"),
    ("naïve 🙂\0", "'naïve 🙂\\0\\'"),
    (String("text"), '"text"'),
    (0, "0"),
    (-(2**63), "-9223372036854775808"),
    (2**63, "9223372036854775808"),
    (-(2**71), "-2361183241434822606848"),
    (2**72 - 1, "4722366482869645213695"),
    (1.5, "1.5"),
    (inf, "1.0Inf"),
    (Fraction(-1, 3), "-1r3"),
    (True, "true"),
    (False, "false"),
    (None, "null"),
    ([], "[]"),
    ([1, ["a"], []], "[1, [a], []]"),
    ({}, "json([])"),
    ({"true": [1], 2: {"b": None}}, "json([true=[1], 2=json([b=null])])"),
    (Compound("point", 1, Compound("f")), "point(1, f())"),
    (Compound(".", 1, Compound(".", 2, "end")), "[1, 2|end]"),
    (Compound("json", [Compound("=", "a", 1), Compound("=", "a", 2)]), "json([a=1, a=2])"),
]


@pytest.mark.parametrize(("value", "text"), TERMS)
def test_a_value_and_its_term_convert_both_ways(prolog, value, text):
    assert prolog.holds(f"X == {text}", X=value)
    assert repr(prolog.first(f"X = {text}")["X"]) == repr(value)


@pytest.mark.parametrize(
    ("value", "text"),
    [
        ((1, 2), "[1, 2]"),
        ({7}, "[7]"),
        (range(3), "[0, 1, 2]"),
        (Decimal("19.99"), "1999r100"),
        (Fraction(4, 2), "2"),
        (IntEnum("Size", "SMALL").SMALL, "1"),
        (numpy.int64(3), "3"),
        (numpy.float32(0.5), "0.5"),
        (numpy.bool_(True), "true"),
        (numpy.array([[1, 2]]), "[[1, 2]]"),
    ],
)
def test_other_types_go_in_as_their_likes(prolog, value, text):
    assert prolog.holds(f"X == {text}", X=value)


def test_an_integer_may_pass_the_bound_on_decimal_digits(prolog):
    assert prolog.first("Y is -X * X", X=7**9000)["Y"] == -(7**18000)


@pytest.mark.parametrize(
    ("value", "error", "words"),
    [
        (b"raw", TypeError, "decode"),
        ([object()], TypeError, "found object"),
        (1j, TypeError, "found complex"),
        ("\ud800", UnicodeEncodeError, "surrogates"),
        (Decimal("NaN"), ValueError, "NaN"),
    ],
)
def test_a_value_with_no_term_is_refused(prolog, value, error, words):
    with pytest.raises(error, match=words):
        prolog.holds("ground(X)", X=value)


def test_a_value_may_repeat_a_part_but_not_contain_itself(prolog):
    part = [1]
    assert prolog.holds("X == [[1], [1]]", X=[part, part])
    part.append({"again": part})
    with pytest.raises(ValueError, match="contains itself"):
        prolog.holds("ground(X)", X=part)


def test_depth_takes_no_stack(prolog):
    nested = []
    for _ in range(100_000):
        nested = [Compound("s", nested)]
    back, depth = prolog.first("Y = X", X=nested)["Y"], 0
    while back:
        back, depth = back[0].args[0], depth + 1
    assert depth == 100_000


def test_shared_parts_are_converted_once(prolog):
    prolog.load_text("tree(0, leaf) :- !. tree(N, f(T, T)) :- M is N - 1, tree(M, T).")
    left, right = prolog.first("tree(200, T)")["T"].args
    assert left is right


def test_a_cyclic_term_names_where_it_recurs(prolog):
    assert prolog.first("X = f(X)") == {"X": Compound("f", Variable("X"))}
    answer = prolog.first("_C = [a|_C], X = g(_C)")
    assert {name: str(value) for name, value in answer.items()} == {"X": "g(_C)", "_C": "[a|_C]"}


def test_variables_keep_their_identity(prolog):
    assert prolog.first("X = Y, _Z = 1") == {"X": Variable("X"), "Y": Variable("X")}
    twins = Compound("f", Variable("A"), Variable("A"), Variable("B"))
    assert prolog.holds("T = f(1, 1, 2)", T=twins)
    assert not prolog.holds("T = f(1, 2, 2)", T=twins)


def test_a_compound_prints_as_prolog():
    assert str(Compound("+", Variable("X"), Compound("f", "Ann", [1]))) == "X+f('Ann',[1])"


def test_an_answer_can_be_pickled(prolog):
    answer = prolog.first('X = f(Y, "text"), dif(Y, a)')
    assert repr(pickle.loads(pickle.dumps(answer))) == repr(answer)
