"""The manual's figures: the targets, and one table for each question. All are replaced together, from one run."""
import re
from collections.abc import Iterator
from pathlib import Path

from ..sections.scaling import LONG_MS, TARGET_WORKERS, WORKERS
from . import setting, summaries
from .engine_tables import load_table
from .headline import headline
from .markdown import filled, number, table
from .plots import write_plots
from .results import Results
from .scaling_tables import LARGE_RESULT_BYTES, strong_table
from .spill_tables import spill_table
from .target_table import bound_cell, estimate
from .targets import WORKLOADS
from .verdicts import Target

FIGURES = re.compile(r"(?<=<!-- figures -->\n).*(?=<!-- end of figures -->)", re.DOTALL)
NOTHING = "Not measured."
PLOTS = {"counts": "Warm counts of each query", "tsv": "Whole results of each query",
         "scaling": "The busiest rank of each query", "shipping": "Bytes shipped under METIS and hash"}


def verdict_cell(target: Target) -> str:
    missing = [] if target.mean else target.names_with("missed")
    share = f" by {len(missing)} of {len(target.cases)}" if missing and len(target.cases) > 1 else ""
    return target.verdict.replace("missed", f"**missed**{share}")


def target_rows(targets: list[Target]) -> Iterator[tuple[str, ...]]:
    """The targets that differ only in their workload share a row."""
    families: dict[tuple[str, str], list[Target]] = {}
    for target in targets:
        if target.verdict != "not measured":
            measure = target.measure.removesuffix(f": {target.workload}")
            families.setdefault((measure, bound_cell(target)), []).append(target)
    for (measure, bound), family in families.items():
        if len(family) == 1:
            only, = family
            yield only.measure, bound, estimate(only.value, only.interval, only.unit), verdict_cell(only)
        else:
            missed = sum(each.verdict.startswith("missed") for each in family)
            verdicts = ", ".join(dict.fromkeys(each.verdict for each in family))
            yield (measure, bound, ", ".join(f"{each.workload} {number(each.value)}" for each in family),
                   f"**missed** by {missed} of {len(family)}" if missed else verdicts)


def figures(results: Results, targets: list[Target], drawn: dict[str, str]) -> str:
    """Every heading is there whatever was measured, as other pages link to them."""
    def part(title: str, introduction: str, figures: str, *plots: str) -> str:
        pictures = "\n".join(f"![{PLOTS[name]}](plots/{name}.svg)" for name in plots if name in drawn)
        return "\n\n".join(filter(None, (f"## {title}", filled(introduction), figures or NOTHING, pictures)))

    run = results.run
    problems = len(results.problems())
    doubts = f" **Failures and doubtful answers of Asterism: {problems}.**" if problems else ""
    return "\n\n".join([
        part("Targets", setting.describe(results) + doubts,
             table(("Measure", "Target", "Measured", "Verdict"), target_rows(targets), left=4, prune=False)),
        part("Queries", "Milliseconds in process, as geometric means over the L, W and P queries.",
             summaries.query_table(results), "counts", "tsv"),
        part("New queries", "", summaries.novelty_table(results)),
        part("Scale-out", f"The gain over one worker, of the queries that take it over {LONG_MS} ms. A large result "
             f"has over {LARGE_RESULT_BYTES // 10**6} MB.", strong_table(run, (TARGET_WORKERS, 4 * WORKERS[-1])),
             "scaling", "shipping"),
        part("Loads", "", load_table(results, [each for each in run.datasets if each.workload in WORKLOADS])),
        part("Spilling", "", spill_table(run)),
        part("Other tasks", "", summaries.task_table(run)),
    ])


def refresh(page: Path, text: str) -> None:
    """Replaces what stands between the page's two marks."""
    new, count = FIGURES.subn(lambda _: f"{text or NOTHING}\n", page.read_text("utf-8"))
    if count != 1:
        raise SystemExit(f"scripts/bench: {page} lacks the marks around its figures")
    page.write_text(new, encoding="utf-8")


def write_manual(root: Path, results: Results, targets: list[Target], drawn: dict[str, str]) -> None:
    page, readme = figures(results, targets, drawn), headline(results)
    refresh(root / "docs" / "benchmarks.md", page)
    refresh(root / "README.md", readme)
    write_plots(root / "docs", drawn)
