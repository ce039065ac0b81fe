"""Splits a network into communities by maximising modularity."""

import operator
import os
import warnings
from collections.abc import Callable, Sequence
from typing import Any

from . import _core
from ._core import DeviceError, Error
from ._graphs import Loaded, PartitionLike, as_mapping, load
from ._listings import HowToRead, Notice, number_labels
from ._results import Alternative, Comparison, Evaluation, Progress, Result

__all__ = [
    "Alternative",
    "Comparison",
    "DeviceError",
    "Error",
    "Evaluation",
    "Notice",
    "Progress",
    "Result",
    "compare",
    "evaluate",
    "find_communities",
]


def _whole(name: str, value: int, bits: int) -> int:
    if not 0 <= operator.index(value) < 2**bits:
        raise ValueError(f"{name} must be a whole number from 0 to 2**{bits} - 1")
    return operator.index(value)


def _constrain(
    options: _core.Options,
    loaded: Loaded,
    fixed: PartitionLike | None,
    max_size: int | None,
    max_communities: int | None,
) -> None:
    limits = {"max_size": max_size, "max_communities": max_communities}
    for name, limit in limits.items():
        if limit is not None and _whole(name, limit, 31) == 0:
            raise ValueError(f"{name} must be at least 1")
    options.constrain([] if fixed is None else loaded.fixed(fixed), max_size or 0, max_communities or 0)


def find_communities(
    graph: Any,
    *,
    method: str = "csa",
    preset: str = "default",
    seed: int = 1,
    time_limit: float | None = None,
    target: float | None = None,
    runs: int = 1,
    resolution: float = 1.0,
    objective: str = "modularity",
    init: PartitionLike | Result | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    confidence: bool = False,
    alternatives: int = 0,
    device: str | int | Sequence[int] = "auto",
    require_gpu: bool = False,
    threads: int | None = None,
    progress: Callable[[Progress], object] | None = None,
    directed: bool | None = None,
    weight: str | None = "weight",
    unweighted: bool = False,
    repeats: str = "once",
    largest_component: bool = False,
    source: str | None = None,
    destination: str | None = None,
    format: str | None = None,
    encoding: str | None = None,
    header: bool | None = None,
    negatives: str = "refuse",
    bipartite: bool = False,
    layer: str | None = None,
    coupling: float | None = None,
    ordered: bool = False,
    fixed: PartitionLike | None = None,
    max_size: int | None = None,
    max_communities: int | None = None,
    **parameters: float,
) -> Result:
    """Finds the partition of highest modularity that the method can.

    `graph` is a NetworkX or igraph graph, a dense or sparse matrix, an array, list or data frame of
    edges, a list of graphs as layers, or a path.
    The options are those of the command line, a method's own included, with
    underscores for hyphens. `directed` follows a graph object unless it is given. `progress` is
    called up to twenty times a second, and stops the search by returning a true value.
    """
    options = _core.Options(method, preset, objective, resolution)
    options.seed, options.runs = _whole("seed", seed, 64), _whole("runs", runs, 31)
    options.threads, options.alternatives = (
        _whole("threads", threads or 0, 31),
        _whole("alternatives", alternatives, 31),
    )
    options.time_limit, options.target = time_limit, target
    options.device = ",".join(map(str, device)) if isinstance(device, list | tuple) else str(device)
    options.require_gpu, options.confidence = require_gpu, confidence
    options.checkpoint = "" if checkpoint is None else os.fspath(checkpoint)
    options.parameters = {name.replace("_", "-"): float(value) for name, value in parameters.items()}
    options.validate()
    how = HowToRead(
        directed,
        weight,
        unweighted,
        repeats,
        largest_component,
        source,
        destination,
        format,
        encoding,
        header,
        options.threads,
        negatives,
        bipartite,
        layer,
        coupling,
        ordered,
    )
    loaded = load(graph, how)
    _constrain(options, loaded, fixed, max_size, max_communities)
    if init is not None:
        options.init = loaded.labels(init.membership if isinstance(init, Result) else init)[0]

    def notify(message: str) -> None:
        warnings.warn(message, Notice, stacklevel=3)

    def report(seconds: float, quality: float, generation: int, evaluations: int) -> bool:
        return progress is not None and bool(progress(Progress(seconds, quality, generation, evaluations)))

    found = _core.search(loaded.core, options, notify, report)

    def named(values: list[Any]) -> dict[Any, Any]:
        return dict(zip(loaded.names, values, strict=True))

    return Result(
        membership=named(found.membership),
        modularity=found.modularity,
        quality=found.quality,
        stopped=found.stopped,
        device=found.device,
        evaluations=found.evaluations,
        seconds=found.seconds,
        runs=found.runs,
        confidence=named(found.confidence) if confidence else None,
        alternatives=[
            Alternative(named(other.membership), other.modularity, other.distance)
            for other in found.alternatives
        ],
        modes=named(loaded.core.modes()) if bipartite else None,
    )


def evaluate(
    graph: Any,
    partition: PartitionLike | Result,
    *,
    resolution: float = 1.0,
    objective: str = "modularity",
    directed: bool | None = None,
    weight: str | None = "weight",
    unweighted: bool = False,
    repeats: str = "once",
    largest_component: bool = False,
    fixed: PartitionLike | None = None,
    max_size: int | None = None,
    max_communities: int | None = None,
    **reading: Any,
) -> Evaluation:
    """Scores a partition: a mapping, a list of sets, one label for each node, a result or a path."""
    options = _core.Options("csa", "default", objective, resolution)
    options.validate()
    loaded = load(graph, HowToRead(directed, weight, unweighted, repeats, largest_component, **reading))
    numbers, labels = loaded.labels(partition.membership if isinstance(partition, Result) else partition)
    _constrain(options, loaded, fixed, max_size, max_communities)
    modularity, quality, order, *rest = _core.evaluate(loaded.core, numbers, options)
    return Evaluation(modularity, quality, [labels[number] for number in order], *rest)


def compare(one: Any, other: Any) -> Comparison:
    """Compares two partitions of the same nodes: mappings, lists of sets, label sequences or results."""
    first, second = as_mapping(one), as_mapping(other)
    if first.keys() != second.keys():
        raise ValueError("the two partitions must have the same nodes")
    return Comparison(
        *_core.compare(number_labels(first.values())[0], number_labels(second[node] for node in first)[0])
    )
