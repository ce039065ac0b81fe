"""What the functions of the package return."""

import os
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Found = TypeVar("Found", bound="Reportable")


class Reportable:
    """It holds on to its graph for the report. A pickle or a copy does not."""

    def write_report(self, path: str | os.PathLike[str]) -> None:
        """Writes a web page that works offline."""
        if "_reporter" not in self.__dict__:
            raise ValueError("a report needs the graph, which a pickled or copied result has left behind")
        Path(path).write_text(self.__dict__["_reporter"](), encoding="utf-8")

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in self.__dict__.items() if name != "_reporter"}


def with_report(found: Found, reporter: Callable[[], str]) -> Found:
    found.__dict__["_reporter"] = reporter
    return found


def frame_of(columns: Any) -> Any:
    import pandas

    return pandas.DataFrame(columns)


@dataclass(frozen=True)
class Progress:
    seconds: float
    quality: float
    generation: int
    evaluations: int


@dataclass(frozen=True)
class Partition:
    """Communities are numbered from 0 by falling size, ties by first node, unless they inherit their ids."""

    membership: dict[Hashable, int] = field(repr=False)
    modularity: float

    @cached_property
    def communities(self) -> list[set[Hashable]]:
        """In the order of their numbers."""
        sets: dict[int, set[Hashable]] = {number: set() for number in sorted(set(self.membership.values()))}
        for node, community in self.membership.items():
            sets[community].add(node)
        return list(sets.values())

    @cached_property
    def labels(self) -> NDArray[np.integer[Any]]:
        """The community of each node, in the graph's order."""
        ids = self.membership.values()
        return np.fromiter(ids, np.int64 if max(ids) < 2**63 else np.uint64, len(ids))


@dataclass(frozen=True)
class Alternative(Partition):
    distance: float
    """Variation of information from the best partition, in nats."""


@dataclass(frozen=True)
class Changes:
    """Since the previous partition: three counts of nodes, and two of communities."""

    added: int
    removed: int
    moved: int
    born: int
    ended: int


@dataclass(frozen=True)
class Significance:
    """The quality beside that of rewired graphs, all by one brief search."""

    samples: int
    observed: float
    mean: float
    deviation: float
    z: float
    p: float
    values: list[float] = field(repr=False)


@dataclass(frozen=True, repr=False)
class Result(Partition, Reportable):
    quality: float
    """The objective: modularity again, or CPM."""
    stopped: str
    device: str
    evaluations: int
    seconds: float
    runs: list[float] = field(repr=False)
    """The quality that each run reached."""
    confidence: dict[Hashable, float] | None = field(repr=False)
    alternatives: list[Alternative] = field(repr=False)
    modes: dict[Hashable, int] | None = field(default=None, repr=False)
    """Of a two-mode graph: 1 or 2 for each node."""
    resolution: float = 1.0
    """As given, or as chosen."""
    changes: Changes | None = None
    significance: Significance | None = None
    roles: dict[str, dict[Hashable, float]] | None = None
    """Each node's value of "within_z", "participation" and, under coupling, "flexibility"."""
    rule: str | None = None
    """That ended a run by itself: "no-gain", "agreement", "work-bound" or "schedule"."""
    isolated: int = 0
    """The communities that are one node without a neighbour."""
    nats_saved: float = float("nan")
    implied_resolution: float = float("nan")
    stability: dict[int, float] | None = None
    """Of each community."""
    next_id: int | None = None
    """The lowest that has never been given out, where it does not follow the highest in use."""

    def to_frame(self) -> Any:
        """A pandas table of each node, its community, and whatever else was asked for."""
        columns: dict[str, Any] = {
            "community": self.membership,
            "mode": self.modes,
            "confidence": self.confidence,
        }
        columns |= self.roles or {}
        columns |= {
            f"alternative_{rank}": other.membership for rank, other in enumerate(self.alternatives[1:], 2)
        }
        values = {name: list(column.values()) for name, column in columns.items() if column}
        if self.stability:
            values["stability"] = [self.stability[label] for label in self.membership.values()]
        if self.next_id:
            values["next_id"] = [self.next_id] * len(self.membership)
        return frame_of({"node": list(self.membership), **values})

    def __repr__(self) -> str:
        return (
            f"Result(modularity={self.modularity:.6f}, {len(self.communities)} communities "
            f"of {len(self.membership)} nodes, stopped={self.stopped!r}, seconds={self.seconds:.2g})"
        )


@dataclass(frozen=True)
class Evaluation:
    modularity: float
    quality: float
    labels: list[Hashable]
    """The caller's community labels by falling size: the order of `sizes` and `block_densities`."""
    sizes: list[int]
    disconnected: int
    block_densities: list[list[float]] = field(repr=False)
    violations: list[str] = field(default_factory=list)
    """A sentence for each constraint that the partition breaks."""
    conductance: list[float] = field(default_factory=list, repr=False)
    roles: dict[str, dict[Hashable, float]] | None = field(default=None, repr=False)


@dataclass(frozen=True)
class Comparison:
    vi: float
    nmi: float
    ari: float
