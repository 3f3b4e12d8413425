"""The store for rdflib."""
import json
import unittest.mock
from collections import Counter

import rdflib
from rdflib import XSD, BNode, Dataset, Graph, Literal, Namespace, URIRef
from rdflib.compare import isomorphic
from rdflib.graph import DATASET_DEFAULT_GRAPH_ID
from rdflib.plugins.sparql import prepareQuery, processor

import asterism
from harness import AWARDS, BUILD, ROOT, PackageTest

# An installed wheel does this by its entry point.
rdflib.plugin.register("Asterism", rdflib.store.Store, "asterism.rdflib_store", "AsterismStore")

X = Namespace("x:")
CASES = ROOT.parent / "shared/cases"


def in_the_engine():
    """Fails if rdflib evaluates anything itself."""
    return unittest.mock.patch.multiple(processor, evalQuery=None, evalUpdate=None)


def quads(dataset):
    names = (None, DATASET_DEFAULT_GRAPH_ID)
    return {(s, p, o, None if g in names else g) for s, p, o, g in dataset.quads((None, None, None, None))}


class Graphs(PackageTest):
    def test_a_graph_holds_what_one_in_memory_does(self):
        ours, theirs = Graph(store="Asterism").parse(AWARDS), Graph().parse(AWARDS)
        blank = BNode()
        for graph in (ours, theirs):
            graph += [(blank, X.p, Literal("a", lang="en")), (X.s, X.p, blank), (X.s, X.p, Literal(0)),
                      (blank, X.p, Literal("07", datatype=XSD.int, normalize=False)), (X.s, X.p, Literal(""))]
            graph.remove((None, URIRef("http://example.org/won"), None))
            graph.remove((X.s, X.p, Literal("")))
        self.assertEqual((set(ours), len(ours)), (set(theirs), len(theirs)))
        self.assertEqual(list(ours.subjects(X.p, Literal(0))), [X.s])
        self.assertTrue(isomorphic(Graph().parse(data=ours.serialize(format="turtle")),
                                   Graph().parse(data=theirs.serialize(format="turtle"))))

    def test_whole_queries_and_updates_go_to_the_engine(self):
        graph = Graph(store="Asterism")
        graph.bind("x", X)
        with in_the_engine():
            graph.update("INSERT { x:a x:p ?o . ?o x:p 1 } WHERE {}", initBindings={"o": X.b, "unused": X.c})
            rows = graph.query("SELECT ?o ?none { ?s x:p+ ?o }", initBindings={"s": X.b, "unused": X.c})
            self.assertEqual([(row.o.toPython(), row.none) for row in rows], [(1, None)])
            self.assertEqual([bool(graph.query(f"ASK {{ x:{name} ?p ?o }}")) for name in "az"], [True, False])
            self.assertEqual(set(graph.query("CONSTRUCT WHERE { ?s ?p ?o }").graph), set(graph))
            self.assertRaises(asterism.ParseError, graph.query, "SELECT")
        self.assertEqual(len(graph.query(prepareQuery("SELECT * { ?s y:p ?o }", initNs={"y": X}))), 2)

    def test_a_binding_may_be_named_with_its_question_mark(self):
        graph = Graph(store="Asterism").parse(data="<x:a> <x:p> 1 . <x:b> <x:p> 2 .", format="n3")
        self.assertEqual([row.s for row in graph.query("SELECT ?s { ?s ?p ?o }", initBindings={"?s": X.b})], [X.b])
        graph.update("DELETE WHERE { ?s ?p ?o }", initBindings={"?s": X.b})
        self.assertEqual(list(graph.subjects()), [X.a])

    def test_a_result_that_has_failed_never_looks_complete(self):
        graph = Graph(store="Asterism").parse(AWARDS)
        product = " ".join(f"?s{n} ?p{n} ?o{n} ." for n in range(8))
        result = graph.query(f"SELECT ?s0 {{ {product} }}", timeout=1)
        for read in (list, len, list):
            self.assertRaises(asterism.LimitError, read, result)

    def test_a_graph_closes_though_its_additions_fail(self):
        path = str(self.folder / "store")
        writer, graph = asterism.Store(path), Graph(store="Asterism")
        writer.update("INSERT DATA { <x:a> <x:p> 1 }")
        graph.open(path)
        graph.add((X.s, X.p, X.o))
        self.assertRaises(asterism.Error, graph.close)
        graph.close()
        self.assertRaises(asterism.UsageError, graph.destroy, path)
        writer.close()

    def test_a_graph_without_a_name_is_the_default_graph_on_disk(self):
        self.script("""
            import rdflib, asterism.rdflib_store
            graph = rdflib.Graph(asterism.rdflib_store.AsterismStore())
            assert graph.open("store", create=True) == rdflib.store.VALID_STORE
            graph.add((rdflib.URIRef("x:s"), rdflib.URIRef("x:p"), rdflib.URIRef("x:o")))
            """)
        self.assertEqual(self.program(BUILD / "asterism", "dump", "store"), "<x:s> <x:p> <x:o> .\n")
        graph = Graph(store="Asterism")
        self.assertEqual(graph.open(str(self.folder / "missing")), rdflib.store.NO_STORE)
        self.assertRaises(asterism.UsageError, graph.add, (X.s, X.p, X.o))
        graph.open(str(self.folder / "store"))
        self.assertEqual(list(graph), [(X.s, X.p, X.o)])

    def test_graphs_that_share_a_store_stay_apart(self):
        first = Graph(store="Asterism")
        graphs = [first, Graph(first.store), Graph(first.store, X.g)]
        for number, graph in enumerate(graphs):
            graph.add((X.s, X.p, Literal(number)))
            graph.update("INSERT { ?s <x:q> ?o } WHERE { ?s <x:p> ?o }")
        for number, graph in enumerate(graphs):
            self.assertEqual([row.o.toPython() for row in graph.query("SELECT ?o { ?s ?p ?o }")], [number] * 2)

    def test_a_bad_triple_is_refused_at_once_and_the_others_stay(self):
        graph = Graph(store="Asterism").add((X.s, X.p, X.o))
        for triple in [(Literal(1), X.p, X.o), (X.s, BNode(), X.o), (BNode("a b"), X.p, X.o)]:
            self.assertRaises(asterism.UsageError, graph.add, triple)
        self.assertEqual(len(graph), 1)


