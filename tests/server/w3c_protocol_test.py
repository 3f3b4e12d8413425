"""The W3C's tests of the SPARQL protocol and of the graph store protocol."""
import http
import io
import os
import re
import unittest
import urllib.request
from pathlib import Path

from rdflib import RDFS, Graph, Namespace
from rdflib.compare import isomorphic
from rdflib.query import Result

from harness import Server

MF = Namespace("http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#")
HT = Namespace("http://www.w3.org/2011/http#")
CNT = Namespace("http://www.w3.org/2011/content#")
UT = Namespace("http://www.w3.org/2009/sparql/tests/test-update#")
SUITE = os.environ.get("ASTERISM_RDF_TESTS")


@unittest.skipUnless(SUITE, "ASTERISM_RDF_TESTS does not name a checkout of w3c/rdf-tests")
class ProtocolManifest(unittest.TestCase):
    def entries(self, file):
        self.manifest = Graph().parse(Path(SUITE, "sparql/sparql11", file).as_uri())
        return list(self.manifest.items(next(self.manifest.objects(None, MF.entries))))

    def run_tests(self, tests, *options):
        manifest = self.manifest
        for test in tests:
            with self.subTest(test), Server(*self.graph_arguments(test), *options, data="") as server:
                self.location = ""
                for request in manifest.items(manifest.value(manifest.value(test, MF.action), HT.requests)):
                    self.check(self.send(server, request), manifest.value(request, HT.resp))

    def test_every_query_test_passes(self):
        tests = [entry for entry in self.entries("protocol/manifest.ttl") if "update" not in entry.partition("#")[2]]
        self.assertGreaterEqual(len(tests), 20)
        self.run_tests(tests)

    def test_every_update_test_passes(self):
        tests = [entry for entry in self.entries("protocol/manifest.ttl") if "update" in entry.partition("#")[2]]
        self.assertEqual(len(tests), 14)
        for shards in (1, 3):
            self.run_tests(tests, "--allow-updates", "--shards", shards)

    def test_every_graph_store_test_passes(self):
        for file, count in (("manifest-direct.ttl", 4), ("manifest-indirect.ttl", 9)):
            tests = self.entries(f"graph-store-protocol/{file}")
            self.assertEqual(len(tests), count)
            for shards in (1, 3):
                self.run_tests(tests, "--allow-updates", "--shards", shards)

    def graph_arguments(self, test):
        for graph in self.manifest.objects(test, UT.graphData):
            path = urllib.request.url2pathname(self.manifest.value(graph, UT.graph).removeprefix("file://"))
            yield from ("--named", f"{self.manifest.value(graph, RDFS.label)}={path}")

    def send(self, server, request):
        value = self.manifest.value
        fields = self.manifest.items(value(request, HT.headers))
        headers = {str(value(field, HT.fieldName)): str(value(field, HT.fieldValue)) for field in fields}
        body = value(request, HT.body)
        content = body and value(body, CNT.chars).encode(str(value(body, CNT.characterEncoding)))
        method, path = str(value(request, HT.methodName)), str(value(request, HT.absolutePath))
        path = re.sub("^/gsp", "/store", path).replace("$LOCATION$", self.location)
        return server.request(method, path, content, headers)

    def check(self, reply, expected):
        statuses = [status.partition("#")[2].lower() for status in self.manifest.objects(expected, MF.expectedStatus)]
        names = {f"statuscode{reply.status // 100}xx", http.HTTPStatus(reply.status).name.replace("_", "").lower()}
        self.assertTrue(names & set(statuses), f"{reply.status} {reply.text}")
        if self.manifest.value(expected, MF.expectedLocation):
            self.location = reply.headers["Location"]
        if body := self.manifest.value(expected, HT.body):
            texts = reply.text, self.manifest.value(body, CNT.chars)
            graphs = (Graph().parse(data=text, format="turtle") for text in texts)
            self.assertTrue(isomorphic(*graphs), reply.text)
        form = str(self.manifest.value(expected, MF.expectedFormat))
        if form == "RDF":
            Graph().parse(data=reply.text, format=reply.type)
        elif form in ("boolean", "tabular"):
            result = Result.parse(io.BytesIO(reply.text.encode()), content_type=reply.type)
            self.assertEqual(result.type, "ASK" if form == "boolean" else "SELECT")
            if (answer := self.manifest.value(expected, MF.expectedBoolean)) is not None:
                self.assertEqual(result.askAnswer, answer.toPython())
