"""Data frames, read by the rules for a table in a file."""

from collections.abc import Hashable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

from . import _core
from ._listings import HowToRead, Listing, listing_of_matrix
from ._tables import Column, PandasTable, Table, as_text


@dataclass(frozen=True)
class Read:
    core: _core.Graph
    names: Sequence[Hashable]
    layers: dict[str, Hashable]
    notices: list[str]


def _own_objects(names: list[str], columns: Sequence[Column], titles: Sequence[Hashable] = ()) -> list[Any]:
    """The nodes are the caller's own objects again."""
    kinds = {column.kind for column in columns} | set(map(type, titles))
    if kinds == {str}:
        return names
    if kinds == {int}:
        with suppress(ValueError):  # A title may have been read as a node.
            return list(map(int, names))
    own = {
        as_text(value): value
        for values in (titles, *(column.values() for column in columns))
        for value in values
    }
    return [own.get(name, name) for name in names]


def read_table(table: Table, how: HowToRead) -> Read:
    column = cache(table.column)
    reading = how.for_text()
    core, source, target, layer = _core.read_frame(
        list(map(as_text, table.titles)),
        table.rows,
        lambda place, rows: column(place, rows).arrays(),
        reading,
    )
    if source is None or target is None:
        named = len(table.titles) if how.format == "adjlist" else 1 if table.titles[0] == "" else 0
        names = _own_objects(
            core.names(), [column(place, table.rows) for place in range(named)], table.titles
        )
    else:
        names = _own_objects(core.names(), [column(target, table.rows), column(source, table.rows)])
    layers = [] if layer is None else column(layer, table.rows).values()
    return Read(core, names, {as_text(name): name for name in layers}, reading.notices)


def read_frame(frame: Any, how: HowToRead) -> Read | Listing:
    """The index is a first column if it has labels or a name, and not if it only counts the rows."""
    numeric = all(kind.kind in "biuf" for kind in frame.dtypes)
    titles = {str(title).lower() for title in frame.columns}
    by_columns = how.source is not None or how.layer is not None or titles >= {"source", "target"}
    counts_rows = frame.index.dtype.kind in "iu" and frame.columns.name is None
    if numeric and not by_columns and (not counts_rows or len(frame.columns) > 3):
        if how.bipartite:
            return replace(listing_of_matrix(frame.to_numpy(), how), names=[*frame.index, *frame.columns])
        places = {str(title): place for place, title in enumerate(frame.columns)}
        if len(places) == len(frame.columns) and sorted(places) == sorted(map(str, frame.index)):
            aligned = frame.iloc[:, [places[str(label)] for label in frame.index]]
            return replace(listing_of_matrix(aligned.to_numpy(), how), names=list(frame.index))
    shares_labels = len(frame.columns) > 3 and titles <= {
        str(label).lower() for label in frame.index[:100_000]
    }
    if numeric and not by_columns and frame.index.nlevels == 1 and (not counts_rows or shares_labels):
        frame = frame.rename_axis(index="").reset_index(allow_duplicates=True)
    elif any(name is not None for name in frame.index.names):
        frame = frame.reset_index(allow_duplicates=True)
    return read_table(PandasTable(frame), how)