class Datasets(PackageTest):
    def test_a_dataset_holds_what_one_in_memory_does(self):
        ours, theirs, blank = Dataset(store="Asterism"), Dataset(), BNode()
        for dataset in (ours, theirs):
            for quad in [(X.s, X.p, X.b, blank), (X.s, X.p, X.d), (X.s, X.p, X.o, X.g), (X.s, X.p, X.o, X.h),
                         (X.s, X.q, X.o), (X.s, X.q, X.o, X.g), (X.t, X.p, X.o, X.gone)]:
                dataset.add(quad)
            dataset.graph(X.empty)
            dataset.remove((None, X.q, None))
            dataset.remove_graph(X.gone)
        self.assertEqual(quads(ours), quads(theirs))
        self.assertEqual(len(ours), len(theirs))
        self.assertCountEqual(*([graph.identifier for graph in each.graphs()] for each in (ours, theirs)))
        self.assertEqual([row.o for row in ours.graph(blank).query("SELECT ?o { ?s ?p ?o }")], [X.b])

    def test_a_union_deletes_from_all_its_graphs(self):
        ours, theirs = Dataset(store="Asterism", default_union=True), Dataset(default_union=True)
        for dataset in (ours, theirs):
            dataset.add((X.s, X.p, X.o, X.g))
            dataset.add((X.s, X.q, X.o, X.g))
            dataset.update("DELETE WHERE { ?s <x:p> ?o }")
        self.assertEqual(quads(ours), quads(theirs))

    def test_a_query_sees_the_default_graph_the_union_or_one_graph(self):
        def objects(graph, pattern="?s ?p ?o"):
            return "".join(sorted(row.o for row in graph.query(f"SELECT ?o {{ {pattern} }}")))

        dataset = Dataset(store="Asterism")
        with in_the_engine():
            dataset.update("INSERT DATA { <x:s> <x:p> 'd' GRAPH <x:g> { <x:s> <x:p> 'g' } }")
            self.assertEqual([objects(dataset), objects(dataset, "GRAPH ?g { ?s ?p ?o }"), objects(dataset.graph(X.g)),
                              objects(Dataset(dataset.store, default_union=True))], ["d", "g", "g", "dg"])


def term_of(written):
    if written["type"] == "uri":
        return URIRef(written["value"])
    return Literal(written["value"], written.get("xml:lang"), written.get("datatype"), normalize=False)


@unittest.skipUnless(CASES.is_dir(), f"there is no {CASES}")
class SharedCases(PackageTest):
    def test_each_gives_the_command_s_answer(self):
        cases = sorted(CASES.glob("*/query.rq"))
        self.assertTrue(cases)
        for query in cases:
            with self.subTest(query.parent.name), in_the_engine():
                [data] = query.parent.glob("data.*")
                printed = json.loads(self.program(BUILD / "asterism", "query", data, "-f", query, "--format", "json"))
                expected = Counter(frozenset((name, term_of(term)) for name, term in row.items())
                                   for row in printed["results"]["bindings"])
                loaded, added = Dataset(store="Asterism"), Dataset(store="Asterism")
                loaded.store.store.load(path=data)
                for *triple, graph in quads(loaded):
                    added.add((*triple, graph) if graph else tuple(triple))
                for dataset in (loaded, added):
                    rows = dataset.query(query.read_text()).bindings
                    found = Counter(frozenset((str(name), term) for name, term in row.items()) for row in rows)
                    self.assertEqual(found, expected)
