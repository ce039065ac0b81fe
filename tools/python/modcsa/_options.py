"""Keyword arguments as the values of the core's table of options."""

import difflib
import operator
import os
import textwrap
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np

from . import _core

SEARCH, SWEEP, HIERARCHY, EVALUATE = 1, 2, 4, 8
"""The bits of Option.commands."""

_ELSEWHERE = {
    "random_state": "seed",
    "n_jobs": "threads",
    "initial_membership": "init",
    "gamma": "resolution",
}
"""What other libraries call our options."""
_HINTS = {
    "target": "; destination= names the column of an edge's second node",
    "resolution": "; modcsa.sweep takes a range of them",
}


class Option(NamedTuple):
    name: str
    kind: str
    group: str
    commands: int
    placeholder: str
    help: str
    usual: str


OPTIONS = {row[0].replace("-", "_"): Option(*row) for row in _core.options()}
PARAMETERS = [name.replace("-", "_") for name in _core.parameter_names()]


def describe(command: int) -> str:
    """For a docstring."""
    lines = [
        f"{keyword}: {' '.join(option.help.split())}" + (f" [{option.usual}]" if option.usual else "")
        for keyword, option in OPTIONS.items()
        if option.commands & command
    ]
    return "\n" + "\n".join(
        textwrap.fill(line, 100, initial_indent=" " * 4, subsequent_indent=" " * 8) for line in lines
    )


def real(name: str, value: Any) -> float:
    try:
        return float(value)
    except (TypeError, ValueError) as error:
        raise type(error)(f"{name} must be one number, not {value!r:.60}{_HINTS.get(name, '')}") from None


def as_text(keyword: str, value: Any) -> str:
    """As on a command line."""
    kind = OPTIONS[keyword].kind
    value = value.item() if isinstance(value, np.generic) else value
    if type(value).__name__ == "NAType":
        raise TypeError(f"{keyword} is pandas.NA; leave it out for its default")
    if kind == "flag":
        return "true" if value else "false"
    if kind == "count" and not hasattr(value, "__index__"):
        raise TypeError(f"{keyword} must be a whole number, not {value!r}")
    if kind == "count":
        return str(operator.index(value))
    if kind == "real":
        return "auto" if isinstance(value, str) and value == "auto" else repr(real(keyword, value))
    if keyword == "device" and isinstance(value, list | tuple):
        return ",".join(map(str, value))
    if OPTIONS[keyword].placeholder == "NAME" and not isinstance(value, str | int):
        raise TypeError(f"{keyword} must be a string, not {value!r:.60}")
    return os.fspath(value) if kind == "path" else str(value)


def settings_of(values: Mapping[str, Any]) -> _core.Settings:
    """None leaves an option at its default."""
    settings = _core.Settings()
    for keyword, value in values.items():
        if value is not None:
            settings.set(OPTIONS[keyword].name, as_text(keyword, value))
    return settings


def refuse_unknown(keywords: Iterable[str], known: list[str]) -> None:
    for name in keywords:
        if name.replace("-", "_") not in known:
            likely = [_ELSEWHERE[name]] if name in _ELSEWHERE else difflib.get_close_matches(name, known, 1)
            raise ValueError(
                f"{name!r} is not an option" + "".join(f"; did you mean {one}=?" for one in likely)
            )
