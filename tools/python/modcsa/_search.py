"""Keyword arguments, made ready for the compiled core."""

import os
import warnings
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from . import _core
from ._graphs import Loaded, load
from ._keywords import Keywords
from ._listings import HowToRead, Notice
from ._previous import previous_of
from ._results import Progress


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


def _options_of(given: Keywords) -> _core.Options:
    resolution = given.real("resolution")
    options = _core.Options(
        given.text("method", "csa"),
        given.text("preset", "default"),
        given.text("objective", "modularity"),
        1.0 if resolution is None else resolution,
    )
    options.seed, options.runs = given.whole("seed", 1, 64), given.whole("runs", 1)
    options.threads = given.whole("threads")
    options.alternatives, options.confidence = given.whole("alternatives"), given.flag("confidence")
    options.significance, options.roles = given.whole("significance"), given.flag("roles")
    options.time_limit, options.target = given.real("time_limit"), given.real("target")
    device = given.take("device", "auto")
    options.device = ",".join(map(str, device)) if isinstance(device, list | tuple) else str(device)
    options.require_gpu, options.checkpoint = (
        given.flag("require_gpu"),
        os.fspath(given.take("checkpoint") or ""),
    )
    options.communities = given.limit("communities")
    if options.communities and resolution not in (1, None):
        raise ValueError("communities= chooses the resolution, so give only one of them")
    return options


def _how_to_read(given: Keywords, threads: int) -> HowToRead:
    columns = (
        "source",
        "destination",
        "layer",
        "format",
        "encoding",
        "member",
        "separator",
        "decimal",
        "split",
    )
    choices = {name: given.take(name) for name in ("directed", "header")}
    return HowToRead(
        **{name: given.take(name) for name in columns},
        directed=None if choices["directed"] is None else bool(choices["directed"]),
        header=None if choices["header"] is None else bool(choices["header"]),
        weight=given.take("weight", "weight"),
        unweighted=given.flag("unweighted"),
        repeats=given.text("repeats", "once"),
        largest_component=given.flag("largest_component"),
        negatives=given.text("negatives", "refuse"),
        bipartite=given.flag("bipartite"),
        coupling=given.real("coupling"),
        ordered=given.flag("ordered"),
        threads=threads,
    )


def prepare(graph: Any, **keywords: Any) -> Search:
    """Takes the keywords of find_communities."""
    given = Keywords(keywords)
    options = _options_of(given)
    how = _how_to_read(given, options.threads)
    init, fixed, previous = given.take("init"), given.take("fixed"), given.take("previous")
    column, progress, move_cost = given.take("column"), given.take("progress"), given.real("move_cost")
    if previous is None and move_cost is not None:
        raise ValueError("move_cost= needs previous=")
    label_order = given.take("label_order") or ""
    limits = given.limit("max_size"), given.limit("max_communities"), given.limit("min_size")
    options.parameters = given.parameters()
    options.validate()

    loaded = replace(load(graph, how), label_order=label_order)
    fixed_column = column if init is None and previous is None else None
    options.constrain([] if fixed is None else loaded.fixed(fixed, fixed_column), *limits)
    if previous is not None:
        options.previous = previous_of(previous, loaded, column if init is None else None)
    if move_cost is not None:
        options.previous.move_cost = move_cost
    if init is not None:
        options.init = loaded.labels(init, column, nodes_may_differ=True)[0]
    title = os.path.basename(graph) if isinstance(graph, str | os.PathLike) else "the graph"
    return Search(loaded, options, progress, title)
