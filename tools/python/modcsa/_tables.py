"""The columns of a pandas frame or an Arrow table, behind one interface."""

import os
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._listings import is_missing


def as_text(value: Any) -> str:
    """As the core spells it. A column of whole numbers turns to floats once a value is missing."""
    if isinstance(value, float | np.floating):
        number = float(value)
        if number.is_integer() and abs(number) < 1e18:
            return str(int(number))
        return "" if np.isnan(number) else repr(number)
    return "" if is_missing(value) else str(value)


@dataclass(frozen=True)
class Column:
    """The core's FrameColumn, and the `objects` that its texts stand for."""

    kind: type
    integers: ArrayLike = ()
    reals: ArrayLike = ()
    texts: ArrayLike = ()
    offsets: ArrayLike = ()
    objects: Sequence[Any] = ()

    @staticmethod
    def of_numbers(values: NDArray[Any]) -> "Column | None":
        if values.dtype.kind == "f":
            return Column(float, reals=values)
        return Column(int, integers=values) if values.max(initial=0) < 2**63 else None

    @staticmethod
    def of_objects(codes: ArrayLike, objects: list[Any]) -> "Column":
        kind = str if set(map(type, objects)) == {str} else object
        texts = list(map(str.encode, objects if kind is str else map(as_text, objects)))
        offsets = np.cumsum([0, *map(len, texts)])
        return Column(kind, codes, (), np.frombuffer(b"".join(texts), np.uint8), offsets, objects)

    def arrays(self) -> tuple[NDArray[Any], ...]:
        parts = self.integers, self.reals, self.texts, self.offsets
        return tuple(map(np.ascontiguousarray, parts, (np.int64, np.float64, np.uint8, np.int64)))

    def values(self) -> Sequence[Any]:
        """The distinct ones, unless they are plain text."""
        numbers = {int: self.integers, float: self.reals}.get(self.kind)
        return self.objects if numbers is None else np.unique(np.asarray(numbers)).tolist()


class Table(Protocol):
    titles: list[Hashable]
    rows: int

    def column(self, place: int, rows: int) -> Column:
        """Its first rows."""


class PandasTable:
    def __init__(self, frame: Any) -> None:
        self.frame = frame
        self.titles: list[Hashable] = list(frame.columns)
        self.rows = len(frame)

    def column(self, place: int, rows: int) -> Column:
        values = self.frame.iloc[:rows, place]
        if values.dtype.kind == "f":
            return Column(float, reals=values.to_numpy(np.float64, na_value=np.nan))
        whole = values.dtype.kind in "iu" and not values.hasnans
        if whole and (numbers := Column.of_numbers(values.to_numpy())):
            return numbers
        try:
            codes, objects = values.factorize()
        except TypeError:  # Lists cannot be hashed.
            codes, objects = values.map(str, na_action="ignore").factorize()
        return Column.of_objects(codes, objects.tolist())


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

    def column(self, place: int, rows: int) -> Column:
        import pyarrow
        from pyarrow import types

        values = self.table.column(place).slice(0, rows)
        if types.is_dictionary(values.type):
            values = values.cast(values.type.value_type)
        numeric = types.is_floating(values.type) or (types.is_integer(values.type) and not values.null_count)
        if numeric and (numbers := Column.of_numbers(values.to_numpy())):
            return numbers
        if values.type in (pyarrow.string(), pyarrow.large_string(), pyarrow.string_view()):
            plain = values.cast(pyarrow.large_string()).fill_null("").combine_chunks()
            _, offsets, texts = plain.buffers()
            ends = np.frombuffer(offsets, np.int64, rows + 1, 8 * plain.offset)
            return Column(str, texts=np.frombuffer(texts or b"", np.uint8), offsets=ends)
        if types.is_nested(values.type) or types.is_null(values.type):
            return Column.of_objects(np.arange(rows), values.to_pylist())
        coded = values.combine_chunks().dictionary_encode()
        return Column.of_objects(coded.indices.fill_null(-1).to_numpy(), coded.dictionary.to_pylist())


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
