"""Keyword arguments, made ready for the compiled core."""

import operator
import os
import warnings
from collections.abc import Callable
from dataclasses import dataclass, fields
from typing import Any

from . import _core
from ._graphs import Loaded, load
from ._listings import HowToRead, Notice
from ._previous import previous_of
from ._results import Progress


def whole(name: str, value: int, bits: int = 31) -> int:
    if not 0 <= operator.index(value) < 2**bits:
        raise ValueError(f"{name} must be a whole number from 0 to 2**{bits} - 1")
    return operator.index(value)


@dataclass(frozen=True)
class Search:
    loaded: Loaded
    options: _core.Options
    progress: Callable[[Progress], object] | None
    title: str

    def arguments(
        self,
    ) -> tuple[_core.Graph, _core.Options, Callable[[str], None], Callable[[float, float, int, int], bool]]:
        """Those with which each of the core's searches begins."""
        return self.loaded.core, self.options, self._notify, self._report

    def reporter(self, found: _core.Result | _core.Sweep | _core.Hierarchy) -> Callable[[], str]:
        return lambda: _core.report(
            self.loaded.core, self.options, found, self.title, list(map(str, self.loaded.plain_names))
        )

    @staticmethod
    def _notify(message: str) -> None:
        warnings.warn(message, Notice, stacklevel=3)

    def _report(self, seconds: float, quality: float, generation: int, evaluations: int) -> bool:
        return self.progress is not None and bool(
            self.progress(Progress(seconds, quality, generation, evaluations))
        )


def prepare(graph: Any, **given: Any) -> Search:
    """Takes the keywords of find_communities. What is left over is the method's own."""

    def limit(name: str) -> int:
        value = given.pop(name, None)
        if value is not None and whole(name, value) == 0:
            raise ValueError(f"{name} must be at least 1")
        return operator.index(value or 0)

    take = given.pop
    resolution = take("resolution", 1.0)
    options = _core.Options(
        take("method", "csa"), take("preset", "default"), take("objective", "modularity"), resolution
    )
    options.seed, options.runs = whole("seed", take("seed", 1), 64), whole("runs", take("runs", 1))
    options.threads = whole("threads", take("threads", None) or 0)
    options.alternatives, options.confidence = (
        whole("alternatives", take("alternatives", 0)),
        take("confidence", False),
    )
    options.time_limit, options.target = take("time_limit", None), take("target", None)
    device = take("device", "auto")
    options.device = ",".join(map(str, device)) if isinstance(device, list | tuple) else str(device)
    options.require_gpu, options.checkpoint = (
        take("require_gpu", False),
        os.fspath(take("checkpoint", None) or ""),
    )
    options.communities = limit("communities")
    if options.communities and resolution != 1:
        raise ValueError("communities= chooses the resolution, so give only one of them")
    init, fixed, progress = take("init", None), take("fixed", None), take("progress", None)
    column = take("column", None)
    limits = limit("max_size"), limit("max_communities"), limit("min_size")
    previous, move_cost = take("previous", None), take("move_cost", None)
    if previous is None and move_cost is not None:
        raise ValueError("move_cost= needs previous=")
    options.significance, options.roles = (
        whole("significance", take("significance", None) or 0),
        bool(take("roles", False)),
    )
    reading = {field.name: take(field.name) for field in fields(HowToRead) if field.name in given}
    options.parameters = {name.replace("_", "-"): float(value) for name, value in given.items()}
    options.validate()

    loaded = load(graph, HowToRead(**reading, threads=options.threads))
    options.constrain(
        [] if fixed is None else loaded.fixed(fixed, column if init is None and previous is None else None),
        *limits,
    )
    if previous is not None:
        options.previous = previous_of(previous, loaded, column if init is None else None)
    if move_cost is not None:
        options.previous.move_cost = move_cost
    if init is not None:
        options.init = loaded.labels(init, column, nodes_may_differ=True)[0]
    title = os.path.basename(graph) if isinstance(graph, str | os.PathLike) else "the graph"
    return Search(loaded, options, progress, title)
