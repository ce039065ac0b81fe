"""Turns graphs and partitions, as callers give them, into the compiled core's."""

import errno
import os
import warnings
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeAlias, TypeVar

import numpy as np

from . import _core
from ._frames import Read, read_frame, read_table
from ._listings import (
    HowToRead,
    Listing,
    Notice,
    is_missing,
    is_no_label,
    join_layers,
    layers_of,
    listing_of,
    notices,
    number_labels,
    plain_rows,
)
from ._tables import arrow_table_of

PartitionLike: TypeAlias = Mapping[Any, Hashable] | Iterable[Any] | str | os.PathLike[str]
FREE = 2**32 - 1
Held = TypeVar("Held")


@dataclass(frozen=True)
class Loaded:
    core: _core.Graph
    names: Sequence[Hashable]
    plain_names: Sequence[Hashable]
    """Without a mode or a layer."""
    notices: list[str]
    label_order: str | None = None
    encoding: str | None = None

    def read(
        self,
        reader: Callable[..., Held],
        path: str | os.PathLike[str],
        column: str | None,
        nodes_may_differ: bool = True,
    ) -> Held:
        """A partition's file, by one of the core's readers."""
        with notices(column=column, label_order=self.label_order, encoding=self.encoding) as reading:
            return reader(existing(path), self.core, nodes_may_differ, reading)

    def named(self, values: Iterable[Any]) -> dict[Any, Any]:
        return dict(zip(self.names, values, strict=True))

    def look_up(self, given: Mapping[Hashable, Any]) -> list[Any]:
        """Each node's value, or None. A plain name stands for all the copies of a node."""
        return [
            given.get(key, given.get(name)) for key, name in zip(self.names, self.plain_names, strict=True)
        ]

    def roles(self, found: _core.Roles) -> dict[str, dict[Hashable, float]]:
        columns = {name: getattr(found, name) for name in ("within_z", "participation", "flexibility")}
        return {name: self.named(values) for name, values in columns.items() if values}

    def fixed(self, partition: PartitionLike, column: str | None = None) -> list[int]:
        """A label of None, NaN or -1 stands for a free node."""
        if isinstance(partition, str | os.PathLike):
            return self.read(_core.read_fixed, partition, column)
        given = as_mapping(partition, self.names, column)
        unknown = given.keys() - {*self.names, *self.plain_names}
        if unknown and self.core.has_all_nodes():
            raise ValueError(f"the fixed node {next(iter(unknown))!r} is not in the graph")
        labels = self.look_up(given)
        notice_minus_one(labels, "each is free")
        numbers = number_labels(labels)[0]
        return [FREE if is_no_label(label) else number for label, number in zip(labels, numbers, strict=True)]

    def labels(
        self, partition: PartitionLike, column: str | None = None, nodes_may_differ: bool = False
    ) -> tuple[list[int], list[Hashable]]:
        """A partition as one number for each node, and what the caller called each number."""
        if isinstance(partition, str | os.PathLike):
            return number_labels(self.read(_core.read_partition, partition, column, nodes_may_differ))
        given = as_mapping(partition, self.names, column)
        nodes = zip(self.names, self.plain_names, strict=True)
        missing = [key for key, name in nodes if key not in given and name not in given]
        if missing and not nodes_may_differ:
            raise ValueError(f"the node {missing[0]!r} has no community")
        if missing:
            with notices() as reading:
                found = len(self.names) - len(missing)
                _core.check_overlap(max(len(given), found), len(self.names), found, reading)
        labels = self.look_up(given)
        notice_minus_one(labels, "each is alone")
        numbers, names = number_labels(_Alone() if is_no_label(label) else label for label in labels)
        return numbers, [None if isinstance(name, _Alone) else name for name in names]


class _Alone:
    """The label of one node that has none."""


def notice_minus_one(labels: Iterable[Any], fate: str) -> None:
    """To some it is a label, as of a spin."""
    if count := sum(is_no_label(label) and not is_missing(label) for label in labels):
        warnings.warn(f"-1 is no label, and {count} nodes have it: {fate}", Notice, stacklevel=5)


def _vertex_names(partition: Any) -> list[Hashable] | None:
    """Of an igraph clustering."""
    vertices = getattr(getattr(partition, "graph", None), "vs", None)
    keys = [key for key in ("name", "_nx_name") if vertices is not None and key in vertices.attributes()]
    return list(vertices[keys[0]]) if vertices is not None and keys else None


def _column_of(frame: Any, column: str | None) -> Mapping[Hashable, Hashable]:
    """Of a frame such as `to_frame` gives. Of a hierarchy's, the final clusters."""
    frame = frame[frame["is_final"]] if "is_final" in frame else frame
    frame = frame.set_index("node") if "node" in frame else frame
    known = [title for title in ("community", "cluster") if title in frame] or list(frame)
    if column not in frame and (column is not None or len(known) != 1):
        raise ValueError(f"column= must name the frame's partition, among {list(frame)}")
    return dict(frame[column or known[0]].items())


