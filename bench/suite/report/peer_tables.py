"""Tables of Asterism against the targets and against its peers."""
from ..records import ASTERISM, DUCKDB, OURS, OVER_HTTP, VIRTUOSO, Record
from .markdown import ABSENT, folded, number, part, plain, table, whole
from .results import Results, brief
from .target_table import target_table
from .targets import count_speed_up, speed_up, targets


def time_cell(results: Results, record: Record | None, first: bool = False) -> str:
    fault = record and results.fault(record)
    return f"*{brief(fault)}*" if fault else number(results.time(record, first))


def target_part(results: Results) -> str:
    return part("Targets", "", target_table(targets(results)))


def count_part(results: Results, plot: str) -> str:
    engines = (ASTERISM, DUCKDB, OVER_HTTP, *results.peers())
    rows = []
    for dataset, query in results.run.queries():
        records = [results.get(dataset, query, engine, "count") for engine in engines]
        count = next((record.rows for record in records if record and not results.fault(record)), None)
        rows.append((query.name, whole(count), *(time_cell(results, record) for record in records),
                     number(count_speed_up(results, dataset, query).value, "×"),
                     ", ".join(results.confirmed_by(dataset, query)) or ABSENT))
    return part("Warm counts", "Milliseconds. The gain is over the closer of DuckDB and Virtuoso.", plot,
                table(("Query", "Rows", *engines, "Gain", "Same answer from"), rows))


def tsv_part(results: Results, plot: str) -> str:
    engines = (ASTERISM, OVER_HTTP, *results.peers())
    rows = [(query.name, *(time_cell(results, results.outcome(dataset, query, engine, "tsv")) for engine in engines),
             number(speed_up(results, dataset, query, VIRTUOSO, "tsv").value, "×"))
            for dataset, query in results.run.queries()]
    return part("Whole results as TSV", "Milliseconds, warm. The gain is over Virtuoso.", plot,
                table(("Query", *engines, "Gain"), rows))


def fault_part(results: Results) -> str:
    """Of the records that are in the report so far."""
    def rows(ours: bool) -> list[tuple[str, ...]]:
        return [(record.query or record.dataset, record.engine, f"{record.form} {record.variant}".strip(),
                 plain(fault[:200]) + ("" if record.error or record.rows is None else f": {record.rows:,} rows"))
                for record in results.used.values()
                if (record.engine in OURS) == ours and (fault := results.fault(record))]

    head = ("Query", "Engine", "Form", "What happened")
    return part("Failures and wrong answers", "", table(head, rows(True), left=4, prune=False),
                folded("Those of the peers", table(head, rows(False), left=4, prune=False)))
