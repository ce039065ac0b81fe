"""Turns the graph objects of other libraries into the compiled core's, without importing those libraries."""

import errno
import os
import warnings
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _core

PartitionLike: TypeAlias = Mapping[Any, Hashable] | Iterable[Any] | str | os.PathLike[str]


class Notice(UserWarning):
    """Something about the input or the hardware that the command line would print as a notice."""


@dataclass(frozen=True)
class HowToRead:
    directed: bool | None
    weight: str | None
    unweighted: bool
    repeats: str
    largest_component: bool
    source: str | None = None
    destination: str | None = None
    format: str | None = None
    encoding: str | None = None
    header: bool | None = None
    threads: int = 0


@dataclass
class _Listing:
    names: Sequence[Hashable]
    sources: ArrayLike
    targets: ArrayLike
    weights: ArrayLike = ()
    directed: bool = False
    arcs: bool = False


@dataclass(frozen=True)
class Loaded:
    core: _core.Graph
    names: list[Hashable]

    def labels(self, partition: PartitionLike) -> tuple[list[int], list[Hashable]]:
        """A partition as one number for each node, and what the caller called each number."""
        if isinstance(partition, str | os.PathLike):
            return number_labels(_core.read_partition(_existing(partition), self.core))
        given = as_mapping(partition, self.names)
        missing = [name for name in self.names if name not in given]
        if missing:
            raise ValueError(f"the node {missing[0]!r} has no community")
        return number_labels(given[name] for name in self.names)


def number_labels(labels: Iterable[Hashable]) -> tuple[list[int], list[Hashable]]:
    index: dict[Hashable, int] = {}
    return [index.setdefault(label, len(index)) for label in labels], list(index)


def as_mapping(partition: Any, names: Sequence[Hashable] | None = None) -> Mapping[Hashable, Hashable]:
    """Accepts a mapping, a result, a list of sets of nodes, or one label for each node in order."""
    partition = getattr(partition, "membership", partition)
    if hasattr(partition, "items"):
        return dict(partition.items())
    items = list(partition)
    if items and all(isinstance(item, set | frozenset | list) for item in items):
        mapping = {node: label for label, nodes in enumerate(items) for node in nodes}
        if len(mapping) < sum(len(nodes) for nodes in items):
            raise ValueError("a node is in more than one community")
        return mapping
    if names is not None and len(items) != len(names):
        raise ValueError(f"the partition has {len(items)} labels, and the graph has {len(names)} nodes")
    return dict(zip(range(len(items)) if names is None else names, items, strict=True))


def _existing(path: str | os.PathLike[str]) -> str:
    text = os.fspath(path)
    if text != "-" and not os.path.exists(text):
        raise FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT), text)
    return text


def _weights(values: list[Any], how: HowToRead) -> ArrayLike:
    if all(value is None for value in values):
        if how.weight not in ("weight", None):
            raise ValueError(f"no edge has the attribute {how.weight!r}")
        return ()
    return [1.0 if value is None else value for value in values]


def _from_networkx(graph: Any, how: HowToRead) -> _Listing:
    index = {name: node for node, name in enumerate(graph)}
    edges = list(graph.edges(data=True))
    weights = _weights([data.get(how.weight) for _, _, data in edges], how)
    directed = graph.is_directed()
    return _Listing(
        list(index),
        [index[edge[0]] for edge in edges],
        [index[edge[1]] for edge in edges],
        weights,
        directed,
        directed,
    )


def _from_igraph(graph: Any, how: HowToRead) -> _Listing:
    names = graph.vs["name"] if "name" in graph.vs.attributes() else range(graph.vcount())
    if len(set(names)) < graph.vcount():
        raise ValueError("two vertices have one name; make the names unique, or delete the attribute")
    ends = np.array(graph.get_edgelist(), dtype=np.uint32).reshape(-1, 2)
    if not graph.is_directed():
        ends.sort(axis=1)
    weights = _weights(graph.es[how.weight] if how.weight in graph.es.attributes() else [], how)
    return _Listing(names, ends[:, 0], ends[:, 1], weights, graph.is_directed(), graph.is_directed())


def _from_sparse(matrix: Any, how: HowToRead) -> _Listing:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(f"an adjacency matrix must be square, not {matrix.shape}")
    if np.iscomplexobj(matrix):
        raise ValueError("the matrix is complex; pass its magnitudes")
    entries = matrix.tocoo()
    weights = entries.data if how.weight is not None else entries.data != 0
    return _Listing(range(matrix.shape[0]), entries.row, entries.col, weights, arcs=True)


def _from_rows(rows: Iterable[Any], how: HowToRead) -> _Listing:
    index: dict[Hashable, int] = {}
    sources: list[int] = []
    targets, weights = [], []
    for row in rows:
        if isinstance(row, str) or not hasattr(row, "__len__") or len(row) not in (2, 3):
            raise ValueError(
                "an edge is (source, target) or (source, target, weight); "
                "pass an adjacency matrix as a SciPy sparse matrix"
            )
        if any(name is None or name != name for name in row[:2]):
            raise ValueError(f"edge {len(sources)} lacks a node")
        sources.append(index.setdefault(row[0], len(index)))
        targets.append(index.setdefault(row[1], len(index)))
        weight = row[2] if len(row) == 3 and how.weight is not None else None
        weights.append(weight.get(how.weight) if isinstance(weight, Mapping) else weight)
    return _Listing(
        list(index),
        sources,
        targets,
        () if weights.count(None) == len(weights) else [1.0 if w is None else w for w in weights],
    )


