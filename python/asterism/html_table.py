"""A result's first rows as a notebook shows them."""
import html
import re
from collections.abc import Iterable, Sequence

from .terms import XSD, XSD_STRING, BlankNode, NamedNode, Term

LONGEST_TEXT = 200
CELL = 'style="text-align: left; white-space: pre-wrap"'


def escape(text: str) -> str:
    """Notebooks typeset what stands between two dollars of one element, so each dollar gets its own."""
    return html.escape(text).replace("$", "<span>$</span>")


def abbreviate(iri: str, prefixes: dict[str, str]) -> str:
    names = [f"{name}:{iri[len(start):]}" for name, start in prefixes.items()
             if iri.startswith(start) and re.fullmatch(r"[\w-]*", iri[len(start):])]
    return min(names, key=len, default=f"<{iri}>")


def cell(term: Term | None, prefixes: dict[str, str]) -> str:
    note = ""
    if term is None:
        text = ""
    elif isinstance(term, NamedNode):
        text = abbreviate(term.value, prefixes)
    elif isinstance(term, BlankNode):
        text = str(term)
    else:
        text = term.value
        if term.datatype != XSD_STRING:
            note = f"@{term.language}" if term.language else abbreviate(term.datatype.value, {"xsd": XSD, **prefixes})
    shown = escape(text if len(text) <= LONGEST_TEXT else text[:LONGEST_TEXT] + "…")
    if note:
        shown += f' <small style="opacity: 0.6">{escape(note)}</small>'
    return f"<td {CELL}>{shown}</td>"


def html_table(names: Sequence[str], rows: Iterable[Sequence[Term | None]], prefixes: dict[str, str],
               footer: str) -> str:
    head = "".join(f"<th {CELL}>{escape(name)}</th>" for name in names)
    body = "".join(f"<tr>{''.join(cell(term, prefixes) for term in row)}</tr>" for row in rows)
    return (f'<div class="tex2jax_ignore mathjax_ignore"><table><thead><tr>{head}</tr></thead><tbody>{body}</tbody>'
            f"</table><p>{footer}</p></div>")
