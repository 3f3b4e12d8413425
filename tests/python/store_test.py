"""Opening, loading, changing and dumping."""
import contextlib
import io
import threading
import time
import warnings

import asterism
from asterism import BlankNode, DefaultGraph, Literal, Quad, RdfFormat, Store, UsageError
from harness import AWARDS, BUILD, CHAIN, PackageTest, node

S, P, G = node("s"), node("p"), node("g")
QUADS = {Quad(S, P, Literal("a\n")), Quad(S, P, Literal(1), G), Quad(node("t"), P, S, G),
         Quad(S, node("q"), S, node("h"))}


def filled(*path):
    store = Store(*path)
    store.extend(QUADS)
    return store


class Opening(PackageTest):
    def test_a_store_is_created_and_keeps_its_changes_for_the_command_too(self):
        for path in (self.folder / "new", self.folder / "empty"):
            (self.folder / "empty").mkdir(exist_ok=True)
            with Store(path) as store:
                self.assertEqual(store.load(path=AWARDS).inserted, 35)
                store.add(Quad(S, P, S))
            with Store(path) as store:
                store.add(Quad(S, P, G))
                self.assertEqual((len(store), store.prefixes), (37, {"": "http://example.org/"}))
            self.assertEqual(self.program(BUILD / "asterism", "dump", path).count("\n"), 37)

    def test_a_folder_of_other_files_is_left_alone(self):
        (self.folder / "precious").write_text("x")
        self.assertRaises(asterism.Error, Store, self.folder)
        self.assertRaises(asterism.Error, Store.read_only, self.folder / "missing")
        self.assertEqual([path.name for path in self.folder.iterdir()], ["precious"])

    def test_there_is_one_writer_and_a_reader_refreshes(self):
        writer, reader = filled(self.folder / "store"), Store.read_only(self.folder / "store")
        writer.add(Quad(S, P, S))
        self.assertEqual((len(reader), reader.refresh(), len(reader)), (4, True, 5))
        self.assertRaises(UsageError, reader.clear)
        second = Store(self.folder / "store")
        self.assertRaises(asterism.Error, second.clear)
        prepared = writer.prepare("ASK {}")
        writer.close()
        second.clear()
        self.assertEqual(len(second), 0)
        self.assertRaises(UsageError, prepared.query)


class Loading(PackageTest):
    def test_each_kind_of_input_adds_to_what_is_there(self):
        for store in (Store(), Store(self.folder / "store")):
            count = store.prepare("SELECT (COUNT(*) AS ?n) { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } }")
            for number, source in enumerate([str, str.encode, io.StringIO, lambda text: io.BytesIO(text.encode())], 1):
                store.load(source(f"_:same <p> {number} ."), RdfFormat.TURTLE, base_iri="http://b/", to_graph=G)
                self.assertEqual(next(count.query())["n"], Literal(number))
            self.assertEqual(len({quad.subject for quad in store}), 4)
            self.assertEqual({(quad.predicate.value, quad.graph_name) for quad in store}, {("http://b/p", G)})

    def test_a_store_that_was_emptied_is_built_anew(self):
        with Store(self.folder / "store") as store, warnings.catch_warnings(action="error"):
            store.extend(Quad(node(i), P, Literal("x" * 100 + str(i))) for i in range(20000))
            store.clear()
            store.load(CHAIN, "nt", shards=2)
            store.add(Quad(S, P, S))
            self.assertRaises(UsageError, store.load, CHAIN, "nt", shards=3)
        self.assertEqual(len(Store(self.folder / "store")), 1001)

    def test_bad_data_is_placed_and_changes_nothing(self):
        bad = "<x:a> <x:b> <x:c> .\n<x:a> <x:b> oops .\n"
        for store, size in ((Store(self.folder / "store"), 0), (filled(), 4)):
            with self.assertRaises(SyntaxError) as raised:
                store.load(bad, "nt")
            self.assertEqual((raised.exception.line, len(store)), (2, size))
            with self.assertWarns(asterism.EngineWarning) as warned:
                self.assertEqual(store.load(bad, "nt", skip_invalid=True), asterism.Changes(1, 0, 1))
            self.assertEqual(warned.filename, __file__)
        self.assertRaisesRegex(asterism.Error, "missing", Store().load, path=self.folder / "missing.ttl")
        self.assertRaisesRegex(UsageError, "NUL", Store().load, path=f"{AWARDS}\0other")
        self.assertRaisesRegex(UsageError, "'yaml'", Store().load, "", "yaml")

    def test_a_long_load_tells_its_progress_and_can_be_given_up(self):
        def give_up(progress):
            raise KeyError(progress)

        data = "".join(f"<x:{i}> <x:p> \"{i}\" .\n" for i in range(300000))
        store = Store()
        with self.assertRaises(KeyError) as raised:
            store.load(data, "nt", progress=give_up)
        self.assertIsInstance(raised.exception.args[0], asterism.Progress)
        self.assertEqual(len(store), 0)
        with contextlib.redirect_stderr(io.StringIO()) as shown:
            store.load(data, "nt", progress=True)
        self.assertRegex(shown.getvalue(), r"^\rLoading: .*\r +\r$")


