"""RDF terms, triples and quads. All are immutable values, and `str` gives the syntax of N-Quads."""
import datetime
import decimal
import numbers
import re
import uuid
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, ClassVar

from . import _native
from .errors import UsageError

XSD = "http://www.w3.org/2001/XMLSchema#"
ABSOLUTE_IRI = re.compile(r'[A-Za-z][A-Za-z0-9+.-]*:[^\x00-\x20<>"{}|^`\\]*')

# As in the library's TermKind.
BLANK, IRI, LITERAL = range(3)
Fields = tuple[int, str, str, str]  # A term as the compiled part has it: its kind, text, datatype and language.
QuadFields = tuple[Fields, Fields, Fields, Fields | None]
Value = str | bool | int | float | decimal.Decimal | datetime.date | datetime.time

assign = object.__setattr__


def require(value: object, kinds: Any, what: str) -> None:
    if not isinstance(value, kinds):
        raise TypeError(f"{what} cannot be {value!r}")


@dataclass(frozen=True, slots=True)
class NamedNode:
    """An IRI, which must be absolute."""
    value: str

    def __post_init__(self) -> None:
        if not ABSOLUTE_IRI.fullmatch(self.value):
            raise UsageError(f"{self.value!r} is not an absolute IRI")

    def __str__(self) -> str:
        return _native.term_text(fields_of(self))


@dataclass(frozen=True, slots=True, init=False)
class BlankNode:
    """A blank node with that label, or with a new one."""
    value: str

    def __init__(self, value: str | None = None) -> None:
        assign(self, "value", uuid.uuid4().hex if value is None else value)
        _native.check_term(fields_of(self))

    def __str__(self) -> str:
        return f"_:{self.value}"


XSD_STRING = NamedNode(XSD + "string")
LANG_STRING = NamedNode("http://www.w3.org/1999/02/22-rdf-syntax-ns#langString")


def spell(value: Value) -> tuple[str, str]:
    """The lexical form of a Python value, and the name of its XSD type."""
    if isinstance(value, str):
        return str.__str__(value), "string"
    if isinstance(value, bool):
        return str(value).lower(), "boolean"
    if isinstance(value, int | numbers.Integral):  # NumPy's are no ints.
        return str(int(value)), "integer"
    if isinstance(value, float):
        return repr(float(value)).replace("inf", "INF").replace("nan", "NaN"), "double"
    if isinstance(value, decimal.Decimal) and value.is_finite():
        return format(value, "f"), "decimal"
    for kind, name in ((datetime.datetime, "dateTime"), (datetime.date, "date"), (datetime.time, "time")):
        if isinstance(value, kind) and value == value:  # pandas' NaT is a datetime that differs from itself.
            return getattr(value, "isoformat")(), name
    raise TypeError(f"a literal cannot be made of {value!r}")


@dataclass(frozen=True, slots=True, init=False, repr=False)
class Literal:
    """A lexical form, which is kept as it is spelled. A number, boolean, date or time brings its own datatype."""
    value: str
    datatype: NamedNode
    language: str | None

    def __init__(self, value: Value, *, datatype: NamedNode | None = None, language: str | None = None) -> None:
        text, type_name = spell(value)
        require(datatype, NamedNode | None, "a datatype")
        if language is None:
            if datatype == LANG_STRING:
                raise UsageError("a literal of rdf:langString needs a language")
        elif not language or type_name != "string" or datatype not in (None, LANG_STRING):
            raise UsageError("a literal with a language needs a string, a tag, and no other datatype")
        assign(self, "value", text)
        assign(self, "language", language and language.lower())
        assign(self, "datatype", LANG_STRING if language else datatype or named_node(XSD + type_name))
        _native.check_term(fields_of(self))

    def __str__(self) -> str:
        return _native.term_text(fields_of(self))

    def __repr__(self) -> str:
        if self.language:
            return f"Literal({self.value!r}, language={self.language!r})"
        return f"Literal({self.value!r}" + (")" if self.datatype == XSD_STRING else f", datatype={self.datatype!r})")


