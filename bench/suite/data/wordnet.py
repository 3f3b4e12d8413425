"""Converts WordNet's database files, as in Debian's `wordnet-base`, to N-Triples."""
import re
from collections.abc import Iterator
from pathlib import Path

from .ntriples import LABEL, TYPE, describe, quoted

# Of two pointers that are each other's inverse, only the upward one is kept.
POINTERS = {
    "!": "antonym", "@": "hypernym", "@i": "instanceOf", "#m": "memberOf", "#s": "substanceOf", "#p": "partOf",
    "+": "derivation", ";c": "topic", ";r": "region", "*": "entails", ">": "causes", "^": "alsoSee",
    "$": "verbGroup", "&": "similarTo", "\\": "pertainsTo",
}
ADJECTIVE_POSITION = re.compile(r"\((a|p|ip)\)$")


def iri(name: str) -> str:
    return f"<http://example.org/wordnet/{name}>"


def synset(part_of_speech: str, offset: str) -> str:
    """Satellite adjectives are numbered with the other adjectives."""
    return iri(part_of_speech.replace("s", "a") + offset)


def convert_synset(line: str, kind: str) -> Iterator[str]:
    head, _, gloss = line.partition("|")
    offset, _, part_of_speech, word_count, *rest = head.split()
    words_end = 2 * int(word_count, 16)
    facts = [(TYPE, iri(kind)), (iri("gloss"), quoted(gloss.strip()) + "@en")]
    for word in rest[:words_end:2]:
        facts.append((LABEL, quoted(ADJECTIVE_POSITION.sub("", word).replace("_", " ")) + "@en"))
    for pointer in range(int(rest[words_end])):
        symbol, target, target_part = rest[words_end + 1 + 4 * pointer:][:3]
        if symbol in POINTERS:
            facts.append((iri(POINTERS[symbol]), synset(target_part, target)))
    return describe(synset(part_of_speech, offset), facts)


def convert(folder: Path = Path("/usr/share/wordnet")) -> Iterator[str]:
    for kind in ("Adj", "Noun", "Adv", "Verb"):
        with open(folder / f"data.{kind.lower()}", encoding="utf-8") as lines:
            for line in lines:
                if not line.startswith(" "):  # The licence is indented.
                    yield from convert_synset(line, kind)
