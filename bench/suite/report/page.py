"""The report as Markdown, JSON and SVG, and its copy in the manual."""
import re
from dataclasses import asdict
from pathlib import Path

from ..options import ROOT
from ..records import write_records
from . import engine_tables, peer_tables, setting
from .gain_tables import gain_parts, gain_targets
from .jsonld_tables import jsonld_summary, jsonld_targets
from .path_tables import entailment_summary, entailment_targets, shortest_summary, shortest_targets
from .plots import plots
from .python_tables import python_summary, python_targets
from .results import Results
from .scaling_tables import scaling_details, scaling_summary, scaling_targets
from .spill_tables import spill_summary, spill_targets
from .targets import targets
from .update_tables import update_details, update_summary, update_targets

MANUAL_PAGE = ROOT / "docs" / "benchmarks.md"
CLUSTER_PAGE = ROOT / "docs" / "cluster.md"
UPDATES_PAGE = ROOT / "docs" / "updates.md"
PYTHON_PAGE = ROOT / "docs" / "python.md"
PATHS_PAGE = ROOT / "docs" / "paths.md"
ENTAILMENT_PAGE = ROOT / "docs" / "entailment.md"
FIGURES = re.compile(r"(?<=<!-- figures -->\n).*(?=<!-- end of figures -->)", re.DOTALL)


def figures(results: Results, drawn: dict[str, str]) -> str:
    def plot(name: str) -> str:
        return f"![A plot of the table below](plots/{name}.svg)" if name in drawn else ""

    parts = [
        peer_tables.target_part(results),
        peer_tables.count_part(results, plot("counts")),
        peer_tables.tsv_part(results, plot("tsv")),
        engine_tables.tier_part(results),
        engine_tables.uncached_part(results),
        engine_tables.loop_part(results),
        engine_tables.thread_part(results),
        engine_tables.shipping_part(results, plot("shipping")),
        engine_tables.load_part(results),
        engine_tables.scale_part(results),
        engine_tables.paper_part(results),
        peer_tables.fault_part(results),
    ]
    return "\n\n".join(filter(None, parts)) if results.used else ""


def write_plots(folder: Path, drawn: dict[str, str]) -> None:
    (folder / "plots").mkdir(parents=True, exist_ok=True)
    for name, plot in drawn.items():
        (folder / "plots" / f"{name}.svg").write_text(plot, encoding="utf-8")


def refresh(page: Path, text: str, drawn: dict[str, str]) -> None:
    """Replaces what stands between the page's two marks."""
    new, count = FIGURES.subn(lambda _: text, page.read_text("utf-8"))
    if count != 1:
        raise SystemExit(f"scripts/bench: {page} lacks the marks around its figures")
    page.write_text(new, encoding="utf-8")
    write_plots(page.parent, drawn)


def write_report(results: Results) -> str:
    """Returns the Markdown."""
    drawn = plots(results)
    lasting = figures(results, drawn)
    scaling = scaling_summary(results.run)
    updates = update_summary(results.run)
    python = python_summary(results.run)
    paths, entailment = shortest_summary(results.run), entailment_summary(results.run)
    parts = [setting.describe(results), *gain_parts(results.run), lasting, scaling, scaling_details(results.run),
             updates, update_details(results.run), jsonld_summary(results.run), python, paths, entailment,
             spill_summary(results.run)]
    text = "\n\n".join(filter(None, parts)) + "\n"
    folder = results.run.options.work / "report"
    for old in folder.glob("plots/*.svg"):
        old.unlink()
    write_plots(folder, drawn)
    (folder / "report.md").write_text(f"# Benchmark\n\n{text}", encoding="utf-8")
    verdicts = [{"measure": target.measure, "bound": target.bound, "at_least": target.at_least, "value": target.value,
                 "verdict": target.verdict, "cases": target.values()}
                for target in (*gain_targets(results.run), *targets(results), *scaling_targets(results.run),
                               *update_targets(results.run), *jsonld_targets(results.run), *python_targets(results.run),
                               *shortest_targets(results.run), *entailment_targets(results.run),
                               *spill_targets(results.run))]
    faults = {record.title: fault for record in results.used.values() if (fault := results.fault(record))}
    write_records(folder / "report.json", results.used.values(), machine=setting.machine(),
                  versions=setting.versions(results), targets=verdicts, faults=faults,
                  pairings=[asdict(pairing) for pairing in results.run.pairings],
                  series=[asdict(series) for series in results.run.series])
    # The manual describes this version alone, so the races against another stay out of it.
    if results.run.options.write_docs and lasting:
        refresh(MANUAL_PAGE, f"{setting.describe(results)}\n\n{lasting}\n",
                {name: plot for name, plot in drawn.items() if name != "scaling"})
    for page, summary in ((CLUSTER_PAGE, scaling), (UPDATES_PAGE, updates), (PYTHON_PAGE, python),
                          (PATHS_PAGE, paths), (ENTAILMENT_PAGE, entailment)):
        if results.run.options.write_docs and summary:
            refresh(page, f"Measured on {results.run.began[:10]}, on {setting.machine()}.\n\n{summary}\n", {})
    return text
