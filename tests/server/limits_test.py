"""Past each limit the refusal is clear, and the server goes on."""
import http.client
import select

from harness import FLOOD, HOARD, PATIENCE, SILENT, Server, ServerCase, read_to_end, target, wait_until

POST = "POST /sparql HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/sparql-query\r\n"


def drain(readable):
    while readable(1 << 20):
        pass


class Limits(ServerCase):
    arguments = ("--max-body", "1M", "--memory-limit", "64M", "--spill-limit", "0")

    def tearDown(self):
        self.assert_still_answers()

    def assert_raw_status(self, request, status):
        with self.server.send(request) as sock:
            self.assertRegex(read_to_end(sock), rb"^HTTP/1.1 %d " % status)

    def test_a_url_may_be_long_but_not_endless(self):
        self.assertEqual(self.server.query("ASK {}" + " " * 1_000_000).status, 200)
        self.assert_refused(self.server.query("ASK {}" + " " * 1_100_000), 431, "POST")
        self.assert_raw_status("GET / HTTP/1.1\r\n" + "A: b\r\n" * 200_000, 431)

    def test_a_body_may_reach_its_limit_but_not_pass_it(self):
        def post(body):
            return self.server.request("POST", "/sparql", body, {"Content-Type": "application/sparql-query"})

        self.assertEqual(post(b"ASK {}".ljust(1 << 20)).status, 200)
        self.assert_refused(post(b"ASK {}".ljust((1 << 20) + 1)), 413, "1048576 bytes")
        self.assert_refused(post(b" " * 65536 for _ in range(17)), 413, "1048576 bytes")
        self.assert_raw_status(POST + "Expect: 100-continue\r\nContent-Length: 99999999999\r\n\r\n", 413)
        self.assert_raw_status(POST + "Transfer-Encoding: chunked\r\n\r\n1;" + "a" * 1_100_000, 431)

    def test_a_request_has_one_host(self):
        host = "Host: localhost\r\n"
        for version, hosts, status in [("1.1", 0, 400), ("1.1", 1, 200), ("1.1", 2, 400), ("1.0", 0, 200),
                                       ("1.0", 2, 400)]:
            self.assert_raw_status(f"GET / HTTP/{version}\r\n{host * hosts}Connection: close\r\n\r\n", status)

    def test_an_early_refusal_of_head_has_no_body(self):
        with self.server.send("HEAD / HTTP/1.1\r\nHost: localhost\r\nContent-Encoding: gzip\r\n\r\n") as sock:
            self.assertRegex(read_to_end(sock), rb"(?s)^HTTP/1.1 415 .*\r\n\r\n\Z")

    def test_what_is_not_http_is_refused(self):
        self.assert_raw_status("\x16\x03\x01", 400)
        self.assert_raw_status(POST + "Content-Length: 1\r\nContent-Length: 2\r\n\r\n", 400)
        self.assert_raw_status(POST + "Content-Length: 1\r\nTransfer-Encoding: chunked\r\n\r\n", 400)

    def test_a_query_past_the_memory_limit_fails_alone(self):
        self.assert_refused(self.server.query(HOARD), 503, "memory")

    def test_a_limit_that_no_retry_can_pass_is_the_requests_fault(self):
        self.assert_refused(self.server.query("ASK " + "{" * 300 + "}" * 300), 400, "256")
        too_deep = "(" * 1001 + ")" * 1001
        self.assert_refused(self.server.query(f"ASK {{ ?s ?p ?o FILTER REGEX(STR(?o), '{too_deep}') }}"), 422, "nests")

    def test_an_update_whose_time_ran_out_behind_another_may_be_retried(self):
        endless = SILENT.replace("SELECT *", "INSERT { ?a :p ?b } WHERE")
        request = POST.replace("query", "update") + f"Content-Length: {len(endless)}\r\n\r\n{endless}"
        with Server("--allow-updates") as server:
            def attempt():
                return server.update("CLEAR GRAPH <x:none>", path="/update?timeout=0.1")
            with server.send(request):
                wait_until(lambda: attempt().status == 503, "the other update has its turn")
                self.assert_refused(attempt(), 503, "time limit")
            wait_until(lambda: attempt().status < 300, "the retry succeeds")

    def test_a_request_can_shorten_the_time_limit_but_not_extend_it(self):
        self.assert_refused(self.server.query(SILENT, timeout=0.1), 503, "time limit")
        with Server("--timeout", 0.1) as server:
            for timeout in (0, 1e9):
                self.assert_refused(server.query(SILENT, timeout=timeout), 503, "time limit")
            self.assert_refused(server.query(SILENT, path="/explain", analyze="true"), 503, "time limit")

    def test_an_error_after_the_first_rows_breaks_the_response(self):
        with self.server.begin(FLOOD, timeout=1) as sock:
            response = http.client.HTTPResponse(sock)
            response.begin()
            self.assertEqual(response.status, 200)
            self.assertRaises(http.client.IncompleteRead, drain, response.read)
        with self.server.begin(FLOOD, version="1.0", timeout=1) as sock:
            self.assertEqual(sock.recv(12), b"HTTP/1.1 200")
            self.assertRaises(ConnectionResetError, drain, sock.recv)

    def test_a_killed_server_leaves_no_response_that_looks_complete(self):
        with Server() as server, server.begin(FLOOD, version="1.0") as sock:
            self.assertEqual(sock.recv(12), b"HTTP/1.1 200")
            server.process.kill()
            server.process.wait()
            self.assertRaises(ConnectionResetError, drain, sock.recv)

    def test_a_client_past_the_connection_limit_is_told_so(self):
        with Server("--max-connections", 2) as server:
            with server.begin("ASK {}") as first, server.begin("ASK {}") as second:
                self.assertEqual([first.recv(12), second.recv(12)], [b"HTTP/1.1 200"] * 2)
                self.assert_refused(server.query("ASK {}"), 503, "2 connections")
            wait_until(lambda: server.query("ASK {}").status == 200, "a connection is free")

    def test_idle_and_trickling_clients_are_dropped(self):
        with Server("--idle-timeout", 0.3) as server, server.send() as idle, server.send("GET /") as trickling:
            for _ in range(PATIENCE * 20):
                if select.select([trickling], [], [], 0.05)[0]:
                    break
                trickling.send(b"a")
            else:
                self.fail("a trickle of bytes kept the connection")
            self.assertEqual(trickling.recv(12), b"HTTP/1.1 408")
            self.assertEqual(read_to_end(idle), b"")
            self.assert_refused(server.request("GET", target(SILENT, timeout=0.6)), 503, "time limit")

    def test_a_client_that_stops_reading_loses_its_query(self):
        for option, cause in (("--idle-timeout", "read nothing"), ("--timeout", "time limit")):
            with Server(option, 1) as server, server.begin(FLOOD) as sock:
                wait_until(lambda: cause in server.log(), "the query ends")
                self.assertFalse(read_to_end(sock).endswith(b"0\r\n\r\n"))
