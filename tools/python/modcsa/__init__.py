"""Splits a network into communities by maximising modularity."""

from collections.abc import Callable
from typing import Any

from . import _core, tl
from ._core import DeviceError, Error
from ._listings import Notice
from ._options import EVALUATE, SEARCH, describe
from ._partitions import PartitionLike, aligned, compared
from ._results import (
    Alternative,
    Changes,
    Comparison,
    Evaluation,
    Progress,
    Result,
    Significance,
    with_report,
)
from ._scales import Cluster, Hierarchy, Plateau, Sweep, SweptPartition, hierarchy, sweep
from ._search import PARTITION_OPTIONS, prepare

__version__: str = _core.version

__all__ = [
    "Alternative",
    "Changes",
    "Cluster",
    "Comparison",
    "DeviceError",
    "Error",
    "Evaluation",
    "Hierarchy",
    "Notice",
    "Plateau",
    "Progress",
    "Result",
    "Significance",
    "Sweep",
    "SweptPartition",
    "compare",
    "evaluate",
    "find_communities",
    "hierarchy",
    "sweep",
    "tl",
]


def find_communities(
    graph: Any,
    *,
    init: PartitionLike | Result | None = None,
    fixed: PartitionLike | None = None,
    previous: PartitionLike | Result | None = None,
    progress: Callable[[Progress], object] | None = None,
    **options: Any,
) -> Result:
    """Finds the partition of highest modularity that the method can.

    `graph` is a NetworkX or igraph graph, a dense or sparse matrix, an array, list or data frame of
    edges, a list of graphs as layers, or a path.
    The options are those of the command line, a method's own included, with
    underscores for hyphens. `directed` follows a graph object unless it is given. `progress` is
    called up to twenty times a second, and stops the search by returning a true value.
    """
    search = prepare(graph, init=init, fixed=fixed, previous=previous, progress=progress, **options)
    found = _core.search(*search.arguments())
    named = search.loaded.named
    labels = found.labels.tolist()
    ids = found.ids.of(labels) if found.changes else labels
    result = Result(
        membership=named(ids),
        modularity=found.modularity,
        quality=found.quality,
        stopped=found.stopped,
        device=found.device,
        evaluations=found.evaluations,
        seconds=found.seconds,
        runs=found.runs,
        confidence=named(found.confidence) if found.confidence else None,
        alternatives=[
            Alternative(named(found.ids.of(other.membership)), other.modularity, other.distance)
            for other in found.alternatives
        ],
        modes=named(search.loaded.core.modes()) if options.get("bipartite") else None,
        resolution=found.resolution,
        changes=Changes(*found.changes.values()) if found.changes else None,
        significance=Significance(*found.significance.values()) if found.significance else None,
        roles=search.loaded.roles(found.roles) or None,
        rule=found.rule or None,
        isolated=found.isolated,
        nats_saved=found.nats_saved,
        implied_resolution=found.implied_resolution,
        stability=dict(zip(sorted(set(ids)), found.stability, strict=True)) if found.stability else None,
        next_id=found.ids.next,
    )
    return with_report(result, search.reporter(found))


def evaluate(graph: Any, partition: PartitionLike | Result, **options: Any) -> Evaluation:
    """Scores a partition: a mapping, a list of sets, one label for each node, a result or a path."""
    search = prepare(graph, EVALUATE, **options)
    reading = {name: options.get(name) for name in PARTITION_OPTIONS}
    numbers, labels = aligned(_core.align, partition, search.loaded, may_differ=False, **reading)
    found = _core.evaluate(search.loaded.core, numbers, search.settings)
    modularity, quality, order, sizes, disconnected, densities, violations, conductance = found
    ordered = [
        number if labels is None else labels[number] if number < len(labels) else None for number in order
    ]
    of_nodes = search.loaded.roles(_core.roles(search.loaded.core, numbers)) if options.get("roles") else None
    return Evaluation(
        modularity, quality, ordered, sizes, disconnected, densities, violations, conductance, of_nodes
    )


def compare(one: Any, other: Any, *, label_order: str | None = None) -> Comparison:
    """Compares two partitions on the nodes in both: mappings, lists of sets, label sequences or results."""
    return Comparison(*compared(one, other, label_order))


find_communities.__doc__ = (find_communities.__doc__ or "") + describe(SEARCH)
evaluate.__doc__ = (evaluate.__doc__ or "") + "\n" + describe(EVALUATE)
