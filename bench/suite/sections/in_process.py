"""Asterism as a library: first and warm runs, compile tiers, threads, and the hand-written loops."""
from ..data.datasets import Dataset
from ..data.queries import Query
from ..engines.endpoint import digest
from ..records import ASTERISM, LOOP, MOST_ROWS_AS_TEXT, TIERS, counted
from ..run import Run
from ..turns import Side, compare, measure, note_turns, take_turn

LOOP_QUERIES = "W1|P1|L3|L5"
PARALLEL_MS = 20


def whole_form(rows: int | None) -> str:
    """A result that is too large as text is still enumerated."""
    return "tsv" if (rows or 0) <= MOST_ROWS_AS_TEXT else "cells"


def forms(run: Run, dataset: Dataset, query: Query) -> list[str]:
    count = measure(run, query, "count", Side(dataset))
    return [] if count.error else ["count", whole_form(count.rows)]


def measure_queries(run: Run) -> None:
    for dataset, query in run.queries():
        for form in forms(run, dataset, query):
            measure(run, query, form, Side(dataset))
            if form == "tsv":
                with run.measuring(dataset, query, ASTERISM, "answer") as answer:
                    command = run.asterism.query_command(run.asterism.store(dataset), run.query_file(query, form))
                    answer.rows, answer.checksum = digest(run.options.build, command)


def measure_tiers(run: Run) -> None:
    for dataset, query in run.queries():
        for form in forms(run, dataset, query):
            compare(run, query, form, [Side(dataset, tier, tier=tier) for tier in TIERS], warm_turns=1)


def measure_threads(run: Run) -> None:
    for dataset, query in run.queries():
        one, two = (Side(dataset, counted(threads, "thread"), threads=threads) for threads in (1, 2))
        for form in forms(run, dataset, query):
            trial = take_turn(run, query, form, one)
            if (trial.warm or 0) > PARALLEL_MS:
                compare(run, query, form, [one, two])
            else:
                note_turns(run, query, form, one, [trial])


def measure_loops(run: Run) -> None:
    for dataset, query in [] if run.options.workload else run.queries(LOOP_QUERIES):
        compare(run, query, "cells",
                [Side(dataset, counted(1, "thread"), engine, threads=1) for engine in (ASTERISM, LOOP)])
