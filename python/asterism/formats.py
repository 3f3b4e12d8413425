"""Formats under pyoxigraph's names. Wherever one is expected, the command line's name for it works too."""
import enum
import io
import os
import secrets
from collections.abc import Callable
from pathlib import Path
from typing import IO

from .errors import UsageError

FilePath = str | os.PathLike[str]
Output = IO[bytes] | FilePath | None
Write = Callable[[bytes], object]

FORMATS_OF_QUADS = ("nq", "nquads", "trig")


class RdfFormat(enum.StrEnum):
    N_TRIPLES = "nt"
    N_QUADS = "nq"
    TURTLE = "ttl"
    TRIG = "trig"
    RDF_XML = "rdfxml"
    JSON_LD = "jsonld"


class QueryResultsFormat(enum.StrEnum):
    JSON = "json"
    XML = "xml"
    CSV = "csv"
    TSV = "tsv"


def path_bytes(path: FilePath) -> bytes:
    """The system would stop reading at a NUL, and so take another file."""
    if b"\0" in (encoded := os.fsencode(path)):
        raise UsageError("a path cannot have a NUL character")
    return encoded


def format_for(output: Output, format: str | None) -> str:
    """The one that is named, or else the file's extension."""
    if format:
        return str(format).lower()
    if isinstance(output, (str, os.PathLike)) and (extension := Path(output).suffix[1:].lower()):
        return extension
    raise UsageError("a format is needed, as the output has no extension that tells it")


def write_to(output: Output, produce: Callable[[Write], None]) -> bytes | None:
    """Without an output, it returns the bytes. A regular file appears whole or not at all."""
    if output is None:
        buffer = io.BytesIO()
        produce(buffer.write)
        return buffer.getvalue()
    if not isinstance(output, (str, os.PathLike)):
        produce(output.write)
    elif os.path.exists(output) and not os.path.isfile(output):
        with open(output, "wb") as file:
            produce(file.write)
    else:
        replace_file(Path(output).resolve(), produce)
    return None


def replace_file(path: Path, produce: Callable[[Write], None]) -> None:
    staged = path.with_name(f".asterism-{secrets.token_hex(8)}")
    try:
        with staged.open("xb") as file:
            if path.exists():
                staged.chmod(path.stat().st_mode)
            produce(file.write)
        staged.replace(path)
    finally:
        staged.unlink(missing_ok=True)
