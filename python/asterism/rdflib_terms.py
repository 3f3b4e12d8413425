"""Terms between rdflib and the engine."""
import rdflib
from rdflib.term import Identifier, Node

from .terms import BLANK, IRI, LITERAL, XSD_STRING, Fields


def fields_from(node: Node) -> Fields:
    if isinstance(node, rdflib.Graph):
        return fields_from(node.identifier)
    if isinstance(node, rdflib.URIRef):
        return IRI, str(node), "", ""
    if isinstance(node, rdflib.BNode):
        return BLANK, str(node), "", ""
    if not isinstance(node, rdflib.Literal):
        raise TypeError(f"{node!r} is not an RDF term")
    datatype = str(node.datatype or "")
    return LITERAL, str(node), "" if datatype == XSD_STRING.value else datatype, (node.language or "").lower()


def make_node(kind: int, text: str, datatype: str, language: str) -> Identifier:
    if kind == IRI:
        return rdflib.URIRef(text)
    if kind == BLANK:
        return rdflib.BNode(text)
    # In its normal form, `007` would be another term than the one in the store.
    return rdflib.Literal(text, language or None, rdflib.URIRef(datatype) if datatype else None, normalize=False)
