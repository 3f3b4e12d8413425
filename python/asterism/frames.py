"""Hands a result to the libraries that read Arrow. Each is imported only when it is asked for."""
from collections.abc import Callable
from typing import TYPE_CHECKING, TypeVar

from . import _native

if TYPE_CHECKING:
    import pandas
    import polars
    import pyarrow

Table = TypeVar("Table")


class ArrowStream:
    """A result for any library that knows Arrow's PyCapsule interface."""

    def __init__(self, result: _native.Result, is_exact: bool) -> None:
        self._result = result
        self._is_exact = is_exact

    def __arrow_c_stream__(self, requested_schema: object = None) -> object:
        # The interface lets a producer keep its own schema.
        return self._result.arrow_stream(self._is_exact)

    def _read_with(self, read: Callable[["ArrowStream"], Table]) -> Table:
        try:
            return read(self)
        except Exception as error:
            failure = error
        # The reader has had only the text of the engine's error, and this raises it with its type.
        self._result.rethrow_failure()
        raise failure


def to_arrow(stream: ArrowStream) -> "pyarrow.Table":
    import pyarrow

    def read_all(source: ArrowStream) -> "pyarrow.Table":
        return pyarrow.RecordBatchReader.from_stream(source).read_all()

    return stream._read_with(read_all)


def to_polars(stream: ArrowStream) -> "polars.DataFrame":
    import polars
    return stream._read_with(polars.DataFrame)


def to_pandas(stream: ArrowStream) -> "pandas.DataFrame":
    import pandas
    import pyarrow

    # With a gap, pyarrow would turn integers into floats, and would make a gap among floats look like NaN.
    with_gaps = {pyarrow.int64(): pandas.Int64Dtype(), pyarrow.bool_(): pandas.BooleanDtype(),
                 **{kind: pandas.ArrowDtype(kind) for kind in (pyarrow.float32(), pyarrow.float64())}}
    table = to_arrow(stream)
    columns = {name: column.to_pandas(types_mapper=with_gaps.get if column.null_count else None)
               for name, column in zip(table.column_names, table.columns)}
    return pandas.DataFrame(columns, index=pandas.RangeIndex(table.num_rows), copy=False)
