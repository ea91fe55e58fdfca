"""Times a small decision through mi, and through each of janus-swi and pyswip that is installed.

It fails if mi is the slower, or if there is nothing to compare it with.
"""

import sys
from collections.abc import Callable
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from statistics import median
from timeit import timeit

import mi

PROGRAM = Path(__file__).resolve().parents[2] / "benches" / "loans.pl"
ROUNDS, CALLS = 9, 10_000

Decide = Callable[[str], bool]


def through_mi() -> Decide:
    prolog = mi.Prolog()
    prolog.load_file(PROGRAM)
    return lambda who: prolog.holds("approve(Who)", Who=who)


def through_janus() -> Decide:
    import janus_swi

    janus_swi.consult(str(PROGRAM))
    return lambda who: bool(janus_swi.query_once("approve(Who)", {"Who": who})["truth"])


def through_pyswip() -> Decide:
    from pyswip import Prolog

    Prolog.consult(PROGRAM)
    return lambda who: bool(list(Prolog.query(f"approve({who})", maxresult=1)))


def main() -> None:
    others = {"janus_swi": through_janus, "pyswip": through_pyswip}
    bridges = {"mi": through_mi()} | {
        name: own() for name, own in others.items() if find_spec(name)
    }
    if len(bridges) == 1:
        sys.exit("install janus-swi or pyswip, each of which needs SWI-Prolog")
    for name, decide in bridges.items():
        if [decide(who) for who in ("ann", "bob", "cy")] != [True, False, False]:
            sys.exit(f"{name} decides wrongly")

    # They take turns, so that a busy machine slows them alike.
    rounds = [
        {name: timeit(partial(decide, "ann"), number=CALLS) for name, decide in bridges.items()}
        for _ in range(ROUNDS)
    ]
    seconds = {name: median(times[name] for times in rounds) / CALLS for name in bridges}
    for name, own in seconds.items():
        print(f"{name:10}{own * 1e6:8.1f} µs{own / seconds['mi']:8.1f} times mi")
    if min(seconds.values()) < seconds["mi"]:
        sys.exit("mi is not the fastest")


if __name__ == "__main__":
    main()
