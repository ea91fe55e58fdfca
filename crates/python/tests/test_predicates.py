import itertools

import pytest

from mi import Compound, InvalidError, LimitError, LoadError, Prolog, PrologError, Variable


def raising(error):
    def function(*_):
        raise error

    return function


def test_a_function_tests_or_gives_rows(prolog):
    prolog.define("even", 1, lambda number: number % 2 == 0)
    prolog.define("word", 2, lambda text, _: ((text, word) for word in text.split()))
    assert list(prolog.query("between(1, 4, X), even(X)")) == [{"X": 2}, {"X": 4}]
    assert list(prolog.query("word('to be', W)")) == [{"W": "to"}, {"W": "be"}]
    assert not prolog.holds("word('to be', not)")


def test_an_unbound_argument_is_a_variable(prolog):
    prolog.define("open_ended", 1, lambda value: isinstance(value, Variable))
    assert prolog.holds("open_ended(X), var(X), \\+ open_ended(1)")


def test_no_table_outlasts_what_a_function_said(prolog):
    stock = [(1,)]
    prolog.define("stock", 1, lambda _: stock)
    prolog.load_text(":- table known/1. known(N) :- stock(N).")
    assert not prolog.holds("known(2)")
    stock.append((2,))
    assert prolog.holds("known(2)")


def test_a_function_can_be_replaced_but_a_rule_cannot(prolog):
    prolog.define("ready", 0, lambda: False)
    prolog.define("ready", 0, lambda: True)
    assert prolog.holds("ready")
    with pytest.raises(InvalidError, match="defined already"):
        prolog.define("adult", 1, bool)


@pytest.mark.parametrize(
    ("result", "error", "words"),
    [
        (None, TypeError, "True, False or rows from f/2, found NoneType"),
        (1, TypeError, "found int"),
        ("", TypeError, "found str"),
        ({}, TypeError, "found dict"),
        ((1, 2), TypeError, "a row of values"),
        ([(1,)], ValueError, "a row of length 2"),
    ],
)
def test_a_wrong_result_is_an_error(prolog, result, error, words):
    prolog.define("f", 2, lambda *_: result)
    with pytest.raises(error, match=words):
        prolog.holds("f(_, _)")


def test_an_exception_reaches_the_caller_as_itself(prolog):
    error = KeyError("gone")
    prolog.define("f", 0, raising(error))
    with pytest.raises(KeyError) as caught:
        prolog.holds("f")
    assert caught.value is error
    assert caught.traceback[-1].name == "function"


def test_an_exception_in_a_directive_is_a_load_error(prolog):
    prolog.define("f", 0, raising(ValueError("no good")))
    with pytest.raises(LoadError, match="no good"):
        prolog.load_text(":- f.")


def test_prolog_can_catch_an_exception(prolog):
    prolog.define("f", 0, raising(ValueError("no")))
    answer = prolog.first("catch(f, error(python_error(Type, Message), _), true)")
    assert answer == {"Type": "ValueError", "Message": "no"}
    with pytest.raises(PrologError, match="other"):
        prolog.holds("catch(f, _, throw(other))")


def test_a_function_can_throw_a_ball(prolog):
    prolog.define("f", 0, raising(PrologError(Compound("mine", 1))))
    assert prolog.first("catch(f, mine(X), true)") == {"X": 1}


@pytest.mark.parametrize("error", [KeyboardInterrupt, SystemExit])
def test_prolog_cannot_catch_an_exit(prolog, error):
    prolog.define("f", 0, raising(error))
    with pytest.raises(error):
        prolog.holds("repeat, catch(f, _, fail)")
    with pytest.raises(error):
        prolog.update("assertz(age(cy, 50)), catch(f, _, true)")
    assert not prolog.holds("adult(cy)")


def test_stop_iteration_does_not_pass_for_the_end(prolog):
    prolog.define("f", 0, raising(StopIteration))
    with pytest.raises(RuntimeError, match="StopIteration"):
        list(prolog.query("f"))


def test_endless_rows_meet_the_timeout(prolog):
    prolog.define("natural", 1, lambda _: zip(itertools.count()))
    with pytest.raises(LimitError):
        prolog.holds("catch(natural(_), _, true)", timeout=0.05)


def test_a_function_may_query_and_change_its_program(prolog):
    def grown(who):
        prolog.add_facts("asked", [(who,)])
        return prolog.holds("adult(Who)", Who=who)

    prolog.define("grown", 1, grown)
    assert list(prolog.query("age(Who, _), grown(Who)")) == [{"Who": "ann"}]
    assert list(prolog.query("asked(Who)")) == [{"Who": "ann"}, {"Who": "bob"}]
    with pytest.raises(RuntimeError, match="within its own load or update"):
        prolog.update("grown(ann)")
    assert prolog.update("true")


def test_a_query_cannot_be_resumed_from_within_itself(prolog):
    prolog.define("again", 0, lambda: bool(next(answers)))
    answers = prolog.query("again")
    with pytest.raises(RuntimeError, match="already running"):
        next(answers)


def test_a_query_can_be_closed_from_within_itself(prolog):
    prolog.define("last", 0, lambda: answers.close() is None)
    answers = prolog.query("age(Who, _), last")
    assert list(answers) == [{"Who": "ann"}]


def test_endless_nesting_is_an_error():
    prolog = Prolog()
    prolog.define("deeper", 0, lambda: prolog.holds("deeper"))
    with pytest.raises(RecursionError, match="nested"):
        prolog.holds("deeper")
