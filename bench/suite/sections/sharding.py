"""LUBM in several shards: strong and weak scaling under mpiexec, and the bytes that queries ship."""
from ..data.datasets import Dataset
from ..racing import Side
from ..records import ASTERISM, PARTITIONERS, counted, sharded
from ..run import Run
from ..timing import note_first
from ..turns import compare

SCALING_QUERIES = "L[12357]"
SCALING_FORMS = ("count", "cells")
SHIPPING_QUERIES = "L[1-5]"
MOST_WORKERS = 10


def worker_counts(run: Run) -> list[int]:
    """Each worker has one thread, and one of the cores if there are two or more."""
    return list(range(1, min(max(run.options.threads, 2), MOST_WORKERS) + 1))


def strong_data(run: Run) -> Dataset:
    return run.lubm(run.options.universities, SCALING_QUERIES)


def weak_data(run: Run, workers: int) -> Dataset:
    return run.lubm(max(run.options.universities // worker_counts(run)[-1], 1) * workers, SCALING_QUERIES)


def shipping_data(run: Run) -> Dataset:
    return run.lubm(run.options.universities // 10, SHIPPING_QUERIES)


def measure_workers(run: Run) -> None:
    sides = {(dataset.name, workers): Side(dataset, counted(workers, "worker"), threads=1, workers=workers)
             for workers in worker_counts(run) for dataset in (strong_data(run), weak_data(run, workers))}
    for query in strong_data(run).queries:
        for form in SCALING_FORMS:
            compare(run, query, form, list(sides.values()))


def ship(run: Run, dataset: Dataset, shards: int, partitioner: str) -> None:
    """With a worker for each shard. They share the cores, so the times mean nothing."""
    with run.measuring(dataset, None, ASTERISM, "load", sharded(shards, partitioner)) as loaded:
        with run.asterism.session(run.asterism.store(dataset, shards, partitioner), 1, shards) as session:
            sizes = session.sizes()
            loaded.rows = int(sizes["triples"])
            loaded.figures = {"balance": sizes["largest_shard"] * shards / sizes["triples"]}
            for query in dataset.queries:
                with run.measuring(dataset, query, ASTERISM, "cells", loaded.variant) as record:
                    sample = session.query(run.query_file(query, "cells"), "cells")
                    note_first(record, sample)
                    record.rows = sample.rows


def measure_shipping(run: Run) -> None:
    dataset = shipping_data(run)
    for shards in run.options.shards if dataset.queries else []:
        for partitioner in PARTITIONERS:
            ship(run, dataset, shards, partitioner)
