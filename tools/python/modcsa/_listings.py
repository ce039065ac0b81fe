"""Lists the edges of other libraries' graph objects, without importing those libraries."""

import warnings
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._options import settings_of


class Notice(UserWarning):
    """Something about the input or the hardware that the command line would print as a notice."""


@dataclass(frozen=True)
class HowToRead:
    """The options that Python's own readers look at, and the others."""

    directed: bool | None = None
    weight: str | None = "weight"
    largest_component: bool = False
    source: str | None = None
    format: str | None = None
    negatives: str = "refuse"
    bipartite: bool = False
    layer: str | None = None
    coupling: float | None = None
    ordered: bool = False
    others: Mapping[str, Any] = field(default_factory=dict)

    def for_core(self, directed: bool) -> _core.Settings:
        own = {name: value for name, value in vars(self).items() if name != "others"}
        weight = {None: "none", "weight": None}.get(self.weight, self.weight)
        return settings_of({**self.others, **own, "directed": directed, "weight": weight})

    def for_text(self) -> _core.Settings:
        return self.for_core(bool(self.directed))


@dataclass
class Listing:
    names: Sequence[Hashable]
    sources: ArrayLike
    targets: ArrayLike
    weights: ArrayLike = ()
    directed: bool = False
    arcs: bool = False
    two_way: bool = False
    """Whether it says that its edges have no direction."""
    modes: ArrayLike = ()
    layers: ArrayLike = ()
    layer_names: Sequence[Hashable] = ()
    notices: Sequence[str] = ()
    dense: bool = False

    def for_core(self) -> _core.EdgeList:
        return _core.make_list(
            len(self.names),
            np.ascontiguousarray(self.sources, np.uint32),
            np.ascontiguousarray(self.targets, np.uint32),
            np.ascontiguousarray(self.weights, np.float64),
            np.ascontiguousarray(self.layers, np.uint32),
            [str(name) for name in self.layer_names],
            np.ascontiguousarray(self.modes, np.uint8),
            self.arcs,
            self.dense,
        )

    def in_layers(self, layers: Iterable[Any]) -> "Listing":
        numbers, names = number_labels(layers)
        if any(map(is_missing, names)):
            raise ValueError("an edge lacks the attribute or value that layer= names")
        return replace(self, layers=numbers, layer_names=names)


def is_missing(value: Any) -> bool:
    """None, NaN, and pandas' NA and NaT."""
    return value is None or type(value).__name__ == "NAType" or bool(value != value)


def number_labels(labels: Iterable[Hashable]) -> tuple[list[int], list[Hashable]]:
    index: dict[Hashable, int] = {}
    return [index.setdefault(label, len(index)) for label in labels], list(index)


def _modes(values: list[Any], directed: bool, attribute: str) -> ArrayLike:
    if directed and all(value is None for value in values):
        return ()
    kinds = set(values)
    if None in kinds or len(kinds) != 2:
        raise ValueError(f"bipartite=True needs the attribute {attribute!r} on every node, with two values")
    first = min(kinds)
    return [1 if value == first else 2 for value in values]


def _weights(values: list[Any], how: HowToRead) -> ArrayLike:
    if any(type(value).__name__ == "NAType" for value in values):
        raise ValueError(f"an edge's {how.weight!r} is pandas.NA; give it a number, or pass weight=None")
    if all(value is None for value in values):
        if how.weight not in ("weight", None):
            raise ValueError(f"no edge has the attribute {how.weight!r}")
        return ()
    return [1.0 if value is None else value for value in values]


def _weight_among(attributes: Iterable[Any], how: HowToRead) -> str | None:
    """As in a file, `Weight` is the weight where no edge has `weight`."""
    names = sorted({name for name in attributes if isinstance(name, str) and name.lower() == "weight"})
    if how.weight != "weight" or not names or "weight" in names:
        return how.weight
    warnings.warn(
        f"the weights are the attribute {names[0]!r} (weight=None ignores them)", Notice, stacklevel=9
    )
    return names[0]


def _from_networkx(graph: Any, how: HowToRead) -> Listing:
    index = {name: node for node, name in enumerate(graph)}
    edges = list(graph.edges(data=True))
    weight = _weight_among(set().union(*(data for _, _, data in edges)), how)
    weights = _weights([data.get(weight) for _, _, data in edges], how)
    directed = graph.is_directed()
    ends = [[index[edge[end]] for edge in edges] for end in (0, 1)]
    listing = Listing(list(index), ends[0], ends[1], weights, directed, directed, not directed)
    if how.bipartite:
        listing.modes = _modes([mode for _, mode in graph.nodes(data="bipartite")], directed, "bipartite")
    return listing if how.layer is None else listing.in_layers(data.get(how.layer) for _, _, data in edges)


