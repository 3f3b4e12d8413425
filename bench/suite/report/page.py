"""The report as Markdown, JSON and SVG."""
from dataclasses import asdict

from ..options import ROOT
from ..records import write_records
from . import engine_tables, peer_tables, setting
from .gain_tables import gain_parts, gain_targets
from .jsonld_tables import jsonld_summary, jsonld_targets
from .manual import write_manual
from .path_tables import entailment_summary, entailment_targets, shortest_summary, shortest_targets
from .plots import plots, write_plots
from .python_tables import python_summary, python_targets
from .results import Results
from .scaling_tables import scaling_details, scaling_summary, scaling_targets
from .spill_tables import spill_summary, spill_targets
from .targets import targets
from .update_tables import update_details, update_summary, update_targets
from .verdicts import Target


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


def own_targets(results: Results) -> list[Target]:
    """Without those against another version, which the manual does not describe."""
    run = results.run
    return [*targets(results), *scaling_targets(run), *spill_targets(run), *update_targets(run), *jsonld_targets(run),
            *python_targets(run), *shortest_targets(run), *entailment_targets(run)]


def write_report(results: Results) -> str:
    """Returns the Markdown."""
    run, drawn = results.run, plots(results)
    # The setting names the runs whose records the tables have asked for, so the tables come first.
    lasting = figures(results, drawn)
    parts = [setting.describe(results), *gain_parts(run), lasting, scaling_summary(run), scaling_details(run),
             spill_summary(run), update_summary(run), update_details(run), jsonld_summary(run), python_summary(run),
             shortest_summary(run), entailment_summary(run)]
    text = "\n\n".join(filter(None, parts)) + "\n"
    folder = run.options.work / "report"
    write_plots(folder, drawn)
    (folder / "report.md").write_text(f"# Benchmark\n\n{text}", encoding="utf-8")
    verdicts = [{"measure": target.measure, "bound": target.bound, "at_least": target.at_least, "value": target.value,
                 "verdict": target.verdict, "cases": target.values()}
                for target in (*gain_targets(run), *own_targets(results))]
    faults = {record.title: fault for record in results.used.values() if (fault := results.fault(record))}
    write_records(folder / "report.json", results.used.values(), machine=setting.machine(),
                  versions=setting.versions(results), targets=verdicts, faults=faults,
                  pairings=[asdict(pairing) for pairing in run.pairings],
                  series=[asdict(series) for series in run.series])
    if run.options.write_docs:
        write_manual(ROOT, results, own_targets(results), drawn)
    return text
