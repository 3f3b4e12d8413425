"""Terms and lines of N-Triples, for the converters."""
from collections.abc import Iterable, Iterator

TYPE = "<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>"
LABEL = "<http://www.w3.org/2000/01/rdf-schema#label>"


def quoted(text: str) -> str:
    """`text` holds no line end."""
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


def describe(subject: str, facts: Iterable[tuple[str, str]]) -> Iterator[str]:
    """One line for each distinct pair of a property and an object."""
    return (f"{subject} {predicate} {value} .\n" for predicate, value in sorted(set(facts)))
