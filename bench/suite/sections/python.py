"""The Python package against pyoxigraph, both in the Python that --pyoxigraph names.

Each of Asterism's runs is the first in a new process, so it includes planning and compiling. pyoxigraph's process
lasts. The first round tries each way to a DataFrame in memory, and the best on disk. The others take the fastest.
"""
import json
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from ..data import shared
from ..data.datasets import Dataset
from ..intervals import FEWEST_ROUNDS, needs_more_rounds, paired_ratios
from ..programs import Failure, Program, output_of, started
from ..racing import in_turn
from ..records import Pairing
from ..run import Run
from .streams import read_stream
from .updates import scratch

CLIENT = Path(__file__).parents[1] / "engines" / "python_client.py"
PATIENCE_SECONDS = 600
# The measure and the least gain over pyoxigraph, by the group of pairings.
GOALS = {
    "python-frame": ("Into a pandas DataFrame", 20),
    "python-rows": ("Iterating over the rows", 1),
    "python-stream": ("A stream of queries, with every row read", 3),
}


@dataclass(frozen=True)
class Task:
    group: str
    name: str
    queries: list[str]

    @property
    def makes_frame(self) -> bool:
        return self.group == "python-frame"


@contextmanager
def client(run: Run, *arguments: object) -> Iterator[Program]:
    with started([run.options.pyoxigraph, "-I", "-B", CLIENT, *arguments], subprocess.PIPE, subprocess.PIPE) as program:
        yield program


def race(run: Run, dataset: Dataset, task: Task, peers: dict[str, Program], file: Path, pairing: Pairing) -> None:
    counts: list[list[int]] = []

    def time(program: Program, way: str) -> float:
        reply = program.ask(json.dumps({"way": way, "queries": str(file)}), PATIENCE_SECONDS)
        counts.append(reply["rows"])
        if counts[-1] != counts[0]:
            raise Failure("the two libraries give different numbers of rows")
        return float(reply["ms"])

    file.write_text(json.dumps(task.queries))
    rivals = [("in memory", way) for way in (["from rows", "from CSV"] if task.makes_frame else ["iterating"])]
    for number in range(min(3 * FEWEST_ROUNDS, run.options.rounds)):
        gains = paired_ratios(pairing.against, pairing.times)
        if number >= FEWEST_ROUNDS and not needs_more_rounds(gains, GOALS[task.group][1]):
            break
        for index in in_turn(2, number):
            if index:
                times = {(place, way): time(peers[place], way) for place, way in rivals}
                if not number:
                    _, best_way = min(times, key=times.__getitem__)
                    times["on disk", best_way] = time(peers["on disk"], best_way)
                    pairing.figures = {f"{place}, {way}": ms for (place, way), ms in times.items()}
                rivals = [min(times, key=times.__getitem__)]
                pairing.against.append(times[rivals[0]])
            else:
                with client(run, "asterism", run.asterism.store(dataset), run.options.build / "python") as ours:
                    pairing.times.append(time(ours, "to_pandas" if task.makes_frame else "iterating"))
    pairing.rows = sum(counts[0])


def race_on(run: Run, dataset: Dataset, tasks: list[Task]) -> None:
    with scratch(run) as folder, client(run, "pyoxigraph", folder / "peer") as on_disk, \
            client(run, "pyoxigraph", "memory") as in_memory:
        peers = {"on disk": on_disk, "in memory": in_memory}
        for number, task in enumerate(tasks):
            print(f"{task.group}: {task.name}", file=sys.stderr)
            with run.pairing(task.group, task.name) as pairing:
                for peer in peers.values() if number == 0 else ():
                    peer.ask(json.dumps({"load": str(dataset.file())}), PATIENCE_SECONDS)
                race(run, dataset, task, peers, folder / "queries.json", pairing)


def check_peer(run: Run) -> None:
    """Fails now, and not half an hour into a run, if that Python lacks a library."""
    script = "import sys; sys.path.append(sys.argv[1]); import asterism, pandas, pyarrow, pyoxigraph; asterism.Store"
    try:
        output_of([run.options.pyoxigraph, "-I", "-B", "-c", script, run.options.build / "python"])
    except Failure as failure:
        raise Failure(f"the Python of --pyoxigraph cannot run the section python: {failure}") from None


def measure_python(run: Run) -> None:
    if not run.options.pyoxigraph:
        print("Skipping the section python, which needs --pyoxigraph.", file=sys.stderr)
        return
    for dataset, query in run.queries("W1|P1"):
        groups = ["python-frame", "python-rows"] if query.name == "W1" else ["python-frame"]
        race_on(run, dataset, [Task(group, query.name, [query.text]) for group in groups])
    if not run.options.workload and run.wants("bsbm", "explore") and run.has_shared("bsbm/explore.txt"):
        queries = list(read_stream(run.options.shared / "bsbm" / "explore.txt").values())
        race_on(run, shared.bsbm(run.options.shared), [Task("python-stream", "explore", queries)])
