"""The report on updates: their targets, and the times behind them."""
import statistics
from collections.abc import Callable

from ..records import Pairing
from ..run import Run
from .gain_tables import cost, gain, time_cells, timed
from .markdown import folded, number, part, table
from .target_table import target_table
from .verdicts import Case, Target

GROUPS = ("commit", "bulk", "unchanged", "changed", "rewired-single", "rewired-first", "rewired", "rewiring",
          "one-edge", "mixed")
# A commit may take this long however fast the disk is.
LEAST_ALLOWANCE_MS = 0.5


def cases(run: Run, group: str, case_of: Callable[[Pairing], Case] = cost) -> list[Case]:
    return [Case(each.name, failed=True) if each.error else case_of(each)
            for each in run.pairings if each.group == group]


def commit_cost(pairing: Pairing) -> Case:
    return Case(pairing.name, pairing.times[0] / max(pairing.against[0], LEAST_ALLOWANCE_MS / 3))


def median_cost(pairing: Pairing) -> Case:
    """Long queries have fewer rounds than others, so a mean of them has no interval."""
    return Case(pairing.name, cost(pairing).value)


def update_targets(run: Run) -> list[Target]:
    found = [
        Target("A durable commit of one triple, over one `fdatasync` or a third of 0.5 ms", 3, False,
               cases(run, "commit", commit_cost)),
        Target("100,000 triples in one request, against pyoxigraph", 5, True, cases(run, "bulk", gain)),
        Target("Queries on properties that did not change", 1.05, False, cases(run, "unchanged", median_cost), True),
        Target("All query sets after 1% of the triples changed", 1.5, False, cases(run, "changed", median_cost), True),
        Target("The W and P queries, their first run after 1,000 of their edges changed, against a single run",
               3, False, cases(run, "rewired-single", median_cost), True),
        Target("That first run, against warm runs", 3, False, cases(run, "rewired-first", median_cost), True),
        Target("Their later runs, against warm runs", 3, False, cases(run, "rewired", median_cost), True),
        Target("The queries of `bsbm/explore.txt` with an update after every tenth", 2, False, cases(run, "mixed")),
    ]
    return [target for target in found if target.cases]


def relabelling_table(run: Run) -> str:
    """What no target covers. Each time is the geometric mean of the queries' medians."""
    titles = {"rewiring": "The update of 1,000 edges, against the same while no closure is in use",
              "rewired-single": "The first run after it, against a single run",
              "one-edge": "The first run after a commit of one edge, against a single run"}
    rows = [(title, number(statistics.geometric_mean(statistics.median(each.times) for each in pairings)),
             number(statistics.geometric_mean(statistics.median(each.against) for each in pairings)))
            for group, title in titles.items() if (pairings := timed(run, group))]
    return table(("The W and P queries' closures", "ms", "Against, ms"), rows)


def update_summary(run: Run) -> str:
    titles = {"commit": "One triple, {}, against `fdatasync`", "bulk": "One large request, against pyoxigraph"}
    rows = [(title.format(each.name),
             *(number(statistics.median(times) if times else None) for times in (each.times, each.against)))
            for group, title in titles.items() for each in timed(run, group)]
    targets = update_targets(run)
    return part("Update targets", "", target_table(targets) if targets else "",
                table(("Commit", "ms", "Against, ms"), rows), relabelling_table(run))


def update_details(run: Run) -> str:
    rows = [(group, each.name, *time_cells(each, cost(each))) for group in GROUPS[2:] for each in timed(run, group)]
    return folded("Queries after changes", table(("Changes", "Query", "ms", "Against, ms", "Ratio"), rows, left=2))
