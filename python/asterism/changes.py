"""Loads and updates, which a store and a transaction both have."""
from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass
from typing import IO, Unpack

from .errors import UsageError
from .formats import FilePath, path_bytes
from .options import LoadOptions, QueryOptions, load_arguments
from .progress import QUIET_SECONDS, Progress, ProgressBar, has_watcher
from .reading import Reading, pattern_in
from .terms import DefaultGraph, Fields, GraphName, NamedNode, Quad, QuadFields, Triple, quad_fields


@dataclass(frozen=True)
class Changes:
    """What a call has changed, on balance."""
    inserted: int
    deleted: int
    skipped: int  # Invalid statements, under `skip_invalid`.


class Changing(Reading):
    def _writing(self) -> AbstractContextManager[object]:
        raise NotImplementedError

    def update(self, update: str, *, loads_files: bool = False, **options: Unpack[QueryOptions]) -> Changes:
        """Runs a request of SPARQL Update, whole or not at all. LOAD reads files only with `loads_files`."""
        arguments = self._arguments(update, options)
        with self._writing():
            return Changes(*self._session.update(update, arguments, loads_files))

    def _change(self, deleted: list[QuadFields], inserted: list[QuadFields]) -> None:
        with self._writing():
            self._session.change(deleted, inserted)

    def _delete_where(self, pattern: str, parameters: dict[str, Fields]) -> None:
        with self._writing():
            self._session.update(f"DELETE WHERE {{ {pattern} }}", {"substitutions": parameters}, False)

    def add(self, quad: Quad | Triple) -> None:
        self._change([], [quad_fields(quad)])

    def remove(self, quad: Quad | Triple) -> None:
        self._change([quad_fields(quad)], [])

    def extend(self, quads: Iterable[Quad | Triple]) -> None:
        """Adds all of them or none, which is much faster than one at a time."""
        self._change([], [quad_fields(quad) for quad in quads])

    bulk_extend = extend

    def clear(self) -> None:
        self.update("CLEAR ALL")

    def clear_graph(self, graph_name: GraphName) -> None:
        if graph_name is None:
            raise TypeError("a graph's name cannot be None")
        self._delete_where(*pattern_in(graph_name))

    remove_graph = clear_graph

    def load(self, input: bytes | str | IO[bytes] | IO[str] | None = None, format: str | None = None, *,
             path: FilePath | Sequence[FilePath] | None = None, to_graph: NamedNode | DefaultGraph | None = None,
             progress: bool | Callable[[Progress], object] | None = None, **options: Unpack[LoadOptions]) -> Changes:
        """Adds RDF, whole or not at all: the text of `input`, or the files or folders of `path`.

        A long load shows a bar on a terminal or in a notebook. `progress` turns that on or off, or gets the figures.
        """
        if (input is None) == (path is None):
            raise UsageError("load needs either input or path")
        if not isinstance(to_graph, (NamedNode, DefaultGraph, type(None))):
            raise UsageError(f"to_graph must be a NamedNode, and not {to_graph!r}")
        if isinstance(input, os.PathLike):
            raise TypeError("input is the RDF itself; a file is given as path=")
        text = input if input is None or isinstance(input, (bytes, str)) else input.read()
        paths: Sequence[FilePath] = ["input"]  # What messages call the text.
        if path is not None:
            paths = [path] if isinstance(path, (str, os.PathLike)) else path
        bar = ProgressBar(0 if progress else QUIET_SECONDS)
        shows_bar = has_watcher() if progress is None else progress
        show = progress if callable(progress) else bar if shows_bar else None
        try:
            with self._writing():
                return Changes(*self._session.load(
                    [path_bytes(each) for each in paths], text.encode() if isinstance(text, str) else text,
                    to_graph.value if to_graph else "", load_arguments(options, format),
                    lambda step, done, total: show and show(Progress(step, done, total))))
        finally:
            bar.erase()

    bulk_load = load
