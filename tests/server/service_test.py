"""SERVICE, LOAD and remote contexts, against servers of these tests' own."""
import json
import shutil
import signal
import socket
import subprocess
import tempfile
import unittest
from pathlib import Path

from harness import ASTERISM, EX, PATIENCE, PREFIX, TSV, Server, wait_until
from remote import JSON, Remote, forwarding_to, result_of, rows_of, run_query

TRICKY = ['a" } #', "back\\u0022slash\\", "line\nbreak\t\x01", "\U0001F600'"]
THEIRS = PREFIX + ":a :age 30 ; :pet [ :name 'Rex' ] . :b :age 40 . _:own :age 50 .\n" + "".join(
    f":t{i} :text {json.dumps(text, ensure_ascii=False)} .\n" for i, text in enumerate(TRICKY))
OURS = ":a :name 'Ann' . :b :name 'Bob', 'Rob' . :c :name 'Cy' . _:own :name 'Blank' ."
AGES = [["Ann", "30"], ["Bob", "40"], ["Rob", "40"]]


class Joins(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        endpoint = cls.enterClassContext(Server(data=THEIRS)).endpoint
        formats = {"/json": JSON, "/xml": "application/sparql-results+xml", "/tsv": TSV}
        cls.remote = cls.enterClassContext(Remote({path: forwarding_to(endpoint, to) for path, to in formats.items()}))
        cls.service = f"SERVICE <{cls.remote.url}/json>"

    def rows(self, query, *arguments, data=OURS, workers=0):
        self.remote.queries.clear()
        return rows_of(run_query(query, data, "--allow-service", self.remote.url, *arguments, workers=workers))

    def test_bindings_go_out_as_values_and_each_format_is_read(self):
        for path in ("json", "xml", "tsv"):
            query = f"SELECT ?n ?age {{ SERVICE <{self.remote.url}/{path}> {{ ?x :age ?age }} ?x :name ?n }}"
            self.assertEqual(self.rows(query), AGES)
            [sent] = self.remote.queries
            self.assertRegex(sent, rf"VALUES \( \?x \) {{\n(\(<{EX}[abc]>\)\n){{3}}}}")

    def test_each_branch_of_a_union_is_sent_the_bindings(self):
        branches = "{{ {0} {{ ?x :age ?v }} }} UNION {{ {0} {{ ?x :text ?v }} }}"
        self.assertEqual(self.rows(f"SELECT ?n ?v {{ ?x :name ?n {branches.format(self.service)} }}"), AGES)
        self.assertEqual(["VALUES" in sent for sent in self.remote.queries], [True, True])
        named = f"VALUES ?at {{ <{self.remote.url}/json> }} {branches.format('SERVICE ?at')}"
        self.assertEqual(self.rows(f"SELECT ?n ?v {{ ?x :name ?n {named} }}"), AGES)

    def test_a_solution_for_a_term_that_was_not_sent_gets_a_warning(self):
        with Remote({"/": lambda handler: handler.reply(result_of({"n": "ANN"}))}) as other:
            query = f"SELECT * {{ ?x :name ?n SERVICE <{other.url}/> {{ [] :called ?n }} }}"
            process = run_query(query, OURS, "--allow-service", other.url)
        self.assertEqual((rows_of(process), "joins none of the rows" in process.stderr), ([], True))

    def test_a_load_refuses_a_reply_that_is_marked_as_partial(self):
        def partial(handler):
            handler.reply("<a:s> <a:p> 1 .", "text/turtle", fields={"X-SPARQL-MaxRows": 1})

        with Remote({"/": partial}) as other, Server("--allow-updates", "--allow-service", other.url, data="") as ours:
            reply = ours.update(f"LOAD <{other.url}/>")
            self.assertEqual((reply.status, "partial" in reply.text), (502, True))
            self.assertEqual(ours.query("SELECT * { ?s ?p ?o }").rows(), [])

    def test_it_works_on_shards_and_under_mpiexec(self):
        query = f"SELECT ?n ?age {{ ?x :name ?n {self.service} {{ ?x :age ?age }} }}"
        self.assertEqual(self.rows(query, "--shards", "3", "--partitioner", "hash"), AGES)
        self.assertEqual(self.rows(query, "--shards", "3", "--partitioner", "hash", workers=2), AGES)

    def test_optional_minus_exists_and_bind_send_their_rows_too(self):
        ages = f"{self.service} {{ ?x :age ?age }}"
        for group, expected in ((f"OPTIONAL {{ {ages} }} FILTER(!BOUND(?age))", ["Blank", "Cy"]),
                                (f"MINUS {{ {ages} }}", ["Blank", "Cy"]),
                                (f"FILTER EXISTS {{ {ages} FILTER(?age > 35) }}", ["Bob", "Rob"]),
                                (f"BIND(IRI(STR(?x)) AS ?y) FILTER isIRI(?x) {ages.replace('?x', '?y')}",
                                 ["Ann", "Bob", "Rob"])):
            self.assertEqual(self.rows(f"SELECT ?n {{ ?x :name ?n {group} }}"), [[name] for name in expected], group)
            self.assertIn("VALUES", "".join(self.remote.queries), group)

    def test_any_text_arrives_as_the_term_that_it_is(self):
        data = "".join(f":s{i} :says {json.dumps(text, ensure_ascii=False)} ." for i, text in enumerate(TRICKY))
        rows = self.rows(f"SELECT ?s ?t {{ ?s :says ?text {self.service} {{ ?t :text ?text }} }}", data=data)
        self.assertEqual(rows, [[f"{EX}s{i}", f"{EX}t{i}"] for i in range(len(TRICKY))])
        rows = self.rows(f"SELECT ?t {{ {self.service} {{ ?t :text ?text }} }}",
                         "--param", f"text={json.dumps(TRICKY[0])}")
        self.assertEqual(rows, [[f"{EX}t0"]])

    def test_a_variable_names_the_endpoints(self):
        data = f":a :at <{self.remote.url}/json> . :b :at <{self.remote.url}/xml> ."
        service = "SERVICE ?at { ?x :age ?age }"
        for group in (f"{service} ?x :at ?at", f"?x :at ?at OPTIONAL {{ {service} }}"):
            self.assertEqual(self.rows(f"SELECT ?age {{ {group} }}", data=data), [["30"], ["40"]])
        failed = run_query("SELECT * { SERVICE ?at { ?x :age ?age } }", data, "--allow-service", "*")
        self.assertIn("binds ?at to an IRI", failed.stderr)

    def test_blank_nodes_are_the_replys_own(self):
        query = f"SELECT ?n {{ {self.service} {{ :a :pet [ :name ?n ], ?pet }} MINUS {{ ?pet ?p ?o }} }}"
        self.assertEqual(self.rows(query), [["Rex"]])

    def test_what_cannot_be_sent_as_a_join_is_refused(self):
        query = f"ASK {{ ?x :name ?n FILTER EXISTS {{ {self.service} {{ ?y :age ?age FILTER(?age > ?n) }} }} }}"
        self.assertIn("may use the outer variable ?n only", run_query(query, OURS, "--allow-service", "*").stderr)


class Failures(unittest.TestCase):
    def setUp(self):
        whole = result_of({"x": "1"}, {"x": "2"})

        def cut_short(handler):
            handler.reply("?x\n1\n", TSV, length=100)
            handler.close_connection = True

        def endless(handler, piece):
            handler.reply("?x\n", TSV, length=1 << 50)
            while not self.remote.closing.is_set():
                handler.wfile.write(piece)

        def at_most_two(handler):
            keys = [line[2:-2] for line in self.remote.queries[-1].splitlines() if line.startswith('("')]
            fields = {"X-SPARQL-MaxRows": 2} if len(keys) > 2 else {}
            handler.reply(result_of(*({"x": key} for key in keys[:2])), fields=fields)

        self.elsewhere = self.enterContext(Remote({"/whole": lambda handler: handler.reply(whole)}))
        self.remote = self.enterContext(Remote({
            "/whole": lambda handler: handler.reply(whole),
            "/moved": lambda handler: handler.reply("", status=302, fields={"Location": "whole"}),
            "/away": lambda handler: handler.reply("", status=307, fields={"Location": self.elsewhere.url + "/whole"}),
            "/circle": lambda handler: handler.reply("", status=301, fields={"Location": "/circle"}),
            "/broken": lambda handler: handler.reply("out of\norder", "text/plain", 500),
            "/page": lambda handler: handler.reply("<html></html>", "text/html"),
            "/half": lambda handler: handler.reply(whole[:-30]),
            "/cut": cut_short,
            "/late": lambda handler: handler.reply(whole, fields={"X-SQL-State": "S1TAT"}),
            "/capped": lambda handler: handler.reply(whole, fields={"X-SPARQL-MaxRows": 2}),
            "/two": at_most_two,
            "/mute": lambda handler: self.remote.closing.wait(PATIENCE),
            "/rows": lambda handler: endless(handler, b"1\n" * 1000),
            "/term": lambda handler: endless(handler, b"1" * 65536),
            "/data": lambda handler: handler.reply("<s> <p> 1 .", "text/turtle"),
            "/context": lambda handler: handler.reply('{"@context": {"name": "a:name"}}', "application/ld+json"),
            "/linked": lambda handler: handler.reply('{"@context": "context", "name": "Ann"}', "application/ld+json"),
        }))

    def run_on(self, path, *arguments, form="SELECT ?x {{ SERVICE <{}> {{ ?x ?x ?x }} }}", workers=0):
        return run_query(form.format(self.remote.url + path), OURS, "--allow-service", self.remote.url, *arguments,
                         workers=workers)

    def test_nothing_is_reached_unless_it_is_allowed(self):
        for allowed in ([], ["--allow-service", self.remote.url + "/other"]):
            refused = run_query(f"ASK {{ SERVICE <{self.remote.url}/whole> {{}} }}", OURS, *allowed)
            self.assertEqual((refused.returncode, refused.stdout), (1, ""))
            self.assertIn("--allow-service", refused.stderr)
        self.assertEqual(self.remote.paths, [])
        self.assertEqual(rows_of(self.run_on("/moved")), [["1"], ["2"]])
        self.assertRegex(self.run_on("/away").stderr, "is redirected.*--allow-service")
        self.assertEqual(self.elsewhere.paths, [])

    def test_a_reply_that_is_not_whole_is_an_error_and_silent_keeps_the_rows(self):
        silent = "SELECT ?n ?x {{ :a :name ?n SERVICE SILENT <{}> {{ ?x ?x ?x }} }}"
        for path, cause in (("/broken", "HTTP status 500: out of order"), ("/page", "text/html"), ("/half", "JSON"),
                            ("/cut", "cut short"), ("/late", "partial"), ("/capped", "partial"),
                            ("/circle", "redirects")):
            failed = self.run_on(path)
            self.assertEqual(failed.returncode, 4, path)
            self.assertIn(cause, failed.stderr)
            kept = self.run_on(path, form=silent, workers=2 if path == "/cut" else 0)
            self.assertEqual(rows_of(kept), [["Ann", None]])
            self.assertIn(cause, kept.stderr)

    def test_a_partial_reply_to_many_keys_is_asked_for_again_in_parts(self):
        rows = rows_of(self.run_on("/two", form="SELECT ?x {{ ?s :name ?x SERVICE <{}> {{ ?x ?x ?x }} }}"))
        self.assertEqual(rows, [["Ann"], ["Blank"], ["Bob"], ["Cy"], ["Rob"]])

    def test_limits_hold_while_it_waits_even_if_it_is_silent(self):
        silent = "SELECT ?x {{ SERVICE SILENT <{}> {{ ?x ?x ?x }} }}"
        for workers in (0, 1):
            self.assertIn("time limit", self.run_on("/mute", "--timeout", "0.5", form=silent, workers=workers).stderr)
        for path in ("/rows", "/term"):
            refused = self.run_on(path, "--memory-limit", "8M", "--spill-limit", "0", form=silent)
            self.assertIn("memory limit", refused.stderr)
        limited = self.run_on("/rows", "--threads", "1", form="SELECT ?x {{ SERVICE <{}> {{ ?x ?x ?x }} }} LIMIT 2")
        self.assertEqual(rows_of(limited), [["1"], ["1"]])

    def test_ctrl_c_cancels_a_call(self):
        command = [ASTERISM, "query", "/dev/null", "--input-format", "nt", "--allow-service", self.remote.url, "-q",
                   f"ASK {{ SERVICE <{self.remote.url}/mute> {{}} }}"]
        with subprocess.Popen(command, stderr=subprocess.DEVNULL,
                              preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as process:
            wait_until(lambda: self.remote.paths, "the request comes")
            process.send_signal(signal.SIGINT)
            self.assertIn(process.wait(PATIENCE / 2), (-signal.SIGINT, 128 + signal.SIGINT))

    def test_a_context_is_fetched_only_if_that_is_allowed(self):
        command = [ASTERISM, "query", "-", "-q", "SELECT ?n { ?x <a:name> ?n }", "--format", "json"]
        document = json.dumps({"@context": self.remote.url + "/context", "name": "Ann"})
        refused, allowed = (subprocess.run(command + more, input=document, capture_output=True, text=True)
                            for more in ([], ["--allow-service", self.remote.url]))
        self.assertRegex(refused.stderr, "--context.*--allow-service|--allow-service.*--context")
        self.assertEqual((rows_of(allowed), self.remote.paths), ([["Ann"]], ["/context"]))

    def test_a_web_page_may_link_to_its_context_within_what_is_allowed(self):
        def linking_to(iri):
            links = f'<a.css>; rel="stylesheet", <{iri}>; rel="alternate"; type="application/ld+json"'
            return lambda handler: handler.reply("<html>", "text/html", fields={"Link": links})

        routes = {"/near": linking_to("context"), "/far": linking_to(self.elsewhere.url + "/context"),
                  "/context": lambda handler: handler.reply('{"@context": {"name": "a:name"}}', "application/ld+json")}
        with Remote(routes) as site:
            command = [ASTERISM, "query", "-", "-q", "SELECT ?n { ?x <a:name> ?n }", "--format", "json",
                       "--allow-service", site.url]
            near, far = (subprocess.run(command, input=json.dumps({"@context": site.url + page, "name": "Ann"}),
                                        capture_output=True, text=True) for page in ("/near", "/far"))
        self.assertEqual(rows_of(near), [["Ann"]])
        self.assertIn("--allow-service", far.stderr)
        self.assertEqual(self.elsewhere.paths, [])

    def test_a_server_loads_and_calls_only_what_it_is_allowed_to(self):
        with Server("--allow-updates", "--allow-service", self.remote.url, data="") as server:
            self.assertEqual(server.update(f"LOAD <{self.remote.url}/data> INTO GRAPH <a:g>").status, 200)
            self.assertEqual(server.query("SELECT ?s { GRAPH <a:g> { ?s ?p 1 } }").rows(), [[self.remote.url + "/s"]])
            self.assertEqual(server.update(f"LOAD <{self.remote.url}/linked>").status, 200)
            self.assertEqual(server.query("SELECT ?n { ?x <a:name> ?n }").rows(), [["Ann"]])
            self.assertEqual(server.update(f"LOAD <{self.remote.url}/cut>").status, 502)
            self.assertEqual(server.update(f"LOAD SILENT <{self.remote.url}/broken>").status, 200)
            self.assertEqual(server.query(f"ASK {{ SERVICE <{self.remote.url}/broken> {{}} }}").status, 502)
            for refused in (server.update(f"LOAD <{self.remote.url}/away>"),
                            server.query(f"ASK {{ SERVICE <{self.elsewhere.url}/whole> {{}} }}")):
                self.assertEqual((refused.status, "--allow-service" in refused.text), (400, True))
        self.assertEqual(self.elsewhere.paths, [])


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def listens(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@unittest.skipUnless(shutil.which("virtuoso-t"), "needs the package virtuoso-opensource-7-bin")
class Virtuoso(unittest.TestCase):
    def test_a_join_of_10000_rows_takes_at_most_100_requests(self):
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        sql, web = free_port(), free_port()
        (folder / "virtuoso.ini").write_text(
            f"[Database]\nDatabaseFile = v.db\n[Parameters]\nServerPort = 127.0.0.1:{sql}\nDisableUnixSocket = 1\n"
            f"DirsAllowed = .\n[HTTPServer]\nServerPort = 127.0.0.1:{web}\n[SPARQL]\nResultSetMaxRows = 10000\n")
        (folder / "data.ttl").write_text(
            f"@prefix : <{EX}> .\n" + "".join(f":n{i} :half {i // 2} .\n" for i in range(0, 40000, 2)))
        process = self.enterContext(subprocess.Popen(["virtuoso-t", "+foreground"], cwd=folder,
                                                     stderr=subprocess.DEVNULL, stdout=subprocess.DEVNULL))
        self.addCleanup(process.kill)
        wait_until(lambda: listens(web) and listens(sql), "Virtuoso listens")
        # `dba` is the name and the password with which every new database begins.
        subprocess.run(["isql-vt", f"127.0.0.1:{sql}", "dba", "dba",
                        "exec=DB.DBA.TTLP(file_to_string_output('data.ttl'), '', 'urn:g');"],
                       check=True, capture_output=True, timeout=PATIENCE)
        endpoint = f"http://127.0.0.1:{web}/sparql"
        with Remote({"/": forwarding_to(endpoint)}) as counting:
            data = "".join(f":n{i} :value {i} .\n" for i in range(10000))
            query = f"SELECT ?value ?half {{ ?x :value ?value SERVICE <{counting.url}/> {{ ?x :half ?half }} }}"
            rows = rows_of(run_query(query, data, "--allow-service", counting.url))
        self.assertEqual(rows, sorted(([str(i), str(i // 2)] for i in range(0, 10000, 2)), key=str))
        self.assertLessEqual(len(counting.queries), 100)
        capped = run_query(f"SELECT * {{ SERVICE <{endpoint}> {{ ?x :half ?half }} }}", "", "--allow-service", endpoint)
        self.assertIn("the endpoint stops at 10000 rows", capped.stderr)
