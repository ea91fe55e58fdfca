"""The layers, any set of which a query takes as `layers=[...]`.

`only` names predicates, as `"fib/2"` or a list of such. By default a layer sees all of them.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias


@dataclass(frozen=True, slots=True)
class Depth:
    """Calls nest at most `limit` deep."""

    limit: int

    def __post_init__(self) -> None:
        if self.limit < 0:
            raise ValueError(f"a depth is 0 or more, not {self.limit}")


@dataclass(frozen=True, slots=True)
class Deepen:
    """Iterative deepening: the shallowest proofs come first."""


@dataclass(frozen=True, slots=True)
class Loops:
    """Cuts off a call that repeats one of its ancestors."""


@dataclass(frozen=True, slots=True)
class Confidence:
    """Gives each answer a `confidence`, and drops the derivations below `minimum`.

    With `combine`, each answer comes once, surest first.
    """

    conjunction: Literal["min", "product"] = "min"
    minimum: float = 0.0
    combine: Literal["max", "mycin"] | None = None

    def __post_init__(self) -> None:
        if not 0 <= self.minimum <= 1:
            raise ValueError(f"a confidence is from 0 to 1, not {self.minimum}")


@dataclass(frozen=True, slots=True)
class Memo:
    """Never recomputes a pure call."""

    only: str | Sequence[str] = ()


@dataclass(frozen=True, slots=True)
class TraceEvent:
    """A call passing a port. It prints as `text`, an indented line."""

    port: Literal["call", "exit", "redo", "fail"]
    depth: int
    goal: Any
    text: str

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True, slots=True)
class Trace:
    """Tells `function` of each port."""

    function: Callable[[TraceEvent], object] = print
    only: str | Sequence[str] = ()


@dataclass(frozen=True, slots=True)
class Ask:
    """Puts each goal of an `askable` predicate to `function`, once in a query.

    It returns True, False, or for each answer a row with a value for each of the goal's variables.
    """

    function: Callable[[Any], bool | Iterable[Iterable[object]]]


Layer: TypeAlias = Depth | Deepen | Loops | Confidence | Memo | Trace | Ask