def _from_array(array: Any, how: HowToRead) -> _Listing:
    if array.shape == (3, 3) and not array.diagonal().any():
        raise ValueError(
            "this array may be three edges or a matrix; pass a list of tuples, or a SciPy sparse matrix"
        )
    rows = array.tolist()
    if array.ndim == 2 and array.dtype.kind == "f" and np.all(array[:, :2] % 1 == 0):
        rows = [[*map(int, row[:2]), *row[2:]] for row in rows]
    return _from_rows(rows, how)


def _from_frame(frame: Any, how: HowToRead) -> _Listing:
    by_name = {str(column).lower(): column for column in frame.columns}

    def column(name: str) -> Any:
        if name in frame.columns:
            return name
        if name.lower() not in by_name:
            raise ValueError(f"there is no column {name!r}; the columns are {list(frame.columns)}")
        return by_name[name.lower()]

    if len(frame.columns) > 3 and list(frame.columns) == list(frame.index):
        raise ValueError("this frame is an adjacency matrix; pass networkx.from_pandas_adjacency(frame)")
    weighted = how.weight is not None and (how.weight != "weight" or "weight" in by_name)
    weight = [column(how.weight)] if weighted and how.weight is not None else []
    usual = [name for name in frame.columns if name not in weight][:2]
    for pair in (("source", "target"), ("source", "destination"), ("from", "to"), ("src", "dst")):
        if all(name in by_name for name in pair):
            usual = [by_name[name] for name in pair]
    if len(usual) < 2:
        raise ValueError("a frame of edges needs two columns of nodes")
    ends = [
        usual[0] if how.source is None else column(how.source),
        usual[1] if how.destination is None else column(how.destination),
    ]
    if frame[ends].isna().any(axis=None):
        raise ValueError("an edge lacks a node; drop the rows with missing values")
    unused = [name for name in frame.select_dtypes("number").columns if name not in ends]
    if unused and not weighted and how.weight is not None:
        warnings.warn(f"columns not read as weights: {unused} (weight= chooses one)", Notice, stacklevel=5)
    return _from_rows(zip(*(frame[name].tolist() for name in ends + weight), strict=True), how)


def _listing(graph: Any, how: HowToRead) -> _Listing:
    if hasattr(graph, "is_multigraph"):
        return _from_networkx(graph, how)
    if hasattr(graph, "get_edgelist"):
        return _from_igraph(graph, how)
    if hasattr(graph, "tocoo"):
        return _from_sparse(graph, how)
    if hasattr(graph, "select_dtypes"):
        return _from_frame(graph, how)
    if isinstance(graph, np.ndarray):
        return _from_array(graph, how)
    if isinstance(graph, Iterable) and not isinstance(graph, Mapping | bytes):
        return _from_rows(graph, how)
    raise TypeError(
        f"a {type(graph).__name__} is not a graph: pass NetworkX, igraph, a sparse matrix, edges or a path"
    )


def load(graph: Any, how: HowToRead) -> Loaded:
    if isinstance(graph, str | os.PathLike):
        reading = _core.Reading(
            bool(how.directed), how.unweighted, how.repeats, how.largest_component, how.threads
        )
        reading.format, reading.encoding = how.format or "", how.encoding or ""
        reading.source, reading.destination = how.source or "", how.destination or ""
        reading.weight = {None: "none", "weight": ""}.get(how.weight, how.weight or "")
        reading.header = how.header
        core = _core.read_graph(_existing(graph), reading)
        names: list[Hashable] = [core.name(node) for node in range(core.nodes)]
    else:
        listing = _listing(graph, how)
        directed = listing.directed if how.directed is None else how.directed
        sources, targets = np.asarray(listing.sources, np.uint32), np.asarray(listing.targets, np.uint32)
        weights = np.asarray(listing.weights, np.float64)
        if directed and hasattr(graph, "is_directed") and not listing.directed:
            links = sources != targets
            sources, targets = np.append(sources, targets[links]), np.append(targets, sources[links])
            weights = np.append(weights, weights[links]) if weights.size else weights
        reading = _core.Reading(directed, how.unweighted, how.repeats, how.largest_component, how.threads)
        core = _core.make_graph(
            len(listing.names),
            np.ascontiguousarray(sources),
            np.ascontiguousarray(targets),
            np.ascontiguousarray(weights),
            listing.arcs,
            reading,
        )
        names = [listing.names[core.listed_index(node)] for node in range(core.nodes)]
    for notice in reading.notices:
        warnings.warn(notice, Notice, stacklevel=3)
    return Loaded(core, names)
