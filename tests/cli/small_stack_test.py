"""Input as deep as the limits allow, where `ulimit -s` gives the program and each of its threads little stack."""
import http.server
import os
import resource
import threading

from harness import COUNT, CommandTest, job

DATA = '<x:s> <x:p> <x:s>, "a" .'
# Each has that many solutions.
PATTERNS = {
    "{" * 250 + "?s ?p ?o" + "}" * 250: 2,
    "?s ?p ?o FILTER(" + "STR(" * 250 + "?o" + ")" * 250 + ' = "a")': 1,
    "BIND(1" + "+1" * 700 + " AS ?x) FILTER(?x = 701)": 1,
    "<x:s> " + "(" * 250 + "<x:p>" + ")+" * 250 + " ?o": 2,
    "?s ?p ?o " + "FILTER EXISTS{?s ?p ?o " * 60 + "}" * 60: 2,
    "{SELECT*{" * 120 + "?s ?p ?o" + "}}" * 120: 2,
    "?s ?p ?o FILTER REGEX(?o, CONCAT(?o, '" + "(?=" * 240 + "$" + ")" * 240 + "'))": 1,
}
DEEP_TURTLE = "<x:s> <x:p> " + "[ <x:p> " * 4090 + "1" + "]" * 4090 + ".\n"


def limit_stack():
    # ThreadSanitizer keeps nearly a megabyte of its own in each thread's stack.
    size = 2 << 20 if "TSAN_OPTIONS" in os.environ else 256 << 10
    resource.setrlimit(resource.RLIMIT_STACK, (size, size))


class DeepEndpoint(http.server.BaseHTTPRequestHandler):
    """Replies with one solution, beside something deep that a reader has to pass over."""

    def do_GET(self):
        self.rfile.read(int(self.headers.get("Content-Length", 0)))
        form = "json" if self.path.startswith("/json") else "xml"
        depth = 50_000
        body = {"json": '{"head": {"more": ' + "[" * depth + "]" * depth + '}, "results": {"bindings": [{}]}}',
                "xml": '<sparql xmlns="http://www.w3.org/2005/sparql-results#"><head>' + "<a>" * depth +
                       "</a>" * depth + "</head><results><result/></results></sparql>"}[form].encode()
        self.send_response(200)
        self.send_header("Content-Type", f"application/sparql-results+{form}")
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)

    do_POST = do_GET

    def log_message(self, *_):
        pass


class SmallStack(CommandTest):
    def answers(self, *words, **options):
        return self.output(*words, "--threads", 3, preexec_fn=limit_stack, **options).replace("?n\n", "").split()

    def test_deep_queries_are_answered(self):
        script = "".join(f"SELECT (COUNT(*) AS ?n) {{ {pattern} }};\n" for pattern in PATTERNS)
        for launcher in [(), job(3)]:
            self.assertEqual(self.answers("shell", self.write("data.ttl", DATA), text=script, launcher=launcher),
                             [str(count) for count in PATTERNS.values()])

    def test_a_deep_update_is_applied(self):
        self.asterism("load", "store", self.write("data.ttl", DATA))
        self.answers("update", "store", text="INSERT DATA { <x:a> <x:p> " + "[<x:p>" * 250 + "1" + "]" * 250 + "}")
        self.assertEqual(self.answers("query", "store", "-q", COUNT), ["253"])

    def test_deep_files_are_read_by_every_thread(self):
        xml = '<r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="x:">{}</r:RDF>'
        for name, text, triples in [("ttl", DEEP_TURTLE, 4091), ("jsonld", '{"x:p":' * 250 + "1" + "}" * 250, 250),
                                    ("rdf", xml.format("<T><p>" * 2040 + "</p></T>" * 2040), 4080)]:
            files = [self.write(f"{number}.{name}", text) for number in range(12)]
            self.assertEqual(self.answers("query", *files, "-q", COUNT), [str(12 * triples)])

    def test_deep_results_of_a_service_are_read_or_refused(self):
        with http.server.HTTPServer(("127.0.0.1", 0), DeepEndpoint) as endpoint:
            threading.Thread(target=endpoint.serve_forever, args=[0.01]).start()
            self.addCleanup(endpoint.shutdown)
            url = f"http://127.0.0.1:{endpoint.server_port}/"
            words = ["query", self.write("data.ttl", DATA), "--allow-service", url, "-q"]
            self.assertEqual(self.answers(*words, f"ASK {{ SERVICE <{url}xml> {{ ?s ?p ?o }} }}"), ["true"])
            self.refused(4, "too deep", *words, f"ASK {{ SERVICE <{url}json> {{ ?s ?p ?o }} }}", preexec_fn=limit_stack)
