"""What a few noisy rounds say about a figure: their median, and how far off it may be."""
import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass

# The most that the true median may lie beyond either end of an interval.
RISK = 0.05
# Fewer rounds all fall on one side of the true median too often to say anything.
FEWEST_ROUNDS = math.ceil(-math.log2(RISK))
CLOSE_CALL = 1.05


@dataclass(frozen=True)
class Interval:
    low: float
    high: float

    def straddles(self, bound: float) -> bool:
        return self.low < bound < self.high


def median_interval(values: Sequence[float]) -> Interval:
    """The sign test's interval. It assumes nothing about the noise, and one disturbed round cannot move it far."""
    count, outside, chance = len(values), 0, 0.0
    while (chance := chance + math.comb(count, outside) / 2**count) <= RISK:
        outside += 1
    if not outside:
        return Interval(0, math.inf)
    ordered = sorted(values)
    return Interval(ordered[outside - 1], ordered[-outside])


def needs_more_rounds(values: Sequence[float], bound: float) -> bool:
    """A close call gets twice the fewest rounds, since one spell of noise can last through all of the first few."""
    interval = median_interval(values)
    margin = CLOSE_CALL if len(values) < 2 * FEWEST_ROUNDS else 1
    return Interval(interval.low / margin, interval.high * margin).straddles(bound)


def paired_ratios(above: Sequence[float], below: Sequence[float]) -> list[float]:
    """Each round's own ratio, from which the machine's drift cancels."""
    return [top / bottom for top, bottom in zip(above, below)]


def geometric_means(series: Sequence[Sequence[float]]) -> list[float]:
    """Over the series, for each of the rounds that all of them have."""
    return [statistics.geometric_mean(values) for values in zip(*series)]
