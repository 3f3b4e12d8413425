"""The project's targets, each as a ratio of two measurements."""
from collections.abc import Iterator
from dataclasses import replace

from ..data.datasets import Dataset
from ..data.queries import Query
from ..intervals import paired_ratios
from ..records import (ASTERISM, DUCKDB, LOOP, OURS, OVER_HTTP, PARTITIONERS, PIPED, SERD, TIERS, UNCACHED, VIRTUOSO,
                       Record, counted, sharded)
from ..sections import in_process, loading, sharding, uncached
from .results import Results
from .verdicts import Case, Target

WORKLOADS = {"lubm": "LUBM", "wordnet": "WordNet", "debian": "Debian"}
CORE_QUERIES = r"[LWP]\d"
TARGET_SHARDS = 4


def case_of(results: Results, name: str, value: float | None, *records: Record | None) -> Case:
    failed = any(record and record.engine in OURS and results.fault(record) for record in records)
    return Case(name, None if failed else value, None in records, failed)


def ratio(results: Results, name: str, above: Record | None, below: Record | None,
          first: tuple[bool, bool] = (False, False)) -> Case:
    top, bottom = results.time(above, first[0]), results.time(below, first[1])
    if top and bottom and above and below and above.run == below.run:
        tops, bottoms = (record.first_rounds if is_first else record.warm_rounds
                         for record, is_first in zip((above, below), first))
        if tops and bottoms:
            return Case.of_rounds(name, paired_ratios(tops, bottoms))
    return case_of(results, name, top / bottom if top and bottom else None, above, below)


def extreme(name: str, cases: list[Case], largest: bool = False) -> Case:
    chosen = (max if largest else min)((case for case in cases if case.value is not None),
                                       key=lambda case: case.value or 0, default=Case(name))
    return replace(chosen, name=name, missing=any(case.missing for case in cases),
                   failed=any(case.failed for case in cases))


def speed_up(results: Results, dataset: Dataset, query: Query, peer: str, form: str) -> Case:
    """In process against DuckDB, and over HTTP against an endpoint."""
    ours = results.outcome(dataset, query, ASTERISM if peer == DUCKDB else OVER_HTTP, form)
    return ratio(results, query.name, results.outcome(dataset, query, peer, form), ours)


def count_speed_up(results: Results, dataset: Dataset, query: Query) -> Case:
    peers = (DUCKDB, VIRTUOSO) if query.sql else (VIRTUOSO,)
    return extreme(query.name, [speed_up(results, dataset, query, peer, "count") for peer in peers])


def measured_forms(results: Results) -> Iterator[tuple[Dataset, Query, str]]:
    """The count, and the whole result as text or, if it is too large for that, as cells."""
    for dataset, query in results.run.queries():
        yield dataset, query, "count"
        count = results.get(dataset, query, ASTERISM, "count")
        yield dataset, query, in_process.whole_form(count.rows if count else None)


def peer_targets(results: Results) -> Iterator[Target]:
    core = results.run.queries(CORE_QUERIES)
    for workload, title in WORKLOADS.items():
        cases = [count_speed_up(results, dataset, query) for dataset, query in core if dataset.workload == workload]
        yield Target(f"Warm counts against the closest peer, {title}", 10, True, cases, mean=True)
    yield Target("No count slower than a peer's", 1, True, [count_speed_up(results, *pair) for pair in core])
    yield Target("TSV over HTTP against Virtuoso", 10, True,
                 [speed_up(results, *pair, VIRTUOSO, "tsv") for pair in core], mean=True)


def loop_cases(results: Results) -> Iterator[Case]:
    for dataset, query in results.run.queries(in_process.LOOP_QUERIES):
        ours, loop = (results.get(dataset, query, name, "cells", counted(1, "thread")) for name in (ASTERISM, LOOP))
        yield ratio(results, query.name, ours, loop)


def uncached_cases(results: Results) -> list[Case]:
    yardstick = next((results.get(*pair, VIRTUOSO, "tsv") for pair in results.run.queries("L6")), None)
    return [ratio(results, query.name, results.get(dataset, query, OVER_HTTP, "tsv", UNCACHED), yardstick,
                  first=(True, False)) for dataset, query in results.run.queries(uncached.UNCACHED_QUERIES)]


