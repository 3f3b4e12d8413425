"""Queries beside each other, clients that leave, stores that change and servers that stop."""
import contextlib
import shutil
import signal
import subprocess
import tempfile
from pathlib import Path

from harness import ASTERISM, COUNT, FLOOD, SILENT, Server, ServerCase, chain, read_to_end, wait_until


class Embedded(ServerCase):
    def setUp(self):
        wait_until(lambda: not self.server.is_busy(), "the server rests")

    def test_a_client_that_leaves_cancels_its_query_even_without_rows(self):
        for parameters in ({}, {"path": "/explain", "analyze": "true"}):
            with self.server.begin(SILENT, **parameters):
                wait_until(self.server.is_busy, "the query runs")
            wait_until(lambda: not self.server.is_busy(), "the query is cancelled")
        self.assert_still_answers()

    def test_endless_queries_do_not_starve_a_short_one(self):
        with contextlib.ExitStack() as clients:
            for _ in range(4):
                clients.enter_context(self.server.begin(SILENT))
            wait_until(self.server.is_busy, "the queries run")
            for _ in range(5):
                self.assert_still_answers()

    def test_clients_that_do_not_read_hold_back_only_their_own_queries(self):
        with contextlib.ExitStack() as clients:
            for _ in range(4):
                self.assertEqual(clients.enter_context(self.server.begin(FLOOD)).recv(12), b"HTTP/1.1 200")
            wait_until(lambda: not self.server.is_busy(), "the queries wait")
            self.assert_still_answers()
        self.assertNotIn("read nothing", self.server.log())

    def test_a_signal_ends_idle_running_and_streaming_clients_and_then_the_server(self):
        with (Server(workers=self.workers) as server, server.begin("ASK {}") as idle, server.begin(SILENT) as running,
              server.begin(FLOOD) as streaming):
            self.assertEqual([idle.recv(12), streaming.recv(12)], [b"HTTP/1.1 200"] * 2)
            wait_until(server.is_busy, "the query runs")
            ranks = server.ranks()
            self.assertEqual(server.stop(), 0, server.log())
            self.assertEqual([rank.exists() for rank in ranks], [False] * (self.workers + 1))
            self.assertTrue(read_to_end(idle).endswith(b"true\n"))
            self.assertRegex(read_to_end(running), rb"(?s)^HTTP/1.1 503 .*stopping")
            self.assertFalse(read_to_end(streaming).endswith(b"0\r\n\r\n"))

    def test_ctrl_c_stops_the_server_cleanly(self):
        with Server(workers=self.workers) as server:
            self.assertEqual(server.stop(signal.SIGINT), 0, server.log())

    def test_it_takes_up_a_store_that_replaces_its_own_and_outlives_its_deletion(self):
        store = Path(self.enterContext(tempfile.TemporaryDirectory()), "store")

        def load(nodes):
            options = ["--quiet", "--replace", "--shards", "2", "--input-format", "ttl"]
            subprocess.run([ASTERISM, "load", *options, store, "-"], input=chain(nodes), text=True, check=True)

        load(100)
        with Server(store, data=None, workers=self.workers) as server:
            self.assertEqual(server.query(COUNT).rows(), [["99"]])
            load(50)
            self.assertEqual(server.query(COUNT).rows(), [["49"]])
            shutil.rmtree(store)
            self.assertEqual(server.query(COUNT).rows(), [["49"]])


class UnderMpiexec(Embedded):
    workers = 2
