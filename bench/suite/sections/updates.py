"""Commits, and queries on a store that has changed. Each works on copies of the stores."""
import random
import re
import shutil
import statistics
import sys
import tempfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from ..data import changes, shared
from ..data.datasets import Dataset
from ..data.queries import Query
from ..engines.asterism import Session, quoted
from ..programs import Failure, output_of
from ..racing import in_turn
from ..records import Pairing, Sample
from ..run import Run
from .streams import read_stream

ROUNDS = 5
REPEAT_MS = 5
# A query that takes longer has one round.
LONG_MS = 200
REWIRED_EDGES = 1000
EDGE_COMMITS = 400
# Time for the background to relabel a closure, or for queries to earn its index.
SETTLING_MS = 150
OTHER_PROPERTY = changes.request([], [(f"<urn:other:{i}>", "<urn:other:p>", f'"other {i}"') for i in range(1000)])

Entry = tuple[Query, str]  # With its form.


class Rewiring(NamedTuple):
    """A request that changes edges, and one that undoes it."""
    there: str
    back: str


@contextmanager
def scratch(run: Run) -> Iterator[Path]:
    with tempfile.TemporaryDirectory(dir=run.options.work) as folder:
        yield Path(folder)


def update(session: Session, folder: Path, text: str, verb: str = "update") -> Sample:
    (folder / "update.ru").write_text(text, encoding="utf-8")
    return session.sample(f"{verb} {quoted(folder / 'update.ru')}")


def copy_of(run: Run, dataset: Dataset, folder: Path, name: str) -> Path:
    return Path(shutil.copytree(run.asterism.store(dataset), folder / name))


def compacted_twin(run: Run, dataset: Dataset, folder: Path, text: str) -> Path:
    store = copy_of(run, dataset, folder, "twin")
    with run.asterism.session(store) as session:
        update(session, folder, text)
    output_of([run.options.build / "asterism", "compact", store, *run.asterism.options()])
    return store


def race_warm(run: Run, pairing: Pairing, entry: Entry, sessions: list[Session]) -> None:
    """The first session's store has changes, and the second has the same answer without any."""
    query, form = entry
    file = run.query_file(query, form)
    # The first run compiles, and the second has the indexes that the first has earned.
    warming = [[session.query(file, form, "optimized") for _ in range(2)][-1] for session in sessions]
    if warming[0].rows != warming[1].rows:
        raise Failure(f"it has {warming[0].rows} rows, and {warming[1].rows} without the changes in the log")
    for number in range(1 if warming[1].ms > LONG_MS else min(ROUNDS, run.options.rounds)):
        for index in in_turn(2, number):
            (pairing.against if index else pairing.times).append(
                sessions[index].query(file, form, "optimized", REPEAT_MS).ms)


def race_after(run: Run, group: str, dataset: Dataset, entries: list[Entry], text: str) -> None:
    print(f"{dataset.name}, {group}: {len(entries)} queries", file=sys.stderr)
    with scratch(run) as folder, run.asterism.session(compacted_twin(run, dataset, folder, text)) as twin, \
            run.asterism.session(copy_of(run, dataset, folder, "changed")) as changed:
        update(changed, folder, text)
        for entry in entries:
            with run.pairing(group, entry[0].name) as pairing:
                race_warm(run, pairing, entry, [changed, twin])


def query_sets(run: Run) -> list[tuple[Dataset, list[Entry]]]:
    sets = [(each, [(query, "count") for query in each.queries]) for each in run.datasets
            if run.options.workload or each.workload in ("lubm", "wordnet", "debian")]
    if not run.options.workload and run.has_shared("bsbm"):
        queries = [query for group in shared.BSBM_SETS for query in shared.bsbm(run.options.shared, group).queries]
        entries = [(each, "tsv") for each in queries if run.wants("bsbm", each.name)]
        sets.append((shared.bsbm(run.options.shared), entries))
    return [(dataset, entries) for dataset, entries in sets if entries]


def closure_properties(query: Query) -> set[str]:
    return set(re.findall(r":(\w+)[*+)|]", query.text))


def local_name(iri: str) -> str:
    return re.split(r"[/#>]", iri)[-2]


def race_first_runs(run: Run, entry: Entry, folder: Path, changed: Session, twin: Session, rewiring: Rewiring) -> None:
    """A run that comes after a pause finds cold caches and sleeping threads, whatever has changed. So the first run is
    also held against a single one on the twin, which follows the same updates of the other store."""
    query, form = entry
    file = run.query_file(query, form)

    def rewire() -> float:
        update(changed, folder, rewiring.back)
        return update(changed, folder, rewiring.there).ms

    with run.pairing("rewired", query.name) as warm, run.pairing("rewired-first", query.name) as first, \
            run.pairing("rewired-single", query.name) as single, run.pairing("rewiring", query.name) as cost:
        update(changed, folder, rewiring.there)
        # No query has read a closure yet, so these relabel nothing.
        plain_ms = statistics.median(rewire() for _ in range(3))
        race_warm(run, warm, entry, [changed, twin])
        for warm_ms in warm.against:
            cost.times.append(rewire())
            cost.against.append(plain_ms)
            sample = changed.query(file, form, "optimized")
            rewire()
            alone = twin.query(file, form, "optimized")
            if sample.rows != alone.rows:
                raise Failure(f"its first run has {sample.rows} rows, and {alone.rows} without the changes in the log")
            # The closure stays in use.
            changed.query(file, form, "optimized")
            for pairing, against in ((first, warm_ms), (single, alone.ms)):
                pairing.times.append(sample.ms)
                pairing.against.append(against)


