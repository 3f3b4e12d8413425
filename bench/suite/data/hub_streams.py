"""Streams of one shape whose constants range from the data's most frequent terms to its rarest.

A shape is a query with a comment like `# $a: ?p deb:depends $a` for each constant. The pattern in the comment says
which terms the constant can be, and each is as frequent as the pattern has solutions with it.
"""
import itertools
import math
import re
from dataclasses import dataclass

from .queries import PROLOGUE, Query

CONSTANT = re.compile(r"^# \$(\w+): (.*)$", re.MULTILINE)
LEVELS = 4
ABSENT = "<urn:asterism:absent>"


@dataclass(frozen=True)
class Constant:
    term: str
    frequency: int


Choice = tuple[Constant, ...]  # One term for each of a shape's constants.


def ranking_queries(shape: Query) -> list[str]:
    """For each constant, a query for its terms and their frequencies, the most frequent first."""
    prologue = PROLOGUE.match(shape.text)
    assert prologue
    return [f"{prologue[0]}SELECT ?{name} (COUNT(*) AS ?frequency) {{ {pattern} }} GROUP BY ?{name} "
            f"ORDER BY DESC(?frequency) ?{name}" for name, pattern in CONSTANT.findall(shape.text)]


def levels_of(ranked: list[Constant]) -> list[tuple[Constant, Constant]]:
    """Pairs of like frequency, at even steps of its logarithm from the hub to the leaf. The second of a pair gives the
    engine a chance to reuse the plan of the first."""
    top, bottom = math.log(ranked[0].frequency), math.log(ranked[-1].frequency)
    steps = [top + (bottom - top) * level / (LEVELS - 1) for level in range(LEVELS)]
    ranks = [min(range(len(ranked)), key=lambda rank: abs(math.log(ranked[rank].frequency) - step)) for step in steps]
    return [(ranked[rank], ranked[rank + 1 if rank + 1 < len(ranked) else rank - 1]) for rank in dict.fromkeys(ranks)]


def choices_of(rankings: list[list[Constant]]) -> list[Choice]:
    """Every combination of levels, and each constant absent beside the others' hubs."""
    choices = [tuple(pair[which] for pair in pairs)
               for pairs in itertools.product(*map(levels_of, rankings)) for which in (0, 1)]
    absent = [tuple(Constant(ABSENT, 0) if place == missing else ranked[0] for place, ranked in enumerate(rankings))
              for missing in range(len(rankings))]
    return list(dict.fromkeys(choices + absent))


def orders_of(choices: list[Choice]) -> dict[str, list[Choice]]:
    """A plan is inherited from an earlier query, so each kind of query comes first in one of the orders."""
    def lopsidedness(choice: Choice) -> float:
        return choice[0].frequency / max(math.prod(constant.frequency for constant in choice[1:]), 1)

    present = sorted((choice for choice in choices if all(constant.frequency for constant in choice)), key=lopsidedness)
    absent = [choice for choice in choices if choice not in present]
    return {"rising": present + absent, "falling": present[::-1] + absent,
            "rarest first": sorted(choices, key=lambda choice: math.prod(constant.frequency for constant in choice))}


def filled(shape: Query, choice: Choice) -> Query:
    terms = {name: constant.term for (name, _), constant in zip(CONSTANT.findall(shape.text), choice)}
    return Query(shape.name, re.sub(r"\$(\w+)", lambda match: terms[match[1]], CONSTANT.sub("", shape.text)))
