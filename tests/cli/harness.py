"""Runs the real program in a scratch folder."""
import os
import signal
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("ASTERISM_BUILD", ROOT / "build"))
BINARY = os.environ.get("ASTERISM", str(BUILD / "asterism"))
MPIEXEC = os.environ.get("MPIEXEC", "mpiexec")
ENVIRONMENT = {**os.environ, "UCX_NET_DEVICES": "lo", "ASTERISM_VERIFY_CODE": "1", "ASTERISM_HISTORY": "",
               "no_proxy": "*"}
PATIENCE = 60  # Seconds after which something counts as a hang.
signals_generated_code = unittest.skipIf("TSAN_OPTIONS" in os.environ,
                                         "ThreadSanitizer holds a signal back while generated code runs")

AWARDS = ROOT / "examples/awards.ttl"
COLLEAGUES = ROOT / "examples/colleagues.rq"
COLLEAGUES_TSV = "?winner\t?colleague\t?university\n" + "".join(
    "\t".join(f"<http://example.org/{name}>" for name in row.split()) + "\n"
    for row in ["Hennessy Katz Berkeley", "Hennessy Patterson Berkeley", "Patterson Hennessy Stanford",
                "Patterson Katz Berkeley", "Stonebraker Madden MIT"])

ALL = "SELECT ?s ?p ?o { ?s ?p ?o }"
COUNT = "SELECT (COUNT(*) AS ?n) { ?s ?p ?o }"

# On the chain below these have 10^12 rows. The first streams, the second is silent and the third hoards.
PRODUCT = "?a <x:p> ?b . ?c <x:p> ?d . ?e <x:p> ?f . ?g <x:p> ?h"
ENDLESS = f"SELECT * {{ {PRODUCT} }}"
SILENT = f"SELECT (COUNT(*) AS ?n) {{ {PRODUCT} FILTER(?a = ?c || ?c = ?e || ?e = ?g || ?g = ?a) }}"
HOARDING = ENDLESS + " ORDER BY DESC(?h) ?a ?f ?d"
CHAIN = "".join(f"<x:{i}> <x:p> <x:{i + 1}> .\n" for i in range(1000))


def rows(tsv):
    """The lines after the header, sorted."""
    return sorted(tsv.splitlines()[1:])


def job(ranks):
    return [MPIEXEC, "-n", str(ranks)]


def wait_until(condition, what):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        if time.monotonic() > deadline:
            raise AssertionError(f"gave up waiting until {what}")
        time.sleep(0.01)


def cpu_seconds(pid):
    fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def wait_until_busy(pid):
    start = cpu_seconds(pid)
    wait_until(lambda: cpu_seconds(pid) > start + 0.25, "the query runs")


class CommandTest(unittest.TestCase):
    maxDiff = None

    def setUp(self):
        scratch = tempfile.TemporaryDirectory(prefix="asterism-test-")
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name).resolve()

    def write(self, name, content):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return name

    def read(self, name):
        return (self.folder / name).read_text()

    def files(self):
        return sorted(path.name for path in self.folder.iterdir())

    def start_program(self, *command, env=None, **options):
        options = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE,
                   "cwd": self.folder, **options}
        process = subprocess.Popen([str(word) for word in command], env={**ENVIRONMENT, **(env or {})},
                                   start_new_session=True, **options)
        self.addCleanup(self.end, process)
        return process

    @staticmethod
    def end(process):
        with process:
            if process.poll() is None:
                os.killpg(process.pid, signal.SIGKILL)

    def finish(self, process, status=0, text=None):
        """Checks the exit status, and returns standard output and standard error."""
        out, err = process.communicate(text.encode() if isinstance(text, str) else text, timeout=PATIENCE)
        out, err = (out or b"").decode(), (err or b"").decode()
        if status is not None:
            self.assertEqual(process.returncode, status, f"{process.args}\n{err}{out[:1000]}")
        return out, err

    def program(self, *command, **options):
        return self.finish(self.start_program(*command, **options))[0]

    def start(self, *words, launcher=(), **options):
        return self.start_program(*launcher, BINARY, *words, **options)

    def asterism(self, *words, status=0, text=None, **options):
        return self.finish(self.start(*words, **options), status, text)

    def output(self, *words, **options):
        return self.asterism(*words, **options)[0]

    def refused(self, status, message, *words, **options):
        out, err = self.asterism(*words, status=status, **options)
        self.assertRegex(err, message)
        self.assertEqual(out, "")
        return err

    def chain(self, *options):
        self.asterism("load", "chain", "-", *options, text=CHAIN)
        return "chain"
