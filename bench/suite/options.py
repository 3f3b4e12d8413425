"""The command line."""
import argparse
import os
import re
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SECTIONS = {
    "load": "each load's time, memory and size, and serd's time to parse LUBM",
    "jsonld": "loading LUBM as JSON-LD, against --pyoxigraph",
    "queries": "each query in process, as a count and as TSV",
    "http": "the same through `asterism serve`, with the answers' checksums",
    "duckdb": "each query that has SQL",
    "virtuoso": "each query, as a count and as TSV",
    "endpoints": "the same for each --endpoint",
    "tiers": "first and warm runs on each compile tier",
    "threads": "one thread and two",
    "loops": "generated code and the hand-written loops",
    "uncached": "L6 and W3 in a running server that has not compiled them",
    "workers": "strong and weak scaling under mpiexec, on up to 16 workers",
    "network": "the model of a cluster, against ranks in network namespaces with a delay",
    "shipping": "bytes shipped and balance at 2 to 10 shards, under METIS and hash",
    "scale": "ten times the universities, piped in under --memory-limit",
    "paper": "L1 to L3 on the paper's 500 M triples",
    "built-in": "the built-in queries, warm, against the baseline",
    "bsbm": "the same for bsbm/cliffs, bsbm/bi and bsbm/operators of the shared folder",
    "paths": "the same for its paths",
    "real": "the same for its real queries",
    "streams": "its bsbm/explore.txt, or each --stream, once through in a new process",
    "hubs": "streams that mix hubs and leaves in one shape, against planning each query afresh",
    "growth": "joins on values and bands, at growing sizes",
    "stores": "the size of each store and the time to load it",
    "closures": "closures in named graphs, first runs over alternatives, and pair tests on `citations`",
    "updates": "commits, and queries on stores that have changed",
    "python": "the Python package, against pyoxigraph",
    "shortest": "shortest paths, against Kuzu and a hand-written search",
    "entailment": "the members of classes under RDFS, against materialized data",
    "spill": "a sort, a grouping, a DISTINCT and a join in a tenth of the memory that they need",
    "prepare": "only writes the data and loads the peers",
}
GAIN_SECTIONS = ("built-in", "bsbm", "paths", "streams", "hubs", "growth", "stores", "closures")
# These have rivals of their own, and a part of the report each.
FEATURE_SECTIONS = ("jsonld", "updates", "shortest", "entailment", "python", "spill")
OPTIONAL = ("network", "scale", "paper", "real", "prepare", *FEATURE_SECTIONS, *GAIN_SECTIONS)
PEER_SECTIONS = ("duckdb", "virtuoso", "endpoints")
# The manual's figures come from one run of all of these.
MANUAL_SECTIONS = ("load", "queries", "http", "duckdb", "virtuoso", "tiers", "threads", "loops", "uncached", "workers",
                   "network", "shipping", "streams", "updates", "python", "shortest", "entailment", "spill")
GROUPS: dict[str, list[str]] = {
    "default": [name for name in SECTIONS if name not in OPTIONAL],
    "asterism": [name for name in SECTIONS if name not in OPTIONAL + PEER_SECTIONS],
    "peers": list(PEER_SECTIONS),
    "gains": list(GAIN_SECTIONS),
    "manual": list(MANUAL_SECTIONS),
    "none": [],
}


@dataclass
class Options:
    sections: list[str]
    only: str
    reuse: str
    universities: int
    paper_universities: int
    workload: list[list[str]]
    stream: list[list[str]]
    baseline: str | None
    shared: Path
    endpoint: list[list[str]]
    pyoxigraph: str | None
    shards: list[int]
    memory_limit: str
    threads: int
    runs: int
    rounds: int
    time_limit: float
    keep_stores: bool
    work: Path
    build: Path
    resume: bool
    write_docs: bool


def section_list(text: str) -> list[str]:
    names = [name for word in text.split(",") for name in GROUPS.get(word, [word])]
    for name in names:
        if name not in SECTIONS:
            raise argparse.ArgumentTypeError(f"there is no section '{name}'")
    return [name for name in SECTIONS if name in names]


