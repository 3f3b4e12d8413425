"""Times a Python program's use of Asterism or pyoxigraph, which have the same calls.

Usage: python_client.py LIBRARY STORE [FOLDER]. FOLDER has the library, if it is not installed.
Each line of input is a JSON request, and gets a line of JSON.
"""
import importlib
import io
import json
import lzma
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any


def read_rows(result: Any) -> int:
    """Takes the text of every term."""
    rows = 0
    for row in result:
        for term in row:
            if term is not None:
                term.value
        rows += 1
    return rows


def way_to_read(library: Any, way: str) -> Callable[[Any], int]:
    """It returns the number of rows. What it needs is imported here, before the clock starts."""
    if way == "iterating":
        return read_rows
    pandas = importlib.import_module("pandas")
    pandas.read_csv(io.BytesIO(b"text\na\n"), engine="pyarrow")  # pyarrow imports its pandas parts on first use.

    def from_rows(result: Any) -> int:
        names = [variable.value for variable in result.variables]
        return len(pandas.DataFrame([[term and term.value for term in row] for row in result], columns=names))

    def from_csv(result: Any) -> int:
        text = result.serialize(format=library.QueryResultsFormat.CSV)
        return len(pandas.read_csv(io.BytesIO(text), engine="pyarrow"))

    ways: dict[str, Callable[[Any], int]] = {
        "to_pandas": lambda result: len(result.to_pandas()), "from rows": from_rows, "from CSV": from_csv}
    return ways[way]


def main(name: str, place: str, *folders: str) -> None:
    sys.path[:0] = folders
    library = importlib.import_module(name)
    store = library.Store(None if place == "memory" else place)
    for line in sys.stdin:
        request = json.loads(line)
        if "load" in request:
            path = str(request["load"])
            with lzma.open(path) if path.endswith(".xz") else open(path, "rb") as file:
                store.bulk_load(file, library.RdfFormat.N_TRIPLES, lenient=True)
            store.optimize()
            print("{}", flush=True)
            continue
        read = way_to_read(library, request["way"])
        queries = json.loads(Path(request["queries"]).read_text())
        start = time.monotonic()
        rows = [read(store.query(query)) for query in queries]
        print(json.dumps({"ms": (time.monotonic() - start) * 1000, "rows": rows}), flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
