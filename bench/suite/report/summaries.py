"""The few figures that answer a user's questions. Each is a geometric mean of those in the report."""
import statistics
from collections.abc import Iterable

from ..data.datasets import Dataset
from ..data.queries import Query
from ..records import ASTERISM, DUCKDB, OVER_HTTP, UNCACHED, VIRTUOSO
from ..run import Run
from ..sections.uncached import UNCACHED_QUERIES
from .gain_tables import timed
from .markdown import ABSENT, number, table
from .results import Results
from .targets import CORE_QUERIES, WORKLOADS, speed_up

Queries = list[tuple[Dataset, Query]]

# A group of pairings, what it times, and what that is held against.
TASKS = (
    ("commit", "A durable commit of one triple", "`fdatasync`"),
    ("bulk", "One request that inserts many triples", "pyoxigraph"),
    ("rewiring", "An update of 1,000 edges of a closure in use", "The same, not in use"),
    ("one-edge", "A closure right after a commit of one edge", "The same, compacted"),
    ("python-frame", "W1 and P1 into a pandas DataFrame", "pyoxigraph"),
    ("python-rows", "Iterating over W1 in Python", "pyoxigraph"),
    ("kuzu", "Shortest paths", "Kuzu"),
    ("entailment", "A class's members under RDFS", "Materialized data"),
)


def mean_of_all(values: Iterable[float | None]) -> float | None:
    """None if any is missing, as the means in one row must cover the same queries."""
    known = [value or 0 for value in values]
    return statistics.geometric_mean(known) if known and all(known) else None


def workload_queries(results: Results) -> dict[str, Queries]:
    core = results.run.queries(CORE_QUERIES)
    return {title: queries for workload, title in WORKLOADS.items()
            if (queries := [pair for pair in core if pair[0].workload == workload])}


def first_run(results: Results, queries: Queries, form: str) -> float | None:
    """From the race of the tiers, which takes the median of several new processes."""
    return mean_of_all(results.time(results.get(*pair, ASTERISM, form, "auto"), first=True) for pair in queries)


def warm_run(results: Results, queries: Queries, form: str, engine: str = ASTERISM) -> float | None:
    return mean_of_all(results.time(results.get(*pair, engine, form)) for pair in queries)


def virtuoso_gains(results: Results, queries: Queries) -> list[float]:
    """For whole results over HTTP, of the queries that it answers rightly and in time."""
    return [gain for pair in queries if (gain := speed_up(results, *pair, VIRTUOSO, "tsv").value)]


def query_table(results: Results) -> str:
    rows = [(title, *(number(ms) for form in ("tsv", "count")
                      for ms in (first_run(results, queries, form), warm_run(results, queries, form))),
             number(warm_run(results, queries, "count", DUCKDB)))
            for title, queries in workload_queries(results).items()]
    return table(("Data", "Whole result, first run", "Warm", "Count, first run", "Warm", "DuckDB's count, warm"), rows)


def stream_time(run: Run) -> float | None:
    """For one query."""
    return mean_of_all(statistics.median(each.times) / each.figures["queries"] for each in timed(run, "streams"))


def new_shape_time(results: Results) -> float | None:
    return mean_of_all(results.time(results.get(*pair, OVER_HTTP, "tsv", UNCACHED), first=True)
                       for pair in results.run.queries(UNCACHED_QUERIES))


def novelty_table(results: Results) -> str:
    streams = "".join(f": {each.figures['queries']:,} queries, of which {each.figures['reused']:,.0f} reuse a plan"
                      for each in timed(results.run, "streams"))
    repeated = warm_run(results, results.run.queries(UNCACHED_QUERIES), "tsv", OVER_HTTP)
    return table(("Query", "ms"), [
        (f"New constants, the mean of BSBM's explore mix in a new process{streams}", number(stream_time(results.run))),
        ("A new shape in a running server: L6 and W3 over HTTP", number(new_shape_time(results))),
        ("The same texts again", number(repeated))])


def task_table(run: Run) -> str:
    rows = []
    for group, task, rival in TASKS:
        pairings = timed(run, group)
        ours = mean_of_all(statistics.median(each.times) for each in pairings)
        theirs = mean_of_all(statistics.median(each.against) if each.against else None for each in pairings)
        rows.append((task, rival if theirs else ABSENT, number(ours), number(theirs)))
    return table(("Task", "Against", "Asterism, ms", "The other, ms"), rows, left=2)