def race_one_edge(run: Run, entry: Entry, folder: Path, sessions: list[Session], edges: list[changes.Triple]) -> None:
    """A run right after a commit of one edge, which leaves the relabelling to the background."""
    query, form = entry
    changed, twin = sessions
    file = run.query_file(query, form)
    with run.pairing("one-edge", query.name) as pairing:
        for edge in [each for each in edges if local_name(each[1]) in closure_properties(query)][:ROUNDS]:
            update(changed, folder, changes.request([], [edge]))
            pairing.times.append(changed.query(file, form, "optimized").ms)
            changed.query(file, form, "optimized", SETTLING_MS)
            pairing.against.append(twin.query(file, form, "optimized").ms)


def race_rewired(run: Run, dataset: Dataset, entries: list[Entry]) -> None:
    """Each query's first run after the edges have changed, and its later ones."""
    names = {name for query, _ in entries for name in closure_properties(query)}
    edges = changes.sample_triples(run.options.build, run.asterism.store(dataset),
                                   lambda line: local_name(line.split(" ")[1]) in names)
    deleted, inserted = changes.rewired(edges, REWIRED_EDGES, random.Random(1))
    rewiring = Rewiring(changes.request(deleted, inserted), changes.request(inserted, deleted))
    with scratch(run) as folder, run.asterism.session(compacted_twin(run, dataset, folder, rewiring.there)) as twin:
        for entry in entries:
            with run.asterism.session(copy_of(run, dataset, folder, entry[0].name)) as changed:
                race_first_runs(run, entry, folder, changed, twin, rewiring)
                race_one_edge(run, entry, folder, [changed, twin], deleted)
        measure_edge_commits(run, dataset, folder, entries[0], edges)


def measure_edge_commits(run: Run, dataset: Dataset, folder: Path, entry: Entry, edges: list[changes.Triple]) -> None:
    query, form = entry
    chained = next(edge[1] for edge in edges if local_name(edge[1]) in closure_properties(query))
    with run.asterism.session(copy_of(run, dataset, folder, "chained")) as session, \
            run.pairing("commit", f"an edge that {query.name} reads") as pairing:
        session.query(run.query_file(query, form), form, "optimized")
        reply = session.program.ask(f"commits {EDGE_COMMITS} {chained}", EDGE_COMMITS / 10)
        pairing.times, pairing.against = [reply["last"]], [reply["last_sync"]]


def measure_commits(run: Run, dataset: Dataset) -> None:
    count = 1000 * run.options.universities
    with scratch(run) as folder, run.asterism.session(copy_of(run, dataset, folder, "store")) as session, \
            run.pairing("commit", "the first") as first, run.pairing("commit", f"the {count:,}th") as last:
        reply = session.program.ask(f"commits {count}", count / 10)
        for pairing, name in ((first, "first"), (last, "last")):
            pairing.times, pairing.against = [reply[name]], [reply[f"{name}_sync"]]


def measure_bulk(run: Run, dataset: Dataset) -> None:
    text = changes.bulk_insert(1000 * run.options.universities)
    with run.pairing("bulk", "insert") as pairing:
        for _ in range(min(ROUNDS, run.options.rounds)):
            with scratch(run) as folder:
                with run.asterism.session(copy_of(run, dataset, folder, "store")) as session:
                    pairing.times.append(update(session, folder, text).ms)
                if run.options.pyoxigraph:
                    script = Path(__file__).parents[1] / "engines" / "oxigraph_update.py"
                    pairing.against.append(float(output_of(
                        [run.options.pyoxigraph, "-I", script, folder / "update.ru", folder / "peer"])))


def measure_mixed_stream(run: Run) -> None:
    dataset = shared.bsbm(run.options.shared)
    queries = list(read_stream(run.options.shared / "bsbm" / "explore.txt").values())
    some = changes.sample_triples(run.options.build, run.asterism.store(dataset),
                                  lambda line: zlib.crc32(line.partition(" ")[0].encode()) % 50 == 0)
    updates = changes.entity_updates(some, random.Random(1))
    mixed = [line for at in range(0, len(queries), 10) for line in (*queries[at:at + 10], next(updates))]
    with run.pairing("mixed", "explore") as pairing:
        for number in range(min(ROUNDS, run.options.rounds)):
            for index in in_turn(2, number):
                with scratch(run) as folder, run.asterism.session(copy_of(run, dataset, folder, "store")) as session:
                    (pairing.against if index else pairing.times).append(
                        update(session, folder, "\n".join(queries if index else mixed), "mixed").ms)


def reads_any_property(query: Query) -> bool:
    return bool(re.search(r"[{.]\s*\?\w+\s+\?\w+\s|DESCRIBE", query.text))


def measure_updates(run: Run) -> None:
    if not (sets := query_sets(run)):
        return
    # On the largest store, no compaction comes between the first commit and the last.
    measure_commits(run, sets[0][0])
    measure_bulk(run, sets[0][0])
    for dataset, entries in sets:
        race_after(run, "unchanged", dataset, [each for each in entries if not reads_any_property(each[0])],
                   OTHER_PROPERTY)
        dice = random.Random(1)
        sample = changes.sample_triples(run.options.build, run.asterism.store(dataset), lambda _: dice.random() < 0.01)
        race_after(run, "changed", dataset, entries, changes.scattered(sample))
        if closures := [entry for entry in entries if re.fullmatch(r"[WP]\d", entry[0].name)]:
            race_rewired(run, dataset, closures)
    if not run.options.workload and run.wants("bsbm", "explore") and run.has_shared("bsbm/explore.txt"):
        measure_mixed_stream(run)
