"""A class's members under RDFS entailment, against the same query on data that has them written out."""
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

from ..data import datasets
from ..data.datasets import Dataset
from ..data.ntriples import TYPE
from ..data.queries import Query
from ..engines.asterism import Session
from ..programs import Failure
from ..racing import Heat, Side, race
from ..run import Run
from .shortest import graph_datasets
from .warm_sets import note_heat

BOUND = 2
RDFS = "http://www.w3.org/2000/01/rdf-schema#"
SUBCLASS, SUBPROPERTY, DOMAIN, RANGE = (f"<{RDFS}{name}>"
                                        for name in ("subClassOf", "subPropertyOf", "domain", "range"))
ENTAILING = "auto+rdfs"

Triple = tuple[str, str, str]


def ex(name: str) -> str:
    return f"<http://example.org/{name}>"


@dataclass
class Schema:
    renamed: dict[str, str]  # The data's properties that stand for RDFS's own.
    added: list[Triple]
    classes: list[str]  # Whose members are asked for.


SCHEMAS = {
    "wordnet": Schema({ex("wordnet/hypernym"): SUBCLASS, ex("wordnet/instanceOf"): TYPE}, [],
                      [ex("wordnet/n00007846"), ex("wordnet/n00001740")]),
    "debian": Schema({ex("debian/section"): TYPE},
                     [(ex("debian/depends"), SUBPROPERTY, ex("needs")),
                      (ex("debian/recommends"), SUBPROPERTY, ex("needs")),
                      (ex("needs"), DOMAIN, ex("Dependent")), (ex("needs"), RANGE, ex("Dependency")),
                      (ex("Dependent"), SUBCLASS, ex("Linked")), (ex("Dependency"), SUBCLASS, ex("Linked"))],
                     [ex("Dependent"), ex("Linked")]),
    "citations": Schema({}, [(ex("p"), DOMAIN, ex("Citing")), (ex("p"), RANGE, ex("Cited")),
                             (ex("Citing"), SUBCLASS, ex("Paper")), (ex("Cited"), SUBCLASS, ex("Paper"))],
                        [ex("Cited"), ex("Paper")]),
}


def triples_of(dataset: Dataset) -> Iterator[Triple]:
    schema = SCHEMAS[dataset.workload]
    with open(dataset.file(), encoding="utf-8") as lines:
        for line in lines:
            subject, predicate, rest = line.split(" ", 2)
            yield subject, schema.renamed.get(predicate, predicate), rest.rstrip().removesuffix(" .")
    yield from schema.added


def memberships(dataset: Dataset) -> Iterator[Triple]:
    """All types that follow."""
    stated: dict[str, dict[str, list[str]]] = {
        name: defaultdict(list) for name in (SUBCLASS, SUBPROPERTY, DOMAIN, RANGE)}
    for subject, predicate, value in triples_of(dataset):
        if predicate in stated:
            stated[predicate][subject].append(value)

    def above(terms: list[str], predicate: str) -> set[str]:
        found = set(terms)
        while terms := [other for term in terms for other in stated[predicate].get(term, ()) if other not in found]:
            found.update(terms)
        return found

    types: dict[str, set[str]] = defaultdict(set)
    for subject, predicate, value in triples_of(dataset):
        types[subject].update([value] if predicate == TYPE else [])
        for each in above([predicate], SUBPROPERTY):
            types[subject].update(stated[DOMAIN].get(each, ()))
            if each in stated[RANGE]:
                types[value].update(stated[RANGE][each])
    return ((member, TYPE, each) for member, direct in types.items() for each in sorted(above(list(direct), SUBCLASS)))


def lines_of(dataset: Dataset, is_materialized: bool) -> Iterator[str]:
    for triples in (triples_of(dataset), memberships(dataset) if is_materialized else ()):
        yield from (f"{' '.join(triple)} .\n" for triple in triples)


def check_members(run: Run, query: Query, sessions: list[Session]) -> None:
    file = run.query_file(query, "tsv")
    if sessions[0].answer(file, tier=ENTAILING) != sessions[1].answer(file):
        raise Failure("the members differ from those that were written out")


def measure_entailment(run: Run) -> None:
    for dataset in graph_datasets(run):
        asserted, materialized = (
            datasets.converted(dataset.workload, partial(lines_of, dataset, is_materialized), run.options.work,
                               f"{dataset.name.removeprefix(dataset.workload)}-{name}")
            for name, is_materialized in (("rdfs", False), ("materialized", True)))
        queries = [Query(f"{dataset.workload}-{term.strip('<>').rpartition('/')[2]}", f"SELECT ?x {{ ?x a {term} }}")
                   for term in SCHEMAS[dataset.workload].classes]
        heats = [Heat(query, "tsv", [Side(asserted, tier=ENTAILING), Side(materialized)], [BOUND],
                      partial(check_members, run, query)) for query in queries]
        race(run, heats)
        for heat in heats:
            with run.pairing("entailment", heat.query.name) as pairing:
                note_heat(heat, pairing)
