"""Asterism as a library: first and warm runs, compile tiers, threads, and the hand-written loops."""
from functools import partial

from ..data.datasets import Dataset
from ..data.queries import Query
from ..engines.endpoint import digest
from ..records import ASTERISM, LOOP, MOST_ROWS_AS_TEXT, TIERS, Record, counted
from ..run import Run
from ..timing import Sample, median, note_answer, note_first, one_by_one, time_runs

LOOP_QUERIES = "W1|P1|L3|L5"
PARALLEL_MS = 20
FIRST_RUNS = 3
REPEATED_FIRST_MS = 150


def measure(run: Run, dataset: Dataset, query: Query, form: str, variant: str = "", *, tier: str = "auto",
            threads: int | None = None, workers: int = 0, first_runs: int = 1) -> Record:
    """Each first run has a new process, and the first of those goes on to the warm runs."""
    if done := run.find(dataset, query, ASTERISM, form, variant):
        return done
    with run.measuring(dataset, query, ASTERISM, form, variant) as record:
        store, file = run.asterism.store(dataset, max(workers, 1)), run.query_file(query, form)
        with run.asterism.session(store, threads, workers) as session:
            time_runs(record, one_by_one(partial(session.query, file, form, tier)), run.options.runs, tier == "auto")
            if not workers:
                record.figures = {**record.figures, "resident": session.program.peak_resident()}
        firsts = [Sample(record.first or 0, record.rows, record.checksum, record.first_figures)]
        while len(firsts) < min(first_runs, run.options.runs) and firsts[0].ms < REPEATED_FIRST_MS:
            with run.asterism.session(store, threads, workers) as session:
                firsts.append(session.query(file, form, tier))
        note_answer(record, firsts)
        note_first(record, median(firsts))
    return record


def whole_form(rows: int | None) -> str:
    """A result that is too large as text is still enumerated."""
    return "tsv" if (rows or 0) <= MOST_ROWS_AS_TEXT else "cells"


def forms(run: Run, dataset: Dataset, query: Query) -> list[str]:
    count = measure(run, dataset, query, "count", first_runs=FIRST_RUNS)
    return [] if count.error else ["count", whole_form(count.rows)]


def measure_queries(run: Run) -> None:
    for dataset, query in run.queries():
        for form in forms(run, dataset, query):
            measure(run, dataset, query, form, first_runs=FIRST_RUNS)
            if form == "tsv":
                with run.measuring(dataset, query, ASTERISM, "answer") as answer:
                    command = run.asterism.query_command(run.asterism.store(dataset), run.query_file(query, form))
                    answer.rows, answer.checksum = digest(run.options.build, command)


def measure_tiers(run: Run) -> None:
    for dataset, query in run.queries():
        for form in forms(run, dataset, query):
            for tier, variant in TIERS.items():
                measure(run, dataset, query, form, variant, tier=tier, first_runs=FIRST_RUNS)


def measure_threads(run: Run) -> None:
    for dataset, query in run.queries():
        for form in forms(run, dataset, query):
            one = measure(run, dataset, query, form, counted(1, "thread"), threads=1)
            if (one.warm or 0) > PARALLEL_MS:
                measure(run, dataset, query, form, counted(2, "thread"), threads=2)


def measure_loops(run: Run) -> None:
    for dataset, query in [] if run.options.workload else run.queries(LOOP_QUERIES):
        measure(run, dataset, query, "cells", counted(1, "thread"), threads=1)
        with run.measuring(dataset, query, LOOP, "cells", counted(1, "thread")) as record:
            with run.asterism.session(run.asterism.store(dataset), 1) as session:
                time_runs(record, one_by_one(partial(session.sample, f"loop {query.name}")), run.options.runs)
