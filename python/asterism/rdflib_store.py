"""The store behind `rdflib.Graph(store="Asterism")` and `rdflib.Dataset(store="Asterism")`."""
import itertools
import os
import re
import threading
import weakref
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

import rdflib
from rdflib.graph import DATASET_DEFAULT_GRAPH_ID
from rdflib.query import Result
from rdflib.store import NO_STORE, VALID_STORE, Store as RdflibStore
from rdflib.term import Node

from . import _native
from .errors import UsageError
from .formats import path_bytes
from .rdflib_terms import fields_from, make_node
from .reading import IN_ANY_GRAPH, IN_DEFAULT_GRAPH, IN_NAMED_GRAPH
from .results import BOOLEAN, GRAPH, Rows
from .store import Store
from .terms import IRI, LITERAL, Fields, QuadFields

UNION = "__UNION__"  # What rdflib passes as the graph of a query on all graphs.
MOST_WAITING = 100_000

Pattern = tuple[Node | None, Node | None, Node | None]


class Additions:
    """rdflib's parsers add one triple at a time, and a commit for each would be slow. These wait for the next use."""

    def __init__(self, store: Store) -> None:
        self.store = store
        self.waiting: list[QuadFields] = []
        self.lock = threading.Lock()
        self.process = os.getpid()

    def add(self, quads: list[QuadFields]) -> None:
        self.store._session.check()
        with self.lock:
            self.waiting += quads
        if len(self.waiting) >= MOST_WAITING:
            self.commit()

    def commit(self) -> None:
        if self.process == os.getpid():
            with self.lock:
                if self.waiting:
                    self.store._change([], self.waiting)
                    self.waiting = []


