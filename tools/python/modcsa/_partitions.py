"""Lists partitions, as callers give them, for the compiled core, which matches their nodes."""

import os
import warnings
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from itertools import chain
from typing import Any, TypeAlias, TypeVar

from . import _core
from ._graphs import Loaded, existing
from ._listings import Notice, is_missing
from ._options import settings_of
from ._tables import as_text

PartitionLike: TypeAlias = Mapping[Any, Hashable] | Iterable[Any] | str | os.PathLike[str]
Aligned = TypeVar("Aligned")
_NO_LABEL = 2**32 - 1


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


def _levels_of(partition: Any, names: Sequence[Hashable], column: str | None) -> list[Mapping[Hashable, Any]]:
    if hasattr(partition, "select_dtypes") and "is_final" in partition:
        return [
            dict(zip(rows["node"], rows["cluster"], strict=True)) for _, rows in partition.groupby("level")
        ]
    if not hasattr(partition, "clusters"):
        return [as_mapping(partition, names, column)]
    return [
        {node: one.cluster for one in partition.clusters if one.level == level for node in one.nodes}
        for level in range(partition.clusters[-1].level + 1)
    ]


def _next_id(partition: Any) -> int:
    """Of a result, or of its frame."""
    if hasattr(partition, "select_dtypes"):
        return int(partition["next_id"].max()) if "next_id" in partition else 0
    return getattr(partition, "next_id", None) or 0


def _spellings(nodes: Iterable[Hashable]) -> dict[Hashable, str]:
    """A text for each. Nodes that differ, such as 1 and "1", get texts that differ."""
    nodes_by_text: dict[str, Hashable] = {}
    for place, node in enumerate(dict.fromkeys(nodes)):
        text = str(node).encode(errors="backslashreplace").decode()
        nodes_by_text[f"{text} ({place})" if text in nodes_by_text else text] = node
    return {node: text for text, node in nodes_by_text.items()}


def _listed(
    levels: list[Mapping[Hashable, Any]], names: list[str], graph_names: list[str], next_id: int = 0
) -> tuple[_core.Partition, list[Hashable]]:
    """Also gives the caller's label for each of the core's."""
    given = [label for level in levels for label in level.values()]
    labels = [label for label in dict.fromkeys(given) if not is_missing(label) and label not in (-1, "-1")]
    numbers = {label: number for number, label in enumerate(labels)}
    rows = [numbers.get(label, _NO_LABEL) for label in given]
    marked = sum(label not in numbers and not is_missing(label) for label in given)
    depths = [depth for depth, level in enumerate(levels) for _ in level]
    texts = list(map(as_text, labels))
    return _core.Partition(names, rows, texts, marked, depths, next_id, graph_names), labels


def _warning(call: Callable[..., Aligned], *arguments: Any, **options: Any) -> Aligned:
    found = call(*arguments, reading := settings_of(options))
    for notice in reading.notices:
        warnings.warn(notice, Notice, stacklevel=5)
    return found


def aligned(
    align: Callable[..., Aligned], partition: Any, loaded: Loaded, may_differ: bool = True, **options: Any
) -> tuple[Aligned, list[Hashable] | None]:
    """By one of the core's functions. Also gives the caller's labels, unless the partition is a file."""
    if isinstance(partition, str | os.PathLike):
        return _warning(align, existing(partition), loaded.core, may_differ, **options), None
    column = options.get("column")
    if align is _core.align_previous:
        levels = _levels_of(partition, loaded.names, column)
    else:
        levels = [as_mapping(partition, loaded.names, column)]
    # A plain name stands for all the copies of a node.
    nodes = [
        key if key in levels[0] else name for key, name in zip(loaded.names, loaded.plain_names, strict=True)
    ]
    texts = _spellings(chain(nodes, *levels))
    names, graph_names = ([texts[node] for node in side] for side in (chain(*levels), nodes))
    listed, labels = _listed(levels, names, graph_names, _next_id(partition))
    return _warning(align, listed, loaded.core, may_differ), labels


def compared(one: Any, other: Any, label_order: str | None) -> tuple[float, float, float]:
    sides = [(as_mapping(side), is_by_place(side)) for side in (one, other)]
    texts = _spellings(node for given, by_place in sides if not by_place for node in given)
    listed = [
        _listed([given], [] if by_place else [texts[node] for node in given], [])[0]
        for given, by_place in sides
    ]
    return _warning(_core.compare, *listed, label_order=label_order)
