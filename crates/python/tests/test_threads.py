import sys
import time
import weakref
from concurrent.futures import ThreadPoolExecutor

import pytest

from mi import Prolog
from mi.layers import Trace

posix = pytest.mark.skipif(sys.platform == "win32", reason="it needs fork and POSIX signals")


def test_a_query_releases_the_gil(tmp_path):
    # The query ends only once Python, on another thread, has run in the middle of it.
    prolog, started, go = Prolog(files=True), tmp_path / "started", tmp_path / "go"
    goal = "open(Started, write, _), repeat, exists_file(Go)"
    with ThreadPoolExecutor() as pool:
        running = pool.submit(prolog.holds, goal, Started=str(started), Go=str(go), timeout=30)
        while not (started.exists() or running.done()):
            time.sleep(0.01)
        go.touch()
        assert running.result()


def test_threads_lose_no_change(prolog):
    prolog.add_facts("count", [(0,)])
    step = "retract(count(N)), M is N + 1, assertz(count(M))"
    with ThreadPoolExecutor(4) as pool:
        assert all(pool.map(lambda _: prolog.update(step) and prolog.holds("count(_)"), range(400)))
    assert list(prolog.query("count(N)")) == [{"N": 400}]


def test_answers_stay_on_their_thread(prolog):
    answers = prolog.query("age(Who, _)")
    with ThreadPoolExecutor() as pool, pytest.raises(RuntimeError, match="thread that made"):
        pool.submit(next, answers).result()
    assert next(answers) == {"Who": "ann"}


def test_answers_that_another_thread_drops_are_freed(prolog):
    def report(_):
        pass

    held, is_alive = [prolog.query("age(_, _)", layers=[Trace(report)])], weakref.ref(report)
    del report
    next(held[0])
    with ThreadPoolExecutor() as pool:
        pool.submit(held.clear).result()
    list(prolog.query("true"))
    assert is_alive() is None


@posix
@pytest.mark.parametrize(
    "call",
    [
        "holds('catch(spin, _, true)')",
        "holds('repeat, fail')",
        "holds('sleep(100)')",
        "why('between(1, inf, X), X < 0')",
        "probability('between(1, inf, X), X < 0')",
        "update('spin')",
        "load_text(':- spin.')",
        "add_facts('n', zip(itertools.count()))",
        "query('spin').__next__()",
    ],
)
def test_ctrl_c_stops_the_work(output_of, call):
    script = f"""
        import itertools, signal, mi
        prolog = mi.Prolog()
        prolog.load_text("spin :- spin.")
        signal.signal(signal.SIGALRM, signal.default_int_handler)
        signal.setitimer(signal.ITIMER_REAL, 0.2)
        try:
            prolog.{call}
        except KeyboardInterrupt:
            print(prolog.holds("true"))
    """
    assert output_of(script) == "True\n"


@posix
def test_a_handler_that_returns_lets_the_query_go_on(output_of):
    script = """
        import signal, mi
        prolog = mi.Prolog()
        signal.signal(signal.SIGALRM, lambda *_: print(prolog.first("X = handled")["X"]))
        signal.setitimer(signal.ITIMER_REAL, 0.1)
        prolog.holds("sleep(1), writeln(done)")
    """
    assert output_of(script) == "handled\ndone\n"


@posix
def test_a_forked_child_can_be_interrupted(output_of):
    script = """
        import os, signal, warnings, mi
        warnings.simplefilter("ignore", DeprecationWarning)
        prolog = mi.Prolog()
        prolog.holds("true")
        if os.fork() == 0:
            signal.signal(signal.SIGALRM, lambda *_: os._exit(7))
            signal.setitimer(signal.ITIMER_REAL, 0.2)
            prolog.holds("repeat, fail")
        print(os.waitstatus_to_exitcode(os.wait()[1]))
    """
    assert output_of(script) == "7\n"


def test_python_can_exit_with_queries_under_way(output_of):
    script = """
        import threading, mi
        prolog, started = mi.Prolog(), threading.Event()
        prolog.define("note", 0, lambda: not started.set())
        answers = prolog.query("repeat", layers=[mi.layers.Trace()])
        next(answers)
        threading.Thread(target=prolog.holds, args=["repeat, note, fail"], daemon=True).start()
        print(started.wait())
    """
    assert output_of(script) == "True\n"
