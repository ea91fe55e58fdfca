import html
import json

import pytest

from mi import Changes, Compound, InvalidError, UndecidedError
from mi.layers import Trace


def test_a_proof(prolog):
    why = prolog.why("adult(Who)")
    assert (bool(why), why.holds, why.answer) == (True, True, {"Who": "ann"})
    data = why.to_data()
    top = data["nodes"][data["roots"][0]]
    assert [data["nodes"][child]["goal"] for child in top["children"]] == ["age(ann,34)", "34>=18"]
    assert json.loads(why.render("json")) == data


def test_a_why_not(prolog):
    why = prolog.why("adult(Who)", Who="bob")
    assert (bool(why), why.holds, why.answer) == (False, False, None)
    assert "12 >= 18" in str(why)


def test_text_has_the_programs_wordings(prolog):
    prolog.load_text("%#pred man(X) :: '@(X) is a man'.\nman(socrates).")
    assert "socrates is a man" in str(prolog.why("man(_)"))


def test_formats(prolog):
    why = prolog.why("adult(ann)")
    assert "digraph" in why.render("dot")
    with pytest.raises(ValueError, match="one of text, rules"):
        why.render("pdf")


def test_a_notebook_gets_the_page_in_a_frame(prolog):
    why = prolog.why("atom(X)", X='"></iframe><script>')
    frame = why._repr_html_()
    assert frame.count("<") == 2
    assert html.unescape(frame.split('srcdoc="')[1].split('"')[0]) == why.render("html")


def test_a_loop_is_reported(prolog):
    with pytest.raises(UndecidedError, match="spin"):
        prolog.why("spin")


def test_explaining_calls_a_function_once(prolog, capsys):
    calls = []
    prolog.define("flagged", 1, lambda who: calls.append(who) is not None)
    prolog.load_text("clear(P) :- write(P), \\+ flagged(P).")
    assert prolog.why("clear(ann)")
    assert not prolog.why("clear(bob), adult(bob)")
    assert (calls, capsys.readouterr().out) == (["ann", "bob"], "annbob")


def test_what_if(prolog):
    what_if = prolog.what_if("adult(Who)", ["age/2"], Who="bob")
    assert (what_if.holds, what_if.complete) == (False, True)
    assert what_if.sets == [Changes((Compound("age", "bob", 18),), (Compound("age", "bob", 12),))]
    assert "put age(bob,18) in place of age(bob,12)" in str(what_if)


def test_what_if_refuses_what_it_cannot_do(prolog):
    with pytest.raises(InvalidError, match="no predicate height"):
        prolog.what_if("adult(bob)", "height")
    with pytest.raises(ValueError, match="does not mix"):
        prolog.what_if("adult(bob)", "age", layers=[Trace()])
