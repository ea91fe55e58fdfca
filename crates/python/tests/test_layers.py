from itertools import islice

import pytest

from mi import Compound, InvalidError, Prolog, UndecidedError, Variable
from mi.layers import Ask, Confidence, Deepen, Depth, Loops, Memo, Trace


@pytest.fixture
def clinic(root):
    prolog = Prolog()
    prolog.load_file(root / "programs/diagnosis.pl")
    return prolog


@pytest.mark.parametrize("layer", [Depth(5), Loops()])
def test_a_search_that_was_cut_off_is_undecided(prolog, layer):
    assert prolog.holds("spin ; true", layers=[layer])
    with pytest.raises(UndecidedError, match="cut off"):
        prolog.holds("spin", layers=[layer])


def test_deepening_gets_past_left_recursion(prolog):
    prolog.load_text("n(N) :- n(M), N is M + 1. n(0).")
    answers = prolog.query("n(N)", layers=[Deepen()])
    assert [answer["N"] for answer in islice(answers, 3)] == [0, 1, 2]


@pytest.mark.parametrize("layer", [Memo(), Memo("fib/2")])
def test_the_memo_saves_calls(prolog, layer):
    prolog.load_text("""
        fib(0, 0). fib(1, 1).
        fib(N, F) :- N > 1, A is N - 1, B is N - 2, fib(A, G), fib(B, H), F is G + H.
    """)
    assert prolog.first("fib(60, F)", layers=[layer], max_calls=10**6) == {"F": 1548008755920}


@pytest.mark.parametrize(
    ("layer", "expected"),
    [
        (Confidence(), [0.5, 0.2]),
        (Confidence("product"), [0.4, 0.2]),
        (Confidence(minimum=0.3), [0.5]),
        (Confidence(combine="max"), [0.5]),
        (Confidence(combine="mycin"), [0.6]),
    ],
)
def test_confidence(prolog, layer, expected):
    prolog.load_text("0.5::a. 0.8::b. c :- a, b. 0.2::c.")
    found = [answer.confidence for answer in prolog.query("c", layers=[layer])]
    assert found == pytest.approx(expected)


def test_a_trace_gives_events(prolog):
    events = []
    prolog.holds("adult(ann)", layers=[Trace(events.append, only=["age/2"]), Depth(9)])
    assert [(own.port, own.depth, own.goal.name) for own in events] == [
        ("call", 2, "age"),
        ("exit", 2, "age"),
    ]
    assert str(events[1]) == "  Exit: age(ann,34)"


def test_an_exception_in_a_layer_ends_the_query(prolog):
    with pytest.raises(ZeroDivisionError):
        prolog.holds("catch(spin, _, true)", layers=[Trace(lambda _: 1 / 0)])


def test_ask_puts_each_question_once(clinic):
    asked = []

    def reply(goal):
        asked.append(goal)
        return [(38.5,)] if goal.name == "temperature" else goal.args[1] == "aches"

    why = clinic.why("diagnosis(dee, Illness)", layers=[Ask(reply)])
    assert why.answer == {"Illness": "flu"}
    assert asked == [
        Compound("temperature", "dee", Variable("_A")),
        Compound("reports", "dee", "aches"),
        Compound("vaccinated", "dee", "flu"),
    ]


@pytest.mark.parametrize(
    ("layers", "error", "words"),
    [
        (Loops(), TypeError, "a list of layers"),
        (["loops"], TypeError, "a layer from mi.layers"),
        ([Depth(1), Depth(2)], ValueError, "Depth is given twice"),
        ([Confidence("most")], ValueError, "one of min, product"),
        ([Memo("adult")], ValueError, "arity"),
        ([Trace(only="adult/2")], InvalidError, "does not define adult/2"),
    ],
)
def test_a_bad_layer_is_refused(prolog, layers, error, words):
    with pytest.raises(error, match=words):
        prolog.query("true", layers=layers)


def test_probabilities(prolog):
    prolog.load_text("0.5::coin(a). 0.25::coin(b).")
    found = {answer["C"]: answer.probability for answer in prolog.probabilities("coin(C)")}
    assert found == {"a": 0.5, "b": 0.25}
    assert prolog.probability("coin(_)") == 0.625
    assert prolog.probability("coin(C)", C="edge") == 0
    with pytest.raises(InvalidError, match="several answers"):
        prolog.probability("coin(C)")
    with pytest.raises(ValueError, match="mixes only with"):
        prolog.probabilities("coin(C)", layers=[Depth(3)])
