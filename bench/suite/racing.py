"""Races between ways to run a query.

A race has rounds, each in new processes, because where a process happens to get its memory and code can change its
speed for life. Within a round the sides take short turns, so that the machine's drift touches them alike.
"""
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field

from .data.datasets import Dataset
from .data.queries import Query
from .engines.asterism import Session
from .intervals import FEWEST_ROUNDS, needs_more_rounds, paired_ratios
from .programs import Failure
from .records import ASTERISM, BASELINE, LOOP, Sample
from .run import Run
from .timing import median

# A first run this long is the warm figure too, as planning and compiling are a hundredth of it.
NO_WARM_UP_MS = 2000
WARM_UP_MS = 5
SHORTEST_TURN_MS = 3
LONGEST_TURN_MS = 20
ROUND_MS = 150
MOST_TURNS = 6
# No more rounds than the fewest are added to a heat that has taken this long.
PATIENCE_SECONDS = 12


@dataclass
class Side:
    """One way to run a query in a process of `asterism-measure`."""
    dataset: Dataset
    variant: str = ""
    engine: str = ASTERISM
    tier: str = "auto"
    threads: int | None = None
    query: Query | None = None  # Takes the place of the heat's, and asks the same.


@dataclass
class Heat:
    """The race of one query. It goes on while the first side's time over another's may be on either side of a bound."""
    query: Query
    form: str
    sides: list[Side]
    bounds: list[float] = field(default_factory=list)
    check: Callable[[list[Session]], None] | None = None  # Gets the warm processes of the first round.
    settling_turns: int = 0  # Further turns of warming up.
    rounds: list[list[Sample]] = field(default_factory=list)
    seconds: float = 0
    error: str | None = None

    def samples(self, side: int) -> list[Sample]:
        return [samples[side] for samples in self.rounds]

    def times(self, side: int) -> list[float]:
        return [sample.ms for sample in self.samples(side)]

    def is_undecided(self) -> bool:
        return any(needs_more_rounds(paired_ratios(self.times(0), self.times(other)), bound)
                   for other in range(1, len(self.sides)) for bound in self.bounds)

    def needs_round(self) -> bool:
        return not self.error and (len(self.rounds) < FEWEST_ROUNDS
                                   or (self.seconds < PATIENCE_SECONDS and self.is_undecided()))


@contextmanager
def session_of(run: Run, side: Side) -> Iterator[Session]:
    asterism = run.baseline.asterism if run.baseline and side.engine == BASELINE else run.asterism
    with asterism.session(asterism.store(side.dataset), side.threads) as session:
        yield session


def builds(run: Run, dataset: Dataset) -> list[Side]:
    """This build, and the baseline if there is one."""
    return [Side(dataset), *([Side(dataset, engine=BASELINE)] if run.baseline else [])]


def in_turn(count: int, turn: int) -> list[int]:
    """Each side goes first as often as the others."""
    return [(turn + side) % count for side in range(count)]


class Processes(ExitStack):
    """The processes of one round. The heats that have the same side share its process."""

    def __init__(self, run: Run) -> None:
        super().__init__()
        self.run = run
        self.sessions: dict[tuple[str, str, str], Session] = {}

    def session(self, side: Side) -> Session:
        key = side.dataset.name, side.engine, side.variant
        # A failed query ends its process, and must not fail the heats after it.
        if key not in self.sessions or self.sessions[key].program.process.poll() is not None:
            self.sessions[key] = self.enter_context(session_of(self.run, side))
        return self.sessions[key]


def take_turn(run: Run, heat: Heat, side: Side, session: Session, ms: float) -> Sample:
    try:
        sample = (session.sample(f"loop {(side.query or heat.query).name} {ms}") if side.engine == LOOP
                  else session.query(run.query_file(side.query or heat.query, heat.form), heat.form, side.tier, ms))
    except Failure as failure:
        raise Failure(f"{f'{side.engine} {side.variant}'.strip()}: {failure}") from None
    session.program.wait_until_idle()
    return sample


def warm_up(run: Run, heat: Heat, side: Side, session: Session) -> Sample:
    """The engine optimizes a query's code once it has come again, and a very short one's only after many runs."""
    sample = take_turn(run, heat, side, session, 0)
    if sample.ms < NO_WARM_UP_MS:
        sample = take_turn(run, heat, side, session, WARM_UP_MS)
    for _ in range(heat.settling_turns):
        sample = take_turn(run, heat, side, session, WARM_UP_MS)
    return take_turn(run, heat, side, session, WARM_UP_MS) if sample.ms < WARM_UP_MS else sample


def warm_round(run: Run, heat: Heat, processes: Processes) -> list[Sample]:
    sessions = [processes.session(side) for side in heat.sides]
    trials = [warm_up(run, heat, side, session) for side, session in zip(heat.sides, sessions)]
    slowest = max(trial.ms for trial in trials)
    turn_ms = min(max(3 * slowest, SHORTEST_TURN_MS), LONGEST_TURN_MS)
    samples = [[trial] if trial.ms >= NO_WARM_UP_MS else [] for trial in trials]
    for turn in range(min(max(int(ROUND_MS / sum(max(trial.ms, turn_ms) for trial in trials)), 1), MOST_TURNS)):
        for index in in_turn(len(sessions), turn + len(heat.rounds)):
            if trials[index].ms < NO_WARM_UP_MS:
                samples[index].append(take_turn(run, heat, heat.sides[index], sessions[index], turn_ms))
    if heat.check and not heat.rounds:
        heat.check(sessions)
    return [median(turns) for turns in samples]


def first_round(run: Run, heat: Heat, _: Processes) -> list[Sample]:
    """One run of each side, in a process that has run nothing."""
    samples = {}
    for index in in_turn(len(heat.sides), len(heat.rounds)):
        with session_of(run, heat.sides[index]) as session:
            samples[index] = take_turn(run, heat, heat.sides[index], session, 0)
    return [samples[index] for index in sorted(samples)]


def race(run: Run, heats: list[Heat], take_round: Callable[[Run, Heat, Processes], list[Sample]] = warm_round) -> None:
    """Every heat has one round before any has the next, so that a disturbance spoils few rounds of each."""
    for number in range(run.options.rounds):
        if not (waiting := [heat for heat in heats if heat.needs_round()]):
            return
        names = ", ".join(dict.fromkeys(heat.query.name for heat in waiting))
        print(f"Round {number + 1}: {names if len(names) < 100 else f'{len(waiting)} queries'}", file=sys.stderr)
        with Processes(run) as processes:
            for heat in waiting:
                start = time.monotonic()
                try:
                    heat.rounds.append(take_round(run, heat, processes))
                except Failure as failure:
                    heat.error = " ".join(str(failure).split())
                # The first round's time includes loading stores and comparing answers.
                heat.seconds += time.monotonic() - start if number else 0
