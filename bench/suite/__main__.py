"""Runs the chosen sections and writes the report."""
import signal
import sys
from collections.abc import Callable

from .engines.baseline import prepare_baseline
from .journal import open_journal, run_sections
from .options import parse_options
from .programs import Failure
from .records import OURS, Record, latest, read_records, write_records
from .report.page import write_report
from .report.results import Results
from .run import Run
from .sections import (closures, entailment, growth, hubs, in_process, jsonld, loading, peers, python, scaling,
                       sharding, shortest, spill, stores, streams, uncached, updates, warm_sets)

SECTIONS: dict[str, Callable[[Run], None]] = {
    "load": loading.measure_load,
    "jsonld": jsonld.measure_jsonld,
    "queries": in_process.measure_queries,
    "http": peers.measure_http,
    "duckdb": peers.measure_duckdb,
    "virtuoso": peers.measure_virtuoso,
    "endpoints": peers.measure_endpoints,
    "tiers": in_process.measure_tiers,
    "threads": in_process.measure_threads,
    "loops": in_process.measure_loops,
    "uncached": uncached.measure_uncached,
    "workers": scaling.measure_workers,
    "network": scaling.measure_network,
    "shipping": sharding.measure_shipping,
    "scale": loading.measure_scale,
    "paper": loading.measure_paper,
    "built-in": warm_sets.measure_built_in,
    "bsbm": warm_sets.measure_bsbm,
    "paths": warm_sets.measure_paths,
    "real": warm_sets.measure_real,
    "streams": streams.measure_streams,
    "hubs": hubs.measure_hubs,
    "growth": growth.measure_growth,
    "stores": stores.measure_stores,
    "closures": closures.measure_closures,
    "updates": updates.measure_updates,
    "python": python.measure_python,
    "shortest": shortest.measure_shortest,
    "entailment": entailment.measure_entailment,
    "spill": spill.measure_spill,
    "prepare": peers.prepare,
}


def reused(run: Run, earlier: list[Record]) -> list[Record]:
    return [record for record in earlier
            if run.options.reuse == "all" or (run.options.reuse == "peers" and record.engine not in OURS)]


def main() -> int:
    # Leaving by an exception ends the programs that the run has started.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(128 + signal.SIGTERM))
    run = Run(parse_options())
    run.options.work.mkdir(parents=True, exist_ok=True)
    try:
        run.baseline = prepare_baseline(run.options.baseline, run.asterism) if run.options.baseline else None
    except Failure as failure:
        print(f"scripts/bench: cannot prepare the baseline: {failure}", file=sys.stderr)
        return 2
    try:
        if run.options.write_docs:
            python.check_peer(run)
        journal = open_journal(run)
    except Failure as failure:
        print(f"scripts/bench: {failure}", file=sys.stderr)
        return 2
    history = run.options.work / "latest.json"
    try:
        run_sections(run, SECTIONS, journal)
    finally:
        write_records(history, latest(read_records(history), run.records))
    if not (run.datasets or run.pairings or run.series or run.failed_sections):
        print("scripts/bench: there is no query to run", file=sys.stderr)
        return 2
    results = Results(run, latest(reused(run, read_records(history)), run.records))
    print(write_report(results))
    problems = results.problems()
    for problem in problems:
        print(f"scripts/bench: {problem}", file=sys.stderr)
    return 1 if problems else 0


if __name__ == "__main__":
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(128 + signal.SIGINT)