class AsterismStore(RdflibStore):
    """It is temporary, unless it is given a `store` or is opened at a path."""
    context_aware = True
    formula_aware = True  # The parser of N3 asks for this. Plain triples need no formula, and `add` refuses one.

    def __init__(self, configuration: str | None = None, identifier: Node | None = None, *,
                 store: Store | None = None) -> None:
        self._additions: Additions | None = None
        self._is_dataset = False
        self._default_name: Node | None = None
        self._empty_graphs: set[Node] = set()
        self._namespaces: dict[str, rdflib.URIRef] = {}
        if store is not None:
            self._use(store)
        super().__init__(configuration, identifier)

    @property
    def graph_aware(self) -> bool:  # type: ignore[override]
        """Only a Dataset asks this. It has a default graph of its own, so no blank node needs to stand for that."""
        self._is_dataset = True
        return True

    def _use(self, store: Store) -> Additions:
        if self._additions:
            self._let_go()
        self._additions = Additions(store)
        self._let_go: Callable[[], object] = weakref.finalize(self, self._additions.commit)
        return self._additions

    @property
    def store(self) -> Store:
        """The `asterism.Store`, with all that was added. Its `load` is much faster than rdflib's parsers."""
        additions = self._additions or self._use(Store())
        additions.commit()
        return additions.store

    def open(self, configuration: str, create: bool = False) -> int:
        if not create and not _native.is_store(path_bytes(configuration)):
            # rdflib's callers seldom look at the status, and must not go on with a temporary store by mistake.
            self.close()
            return int(NO_STORE)
        self.commit()
        self._use(Store(configuration))
        return int(VALID_STORE)

    def close(self, commit_pending_transaction: bool = False) -> None:
        """Additions that cannot be committed raise their error once, and the store is closed all the same."""
        additions = self._additions or self._use(Store())
        try:
            additions.commit()
        finally:
            additions.waiting = []
            additions.store.close()

    def destroy(self, configuration: str) -> None:
        raise UsageError("destroy is not supported: close the graph and delete the store's folder")

    def commit(self) -> None:
        if self._additions:
            self._additions.commit()

    def _name_of(self, graph: Any) -> Fields | None:
        """None for the default graph. A Graph that was given no name has a blank node, and the first such is that."""
        name = graph.identifier if isinstance(graph, rdflib.Graph) else graph
        if self._default_name is None and not self._is_dataset and isinstance(name, rdflib.BNode):
            self._default_name = name
        return None if name in (None, DATASET_DEFAULT_GRAPH_ID, self._default_name) else fields_from(name)

    def _graph(self, name: Node | None) -> rdflib.Graph:
        return rdflib.Graph(self, name or self._default_name or DATASET_DEFAULT_GRAPH_ID)

    def _checked_quad(self, triple: Iterable[Node], context: Any) -> QuadFields:
        subject, predicate, object = map(fields_from, triple)
        graph = self._name_of(context)
        if subject[0] == LITERAL or predicate[0] != IRI or (graph and graph[0] == LITERAL):
            raise UsageError(f"{triple!r} is not an RDF triple")
        for term in (subject, predicate, object, graph):
            if term:
                _native.check_term(term)
        return subject, predicate, object, graph

    def add(self, triple: tuple[Node, Node, Node], context: Any, quoted: bool = False) -> None:
        if quoted:
            raise UsageError("the formulas of N3 are not supported")
        self.addN([(*triple, context)])

    def addN(self, quads: Iterable[tuple[Node, Node, Node, Any]]) -> None:
        (self._additions or self._use(Store())).add([self._checked_quad(quad[:3], quad[3]) for quad in quads])

    def _pattern(self, triple: Pattern | None, context: Any) -> tuple[str, dict[str, Fields]]:
        fixed = {name: fields_from(node) for name, node in zip("spo", triple or ()) if node is not None}
        if context is None or (isinstance(context, rdflib.ConjunctiveGraph) and context.default_union):
            return IN_ANY_GRAPH, fixed
        name = None if isinstance(context, rdflib.Dataset) else self._name_of(context)
        return (IN_NAMED_GRAPH, {**fixed, "g": name}) if name else (IN_DEFAULT_GRAPH, fixed)

    def _rows(self, text: str, parameters: dict[str, Fields]) -> Rows[Any]:
        return self.store._rows(text, parameters, tuple, make_node)

    def remove(self, triple: Pattern, context: Any = None) -> None:
        pattern, fixed = self._pattern(triple, context)
        if pattern == IN_ANY_GRAPH:
            with self.store.transaction() as transaction:
                for part in (IN_DEFAULT_GRAPH, IN_NAMED_GRAPH):
                    transaction._delete_where(part, fixed)
        elif all(name in fixed for name in "spo"):
            self.store._change([(fixed["s"], fixed["p"], fixed["o"], fixed.get("g"))], [])
        else:
            self.store._delete_where(pattern, fixed)

    def triples(self, triple_pattern: Pattern, context: Any = None) -> Iterator[tuple[Any, Iterator[rdflib.Graph]]]:
        pattern, fixed = self._pattern(triple_pattern, context)
        if pattern != IN_ANY_GRAPH:
            graph = context.default_context if isinstance(context, rdflib.Dataset) else context
            return ((triple, iter([graph])) for triple in self._rows(f"SELECT ?s ?p ?o {{ {pattern} }}", fixed))
        return self._with_graphs(self._rows(f"SELECT ?s ?p ?o ?g {{ {pattern} }} ORDER BY ?s ?p", fixed))

    def _with_graphs(self, quads: Iterable[tuple[Any, ...]]) -> Iterator[tuple[Any, Iterator[rdflib.Graph]]]:
        """Gives each triple once, with all its graphs."""
        for _, group in itertools.groupby(quads, lambda quad: quad[:2]):
            graphs: dict[Any, list[Node | None]] = {}
            for quad in group:
                graphs.setdefault(quad[:3], []).append(quad[3])
            yield from ((triple, map(self._graph, names)) for triple, names in graphs.items())

    def __len__(self, context: Any = None) -> int:
        pattern, fixed = self._pattern(None, context)
        if pattern == IN_ANY_GRAPH:
            pattern = f"SELECT DISTINCT ?s ?p ?o {{ {pattern} }}"
        [(count,)] = self._rows(f"SELECT (COUNT(*) AS ?count) {{ {pattern} }}", fixed)
        return int(count)

    def contexts(self, triple: Pattern | None = None) -> Iterator[rdflib.Graph]:
        pattern, fixed = self._pattern(triple, None)
        names = {name for name, in self._rows(f"SELECT DISTINCT ?g {{ {pattern} }}", fixed)}
        return map(self._graph, names if fixed else names | self._empty_graphs)

    def add_graph(self, graph: rdflib.Graph) -> None:
        """The engine keeps no empty graph, so one is remembered only by this object."""
        if self._name_of(graph):
            self._empty_graphs.add(graph.identifier)

    def remove_graph(self, graph: rdflib.Graph) -> None:
        self._empty_graphs.discard(graph.identifier)
        self.remove((None, None, None), graph)

    def _request(self, request: Any, prefixes: Mapping[str, Any], graph: Any,
                 others: dict[str, Any]) -> tuple[str, dict[str, Any]]:
        """The text and the options. NotImplementedError makes rdflib evaluate the request itself, through `triples`."""
        base = others.pop("base", None)
        if not isinstance(request, str):
            if not hasattr(request, "_original_args"):
                raise NotImplementedError
            request, prefixes, base = request._original_args
        others.pop("DEBUG", None)
        options: Any = {"prefixes": prefixes, "base_iri": base, **others}
        arguments = self.store._arguments(request, options)
        if isinstance(graph, str) and str(graph) == UNION:
            return request, {**arguments, "use_default_graph_as_union": True}
        if not (name := self._name_of(graph)):
            return request, arguments
        if name[0] == IRI:
            return request, {**arguments, "default_graph": [name[1]]}
        # A Dataset passes a blank node of its own, which names no graph.
        if not self._is_dataset or graph in self._empty_graphs or self.store._has(IN_NAMED_GRAPH, {"g": name}):
            raise NotImplementedError
        return request, arguments

    def query(self, query: Any, initNs: Mapping[str, Any], initBindings: Mapping[str, Node], queryGraph: Any,
              **kwargs: Any) -> Result:
        text, arguments = self._request(query, initNs, queryGraph, kwargs)
        session = self.store._session
        if initBindings:
            # rdflib passes over the bindings of variables that the query lacks.
            prepared = session.prepare(text, arguments)
            names = session.variables(prepared)
            running = session.run(prepared, {name: term for name, term in terms_by_name(initBindings) if name in names})
        else:
            running = session.query(text, arguments, False)
        return result_of(running, Rows(session, running, tuple, make_node))

    def update(self, update: Any, initNs: Mapping[str, Any], initBindings: Mapping[str, Node], queryGraph: Any,
               **kwargs: Any) -> None:
        loads_files = kwargs.pop("loads_files", False)
        text, arguments = self._request(update, initNs, queryGraph, kwargs)
        if "default_graph" in arguments:
            # The engine's templates would change the real default graph, and not this named one.
            raise NotImplementedError
        if arguments.get("use_default_graph_as_union") and "delete" in text.lower() and self.store.named_graphs():
            # rdflib deletes from every graph of a union, and the engine's templates only from the default graph.
            raise NotImplementedError
        arguments["substitutions"] = {name: term for name, term in terms_by_name(initBindings)
                                      if re.search(rf"[?$]{re.escape(name)}(?!\w)", text)}
        with self.store._writing():
            self.store._session.update(text, arguments, loads_files)

    def bind(self, prefix: str, namespace: rdflib.URIRef, override: bool = True) -> None:
        known = self.prefix(namespace)
        if known is not None and override:
            del self._namespaces[known]
        if override or (known is None and prefix not in self._namespaces):
            self._namespaces[prefix] = namespace

    def prefix(self, namespace: rdflib.URIRef) -> str | None:
        return next((name for name, iri in self._namespaces.items() if iri == namespace), None)

    def namespace(self, prefix: str) -> rdflib.URIRef | None:
        return self._namespaces.get(prefix)

    def namespaces(self) -> Iterator[tuple[str, rdflib.URIRef]]:
        return iter(list(self._namespaces.items()))


