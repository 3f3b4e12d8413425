"""What the tests of the Python package share."""
import fcntl
import functools
import os
import re
import shutil
import subprocess
import sys
import tempfile
import textwrap
import time
import unittest
from pathlib import Path

import asterism

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("ASTERISM_BUILD", ROOT / "build"))
AWARDS = ROOT / "examples/awards.ttl"
PATIENCE = 60  # Seconds after which something counts as a hang.
XSD = "http://www.w3.org/2001/XMLSchema#"
CONDA_PACKAGES = ["pyarrow-core", "polars", "pandas", "python-duckdb", "rdflib", "pyoxigraph"]

# On the chain these have 10^12 rows. The first streams and the second is silent.
CHAIN = "".join(f"<x:{i}> <x:p> <x:{i + 1}> .\n" for i in range(1000))
PRODUCT = "?a <x:p> ?b . ?c <x:p> ?d . ?e <x:p> ?f . ?g <x:p> ?h"
ENDLESS = f"SELECT * {{ {PRODUCT} }}"
SILENT = f"SELECT (COUNT(*) AS ?n) {{ {PRODUCT} FILTER(?a = ?c || ?c = ?e || ?e = ?g || ?g = ?a) }}"
MILLION = "SELECT * { ?a <x:p> ?b . ?c <x:p> ?d }"


def node(name):
    return asterism.NamedNode(f"x:{name}")


def chain_store(**options):
    store = asterism.Store(**options)
    store.load(CHAIN, "nt")
    return store


def is_idle():
    before = time.process_time()
    time.sleep(0.1)
    return time.process_time() - before < 0.01


def wait_until(condition, what):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        if time.monotonic() > deadline:
            raise AssertionError(f"gave up waiting until {what}")
        time.sleep(0.01)


def memory(field):
    return int(re.search(rf"{field}:\s+(\d+)", Path("/proc/self/status").read_text())[1]) * 1024


@functools.cache
def conda_python():
    """A Python of this version with CONDA_PACKAGES, which stays in the build's folder. Skips the test without one."""
    folder = BUILD / "conda"
    packages = [f"python={sys.version_info.major}.{sys.version_info.minor}", *CONDA_PACKAGES]
    mark = folder / "packages.txt"
    with open(BUILD / "conda.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not (mark.exists() and mark.read_text().split() == packages):
            if not shutil.which("micromamba"):
                raise unittest.SkipTest("there is no micromamba to get pyarrow, pandas, Polars and DuckDB with")
            shutil.rmtree(folder, ignore_errors=True)
            done = subprocess.run(["micromamba", "create", "-y", "-q", "-p", folder, "-c", "conda-forge", *packages],
                                  capture_output=True, text=True)
            if done.returncode:
                raise unittest.SkipTest(f"micromamba could not get {packages}: {done.stderr[-300:]}")
            mark.write_text(" ".join(packages))
    return folder / "bin/python"


class PackageTest(unittest.TestCase):
    maxDiff = None

    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory(prefix="asterism-test-")))

    def program(self, *words, **options):
        """What it prints. It must succeed."""
        done = subprocess.run([str(word) for word in words], capture_output=True, text=True,
                              **{"timeout": 4 * PATIENCE, "cwd": self.folder, **options})
        self.assertEqual(done.returncode, 0, done.stdout[-3000:] + done.stderr[-6000:])
        return done.stdout

    def script(self, source, python=sys.executable):
        """Runs it in a process of its own, with the names of this file."""
        path = os.pathsep.join([str(Path(__file__).parent), str(BUILD / "python")])
        return self.program(python, "-c", "from harness import *\n" + textwrap.dedent(source),
                            env={**os.environ, "PYTHONPATH": path})

    def run_examples(self, page, python, environment):
        """Runs a page's blocks of Python, which are written as sessions, and compares what they print."""
        (self.folder / "examples").symlink_to(ROOT / "examples")
        blocks = re.findall(r"^```pycon\n(.*?)^```", (ROOT / page).read_text(), re.MULTILINE | re.DOTALL)
        self.assertTrue(blocks)
        (self.folder / "page.txt").write_text("\n".join(blocks))
        self.program(python, "-m", "doctest", "-o", "NORMALIZE_WHITESPACE", "page.txt", env=environment)
