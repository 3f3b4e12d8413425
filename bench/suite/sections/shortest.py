"""Shortest paths, against Kuzu and against a hand-written search."""
from collections.abc import Callable
from functools import partial

from ..data import datasets
from ..data.datasets import Dataset
from ..data.graphs import Graph
from ..data.queries import Query
from ..engines import kuzu
from ..engines.asterism import Session
from ..intervals import FEWEST_ROUNDS
from ..programs import Failure
from ..racing import LONGEST_TURN_MS, Heat, Side, race, session_of
from ..records import LOOP
from ..run import Run
from .closures import CITATIONS
from .warm_sets import note_heat

PROPERTIES = {"debian": "http://example.org/debian/depends", "wordnet": "http://example.org/wordnet/hypernym",
              "citations": "http://example.org/p"}
PAIRS = 1000
LOOP_BOUND = 1.5
# A peer's run that takes longer is not repeated.
SLOW_PEER_MS = 3000


def graph_datasets(run: Run) -> list[Dataset]:
    citations = datasets.generated("citations", CITATIONS * run.options.universities // 100, run.options.build,
                                   run.options.work)
    built_in = datasets.built_in(run.options.universities, run.options.build, run.options.work)
    return [dataset for dataset in (*built_in, citations)
            if dataset.workload in PROPERTIES and run.wants(dataset.workload) and not run.options.workload]


def distance_query(name: str, dataset: Dataset, subject: str, target: str, values: str = "") -> Query:
    return Query(f"{dataset.workload}-{name}",
                 f"PREFIX path: <urn:asterism:path:> SELECT * {{ {values} SERVICE path:shortest {{ "
                 f"{subject} <{PROPERTIES[dataset.workload]}>+ {target} . [] path:length ?n }} }}")


def our_distances(run: Run, session: Session, query: Query, graph: Graph, constants: dict[str, int]) -> kuzu.Distances:
    """Kuzu gives no path from a vertex to itself, so those are left out."""
    copy = run.options.work / "distances.tsv"
    session.answer(run.query_file(query, "cells"), copy)
    names, *rows = (line.split("\t") for line in copy.read_text().splitlines())
    copy.unlink()
    found: kuzu.Distances = set()
    for row in rows:
        cells = dict(zip(names, row))
        start, end = (constants[name] if name in constants else graph.numbers[cells[name]] for name in ("?x", "?y"))
        found |= {(start, end, int(cells["?n"]))} if start != end else set()
    return found


def race_kuzu(run: Run, session: Session, query: Query, theirs: Callable[[], tuple[float, kuzu.Distances]],
              ours: Callable[[], kuzu.Distances]) -> None:
    with run.pairing("kuzu", query.name) as pairing:
        ms, distances = theirs()
        if ours() != distances:
            raise Failure("the distances differ from Kuzu's")
        pairing.rows = len(distances)
        for _ in range(FEWEST_ROUNDS):
            ms = ms if ms > SLOW_PEER_MS else theirs()[0]
            pairing.against.append(ms)
            pairing.times.append(session.query(run.query_file(query, "cells"), "cells", "auto", LONGEST_TURN_MS).ms)


def race_loop(run: Run, dataset: Dataset, query: Query, target: str) -> None:
    loop = Query(f"{PROPERTIES[dataset.workload]}|{target.strip('<>')}", "")
    heat = Heat(query, "cells", [Side(dataset, threads=1), Side(dataset, engine=LOOP, query=loop)], [LOOP_BOUND])
    race(run, [heat])
    with run.pairing("search-loop", dataset.workload) as pairing:
        note_heat(heat, pairing)
        if len({sample.checksum for samples in heat.rounds for sample in samples}) > 1:
            raise Failure("the distances differ from the loop's")


def measure_dataset(run: Run, dataset: Dataset) -> None:
    graph = Graph(dataset, PROPERTIES[dataset.workload])
    hub, terms = graph.hub(), graph.terms
    farthest, pairs = graph.reached(hub, graph.predecessors)[-1], graph.pairs(PAIRS)
    values = "VALUES (?x ?y) { " + " ".join(f"({terms[start]} {terms[end]})" for start, end in pairs) + " }"
    to_all = distance_query("one-to-all", dataset, "?x", terms[hub])
    race_loop(run, dataset, to_all, terms[hub])
    with (kuzu.opened(len(terms), graph.edges, run.options.work, run.options.threads) as peer,
          session_of(run, Side(dataset)) as session):
        for query, theirs, constants in (
                (distance_query("one-pair", dataset, terms[farthest], terms[hub]),
                 partial(peer.of_pairs, [(farthest, hub)]), {"?x": farthest, "?y": hub}),
                (to_all, partial(peer.to_one, hub), {"?y": hub}),
                (distance_query("pairs", dataset, "?x", "?y", values), partial(peer.of_pairs, pairs), {})):
            race_kuzu(run, session, query, theirs, partial(our_distances, run, session, query, graph, constants))


def measure_shortest(run: Run) -> None:
    for dataset in graph_datasets(run):
        measure_dataset(run, dataset)
