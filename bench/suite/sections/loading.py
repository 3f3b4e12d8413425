"""Loading LUBM: against serd's parsing, at ten times the size under a memory limit, and at the paper's size."""
import time
from dataclasses import replace

from ..data.datasets import Dataset
from ..programs import output_of
from ..racing import Side
from ..records import ASTERISM, PIPED, SERD
from ..run import Run
from ..timing import note_first
from ..turns import compare

SCALE_FACTOR = 10
SCALE_QUERIES = r"L\d"
PAPER_QUERIES = "L[1-3]"


def load(run: Run, dataset: Dataset, piped: bool = False) -> bool:
    with run.measuring(dataset, None, ASTERISM, "load", PIPED if piped else "") as record:
        sample = run.asterism.load(dataset, run.asterism.store_path(dataset), piped=piped)
        note_first(record, sample)
        record.rows = sample.rows
    return not record.error


def measure_load(run: Run) -> None:
    for dataset in run.datasets:
        if dataset.workload == "lubm" and not run.options.workload:
            with run.measuring(dataset, None, SERD, "load") as record:
                # Neither side waits for the disk.
                output_of(["wc", "--lines", dataset.file()])
                start = time.monotonic()
                output_of([run.options.build / "asterism-serd-parse", dataset.file()])
                record.first = (time.monotonic() - start) * 1000
        load(run, dataset)


def load_and_query(run: Run, datasets: list[Dataset]) -> None:
    usual = run.asterism
    run.asterism = replace(usual, memory_limit=run.options.memory_limit, seconds=usual.seconds * SCALE_FACTOR)
    try:
        sides = [Side(dataset, PIPED) for dataset in datasets if dataset.queries and load(run, dataset, piped=True)]
        for query in datasets[0].queries:
            for form in ("count", "tsv"):
                compare(run, query, form, sides)
    finally:
        run.asterism = usual


def measure_scale(run: Run) -> None:
    load_and_query(run, [run.lubm(run.options.universities * factor, SCALE_QUERIES) for factor in (1, SCALE_FACTOR)])


def measure_paper(run: Run) -> None:
    load_and_query(run, [run.lubm(run.options.paper_universities, PAPER_QUERIES)])
