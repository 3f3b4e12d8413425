"""DuckDB in process, and endpoints over HTTP, Asterism's among them."""
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager, nullcontext

from ..data.datasets import Dataset
from ..data.queries import Query
from ..engines import duckdb
from ..engines.endpoint import Endpoint, digest
from ..engines.virtuoso import Virtuoso
from ..programs import Failure
from ..records import DUCKDB, MOST_ROWS_AS_TEXT, OVER_HTTP, VIRTUOSO, Record
from ..run import Run
from ..timing import one_by_one, time_runs


def ask_endpoint(run: Run, dataset: Dataset, query: Query, name: str, connect: Callable[[], Endpoint]) -> Record:
    """Returns the last record."""
    with run.measuring(dataset, query, name, "count") as count:
        endpoint, file = connect(), run.query_file(query, "count")
        time_runs(count, lambda times: endpoint.ask([file] * times, "count"), run.options.runs)
    if count.error or (count.rows or 0) > MOST_ROWS_AS_TEXT:
        return count
    with run.measuring(dataset, query, name, "tsv") as tsv:
        file = run.query_file(query, "tsv")
        # Taking the checksum would slow the client down, so that pass is not timed.
        tsv.rows, tsv.checksum = endpoint.answer(file, run.options.build)
        if tsv.rows == count.rows:
            time_runs(tsv, lambda times: endpoint.ask([file] * times, "tsv"), run.options.runs)
            tsv.first = None
    return tsv


def ask_server(run: Run, dataset: Dataset, name: str, start: Callable[[], AbstractContextManager[Endpoint]]) -> None:
    """After a failure the server starts afresh, as it may be dead, or still busy with that query."""
    with ExitStack() as server:
        running: list[Endpoint] = []

        def connect() -> Endpoint:
            if not running:
                running.append(server.enter_context(start()))
            return running[0]

        for query in dataset.queries:
            error = ask_endpoint(run, dataset, query, name, connect).error
            if error and not error.startswith("HTTP"):
                server.close()
                running.clear()


def measure_http(run: Run) -> None:
    for dataset in run.datasets:
        ask_server(run, dataset, OVER_HTTP, lambda: run.asterism.server(run.asterism.store(dataset)))


def measure_virtuoso(run: Run) -> None:
    @contextmanager
    def start() -> Iterator[Endpoint]:
        with Virtuoso(dataset, run.options.work, run.options.threads).endpoint() as url:
            yield Endpoint(url, run.options.time_limit)

    for dataset in run.datasets:
        ask_server(run, dataset, VIRTUOSO, start)


def measure_endpoints(run: Run) -> None:
    for name, workload, url in run.options.endpoint:
        for dataset in run.datasets:
            if dataset.workload == workload:
                ask_server(run, dataset, name, lambda: nullcontext(Endpoint(url, run.options.time_limit)))


def ask_duckdb(run: Run, dataset: Dataset, query: Query, engine: duckdb.DuckDb) -> None:
    with run.measuring(dataset, query, DUCKDB, "count") as count:
        sql = engine.with_ids(query)
        time_runs(count, one_by_one(lambda: engine.count(sql, run.options.time_limit)), run.options.runs)
    if count.error or (count.rows or 0) > MOST_ROWS_AS_TEXT:
        return
    with run.measuring(dataset, query, DUCKDB, "answer") as answer:
        file = run.options.work / "duckdb" / "answer.tsv"
        try:
            engine.write_tsv(sql, file)
            answer.rows, answer.checksum = digest(run.options.build, ["cat", file])
        finally:
            file.unlink(missing_ok=True)


def measure_duckdb(run: Run) -> None:
    for dataset in run.datasets:
        queries = [query for query in dataset.queries if query.sql]
        if not queries:
            continue
        try:
            with duckdb.opened(dataset, run.options.work, run.options.threads) as engine:
                for query in queries:
                    ask_duckdb(run, dataset, query, engine)
        except Failure as failure:
            for query in queries:
                with run.measuring(dataset, query, DUCKDB, "count"):
                    raise failure


def prepare(run: Run) -> None:
    for dataset in run.datasets:
        with run.measuring(dataset, None, VIRTUOSO, "load"):
            Virtuoso(dataset, run.options.work, run.options.threads).load()
        if any(query.sql for query in dataset.queries):
            with run.measuring(dataset, None, DUCKDB, "load"), duckdb.opened(dataset, run.options.work,
                                                                             run.options.threads):
                pass
