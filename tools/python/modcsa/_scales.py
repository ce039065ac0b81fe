"""Communities at more than one scale."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._keywords import whole
from ._results import Changes, Partition, Reportable, frame_of, with_report
from ._search import prepare


@dataclass(frozen=True, eq=False)
class SweptPartition:
    """The best partition from one resolution to another. Its quality is intercept - slope * resolution."""

    from_: float
    to: float
    intercept: float
    slope: float
    labels: NDArray[np.int64] = field(repr=False)
    nodes: Sequence[Hashable] = field(repr=False)

    @cached_property
    def membership(self) -> dict[Hashable, int]:
        return dict(zip(self.nodes, self.labels.tolist(), strict=True))

    @cached_property
    def communities(self) -> list[set[Hashable]]:
        return Partition(self.membership, self.quality(1)).communities

    def quality(self, resolution: float) -> float:
        return self.intercept - self.slope * resolution


@dataclass(frozen=True)
class Plateau:
    """A run of partitions with one number of communities, which differ by few nodes."""

    from_: float
    to: float
    communities: int
    partition: int
    """The index of the one in its middle."""


@dataclass(frozen=True, repr=False)
class Sweep(Sequence[SweptPartition], Reportable):
    partitions: list[SweptPartition]
    """By rising resolution. Their ranges tile the whole one."""
    tolerance: float
    stopped: str
    seconds: float
    plateaus: list[Plateau] = field(default_factory=list)
    """Widest first, on a logarithmic scale."""

    def at(self, resolution: float) -> SweptPartition:
        low, high = self.partitions[0].from_, self.partitions[-1].to
        if not low <= resolution <= high:
            raise ValueError(f"the sweep ran from {low:g} to {high:g}, and {resolution:g} is outside that")
        return max(self.partitions, key=lambda partition: partition.quality(resolution))

    def to_frame(self) -> Any:
        """A pandas table of each node, and one column for each partition."""
        columns = {f"partition_{index}": part.labels for index, part in enumerate(self.partitions)}
        return frame_of({"node": list(self.partitions[0].nodes), **columns})

    def __len__(self) -> int:
        return len(self.partitions)

    def __getitem__(self, index: Any) -> Any:
        return self.partitions[index]

    def __repr__(self) -> str:
        low, high = self.partitions[0], self.partitions[-1]
        return (
            f"Sweep({len(self)} partitions of {low.labels.max() + 1} to {high.labels.max() + 1} communities, "
            f"resolutions {low.from_:g} to {high.to:g}, stopped={self.stopped!r})"
        )


def sweep(
    graph: Any, *, from_: float = 0.1, to: float = 10.0, tolerance: float | None = None, **options: Any
) -> Sweep:
    """Finds the partitions that are best somewhere in a range of resolutions.

    It takes the options of find_communities that make sense for many searches.
    """
    if "resolution" in options:
        raise ValueError("a sweep takes from_= and to=, and no resolution")
    search = prepare(graph, **options)
    found = _core.sweep(*search.arguments(), from_, to, tolerance)
    partitions = [
        SweptPartition(
            part.from_, part.to, part.intercept, part.slope, part.labels.astype(np.int64), search.loaded.names
        )
        for part in found.partitions
    ]
    plateaus = [Plateau(run.from_, run.to, run.communities, run.partition) for run in found.plateaus]
    return with_report(
        Sweep(partitions, found.tolerance, found.stopped, found.seconds, plateaus), search.reporter(found)
    )


@dataclass(frozen=True)
class Cluster:
    cluster: int
    level: int
    parent: int | None
    is_final: bool
    nodes: list[Hashable] = field(repr=False)
    unfinished: bool = False
    """Whether it is final only because a time limit ended the search."""


@dataclass(frozen=True, repr=False)
class Hierarchy(Reportable):
    clusters: list[Cluster]
    """By level. Their numbers are unique across the levels."""
    modularity: float
    """Of level 0."""
    stopped: str
    seconds: float
    changes: Changes | None = None
    """Of level 0."""

    def to_frame(self) -> Any:
        """A pandas table with a row for each node at each of its levels."""
        titles = ["cluster", "level", "parent", "is_final"]
        titles += ["unfinished"] if any(one.unfinished for one in self.clusters) else []
        columns = {
            title: [getattr(one, title) for one in self.clusters for _ in one.nodes] for title in titles
        }
        nodes = [node for one in self.clusters for node in one.nodes]
        return frame_of({"node": nodes, **columns}).astype({"parent": "Int64"})

    @cached_property
    def membership(self) -> dict[Hashable, int]:
        """Each node's final cluster."""
        return {node: one.cluster for one in self.clusters if one.is_final for node in one.nodes}

    def __repr__(self) -> str:
        levels = self.clusters[-1].level + 1
        return (
            f"Hierarchy({len(self.clusters)} clusters on {levels} levels, modularity={self.modularity:.6f})"
        )


def hierarchy(graph: Any, split_above: int, **options: Any) -> Hierarchy:
    """Finds communities, and splits those of more than `split_above` nodes again, as graphs of their own."""
    search = prepare(graph, **options)
    found = _core.hierarchy(*search.arguments(), whole("split_above", split_above))
    names = search.loaded.names
    ids = [one.id for one in found.clusters]
    clusters = [
        Cluster(
            one.id,
            one.level,
            None if one.parent is None else ids[one.parent],
            one.is_final,
            [names[node] for node in one.nodes],
            one.unfinished,
        )
        for one in found.clusters
    ]
    changes = Changes(*found.changes.values()) if found.changes else None
    return with_report(
        Hierarchy(clusters, found.modularity, found.stopped, found.seconds, changes), search.reporter(found)
    )
