"""Asterism as a library: first and warm runs, compile tiers, threads, and the hand-written loops."""
from ..data.datasets import Dataset
from ..data.queries import Query
from ..engines.endpoint import digest
from ..programs import Failure
from ..racing import Heat, Side, first_round, race
from ..records import ASTERISM, LOOP, MOST_ROWS_AS_TEXT, TIERS, Sample, counted
from ..run import Run
from ..timing import median, note_answer, note_first
from ..turns import measure, note_turns, take_turn

LOOP_QUERIES = "W1|P1|L3|L5"
PARALLEL_MS = 20
# The targets, which a race needs in order to know when it has had enough rounds.
LOOP_BOUND = 1.5
TIER_BOUND = 1.3
THREAD_BOUND = 1.7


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


def all_forms(run: Run) -> list[tuple[Dataset, Query, str]]:
    return [(dataset, query, form) for dataset, query in run.queries() for form in forms(run, dataset, query)]


def measure_tiers(run: Run) -> None:
    heats = [Heat(query, form, [Side(dataset, tier, tier=tier) for tier in TIERS], [TIER_BOUND])
             for dataset, query, form in all_forms(run)]
    race(run, heats, first_round)
    for heat in heats:
        for index, side in enumerate(heat.sides):
            with run.measuring(side.dataset, heat.query, ASTERISM, heat.form, side.variant) as record:
                # No target is set on a tier's warm run, so one turn is enough for it.
                turn = take_turn(run, heat.query, heat.form, side)
                if error := heat.error or turn.error:
                    raise Failure(error)
                note_answer(record, [*heat.samples(index), Sample(0, turn.rows, turn.checksum)])
                note_first(record, median(heat.samples(index)))
                record.first_rounds, record.warm, record.figures = heat.times(index), turn.warm, turn.figures


def race_warm(run: Run, heats: list[Heat]) -> None:
    race(run, heats)
    for heat in heats:
        for index, side in enumerate(heat.sides):
            with run.measuring(side.dataset, heat.query, side.engine, heat.form, side.variant) as record:
                if heat.error:
                    raise Failure(heat.error)
                note_answer(record, heat.samples(index))
                typical = median(heat.samples(index))
                record.warm, record.figures, record.warm_rounds = typical.ms, typical.figures, heat.times(index)


def measure_threads(run: Run) -> None:
    heats = []
    for dataset, query, form in all_forms(run):
        one, two = (Side(dataset, counted(threads, "thread"), threads=threads) for threads in (1, 2))
        trial = take_turn(run, query, form, one)
        if (trial.warm or 0) > PARALLEL_MS:
            heats.append(Heat(query, form, [one, two], [THREAD_BOUND]))
        else:
            note_turns(run, query, form, one, [trial])
    race_warm(run, heats)


def measure_loops(run: Run) -> None:
    race_warm(run, [Heat(query, "cells", [Side(dataset, counted(1, "thread"), engine, threads=1)
                                          for engine in (ASTERISM, LOOP)], [LOOP_BOUND])
                    for dataset, query in ([] if run.options.workload else run.queries(LOOP_QUERIES))])
