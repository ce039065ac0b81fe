"""Data frames, read by the rules for a table in a file."""

import re
from collections.abc import Hashable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from . import _core
from ._listings import HowToRead, Listing, is_missing, listing_of_matrix
from ._tables import Ends, PandasTable, Table, numbered

_ROWS_AS_TEXT = 20_000
"""Of a longer table only these are text. They tell its columns, which are then taken whole."""


@dataclass(frozen=True)
class Read:
    core: _core.Graph
    names: Sequence[Hashable]
    layers: dict[str, Hashable]
    notices: list[str]


def _as_text(value: Any) -> str:
    """A column of whole numbers turns to floats once a value is missing."""
    if isinstance(value, float | np.floating):
        number = float(value)
        if number.is_integer() and abs(number) < 1e18:
            return str(int(number))
        return "" if np.isnan(number) else repr(number)
    return "" if is_missing(value) else str(value)


def _as_cell(value: Any) -> str:
    text = _as_text(value)
    return text if not text or isinstance(value, int | float) else '"' + text.replace('"', '""') + '"'


def _as_csv(table: Table, rows: int) -> str:
    columns = [map(_as_cell, [title, *table.cells(place, rows)]) for place, title in enumerate(table.titles)]
    return "\n".join(map(",".join, zip(*columns, strict=True))) + "\n"


def _for_python(message: str) -> str:
    """The lines of the text are rows of the frame."""
    return re.sub(r"^line (\d+)", lambda line: f"row {max(int(line[1]) - 2, 0)}", message)


def _ends(table: Table, one: int, other: int) -> Ends | None:
    whole = [
        end
        for end in (table.numbers(one), table.numbers(other))
        if end is not None and end.dtype.kind in "iu" and end.max() < 2**63
    ]
    return numbered(whole[0], whole[1]) if len(whole) == 2 else table.ends(one, other)


def _whole_columns(table: Table, columns: Sequence[int | None], how: HowToRead) -> Listing | None:
    """None if a value is missing or odd, so that the rules must see every row."""
    source, target, weight, layer = columns
    ends = None if source is None or target is None else _ends(table, source, target)
    weights = np.empty(0) if weight is None else table.numbers(weight)
    layers = None if layer is None else table.ends(layer, layer)
    if ends is None or weights is None or (layer is not None and layers is None):
        return None
    if how.decimal is not None or (how.negatives == "refuse" and np.any(weights < 0)):
        return None
    (sources, targets), names = ends
    listing = Listing(names, sources, targets, weights)
    return listing if layers is None else replace(listing, layers=layers[0][0], layer_names=layers[1])


def _as_read(
    core: _core.Graph, labels: Sequence[Any], layers: Sequence[Any], reading: _core.Settings
) -> Read:
    """The nodes and layers are the caller's own objects again."""
    own = {_as_text(label): label for label in labels}
    names = [own.get(name, name) for name in map(core.name, range(core.nodes))]
    return Read(
        core, names, {_as_text(name): name for name in layers}, list(map(_for_python, reading.notices))
    )


def _read_long(table: Table, how: HowToRead) -> Read | None:
    head = _as_csv(table, _ROWS_AS_TEXT)
    _, columns, say_all = _core.read_frame(head, replace(how, largest_component=False).for_text())
    listing = _whole_columns(table, columns, how) if say_all else None
    if listing is None:
        return None
    edges = replace(listing, layer_names=list(map(_as_text, listing.layer_names))).for_core()
    edges.names = list(map(str if type(listing.names[0]) in (int, str) else _as_text, listing.names))
    core = _core.read_long_frame(head, reading := how.for_text(), edges)
    if core.listed_nodes != len(listing.names) or core.listed_indices() or listing.layer_names:
        return _as_read(core, listing.names, listing.layer_names, reading)
    return Read(core, listing.names, {}, list(map(_for_python, reading.notices)))


def read_table(table: Table, how: HowToRead) -> Read:
    if table.rows > _ROWS_AS_TEXT:
        # A matrix, or a table that leaves a question, is judged as text.
        with suppress(_core.Error):
            if read := _read_long(table, how):
                return read
    reading = how.for_text()
    try:
        core, (source, target, _, layer), _ = _core.read_frame(_as_csv(table, table.rows), reading)
    except _core.Error as error:
        raise _core.Error(_for_python(str(error))) from None
    if source is None or target is None:
        named = len(table.titles) if how.format == "adjlist" else 1 if table.titles[0] == "" else 0
        labels = [
            *table.titles,
            *(cell for column in range(named) for cell in table.cells(column, table.rows)),
        ]
    else:
        labels = [*table.cells(target, table.rows), *table.cells(source, table.rows)]
    return _as_read(core, labels, [] if layer is None else table.cells(layer, table.rows), reading)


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