def as_mapping(
    partition: Any, names: Sequence[Hashable] | None = None, column: str | None = None
) -> Mapping[Hashable, Hashable]:
    """Accepts a mapping, a result, a frame, a list of sets of nodes, or one label for each node in order."""
    if hasattr(partition, "select_dtypes"):
        return _column_of(partition, column)
    vertices = _vertex_names(partition)
    if vertices is not None and (names is None or not set(vertices).isdisjoint(names)):
        return dict(zip(vertices, partition.membership, strict=True))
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


def is_by_place(partition: Any) -> bool:
    """Whether it has one label for each node in order, and so names no nodes."""
    if hasattr(partition, "select_dtypes") or _vertex_names(partition) is not None:
        return False
    if hasattr(partition, "membership") or hasattr(partition, "items"):
        return not hasattr(getattr(partition, "membership", partition), "items")
    return not all(isinstance(item, set | frozenset | list) for item in partition)


def existing(path: str | os.PathLike[str]) -> str:
    text = os.fspath(path)
    if text != "-" and not os.path.exists(text):
        raise FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT), text)
    return text


def _make(listing: Listing, how: HowToRead) -> tuple[_core.Graph, _core.Settings]:
    if how.layer is not None and not listing.layer_names:
        raise ValueError(
            "layer= names an attribute or column, and this graph has none; pass a list of graphs"
        )
    directed = listing.directed and not how.bipartite if how.directed is None else how.directed
    sources, targets = np.asarray(listing.sources, np.uint32), np.asarray(listing.targets, np.uint32)
    weights, layers = np.asarray(listing.weights, np.float64), np.asarray(listing.layers, np.uint32)
    if directed and listing.two_way:
        links = sources != targets
        sources, targets = np.append(sources, targets[links]), np.append(targets, sources[links])
        weights = np.append(weights, weights[links]) if weights.size else weights
        layers = np.append(layers, layers[links]) if layers.size else layers
    reading = how.for_core(directed)
    listed = replace(listing, sources=sources, targets=targets, weights=weights, layers=layers)
    return _core.make_graph(listed.for_core(), reading), reading


def _keys(core: _core.Graph, names: Sequence[Hashable], layers: Mapping[str, Hashable]) -> Sequence[Hashable]:
    """A node's key is its name, with its mode if names occur in both, and with its layer if it is a copy."""
    modes, own_layers = core.modes(), core.layers_of_nodes()
    parts: list[Sequence[Hashable]] = [names]
    if modes and len(set(zip(names, modes, strict=True))) > len(set(names)):
        parts.append(modes)
    if own_layers:
        parts.append([layers.get(layer, layer) for layer in own_layers])
    return names if len(parts) == 1 else list(zip(*parts, strict=True))


def _listed(graph: Any, how: HowToRead) -> Read | Listing:
    if hasattr(graph, "select_dtypes"):
        return read_frame(graph, how)
    if table := arrow_table_of(graph):
        return read_table(table, how)
    if isinstance(graph, str | os.PathLike):
        core = _core.read_graph(existing(graph), reading := how.for_text())
        return Read(core, core.names(), {}, reading.notices)
    if (rows := plain_rows(graph, how)) and (
        direct := _core.from_rows(*rows, reading := how.for_core(False))
    ):
        return Read(direct, direct.listed_indices() or range(direct.nodes), {}, reading.notices)
    if layers := layers_of(graph):
        return join_layers(layers, [_listing_of_layer(layer, how) for layer in layers.values()], how)
    return listing_of(graph, how)


def _listing_of_layer(layer: Any, how: HowToRead) -> Listing:
    """The options that concern all the layers wait until those are joined."""
    alone = replace(how, layer=None, coupling=None, ordered=False, largest_component=False)
    if not hasattr(layer, "select_dtypes"):
        return listing_of(layer, alone)
    read = read_frame(layer, alone)
    if isinstance(read, Listing):
        return read
    sources, targets, weights = read.core.edges()
    return Listing(read.names, sources, targets, weights, modes=read.core.modes(), notices=read.notices)


def load(graph: Any, how: HowToRead) -> Loaded:
    read = _listed(graph, how)
    if isinstance(read, Listing):
        core, reading = _make(read, how)
        listed = core.listed_indices()
        names = [read.names[index] for index in listed] if listed else read.names
        read = Read(
            core, names, {str(name): name for name in read.layer_names}, [*read.notices, *reading.notices]
        )
    for notice in read.notices:
        warnings.warn(notice, Notice, stacklevel=4)
    return Loaded(read.core, _keys(read.core, read.names, read.layers), read.names, list(read.notices))
