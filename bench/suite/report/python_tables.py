"""The report on the Python package: its targets, and the times behind them."""
from ..run import Run
from ..sections.python import GOALS
from .gain_tables import gain, time_cells, timed
from .markdown import part, table, whole
from .target_table import target_table
from .update_tables import cases
from .verdicts import Target


def python_targets(run: Run) -> list[Target]:
    return [Target(f"{measure}, against pyoxigraph", bound, True, found)
            for group, (measure, bound) in GOALS.items() if (found := cases(run, group, gain))]


def python_summary(run: Run) -> str:
    rows = [(measure, each.name, min(each.figures, key=each.figures.__getitem__), whole(each.rows),
             *time_cells(each, gain(each))) for group, (measure, _) in GOALS.items() for each in timed(run, group)]
    targets = python_targets(run)
    return part("Python targets", "", target_table(targets) if targets else "",
                table(("Task", "Query", "pyoxigraph's best way", "Rows", "Asterism, ms", "pyoxigraph, ms", "Gain"),
                      rows, left=3))
