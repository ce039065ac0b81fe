"""A partition of an earlier version of the graph, as callers give it."""

import os
import warnings
from collections.abc import Hashable, Mapping
from numbers import Real
from typing import Any

from . import _core
from ._graphs import FREE, Loaded, as_mapping
from ._listings import Notice, is_no_label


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
        return label.isdecimal() and int(label) < 2**31 - 1
    return isinstance(label, Real) and 0 <= float(label) < 2**31 - 1 and float(label).is_integer()


def _ids_of(levels: list[Mapping[Hashable, Any]]) -> dict[Any, int]:
    labels = dict.fromkeys(label for level in levels for label in level.values())
    given = [label for label in labels if not is_no_label(label)]
    if all(map(_is_id, given)):
        return {label: int(label) for label in given}
    message = (
        "the previous labels are not whole numbers, so they are numbered in the order of their first nodes"
    )
    warnings.warn(message, Notice, stacklevel=6)
    return {label: number for number, label in enumerate(given)}


def previous_of(partition: Any, loaded: Loaded, column: str | None) -> _core.Previous:
    if isinstance(partition, str | os.PathLike):
        return loaded.read(_core.read_previous, partition, column)
    levels = _levels_of(partition, loaded, column)
    ids = _ids_of(levels)
    aligned = [[ids.get(label, FREE) for label in loaded.look_up(level)] for level in levels]
    present = {*loaded.names, *loaded.plain_names}
    gone = [ids[label] for node, label in levels[0].items() if node not in present and label in ids]
    found = len(loaded.names) - aligned[0].count(FREE)
    _core.check_overlap(
        found + len(gone), len(loaded.names), found, _core.Reading(False, False, "once", False, 0)
    )
    previous = _core.Previous()
    previous.membership, previous.lower_levels = aligned[0], aligned[1:]
    previous.gone, previous.first_new_id = gone, max(ids.values(), default=-1) + 1
    return previous
