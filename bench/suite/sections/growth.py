"""Joins on values and bands at growing sizes, which tell a join that tries all pairs from one that does not."""
from functools import partial

from ..data import datasets, values
from ..data.datasets import Dataset
from ..data.queries import Query
from ..goals import bounds_on
from ..programs import Failure
from ..racing import Heat, Side, race, session_of
from ..run import Run
from ..timing import median

SIZES = (1000, 4000, 16_000, 64_000)
# After a run this long the next size is left out, since trying all pairs would take seconds there.
LONG_MS = 100
KNOWN_ROW_COUNT = "The number of rows that the data implies"


def data_of(run: Run, size: int) -> Dataset:
    return datasets.converted("values", partial(values.lines, size), run.options.work, size)


def sizes_in_reach(run: Run, query: Query) -> list[int]:
    """It checks the answer at each."""
    sizes: list[int] = []
    for size in SIZES:
        with session_of(run, Side(data_of(run, size))) as session:
            sample = session.query(run.query_file(query, "count"), "count")
        if sample.rows != (expected := values.expected_rows(query.name, size)):
            raise Failure(f"it counts {sample.rows:,} rows at size {size:,}, where there are {expected:,}")
        sizes.append(size)
        if len(sizes) > 1 and sample.figures["run"] > LONG_MS:
            break
    return sizes


def measure_growth(run: Run) -> None:
    """The verdict is on the step between the two largest sizes, where fixed costs hide the least."""
    for query in [] if run.options.workload else data_of(run, SIZES[0]).queries:
        if run.wants("growth", query.name):
            with run.pairing("growth", query.name) as pairing:
                sizes = sizes_in_reach(run, query)[::-1]
                pairing.answers[KNOWN_ROW_COUNT] = len(sizes)
                heat = Heat(query, "count", [Side(data_of(run, size)) for size in sizes], bounds_on(pairing.title))
                race(run, [heat])
                if heat.error:
                    raise Failure(heat.error)
                pairing.times, pairing.against = heat.times(0), heat.times(1)
                pairing.figures = {str(size): median(heat.samples(side)).ms for side, size in enumerate(sizes)}
