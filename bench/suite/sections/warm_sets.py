"""Sets of queries, warm, against the baseline if there is one."""
from functools import partial

from ..answers.agreement import SAME_ROW_COUNT, compare_answers
from ..answers.openness import Openness
from ..data import shared
from ..data.datasets import Dataset
from ..data.queries import Query
from ..engines.asterism import Session
from ..goals import bounds_on
from ..programs import Failure
from ..racing import Heat, Side, builds, race, session_of
from ..records import Pairing
from ..run import Run
from .in_process import whole_form

Entry = tuple[str, Query, str]  # A name for the report, a query and its form.


def check_answers(run: Run, heat: Heat, pairing: Pairing, sessions: list[Session]) -> None:
    """A result that is too large as text is compared by the rows that its timed runs count."""
    if len(sessions) == 2:
        pairing.note_agreement(SAME_ROW_COUNT if heat.form == "cells" else
                               compare_answers(heat.query.in_form(heat.form), sessions[0], sessions[1],
                                               run.options.work))


def note_heat(heat: Heat, pairing: Pairing) -> None:
    pairing.times = heat.times(0)
    pairing.against = heat.times(1) if len(heat.sides) == 2 else []
    pairing.rows = heat.rounds[0][0].rows if heat.rounds else None
    pairing.error = heat.error
    counts = {sample.rows or 0 for samples in heat.rounds for sample in samples}
    if len(counts) > 1 and not Openness(heat.query.text).chooses_inside:
        pairing.error = f"the timed runs differ in their number of rows: {sorted(counts)}"


def race_set(run: Run, group: str, dataset: Dataset, entries: list[Entry]) -> None:
    pairings = [Pairing(group, name) for name, _, _ in entries]
    heats = [Heat(query, form, builds(run, dataset), bounds_on(pairing.title))
             for pairing, (_, query, form) in zip(pairings, entries)]
    for heat, pairing in zip(heats, pairings):
        heat.check = partial(check_answers, run, heat, pairing)
    race(run, heats)
    for heat, pairing in zip(heats, pairings):
        note_heat(heat, pairing)
    run.pairings += pairings


def race_as_written(run: Run, group: str, dataset: Dataset, prefix: str = "") -> None:
    race_set(run, group, dataset, [(prefix + query.name, query, "tsv") for query in dataset.queries
                                   if run.wants(group, dataset.workload, query.name)])


def both_forms(run: Run, dataset: Dataset, query: Query) -> list[Entry]:
    try:
        with session_of(run, Side(dataset)) as session:
            forms = ["count", whole_form(session.query(run.query_file(query, "count"), "count").rows)]
    except Failure:
        # The race meets the same failure, and reports it.
        forms = ["count"]
    return [(f"{query.name} {form}", query, form) for form in forms]


def measure_built_in(run: Run) -> None:
    for dataset in run.datasets:
        race_set(run, "workload" if run.options.workload else "built-in", dataset,
                 [entry for query in dataset.queries for entry in both_forms(run, dataset, query)])


def has_set(run: Run, name: str) -> bool:
    """A user's workloads take the place of all others."""
    return not run.options.workload and run.has_shared(name)


def measure_bsbm(run: Run) -> None:
    for group in shared.BSBM_SETS:
        if has_set(run, f"bsbm/{group}"):
            race_as_written(run, group, shared.bsbm(run.options.shared, group))


def measure_paths(run: Run) -> None:
    for dataset in shared.paths(run.options.shared) if has_set(run, "paths") else []:
        race_as_written(run, "paths", dataset)


def measure_real(run: Run) -> None:
    for dataset in shared.real(run.options.shared) if has_set(run, "real") else []:
        race_as_written(run, "real", dataset, f"{dataset.workload} ")
