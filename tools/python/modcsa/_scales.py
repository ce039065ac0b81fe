"""Communities at more than one scale."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._options import HIERARCHY, SWEEP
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
    nats_saved: float = float("nan")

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
    recommended: int | None = None
    """The index of the partition that describes the graph most briefly."""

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
    search = prepare(graph, SWEEP, **{"from": from_}, to=to, tolerance=tolerance, **options)
    found = _core.sweep(*search.arguments())
    partitions = [
        SweptPartition(
            part.from_,
            part.to,
            part.intercept,
            part.slope,
            part.labels.astype(np.int64),
            search.loaded.names,
            part.nats_saved,
        )
        for part in found.partitions
    ]
    plateaus = [Plateau(run.from_, run.to, run.communities, run.partition) for run in found.plateaus]
    return with_report(
        Sweep(partitions, found.tolerance, found.stopped, found.seconds, plateaus, found.recommended),
        search.reporter(found),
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
    status: str | None = None
    """Beside a previous hierarchy: "same", "changed" or "born"."""


@dataclass(frozen=True, repr=False)
class Hierarchy(Reportable):
    clusters: list[Cluster]
    """By level. Their numbers are unique across the levels."""
    modularity: float
    """Of level 0."""
    stopped: str
    seconds: float
    changes: Changes | None = None
    """Of all levels."""
    ended: list[int] = field(default_factory=list)
    next_id: int | None = None

    def to_frame(self) -> Any:
        """A pandas table with a row for each node at each of its levels."""
        titles = ["cluster", "level", "parent", "is_final"]
        titles += ["unfinished"] if any(one.unfinished for one in self.clusters) else []
        titles += ["status"] if self.changes else []
        columns = {
            title: [getattr(one, title) for one in self.clusters for _ in one.nodes] for title in titles
        }
        nodes = [node for one in self.clusters for node in one.nodes]
        columns |= {"next_id": [self.next_id] * len(nodes)} if self.next_id else {}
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
    search = prepare(graph, HIERARCHY, split_above=split_above, **options)
    found = _core.hierarchy(*search.arguments())
    names = search.loaded.names
    ids = found.ids.of([one.id for one in found.clusters])
    clusters = [
        Cluster(
            own,
            one.level,
            None if one.parent is None else ids[one.parent],
            one.is_final,
            [names[node] for node in one.nodes],
            one.unfinished,
            one.status or None,
        )
        for own, one in zip(ids, found.clusters, strict=True)
    ]
    changes = Changes(*found.changes.values()) if found.changes else None
    return with_report(
        Hierarchy(
            clusters,
            found.modularity,
            found.stopped,
            found.seconds,
            changes,
            found.ids.of(found.ended),
            found.ids.next,
        ),
        search.reporter(found),
    )
