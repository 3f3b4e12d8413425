"""A compiling SPARQL engine for large and deep RDF graphs. Start with `Store`."""
from . import _native
from .changes import Changes
from .errors import (BadInputError, CancelledError, EngineWarning, Error, InternalError, IoError, LimitError,
                     ParseError, RemoteError, UsageError)
from .formats import QueryResultsFormat, RdfFormat
from .plan import Plan
from .progress import Progress
from .results import QueryBoolean, QuerySolution, QuerySolutions, QueryTriples
from .store import PreparedQuery, Store, Transaction
from .terms import BlankNode, DefaultGraph, Literal, NamedNode, Quad, Triple, Variable

__version__ = _native.version()

__all__ = [
    "BadInputError", "BlankNode", "CancelledError", "Changes", "DefaultGraph", "EngineWarning", "Error",
    "InternalError", "IoError", "LimitError", "Literal", "NamedNode", "ParseError", "Plan", "PreparedQuery", "Progress",
    "Quad", "QueryBoolean", "QueryResultsFormat", "QuerySolution", "QuerySolutions", "QueryTriples", "RdfFormat",
    "RemoteError", "Store", "Transaction", "Triple", "UsageError", "Variable",
]