def positive(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("it must be at least 1")
    return int(text)


def shard_counts(text: str) -> list[int]:
    return sorted({positive(word) for word in text.split(",")})


def size(text: str) -> str:
    if not re.fullmatch(r"[1-9]\d*[MG]", text):
        raise argparse.ArgumentTypeError("it must be a size like 512M or 8G")
    return text


def pattern(text: str) -> str:
    try:
        return re.compile(text).pattern
    except re.error as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def folder(text: str) -> Path:
    return Path(text).resolve()


def parse_options(arguments: list[str] | None = None) -> Options:
    listing = "".join(f"\n  {name:10} {'*' if name in OPTIONAL else ' '} {job}" for name, job in SECTIONS.items())
    parser = argparse.ArgumentParser(
        "scripts/bench", formatter_class=argparse.RawDescriptionHelpFormatter,
        description="Measures Asterism and its peers, and says which targets are met.\n"
                    "Exits with 1 if Asterism fails or answers wrongly. A missed target is no error.",
        epilog=f"sections (* only when named):{listing}\n\ngroups of sections: {', '.join(GROUPS)}")
    add = parser.add_argument
    add("--sections", type=section_list, metavar="A,B",
        help="what to measure (default: `default`; with --baseline, `gains`; with --stream, `streams`; "
             "with --write-docs, `manual`)")
    add("--baseline", metavar="COMMIT", help="build that commit and race it; or the folder of another build")
    add("--only", type=pattern, default=".*", metavar="REGEX",
        help="the whole names of queries or workloads, as in 'L[35]|wordnet'")
    add("--reuse", choices=["none", "peers", "all"], default="none",
        help="fill the report with the latest figures of earlier runs, marked as such")
    add("--universities", type=positive, default=100, metavar="N", help="LUBM's size; the shapes grow with it")
    add("--paper-universities", type=positive, default=3750, metavar="N", help="LUBM's size in the section `paper`")
    add("--workload", nargs=2, action="append", default=[], metavar=("FILE", "FOLDER"),
        help="an RDF file and a folder of .rq files, instead of the built-in workloads")
    add("--stream", nargs=2, action="append", default=[], metavar=("FILE", "QUERIES"),
        help="an RDF file and a file with one query a line, for the section `streams`")
    add("--shared", type=folder, default=ROOT.parent / "shared", metavar="FOLDER",
        help="where bsbm, paths and real are (default: ../shared)")
    add("--endpoint", nargs=3, action="append", default=[], metavar=("NAME", "WORKLOAD", "URL"),
        help="a further peer, which already holds that workload's data")
    add("--pyoxigraph", metavar="PYTHON",
        help="a Python that has pyoxigraph, for `updates` and `jsonld`; for `python` it also needs the build's "
             "version, pandas and pyarrow")
    add("--shards", type=shard_counts, default="2,3,4,6,8,10", metavar="K,L", help="for the section `shipping`")
    add("--memory-limit", type=size, default="8G", metavar="SIZE", help="for the sections `scale` and `paper`")
    add("--threads", type=positive, default=len(os.sched_getaffinity(0)), metavar="N", help="for every engine")
    add("--runs", type=positive, default=15, metavar="N", help="the most warm runs of a query")
    add("--rounds", type=positive, default=30, metavar="N",
        help="the most rounds of a race; a verdict needs at least 5")
    add("--time-limit", type=positive, default=10, metavar="SECONDS", help="for each run of a peer's query")
    add("--keep-stores", action="store_true", help="use stores that an older build loaded, if they open")
    add("--work", type=folder, default=ROOT / "build" / "bench-work", metavar="FOLDER",
        help="for data, databases and results (default: build/bench-work)")
    add("--build", type=folder, default=ROOT / "build", metavar="FOLDER", help="where the programs are")
    add("--resume", action="store_true", help="go on with the last run, and skip the sections that it has finished")
    add("--write-docs", action="store_true", help="replace all figures of docs/benchmarks.md and the README")
    options = Options(**vars(parser.parse_args(arguments)))
    for file, queries in options.workload:
        if not Path(file).is_file() or not Path(queries).is_dir():
            parser.error(f"--workload needs a file and a folder, and got {file} and {queries}")
    for file, queries in options.stream:
        if not Path(file).is_file() or not Path(queries).is_file():
            parser.error(f"--stream needs two files, and got {file} and {queries}")
    if options.sections is None:
        options.sections = section_list("manual" if options.write_docs else "streams" if options.stream
                                        else "gains" if options.baseline else "default")
    if options.write_docs:
        if missing := [name for name in MANUAL_SECTIONS if name not in options.sections]:
            parser.error(f"--write-docs replaces all figures, and so needs these sections too: {','.join(missing)}")
        if options.reuse != "none" or options.workload or options.stream or not options.pyoxigraph:
            parser.error("--write-docs needs --pyoxigraph, and does not go with --reuse, --workload or --stream")
    return options