def tier_cases(results: Results) -> Iterator[Case]:
    for dataset, query, form in measured_forms(results):
        auto, *fixed = (results.get(dataset, query, ASTERISM, form, tier) for tier in TIERS)
        yield extreme(f"{query.name} {form}", [ratio(results, "", auto, tier, (True, True)) for tier in fixed], True)


def thread_cases(results: Results) -> Iterator[Case]:
    for dataset, query, form in measured_forms(results):
        one, two = (results.get(dataset, query, ASTERISM, form, counted(threads, "thread")) for threads in (1, 2))
        if two or not one or one.error:
            yield ratio(results, f"{query.name} {form}", one, two)


def load_targets(results: Results) -> Iterator[Target]:
    run = results.run
    dataset = run.lubm(run.options.universities)
    load, parse = (results.get(dataset, None, engine, "load") for engine in (ASTERISM, SERD))
    yield Target("Loading against one serd thread's parsing", 1.5, False,
                 [ratio(results, "", load, parse, (True, True))])
    size = load.first_figures["store_bytes"] / load.rows if load and load.rows else None
    yield Target("Store size, dictionary included", 64, False, [case_of(results, "", size, load)], unit=" B a triple")


def scale_targets(results: Results) -> Iterator[Target]:
    run = results.run
    large, small = (run.lubm(run.options.universities * factor, loading.SCALE_QUERIES)
                    for factor in (loading.SCALE_FACTOR, 1))

    def growth(name: str, query: Query | None, form: str) -> Case:
        return ratio(results, name, results.get(large, query, ASTERISM, form, PIPED),
                     results.get(small, query, ASTERISM, form, PIPED), (not query, not query))

    title = f"Ten times the universities under `--memory-limit {run.options.memory_limit}`"
    yield Target(f"{title}: load", 13, False, [growth("", None, "load")])
    yield Target(f"{title}: queries", 13, False,
                 [growth(f"{query.name} {form}", query, form) for query in large.queries for form in ("count", "tsv")])


def shipped(results: Results, shards: int, partitioner: str) -> Case:
    """The bytes, over all the queries."""
    dataset = sharding.shipping_data(results.run)
    records = [results.get(dataset, query, ASTERISM, "cells", sharded(shards, partitioner))
               for query in dataset.queries]
    figures = [record.first_figures["bytes_shipped"] for record in records if record and not record.error]
    return case_of(results, "", sum(figures) if figures and len(figures) == len(records) else None, *records)


def shipping_targets(results: Results) -> Iterator[Target]:
    metis, hashed = (shipped(results, TARGET_SHARDS, partitioner) for partitioner in PARTITIONERS)
    share = metis.value / hashed.value if metis.value is not None and hashed.value else None
    yield Target(f"Bytes shipped by L1 to L5 on {TARGET_SHARDS} shards, METIS against hash", 0.2, False,
                 [Case("", share, metis.missing or hashed.missing, metis.failed or hashed.failed)])
    load = results.get(sharding.shipping_data(results.run), None, ASTERISM, "load", sharded(TARGET_SHARDS, "metis"))
    yield Target(f"The largest of those {TARGET_SHARDS} METIS shards against the mean", 1.2, False,
                 [case_of(results, "", load.figures.get("balance") if load else None, load)])


def targets(results: Results) -> list[Target]:
    """They are set for the built-in workloads."""
    if results.run.options.workload:
        return []
    return [
        *peer_targets(results),
        Target("Generated code against hand-written loops", in_process.LOOP_BOUND, False, list(loop_cases(results))),
        Target("Uncached L6 and W3 against Virtuoso's warm L6", 3, False, uncached_cases(results)),
        Target("First run under `--jit auto` against the better fixed tier", in_process.TIER_BOUND, False,
               list(tier_cases(results))),
        Target(f"Two threads against one, over {in_process.PARALLEL_MS} ms", in_process.THREAD_BOUND, True,
               list(thread_cases(results))),
        *load_targets(results),
        *scale_targets(results),
        *shipping_targets(results),
    ]