def _from_igraph(graph: Any, how: HowToRead) -> Listing:
    names = graph.vs["name"] if "name" in graph.vs.attributes() else range(graph.vcount())
    if len(set(names)) < graph.vcount():
        raise ValueError("two vertices have one name; make the names unique, or delete the attribute")
    ends = np.array(graph.get_edgelist(), dtype=np.uint32).reshape(-1, 2)
    if not graph.is_directed():
        ends.sort(axis=1)
    weight = _weight_among(graph.es.attributes(), how)
    weights = _weights(graph.es[weight] if weight in graph.es.attributes() else [], how)
    directed = graph.is_directed()
    listing = Listing(names, ends[:, 0], ends[:, 1], weights, directed, directed, not directed)
    if how.bipartite:
        listing.modes = _modes(
            graph.vs["type"] if "type" in graph.vs.attributes() else [None], directed, "type"
        )
    if how.layer is None:
        return listing
    return listing.in_layers(graph.es[how.layer] if how.layer in graph.es.attributes() else [None])


def _summed(matrix: Any) -> Any:
    """An entry of a sparse matrix may be stored in several parts."""
    if matrix.has_canonical_format:
        return matrix
    summed = matrix.copy()
    summed.sum_duplicates()
    return summed


def plain_rows(matrix: Any, how: HowToRead) -> tuple[Any, Any, Any] | None:
    """The three arrays of a compressed matrix, if the core may be able to take them as they are."""
    if not hasattr(matrix, "tocoo") or matrix.format not in ("csr", "csc") or matrix.ndim != 2:
        return None
    if matrix.shape[0] != matrix.shape[1] or matrix.dtype.kind not in "biuf":
        return None
    if how.directed or how.bipartite or how.layer is not None or how.weight is None:
        return None
    rows = _summed(matrix)
    values = np.ascontiguousarray(rows.data, np.float32 if rows.dtype == np.float32 else np.float64)
    return np.ascontiguousarray(rows.indptr, rows.indices.dtype), np.ascontiguousarray(rows.indices), values


def listing_of_matrix(matrix: Any, how: HowToRead) -> Listing:
    """Under `bipartite` the columns are numbered on from the rows."""
    if len(matrix.shape) != 2 or (matrix.shape[0] != matrix.shape[1] and not how.bipartite):
        raise ValueError(f"an adjacency matrix must be square, not {matrix.shape}; or pass bipartite=True")
    if np.iscomplexobj(matrix):
        raise ValueError("the matrix is complex; pass its magnitudes")
    if hasattr(matrix, "tocoo"):
        entries = _summed(matrix.tocsr()).tocoo()
        rows, columns, values = entries.row, entries.col, entries.data
    else:
        dense = np.asarray(np.ma.filled(matrix, 0), np.float64)
        if np.isnan(dense).any():
            raise ValueError("the matrix has missing values; set them to 0, as numpy.nan_to_num does")
        rows, columns = dense.nonzero()
        values = dense[rows, columns]
    if how.weight is None:
        values = values != 0 if how.negatives == "refuse" else np.sign(values.astype(np.float64))
    if not how.bipartite:
        return Listing(
            range(matrix.shape[0]), rows, columns, values, arcs=True, dense=not hasattr(matrix, "tocoo")
        )
    modes = np.repeat([1, 2], matrix.shape)
    return Listing(range(len(modes)), rows, columns + matrix.shape[0], values, modes=modes)


def _from_rows(rows: Iterable[Any], how: HowToRead) -> Listing:
    index: dict[Hashable, int] = {}
    sources: list[int] = []
    targets, weights = [], []
    for row in rows:
        if isinstance(row, str) or not hasattr(row, "__len__") or len(row) not in (2, 3):
            raise ValueError(
                "an edge is (source, target) or (source, target, weight); "
                "pass an adjacency matrix as a NumPy array or a SciPy sparse matrix"
            )
        if any(map(is_missing, row[:2])):
            raise ValueError(f"edge {len(sources)} lacks a node")
        sources.append(index.setdefault(row[0], len(index)))
        targets.append(index.setdefault(row[1], len(index)))
        weight = row[2] if len(row) == 3 and how.weight is not None else None
        weights.append(weight.get(how.weight) if isinstance(weight, Mapping) else weight)
    return Listing(list(index), sources, targets, _weights(weights, replace(how, weight="weight")))


