from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

version: str

class Error(ValueError): ...
class DeviceError(RuntimeError): ...

class Reading:
    format: str
    encoding: str
    source: str
    destination: str
    weight: str
    header: bool | None
    layer: str
    member: str
    separator: str
    decimal: str
    split: str
    notices: list[str]
    def set_objective(
        self, negatives: str, bipartite: bool, coupling: float | None, ordered: bool, /
    ) -> None: ...
    def __init__(
        self, directed: bool, unweighted: bool, repeats: str, largest_component: bool, threads: int, /
    ) -> None: ...

class Graph:
    listed_nodes: int
    nodes: int
    def name(self, node: int, /) -> str: ...
    def listed_indices(self) -> list[int]: ...
    def edges(self) -> tuple[list[int], list[int], list[float]]: ...
    def has_all_nodes(self) -> bool: ...
    def modes(self) -> list[int]: ...
    def layers_of_nodes(self) -> list[str]: ...

class Previous:
    membership: list[int]
    move_cost: float
    gone: list[int]
    lower_levels: list[list[int]]
    first_new_id: int

class Changes:
    def values(self) -> tuple[int, int, int, int, int]: ...

class Significance:
    def values(self) -> tuple[int, float, float, float, float, float, list[float]]: ...

class Roles:
    within_z: list[float]
    participation: list[float]
    flexibility: list[float]

class Options:
    previous: Previous
    significance: int
    roles: bool
    seed: int
    runs: int
    time_limit: float | None
    target: float | None
    init: list[int]
    parameters: dict[str, float]
    threads: int
    device: str
    require_gpu: bool
    checkpoint: str
    confidence: bool
    alternatives: int
    communities: int
    def __init__(self, method: str, preset: str, objective: str, resolution: float, /) -> None: ...
    def constrain(self, fixed: list[int], max_size: int, max_communities: int, min_size: int, /) -> None: ...
    def validate(self) -> None: ...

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

class SweptPartition:
    labels: NDArray[np.uint32]
    intercept: float
    slope: float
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
    seconds: float
    stopped: str

class EdgeList:
    names: list[str]

class Cluster:
    unfinished: bool
    id: int
    nodes: list[int]
    level: int
    parent: int | None
    is_final: bool

class Hierarchy:
    changes: Changes | None
    clusters: list[Cluster]
    modularity: float
    seconds: float
    stopped: str

_Notify: TypeAlias = Callable[[str], None]
_Report: TypeAlias = Callable[[float, float, int, int], bool]

def from_rows(
    offsets: NDArray[Any], columns: NDArray[Any], values: NDArray[Any], reading: Reading, /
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
    /,
) -> EdgeList: ...
def make_graph(edges: EdgeList, reading: Reading, /) -> Graph: ...
def read_graph(path: str, reading: Reading, /) -> Graph: ...
def read_partition(
    path: str, graph: Graph, column: str, may_differ: bool, order: str, reading: Reading, /
) -> list[int]: ...
def read_fixed(
    path: str, graph: Graph, column: str, may_differ: bool, order: str, reading: Reading, /
) -> list[int]: ...
def align_by_place(
    labels: Sequence[int], other: Sequence[int], names: Sequence[str], order: str, /
) -> list[int]: ...
def read_long_frame(text: str, reading: Reading, whole: EdgeList, /) -> Graph: ...
def check_overlap(own: int, others: int, common: int, reading: Reading, /) -> None: ...
def number_ends(
    sources: NDArray[np.int64], targets: NDArray[np.int64], numbers: NDArray[np.uint32], /
) -> list[int]: ...
def number_names(
    text: NDArray[np.uint8], offsets: NDArray[np.int64], numbers: NDArray[np.uint32], /
) -> list[str] | None: ...
def read_frame(text: str, reading: Reading, /) -> tuple[Graph, list[int | None], bool]: ...
def parameter_names() -> list[str]: ...
def compare(one: Sequence[int], other: Sequence[int], /) -> tuple[float, float, float]: ...
def evaluate(
    graph: Graph, membership: Sequence[int], options: Options, /
) -> tuple[float, float, list[int], list[int], int, list[list[float]], list[str], list[float]]: ...
def search(graph: Graph, options: Options, notify: _Notify, progress: _Report, /) -> Result: ...
def sweep(
    graph: Graph,
    options: Options,
    notify: _Notify,
    progress: _Report,
    low: float,
    high: float,
    tolerance: float | None,
    /,
) -> Sweep: ...
def hierarchy(
    graph: Graph, options: Options, notify: _Notify, progress: _Report, split_above: int, /
) -> Hierarchy: ...
def read_previous(
    path: str, graph: Graph, column: str, may_differ: bool, order: str, reading: Reading, /
) -> Previous: ...
def roles(graph: Graph, membership: Sequence[int], /) -> Roles: ...
def report(
    graph: Graph, options: Options, found: Result | Sweep | Hierarchy, title: str, names: list[str], /
) -> str: ...
