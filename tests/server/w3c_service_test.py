"""The W3C's tests of SERVICE, with a server on loopback in the place of each endpoint that they name."""
import contextlib
import io
import os
import unittest
import urllib.parse
from pathlib import Path

from rdflib import Graph, Namespace, URIRef
from rdflib.query import Result

from harness import Server
from remote import Remote, forwarding_to

CHECKOUT = os.environ.get("ASTERISM_RDF_TESTS")
MF = Namespace("http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#")
QT = Namespace("http://www.w3.org/2001/sw/DataAccess/tests/test-query#")


def path_of(iri):
    return Path(urllib.parse.unquote(urllib.parse.urlsplit(iri).path))


@unittest.skipUnless(CHECKOUT, "set ASTERISM_RDF_TESTS to a checkout of github.com/w3c/rdf-tests")
class W3cService(unittest.TestCase):
    def check(self, manifest, test, shards):
        action = manifest.value(test, MF.action)
        with contextlib.ExitStack() as stack:
            routes = {}
            remote = stack.enter_context(Remote(routes))
            services = list(manifest.objects(action, QT.serviceData))
            moved = {str(manifest.value(service, QT.endpoint)): f"/{number}" for number, service in enumerate(services)}

            def text_of(iri):
                text = path_of(iri).read_text() if iri else ""
                for endpoint, path in moved.items():
                    text = text.replace(f"<{endpoint}>", f"<{remote.url}{path}>")
                return text

            def serving(node):
                # Whatever else a test names is refused, and so is never reached.
                return stack.enter_context(Server("--allow-service", remote.url, "--shards", shards, "--partitioner",
                                                  "hash", data=text_of(manifest.value(node, QT.data))))

            for service, path in zip(services, moved.values()):
                routes[path] = forwarding_to(serving(service).endpoint)
            reply = serving(action).query(text_of(manifest.value(action, QT.query)), "application/sparql-results+xml")
        self.assertEqual(reply.status, 200, reply.text)
        answer = reply.text
        for endpoint, path in moved.items():
            answer = answer.replace(f">{remote.url}{path}<", f">{endpoint}<")
        results = (Result.parse(io.BytesIO(text), format="xml")
                   for text in (answer.encode(), path_of(manifest.value(test, MF.result)).read_bytes()))
        self.assertCountEqual(*([dict(row) for row in result.bindings] for result in results))

    def test_the_seven_pass_at_one_and_three_shards(self):
        file = Path(CHECKOUT, "sparql/sparql11/service/manifest.ttl").resolve()
        manifest = Graph().parse(file, publicID=URIRef(file.as_uri()))
        [entries] = manifest.objects(None, MF.entries)
        tests = list(manifest.items(entries))
        self.assertEqual(len(tests), 7)
        for test in tests:
            for shards in (1, 3):
                with self.subTest(test=test, shards=shards):
                    self.check(manifest, test, shards)
