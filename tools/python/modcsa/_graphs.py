"""Turns graphs and partitions, as callers give them, into the compiled core's."""

import errno
import os
import warnings
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from . import _core
from ._listings import HowToRead, Listing, Notice, is_missing, listing_of, notices, number_labels, plain_rows

PartitionLike: TypeAlias = Mapping[Any, Hashable] | Iterable[Any] | str | os.PathLike[str]
FREE = 2**32 - 1


@dataclass(frozen=True)
class Loaded:
    core: _core.Graph
    names: Sequence[Hashable]
    plain_names: Sequence[Hashable]
    """Without a mode or a layer."""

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
        """A label of None stands for a free node."""
        if isinstance(partition, str | os.PathLike):
            with notices() as reading:
                return _core.read_fixed(existing(partition), self.core, column or "", reading)
        given = as_mapping(partition, self.names)
        unknown = given.keys() - {*self.names, *self.plain_names}
        if unknown and self.core.has_all_nodes():
            raise ValueError(f"the fixed node {next(iter(unknown))!r} is not in the graph")
        labels = self.look_up(given)
        numbers = number_labels(labels)[0]
        return [FREE if is_missing(label) else number for label, number in zip(labels, numbers, strict=True)]

    def labels(
        self, partition: PartitionLike, column: str | None = None, nodes_may_differ: bool = False
    ) -> tuple[list[int], list[Hashable]]:
        """A partition as one number for each node, and what the caller called each number."""
        if isinstance(partition, str | os.PathLike):
            with notices() as reading:
                path = existing(partition)
                return number_labels(
                    _core.read_partition(path, self.core, column or "", nodes_may_differ, reading)
                )
        given = as_mapping(partition, self.names)
        nodes = zip(self.names, self.plain_names, strict=True)
        missing = [key for key, name in nodes if key not in given and name not in given]
        if missing and not nodes_may_differ:
            raise ValueError(f"the node {missing[0]!r} has no community")
        if missing:
            with notices() as reading:
                found = len(self.names) - len(missing)
                _core.check_overlap(max(len(given), found), len(self.names), found, reading)
        alone = {key: object() for key in missing}
        return number_labels(self.look_up({**given, **alone}))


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


def is_by_place(partition: Any) -> bool:
    """Whether it has one label for each node in order, and so names no nodes."""
    if hasattr(partition, "membership") or hasattr(partition, "items"):
        return not hasattr(getattr(partition, "membership", partition), "items")
    return not all(isinstance(item, set | frozenset | list) for item in partition)


def existing(path: str | os.PathLike[str]) -> str:
    text = os.fspath(path)
    if text != "-" and not os.path.exists(text):
        raise FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT), text)
    return text


def _reading(how: HowToRead, directed: bool) -> _core.Reading:
    reading = _core.Reading(directed, how.unweighted, how.repeats, how.largest_component, how.threads)
    reading.set_objective(how.negatives, how.bipartite, how.coupling, how.ordered)
    return reading


def _read(path: str | os.PathLike[str], how: HowToRead) -> tuple[_core.Graph, _core.Reading]:
    reading = _reading(how, bool(how.directed))
    reading.format, reading.encoding = how.format or "", how.encoding or ""
    reading.source, reading.destination = how.source or "", how.destination or ""
    reading.weight = {None: "none", "weight": ""}.get(how.weight, how.weight or "")
    reading.header, reading.layer = how.header, how.layer or ""
    reading.member, reading.separator = how.member or "", how.separator or ""
    reading.decimal, reading.split = how.decimal or "", how.split or ""
    return _core.read_graph(existing(path), reading), reading


def _make(listing: Listing, how: HowToRead) -> tuple[_core.Graph, _core.Reading]:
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
    reading = _reading(how, directed)
    core = _core.make_graph(
        len(listing.names),
        np.ascontiguousarray(sources),
        np.ascontiguousarray(targets),
        np.ascontiguousarray(weights),
        np.ascontiguousarray(layers),
        [str(name) for name in listing.layer_names],
        np.ascontiguousarray(listing.modes, np.uint8),
        listing.arcs,
        reading,
    )
    return core, reading


def _keys(core: _core.Graph, names: Sequence[Hashable], layers: Mapping[str, Hashable]) -> Sequence[Hashable]:
    """A node's key is its name, with its mode if names occur in both, and with its layer if it is a copy."""
    modes, own_layers = core.modes(), core.layers_of_nodes()
    parts: list[Sequence[Hashable]] = [names]
    if modes and len(set(zip(names, modes, strict=True))) > len(set(names)):
        parts.append(modes)
    if own_layers:
        parts.append([layers.get(layer, layer) for layer in own_layers])
    return names if len(parts) == 1 else list(zip(*parts, strict=True))


def load(graph: Any, how: HowToRead) -> Loaded:
    names: Sequence[Hashable]
    layers = {}
    if isinstance(graph, str | os.PathLike):
        core, reading = _read(graph, how)
        names = [core.name(node) for node in range(core.nodes)]
    elif (rows := plain_rows(graph, how)) and (
        direct := _core.from_rows(*rows, reading := _reading(how, False))
    ):
        core = direct
        names = core.listed_indices() or range(core.nodes)
    else:
        listing = listing_of(graph, how)
        core, reading = _make(listing, how)
        listed = core.listed_indices()
        names = [listing.names[index] for index in listed] if listed else listing.names
        layers = {str(name): name for name in listing.layer_names}
    for notice in reading.notices:
        warnings.warn(notice, Notice, stacklevel=4)
    return Loaded(core, _keys(core, names, layers), names)
