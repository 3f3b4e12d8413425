"""The plots of a report."""
from pathlib import Path

from ..records import ASTERISM, DUCKDB, OVER_HTTP, counted
from .dot_plot import Row, dot_plot
from .results import Results, brief
from .scaling_tables import scaling_plot
from .targets import CORE_QUERIES, shipped


def engines_plot(results: Results, title: str, engines: list[str], form: str) -> str | None:
    rows = []
    for dataset, query in results.run.queries(CORE_QUERIES) or results.run.queries():
        records = [results.outcome(dataset, query, engine, form) for engine in engines]
        faults = [f"{record.engine}: {brief(fault)}"
                  for record in records if record and (fault := results.fault(record))]
        rows.append(Row(query.name, [results.time(record) for record in records], "; ".join(faults)))
    return dot_plot(title, "Milliseconds", engines, rows)


def shipping_plot(results: Results) -> str | None:
    rows = [Row(counted(shards, "shard"), [shipped(results, shards, name).value for name in ("metis", "hash")])
            for shards in results.run.options.shards]
    return dot_plot("Bytes shipped by L1 to L5", "Bytes", ["METIS", "Hash"], rows)


def plots(results: Results) -> dict[str, str]:
    """By name. One that would be empty is left out."""
    drawn = {
        "counts": engines_plot(results, "Warm counts (further left is faster)",
                               [ASTERISM, OVER_HTTP, DUCKDB, *results.peers()], "count"),
        "tsv": engines_plot(results, "Whole results as TSV, warm (further left is faster)",
                            [ASTERISM, OVER_HTTP, DUCKDB, *results.peers()], "tsv"),
        "scaling": scaling_plot(results.run),
        "shipping": shipping_plot(results),
    }
    return {name: plot for name, plot in drawn.items() if plot}


def write_plots(folder: Path, drawn: dict[str, str]) -> None:
    """They replace all of an earlier run."""
    (folder / "plots").mkdir(parents=True, exist_ok=True)
    for old in folder.glob("plots/*.svg"):
        old.unlink()
    for name, plot in drawn.items():
        (folder / "plots" / f"{name}.svg").write_text(plot, encoding="utf-8")