class Changing(PackageTest):
    def test_a_pattern_matches_in_each_position(self):
        store = filled()
        for pattern in [(None,) * 4, (S, None, None, None), (None, P, None, G), (None, None, S, None),
                        (None, None, None, DefaultGraph()), (S, P, Literal(1), G), (node("absent"), None, None, None)]:
            self.assertCountEqual(store.quads_for_pattern(*pattern),
                                  [quad for quad in QUADS if all(p in (None, q) for p, q in zip(pattern, quad))])
        self.assertCountEqual(store.named_graphs(), [G, node("h")])
        self.assertIn(Quad(S, P, Literal(1), G), store)
        self.assertNotIn(Quad(S, P, Literal(1)), store)

    def test_a_blank_node_stays_the_same_node(self):
        store = Store()
        store.load("[] <x:p> 1 .", "ttl")
        [loaded] = store
        added = Quad(loaded.subject, P, BlankNode(), BlankNode("graph"))
        store.add(added)
        self.assertTrue(store.query("ASK { ?b <x:p> 1 GRAPH ?g { ?b <x:p> ?other } }"))
        store.remove(loaded)
        self.assertEqual(list(store), [added])
        store.clear_graph(added.graph_name)
        self.assertEqual(len(store), 0)

    def test_removing_what_is_absent_removes_nothing_else(self):
        store = filled()
        store.remove(Quad(S, P, Literal("a\n"), node("absent")))
        self.assertEqual(set(store), QUADS)

    def test_an_update_takes_parameters_and_counts(self):
        store = filled()
        changes = store.update("DELETE { ?s :p ?o } INSERT { ?s :p ?new, 2 } WHERE { ?s :p ?o }", prefixes={"": "x:"},
                               substitutions={"new": '" } ; DROP ALL'})
        self.assertEqual((changes.inserted, changes.deleted, len(store)), (2, 1, 5))
        self.assertRaises(asterism.BadInputError, store.update, f"LOAD <{AWARDS.as_uri()}>")
        self.assertEqual(store.update(f"LOAD <{AWARDS.as_uri()}>", loads_files=True).inserted, 35)

    def test_a_dump_loads_back(self):
        store = filled()
        for format in (RdfFormat.N_QUADS, RdfFormat.TRIG):
            copy = Store()
            copy.load(store.dump(format=format), format)
            self.assertEqual(set(copy), QUADS)
        for name in ("graph.ttl", "graph.nt", "graph.nq"):
            store.dump(self.folder / name, from_graph=G)
            copy = Store()
            copy.load(path=self.folder / name, to_graph=G)
            self.assertEqual(set(copy), set(store.quads_for_pattern(graph_name=G)))

    def test_a_dump_never_leaves_graphs_out_or_spoils_a_file(self):
        (file := self.folder / "old.ttl").write_text("old")
        self.assertRaisesRegex(UsageError, "named graphs", filled().dump, file)
        self.assertRaisesRegex(UsageError, "rdfxml", filled().dump, file, RdfFormat.RDF_XML, from_graph=G)
        self.assertEqual([path.read_text() for path in self.folder.iterdir()], ["old"])


class Transactions(PackageTest):
    def test_only_its_own_queries_see_it_until_it_commits(self):
        store = Store(self.folder / "store")
        with store.transaction() as transaction:
            transaction.load(CHAIN, "nt")
            for quad in transaction.quads_for_pattern():
                transaction.add(Quad(quad.object, node("back"), quad.subject))
            self.assertRaises(SyntaxError, transaction.update, "INSERT oops")
            self.assertRaisesRegex(UsageError, "transaction open", store.clear)
            self.assertEqual((len(list(transaction)), len(store)), (2000, 0))
        self.assertEqual(len(store), 2000)
        self.assertRaisesRegex(UsageError, "ended", transaction.clear)

    def test_an_exception_rolls_it_back_with_its_results(self):
        store = filled()
        with self.assertRaises(KeyError), store.transaction() as transaction:
            transaction.clear()
            transaction.add(Quad(S, P, node("new")))
            unread = transaction.query("SELECT * { ?s ?p ?o }")
            raise KeyError
        self.assertEqual(set(store), QUADS)
        self.assertRaisesRegex(UsageError, "rolled back", list, unread)

    def test_writers_take_turns(self):
        def count_up():
            for _ in range(20):
                with store.transaction() as transaction:
                    [quad] = transaction
                    time.sleep(0)
                    transaction.remove(quad)
                    transaction.add(Quad(S, P, Literal(int(quad.object.value) + 1)))

        store = Store()
        store.add(Quad(S, P, Literal(0)))
        threads = [threading.Thread(target=count_up) for _ in range(4)]
        for thread in threads:
            thread.start()
        for thread in threads:
            thread.join()
        self.assertEqual(list(store), [Quad(S, P, Literal(80))])
