"""A stream of queries as an application sends them: once through, in a process that has seen none of them."""
import statistics
import sys
import time
from contextlib import ExitStack
from pathlib import Path

from ..answers.agreement import compare_answers
from ..data import datasets, shared
from ..data.datasets import Dataset
from ..data.queries import Query
from ..data.tokens import shape_of
from ..goals import is_undecided
from ..intervals import FEWEST_ROUNDS
from ..programs import Failure
from ..racing import Side, builds, in_turn, session_of
from ..records import Pairing, Sample
from ..run import Run

# No rounds are added to the fewest after this long.
PATIENCE_SECONDS = 75

Lines = dict[int, str]  # The queries, by the numbers of their lines.
Passes = list[list[Sample]]  # Each query's run, in each round.


def read_stream(file: Path) -> Lines:
    lines = enumerate(file.read_text("utf-8-sig").split("\n"), 1)
    return {number: line for number, line in lines if line.strip() and not line.lstrip().startswith("#")}


def check_answers(run: Run, lines: Lines, sides: list[Side], pairing: Pairing) -> None:
    """In the stream's order, so that each query finds the same plans as when it is timed."""
    with ExitStack() as stack:
        ours, reference = (stack.enter_context(session_of(run, side)) for side in sides)
        for number, text in lines.items():
            try:
                pairing.note_agreement(compare_answers(text, ours, reference, run.options.work))
            except Failure as failure:
                raise Failure(f"line {number}: {failure}") from None


def totals(passes: Passes, places: list[int]) -> list[float]:
    return [sum(samples[place].ms for place in places) for samples in passes]


def figures_of(passes: Passes, places: list[int]) -> dict[str, float]:
    figures = {"queries": len(places), "total": statistics.median(totals(passes, places))}
    if "plan_was_reused" in passes[0][0].figures:
        figures["reused"] = sum(passes[0][place].figures["plan_was_reused"] for place in places)
    return figures


def shape_pairings(name: str, lines: Lines, passes: list[Passes]) -> list[Pairing]:
    """Their times are those of optimizing each shape's first query."""
    shapes: dict[str, list[int]] = {}
    for place, text in enumerate(lines.values()):
        shapes.setdefault(shape_of(text), []).append(place)
    pairings = []
    for places in shapes.values():
        ours, *rivals = ([samples[places[0]].figures["optimize"] for samples in side] for side in passes)
        pairings.append(Pairing("shapes", f"{name} line {list(lines)[places[0]]}", ours, rivals[0] if rivals else [],
                                figures=figures_of(passes[0], places)))
    return pairings


def time_stream(run: Run, lines: Lines, sides: list[Side], whole: Pairing) -> list[Pairing]:
    """Fills in the pairing of the whole stream, and returns those of its shapes."""
    file, places = run.query_file(Query(whole.name, "\n".join(lines.values())), "stream"), list(range(len(lines)))
    passes: list[Passes] = [[] for _ in sides]
    shapes: list[Pairing] = []
    deadline = time.monotonic() + PATIENCE_SECONDS
    for number in range(run.options.rounds):
        in_doubt = [pairing for pairing in (whole, *shapes) if is_undecided(pairing)]
        if number >= FEWEST_ROUNDS and (not in_doubt or time.monotonic() > deadline):
            break
        print(f"Round {number + 1}: {whole.name}", file=sys.stderr)
        # The target on the shapes is a time of this build, so more rounds for them need no rival.
        for index in in_turn(len(sides) if number < FEWEST_ROUNDS or whole in in_doubt else 1, number):
            with session_of(run, sides[index]) as session:
                passes[index].append(session.stream(file, len(lines)))
        whole.times, whole.figures = totals(passes[0], places), figures_of(passes[0], places)
        whole.against = totals(passes[1], places) if run.baseline else []
        shapes = shape_pairings(whole.name, lines, passes)
    return shapes


def measure_stream(run: Run, dataset: Dataset, file: Path) -> None:
    if not run.wants("streams", dataset.workload, file.stem):
        return
    with run.pairing("streams", file.stem) as pairing:
        if not (lines := read_stream(file)):
            raise Failure("it has no query")
        sides = builds(run, dataset)
        if run.baseline:
            check_answers(run, lines, sides, pairing)
        run.pairings += time_stream(run, lines, sides, pairing)


def measure_streams(run: Run) -> None:
    for data, queries in run.options.stream:
        measure_stream(run, datasets.given(Path(data), []), Path(queries))
    if not (run.options.stream or run.options.workload) and run.has_shared("bsbm/explore.txt"):
        measure_stream(run, shared.bsbm(run.options.shared), run.options.shared / "bsbm" / "explore.txt")
