"""How often a query runs, and which of its times count. The rule is the same for every engine."""
import time
from collections.abc import Callable

from .programs import Failure
from .records import Record, Sample

SLOW_MS = 1000
WARM_UP_MS = 100
MOST_WARM_UP_RUNS = 10
PAUSE_SECONDS = 0.15
TIMED_MS = 300

Runner = Callable[[int], list[Sample]]  # Runs the query that many times.


def one_by_one(run: Callable[[], Sample]) -> Runner:
    return lambda times: [run() for _ in range(times)]


def median(samples: list[Sample]) -> Sample:
    return sorted(samples, key=lambda sample: sample.ms)[(len(samples) - 1) // 2]


def note_first(record: Record, sample: Sample) -> None:
    record.first, record.first_figures = sample.ms, sample.figures


def note_answer(record: Record, samples: list[Sample]) -> None:
    answers = {(sample.rows, sample.checksum) for sample in samples}
    if len(answers) > 1:
        raise Failure(f"the answer changes between runs: {sorted(answers, key=str)}")
    if samples[0].rows is not None:
        record.rows, record.checksum = answers.pop()


def time_runs(record: Record, run: Runner, most: int, pause: bool = True) -> None:
    """A slow second run is the warm one. Otherwise the query warms up, rests so that background compilation can end,
    and then runs as often as fits in TIMED_MS, but at least three times."""
    samples = run(2)
    note_first(record, samples[0])
    timed = samples[1:]
    ms = max(samples[1].ms, 0.001)
    if ms < SLOW_MS:
        if ms < WARM_UP_MS:
            samples += run(min(int(WARM_UP_MS / ms), MOST_WARM_UP_RUNS, most))
        time.sleep(PAUSE_SECONDS if pause else 0)
        timed = run(min(max(int(TIMED_MS / ms), 3), most))
    note_answer(record, samples + timed)
    warm = median(timed)
    record.warm, record.figures = warm.ms, warm.figures
