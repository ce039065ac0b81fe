"""What the functions of the package return."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True)
class Progress:
    seconds: float
    quality: float
    generation: int
    evaluations: int


@dataclass(frozen=True)
class Partition:
    """Communities are numbered from 0 by falling size, ties by first node."""

    membership: dict[Hashable, int] = field(repr=False)
    modularity: float

    @cached_property
    def communities(self) -> list[set[Hashable]]:
        sets: list[set[Hashable]] = [set() for _ in range(max(self.membership.values()) + 1)]
        for node, community in self.membership.items():
            sets[community].add(node)
        return sets

    @cached_property
    def labels(self) -> NDArray[np.int64]:
        """The community of each node, in the graph's order."""
        return np.fromiter(self.membership.values(), np.int64, len(self.membership))


@dataclass(frozen=True)
class Alternative(Partition):
    distance: float
    """Variation of information from the best partition, in nats."""


@dataclass(frozen=True, repr=False)
class Result(Partition):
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
    """As given, or as chosen for a number of communities."""

    def __repr__(self) -> str:
        return (
            f"Result(modularity={self.modularity:.6f}, {self.labels.max() + 1} communities "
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


@dataclass(frozen=True)
class Comparison:
    vi: float
    nmi: float
    ari: float
