from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

version: str

class Error(ValueError): ...
class DeviceError(RuntimeError): ...

class Settings:
    notices: list[str]
    def set(self, name: str, value: str, /) -> None: ...
    def validate(self) -> None: ...
    def set_parameters(self, values: dict[str, float], /) -> None: ...
    def set_init(self, labels: Sequence[int], /) -> None: ...
    def set_fixed(self, labels: Sequence[int], /) -> None: ...
    def set_previous(self, previous: Previous, /) -> None: ...

class Heading:
    def __init__(self, title: str, names: list[str], settings: Settings, notices: list[str], /) -> None: ...

class Ids:
    next: int | None
    def of(self, labels: Sequence[int], /) -> list[int]: ...

class Graph:
    listed_nodes: int
    nodes: int
    def names(self) -> list[str]: ...
    def listed_indices(self) -> list[int]: ...
    def edges(self) -> tuple[list[int], list[int], list[float]]: ...
    def modes(self) -> list[int]: ...
    def layers_of_nodes(self) -> list[str]: ...

class Previous: ...

class Partition:
    def __init__(
        self,
        names: list[str],
        labels: list[int],
        label_names: list[str],
        marked: int,
        levels: list[int],
        next_id: int,
        graph_names: list[str],
        /,
    ) -> None: ...

class Changes:
    def values(self) -> tuple[int, int, int, int, int]: ...

class Significance:
    def values(self) -> tuple[int, float, float, float, float, float, list[float]]: ...

class Roles:
    within_z: list[float]
    participation: list[float]
    flexibility: list[float]

class Alternative:
    membership: list[int]
    modularity: float
    distance: float

class Result:
    changes: Changes | None
    significance: Significance | None
    roles: Roles
    labels: NDArray[np.uint32]
    resolution: float
    modularity: float
    quality: float
    evaluations: int
    device: str
    seconds: float
    confidence: list[float]
    alternatives: list[Alternative]
    stopped: str
    runs: list[float]
    rule: str
    isolated: int
    nats_saved: float
    implied_resolution: float
    stability: list[float]
    ids: Ids

class SweptPartition:
    labels: NDArray[np.uint32]
    intercept: float
    slope: float
    nats_saved: float
    from_: float
    to: float

class Plateau:
    from_: float
    to: float
    communities: int
    partition: int

class Sweep:
    plateaus: list[Plateau]
    partitions: list[SweptPartition]
    tolerance: float
    recommended: int | None
    seconds: float
    stopped: str

class EdgeList: ...

class Cluster:
    unfinished: bool
    status: str
    id: int
    nodes: list[int]
    level: int
    parent: int | None
    is_final: bool

class Hierarchy:
    changes: Changes | None
    clusters: list[Cluster]
    ended: list[int]
    ids: Ids
    modularity: float
    seconds: float
    stopped: str

_Notify: TypeAlias = Callable[[str], None]
_Report: TypeAlias = Callable[[float, float, int, int], bool]

def from_rows(
    offsets: NDArray[Any], columns: NDArray[Any], values: NDArray[Any], reading: Settings, /
) -> Graph | None: ...
def make_list(
    nodes: int,
    sources: NDArray[np.uint32],
    targets: NDArray[np.uint32],
    weights: NDArray[np.float64],
    layers: NDArray[np.uint32],
    layer_names: list[str],
    modes: NDArray[np.uint8],
    arcs: bool,
    dense: bool,
    /,
) -> EdgeList: ...
def make_graph(edges: EdgeList, reading: Settings, /) -> Graph: ...
def read_graph(path: str, reading: Settings, /) -> Graph: ...
def align(given: str | Partition, graph: Graph, may_differ: bool, reading: Settings, /) -> list[int]: ...
def align_some(given: str | Partition, graph: Graph, may_differ: bool, reading: Settings, /) -> list[int]: ...
def align_previous(
    given: str | Partition, graph: Graph, may_differ: bool, reading: Settings, /
) -> Previous: ...
def read_frame(
    titles: list[str], rows: int, fetch: Callable[[int, int], tuple[NDArray[Any], ...]], reading: Settings, /
) -> tuple[Graph, int | None, int | None, int | None]: ...
def options() -> list[tuple[str, str, str, int, str, str, str]]: ...
def parameter_names() -> list[str]: ...
def compare(one: Partition, other: Partition, reading: Settings, /) -> tuple[float, float, float]: ...
def evaluate(
    graph: Graph, membership: Sequence[int], options: Settings, /
) -> tuple[float, float, list[int], list[int], int, list[list[float]], list[str], list[float]]: ...
def search(graph: Graph, options: Settings, notify: _Notify, progress: _Report, /) -> Result: ...
def sweep(
    graph: Graph,
    options: Settings,
    notify: _Notify,
    progress: _Report,
    /,
) -> Sweep: ...
def hierarchy(graph: Graph, options: Settings, notify: _Notify, progress: _Report, /) -> Hierarchy: ...
def roles(graph: Graph, membership: Sequence[int], /) -> Roles: ...
def report(
    graph: Graph, options: Settings, found: Result | Sweep | Hierarchy, heading: Heading, /
) -> str: ...
