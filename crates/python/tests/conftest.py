import subprocess
import sys
from pathlib import Path
from textwrap import dedent

import pytest

from mi import Prolog


@pytest.fixture
def root():
    return Path(__file__).parents[3]


@pytest.fixture
def prolog():
    prolog = Prolog()
    prolog.load_text("adult(P) :- age(P, Age), Age >= 18.\nspin :- spin.")
    prolog.add_facts("age", [("ann", 34), ("bob", 12)])
    return prolog


@pytest.fixture
def output_of():
    """Runs a script in a process of its own, which must end well."""

    def run(script):
        command = [sys.executable, "-c", dedent(script)]
        done = subprocess.run(command, capture_output=True, text=True, timeout=60)
        assert (done.returncode, done.stderr) == (0, "")
        return done.stdout

    return run
