"""Takes keyword arguments one by one, and names the one that is wrong."""

import difflib
import operator
from typing import Any

import numpy as np

from . import _core

_ELSEWHERE = {
    "random_state": "seed",
    "n_jobs": "threads",
    "initial_membership": "init",
    "gamma": "resolution",
}
"""What other libraries call our options."""


def whole(name: str, value: Any, bits: int = 31) -> int:
    if not hasattr(value, "__index__"):
        raise TypeError(f"{name} must be a whole number, not {value!r}")
    if not 0 <= operator.index(value) < 2**bits:
        raise ValueError(f"{name} must be a whole number from 0 to 2**{bits} - 1")
    return operator.index(value)


def _real(name: str, value: Any) -> float:
    try:
        return float(value)
    except (TypeError, ValueError) as error:
        hints = {
            "target": "; destination= names the column of an edge's second node",
            "resolution": "; modcsa.sweep takes a range of them",
        }
        raise type(error)(f"{name} must be one number, not {value!r:.60}{hints.get(name, '')}") from None


class Keywords:
    def __init__(self, given: dict[str, Any]) -> None:
        self._left = dict(given)
        self._known: list[str] = []

    def take(self, name: str, default: Any = None) -> Any:
        self._known.append(name)
        value = self._left.pop(name, default)
        if type(value).__name__ == "NAType":
            raise TypeError(f"{name} is pandas.NA; leave it out for its default")
        return value.item() if isinstance(value, np.generic) else value

    def text(self, name: str, default: str) -> str:
        value = self.take(name, default)
        if not isinstance(value, str):
            raise TypeError(f"{name} must be a string, not {value!r:.60}")
        return value

    def flag(self, name: str) -> bool:
        return bool(self.take(name))

    def whole(self, name: str, default: int = 0, bits: int = 31) -> int:
        value = self.take(name, default)
        return default if value is None and default == 0 else whole(name, value, bits)

    def limit(self, name: str) -> int:
        """0 if there is none."""
        value = self.take(name)
        if value is not None and whole(name, value) == 0:
            raise ValueError(f"{name} must be at least 1")
        return operator.index(value or 0)

    def real(self, name: str) -> float | None:
        value = self.take(name)
        return None if value is None else _real(name, value)

    def parameters(self) -> dict[str, float]:
        """What is left is the method's own."""
        own = [name.replace("-", "_") for name in _core.parameter_names()]
        for name in self._left:
            if name.replace("-", "_") not in own:
                likely = (
                    [_ELSEWHERE[name]]
                    if name in _ELSEWHERE
                    else difflib.get_close_matches(name, self._known + own, 1)
                )
                raise ValueError(
                    f"{name!r} is not an option" + "".join(f"; did you mean {one}=?" for one in likely)
                )
        return {name.replace("_", "-"): _real(name, value) for name, value in self._left.items()}
