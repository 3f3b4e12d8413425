"""Small queries in a server that is running, but has neither their plan nor their code."""
from ..data.queries import Query
from ..records import OVER_HTTP, UNCACHED
from ..run import Run
from ..timing import median, note_first

UNCACHED_QUERIES = "L6|W3"
SERVERS = 5
# They start the threads and the compiler, and share no plan shape with the measured queries.
WARM_UP = [Query("warm-up", text) for text in (
    "SELECT * WHERE { ?s ?p ?o } LIMIT 10",
    "SELECT ?class WHERE { ?s a ?class ; ?p ?o } LIMIT 10",
    "SELECT DISTINCT ?class WHERE { ?s a ?class } LIMIT 1",
)]


def measure_uncached(run: Run) -> None:
    for dataset, query in [] if run.options.workload else run.queries(UNCACHED_QUERIES):
        with run.measuring(dataset, query, OVER_HTTP, "tsv", UNCACHED) as record:
            files = [run.query_file(each, "tsv") for each in (*WARM_UP, query)]
            samples = []
            for _ in range(min(SERVERS, run.options.runs)):
                with run.asterism.server(run.asterism.store(dataset)) as endpoint:
                    samples.append(endpoint.ask(files, "tsv")[-1])
            note_first(record, median(samples))
