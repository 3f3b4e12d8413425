"""JSON-LD on the command line: contexts, pipes and graph results."""
import gzip
import json

from harness import ALL, AWARDS, COUNT, CommandTest, job, rows

CONTEXT = "http://example.org/context?v=1"
DOCUMENT = json.dumps({"@context": CONTEXT, "@id": "x:a", "name": "Ada"})
ANSWER = ['<x:a>\t<x:name>\t"Ada"']
GRAPH = "CONSTRUCT WHERE { ?s ?p ?o }"


class JsonLd(CommandTest):
    def test_a_context_comes_from_its_option_wherever_rdf_is_read(self):
        data = self.write("data.jsonld", DOCUMENT)
        option = ["--context", CONTEXT + "=" + self.write("context.json", '{"@context": {"name": "x:name"}}')]
        self.refused(1, r"data.jsonld:1:2: .*example.org/context.*--context.*--allow-service", "query", data, "-q", ALL)
        self.refused(2, "--context.*IRI=FILE", "query", data, "--context", "context.json", "-q", ALL)
        self.assertEqual(rows(self.output("query", data, *option, "-q", ALL, launcher=job(3))), ANSWER)
        self.asterism("load", "store", data, *option)
        self.asterism("load", "--append", "store", "-", *option, text=DOCUMENT.replace("Ada", "Bo"))
        self.assertEqual(rows(self.output("query", "store", "-q", ALL)), [*ANSWER, ANSWER[0].replace("Ada", "Bo")])

    def test_a_context_after_a_large_graph_holds_in_an_archive_and_in_a_pipe(self):
        nodes = [{"@id": f"x:{i}", "name": "x" * 500} for i in range(3000)]
        text = json.dumps({"@graph": nodes, "@context": {"name": "x:name"}})
        archive = self.write("data.json.gz", gzip.compress(text.encode("utf-16"), 1))
        self.assertEqual(rows(self.output("query", archive, "--strict", "-q", COUNT)), ["3000"])
        self.assertEqual(rows(self.output("query", "-", "-q", COUNT, text=text, env={"TMPDIR": str(self.folder)})),
                         ["3000"])
        self.refused(4, "absent .TMPDIR", "load", "store", "-", text=text, env={"TMPDIR": "absent"})
        self.assertEqual(self.files(), [archive])

    def test_a_graph_is_written_by_option_or_extension_and_reads_back(self):
        self.asterism("query", AWARDS, "-q", GRAPH, "-o", "a.jsonld", launcher=job(3))
        self.asterism("query", AWARDS, "-q", GRAPH, "-o", "b.json")
        self.write("c", self.output("query", AWARDS, "-q", GRAPH, "--format", "jsonld"))
        expected = rows(self.output("query", AWARDS, "-q", ALL))
        for name in ("a.jsonld", "b.json", "c"):
            self.assertIsInstance(json.loads(self.read(name)), list)
            self.assertEqual(rows(self.output("query", name, "--strict", "-q", ALL)), expected)
        self.refused(2, "jsonld cannot hold", "query", AWARDS, "-q", ALL, "--format", "jsonld")
