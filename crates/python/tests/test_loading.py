import pytest

from mi import InvalidError, LoadError, Prolog, PrologError, PrologWarning


def test_a_load_reports_every_error_and_changes_nothing(prolog):
    with pytest.raises(LoadError) as caught:
        prolog.load_text("fine.\nbad(1 2).\nworse(.", name="rules")
    places = [(own.file, own.line) for own in caught.value.diagnostics]
    assert places == [("rules", 2), ("rules", 3)]
    assert "rules:2:7: syntax error" in str(caught.value)
    assert not prolog.holds("current_predicate(fine/0)")


def test_a_warning_is_pythons_and_comes_once(prolog):
    with pytest.warns(PrologWarning, match="Lonely appears only once") as caught:
        prolog.load_text("p(Lonely).")
    assert [(own.filename, own.message.diagnostic.column) for own in caught] == [(__file__, 3)]


def test_loading_a_name_again_replaces_it(prolog):
    prolog.load_text("v(1).", name="cell")
    prolog.load_text("v(2).", name="cell")
    assert list(prolog.query("v(X)")) == [{"X": 2}]


def test_a_load_is_under_the_programs_limits():
    with pytest.raises(LoadError, match="100 calls"):
        Prolog(max_calls=100).load_text("spin :- spin.\n:- spin.")


def test_a_missing_file_is_an_os_error(prolog, tmp_path):
    with pytest.raises(FileNotFoundError) as caught:
        prolog.load_file(tmp_path / "none.pl")
    assert caught.value.filename == str(tmp_path / "none.pl")


def test_a_program_reaches_files_only_if_allowed(tmp_path):
    path = tmp_path / "other.pl"
    path.write_text("other.")
    assert Prolog(files=True).holds("consult(File), other", File=str(path))
    with pytest.raises(PrologError, match="permission"):
        Prolog().holds("open(File, read, _)", File=str(path))


def test_facts_from_a_data_file(prolog, tmp_path):
    path = tmp_path / "prices.csv"
    path.write_bytes("item;price\nщи;1,234\n".encode("cp1251"))
    prolog.load_facts("price", path, encoding="windows-1251", decimal_mark=",")
    assert prolog.first("price(Item, Price)") == {"Item": "щи", "Price": 1.234}


def test_a_doubt_about_data_is_a_warning(prolog, tmp_path):
    path = tmp_path / "prices.csv"
    path.write_text("item;price\ntea;1,234\n")
    with pytest.warns(PrologWarning, match="1,234") as caught:
        prolog.load_facts("price", path)
    assert len(caught) == 1


def test_rows_may_come_from_a_query_of_the_same_program(prolog):
    prolog.add_facts("years", (answer.values() for answer in prolog.query("age(_, Age)")))
    assert prolog.first("findall(_Y, years(_Y), All)") == {"All": [34, 12]}


@pytest.mark.parametrize(
    ("row", "error", "words"),
    [
        ("cy", TypeError, "a row of values.*found str"),
        ({"name": "cy", "age": 1}, TypeError, "found dict"),
        (5, TypeError, "found int"),
        (("cy",), ValueError, r"length 2, found \('cy',\)"),
        (("cy", object()), TypeError, "found object"),
    ],
)
def test_one_bad_row_adds_none(prolog, row, error, words):
    with pytest.raises(error, match=words):
        prolog.add_facts("age", [("dee", 40), row])
    assert not prolog.holds("adult(dee)")


def test_facts_do_not_join_a_static_predicate(prolog):
    with pytest.raises(InvalidError, match="adult/1"):
        prolog.add_facts("adult", [("bob",)])
