"""Closures that no single property's index answers: in named graphs, over alternatives, and without labels."""
import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from ..data import datasets, shared
from ..data.datasets import Dataset
from ..data.queries import Query
from ..goals import bounds_on
from ..programs import Failure
from ..racing import Heat, Side, builds, first_round, race, session_of
from ..records import Pairing
from ..run import Run
from .warm_sets import check_answers, has_set, note_heat

GRAPH = "<http://example.org/graph>"
OTHER_GRAPH = "<http://example.org/other>"
# What the other graph has a triple of. Where it shares a property, each row's graph must be tested.
NEIGHBOURS = ("one other property", "every property")
EITHER = "<http://example.org/debian/depends>|<http://example.org/debian/recommends>"
# A query that reaches little of a path's graph gets a kept index only after some runs.
SETTLING_TURNS = 6
CITATIONS = 600_000
# The answers are compared at this size, which the baseline can finish.
FEW_CITATIONS = 12_000


def quads(dataset: Dataset, neighbour: str) -> Iterator[str]:
    properties = {"<http://example.org/note>"}
    with open(dataset.file(), encoding="utf-8") as lines:
        for line in lines:
            if neighbour == NEIGHBOURS[1]:
                properties.add(line.split(" ", 2)[1])
            yield f"{line.rstrip().removesuffix('.')} {GRAPH} .\n"
    for name in sorted(properties):
        yield f"{OTHER_GRAPH} {name} {GRAPH} {OTHER_GRAPH} .\n"


def in_named_graph(run: Run, dataset: Dataset, neighbour: str) -> Dataset:
    named = datasets.converted(dataset.workload, partial(quads, dataset, neighbour), run.options.work)
    name = f"{dataset.name}-beside-{neighbour.replace(' ', '-')}"
    return replace(named, name=name, path=named.path.with_name(f"{name}.nq"))


def inside_graph(query: Query) -> Query:
    start, end = query.text.index("{") + 1, query.text.rindex("}")
    return Query(query.name, f"{query.text[:start]} GRAPH {GRAPH} {{{query.text[start:end]}}} {query.text[end:]}")


def race_pairings(run: Run, entries: list[tuple[Pairing, Heat]], is_first: bool = False) -> None:
    for pairing, heat in entries:
        heat.bounds = bounds_on(pairing.title)
    heats = [heat for _, heat in entries]
    race(run, heats, first_round) if is_first else race(run, heats)
    for pairing, heat in entries:
        note_heat(heat, pairing)
        run.pairings.append(pairing)


def measure_graphs(run: Run) -> None:
    for dataset in run.datasets:
        queries = [query for query in dataset.queries if re.fullmatch(r"[WP]\d", query.name)]
        for group, neighbour in zip(("graph", "shared-graph"), NEIGHBOURS) if queries else ():
            named = in_named_graph(run, dataset, neighbour)
            race_pairings(run, [(Pairing(group, f"{query.name} {form}"),
                                 Heat(query, form, [Side(named, query=inside_graph(query)), Side(dataset)],
                                      settling_turns=SETTLING_TURNS))
                                for query in queries for form in ("count", "cells")])


def measure_first_runs(run: Run) -> None:
    for dataset in shared.paths(run.options.shared) if has_set(run, "paths") else []:
        stored = replace(dataset, name=f"{dataset.name}-indexed", load_options=("--index-path", EITHER))
        queries = [query for query in dataset.queries
                   if query.name in ("alt-all-pairs", "cycles") and run.wants("paths", query.name)]
        rival = builds(run, dataset)[1:]
        race_pairings(run, [(Pairing(group, query.name), Heat(query, "tsv", [Side(ours), *rival]))
                            for group, ours in (("first", dataset), ("first-indexed", stored)) for query in queries],
                      is_first=True)


def baseline_time(run: Run, side: Side, query: Query, rows: int | None) -> float:
    """One run. If that meets the time limit, the limit stands for it and the gain is a lower bound."""
    with session_of(run, side) as session:
        try:
            sample = session.query(run.query_file(query, "count"), "count")
        except Failure as failure:
            if "time limit" not in str(failure):
                raise
            return 1000 * session.seconds
    if sample.rows != rows:
        raise Failure(f"the answers differ: {rows} rows against {sample.rows}")
    return sample.ms


def measure_citations(run: Run) -> None:
    size = CITATIONS * run.options.universities // 100
    large, small = (datasets.generated("citations", vertices, run.options.build, run.options.work)
                    for vertices in (size, min(size, FEW_CITATIONS)))
    for query in run.narrowed(large).queries if not run.options.workload else []:
        with run.pairing("citations", query.name) as pairing:
            heat = Heat(query, "count", [Side(large)])
            race(run, [heat])
            note_heat(heat, pairing)
            if run.baseline and not heat.error:
                ours, theirs = builds(run, small)
                with session_of(run, ours) as first, session_of(run, theirs) as second:
                    check_answers(run, replace(heat, form="tsv"), pairing, [first, second])
                pairing.against = [baseline_time(run, builds(run, large)[1], query, pairing.rows)] * len(pairing.times)


def measure_closures(run: Run) -> None:
    measure_graphs(run)
    measure_first_runs(run)
    measure_citations(run)
