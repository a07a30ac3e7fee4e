"""Refusals and notes. Both name options as the command spells them."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from importlib import import_module
from itertools import islice
from types import ModuleType

from .._errors import Error

_LONGEST_QUOTE = 60
_EXAMPLES = 5
_OPTION = re.compile(
    r"(?<![\w'-])--([a-z][a-z-]+)"
    r"(?:[= ](\d+|SEED|'[^']*')"
    r"|[= ](-|(?:ranks|scores|rows|columns|point|comma|file-order|last|\w+-first|cp\d+)"
    r"(?:,\w+)?))?"
)


class TableError(Error):
    """A table that cannot be read, or can be read in more than one way.

    The message names keyword arguments; `for_command` is the same with the command's options.
    """

    # Where a rule refused the sheets: which readings were tried, and what each rule found.
    evidence: Sequence[str] = ()

    def __init__(self, message: str) -> None:
        super().__init__(_OPTION.sub(_keyword, message))
        self.for_command = message


class OptionError(TableError):
    """Options that are wrong whatever the tables hold."""


def _keyword(option: re.Match[str]) -> str:
    return f"{option[1].replace('-', '_')}={option[2] or (repr(option[3]) if option[3] else '')}"


@dataclass(frozen=True)
class Note:
    """Something noticed in the input. A `warning` deserves a look before the result is used."""

    kind: str
    text: str
    count: int = 1
    warning: bool = False


def quoted(text: str) -> str:
    return repr(text if len(text) <= _LONGEST_QUOTE else f"{text[:_LONGEST_QUOTE]}...")


def some(items: Iterable[str], count: int, most: int = _EXAMPLES) -> str:
    """The first few of `count` items."""
    shown = ", ".join(islice(items, most))
    return f"{shown} and {count - most:,} more" if count > most else shown


def optional_module(name: str, purpose: str) -> ModuleType:
    try:
        return import_module(name)
    except ImportError:
        raise TableError(f'{purpose} needs {name}: pip install "twosided[cli]"') from None
