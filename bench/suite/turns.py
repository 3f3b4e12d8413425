"""Runs of one query in a process that has the machine to itself, which the largest stores need."""
from functools import partial

from .data.queries import Query
from .programs import Failure
from .racing import Side
from .records import Record, Sample
from .run import Run
from .timing import median, note_answer, note_first, one_by_one, time_runs

TURNS = 3


def take_turn(run: Run, query: Query, form: str, side: Side) -> Record:
    """In a new process."""
    turn = Record(side.dataset.name, query.name, side.engine, form)
    try:
        store, file = run.asterism.store(side.dataset), run.query_file(query, form)
        with run.asterism.session(store, side.threads) as session:
            once = partial(session.query, file, form, side.tier)
            time_runs(turn, one_by_one(once), run.options.runs, side.tier == "auto")
            turn.figures = {**turn.figures, "resident": session.program.peak_resident()}
    except Failure as failure:
        turn.error = str(failure)
    return turn


def note_turns(run: Run, query: Query, form: str, side: Side, turns: list[Record]) -> Record:
    with run.measuring(side.dataset, query, side.engine, form, side.variant) as record:
        if errors := [turn.error for turn in turns if turn.error]:
            raise Failure(errors[0])
        firsts = [Sample(turn.first or 0, turn.rows, turn.checksum, turn.first_figures) for turn in turns]
        note_answer(record, firsts)
        note_first(record, median(firsts))
        warm = median([Sample(turn.warm, figures=turn.figures) for turn in turns if turn.warm is not None])
        record.warm, record.figures = warm.ms, warm.figures
    return record


def measure(run: Run, query: Query, form: str, side: Side) -> Record:
    """One turn, unless the run has measured it."""
    return (run.find(side.dataset, query, side.engine, form, side.variant)
            or note_turns(run, query, form, side, [take_turn(run, query, form, side)]))


def compare(run: Run, query: Query, form: str, sides: list[Side]) -> None:
    rounds = [[take_turn(run, query, form, side) for side in sides] for _ in range(min(TURNS, run.options.runs))]
    for side, turns in zip(sides, zip(*rounds)):
        note_turns(run, query, form, side, list(turns))