def terms_by_name(bindings: Mapping[str, Node] | None) -> list[tuple[str, Fields]]:
    """A name may be given with its `?`."""
    return [(str(rdflib.Variable(name)), fields_from(node)) for name, node in (bindings or {}).items()]


class Bindings:
    """The rows as rdflib's dictionaries. A generator would seem to have ended properly once it had failed."""

    def __init__(self, names: list[rdflib.Variable], rows: Iterable[Any]) -> None:
        self.names = names
        self.rows = iter(rows)
        self.failure: BaseException | None = None

    def __iter__(self) -> "Bindings":
        return self

    def __next__(self) -> dict[rdflib.Variable, Node]:
        if self.failure is not None:
            raise self.failure
        try:
            return {name: node for name, node in zip(self.names, next(self.rows)) if node is not None}
        except BaseException as failure:
            self.failure = failure
            raise


def result_of(running: _native.Result, rows: Rows[Any]) -> Result:
    if running.kind() == BOOLEAN:
        result = Result("ASK")
        result.askAnswer = bool(list(rows))
    elif running.kind() == GRAPH:
        result = Result("CONSTRUCT")
        result.graph = rdflib.Graph()
        result.graph += rows
    else:
        result = Result("SELECT")
        result.vars = names = [rdflib.Variable(name) for name in running.columns()]
        # The property `bindings` streams only from a generator.
        vars(result).update(_bindings=[], _genbindings=Bindings(names, rows))
    return result
