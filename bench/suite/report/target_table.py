"""The table of targets and verdicts."""
import math

from ..intervals import Interval
from .markdown import number, table
from .verdicts import Case, Target

MOST_NAMED_CASES = 4
MOST_NAMED_IN_A_MEAN = 8


def estimate(value: float | None, interval: Interval | None, unit: str = "×") -> str:
    if interval is None or math.isinf(interval.high):
        return number(value, unit)
    return f"{number(value, unit)} ({number(interval.low)}–{number(interval.high)})"


def ratio_cell(case: Case) -> str:
    return estimate(case.value, case.interval)


def cases_cell(target: Target) -> str:
    values = target.values()
    notes = [f"{case.name} failed".strip() for case in target.cases if case.failed]
    if target.mean and values:
        names = ", ".join(values) if len(values) <= MOST_NAMED_IN_A_MEAN else f"{len(values)} queries"
        notes.append(f"the geometric mean of {names}")
    elif any(values):
        for verdict, words in (("missed", "miss"), ("undecided", "undecided")):
            if cases := target.names_with(verdict):
                named = ", ".join(f"{name} {number(values[name])}" for name in cases[:MOST_NAMED_CASES])
                notes.append(f"{len(cases)} of {len(values)} {words}: {named}{', …' * (len(cases) > MOST_NAMED_CASES)}")
        if len(target.names_with("met")) == len(values):
            notes.append(f"the worst of {len(values)}: {target.worst()}")
    return "; ".join(notes)


def bound_cell(target: Target) -> str:
    return f"{'≥' if target.at_least else '≤'} {target.bound:g}{target.unit}"


def target_table(targets: list[Target]) -> str:
    rows = [(target.measure, bound_cell(target),
             estimate(target.value, target.interval, target.unit), target.verdict.replace("missed", "**missed**"),
             cases_cell(target)) for target in targets]
    return table(("Measure", "Target", "Measured", "Verdict", "Cases"), rows, left=5, prune=False)
