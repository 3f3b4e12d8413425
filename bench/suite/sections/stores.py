"""The size of each store and the time to load it, against the baseline's."""
from ..data import shared
from ..data.datasets import Dataset
from ..goals import is_undecided
from ..intervals import FEWEST_ROUNDS
from ..racing import in_turn
from ..records import Pairing
from ..run import Run


def datasets_of(run: Run) -> list[Dataset]:
    chosen = [each for each in run.datasets if run.options.workload or each.workload in ("lubm", "wordnet", "debian")]
    if not run.options.workload and run.wants("bsbm") and run.has_shared("bsbm"):
        chosen.append(shared.bsbm(run.options.shared))
    return chosen


def race_loads(run: Run, dataset: Dataset, loads: Pairing) -> None:
    builds = [run.asterism, *([run.baseline.asterism] if run.baseline else [])]
    sizes = Pairing("bytes", dataset.workload)
    for number in range(min(run.options.rounds, 2 * FEWEST_ROUNDS)):
        if number >= FEWEST_ROUNDS and not is_undecided(loads):
            break
        for index in in_turn(len(builds), number):
            sample = builds[index].load(dataset, builds[index].store_path(dataset))
            (loads.against if index else loads.times).append(sample.ms)
            (sizes.against if index else sizes.times).append(sample.figures["store_bytes"] / max(sample.rows or 0, 1))
            loads.rows = sizes.rows = sample.rows
    run.pairings.append(sizes)


def measure_stores(run: Run) -> None:
    for dataset in datasets_of(run):
        with run.pairing("loads", dataset.workload) as loads:
            race_loads(run, dataset, loads)
