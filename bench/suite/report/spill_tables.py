"""The report on queries that spill to disk."""
from collections.abc import Callable

from ..records import Pairing
from ..run import Run
from ..sections.spill import GROUP, NEED_OVER_LIMIT
from .gain_tables import time_cells, timed
from .markdown import mebibytes, part, table
from .target_table import target_table
from .update_tables import cases, median_cost
from .verdicts import Case, Target


def over_limit(figure: str) -> Callable[[Pairing], Case]:
    return lambda pairing: Case(pairing.name, pairing.figures[figure] / pairing.figures["limit"])


def spill_targets(run: Run) -> list[Target]:
    found = [Target("Spilling: the memory needed, over the limit", NEED_OVER_LIMIT, True,
                    cases(run, GROUP, over_limit("need"))),
             Target("Spilling: the time, over that in memory", 4, False, cases(run, GROUP, median_cost)),
             Target("Spilling: resident memory, over the limit", 1.5, False, cases(run, GROUP, over_limit("resident")))]
    return [target for target in found if target.cases]


def spill_table(run: Run) -> str:
    rows = [(each.name, *(mebibytes(each.figures[name]) for name in ("need", "limit", "resident")),
             *time_cells(each, median_cost(each))) for each in timed(run, GROUP)]
    return table(("Query", "Needs, MiB", "Limit, MiB", "Resident, MiB", "ms", "In memory, ms", "Ratio"), rows)


def spill_summary(run: Run) -> str:
    return part("Spilling", "", target_table(spill_targets(run)), spill_table(run))
