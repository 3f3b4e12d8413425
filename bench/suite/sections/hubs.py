"""Streams that mix hubs and leaves in one shape. Each query is held against itself on a newly opened database."""
import sys
import time
from contextlib import ExitStack
from pathlib import Path

from ..answers.agreement import compare_answers
from ..data import datasets, shared
from ..data.datasets import QUERIES, Dataset
from ..data.hub_streams import Choice, Constant, choices_of, filled, orders_of, ranking_queries
from ..data.queries import Query, read_queries
from ..engines.asterism import Session
from ..goals import is_undecided
from ..intervals import FEWEST_ROUNDS
from ..programs import Failure
from ..racing import PATIENCE_SECONDS, Side, builds, session_of
from ..records import Pairing, Sample
from ..run import Run

Streams = dict[str, list[Choice]]


def rank_terms(run: Run, session: Session, shape: Query) -> list[list[Constant]]:
    rankings = []
    for text in ranking_queries(shape):
        file = run.query_file(Query(shape.name, text), "ranking")
        if not session.answer(file, file.with_suffix(".tsv"))[0]:
            raise Failure("the data has no term for one of its constants")
        rows = (line.split("\t") for line in file.with_suffix(".tsv").read_text("utf-8").split("\n")[1:-1])
        rankings.append([Constant(term, int(frequency)) for term, frequency in rows])
    return rankings


def check_answers(run: Run, dataset: Dataset, shape: Query, streams: Streams, pairing: Pairing) -> None:
    """Against the baseline, or else against this build. Either plans each query afresh."""
    with ExitStack() as stack:
        ours, reference = (stack.enter_context(session_of(run, side))
                           for side in (Side(dataset), builds(run, dataset)[-1]))
        for order, choices in streams.items():
            ours.reopen()
            for choice in choices:
                reference.reopen()
                try:
                    way = compare_answers(filled(shape, choice).text, ours, reference, run.options.work)
                except Failure as failure:
                    raise Failure(f"{order}, with {' and '.join(each.term for each in choice)}: {failure}") from None
                pairing.note_agreement(way)


def time_query(session: Session, file: Path) -> Sample:
    """A newly opened store pays for the first touch of each page, which would flatter the stream. So on both sides the
    time is that of preparing the query, and of running it a second time."""
    first, second = (session.query(file, "tsv") for _ in range(2))
    return Sample(first.ms - first.figures["run"] + second.figures["run"], first.rows, figures=first.figures)


def take_round(session: Session, files: dict[Choice, Path], streams: Streams) -> list[tuple[Sample, Sample]]:
    """Each query of each stream, beside its time afresh."""
    afresh = {}
    for choice, file in files.items():
        session.reopen()
        afresh[choice] = time_query(session, file)
    samples = []
    for choices in streams.values():
        session.reopen()
        samples += [(time_query(session, files[choice]), afresh[choice]) for choice in choices]
    return samples


def time_streams(run: Run, session: Session, shape: Query, streams: Streams) -> list[Pairing]:
    files = {choice: run.query_file(filled(shape, choice), "tsv") for choices in streams.values() for choice in choices}
    pairings = [Pairing("hubs", f"{shape.name}: {order} {place} ({' and '.join(str(c.frequency) for c in choice)})")
                for order, choices in streams.items() for place, choice in enumerate(choices, 1)]
    # This round compiles the code of every plan. Otherwise the side that came first to a plan would pay for both.
    take_round(session, files, streams)
    session.program.wait_until_idle()
    deadline = time.monotonic() + PATIENCE_SECONDS
    for number in range(run.options.rounds):
        if number >= FEWEST_ROUNDS and (time.monotonic() > deadline or not any(map(is_undecided, pairings))):
            break
        for pairing, (in_stream, afresh) in zip(pairings, take_round(session, files, streams)):
            pairing.times.append(in_stream.ms)
            pairing.against.append(afresh.ms)
            pairing.rows = in_stream.rows
            if "plan_was_reused" in in_stream.figures:
                pairing.figures["reused"] = in_stream.figures["plan_was_reused"]
    return pairings


def measure_shapes(run: Run, dataset: Dataset) -> None:
    for shape in read_queries(QUERIES / "hubs" / dataset.workload):
        if run.wants("hubs", dataset.workload, shape.name):
            print(f"Hubs and leaves: {shape.name}", file=sys.stderr)
            # The shape's own pairing has no times. It holds what became of the answers.
            with run.pairing("hubs", shape.name) as pairing:
                with session_of(run, Side(dataset)) as session:
                    streams = orders_of(choices_of(rank_terms(run, session, shape)))
                    run.pairings += time_streams(run, session, shape, streams)
                check_answers(run, dataset, shape, streams, pairing)


def measure_hubs(run: Run) -> None:
    if not run.options.workload:
        measure_shapes(run, datasets.converted("debian", datasets.package_graph, run.options.work))
        if run.has_shared("bsbm"):
            measure_shapes(run, shared.bsbm(run.options.shared))
