"""Stores, their transactions and their prepared queries."""
from __future__ import annotations

import os
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, Literal, Self, Unpack, overload

from . import _native
from .changes import Changing
from .errors import UsageError
from .formats import FilePath, path_bytes
from .options import QueryOptions, Substitutions, parameter_fields
from .plan import Plan
from .results import QueryResult, wrap
from .terms import Term, Value, Variable


def _engine_options(threads: int | None, memory_limit: int | None, spill_dir: FilePath | None,
                    spill_limit: int | None) -> _native.EngineOptions:
    spill_folder = None if spill_dir is None else path_bytes(os.path.abspath(spill_dir))
    return _native.EngineOptions(threads, memory_limit, spill_folder, spill_limit)


class Store(Changing):
    """Opens the store in a folder, or creates it. Without a path it is temporary, and leaves nothing on disk.

    Any number of threads may use it at once. Stores share one engine with all cores, unless one of the keywords gives
    this one its own. The limits are in bytes, and a `spill_limit` of 0 keeps queries off the disk.
    """

    def __init__(self, path: FilePath | None = None, *, threads: int | None = None, memory_limit: int | None = None,
                 spill_dir: FilePath | None = None, spill_limit: int | None = None) -> None:
        self._open(path, False, _engine_options(threads, memory_limit, spill_dir, spill_limit))

    @classmethod
    def read_only(cls, path: FilePath, *, threads: int | None = None, memory_limit: int | None = None,
                  spill_dir: FilePath | None = None, spill_limit: int | None = None) -> Self:
        """Opens a store that exists, and refuses to change it."""
        store = cls.__new__(cls)
        store._open(path, True, _engine_options(threads, memory_limit, spill_dir, spill_limit))
        return store

    def _open(self, path: FilePath | None, is_read_only: bool, engine: _native.EngineOptions) -> None:
        self._folder = None if path is None else os.path.abspath(path)
        self._is_read_only = is_read_only
        self._turn = threading.Lock()
        self._writer: int | None = None
        self._session = _native.Session(None if self._folder is None else path_bytes(self._folder), not is_read_only,
                                        engine)

    def _start(self, text: str, arguments: dict[str, Any]) -> _native.Result:
        return self._session.query(text, arguments, False)

    @contextmanager
    def _writing(self) -> Iterator[None]:
        self._session.check()
        if self._is_read_only:
            raise UsageError("the store was opened read-only")
        if self._writer == threading.get_ident():
            raise UsageError("this thread has a transaction open, and must make its changes through that")
        with self._turn:
            try:
                self._writer = threading.get_ident()
                yield
            finally:
                self._writer = None

    @contextmanager
    def transaction(self) -> Iterator[Transaction]:
        """Commits at the end of its `with` block, and rolls back on an exception. Other writers wait meanwhile."""
        with self._writing():
            transaction = Transaction(self._session)
            try:
                self._session.begin()
                yield transaction
                with transaction._writing():
                    transaction._is_open = False
                    self._session.commit()
            finally:
                transaction._end()

    def prepare(self, query: str, **options: Unpack[QueryOptions]) -> PreparedQuery:
        """Parses a query once, to run it with parameters. `substitutions` gives their defaults."""
        return PreparedQuery(self._session, self._session.prepare(query, self._arguments(query, options)))

    @overload
    def explain(self, query: str, *, analyze: bool = False, **options: Unpack[QueryOptions]) -> Plan:
        ...

    @overload
    def explain(self, query: str, *, emit: Literal["text", "dot", "ir", "optimized-ir", "asm"], analyze: bool = False,
                **options: Unpack[QueryOptions]) -> str:
        ...

    def explain(self, query: str, *, emit: str | None = None, analyze: bool = False,
                **options: Unpack[QueryOptions]) -> Plan | str:
        """The query's plan, or with `emit` a text as the command line prints it. `analyze` runs it, to count rows."""
        what, format = ("plan", emit or "json") if emit in (None, "text", "dot") else (str(emit), "text")
        text = self._session.explain(query, self._arguments(query, options), what, format, analyze)
        return text if emit else Plan(text)

    def __len__(self) -> int:
        return self._session.size()

    @property
    def prefixes(self) -> dict[str, str]:
        """Those that the loaded files declared."""
        return dict(self._session.prefixes())

    def refresh(self) -> bool:
        """Takes up what other processes have committed, and says whether there was any."""
        return self._session.refresh()

    def optimize(self, *, index_paths: Sequence[str] = ()) -> None:
        """Compacts the store, and gives the closures of these property paths a stored index."""
        with self._writing():
            self._session.compact(list(index_paths))

    def flush(self) -> None:
        """Has nothing to do, as each change is on disk when its call returns."""
        self._session.check()

    def close(self) -> None:
        """Cancels what is running, and lets another process write. Later use of it or of its results is an error."""
        self._session.close()

    def __enter__(self) -> Self:
        self._session.check()
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"Store({self._folder!r})" if self._folder else "Store()"


class Transaction(Changing):
    """Changes that take effect together. Its queries see them, and a call that raises changes nothing."""

    def __init__(self, session: _native.Session) -> None:
        self._session = session
        self._is_open = True
        self._turn = threading.RLock()

    @contextmanager
    def _writing(self) -> Iterator[None]:
        self._session.check()
        with self._turn:
            if not self._is_open:
                raise UsageError("the transaction has ended")
            yield

    def _start(self, text: str, arguments: dict[str, Any]) -> _native.Result:
        with self._writing():
            return self._session.query(text, arguments, True)

    def _end(self) -> None:
        with self._turn:
            self._is_open = False
            self._session.roll_back()


class PreparedQuery:
    """Any number of threads may run it at once, and each run sees the store as it is then."""

    def __init__(self, session: _native.Session, prepared: _native.Prepared) -> None:
        self._session = session
        self._prepared = prepared
        self.variables = [Variable(name) for name in session.variables(prepared)]

    def query(self, substitutions: Substitutions | None = None, /, **named: Term | Value) -> QueryResult:
        """Each term takes the place of the variable of its name. A plain Python value stands for its literal."""
        parameters = {**parameter_fields(substitutions or {}), **parameter_fields(named)}
        return wrap(self._session, self._session.run(self._prepared, parameters))
