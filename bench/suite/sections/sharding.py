"""LUBM in several shards: the bytes that queries ship."""
from ..data.datasets import Dataset
from ..records import ASTERISM, PARTITIONERS, sharded
from ..run import Run
from ..timing import note_first

SHIPPING_QUERIES = "L[1-5]"


def shipping_data(run: Run) -> Dataset:
    return run.lubm(run.options.universities // 10, SHIPPING_QUERIES)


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