@dataclass(frozen=True, slots=True)
class DefaultGraph:
    """Stands for the default graph where a graph's name is expected."""
    value: ClassVar[str] = ""

    def __str__(self) -> str:
        return "DEFAULT"


@dataclass(frozen=True, slots=True)
class Variable:
    """A variable's name, without its `?`."""
    value: str

    def __str__(self) -> str:
        return f"?{self.value}"


Node = NamedNode | BlankNode
Term = NamedNode | BlankNode | Literal
GraphName = NamedNode | BlankNode | DefaultGraph


@dataclass(frozen=True, slots=True)
class Triple:
    subject: Node
    predicate: NamedNode
    object: Term

    def __post_init__(self) -> None:
        check_positions(self)

    def __iter__(self) -> Iterator[Term]:
        return iter((self.subject, self.predicate, self.object))

    def __getitem__(self, index: int) -> Term:
        return tuple(self)[index]

    def __len__(self) -> int:
        return 3

    def __str__(self) -> str:
        return " ".join(map(str, self))


@dataclass(frozen=True, slots=True, init=False)
class Quad:
    subject: Node
    predicate: NamedNode
    object: Term
    graph_name: GraphName

    def __init__(self, subject: Node, predicate: NamedNode, object: Term, graph_name: GraphName | None = None) -> None:
        assign(self, "subject", subject)
        assign(self, "predicate", predicate)
        assign(self, "object", object)
        assign(self, "graph_name", DefaultGraph() if graph_name is None else graph_name)
        check_positions(self)
        require(self.graph_name, GraphName, "a graph's name")

    @property
    def triple(self) -> Triple:
        return Triple(self.subject, self.predicate, self.object)

    def __iter__(self) -> Iterator[Term | DefaultGraph]:
        return iter((self.subject, self.predicate, self.object, self.graph_name))

    def __getitem__(self, index: int) -> Term | DefaultGraph:
        return tuple(self)[index]

    def __len__(self) -> int:
        return 4

    def __str__(self) -> str:
        return " ".join(str(term) for term in self if not isinstance(term, DefaultGraph))


def check_positions(statement: Triple | Quad) -> None:
    require(statement.subject, Node, "a subject")
    require(statement.predicate, NamedNode, "a predicate")
    require(statement.object, Term, "an object")


def fields_of(term: Term) -> Fields:
    if isinstance(term, NamedNode):
        return IRI, term.value, "", ""
    if isinstance(term, BlankNode):
        return BLANK, term.value, "", ""
    require(term, Literal, "a term")
    if term.language:
        return LITERAL, term.value, "", term.language
    return LITERAL, term.value, "" if term.datatype.value == XSD_STRING.value else term.datatype.value, ""


def quad_fields(quad: Quad | Triple) -> QuadFields:
    require(quad, Quad | Triple, "a quad")
    graph = quad.graph_name if isinstance(quad, Quad) else DefaultGraph()
    return (fields_of(quad.subject), fields_of(quad.predicate), fields_of(quad.object),
            None if isinstance(graph, DefaultGraph) else fields_of(graph))


def named_node(iri: str) -> NamedNode:
    """Without the check, which would be slow and would refuse what a load has accepted with a warning."""
    node = object.__new__(NamedNode)
    assign(node, "value", iri)
    return node


def make_term(kind: int, text: str, datatype: str, language: str) -> Term:
    """A term that comes from the engine."""
    if kind == IRI:
        return named_node(text)
    term: Term = object.__new__(Literal) if kind == LITERAL else object.__new__(BlankNode)
    assign(term, "value", text)
    if kind == LITERAL:
        assign(term, "datatype", named_node(datatype) if datatype else LANG_STRING if language else XSD_STRING)
        assign(term, "language", language or None)
    return term
