"""Loading JSON-LD, against pyoxigraph's bulk load into a store on disk and into one in memory."""
import shutil
from pathlib import Path

from ..data.datasets import Dataset
from ..data.jsonld import SHAPES, in_shape
from ..programs import Failure, output_of
from ..racing import in_turn
from ..records import Pairing
from ..run import Run

GROUP = "jsonld"
ROUNDS = 5
# The peer is slow, so the data has this share of the universities.
SHARE = 0.02


def peer_load(run: Run, dataset: Dataset, triples: int | None) -> float:
    """The time of the faster of its two stores."""
    script = Path(__file__).parents[1] / "engines" / "oxigraph_load.py"
    folder = run.options.work / "stores" / "oxigraph"
    times = []
    stores: list[list[Path]] = [[folder], []]
    for store in stores:
        shutil.rmtree(folder, ignore_errors=True)
        ms, count = output_of([run.options.pyoxigraph, "-I", script, dataset.file(), *store]).split()
        if int(count) != triples:
            raise Failure(f"it has {triples} triples, and pyoxigraph has {count}")
        times.append(float(ms))
    return min(times)


def race_loads(run: Run, pairing: Pairing, dataset: Dataset) -> None:
    for number in range(min(ROUNDS, run.options.rounds)):
        for is_peer in in_turn(2, number):
            if not is_peer:
                sample = run.asterism.load(dataset, run.asterism.store_path(dataset))
                if sample.rows != pairing.rows:
                    raise Failure(f"it has {sample.rows} triples, and {pairing.rows} as N-Triples")
                pairing.times.append(sample.ms)
            elif run.options.pyoxigraph:
                pairing.against.append(peer_load(run, dataset, pairing.rows))


def measure_jsonld(run: Run) -> None:
    lubm = run.lubm(round(run.options.universities * SHARE))
    for shape in SHAPES:
        if run.wants(GROUP, shape):
            with run.pairing(GROUP, shape) as pairing:
                pairing.rows = run.asterism.load(lubm, run.asterism.store_path(lubm)).rows
                race_loads(run, pairing, in_shape(lubm, shape))
