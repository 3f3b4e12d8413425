"""Queries, patterns and dumps, which a store and a transaction both have."""
from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from typing import Any, Unpack

from . import _native
from .errors import UsageError
from .formats import FORMATS_OF_QUADS, Output, format_for, write_to
from .options import QueryOptions, graph_iris, query_arguments
from .results import QueryResult, Rows, wrap
from .terms import DefaultGraph, Fields, GraphName, NamedNode, Node, Quad, Term, Triple, fields_of, make_term, require

IN_DEFAULT_GRAPH = "?s ?p ?o"
IN_NAMED_GRAPH = "GRAPH ?g { ?s ?p ?o }"
IN_ANY_GRAPH = "{ ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } }"
# The engine takes two empty lists of graphs for no choice at all. With this in one, it sees an empty dataset.
NO_GRAPH = "urn:x-asterism:no-graph"


def pattern_in(graph: GraphName | None, *terms: Term | None) -> tuple[str, dict[str, Fields]]:
    """A pattern over ?s, ?p, ?o and ?g, and the parameters for those that are given."""
    fixed = {name: fields_of(term) for name, term in zip("spo", terms) if term is not None}
    if graph is None:
        return IN_ANY_GRAPH, fixed
    if isinstance(graph, DefaultGraph):
        return IN_DEFAULT_GRAPH, fixed
    return IN_NAMED_GRAPH, {**fixed, "g": fields_of(graph)}


class Reading:
    _session: _native.Session

    def _start(self, text: str, arguments: dict[str, Any]) -> _native.Result:
        raise NotImplementedError

    def _rows(self, text: str, parameters: dict[str, Fields], make_row: Callable[[tuple[Any, ...]], Any] = tuple,
              make_cell: Callable[[int, str, str, str], object] = make_term) -> Rows[Any]:
        return Rows(self._session, self._start(text, {"substitutions": parameters}), make_row, make_cell)

    def _arguments(self, text: str, options: QueryOptions) -> dict[str, Any]:
        """The engine's two lists of graphs replace the whole dataset, while each keyword replaces only its own part."""
        arguments = query_arguments(options)
        default, named = arguments.pop("default_graph", None), arguments.pop("named_graphs", None)
        if default in (None, DefaultGraph(), [DefaultGraph()]):
            if named is not None:
                raise UsageError("named_graphs needs a default_graph of NamedNodes, which may be an empty list")
            return arguments
        if named is None:
            # A backslash may be part of an escape that spells the keyword.
            named = self.named_graphs() if "graph" in text.lower() or "\\" in text else []
        return {**arguments, "default_graph": graph_iris(default) or [NO_GRAPH], "named_graphs": graph_iris(named)}

    def query(self, query: str, **options: Unpack[QueryOptions]) -> QueryResult:
        """Starts a query, and returns its QuerySolutions, QueryTriples or QueryBoolean."""
        return wrap(self._session, self._start(query, self._arguments(query, options)))

    def quads_for_pattern(self, subject: Node | None = None, predicate: NamedNode | None = None,
                          object: Term | None = None, graph_name: GraphName | None = None) -> Rows[Quad]:
        """None matches anything."""
        pattern, parameters = pattern_in(graph_name, subject, predicate, object)
        return self._rows(f"SELECT ?s ?p ?o ?g {{ {pattern} }}", parameters, lambda terms: Quad(*terms))

    def __iter__(self) -> Iterator[Quad]:
        return self.quads_for_pattern()

    def __contains__(self, quad: Quad | Triple) -> bool:
        require(quad, Quad | Triple, "a quad")
        graph = quad.graph_name if isinstance(quad, Quad) else DefaultGraph()
        return self._has(*pattern_in(graph, quad.subject, quad.predicate, quad.object))

    def _has(self, pattern: str, parameters: dict[str, Fields]) -> bool:
        return bool(list(self._rows(f"ASK {{ {pattern} }}", parameters)))

    def named_graphs(self) -> Rows[Node]:
        """A graph exists only while it has a triple."""
        return self._rows("SELECT ?g { GRAPH ?g {} }", {}, lambda terms: terms[0])

    def contains_named_graph(self, graph_name: GraphName) -> bool:
        return isinstance(graph_name, DefaultGraph) or self._has(*pattern_in(graph_name))

    def dump(self, output: Output = None, format: str | None = None, *, from_graph: GraphName | None = None,
             prefixes: Mapping[str, str] | None = None) -> bytes | None:
        """Writes all graphs or one to a binary file or a path, or returns the bytes."""
        name = format_for(output, format)
        if from_graph is None and name not in FORMATS_OF_QUADS:
            if self._has(IN_NAMED_GRAPH, {}):
                raise UsageError(f"the store has named graphs, so {name!r} needs from_graph; 'nq' and 'trig' take all")
            from_graph = DefaultGraph()
        pattern, parameters = pattern_in(from_graph)
        if name in FORMATS_OF_QUADS:
            form = "SELECT ?s ?p ?o" + (" ?g" if from_graph is None else "")
        elif name in ("nt", "ntriples"):
            # CONSTRUCT may keep its triples in memory to find duplicates, and quads without a graph read the same.
            form, name = "SELECT ?s ?p ?o", "nq"
        else:
            form = "CONSTRUCT { ?s ?p ?o }"
        result = self._start(f"{form} WHERE {{ {pattern} }}", {"substitutions": parameters})
        names = self._session.prefixes() if prefixes is None else list(prefixes.items())
        return write_to(output, lambda write: result.write(name, names, write))
