"""The data sets. Each is written to the work folder when it is first needed, and then kept."""
import hashlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

from ..programs import Command, Failure, output_of, write_output
from . import debian, wordnet
from .queries import Query, read_queries

QUERIES = Path(__file__).resolve().parents[2] / "queries"
SHAPES = {"chain": 1_000_000, "cycle": 1_000_000, "grid": 300, "power-law": 300_000}


@dataclass
class Dataset:
    workload: str
    name: str  # Has the size in it, where there is a choice.
    queries: list[Query]
    path: Path
    write: Callable[[Path], None] | None = None
    generator: Command = ()  # Prints the data, if it is generated.
    load_options: tuple[str, ...] = ()

    def file(self) -> Path:
        if self.write and not self.path.exists():
            self.path.parent.mkdir(parents=True, exist_ok=True)
            unfinished = self.path.with_suffix(".part")
            self.write(unfinished)
            unfinished.rename(self.path)
        return self.path


def generated(kind: str, size: int, build: Path, work: Path) -> Dataset:
    name = f"{kind}{size}"
    command = [build / "asterism-generate", kind, size]
    return Dataset(kind, name, read_queries(QUERIES / kind), work / "data" / f"{name}.nt",
                   lambda file: write_output(command, file), command)


def converted(workload: str, lines: Callable[[], Iterator[str]], work: Path, suffix: int | str = "") -> Dataset:
    name = f"{workload}{suffix}"

    def write(file: Path) -> None:
        try:
            with open(file, "w", encoding="utf-8") as out:
                out.writelines(lines())
        except OSError as error:
            raise Failure(f"cannot convert {name}: {error}") from None

    return Dataset(workload, name, read_queries(QUERIES / workload), work / "data" / f"{name}.nt", write)


def package_graph() -> Iterator[str]:
    index = output_of(["apt-cache", "dumpavail"])
    if not index.strip():
        raise Failure("apt has no package index: run `apt-get update`")
    return debian.convert(index)


def built_in(universities: int, build: Path, work: Path) -> list[Dataset]:
    """The shapes have their full size at 100 universities, and edges in proportion otherwise."""
    def size(shape: str) -> int:
        share = universities / 100
        return round(SHAPES[shape] * float(share ** 0.5 if shape == "grid" else share))

    return [generated("lubm", universities, build, work), converted("wordnet", wordnet.convert, work),
            converted("debian", package_graph, work), *(generated(s, size(s), build, work) for s in SHAPES)]


def given(file: Path, queries: list[Query], workload: str = "") -> Dataset:
    """Its name changes with the file, so that nothing loaded from an older one is used."""
    workload = workload or file.name.partition(".")[0]
    status = file.stat()
    mark = hashlib.sha256(f"{file.resolve()} {status.st_size} {status.st_mtime_ns}".encode()).hexdigest()[:6]
    return Dataset(workload, f"{workload}-{mark}", queries, file.resolve())
