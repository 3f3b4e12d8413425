"""The targets of a race against the release. The race takes more rounds where a verdict on them is in doubt."""
import re
from dataclasses import dataclass

from .intervals import needs_more_rounds, paired_ratios
from .records import Pairing

RELEASE = "f5a12a4"
MOST_SLOWDOWN = 1.2
# Halfway, in the exponent, between the 4 of a join that grows with its input and the 16 of one that tries all pairs.
MOST_GROWTH = 8


@dataclass(frozen=True)
class Goal:
    measure: str
    titles: str  # A pattern for the titles of its pairings.
    bound: float
    is_gain: bool = True  # The least that the rival's time over ours may be. Otherwise the most for ours over it.
    mean: bool = False
    unit: str = "×"  # With another, the bound is on our time itself.

    def covers(self, title: str) -> bool:
        return bool(re.fullmatch(self.titles, title))

    def rounds_of(self, pairing: Pairing) -> list[float]:
        """The figure that the bound is on, in each round."""
        if self.unit != "×":
            return pairing.times
        return paired_ratios(*((pairing.against, pairing.times) if self.is_gain else (pairing.times, pairing.against)))


GOALS = [
    Goal("`bsbm/explore.txt`, the whole stream once", "streams/explore", 10),
    Goal("Optimizing any of its shapes for the first time", "shapes/explore .*", 3, is_gain=False, unit=" ms"),
    Goal("Hubs and leaves in one shape, each query against planning it afresh", "hubs/.*", 3, is_gain=False),
    Goal("`bsbm/cliffs`, warm", "cliffs/.*", 8, mean=True),
    Goal("Joins on values and bands, with four times the input and output", "growth/.*", MOST_GROWTH, is_gain=False),
    Goal("`BI4`", "bi/BI4", 20),
    Goal("`regex-prefix-*` and `filter-language-en`", "operators/(regex-prefix-.*|filter-language-en)", 20),
    Goal("The other `regex-*` and `str*` of `operators`", "operators/(regex-(?!prefix-)|str).*", 3),
    Goal("`diamond` and `four-clique` of `paths`", "paths/(diamond|four-clique)", 3),
    Goal("`operators` and `bi` together", "(operators|bi)/.*", 2, mean=True),
    Goal("Every built-in query, its time over the baseline's", "built-in/.*", MOST_SLOWDOWN, is_gain=False),
    Goal("LUBM's store, for each triple", "bytes/lubm", 30, is_gain=False, unit=" B"),
    Goal("The other stores, their size over the baseline's", "bytes/(bsbm|wordnet|debian)", 0.55, is_gain=False),
    Goal("Each load, its time over the baseline's", "loads/.*", 1.3, is_gain=False),
    Goal("The W and P queries inside GRAPH, their time over that in the default graph", "graph/.*", 1.3, is_gain=False),
    Goal("The same beside a graph that has every property too", "shared-graph/.*", 1.3, is_gain=False),
    Goal("`alt-all-pairs` and `cycles`, the first run", "first/.*", 2),
    Goal("The same with `--index-path`", "first-indexed/.*", 20),
    Goal("The same, warm", "paths/(alt-all-pairs|cycles)", 20),
    Goal("`bounded` of `paths`", "paths/bounded", 5),
    Goal("Pair tests on `citations`", "citations/.*", 20),
]


def is_undecided(pairing: Pairing) -> bool:
    return any(needs_more_rounds(rounds, goal.bound) for goal in GOALS
               if goal.covers(pairing.title) and not goal.mean and (rounds := goal.rounds_of(pairing)))


def bounds_on(title: str) -> list[float]:
    """The ratios of our time over the rival's at which a verdict on this one pairing changes."""
    return [1 / goal.bound if goal.is_gain else goal.bound for goal in GOALS if goal.covers(title) and not goal.mean]
