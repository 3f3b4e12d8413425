"""Asterism: its stores, its server, and queries in a process of `asterism-measure`."""
import json
import os
import shutil
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from ..data.datasets import Dataset
from ..programs import Command, Failure, Program, free_ports, started
from ..records import Sample
from .endpoint import Endpoint


def size_in_bytes(size: str) -> int:
    """Of a size like `512M` or `8G`."""
    return int(size[:-1]) << {"M": 20, "G": 30}[size[-1]]


def quoted(file: Path) -> str:
    return json.dumps(str(file), ensure_ascii=False)


def launcher_for(ranks: int, delay_ms: float) -> Command:
    """With a delay, each rank has a network namespace of its own."""
    if not delay_ms:
        return [shutil.which("mpiexec.mpich") or "mpiexec", "-n", ranks]
    as_root = [] if os.geteuid() == 0 else ["--map-root-user"]
    return ["unshare", "--net", "--mount", *as_root, sys.executable, "-I", Path(__file__).with_name("slow_network.py"),
            delay_ms, ranks]


@dataclass
class Session:
    program: Program
    seconds: float

    def sample(self, request: str) -> Sample:
        return Sample(**self.program.ask(request, self.seconds + 10))

    def query(self, file: Path, form: str, tier: str = "auto", repeat_ms: float = 0) -> Sample:
        """The median of the runs that fill `repeat_ms`, of which there is at least one."""
        return self.sample(f"{form} {tier} {self.seconds} {quoted(file)} {repeat_ms}")

    def answer(self, file: Path, copy: Path | None = None, tier: str = "auto") -> tuple[int, str]:
        """The number of rows and the checksum of their terms. `copy` gets the result as text."""
        reply = self.program.ask(f"answer {tier} {self.seconds} {quoted(file)} {quoted(copy) if copy else ''}",
                                 self.seconds + 10)
        return reply["rows"], reply["checksum"]

    def stream(self, file: Path, queries: int) -> list[Sample]:
        reply = self.program.ask(f"stream auto {self.seconds} {quoted(file)}", self.seconds * queries + 10)
        return [Sample(**members) for members in reply["queries"]]

    def reopen(self) -> None:
        """Forgets the plans, and keeps the compiled code."""
        self.program.ask("reopen", self.seconds)

    def sizes(self) -> dict[str, float]:
        return self.program.ask("sizes", self.seconds)


@dataclass
class Asterism:
    build: Path
    work: Path
    threads: int
    seconds: float
    keep_stores: bool
    memory_limit: str | None = None
    opened: set[Path] = field(default_factory=set)  # The stores of older builds that have been found to open.

    def options(self) -> list[object]:
        limit = ["--memory-limit", self.memory_limit] if self.memory_limit else []
        return ["--quiet", "--threads", self.threads, *limit]

    def store_path(self, dataset: Dataset, shards: int = 1, partitioner: str = "metis") -> Path:
        return self.work / "stores" / (dataset.name + (f"-{partitioner}{shards}" if shards > 1 else ""))

    def program_mark(self) -> str:
        return str((self.build / "asterism").stat().st_mtime_ns)

    def remove(self, store: Path) -> None:
        store.with_name(f"{store.name}.mark").unlink(missing_ok=True)
        shutil.rmtree(store, ignore_errors=True)

    def load(self, dataset: Dataset, store: Path, *options: object, piped: bool = False) -> Sample:
        """With `piped` the generator writes straight into the load."""
        self.remove(store)
        store.parent.mkdir(parents=True, exist_ok=True)
        source = ["-", "--input-format", "nt"] if piped else [str(dataset.file())]
        command = [self.build / "asterism", "load", store, *source, *dataset.load_options, *self.options(), *options]
        with ExitStack() as stack:
            start = time.monotonic()
            feed = stack.enter_context(started(dataset.generator, stdout=subprocess.PIPE)) if piped else None
            loader = stack.enter_context(started(command, feed.process.stdout if feed else subprocess.DEVNULL))
            resident = loader.finish()
            ms = (time.monotonic() - start) * 1000
            if feed:
                feed.finish()
        store.with_name(f"{store.name}.mark").write_text(self.program_mark())
        size = sum(file.stat().st_size for file in store.rglob("*") if file.is_file())
        with self.session(store) as session:
            triples = session.program.ask("triples", self.seconds)["triples"]
        return Sample(ms, triples, figures={"store_bytes": size, "resident": resident})

    def is_usable(self, store: Path) -> bool:
        """Whether this build has loaded it, or it is to be kept and this build can open it."""
        mark = store.with_name(f"{store.name}.mark")
        if not (store.exists() and mark.exists()):
            return False
        if mark.read_text() == self.program_mark() or store in self.opened:
            return True
        if not self.keep_stores:
            return False
        try:
            with self.session(store) as session:
                session.program.ask("triples", self.seconds)
        except Failure:
            return False
        self.opened.add(store)
        return True

    def store(self, dataset: Dataset, shards: int = 1, partitioner: str = "metis") -> Path:
        store = self.store_path(dataset, shards, partitioner)
        if not self.is_usable(store):
            self.load(dataset, store, "--shards", shards, "--partitioner", partitioner,
                      piped=bool(dataset.generator) and not dataset.path.exists())
        return store

    def query_command(self, store: Path, query: Path) -> Command:
        return [self.build / "asterism", "query", store, "-f", query, "--format", "tsv", "--timeout", self.seconds,
                *self.options()]

    @contextmanager
    def session(self, store: Path, threads: int | None = None, workers: int = 0,
                delay_ms: float = 0) -> Iterator[Session]:
        launcher = launcher_for(workers + 1, delay_ms) if workers else []
        limit = [size_in_bytes(self.memory_limit)] if self.memory_limit else []
        with started([*launcher, self.build / "asterism-measure", store, threads or self.threads, *limit],
                     subprocess.PIPE, subprocess.PIPE, UCX_NET_DEVICES="lo") as program:
            yield Session(program, self.seconds)

    @contextmanager
    def server(self, store: Path) -> Iterator[Endpoint]:
        port, = free_ports(1)
        with started([self.build / "asterism", "serve", store, "--bind", f"127.0.0.1:{port}",
                      *self.options()]) as program:
            program.wait_for_port(port)
            yield Endpoint(f"http://127.0.0.1:{port}/sparql", self.seconds)
