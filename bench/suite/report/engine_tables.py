"""Tables of Asterism on its own: tiers, threads, loops, loads and shards."""
from ..data.datasets import Dataset
from ..records import ASTERISM, LOOP, OVER_HTTP, PARTITIONERS, PIPED, SERD, TIERS, UNCACHED, counted, sharded
from ..sections import in_process, loading, sharding, uncached
from .markdown import ABSENT, folded, mebibytes, number, part, table, whole
from .peer_tables import time_cell
from .results import Results
from .target_table import ratio_cell
from .targets import measured_forms, ratio, shipped

PHASES = ("parse", "optimize", "generate", "compile", "run")
# Table 1(a) of Gurajada and Theobald, in seconds: TriAD* with one and five workers, and Virtuoso warm.
PAPER_SECONDS = {"L1": (6.437, 1.250, 4.963), "L2": (0.331, 0.162, 5.452), "L3": (42.681, 8.516, 56.603)}


def tier_part(results: Results) -> str:
    def tier_table(variant: str) -> str:
        rows = []
        for dataset, query, form in measured_forms(results):
            if record := results.get(dataset, query, ASTERISM, form, variant):
                rows.append((query.name, form, time_cell(results, record, first=True),
                             *(number(record.first_figures.get(phase)) for phase in PHASES), time_cell(results, record),
                             *(mebibytes(record.figures.get(name)) for name in ("peak_memory", "resident"))))
        return table(("Query", "Form", "First run", *map(str.title, PHASES), "Warm", "Operators, MiB", "Process, MiB"),
                     rows, left=2)

    return part("First and warm runs on each tier",
                "Milliseconds, in process. The five steps are those of the first run. Memory is the peak: what the "
                "query's operators held, and what the process had resident, the store's pages included.",
                *(folded(f"<code>--jit {tier}</code>", tier_table(tier)) for tier in TIERS))


def uncached_part(results: Results) -> str:
    rows = [(query.name, time_cell(results, record, first=True),
             time_cell(results, results.get(dataset, query, OVER_HTTP, "tsv")))
            for dataset, query in results.run.queries(uncached.UNCACHED_QUERIES)
            if (record := results.get(dataset, query, OVER_HTTP, "tsv", UNCACHED))]
    return part("New queries in a running server", "Milliseconds for the whole result over HTTP.",
                table(("Query", "Not yet compiled", "Warm"), rows))


def loop_part(results: Results) -> str:
    rows = []
    for dataset, query in results.run.queries(in_process.LOOP_QUERIES):
        ours, loop = (results.get(dataset, query, name, "cells", counted(1, "thread")) for name in (ASTERISM, LOOP))
        rows.append((query.name, time_cell(results, ours), time_cell(results, loop),
                     ratio_cell(ratio(results, "", ours, loop))))
    return part("Hand-written loops", "Milliseconds, warm, on one thread.",
                table(("Query", "Generated code", LOOP, "Ratio"), rows))


def thread_part(results: Results) -> str:
    rows = []
    for dataset, query, form in measured_forms(results):
        one, two = (results.get(dataset, query, ASTERISM, form, counted(threads, "thread")) for threads in (1, 2))
        if two:
            rows.append((query.name, form, time_cell(results, one), time_cell(results, two),
                         ratio_cell(ratio(results, "", one, two))))
    return part("Threads", f"Milliseconds, warm, for what takes one thread over {in_process.PARALLEL_MS} ms.",
                table(("Query", "Form", "One thread", "Two threads", "Gain"), rows, left=2))


def shipping_part(results: Results, plot: str) -> str:
    dataset = sharding.shipping_data(results.run)
    rows = []
    for shards in results.run.options.shards:
        for partitioner in PARTITIONERS:
            variant = sharded(shards, partitioner)
            records = [results.get(dataset, query, ASTERISM, "cells", variant) for query in dataset.queries]
            load = results.get(dataset, None, ASTERISM, "load", variant)
            rows.append((str(shards), partitioner,
                         *(whole(record.first_figures.get("bytes_shipped") if record else None) for record in records),
                         whole(shipped(results, shards, partitioner).value),
                         number(load.figures.get("balance") if load else None, "×")))
    return part("Bytes shipped", f"From worker to worker, on {dataset.name}. The balance is the largest shard's "
                "subject-keyed triples over the mean.", plot,
                table(("Shards", "Partitioner", *(query.name for query in dataset.queries), "All", "Balance"), rows, 2))


def load_table(results: Results, datasets: list[Dataset]) -> str:
    run = results.run
    sizes = (run.options.universities, run.options.universities * loading.SCALE_FACTOR, run.options.paper_universities)
    rows = []
    for dataset, variant in [*((each, "") for each in datasets), *((run.lubm(size), PIPED) for size in sizes)]:
        load = results.get(dataset, None, ASTERISM, "load", variant)
        if load and load.rows and load.first:
            parse = results.time(results.get(dataset, None, SERD, "load", variant), first=True)
            size = load.first_figures["store_bytes"]
            rows.append((f"{dataset.name} {variant}".strip(), whole(load.rows), number(load.first / 1000),
                         number(parse and parse / 1000), mebibytes(load.first_figures["resident"]), mebibytes(size),
                         number(size / load.rows)))
    return table(("Data", "Triples", "Load, s", "serd's parsing, s", "Peak memory, MiB", "Store, MiB",
                  "Bytes a triple"), rows)


def load_part(results: Results) -> str:
    return part("Loads", "", load_table(results, results.run.datasets))


def scale_part(results: Results) -> str:
    run = results.run
    small, large = (run.lubm(run.options.universities * factor, loading.SCALE_QUERIES)
                    for factor in (1, loading.SCALE_FACTOR))
    rows = []
    for query in large.queries:
        for form in ("count", "tsv"):
            before, after = (results.get(dataset, query, ASTERISM, form, PIPED) for dataset in (small, large))
            rows.append((query.name, form, time_cell(results, before), time_cell(results, after),
                         number(ratio(results, "", after, before).value, "×")))
    return part("Ten times the data", f"Milliseconds, warm, under `--memory-limit {run.options.memory_limit}`.",
                table(("Query", "Form", small.name, large.name, "Ratio"), rows, left=2))


def paper_part(results: Results) -> str:
    dataset = results.run.lubm(results.run.options.paper_universities, loading.PAPER_QUERIES)
    rows = []
    for query in dataset.queries:
        ours = [time_cell(results, results.get(dataset, query, ASTERISM, form, PIPED)) for form in ("count", "tsv")]
        if set(ours) != {ABSENT}:
            rows.append((query.name, *ours, *(whole(seconds * 1000) for seconds in PAPER_SECONDS[query.name])))
    return part("Beside the paper", f"Milliseconds. Asterism ran warm on {dataset.name}, on the machine named above. "
                "The other columns are Table 1 of Gurajada and Theobald: LUBM with 500 M triples, on nodes with a "
                "quad-core Intel E5530 at 2.4 GHz and 48 GB each.",
                table(("Query", "Asterism, count", "Asterism, TSV", "TriAD\\*, 1 worker", "TriAD\\*, 5 workers",
                       "Virtuoso, warm"), rows))
