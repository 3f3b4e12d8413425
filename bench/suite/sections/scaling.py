"""Scale-out under mpiexec, with one thread and one METIS shard for each worker."""
import json
import sys
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from dataclasses import replace

from ..data import datasets, shared
from ..data.datasets import QUERIES, Dataset
from ..data.queries import Query, read_queries
from ..engines.asterism import Session
from ..programs import Failure, output_of
from ..racing import in_turn
from ..records import MOST_ROWS_AS_TEXT, Sample, Series
from ..run import Run
from ..timing import median
from .closures import CITATIONS

WORKERS = (1, 2, 4, 8, 16)
TARGET_WORKERS = 8
PAPER_WORKERS = 5
LONG_MS = 100
# The smallest data of weak scaling is this share of that of strong scaling, and the paper's queries get the largest.
WEAK_SHARE = 4
# Queries that repeat a search get a kept index in this time.
WARM_UP_MS = 150
TURN_MS = 10
NETWORK_DELAY_MS = 1
MOST_NETWORK_BYTES = 100_000

Task = tuple[Query, str]


def scaled(run: Run, workload: str, factor: float = 1) -> Dataset:
    """LUBM or `citations`, at so many times the run's size."""
    size = run.options.universities * factor * (1 if workload == "lubm" else CITATIONS / 100)
    return datasets.generated(workload, max(round(size), 1), run.options.build, run.options.work)


def with_queries(run: Run, dataset: Dataset, *folders: str) -> Dataset:
    """Adds the heavier queries that were written for it, and those of the shared folder."""
    queries = [*dataset.queries, *read_queries(QUERIES / "scale-out" / dataset.workload)]
    for folder in folders:
        queries += read_queries(run.options.shared / folder) if run.has_shared(folder) else []
    return run.narrowed(replace(dataset, queries=queries))


def strong_data(run: Run) -> list[Dataset]:
    if run.options.workload:
        return run.datasets
    found = [with_queries(run, scaled(run, workload)) for workload in ("lubm", "citations")]
    found.append(with_queries(run, datasets.converted("debian", datasets.package_graph, run.options.work),
                              "paths/debian"))
    if run.has_shared("bsbm"):
        found.append(with_queries(run, shared.bsbm(run.options.shared), *(f"bsbm/{name}" for name in shared.BSBM_SETS)))
    return [dataset for dataset in found if dataset.queries]


@contextmanager
def jobs(run: Run, data: Mapping[int, Dataset]) -> Iterator[dict[int, Session]]:
    """A job for each number of workers, on its data."""
    stores = {workers: run.asterism.store(dataset, workers) for workers, dataset in data.items()}
    with ExitStack() as stack:
        yield {workers: stack.enter_context(run.asterism.session(store, 1, workers))
               for workers, store in stores.items()}


def take_turns(run: Run, sessions: Mapping[int, Session], task: Task) -> dict[int, Sample]:
    """Code is optimized from the start, so that no compiling in the background counts as a worker's time."""
    query, form = task
    file, order = run.query_file(query, form), list(sessions)
    warm = [session.query(file, form, "optimized") for session in sessions.values()]
    for session, first in zip(sessions.values(), warm):
        if first.ms < 3 * WARM_UP_MS:
            session.query(file, form, "optimized", min(WARM_UP_MS, 3 * first.ms))
    turns: dict[int, list[Sample]] = {workers: [] for workers in order}
    for turn in range(min(run.options.runs, 3 if warm[0].ms > LONG_MS else 5)):
        for index in in_turn(len(order), turn):
            turns[order[index]].append(sessions[order[index]].query(file, form, "optimized", TURN_MS))
    return {workers: median(samples) for workers, samples in turns.items()}


def measure_series(run: Run, kind: str, data: Mapping[int, Dataset], tasks: list[Task]) -> list[Series]:
    """A failure ends its job, and so the tasks after it."""
    found: list[Series] = []
    with jobs(run, data if tasks else {}) as sessions:
        for query, form in tasks:
            series = Series(kind, data[1].workload, f"{query.name} {form}")
            found.append(series)
            try:
                series.samples = take_turns(run, sessions, (query, form))
            except Failure as failure:
                series.error = " ".join(str(failure).split())
                break
            if kind != "weak" and len({sample.rows for sample in series.samples.values()}) > 1:
                series.error = "the number of rows depends on the workers"
    print(f"{data[1].name}, {kind}: {len(found)} queries", file=sys.stderr)
    run.series += found
    return found


def tasks_of(run: Run, dataset: Dataset) -> list[Task]:
    """Each query as it is written, unless its result is too large. One that lists all its matches is counted too."""
    tasks: list[Task] = []
    with jobs(run, {1: dataset}) as sessions:
        for query in dataset.queries:
            counts = query.lists_all_matches()
            tasks += [(query, "count")] if counts else []
            rows = sessions[1].query(run.query_file(query, "count"), "count").rows if counts else 0
            tasks += [(query, "tsv")] if (rows or 0) <= MOST_ROWS_AS_TEXT else []
    return tasks


def long_tasks(run: Run, tasks: list[Task], measured: list[Series]) -> list[Task]:
    least_ms = LONG_MS * min(run.options.universities / 100, 1)
    for series in measured:
        series.is_long = not series.error and series.samples[1].ms > least_ms
    return [task for task, series in zip(tasks, measured) if series.is_long]


def largest_part(run: Run, dataset: Dataset, shards: int) -> int:
    """The bytes of the largest shard and of the replica, which every worker has too."""
    store = json.loads(output_of([run.options.build / "asterism", "info", run.asterism.store(dataset, shards),
                                  "--format", "json"]))
    *own, replica = (part["permutation_bytes"] + part["reachability_bytes"] if part else 0
                     for part in (*store["shards"], store["replica"]))
    return int(max(own) + replica)


def measure_workers(run: Run) -> None:
    for dataset in strong_data(run):
        tasks = tasks_of(run, dataset)
        # The wall times of two workers are taken while no further jobs wait on the machine.
        long = long_tasks(run, tasks, measure_series(run, "pair", dict.fromkeys((1, 2), dataset), tasks))
        measure_series(run, "strong", {workers: dataset for workers in WORKERS if workers != 2}, long)
        sizes = [largest_part(run, dataset, shards) for shards in (TARGET_WORKERS, 1)]
        run.shard_shares[dataset.workload] = sizes[0] / sizes[1]
        if dataset.generator:
            measure_series(run, "weak", {workers: scaled(run, dataset.workload, workers / WEAK_SHARE)
                                         for workers in WORKERS}, long)
    largest = replace(scaled(run, "lubm", WORKERS[-1] / WEAK_SHARE), queries=run.lubm(1, "L[123]").queries)
    measure_series(run, "paper", dict.fromkeys((1, PAPER_WORKERS), largest),
                   [(query, "tsv") for query in largest.queries])


def measure_network(run: Run) -> None:
    """Two workers on one host and on hosts of their own, for queries whose bytes do not strain the slow network."""
    dataset = with_queries(run, scaled(run, "lubm"))
    store = run.asterism.store(dataset, 2)
    with run.asterism.session(store, 1, 2) as near, run.asterism.session(store, 1, 2, NETWORK_DELAY_MS) as far:
        for query in dataset.queries:
            figures = near.query(run.query_file(query, "count"), "count").figures
            if figures["worker_bytes"] <= MOST_NETWORK_BYTES:
                samples = take_turns(run, {0: near, NETWORK_DELAY_MS: far}, (query, "count"))
                run.series.append(Series("network", dataset.workload, f"{query.name} count", samples))
