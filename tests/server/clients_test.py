"""Common clients work with their default settings."""
import json
import subprocess
import urllib.parse

from rdflib import Graph, Literal, URIRef
from rdflib.compare import isomorphic
from rdflib.plugins.stores.sparqlstore import SPARQLStore
from SPARQLWrapper import CSV, GET, JSON, POST, POSTDIRECTLY, TURTLE, URLENCODED, SPARQLWrapper
from SPARQLWrapper.SPARQLExceptions import QueryBadFormed

from harness import EX, FLOOD, PREFIX, TSV, ServerCase

TRIPLES = f"""@prefix : <{EX}> .
:a :name "Zoë <&> \\"q\\"\\r\\n"@en ; :age 42 ; :knows [ :größe "" ; :p1.x-2 :a ] ; <{EX}x?a=1&b=名前> :a .
"""
AGE = PREFIX + "SELECT ?age { :a :age ?age }"
EVERYTHING = "CONSTRUCT WHERE { ?s ?p ?o }"


class Clients(ServerCase):
    data = TRIPLES + ":g { :b :age 7 } :numbers {" + "".join(f":n{i} :value {i} . " for i in range(1000)) + "}"

    def curl(self, *arguments, status=0, **options):
        done = subprocess.run(["curl", "--silent", *arguments], capture_output=True, text=True, **options)
        self.assertEqual(done.returncode, status)
        return done.stdout

    def wrapper(self, query, **options):
        wrapper = SPARQLWrapper(self.server.endpoint, **options)
        wrapper.setQuery(query)
        return wrapper

    def assert_is_the_data(self, graph):
        self.assertTrue(isomorphic(graph, Graph().parse(data=TRIPLES, format="turtle")), graph.serialize())

    def test_curl_can_use_each_form_of_request(self):
        for form in (["--get", "--data-urlencode", f"query={AGE}"], ["--data-urlencode", f"query={AGE}"],
                     ["-H", "Content-Type: application/sparql-query", "--data-binary", AGE]):
            for version in ("--http1.0", "--http1.1", "--http2"):
                self.assertEqual(self.curl(self.server.endpoint, "-H", f"Accept: {TSV}", version, *form), "?age\n42\n")

    def test_curl_can_upload_a_long_query_in_chunks(self):
        answer = self.curl(self.server.endpoint, "-H", "Content-Type: application/sparql-query", "-X", "POST",
                           "-T", "-", "--expect100-timeout", "600", input="ASK {}" + " " * 3_000_000)
        self.assertTrue(json.loads(answer)["boolean"])

    def test_curl_fails_on_a_broken_result(self):
        form = urllib.parse.urlencode({"query": FLOOD, "default-graph-uri": EX + "numbers", "timeout": 1})
        for version, status in (("--http1.1", 18), ("--http1.0", 56)):
            self.curl(self.server.endpoint, "-d", form, "--fail", "-o", "/dev/null", version, status=status)

    def test_sparqlwrapper_selects_by_each_method(self):
        for method, encoding in ((GET, URLENCODED), (POST, URLENCODED), (POST, POSTDIRECTLY)):
            wrapper = self.wrapper(AGE, returnFormat=JSON, defaultGraph=EX + "g")
            wrapper.setQuery(AGE.replace(":a ", ":b "))
            wrapper.setMethod(method)
            wrapper.setRequestMethod(encoding)
            self.assertEqual(wrapper.queryAndConvert()["results"]["bindings"][0]["age"]["value"], "7")

    def test_sparqlwrapper_converts_each_format(self):
        self.assertEqual(self.wrapper(AGE).queryAndConvert().getElementsByTagName("literal")[0].firstChild.data, "42")
        self.assertEqual(self.wrapper(AGE, returnFormat=CSV).queryAndConvert(), b"age\r\n42\r\n")
        self.assert_is_the_data(self.wrapper(EVERYTHING).queryAndConvert())
        turtle = self.wrapper(EVERYTHING, returnFormat=TURTLE).queryAndConvert()
        self.assert_is_the_data(Graph().parse(data=turtle, format="turtle"))

    def test_sparqlwrapper_reports_a_bad_query(self):
        self.assertRaises(QueryBadFormed, self.wrapper("SELECT {").query)

    def test_rdflib_reads_through_its_store(self):
        for method in ("GET", "POST", "POST_FORM"):
            store = SPARQLStore(self.server.endpoint, method=method)
            graph = Graph(store)
            self.assertEqual(len(graph), 6)
            self.assertEqual(graph.value(URIRef(EX + "a"), URIRef(EX + "age")), Literal(42))
            self.assertEqual([row.age for row in graph.query(AGE)], [Literal(42)])
            self.assert_is_the_data(graph.query(EVERYTHING).graph)
            self.assertEqual(list(Graph(store, URIRef(EX + "g")).objects()), [Literal(7)])
        self.assertEqual(set(store.contexts()), {URIRef(EX + "g"), URIRef(EX + "numbers")})
