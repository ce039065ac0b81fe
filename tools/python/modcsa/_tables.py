"""The columns of a pandas frame or an Arrow table, behind one interface."""

import os
from collections.abc import Hashable, Sequence
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from . import _core

Ends = tuple[NDArray[np.uint32], Sequence[Hashable]]
"""Two rows of numbers, given in the order of first appearance, and what each stands for."""


def numbered(sources: NDArray[Any], targets: NDArray[Any], values: Sequence[Hashable] | None = None) -> Ends:
    """Of whole numbers, which are the values or else their indices."""
    ends = np.empty((2, len(sources)), np.uint32)
    order = _core.number_ends(
        np.ascontiguousarray(sources, np.int64), np.ascontiguousarray(targets, np.int64), ends
    )
    return ends, order if values is None else [values[code] for code in order]


class Table(Protocol):
    titles: list[Hashable]
    rows: int

    def cells(self, column: int, rows: int) -> list[Any]:
        """The first ones."""

    def numbers(self, column: int) -> NDArray[Any] | None:
        """None unless it is numeric, with no value missing."""

    def ends(self, one: int, other: int) -> Ends | None:
        """Of two columns. None if a value is missing or empty, or two would be one name in a file."""


class PandasTable:
    def __init__(self, frame: Any) -> None:
        self.frame = frame
        self.titles: list[Hashable] = list(frame.columns)
        self.rows = len(frame)

    def cells(self, column: int, rows: int) -> list[Any]:
        return list(self.frame.iloc[:rows, column].tolist())

    def numbers(self, column: int) -> NDArray[Any] | None:
        values = self.frame.iloc[:, column]
        return None if values.dtype.kind not in "biuf" or values.hasnans else np.asarray(values.to_numpy())

    def ends(self, one: int, other: int) -> Ends | None:
        import pandas

        columns = [self.frame.iloc[:, one], self.frame.iloc[:, other]]
        kinds = {getattr(column.dtype, "categories", column).dtype for column in columns}
        if len(kinds) > 1 and any(kind.kind in "biuf" for kind in kinds):
            return None  # Side by side they would become floats, in which long ids merge.
        codes, values = pandas.factorize(pandas.concat(columns))
        if codes.min() < 0 or pandas.api.types.infer_dtype(values).startswith("mixed") or "" in values:
            return None
        return numbered(codes[: self.rows], codes[self.rows :], values.tolist())


class ArrowTable:
    def __init__(self, table: Any) -> None:
        """pandas saves an index that has no name as a last column. Only labels mean anything there."""
        import pyarrow

        if table.column_names[-1:] == ["__index_level_0__"]:
            index, table = table.columns[-1], table.remove_column(table.num_columns - 1)
            if not pyarrow.types.is_integer(index.type) or set(map(str, index[:10].to_pylist())) <= {
                *table.column_names
            }:
                table = table.add_column(0, "", index)
        self.table = table
        self.titles: list[Hashable] = list(table.column_names)
        self.rows: int = table.num_rows

    def cells(self, column: int, rows: int) -> list[Any]:
        return list(self.table.column(column).slice(0, rows).to_pylist())

    def numbers(self, column: int) -> NDArray[Any] | None:
        from pyarrow import types

        values = self.table.column(column)
        if values.null_count or not (types.is_integer(values.type) or types.is_floating(values.type)):
            return None
        return np.asarray(values.to_numpy())

    def ends(self, one: int, other: int) -> Ends | None:
        import pyarrow

        columns = [self.table.column(place) for place in (one, other)]
        plain = [column.cast(getattr(column.type, "value_type", column.type)) for column in columns]
        if plain[0].type != plain[1].type or plain[0].null_count or plain[1].null_count:
            return None
        both = pyarrow.chunked_array([*plain[0].chunks, *plain[1].chunks])
        if both.type in (pyarrow.string(), pyarrow.large_string(), pyarrow.string_view()):
            _, offsets, text = both.cast(pyarrow.large_string()).combine_chunks().buffers()
            ends = np.empty((2, self.rows), np.uint32)
            names = _core.number_names(
                np.frombuffer(text, np.uint8), np.frombuffer(offsets, np.int64, len(both) + 1), ends
            )
            return None if names is None else (ends, names)
        encoded = both.dictionary_encode().combine_chunks()
        codes, values = encoded.indices.to_numpy(), encoded.dictionary.to_pylist()
        if any(value != value for value in values):
            return None
        return numbered(codes[: self.rows], codes[self.rows :], values)


def _pyarrow() -> Any:
    try:
        import pyarrow.feather
        import pyarrow.parquet
    except ImportError as error:
        raise ImportError("Parquet and Arrow need pyarrow: pip install 'modcsa[arrow]'") from error
    return pyarrow


def arrow_table_of(source: Any) -> ArrowTable | None:
    """Of a Parquet file or a folder of them, an Arrow file, or whatever has an Arrow stream."""
    if hasattr(source, "__arrow_c_stream__"):
        return ArrowTable(_pyarrow().table(source))
    if not isinstance(source, str | os.PathLike):
        return None
    path, start = os.fspath(source), b""
    if os.path.isfile(path):
        with open(path, "rb") as file:
            start = file.read(8)
    # Text may begin with the name PAR1, but no control character follows it there.
    if start.startswith(b"PAR1\x15"):
        return ArrowTable(_pyarrow().parquet.ParquetFile(path).read())
    if os.path.isdir(path) and path.rstrip("/").endswith(".parquet"):
        return ArrowTable(_pyarrow().parquet.read_table(path))
    return ArrowTable(_pyarrow().feather.read_table(path)) if start == b"ARROW1\0\0" else None
