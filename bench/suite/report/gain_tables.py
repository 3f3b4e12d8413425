"""The report on the sections that race a baseline: their targets, their times, and how the answers were compared."""
import statistics
from collections import Counter

from ..answers.agreement import WAYS
from ..goals import GOALS, RELEASE, Goal
from ..intervals import paired_ratios
from ..options import FEATURE_SECTIONS
from ..records import Pairing
from ..run import Run
from ..sections.closures import NEIGHBOURS
from ..sections.growth import KNOWN_ROW_COUNT, SIZES
from .markdown import ABSENT, folded, number, part, plain, table, whole
from .target_table import ratio_cell, target_table
from .verdicts import Case, Target

WARM_GROUPS = ("built-in", "workload", "cliffs", "bi", "operators", "paths", "real")


def gain(pairing: Pairing) -> Case:
    return Case.of_rounds(pairing.name, paired_ratios(pairing.against, pairing.times))


def cost(pairing: Pairing) -> Case:
    return Case.of_rounds(pairing.name, paired_ratios(pairing.times, pairing.against))


def case_for(goal: Goal, pairing: Pairing) -> Case:
    if pairing.error:
        return Case(pairing.name, failed=True)
    return Case.of_rounds(pairing.name, goal.rounds_of(pairing))


def gain_targets(run: Run) -> list[Target]:
    has_races = not set(run.options.sections) <= set(FEATURE_SECTIONS)
    if not has_races or not run.pairings or run.options.workload or run.options.stream:
        return []
    left_out = [Case("", missing=True)] if run.options.only != ".*" or run.skipped else []
    return [Target(goal.measure, goal.bound, goal.is_gain,
                   [*(case_for(goal, pairing) for pairing in run.pairings
                      if goal.covers(pairing.title) and (pairing.times or pairing.error)), *left_out],
                   goal.mean, goal.unit) for goal in GOALS]


def timed(run: Run, group: str) -> list[Pairing]:
    return [pairing for pairing in run.pairings if pairing.group == group and pairing.times and not pairing.error]


def time_cells(pairing: Pairing, ratio: Case) -> tuple[str, ...]:
    return (*(number(statistics.median(times) if times else None) for times in (pairing.times, pairing.against)),
            ratio_cell(ratio))


def warm_part(run: Run) -> str:
    def set_table(group: str) -> str:
        pairings = timed(run, group)
        gains = [value for pairing in pairings if (value := gain(pairing).value)]
        summary = f", with a mean gain of {number(statistics.geometric_mean(gains), '×')}" if gains else ""
        rows = [(each.name, whole(each.rows), *time_cells(each, gain(each)), str(len(each.times)),
                 ", ".join(each.answers) or ABSENT) for each in pairings]
        return folded(f"<code>{group}</code>: {len(rows)} timed{summary}",
                      table(("Query", "Rows", "This build", "Baseline", "Gain", "Rounds", "Answer"), rows))

    return part("Warm queries", "Milliseconds, in process.", *map(set_table, WARM_GROUPS))


def stream_part(run: Run) -> str:
    def counts(pairing: Pairing) -> tuple[str, ...]:
        return pairing.name, whole(pairing.figures["queries"]), whole(pairing.figures.get("reused"))

    return part("Streams", "Milliseconds. A shape is named after the line of its first query.",
                table(("Stream", "Queries", "Plans reused", "This build", "Baseline", "Gain"),
                      [(*counts(each), *time_cells(each, gain(each))) for each in timed(run, "streams")]),
                table(("Shape", "Queries", "Plans reused", "All its queries", "First optimizing", "The baseline's"),
                      [(*counts(each), number(each.figures["total"]), *time_cells(each, gain(each))[:2])
                       for each in timed(run, "shapes")]))


def hub_part(run: Run) -> str:
    shapes: dict[str, list[Pairing]] = {}
    for pairing in timed(run, "hubs"):
        shapes.setdefault(pairing.name.partition(": ")[0], []).append(pairing)
    rows = []
    for shape, pairings in shapes.items():
        worst = max(pairings, key=lambda pairing: cost(pairing).value or 0)
        reused = sum(pairing.figures["reused"] for pairing in pairings) if "reused" in worst.figures else None
        rows.append((shape, whole(len(pairings)), whole(reused), worst.name.partition(": ")[2],
                     *time_cells(worst, cost(worst))))
    return part("Hubs and leaves", "Milliseconds. A query is named by its stream's order, its place there, and the "
                "frequencies of its constants.",
                table(("Shape", "Queries", "Plans reused", "The worst", "In the stream", "Afresh", "Ratio"), rows))


def growth_part(run: Run) -> str:
    rows = [(each.name, *(number(each.figures.get(str(size))) for size in SIZES), ratio_cell(cost(each)))
            for each in timed(run, "growth")]
    return part("Growth", "Milliseconds, warm, by the rows on each side. A step costs about 4× if the join grows with "
                "its input and output, and 16× if it tries all pairs.",
                table(("Query", *map(whole, SIZES), "Last step"), rows))


def store_part(run: Run) -> str:
    loads = {each.name: each for each in timed(run, "loads")}
    rows = [(each.name, whole(each.rows), *time_cells(each, cost(each)),
             *time_cells(loads[each.name], cost(loads[each.name]))) for each in timed(run, "bytes")]
    return part("Stores", "Bytes a triple, and milliseconds to load.",
                table(("Data", "Triples", "Bytes", "Baseline", "Ratio", "Load", "Baseline", "Ratio"), rows))


def closure_part(run: Run) -> str:
    def graph_table(group: str, neighbour: str) -> str:
        rows = [(each.name, *time_cells(each, cost(each))) for each in timed(run, group)]
        return folded(f"Beside a graph of {neighbour}", table(("Query", "In GRAPH", "Default graph", "Ratio"), rows))

    rows = [(each.title, *time_cells(each, gain(each)))
            for group in ("first", "first-indexed", "citations") for each in timed(run, group)]
    return part("Closures", "Milliseconds. A baseline that meets the time limit counts with that limit.",
                table(("Query", "This build", "Baseline", "Gain"), rows),
                *map(graph_table, ("graph", "shared-graph"), NEIGHBOURS))


def answer_part(run: Run) -> str:
    groups: dict[str, Counter[str]] = {}
    for pairing in run.pairings:
        groups.setdefault(pairing.group, Counter()).update(pairing.answers)
    ways = (*WAYS, KNOWN_ROW_COUNT)
    return part("Answers compared", "",
                table(("Set", *ways), [(group, *(whole(counts.get(way)) for way in ways))
                                       for group, counts in groups.items()]),
                table(("Query", "What went wrong"), [(each.title, plain(each.error[:300])) for each in run.pairings
                                                     if each.error], left=2, prune=False))


def gain_parts(run: Run) -> list[str]:
    rival = f"The baseline is {run.baseline.name}." if run.baseline else "There is no baseline."
    notes = [rival, f"The gains are meant over the release, {RELEASE}.",
             *([f"Skipped, since the shared folder lacks them: {', '.join(run.skipped)}."] if run.skipped else [])]
    return [part("Targets against the release", " ".join(notes), target_table(gain_targets(run))),
            answer_part(run), stream_part(run), hub_part(run), growth_part(run), store_part(run), closure_part(run),
            warm_part(run)]
