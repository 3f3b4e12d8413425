"""Converts a Debian package index, as `apt-cache dumpavail` prints it, to N-Triples."""
import re
from collections.abc import Iterator

from .ntriples import LABEL, TYPE, describe, quoted

RELATIONS = {"Pre-Depends": "depends", "Depends": "depends", "Recommends": "recommends", "Suggests": "suggests",
             "Conflicts": "conflicts", "Provides": "provides"}
FIELD = re.compile(r"^([\w-]+): *(.*(?:\n .*)*)", re.MULTILINE)
# Every alternative counts. Versions and architectures are dropped.
RELATED_NAME = re.compile(r"(?:^|[,|])\s*([a-z0-9][a-z0-9.+-]*)")


def iri(folder: str, name: str) -> str:
    return f"<http://example.org/{folder}/{name}>"


def convert_package(fields: dict[str, str]) -> Iterator[str]:
    name = fields["Package"]
    facts = [(TYPE, iri("debian", "Package")), (LABEL, quoted(name)),
             (iri("debian", "source"), iri("source", fields.get("Source", name).split()[0]))]
    for field in ("Section", "Priority"):
        if field in fields:
            facts.append((iri("debian", field.lower()), iri("debian", fields[field].rpartition("/")[2])))
    if "Installed-Size" in fields:
        size = quoted(fields["Installed-Size"]) + "^^<http://www.w3.org/2001/XMLSchema#integer>"
        facts.append((iri("debian", "size"), size))
    for field, relation in RELATIONS.items():
        for other in RELATED_NAME.findall(fields.get(field, "")):
            facts.append((iri("debian", relation), iri("package", other)))
    return describe(iri("package", name), facts)


def convert(index: str) -> Iterator[str]:
    """Of a package that is listed twice, the last entry counts."""
    entries = (dict(FIELD.findall(entry)) for entry in index.split("\n\n"))
    for fields in {fields["Package"]: fields for fields in entries if "Package" in fields}.values():
        yield from convert_package(fields)