def _from_array(array: Any, how: HowToRead) -> Listing:
    if array.ndim == 2 and array.dtype.kind in "biufc":
        square = array.shape[0] == array.shape[1]
        if array.shape[1] > 3 or (square and how.negatives != "refuse" and np.allclose(array, array.T)):
            return listing_of_matrix(array, how)
        if how.bipartite and (np.any(array[:, :2] % 1) or np.mean(array == 0) >= 0.25):
            return listing_of_matrix(array, how)
        if how.bipartite:
            raise ValueError(
                "this array may be edges or a matrix; pass a list of tuples, or a SciPy sparse matrix"
            )
    if array.shape == (3, 3) and not array.diagonal().any():
        raise ValueError(
            "this array may be three edges or a matrix; pass a list of tuples, or a SciPy sparse matrix"
        )
    array = np.ma.compress_rows(array) if np.ma.is_masked(array) and array.ndim == 2 else array  # type: ignore[no-untyped-call]
    rows = array.tolist()
    if array.ndim == 2 and array.dtype.kind == "f" and np.all(array[:, :2] % 1 == 0):
        rows = [[*map(int, row[:2]), *row[2:]] for row in rows]
    return _from_rows(rows, how)


def _is_graph(item: Any) -> bool:
    marks = ("is_multigraph", "get_edgelist", "tocoo")
    return any(hasattr(item, mark) for mark in marks) or len(getattr(item, "shape", ())) == 2


def layers_of(graph: Any) -> Mapping[Hashable, Any] | None:
    """Of a list or a dict of graphs."""
    if isinstance(graph, Mapping) and graph and all(map(_is_graph, graph.values())):
        return graph
    if (isinstance(graph, list | tuple) and graph and _is_graph(graph[0])) or getattr(graph, "ndim", 0) == 3:
        return dict(enumerate(graph))
    return None


def join_layers(layers: Mapping[Hashable, Any], parts: Sequence[Listing], how: HowToRead) -> Listing:
    """`parts` lists each layer. Nodes of one name are one node."""
    if (
        len({part.directed for part in parts}) > 1
        or len({len(np.asarray(part.modes)) > 0 for part in parts}) > 1
    ):
        raise ValueError("the layers must be of one kind: all directed or none, and all with modes or none")
    if (
        len(
            {
                layer.shape
                for layer in layers.values()
                if hasattr(layer, "tocoo") or isinstance(layer, np.ndarray)
            }
        )
        > 1
        and how.bipartite
    ):
        raise ValueError("the matrices of two-mode layers must have one shape")
    index: dict[tuple[Hashable, int], int] = {}
    ends: list[list[Any]] = [[], []]
    weights = []
    for part in parts:
        modes = np.asarray(part.modes).tolist() or [0] * len(part.names)
        numbers = np.array(
            [index.setdefault(node, len(index)) for node in zip(part.names, modes, strict=True)]
        )
        for found, own in zip(ends, (part.sources, part.targets), strict=True):
            found.append(numbers[np.asarray(own, np.int64)])
        given = np.asarray(part.weights, np.float64)
        weights.append(given if given.size else np.ones(len(ends[0][-1])))
    return replace(
        parts[0],
        names=[name for name, _ in index],
        sources=np.concatenate(ends[0]),
        targets=np.concatenate(ends[1]),
        weights=np.concatenate(weights) if any(np.size(part.weights) for part in parts) else (),
        modes=[mode for _, mode in index if mode],
        layers=np.repeat(range(len(parts)), [len(part) for part in weights]),
        layer_names=list(layers),
        notices=list(dict.fromkeys(notice for part in parts for notice in part.notices)),
    )


def listing_of(graph: Any, how: HowToRead) -> Listing:
    if hasattr(graph, "is_multigraph"):
        return _from_networkx(graph, how)
    if hasattr(graph, "get_edgelist"):
        return _from_igraph(graph, how)
    if hasattr(graph, "tocoo"):
        return listing_of_matrix(graph, how)
    if isinstance(graph, np.ndarray):
        return _from_array(graph, how)
    if isinstance(graph, Iterable) and not isinstance(graph, Mapping | bytes):
        return _from_rows(graph, how)
    raise TypeError(
        f"a {type(graph).__name__} is not a graph: pass NetworkX, igraph, a sparse matrix, edges or a path"
    )
