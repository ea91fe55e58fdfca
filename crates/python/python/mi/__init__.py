"""A fast Prolog that explains itself. Start with `Prolog`."""

from mi import layers
from mi._errors import (
    Diagnostic,
    Error,
    InvalidError,
    LimitError,
    LoadError,
    PrologError,
    PrologWarning,
    UndecidedError,
)
from mi._native import Answers, Explanation, Prolog, WhatIf
from mi._values import Answer, Changes, Compound, String, Variable

__all__ = [
    "Answer",
    "Answers",
    "Changes",
    "Compound",
    "Diagnostic",
    "Error",
    "Explanation",
    "InvalidError",
    "LimitError",
    "LoadError",
    "Prolog",
    "PrologError",
    "PrologWarning",
    "String",
    "UndecidedError",
    "Variable",
    "WhatIf",
    "layers",
]
