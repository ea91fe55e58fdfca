import gc
import pickle
import weakref
from itertools import islice

import pytest

from mi import (
    Compound,
    InvalidError,
    LimitError,
    Prolog,
    PrologError,
    UndecidedError,
    Variable,
)


def test_keywords_bind_variables(prolog):
    assert list(prolog.query("age(Who, Age)", Who="bob")) == [{"Age": 12}]
    assert not prolog.holds("adult(Who)", Who="X")
    assert prolog.first("adult(bob)") is None


def test_an_answer_with_no_variables_is_true(prolog):
    assert prolog.first("adult(ann)") == {}
    assert any(prolog.query("adult(ann)"))


def test_answers_are_lazy_and_may_interleave(prolog):
    ones, tens = prolog.query("between(1, inf, X)"), prolog.query("between(10, inf, X)")
    pairs = islice(zip(ones, tens, strict=True), 2)
    assert [(one["X"], ten["X"]) for one, ten in pairs] == [(1, 10), (2, 11)]
    ones.close()
    assert (list(ones), next(tens)) == ([], {"X": 12})


def test_a_query_keeps_the_program_that_it_started_with(prolog):
    for answer in prolog.query("age(Who, Age)"):
        prolog.add_facts("age", [(answer["Who"] + "_jr", 0)])
    assert len(list(prolog.query("age(_, _)"))) == 4


def test_only_an_update_that_holds_changes_the_program(prolog):
    assert prolog.holds("assertz(age(cy, 50))")
    assert not prolog.update("assertz(age(cy, 50)), fail")
    assert not prolog.holds("adult(cy)")
    assert prolog.update("assertz(age(Who, 50))", Who="cy")
    assert prolog.holds("adult(cy)")


def test_an_answer_has_its_constraints(prolog):
    assert prolog.first("dif(X, a)").constraints == (Compound("dif", Variable("X"), "a"),)


def test_an_undefined_answer_is_marked(prolog):
    prolog.load_text(":- table liar/0. liar :- tnot(liar).")
    assert prolog.first("liar").undefined
    assert not prolog.first("true").undefined
    with pytest.raises(UndecidedError, match="undefined"):
        prolog.holds("liar")


def test_an_error_comes_after_the_answers_before_it(prolog):
    answers = prolog.query("member(X, [1, 0, 2]), Y is 1 // X")
    assert next(answers) == {"X": 1, "Y": 1}
    with pytest.raises(PrologError, match="zero") as caught:
        next(answers)
    assert caught.value.term.args[0] == Compound("evaluation_error", "zero_divisor")
    assert list(answers) == []
    assert prolog.holds("adult(ann)")


def test_an_error_can_be_pickled(prolog):
    with pytest.raises(PrologError) as caught:
        prolog.holds("throw(oops(1))")
    copy = pickle.loads(pickle.dumps(caught.value))
    assert (copy.term, str(copy)) == (Compound("oops", 1), str(caught.value))


@pytest.mark.parametrize(
    ("goal", "keywords", "error", "words"),
    [
        ("adult(", {}, InvalidError, "syntax error"),
        ("adult(Who)", {"Whom": "ann"}, InvalidError, "no variable Whom"),
        ("adult(Who)", {"who": "ann"}, TypeError, "unexpected keyword argument 'who'"),
        ("true", {"timeout": -1}, ValueError, "timeout takes a number of seconds"),
        ("true", {"max_calls": "many"}, ValueError, "max_calls takes a whole number"),
    ],
)
def test_a_bad_query_is_refused_at_once(prolog, goal, keywords, error, words):
    with pytest.raises(error, match=words):
        prolog.query(goal, **keywords)


@pytest.mark.parametrize(
    ("goal", "limit", "words"),
    [
        ("spin", {"timeout": 0.05}, "time limit"),
        ("spin", {"max_calls": 100}, "100 calls"),
        ("numlist(1, 1000000, L), length(L, _)", {"max_memory": 2**20}, "memory limit of 1M"),
    ],
)
def test_limits(prolog, goal, limit, words):
    with pytest.raises(LimitError, match=words):
        prolog.holds(goal, **limit)


def test_a_query_may_lift_a_limit_of_its_program():
    prolog = Prolog(max_calls=100)
    prolog.load_text("down(0) :- !. down(N) :- M is N - 1, down(M).")
    with pytest.raises(LimitError):
        prolog.holds("down(1000)")
    assert prolog.holds("down(1000)", max_calls=None)


def test_halt_ends_only_the_query(prolog):
    with pytest.raises(UndecidedError, match=r"halt\(3\)"):
        prolog.holds("halt(3)")


def test_output_goes_to_pythons_streams(prolog, capsys):
    assert prolog.holds("writeln(hello), format(user_error, 'oh', [])")
    assert capsys.readouterr() == ("hello\n", "oh")


def test_a_cycle_through_a_predicate_is_collected():
    class Owner:
        def __init__(self):
            self.prolog = Prolog()
            self.prolog.define("mine", 0, lambda: self is not None)
            self.answers = self.prolog.query("repeat, mine")
            next(self.answers)

    owner = weakref.ref(Owner())
    gc.collect()
    assert owner() is None
