"""What the figures were measured on."""
import os
import platform
import re
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from ..engines import duckdb
from ..engines.virtuoso import Virtuoso
from ..programs import Failure, output_of
from ..records import ASTERISM, DUCKDB, VIRTUOSO
from .results import Results

PYOXIGRAPH_VERSION = "import pyoxigraph; print(pyoxigraph.__version__)"


def machine() -> str:
    model = re.search(r"^model name\s*: (.*)", Path("/proc/cpuinfo").read_text(), re.MULTILINE)
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    return f"{len(os.sched_getaffinity(0))} cores of {model[1] if model else platform.machine()} with {memory:.0f} GiB"


def versions(results: Results) -> dict[str, str]:
    """Of the engines in the report."""
    readers: dict[str, Callable[[], str]] = {
        ASTERISM: lambda: output_of([results.run.options.build / "asterism", "--version"]).split()[-1],
        DUCKDB: duckdb.version,
        VIRTUOSO: Virtuoso.version,
    }
    found = {}
    for engine in readers.keys() & {record.engine for record in results.used.values()}:
        try:
            found[engine] = readers[engine]()
        except Failure:
            found[engine] = "of an unknown version"
    if python := results.run.options.pyoxigraph:
        with suppress(Failure):
            found["pyoxigraph"] = output_of([python, "-I", "-c", PYOXIGRAPH_VERSION]).strip()
    return dict(sorted(found.items()))


def describe(results: Results) -> str:
    options = results.run.options
    runs = sorted({record.run for record in results.used.values()}
                  | ({results.run.began} if results.run.pairings or results.run.series else set()))
    if not runs:
        return "Nothing has been measured."
    engines = ", ".join(f"{engine} {version}" for engine, version in versions(results).items())
    data = f"Data: {', '.join(dataset.name for dataset in results.run.datasets)}. " if results.used else ""
    sentences = [f"Measured on {runs[-1][:10]}, on {machine()}{': ' if engines else ''}{engines}.",
                 f"{data}Threads: {options.threads}."]
    if len(runs) > 1:
        sentences.append(f"**The figures come from {len(runs)} runs, so a ratio may compare different conditions.**")
    if not options.workload and (options.universities != 100 or options.only != ".*"):
        sentences.append("**The targets are set for all queries and 100 universities, and this run differs.**")
    if results.run.failed_sections:
        sentences.append(f"**These sections failed: {', '.join(results.run.failed_sections)}.**")
    return "\n".join(sentences)
