"""Turns graphs, as callers give them, into the compiled core's."""

import errno
import os
import warnings
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from . import _core
from ._frames import Read, read_frame, read_table
from ._listings import HowToRead, Listing, Notice, join_layers, layers_of, listing_of, plain_rows
from ._tables import arrow_table_of


@dataclass(frozen=True)
class Loaded:
    core: _core.Graph
    names: Sequence[Hashable]
    plain_names: Sequence[Hashable]
    """Without a mode or a layer."""
    notices: list[str]

    def named(self, values: Iterable[Any]) -> dict[Any, Any]:
        return dict(zip(self.names, values, strict=True))

    def roles(self, found: _core.Roles) -> dict[str, dict[Hashable, float]]:
        columns = {name: getattr(found, name) for name in ("within_z", "participation", "flexibility")}
        return {name: self.named(values) for name, values in columns.items() if values}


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
