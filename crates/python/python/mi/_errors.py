"""What can go wrong. A `Prolog` is as it was after any of these."""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True, slots=True)
class Diagnostic:
    """What is wrong, with the place if it has one. Lines and columns count from 1."""

    message: str
    hint: str | None = None
    file: str | None = None
    line: int | None = None
    column: int | None = None
    excerpt: str | None = None

    def __str__(self) -> str:
        place = f"{self.file}:{self.line}:{self.column}: " if self.file else ""
        excerpt = f"\n  | {self.excerpt}" if self.excerpt else ""
        hint = f"\n  hint: {self.hint}" if self.hint else ""
        return f"{place}{self.message}{excerpt}{hint}"


class Error(Exception):
    """The base of the errors that come from Prolog."""

    def __init__(self, *diagnostics: Diagnostic) -> None:
        self.diagnostics = diagnostics

    def __str__(self) -> str:
        return "\n".join(map(str, self.diagnostics))


class LoadError(Error):
    """A text or a data file has errors. There is a diagnostic for each."""


class InvalidError(Error):
    """A goal cannot be read, or it, a fact or a definition does not suit the program."""


class PrologError(Error):
    """Nothing caught the ball `term`. A predicate's function raises this to throw one."""

    def __init__(self, term: object, *diagnostics: Diagnostic) -> None:
        super().__init__(*diagnostics)
        self.term: Any = term

    def __str__(self) -> str:
        return super().__str__() or str(self.term)


class UndecidedError(Error):
    """The search was cut off, never ends or met `halt/1`, or its only answers are undefined."""


class LimitError(UndecidedError):
    """The search reached `timeout`, `max_calls` or `max_memory`."""


class PrologWarning(UserWarning):
    """A likely mistake in a program or its data."""

    def __init__(self, diagnostic: Diagnostic) -> None:
        self.diagnostic = diagnostic
