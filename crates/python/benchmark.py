"""Times a small decision through mi and through pyswip, and fails if mi is the slower."""

import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median
from timeit import timeit

import pyswip

import mi

PROGRAM = Path(__file__).resolve().parents[2] / "benches" / "loans.pl"
ROUNDS, CALLS = 9, 10_000


def main() -> None:
    ours, theirs = mi.Prolog(), pyswip.Prolog()
    ours.load_file(PROGRAM)
    theirs.consult(PROGRAM)
    bridges: dict[str, Callable[[str], bool]] = {
        "mi": lambda who: ours.holds("approve(Who)", Who=who),
        "pyswip": lambda who: bool(list(theirs.query(f"approve({who})", maxresult=1))),
    }
    for name, decide in bridges.items():
        if [decide(who) for who in ("ann", "bob", "cy")] != [True, False, False]:
            sys.exit(f"{name} decides wrongly")

    # They take turns, so that a busy machine slows them alike.
    rounds = [
        {name: timeit(partial(decide, "ann"), number=CALLS) for name, decide in bridges.items()}
        for _ in range(ROUNDS)
    ]
    for name in bridges:
        print(f"{name}: {median(times[name] for times in rounds) / CALLS * 1e6:.1f} µs")
    ratio = median(times["mi"] / times["pyswip"] for times in rounds)
    print(f"mi / pyswip: {ratio:.2f}")
    if ratio > 1:
        sys.exit("mi is the slower")


if __name__ == "__main__":
    main()
