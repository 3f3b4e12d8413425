"""Prints the milliseconds that pyoxigraph takes for the update in a file, on a new store in a folder."""
import importlib
import sys
import time
from pathlib import Path

if __name__ == "__main__":
    store = importlib.import_module("pyoxigraph").Store(sys.argv[2])
    text = Path(sys.argv[1]).read_text("utf-8")
    start = time.monotonic()
    store.update(text)
    print((time.monotonic() - start) * 1000)
