"""A target, its cases, and the verdict that their figures allow."""
import statistics
from dataclasses import dataclass, field

from ..intervals import Interval, geometric_means, median_interval


@dataclass
class Case:
    """It has no value if a record is missing or has a fault."""
    name: str
    value: float | None = None
    missing: bool = False
    failed: bool = False  # On Asterism's side.
    rounds: list[float] = field(default_factory=list)  # The value in each round, if it comes from a race.

    @staticmethod
    def of_rounds(name: str, rounds: list[float]) -> "Case":
        return Case(name, statistics.median(rounds) if rounds else None, not rounds, rounds=rounds)

    @property
    def interval(self) -> Interval | None:
        return median_interval(self.rounds) if self.rounds else None


@dataclass
class Target:
    measure: str
    bound: float
    at_least: bool
    cases: list[Case]
    mean: bool = False  # Otherwise every case must keep the bound.
    unit: str = "×"
    workload: str = ""  # If the same target is set for others too. It ends the measure, after a colon.

    def keeps(self, value: float) -> bool:
        return value >= self.bound if self.at_least else value <= self.bound

    def values(self) -> dict[str, float]:
        return {case.name: case.value for case in self.cases if case.value is not None}

    def worst(self) -> str:
        values = self.values()
        return (min if self.at_least else max)(values, key=values.__getitem__)

    @property
    def value(self) -> float | None:
        if not (values := self.values()):
            return None
        return statistics.geometric_mean(values.values()) if self.mean else values[self.worst()]

    @property
    def interval(self) -> Interval | None:
        """Around `value`, if every case that has a value comes from a race."""
        series = [case.rounds for case in self.cases if case.value is not None]
        if self.value is None or not all(series):
            return None
        if self.mean:
            interval = median_interval(geometric_means(series))
            return Interval(min(interval.low, self.value), max(interval.high, self.value))
        intervals, worst = [median_interval(rounds) for rounds in series], min if self.at_least else max
        return Interval(worst(each.low for each in intervals), worst(each.high for each in intervals))

    def verdict_on(self, value: float, interval: Interval | None) -> str:
        if interval and interval.straddles(self.bound):
            return "undecided"
        return "met" if self.keeps(value) else "missed"

    def names_with(self, verdict: str) -> list[str]:
        """Of the cases that have that verdict on their own, the worst first."""
        names = [case.name for case in self.cases
                 if case.value is not None and self.verdict_on(case.value, case.interval) == verdict]
        return sorted(names, key=self.values().__getitem__, reverse=not self.at_least)

    @property
    def verdict(self) -> str:
        if any(case.failed for case in self.cases):
            return "missed"
        if self.value is None:
            return "not measured"
        verdict = self.verdict_on(self.value, self.interval)
        return f"{verdict} so far" if any(case.missing for case in self.cases) else verdict
