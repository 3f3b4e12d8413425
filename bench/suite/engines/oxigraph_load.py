"""Prints the milliseconds that pyoxigraph takes to load a JSON-LD file, and then the number of its statements.

Usage: oxigraph_load.py FILE [FOLDER]. Without a folder, the store is in memory.
"""
import importlib
import sys
import time

if __name__ == "__main__":
    oxigraph = importlib.import_module("pyoxigraph")
    store = oxigraph.Store(*sys.argv[2:])
    start = time.monotonic()
    store.bulk_load(path=sys.argv[1], format=oxigraph.RdfFormat.JSON_LD)
    print((time.monotonic() - start) * 1000, len(store))
