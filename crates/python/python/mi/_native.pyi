from collections.abc import Callable, Iterable
from os import PathLike
from typing import Any, Literal, Protocol, TypeVar, final, type_check_only

from typing_extensions import Self

from mi._values import Answer, Changes
from mi.layers import Layer

__all__ = ["Answers", "Explanation", "Prolog", "WhatIf", "written"]

_Result_co = TypeVar("_Result_co", covariant=True)

@type_check_only
class _TakesGoal(Protocol[_Result_co]):
    def __call__(
        self,
        goal: str,
        /,
        *,
        layers: Iterable[Layer] = ...,
        timeout: float | None = ...,
        max_calls: int | None = ...,
        max_memory: int | None = ...,
        **bindings: object,
    ) -> _Result_co: ...

@final
class Prolog:
    update: _TakesGoal[bool]
    query: _TakesGoal[Answers]
    first: _TakesGoal[Answer | None]
    holds: _TakesGoal[bool]
    why: _TakesGoal[Explanation]
    probabilities: _TakesGoal[Answers]
    probability: _TakesGoal[float]
    def __new__(
        cls,
        *,
        files: bool = False,
        timeout: float | None = ...,
        max_calls: int | None = ...,
        max_memory: int | None = ...,
    ) -> Self: ...
    def load_text(self, text: str, *, name: str | None = None) -> None: ...
    def load_file(self, path: str | PathLike[str]) -> None: ...
    def load_facts(
        self,
        predicate: str,
        path: str | PathLike[str],
        *,
        encoding: str | None = None,
        decimal_mark: Literal[".", ","] | None = None,
    ) -> None: ...
    def add_facts(self, name: str, rows: Iterable[Iterable[object]]) -> None: ...
    def define(
        self, name: str, arity: int, function: Callable[..., bool | Iterable[Iterable[object]]]
    ) -> None: ...
    def what_if(
        self,
        goal: str,
        /,
        predicates: str | Iterable[str],
        *,
        layers: Iterable[Layer] = ...,
        timeout: float | None = ...,
        max_calls: int | None = ...,
        max_memory: int | None = ...,
        **bindings: object,
    ) -> WhatIf: ...

@final
class Answers:
    def __iter__(self) -> Self: ...
    def __next__(self) -> Answer: ...
    def close(self) -> None: ...

@final
class Explanation:
    @property
    def holds(self) -> bool: ...
    @property
    def answer(self) -> Answer | None: ...
    def render(self, format: Literal["text", "rules", "term", "json", "dot", "html"]) -> str: ...
    def to_data(self) -> dict[str, Any]: ...
    def __bool__(self) -> bool: ...
    def _repr_html_(self) -> str: ...

@final
class WhatIf:
    @property
    def holds(self) -> bool: ...
    @property
    def complete(self) -> bool: ...
    @property
    def sets(self) -> list[Changes]: ...

def written(value: object) -> str: ...
