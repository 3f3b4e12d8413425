"""The query tests of the W3C's protocol manifest. Its other tests are of SPARQL Update."""
import io
import os
import unittest
import urllib.request
from pathlib import Path

from rdflib import RDFS, Graph, Namespace
from rdflib.query import Result

from harness import Server

MF = Namespace("http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#")
HT = Namespace("http://www.w3.org/2011/http#")
CNT = Namespace("http://www.w3.org/2011/content#")
UT = Namespace("http://www.w3.org/2009/sparql/tests/test-update#")
SUITE = os.environ.get("ASTERISM_RDF_TESTS")


@unittest.skipUnless(SUITE, "ASTERISM_RDF_TESTS does not name a checkout of w3c/rdf-tests")
class ProtocolManifest(unittest.TestCase):
    def test_every_query_test_passes(self):
        self.manifest = manifest = Graph().parse(Path(SUITE, "sparql/sparql11/protocol/manifest.ttl").as_uri())
        entries = manifest.items(next(manifest.objects(None, MF.entries)))
        tests = [entry for entry in entries if "update" not in entry.partition("#")[2]]
        self.assertGreaterEqual(len(tests), 20)
        for test in tests:
            with self.subTest(test), Server(*self.graph_arguments(test), data="") as server:
                for request in manifest.items(manifest.value(manifest.value(test, MF.action), HT.requests)):
                    self.check(self.send(server, request), manifest.value(request, HT.resp))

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
        return server.request(method, path, content, headers)

    def check(self, reply, expected):
        statuses = [status[-3:] for status in self.manifest.objects(expected, MF.expectedStatus)]
        self.assertIn(f"{reply.status // 100}xx", statuses, reply.text)
        form = str(self.manifest.value(expected, MF.expectedFormat))
        if form == "RDF":
            Graph().parse(data=reply.text, format=reply.type)
        elif form in ("boolean", "tabular"):
            result = Result.parse(io.BytesIO(reply.text.encode()), content_type=reply.type)
            self.assertEqual(result.type, "ASK" if form == "boolean" else "SELECT")
            if (answer := self.manifest.value(expected, MF.expectedBoolean)) is not None:
                self.assertEqual(result.askAnswer, answer.toPython())
