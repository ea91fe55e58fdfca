"""The terms that Python has no type for, and the results that hold terms."""

from dataclasses import dataclass
from typing import Any

from mi._native import written


class String(str):
    """A Prolog string. A plain `str` is an atom."""

    __slots__ = ()

    def __repr__(self) -> str:
        return f"String({super().__repr__()})"


@dataclass(frozen=True, slots=True)
class Variable:
    """An unbound variable. Those of one name are the same within an answer, a row or a value."""

    name: str

    def __str__(self) -> str:
        return self.name


@dataclass(frozen=True, slots=True, init=False, repr=False)
class Compound:
    """A name with its arguments, as in `Compound("point", 1, 2)`. It prints as Prolog."""

    name: str
    args: tuple[Any, ...]

    def __init__(self, name: str, /, *args: object) -> None:
        object.__setattr__(self, "name", name)
        object.__setattr__(self, "args", args)

    def __repr__(self) -> str:
        return f"Compound({', '.join(map(repr, (self.name, *self.args)))})"

    def __str__(self) -> str:
        return written(self)


class Answer(dict[str, Any]):
    """The value of each of a goal's variables, but for those whose names start with `_`."""

    constraints: tuple[Compound, ...] = ()
    """The goals, such as `dif/2`, that still wait on its variables."""
    undefined: bool = False
    """Whether it is neither true nor false in the well-founded semantics."""
    confidence: float | None = None
    """Set by the layer `Confidence`."""
    probability: float | None = None
    """Set by `Prolog.probabilities`."""

    def __bool__(self) -> bool:
        """True, since a goal with no variables has an empty answer."""
        return True

    def __repr__(self) -> str:
        notes = "".join(f", {name}={value!r}" for name, value in vars(self).items())
        return f"Answer({super().__repr__()}{notes})" if notes else super().__repr__()


@dataclass(frozen=True, slots=True)
class Changes:
    """Facts to add and facts to remove. An altered number is one of each."""

    add: tuple[Compound | str, ...]
    remove: tuple[Compound | str, ...]
