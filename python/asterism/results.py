"""What a query returns. Rows come as the engine finds them, and a result is read once, in one way."""
import itertools
import threading
from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, Generic, Self, TypeVar

from . import _native, frames
from .errors import Error, UsageError
from .formats import FORMATS_OF_QUADS, Output, format_for, write_to
from .html_table import html_table
from .terms import Term, Triple, Variable, make_term

if TYPE_CHECKING:
    import pandas
    import polars
    import pyarrow

# As in the library's ResultKind.
SOLUTIONS, BOOLEAN, GRAPH = range(3)
SHOWN_ROWS = 25

Row = TypeVar("Row")
Cell = TypeVar("Cell")


def rows_of(count: int, columns: Sequence[Sequence[Cell]]) -> Iterator[tuple[Cell, ...]]:
    return zip(*columns) if columns else itertools.repeat((), count)


class Rows(Generic[Row]):
    """An iterator over a running query. Dropping it, or leaving its `with` block, cancels the query."""

    def __init__(self, session: _native.Session, result: _native.Result, make_row: Callable[[tuple[Any, ...]], Row],
                 make_cell: Callable[[int, str, str, str], object] = make_term) -> None:
        self._session = session
        self._result = result
        self._make_row = make_row
        self._make_cell = make_cell
        self._batch: Iterator[tuple[Any, ...]] = iter(())
        self._taking = threading.Lock()

    def __iter__(self) -> Self:
        return self

    def __next__(self) -> Row:
        try:
            cells = next(self._batch, None)
            return self._make_row(self._first_of_next_batch() if cells is None else cells)
        except (StopIteration, Error):
            raise
        except BaseException:
            # Ctrl-C may have come between taking rows and handing them on, and reading on would silently miss them.
            self.close()
            raise

    def _first_of_next_batch(self) -> tuple[Any, ...]:
        self._session.check()
        with self._taking:
            while (cells := next(self._batch, None)) is None:
                if (batch := self._result.take(self._make_cell)) is None:
                    break
                self._batch = rows_of(*batch)
        if cells is None:
            self._session.pass_on_warnings()
            raise StopIteration
        return cells

    def close(self) -> None:
        """Cancels the query. Reading on is then an error."""
        self._result.cancel()
        self._batch = iter(())

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()


class Table(Rows[Row]):
    """Rows that can also be had as columns or as text.

    A column whose values are all numbers, booleans or times of one kind gets that type. Any other has each term's
    `value`. With `exact`, all columns have terms in the syntax of N-Triples.
    """

    def __arrow_c_stream__(self, requested_schema: object = None) -> object:
        return self.arrow_stream().__arrow_c_stream__(requested_schema)

    def arrow_stream(self, *, exact: bool = False) -> frames.ArrowStream:
        return frames.ArrowStream(self._result, exact)

    def to_arrow(self, *, exact: bool = False) -> "pyarrow.Table":
        return self._whole(frames.to_arrow(self.arrow_stream(exact=exact)))

    def to_pandas(self, *, exact: bool = False) -> "pandas.DataFrame":
        """It needs pyarrow too."""
        return self._whole(frames.to_pandas(self.arrow_stream(exact=exact)))

    def to_polars(self, *, exact: bool = False) -> "polars.DataFrame":
        return self._whole(frames.to_polars(self.arrow_stream(exact=exact)))

    def serialize(self, output: Output = None, format: str | None = None) -> bytes | None:
        """Writes to a binary file or a path, or returns the bytes."""
        name = format_for(output, format)
        if name in FORMATS_OF_QUADS and self._result.kind() != GRAPH:
            raise UsageError(f"only the result of CONSTRUCT or DESCRIBE can be written as {name!r}")
        return self._whole(write_to(output, lambda write: self._result.write(name, self._result.prefixes(), write)))

    def _whole(self, answer: Cell) -> Cell:
        self._session.pass_on_warnings()
        return answer

    def _repr_html_(self) -> str | None:
        """The first rows, which stay there to be read."""
        if (preview := self._result.preview(SHOWN_ROWS, make_term)) is None:
            return None
        batches, is_whole = preview
        rows = [row for batch in batches for row in rows_of(*batch)][:SHOWN_ROWS]
        count = f"{len(rows)} row{'' if len(rows) == 1 else 's'}"
        return html_table(self._result.columns(), rows, dict(self._result.prefixes()),
                          count if is_whole else f"The first {count}")


class QuerySolution:
    """A row, whose terms are found by name, variable or position. An unbound one is None, and so is an unknown name."""
    __slots__ = ("_places", "_terms")

    def __init__(self, places: dict[str, int], terms: tuple[Term | None, ...]) -> None:
        self._places = places
        self._terms = terms

    def __getitem__(self, key: str | Variable | int) -> Term | Any:
        place = self._places.get(key)  # type: ignore[arg-type]
        if place is not None:
            return self._terms[place]
        if isinstance(key, Variable):
            return self[key.value]
        return None if isinstance(key, str) else self._terms[key]

    def __iter__(self) -> Iterator[Term | None]:
        return iter(self._terms)

    def __len__(self) -> int:
        return len(self._terms)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, QuerySolution) and self._bound() == other._bound()

    def __hash__(self) -> int:
        return hash(frozenset(self._bound().items()))

    def __repr__(self) -> str:
        return f"<QuerySolution{''.join(f' {name}={term}' for name, term in self._bound().items())}>"

    def _bound(self) -> dict[str, Term]:
        return {name: term for name, term in zip(self._places, self._terms) if term is not None}


class QuerySolutions(Table[QuerySolution]):
    """The result of SELECT."""

    def __init__(self, session: _native.Session, result: _native.Result) -> None:
        places = {name: place for place, name in enumerate(result.columns())}
        super().__init__(session, result, lambda terms: QuerySolution(places, terms))

    @property
    def variables(self) -> list[Variable]:
        return [Variable(name) for name in self._result.columns()]


class QueryTriples(Table[Triple]):
    """The result of CONSTRUCT or DESCRIBE."""

    def __init__(self, session: _native.Session, result: _native.Result) -> None:
        super().__init__(session, result, lambda terms: Triple(*terms))


class QueryBoolean:
    """The result of ASK."""

    def __init__(self, session: _native.Session, result: _native.Result) -> None:
        self._session = session
        self._answer = bool(list(Rows(session, result, tuple)))

    def __bool__(self) -> bool:
        return self._answer

    def __eq__(self, other: object) -> bool:
        return self._answer == (bool(other) if isinstance(other, QueryBoolean) else other)

    def __hash__(self) -> int:
        return hash(self._answer)

    def __repr__(self) -> str:
        return f"<QueryBoolean {self._answer}>"

    def serialize(self, output: Output = None, format: str | None = None) -> bytes | None:
        """Writes to a binary file or a path, or returns the bytes."""
        # The library's writers take a running query, so this runs one that has the same answer.
        twin = self._session.query("ASK {}" if self else "ASK { FILTER (false) }", {}, False)
        return Table(self._session, twin, tuple).serialize(output, format)


# A union of the three would make a type checker demand a test before each loop over a result.
QueryResult = QuerySolutions | Any


def wrap(session: _native.Session, result: _native.Result) -> QueryResult:
    if (kind := result.kind()) == BOOLEAN:
        return QueryBoolean(session, result)
    return QueryTriples(session, result) if kind == GRAPH else QuerySolutions(session, result)
