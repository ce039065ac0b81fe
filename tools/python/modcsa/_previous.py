"""A partition of an earlier version of the graph, as callers give it."""

import os
import warnings
from collections.abc import Hashable, Mapping
from numbers import Real
from typing import Any

from . import _core
from ._graphs import FREE, Loaded, as_mapping
from ._listings import Notice, is_no_label

_MOST_ID = 2**64 - 2**32


def _levels_of(partition: Any, loaded: Loaded, column: str | None) -> list[Mapping[Hashable, Any]]:
    if hasattr(partition, "select_dtypes") and "is_final" in partition:
        return [
            dict(zip(rows["node"], rows["cluster"], strict=True)) for _, rows in partition.groupby("level")
        ]
    if not hasattr(partition, "clusters"):
        return [as_mapping(partition, loaded.names, column)]
    return [
        {node: one.cluster for one in partition.clusters if one.level == level for node in one.nodes}
        for level in range(partition.clusters[-1].level + 1)
    ]


def _is_id(label: Any) -> bool:
    """scanpy keeps its numbers as text."""
    if isinstance(label, str):
        return label.isdecimal() and int(label) <= _MOST_ID
    return isinstance(label, Real) and 0 <= float(label) <= _MOST_ID and float(label).is_integer()


def _next_id(partition: Any) -> int:
    """Of a result, or of its frame."""
    if hasattr(partition, "select_dtypes"):
        return int(partition["next_id"].max()) if "next_id" in partition else 0
    return getattr(partition, "next_id", None) or 0


def previous_of(partition: Any, loaded: Loaded, column: str | None) -> _core.Previous:
    if isinstance(partition, str | os.PathLike):
        return loaded.read(_core.read_previous, partition, column)
    levels = _levels_of(partition, loaded, column)
    given = [
        label
        for label in dict.fromkeys(label for level in levels for label in level.values())
        if not is_no_label(label)
    ]
    are_ids = all(map(_is_id, given))
    if not are_ids:
        message = "the previous labels are not whole numbers, so they are numbered by their first nodes"
        warnings.warn(message, Notice, stacklevel=5)
    previous = _core.Previous()
    numbers = list(map(int, given)) if are_ids else range(len(given))
    ids = dict(zip(given, previous.label(numbers, _next_id(partition)), strict=True))
    aligned = [[ids.get(label, FREE) for label in loaded.look_up(level)] for level in levels]
    present = {*loaded.names, *loaded.plain_names}
    gone = [
        [ids[label] for node, label in level.items() if node not in present and label in ids]
        for level in levels
    ]
    found = len(loaded.names) - aligned[0].count(FREE)
    _core.check_overlap(found + len(gone[0]), len(loaded.names), found, _core.Settings())
    previous.membership, previous.lower_levels = aligned[0], aligned[1:]
    previous.gone, previous.gone_below = gone[0], [label for level in gone[1:] for label in level]
    return previous
