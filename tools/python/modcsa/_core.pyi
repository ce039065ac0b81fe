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
    nodes: int
    def name(self, node: int, /) -> str: ...
    def listed_indices(self) -> list[int]: ...
    def has_all_nodes(self) -> bool: ...
    def modes(self) -> list[int]: ...
    def layers_of_nodes(self) -> list[str]: ...

class Options:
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
    def constrain(self, fixed: list[int], max_size: int, max_communities: int, /) -> None: ...
    def validate(self) -> None: ...

class Alternative:
    membership: list[int]
    modularity: float
    distance: float

class Result:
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

class Cluster:
    nodes: list[int]
    level: int
    parent: int | None
    is_final: bool

class Hierarchy:
    clusters: list[Cluster]
    modularity: float
    seconds: float
    stopped: str

_Notify: TypeAlias = Callable[[str], None]
_Report: TypeAlias = Callable[[float, float, int, int], bool]

def from_rows(
    offsets: NDArray[Any], columns: NDArray[Any], values: NDArray[Any], reading: Reading, /
) -> Graph | None: ...
def make_graph(
    nodes: int,
    sources: NDArray[np.uint32],
    targets: NDArray[np.uint32],
    weights: NDArray[np.float64],
    layers: NDArray[np.uint32],
    layer_names: list[str],
    modes: NDArray[np.uint8],
    arcs: bool,
    reading: Reading,
    /,
) -> Graph: ...
def read_graph(path: str, reading: Reading, /) -> Graph: ...
def read_partition(
    path: str, graph: Graph, column: str, may_differ: bool, reading: Reading, /
) -> list[int]: ...
def read_fixed(path: str, graph: Graph, column: str, reading: Reading, /) -> list[int]: ...
def check_overlap(own: int, others: int, common: int, reading: Reading, /) -> None: ...
def choose_ends(first_rows: str, reading: Reading, /) -> tuple[int, int]: ...
def compare(one: Sequence[int], other: Sequence[int], /) -> tuple[float, float, float]: ...
def evaluate(
    graph: Graph, membership: Sequence[int], options: Options, /
) -> tuple[float, float, list[int], list[int], int, list[list[float]], list[str]]: ...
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
