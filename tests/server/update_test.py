"""Updates and the graph store: who may write, and what the server answers."""
import json
import shutil
import subprocess
import tempfile
import urllib.parse
from pathlib import Path

from rdflib import Graph, Literal, URIRef
from rdflib.plugins.stores.sparqlstore import SPARQLUpdateStore
from SPARQLWrapper import POST, POSTDIRECTLY, URLENCODED, SPARQLWrapper

from harness import ASTERISM, EX, PREFIX, ROOT, Server, ServerCase

FORM = {"Content-Type": "application/x-www-form-urlencoded"}
TURTLE = {"Content-Type": "text/turtle"}
VALUES = PREFIX + "SELECT ?v { :a :v ?v } ORDER BY ?v"
INSERT = PREFIX + "INSERT DATA { :a :v 1 }"


class Updates(ServerCase):
    arguments = ("--allow-updates", "--cors", "*")
    data = ""

    def setUp(self):
        self.server.update("DROP ALL")
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def test_the_answer_says_what_has_changed(self):
        self.server.update(INSERT)
        reply = self.server.update(PREFIX + "DELETE WHERE { ?s ?p ?o } ; INSERT { GRAPH :g { :a :v ?v } } WHERE {}",
                                   path="/sparql?list=5&$v=%22a%20%7D%22")
        answer = json.loads(reply.text)
        self.assertEqual((answer["inserted"], answer["deleted"]), (1, 1))
        self.assertIn({"inserted": True, "subject": f"<{EX}a>", "predicate": f"<{EX}v>", "object": '"a }"',
                       "graph": f"<{EX}g>"}, answer["listed"])

    def test_a_page_of_another_site_never_writes(self):
        form = urllib.parse.urlencode({"update": INSERT})
        for fields in ({"Origin": "https://elsewhere.example"}, {"Origin": "null"}, {"Origin": "http://127.0.0.1:1"},
                       {"Sec-Fetch-Site": "cross-site"}, {"Sec-Fetch-Site": "same-site"}):
            for method, path, body, kind in (("POST", "/sparql", form, FORM), ("POST", "/update", form, FORM),
                                             ("POST", "/store?default", f"<{EX}a> <{EX}v> 1 .", TURTLE),
                                             ("DELETE", "/store?default", None, {})):
                self.assert_refused(self.server.request(method, path, body, {**kind, **fields}), 403, "another site")
        self.assert_refused(self.server.request("GET", "/sparql?" + form), 400, "POST")
        self.assertEqual(self.server.query(VALUES).rows(), [])
        own = {**FORM, "Origin": self.server.url.rstrip("/")}
        self.assertEqual(self.server.request("POST", "/sparql", form, own).status, 200)

    def test_parameters_that_mean_another_graph_change_none(self):
        self.server.update(INSERT)
        self.assert_refused(self.server.update("CLEAR DEFAULT", "/update?default-graph-uri=x:g"), 400, "for queries")
        self.assert_refused(self.server.request("DELETE", "/store?default=false"), 400, "name a graph")
        self.assertEqual(self.server.query(VALUES).rows(), [["1"]])

    def test_format_1_is_upgraded_by_the_first_write_and_not_before(self):
        store = shutil.copytree(ROOT / "tests/index/store/format-1/shards-1", self.folder / "old")
        with Server(store, "--allow-updates", data=None) as server:
            self.assertEqual(server.query(VALUES).rows(), [])
            self.assertNotIn("Upgrading", server.log())
            server.update(INSERT)
            self.assertIn("Upgrading", server.log())
            self.assertEqual(server.query(VALUES).rows(), [["1"]])

    def test_load_reads_no_file_of_the_server(self):
        (self.folder / "secret.nt").write_text(f"<{EX}a> <{EX}v> <{EX}secret> .")
        self.assert_refused(self.server.update(f"LOAD <{(self.folder / 'secret.nt').as_uri()}>"), 400, "not supported")
        self.assertEqual(self.server.update(f"LOAD SILENT <{(self.folder / 'secret.nt').as_uri()}>").status, 200)
        self.assertEqual(self.server.query(VALUES).rows(), [])

    def test_a_bad_document_leaves_its_graph_as_it_was(self):
        self.server.update(INSERT)
        for path, body, fields, status, cause in (
                ("/store?default", f"<{EX}a> <{EX}v> 2 . <{EX}a>", TURTLE, 400, "body:1"),
                ("/store?default", "{}", {"Content-Type": "image/png"}, 415, "text/turtle"),
                ("/store?default", "", {"Content-Type": "application/trig"}, 415, "own graphs"),
                ("/store?default", "--b\r\nbroken", {"Content-Type": "multipart/form-data; boundary=b"}, 400, "parts"),
                ("/store?graph=x:a%3E%7D", "", TURTLE, 400, "absolute IRI"),
                ("/store?graph=x:a&default", "", TURTLE, 400, "more than one"),
                ("/store", "", TURTLE, 400, "name a graph")):
            self.assert_refused(self.server.request("PUT", path, body, fields), status, cause)
        self.assertEqual(self.server.query(VALUES).rows(), [["1"]])

    def test_a_dataset_is_posted_to_the_store_itself(self):
        self.server.request("POST", "/store", PREFIX + ":a :v 1 . :g { :a :v 2 }", {"Content-Type": "application/trig"})
        self.assertEqual(self.server.query(VALUES).rows(), [["1"]])
        self.assertIn("2", self.server.request("GET", f"/store?graph={EX}g").text)

    def test_json_ld_goes_into_a_graph_and_comes_back(self):
        header = {"Content-Type": "application/ld+json"}
        node = {"@id": EX + "a", EX + "v": [{"@value": "x", "@language": "en"}]}
        self.assertEqual(self.server.request("PUT", f"/store?graph={EX}g", json.dumps(node), header).status, 201)
        reply = self.server.request("GET", f"/store?graph={EX}g", None, {"Accept": "application/ld+json"})
        self.assertEqual((reply.type, json.loads(reply.text)), ("application/ld+json", [node]))
        named = json.dumps({"@id": EX + "h", "@graph": node})
        self.assert_refused(self.server.request("PUT", "/store?default", named, header), 400, "one graph alone")
        self.assertEqual(self.server.request("POST", "/store", named, header).status, 200)
        self.assertEqual(self.server.request("GET", f"/store?graph={EX}h").status, 200)
        remote = json.dumps({"@context": "x:context", **node})
        self.assert_refused(self.server.request("PUT", "/store?default", remote, header), 400, "--allow-service")

    def test_writes_need_the_flag_and_then_the_token(self):
        with Server(data="") as server:
            self.assert_refused(server.update(INSERT), 403, "--allow-updates")
            self.assert_refused(server.request("PUT", "/store?default", "", TURTLE), 403, "--allow-updates")
            self.assertEqual(server.request("GET", "/store?default").status, 200)
        (self.folder / "token").write_text("s3cret\n")
        with Server("--allow-updates", "--token-file", self.folder / "token", data="") as server:
            for given in ({}, {"Authorization": "Bearer s3cre"}, {"Authorization": "Bearer s3crets3cret"}):
                self.assert_refused(server.update(INSERT, headers=given), 401, "token")
                self.assert_refused(server.request("DELETE", "/store?default", None, given), 401, "token")
            self.assertEqual(server.update(INSERT, headers={"Authorization": "Bearer s3cret"}).status, 200)
            self.assertEqual(server.query(VALUES).rows(), [["1"]])

    def test_updates_beyond_loopback_need_a_token(self):
        # In a network namespace of its own, no other machine can reach that address.
        isolated = ["unshare", "--net", "--map-root-user"]
        if subprocess.run([*isolated, "true"], capture_output=True).returncode:
            return self.skipTest("there are no network namespaces")
        done = subprocess.run([*isolated, ASTERISM, "serve", "/dev/null", "--allow-updates", "--bind", "0.0.0.0:0"],
                              capture_output=True, text=True, timeout=60)
        self.assertEqual(done.returncode, 2)
        self.assertIn("--token-file", done.stderr)

    def test_a_server_follows_its_store_and_a_writing_one_keeps_other_writers_out(self):
        store = self.folder / "store"

        def asterism(*words, text=""):
            return subprocess.run([ASTERISM, *words], input=text, capture_output=True, text=True)

        asterism("load", store, "-", text=PREFIX + ":a :v 0 .")
        with Server(store, data=None) as reader:
            asterism("update", store, INSERT)
            self.assertEqual(reader.query(VALUES).rows(), [["0"], ["1"]])
            with Server(store, "--allow-updates", data=None) as writer:
                for value in (7, 8):
                    self.assertIn("has a writer already", asterism("update", store, "CLEAR ALL").stderr)
                    asterism("load", "--replace", store, "-", text=PREFIX + f":a :v {value} .")
                    self.assertEqual(writer.query(VALUES).rows(), [[str(value)]])
                writer.update(INSERT)
                self.assertEqual(reader.query(VALUES).rows(), [["1"], ["8"]])
                asterism("load", "--replace", store, "-", text=PREFIX + ":a :v 9 .")
                with Server(store, "--allow-updates", data=None):
                    self.assertEqual(writer.query(VALUES).rows(), [["9"]])
                    self.assertIn("has a writer already", writer.update(INSERT).text)

    def test_sparqlwrapper_updates_by_each_method(self):
        for value, encoding in enumerate((URLENCODED, POSTDIRECTLY)):
            wrapper = SPARQLWrapper(self.server.endpoint)
            wrapper.setQuery(PREFIX + f"INSERT DATA {{ :a :v {value} }}")
            wrapper.setMethod(POST)
            wrapper.setRequestMethod(encoding)
            wrapper.query().response.close()
        self.assertEqual(self.server.query(VALUES).rows(), [["0"], ["1"]])

    def test_rdflib_writes_through_its_store(self):
        store = SPARQLUpdateStore(self.server.endpoint, self.server.url + "update")
        graph, a, v = Graph(store, URIRef(EX + "g")), URIRef(EX + "a"), URIRef(EX + "v")
        store.add_graph(graph)
        graph.add((a, v, Literal('Zoë "q"\n', lang="en")))
        graph.addN((a, v, Literal(number), graph) for number in range(3))
        graph.remove((None, v, Literal(1)))
        graph.update(PREFIX + "DELETE { ?s :v 2 } INSERT { ?s :v 5 } WHERE { ?s :v 2 }")
        self.assertEqual(set(graph.objects()), {Literal('Zoë "q"\n', lang="en"), Literal(0), Literal(5)})
        store.remove_graph(graph)
        self.assertEqual(len(graph), 0)
