"""The README's figures."""
import statistics
from collections.abc import Iterator

from ..records import ASTERISM
from ..sections.scaling import TARGET_WORKERS
from . import setting, summaries
from .markdown import filled, number, whole
from .results import Results
from .scaling_tables import busiest_gain, by_result, mean, modelled_gain, wall_gain, workloads
from .targets import CORE_QUERIES


def scale_out(results: Results) -> Iterator[str]:
    run = results.run
    pair, small, large = ([each for name in workloads(run, kind) for size in sizes
                           for each in by_result(run, kind, name)[size]]
                          for kind, sizes in (("pair", ("small", "large")), ("strong", ("small",)),
                                              ("strong", ("large",))))
    if pair and small:
        yield (f"Long queries gain {mean(pair, wall_gain)} on two MPI workers. On {TARGET_WORKERS}, those with small "
               f"results gain {mean(small, busiest_gain(TARGET_WORKERS))}, by the busiest rank's processor time. "
               + (f"Large results pass through the master, and gain {mean(large, modelled_gain(TARGET_WORKERS))} in a "
                  "model of that cluster. " if large else "") + "Short queries gain nothing.")


def facts(results: Results) -> Iterator[str]:
    run = results.run
    if stream := summaries.stream_time(run):
        yield f"With new constants, a query of BSBM's explore mix takes {number(stream)} ms, compiling included."
    if shape := summaries.new_shape_time(results):
        yield f"A small query of a new shape takes a running server {number(shape)} ms."
    core = run.queries(CORE_QUERIES)
    if gains := summaries.virtuoso_gains(results, core):
        yield (f"Warm whole results over HTTP come {number(statistics.geometric_mean(gains), '×')} as fast as "
               f"Virtuoso's, on the {len(gains)} of {len(core)} queries that it answers rightly and in time.")
    yield from scale_out(results)
    load = results.get(run.lubm(run.options.universities), None, ASTERISM, "load")
    if load and load.rows and load.first:
        yield (f"LUBM's {whole(load.rows)} triples load in {number(load.first / 1000)} s, into "
               f"{number(load.first_figures['store_bytes'] / load.rows)} bytes each.")


def headline(results: Results) -> str:
    times = summaries.query_table(results)
    introduction = (f"Milliseconds on {setting.machine()}, as geometric means over each workload's queries. A first "
                    "run plans and compiles in a new process, and a warm one repeats the text.")
    return "\n\n".join(filter(None, (filled(introduction) if times else "", times,
                                     "\n".join(filled(f"- {fact}", "  ") for fact in facts(results)))))
