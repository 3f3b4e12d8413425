"""Virtuoso, with one database for each data set, listening on loopback."""
import re
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ..data.datasets import Dataset
from ..programs import Failure, free_ports, output_of, started

GRAPH = "urn:g"
SETTINGS = """\
[Database]
DatabaseFile = {folder}/virtuoso.db
ErrorLogFile = {folder}/virtuoso.log
LockFile = {folder}/virtuoso.lck
TransactionFile = {folder}/virtuoso.trx
xa_persistent_file = {folder}/virtuoso.pxa
TempStorage = TempDatabase
MaxCheckpointRemap = 250000
[TempDatabase]
DatabaseFile = {folder}/temp.db
TransactionFile = {folder}/temp.trx
[Parameters]
ServerPort = 127.0.0.1:{sql_port}
DisableUnixSocket = 1
DirsAllowed = {data}
CheckpointInterval = -1
CaseMode = 2
NumberOfBuffers = 340000
MaxDirtyBuffers = 250000
MaxQueryMem = 4G
ThreadsPerQuery = {threads}
AsyncQueueMaxThreads = {threads}
[HTTPServer]
ServerPort = 127.0.0.1:{http_port}
ServerThreads = 4
MaxKeepAlives = 10
KeepAliveTimeout = 10
[SPARQL]
ResultSetMaxRows = 2000000000
MaxQueryExecutionTime = 0
MaxQueryCostEstimationTime = 0
"""


class Virtuoso:
    def __init__(self, dataset: Dataset, work: Path, threads: int) -> None:
        self.dataset = dataset
        self.folder = work / "virtuoso" / dataset.name
        self.threads = threads

    @staticmethod
    def version() -> str:
        with started(["virtuoso-t", "-?"]) as program:
            found = re.search(r"Version (\S+)", program.last_words())
        return found[1] if found else "unknown"

    @contextmanager
    def running(self) -> Iterator[tuple[int, int]]:
        """Gives the SQL and the HTTP port."""
        sql_port, http_port = free_ports(2)
        settings = self.folder / "virtuoso.ini"
        settings.write_text(SETTINGS.format(folder=self.folder, data=self.dataset.path.parent, threads=self.threads,
                                            sql_port=sql_port, http_port=http_port))
        with started(["virtuoso-t", "+configfile", settings, "+foreground"]) as server:
            try:
                server.wait_for_port(http_port)
                server.wait_for_port(sql_port)
                yield sql_port, http_port
            finally:
                # It has nothing to save, and would first finish a query that ran out of time.
                server.process.kill()
                server.process.wait()
                if self.holds_lock(server.process.pid):
                    (self.folder / "virtuoso.lck").unlink()

    def holds_lock(self, process: int) -> bool:
        lock = self.folder / "virtuoso.lck"
        return lock.exists() and f"VIRT_PID={process}" in lock.read_text().split()

    def load(self) -> None:
        if (self.folder / "loaded").exists():
            return
        file = str(self.dataset.file()).replace("'", "''")
        shutil.rmtree(self.folder, ignore_errors=True)
        self.folder.mkdir(parents=True)
        with self.running() as (port, _):
            # `dba` is the name and the password with which every new database begins.
            said = output_of(["isql-vt", f"127.0.0.1:{port}", "dba", "dba", f"exec=ld_add('{file}', '{GRAPH}'); "
                              "rdf_loader_run(); checkpoint; SELECT concat('loader: ', coalesce(ll_error, 'done')) "
                              "FROM DB.DBA.load_list;"])
            if "loader: done" not in said or "*** Error" in said:
                raise Failure(f"Virtuoso did not load {file}: {said[-400:]}")
        (self.folder / "loaded").touch()

    @contextmanager
    def endpoint(self) -> Iterator[str]:
        self.load()
        with self.running() as (_, port):
            yield f"http://127.0.0.1:{port}/sparql?default-graph-uri={GRAPH}"
