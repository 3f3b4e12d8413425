"""The report on shortest paths and on entailment."""
from ..run import Run
from ..sections import entailment, shortest
from .gain_tables import cost, gain, time_cells, timed
from .markdown import part, table, whole
from .target_table import target_table
from .update_tables import cases
from .verdicts import Target


def shortest_targets(run: Run) -> list[Target]:
    found = [Target("Shortest paths against Kuzu", 10, True, cases(run, "kuzu", gain), True),
             Target("None slower than Kuzu", 1, True, cases(run, "kuzu", gain)),
             Target("One to all, over a hand-written search", shortest.LOOP_BOUND, False, cases(run, "search-loop"))]
    return [target for target in found if target.cases]


def entailment_targets(run: Run) -> list[Target]:
    found = cases(run, "entailment")
    target = Target("A class's members, over the time on materialized data", entailment.BOUND, False, found)
    return [target] if found else []


def shortest_summary(run: Run) -> str:
    rows = [(each.name, whole(each.rows), *time_cells(each, gain(each))) for each in timed(run, "kuzu")]
    targets = shortest_targets(run)
    return part("Shortest paths", "", target_table(targets) if targets else "",
                table(("Query", "Rows", "ms", "Kuzu, ms", "Gain"), rows))


def entailment_summary(run: Run) -> str:
    rows = [(each.name, whole(each.rows), *time_cells(each, cost(each))) for each in timed(run, "entailment")]
    targets = entailment_targets(run)
    return part("Entailment", "", target_table(targets) if targets else "",
                table(("Class", "Members", "ms", "Materialized, ms", "Ratio"), rows))
