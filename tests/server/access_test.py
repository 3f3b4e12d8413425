"""What other sites can read, and what a client's text can do to a response's header."""
import subprocess
import unittest
import urllib.parse

from harness import ASTERISM, Server, ServerCase, read_to_end, target

ASK = target("ASK {}")
FRIEND = "https://friend.example"
INJECTION = "x\r\nInjected: yes\r\n\r\n<script>"


class Access(ServerCase):
    arguments = ("--cors", FRIEND + "/", "--cors", "http://localhost:3000", "--allow-host", "proxy.example")

    def allowed_origin(self, server, origin):
        return server.request("GET", ASK, headers={"Origin": origin}).headers["Access-Control-Allow-Origin"]

    def test_only_the_given_origins_may_read(self):
        self.assertEqual(self.allowed_origin(self.server, FRIEND), FRIEND)
        self.assertIsNone(self.allowed_origin(self.server, FRIEND + ".other.example"))
        for arguments, expected in (((), None), (("--cors", "*"), "*")):
            with Server(*arguments) as server:
                self.assertEqual(self.allowed_origin(server, FRIEND), expected)

    def test_an_allowed_origin_passes_the_preflight_and_can_read_errors(self):
        preflight = self.server.request("OPTIONS", "/sparql", headers={"Origin": FRIEND})
        self.assertEqual((preflight.status, preflight.headers["Access-Control-Allow-Origin"]), (204, FRIEND))
        self.assertIn("Content-Type", preflight.headers["Access-Control-Allow-Headers"])
        failure = self.server.request("GET", target("ASK"), headers={"Origin": FRIEND})
        self.assertEqual((failure.status, failure.headers["Access-Control-Allow-Origin"]), (400, FRIEND))

    def test_a_loopback_server_answers_only_to_its_own_names(self):
        for host in ("localhost:1", "LOCALHOST", "127.0.0.1", "[::1]:7878", "proxy.example:443"):
            self.assertEqual(self.server.request("GET", ASK, headers={"Host": host}).status, 200, host)
        with Server() as server:
            for host in ("proxy.example", "localhost.other.example", "127.0.0.1.other.example:7878"):
                self.assert_refused(server.request("GET", ASK, headers={"Host": host}), 403, "--allow-host")

    def test_no_text_of_a_request_becomes_a_field(self):
        names = ("query", "format", "download", "timeout", "default-graph-uri", "emit")
        paths = [target(**{"query": "ASK {}", "path": path, name: INJECTION})
                 for name in names for path in ("/sparql", "/explain")]
        for path in [*paths, "/" + urllib.parse.quote(INJECTION)]:
            with self.server.send(f"GET {path} HTTP/1.0\r\nOrigin: {FRIEND}\r\n Injected: yes\r\n\r\n") as sock:
                header = read_to_end(sock).partition(b"\r\n\r\n")[0]
            self.assertIn(b"X-Content-Type-Options: nosniff", header)
            self.assertNotIn(b"Injected", header)

    def test_a_warning_quotes_the_query_in_encoded_form(self):
        iri = "urn:é,%0D%0A\u0085\u2028"
        warning = self.server.query(f"SELECT (<{iri}>(1) AS ?x) {{}}").headers["Asterism-Warning"]
        self.assertRegex(warning, r"^[ -+\--~]+$")
        self.assertIn(iri, urllib.parse.unquote(warning))

    def test_the_description_does_not_repeat_a_strange_host(self):
        reply = self.server.request("GET", "/sparql", headers={"Host": "localhost:> <urn:injected"})
        self.assertIn(f"<{self.server.endpoint}>", reply.text)


class Options(unittest.TestCase):
    def test_bad_options_are_refused_before_the_data_is_read(self):
        with Server() as other:
            for options, status, cause in [
                (["--bind", "7878"], 2, "HOST:PORT"),
                (["--bind", "127.0.0.1:65536"], 2, "HOST:PORT"),
                (["--bind", "127.0.0.1:0", "--cors", "friend.example"], 2, "no origin"),
                (["--bind", "127.0.0.1:0", "--cors", f"{FRIEND}\r\nA: b"], 2, "no origin"),
                (["--bind", "%s:%d" % other.address], 4, "in use"),
            ]:
                done = subprocess.run([ASTERISM, "serve", "-", *options], input="bad", capture_output=True, text=True)
                self.assertEqual(done.returncode, status, done.stderr)
                self.assertIn(cause, done.stderr)
