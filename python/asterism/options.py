"""The keyword arguments of queries, updates and loads."""
import typing
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypedDict

from .errors import UsageError
from .formats import FilePath, path_bytes
from .terms import BlankNode, DefaultGraph, Fields, GraphName, Literal, NamedNode, Term, Value, Variable, fields_of

Substitutions = Mapping[str, Term | Value] | Mapping[Variable, Term | Value]


class QueryOptions(TypedDict, total=False):
    base_iri: str | None
    prefixes: Mapping[str, str] | None
    use_default_graph_as_union: bool
    default_graph: GraphName | Sequence[GraphName] | None
    named_graphs: Sequence[NamedNode] | None
    substitutions: Substitutions | None
    timeout: float | None
    dialect: typing.Literal["standard", "wikidata"]
    describe: typing.Literal["triples", "cbd"]
    entailment: typing.Literal["none", "rdfs"]
    allowed_services: Sequence[str]


class LoadOptions(TypedDict, total=False):
    base_iri: str | None
    strict: bool
    skip_invalid: bool
    shards: int | None
    index_paths: Sequence[str]
    contexts: Mapping[str, FilePath]
    allowed_services: Sequence[str]


def given(options: Mapping[str, Any], known: Iterable[str]) -> dict[str, Any]:
    for name in options:
        if name not in known:
            raise TypeError(f"unexpected keyword argument {name!r}")
    return {name: value for name, value in options.items() if value is not None}


def parameter_fields(substitutions: Mapping[Any, Term | Value]) -> dict[str, Fields]:
    return {name.value if isinstance(name, Variable) else name:
            fields_of(term if isinstance(term, (NamedNode, BlankNode, Literal)) else Literal(term))
            for name, term in substitutions.items()}


def graph_iris(graphs: GraphName | Iterable[GraphName]) -> list[str]:
    listed = [graphs] if isinstance(graphs, (NamedNode, BlankNode, DefaultGraph, str)) else list(graphs)
    for graph in listed:
        if not isinstance(graph, NamedNode):
            raise UsageError(f"a dataset of chosen graphs can have only NamedNodes, and not {graph!r}")
    return [graph.value for graph in listed]


def query_arguments(options: QueryOptions) -> dict[str, Any]:
    """As the compiled part takes them, but for the graphs, which depend on the store."""
    arguments = given(options, QueryOptions.__optional_keys__)
    if "prefixes" in arguments:
        arguments["prefixes"] = list(arguments["prefixes"].items())
    if "substitutions" in arguments:
        arguments["substitutions"] = parameter_fields(arguments["substitutions"])
    if not arguments.get("timeout", 1) > 0:
        raise UsageError("a timeout must be a positive number of seconds")
    return arguments


def load_arguments(options: LoadOptions, format: str | None) -> dict[str, Any]:
    arguments = given(options, LoadOptions.__optional_keys__)
    arguments["contexts"] = [(iri, path_bytes(path)) for iri, path in arguments.get("contexts", {}).items()]
    arguments["format"] = format
    return arguments
