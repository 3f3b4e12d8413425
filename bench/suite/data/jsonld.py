"""LUBM as JSON-LD, in the shapes in which such files are published."""
import itertools
import json
import re
from collections.abc import Iterator
from pathlib import Path

from .datasets import Dataset

SHAPES = ("graph", "context-last", "expanded")
RDF_TYPE = "http://www.w3.org/1999/02/22-rdf-syntax-ns#type"
# LUBM has only IRIs and plain strings without escapes.
TRIPLE = re.compile(r'<([^>]*)> <([^>]*)> (?:<([^>]*)>|"([^"\\]*)") \.\n')


def nodes(source: Path, context: dict[str, object] | None) -> Iterator[dict[str, object]]:
    """One for each run of a subject. With a context they are compact, and their terms are added to it."""
    with open(source, encoding="utf-8") as lines:
        triples: Iterator[tuple[str, str, str, str]] = (TRIPLE.findall(line)[0] for line in lines)
        for subject, group in itertools.groupby(triples, lambda triple: triple[0]):
            members: dict[str, list[object]] = {}
            for _, predicate, iri, text in group:
                if context is None:
                    members.setdefault(predicate, []).append({"@id": iri} if iri else {"@value": text})
                elif predicate == RDF_TYPE:
                    namespace, _, name = iri.rpartition("#")
                    context["@vocab"] = f"{namespace}#"
                    members.setdefault("@type", []).append(name)
                else:
                    term = predicate.rpartition("#")[2]
                    context[term] = {"@id": predicate, "@type": "@id"} if iri else predicate
                    members.setdefault(term, []).append(iri or text)
            yield {"@id": subject, **{key: values[0] if context is not None and len(values) == 1 else values
                                      for key, values in members.items()}}


def in_shape(lubm: Dataset, shape: str) -> Dataset:
    def write(file: Path) -> None:
        context: dict[str, object] | None = None if shape == "expanded" else {}
        items = "[\n" + ",\n".join(map(json.dumps, nodes(lubm.file(), context))) + "\n]"
        members = [f'"@context": {json.dumps(context)}', f'"@graph": {items}']
        if shape == "context-last":
            members.reverse()
        file.write_text(items if context is None else "{" + ",\n".join(members) + "}", encoding="utf-8")

    name = f"{lubm.name}-{shape}"
    return Dataset("jsonld", name, [], lubm.path.with_name(f"{name}.jsonld"), write)
