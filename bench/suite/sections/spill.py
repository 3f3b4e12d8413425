"""Queries under a memory limit of a tenth of what they need, against the same queries without one."""
import math
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

from ..data.queries import Query
from ..engines.asterism import Asterism
from ..programs import Failure, Program
from ..records import Pairing, Sample
from ..run import Run
from .growth import data_of

GROUP = "spill"
# The rows on each side of a cross product.
SIZE = 6000
NEED_OVER_LIMIT = 10
# The process itself takes some tens of MiB, which would hide what the query holds under a smaller limit.
LEAST_LIMIT_MIB = 128
MOST_ROUNDS = 3
# No round begins that would take a query past this.
PATIENCE_SECONDS = 45
QUERY_SECONDS = 240
SAMPLING_SECONDS = 0.005


def queries(size: int) -> list[Query]:
    """The checksum ignores the order of rows, so the sort skips half of them: another order leaves other rows."""
    pairs = "?a :leftInteger ?x . ?b :rightInteger ?y"
    texts = {
        "sort": f"SELECT ?a ?y {{ {pairs} }} ORDER BY (?x + ?y) ?b OFFSET {size * size // 2}",
        "group": f"SELECT ?k (COUNT(*) AS ?n) (MIN(?a) AS ?first) {{ {pairs} BIND(?x * {size // 2} + ?y AS ?k) }} "
                 "GROUP BY ?k",
        "distinct": f"SELECT DISTINCT ?a ?name ?x ?gap {{ ?a :leftName ?name . {pairs} BIND(ABS(?x - ?y) AS ?gap) }}",
        "join": f"SELECT ?a ?d {{ {{ {pairs} BIND(?x * {size} + ?y AS ?k) }} "
                f"{{ ?c :leftInteger ?u . ?d :rightInteger ?v BIND(?v * {size} + ?u AS ?k) }} }}",
    }
    return [Query(name, f"PREFIX : <http://example.org/>\n{text}\n") for name, text in texts.items()]


@dataclass
class Peak:
    size: int = 0


@contextmanager
def watched(program: Program) -> Iterator[Peak]:
    """The kernel keeps a peak only of all resident memory, so the part that no file backs is sampled."""
    peak, done = Peak(), threading.Event()

    def watch() -> None:
        while not done.wait(SAMPLING_SECONDS):
            peak.size = max(peak.size, program.unbacked_resident())

    watcher = threading.Thread(target=watch)
    watcher.start()
    try:
        yield peak
    finally:
        done.set()
        watcher.join()
    peak.size = max(peak.size, program.unbacked_resident())


def run_once(asterism: Asterism, store: Path, file: Path) -> tuple[Sample, int]:
    """In a new process, with its peak memory."""
    with asterism.session(store) as session, watched(session.program) as peak:
        sample = session.query(file, "cells")
    return sample, peak.size


def race(run: Run, store: Path, query: Query, pairing: Pairing) -> None:
    file, unlimited = run.query_file(query, "cells"), replace(run.asterism, seconds=QUERY_SECONDS)
    figures, start = pairing.figures, time.monotonic()
    for rounds in range(1, min(MOST_ROUNDS, run.options.rounds) + 1):
        whole, need = run_once(unlimited, store, file)
        limit_mib = max(figures.setdefault("need", need) // NEED_OVER_LIMIT // 2**20, LEAST_LIMIT_MIB)
        figures["limit"] = limit_mib * 2**20
        print(f"{query.name}: {whole.ms:,.0f} ms in {need / 2**20:,.0f} MiB", file=sys.stderr)
        spilled, resident = run_once(replace(unlimited, memory_limit=f"{limit_mib:.0f}M"), store, file)
        if (spilled.rows, spilled.checksum) != (whole.rows, whole.checksum):
            raise Failure("its answer under the memory limit differs from that without")
        pairing.rows, figures["resident"] = whole.rows, max(figures.get("resident", 0), resident)
        pairing.times.append(spilled.ms)
        pairing.against.append(whole.ms)
        if (time.monotonic() - start) / rounds * (rounds + 1) > PATIENCE_SECONDS:
            break


def measure_spill(run: Run) -> None:
    size = round(SIZE * math.sqrt(run.options.universities / 100))
    for query in queries(size):
        if run.wants(GROUP, query.name) and not run.options.workload:
            with run.pairing(GROUP, query.name) as pairing:
                race(run, run.asterism.store(data_of(run, size)), query, pairing)
