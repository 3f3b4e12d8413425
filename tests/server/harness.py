"""Starts the real `asterism serve` on a free loopback port, and talks to it."""
import http.client
import json
import os
import re
import signal
import socket
import subprocess
import tempfile
import time
import unittest
import urllib.parse
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
ASTERISM = os.environ.get("ASTERISM", str(ROOT / "build/asterism"))
MPIEXEC = os.environ.get("MPIEXEC", "mpiexec")
os.environ.update(no_proxy="127.0.0.1,localhost", UCX_NET_DEVICES="lo")

# How long to wait for something that must happen. No test depends on how soon it does.
PATIENCE = 60
TSV = "text/tab-separated-values"
EX = "http://example.org/"
PREFIX = f"PREFIX : <{EX}>\n"
NODES = 2000
# Each has more work than any machine can finish.
PRODUCT = "?a :value ?w . ?b :value ?x . ?c :value ?y . ?d :value ?z"
SILENT = PREFIX + f"SELECT * {{ {PRODUCT} FILTER(?w * ?x + ?y * ?z < 0) }}"
FLOOD = PREFIX + f"SELECT * {{ {PRODUCT} }}"
HOARD = FLOOD + " ORDER BY (?w * ?x + ?y * ?z)"
COUNT = PREFIX + "SELECT (COUNT(*) AS ?n) { :n0 :next+ ?x }"


def chain(nodes=NODES):
    """Turtle in which :nI has the value I and the next node."""
    values = (f":n{i} :value {i} .\n" for i in range(nodes))
    links = (f":n{i} :next :n{i + 1} .\n" for i in range(nodes - 1))
    return f"@prefix : <{EX}> .\n" + "".join(values) + "".join(links)


def wait_until(condition, what):
    deadline = time.monotonic() + PATIENCE
    while not (outcome := condition()):
        assert time.monotonic() < deadline, f"waited in vain until {what}"
        time.sleep(0.02)
    return outcome


def target(query, path="/sparql", **parameters):
    return f"{path}?{urllib.parse.urlencode({'query': query, **parameters}, doseq=True)}"


def read_to_end(sock):
    return b"".join(iter(lambda: sock.recv(1 << 20), b""))


class Reply:
    def __init__(self, response):
        self.status, self.headers, self.text = response.status, response.headers, response.read().decode()
        self.type = response.headers.get_content_type()

    def rows(self):
        """The values of a JSON result."""
        assert self.status == 200, self.text
        result = json.loads(self.text)
        return [[row[name]["value"] for name in result["head"]["vars"]] for row in result["results"]["bindings"]]


class Server:
    """Serves `data`, or with `data=None` only what the arguments name. Leaving it checks that it stops cleanly."""

    def __init__(self, *arguments, data=chain(), workers=0, bind="127.0.0.1:0"):
        self.folder = tempfile.TemporaryDirectory()
        self.log_file = Path(self.folder.name, "log")
        command = [MPIEXEC, "-n", str(workers + 1)] if workers else []
        command += [ASTERISM, "serve", "--bind", bind, *map(str, arguments)]
        if data is not None:
            command.append(Path(self.folder.name, "data.trig"))
            command[-1].write_text(data, encoding="utf-8")
        with self.log_file.open("w") as log:
            # A shell ignores SIGINT for what it starts in the background, and the server would keep to that.
            self.process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=log, stderr=log,
                                            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
        try:
            self.endpoint = wait_until(self._announced_endpoint, "the server listens")
        except BaseException:
            self.process.kill()
            raise
        self.url = self.endpoint.removesuffix("sparql")
        parts = urllib.parse.urlsplit(self.url)
        self.address = (parts.hostname, parts.port)

    def _announced_endpoint(self):
        assert self.process.poll() is None, self.log()
        found = re.search(r"(http://\S+/sparql),", self.log())
        return found and found[1]

    def __enter__(self):
        return self

    def __exit__(self, *_):
        with self.folder:
            if self.process.returncode is None:
                assert self.stop() == 0, self.log()

    def stop(self, number=signal.SIGTERM):
        self.process.send_signal(number)
        try:
            return self.process.wait(PATIENCE)
        finally:
            self.process.kill()

    def log(self):
        return self.log_file.read_text(errors="replace")

    def connect(self):
        return http.client.HTTPConnection(*self.address, timeout=PATIENCE)

    def request(self, method, path, body=None, headers=None):
        connection = self.connect()
        try:
            connection.request(method, path, body, headers or {})
            return Reply(connection.getresponse())
        finally:
            connection.close()

    def query(self, query, accept=None, **parameters):
        return self.request("GET", target(query, **parameters), headers={"Accept": accept} if accept else {})

    def update(self, text, path="/update", headers=None):
        fields = {"Content-Type": "application/sparql-update", **(headers or {})}
        return self.request("POST", path, text.encode(), fields)

    def send(self, text=""):
        """A socket on which the text has been sent."""
        sock = socket.create_connection(self.address, timeout=PATIENCE)
        sock.sendall(text.encode())
        return sock

    def begin(self, query, version="1.1", **parameters):
        fields = f"Host: localhost\r\nAccept: {TSV}\r\n"
        return self.send(f"GET {target(query, **parameters)} HTTP/{version}\r\n{fields}\r\n")

    def ranks(self):
        """The /proc folders of the `asterism` processes."""
        folders = [Path(f"/proc/{self.process.pid}")]
        for folder in folders:
            children = (folder / "task" / folder.name / "children").read_text().split()
            folders += [Path("/proc", child) for child in children]
        return [folder for folder in folders if (folder / "exe").samefile(ASTERISM)]

    def is_busy(self):
        def ticks():
            stats = [(rank / "stat").read_text().rpartition(")")[2].split() for rank in self.ranks()]
            return sum(int(fields[11]) + int(fields[12]) for fields in stats)

        before = ticks()
        time.sleep(0.25)
        return ticks() - before > 2


class ServerCase(unittest.TestCase):
    """Tests that share one server."""

    arguments = ()
    data = chain()
    workers = 0

    @classmethod
    def setUpClass(cls):
        cls.server = cls.enterClassContext(Server(*cls.arguments, data=cls.data, workers=cls.workers))

    def assert_refused(self, reply, status, cause):
        self.assertEqual((reply.status, reply.type), (status, "text/plain"), reply.text)
        self.assertIn(cause, reply.text)

    def assert_still_answers(self, server=None):
        self.assertEqual((server or self.server).query(COUNT).rows(), [[str(NODES - 1)]])
