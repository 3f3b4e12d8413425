"""Updates for a store, drawn from its own triples. Terms are kept as N-Triples has them, which SPARQL reads too."""
import random
import subprocess
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from ..programs import started

Triple = tuple[str, str, str]


def sample_triples(build: Path, store: Path, keeps: Callable[[str], bool]) -> list[Triple]:
    """Those whose line `keeps` chooses, without blank nodes, in the order of their subjects."""
    with started([build / "asterism", "dump", store], stdout=subprocess.PIPE) as dump:
        assert dump.process.stdout
        lines = [line for line in map(bytes.decode, dump.process.stdout) if keeps(line)]
    parts = (line.removesuffix(" .\n").split(" ", 2) for line in lines)
    return [(s, p, o) for s, p, o in parts if not s.startswith("_:") and not o.startswith("_:")]


def request(deleted: Iterable[Triple], inserted: Iterable[Triple]) -> str:
    """On one line."""
    def data(triples: Iterable[Triple]) -> str:
        return " . ".join(" ".join(triple) for triple in triples)
    return f"DELETE DATA {{ {data(deleted)} }} ; INSERT DATA {{ {data(inserted)} }}"


def twin_of(subject: str, number: int = 0) -> str:
    return f"{subject[:-1]}-new{number}>"


def scattered(sample: list[Triple]) -> str:
    """Deletes every other triple, and gives a new subject each of the rest."""
    return request(sample[::2], ((twin_of(s), p, o) for s, p, o in sample[1::2]))


def rewired(edges: list[Triple], count: int, dice: random.Random) -> tuple[list[Triple], list[Triple]]:
    """Edges to delete, and as many new ones between a subject and an object of the same property."""
    by_property: dict[str, list[Triple]] = {}
    for edge in edges:
        by_property.setdefault(edge[1], []).append(edge)
    drawn = dice.sample(edges, min(count, len(edges)))
    inserted = {(s, p, dice.choice(by_property[p])[2]) for s, p, _ in drawn[1::2]}
    return drawn[::2], sorted(inserted - set(edges))


def entity_updates(triples: list[Triple], dice: random.Random) -> Iterator[str]:
    """Each inserts copies of five subjects with all their triples, and deletes one subject."""
    by_subject: dict[str, list[Triple]] = {}
    for triple in triples:
        by_subject.setdefault(triple[0], []).append(triple)
    subjects = list(by_subject)
    number = 0
    while True:
        number += 1
        gone, *copied = (dice.choice(subjects) for _ in range(6))
        yield request(by_subject[gone], ((twin_of(s, number), p, o) for each in copied for s, p, o in by_subject[each]))


def bulk_insert(count: int) -> str:
    """Ten triples for each subject, of which half have a literal."""
    return request([], ((f"<urn:bulk:s{i // 10}>", f"<urn:bulk:p{i % 10}>",
                         f'"value {i}"' if i % 2 else f"<urn:bulk:s{i * 7 % (count // 10)}>") for i in range(count)))
