"""Keyword arguments, made ready for the compiled core."""

import os
import warnings
from collections.abc import Callable
from dataclasses import dataclass, fields
from typing import Any

from . import _core
from ._graphs import Loaded, load
from ._listings import HowToRead, Notice
from ._options import EVALUATE, OPTIONS, PARAMETERS, SEARCH, real, refuse_unknown, settings_of
from ._partitions import aligned
from ._results import Progress

PARTITION_OPTIONS = ("column", "label_order", "encoding")


@dataclass(frozen=True)
class Search:
    loaded: Loaded
    settings: _core.Settings
    progress: Callable[[Progress], object] | None
    title: str

    def arguments(
        self,
    ) -> tuple[_core.Graph, _core.Settings, Callable[[str], None], Callable[[float, float, int, int], bool]]:
        """Those with which each of the core's searches begins."""
        return self.loaded.core, self.settings, self._notify, self._report

    def reporter(self, found: _core.Result | _core.Sweep | _core.Hierarchy) -> Callable[[], str]:
        def render() -> str:
            names = list(map(str, self.loaded.plain_names))
            heading = _core.Heading(self.title, names, self.settings, self.loaded.notices)
            return _core.report(self.loaded.core, self.settings, found, heading)

        return render

    def _notify(self, message: str) -> None:
        self.loaded.notices.append(message)
        warnings.warn(message, Notice, stacklevel=3)

    def _report(self, seconds: float, quality: float, generation: int, evaluations: int) -> bool:
        return self.progress is not None and bool(
            self.progress(Progress(seconds, quality, generation, evaluations))
        )


def prepare(graph: Any, command: int = SEARCH, /, **given: Any) -> Search:
    """Takes the keywords of find_communities, and those of the command."""
    own = [
        name
        for name, option in OPTIONS.items()
        if option.commands & (command if command == EVALUATE else command | SEARCH)
    ]
    refuse_unknown(given, own if command == EVALUATE else [*own, *PARAMETERS, "progress"])
    init, fixed, previous, progress = (
        given.pop(name, None) for name in ("init", "fixed", "previous", "progress")
    )
    parameters = {name: given.pop(name) for name in list(given) if name not in OPTIONS}
    if previous is None and given.get("move_cost") is not None:
        raise ValueError("move_cost= needs previous=")
    if given.get("communities") is not None and given.get("resolution") not in (1, None):
        raise ValueError("communities= chooses the resolution, so give only one of them")
    if isinstance(given.get("threads"), int) and given["threads"] == 0:
        del given["threads"]
    settings = settings_of(given)
    settings.set_parameters({name.replace("_", "-"): real(name, value) for name, value in parameters.items()})
    settings.validate()

    known = {field.name for field in fields(HowToRead)}
    how = HowToRead(
        **{
            name: value
            for name, value in given.items()
            if name in known and (value is not None or name == "weight")
        },
        others={name: value for name, value in given.items() if name not in known},
    )
    loaded = load(graph, how)
    # The column is that of the first partition that is given.
    reading: dict[str, Any] = {name: given.get(name) for name in PARTITION_OPTIONS}
    if init is not None:
        settings.set_init(aligned(_core.align, init, loaded, **reading)[0])
        reading["column"] = None
    if previous is not None:
        settings.set_previous(aligned(_core.align_previous, previous, loaded, **reading)[0])
        reading["column"] = None
    if fixed is not None:
        settings.set_fixed(aligned(_core.align_some, fixed, loaded, **reading)[0])
    title = os.path.basename(graph) if isinstance(graph, str | os.PathLike) else "the graph"
    return Search(loaded, settings, progress, title)
