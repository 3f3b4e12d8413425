"""What a run measures, and the file that keeps the latest of each measurement."""
import json
from collections.abc import Iterable
from dataclasses import asdict, dataclass, field
from pathlib import Path

ASTERISM = "Asterism"
OVER_HTTP = "Asterism, HTTP"
DUCKDB = "DuckDB"
VIRTUOSO = "Virtuoso"
LOOP = "Hand-written loop"
SERD = "serd"
BASELINE = "Baseline"
OURS = (ASTERISM, OVER_HTTP, LOOP, SERD)

# Variants.
TIERS = ("auto", "fast", "optimized")
PARTITIONERS = ("metis", "hash")
PIPED = "piped"
UNCACHED = "uncached"

# Larger results take gigabytes as text, and are compared by their counts alone.
MOST_ROWS_AS_TEXT = 20_000_000

Key = tuple[str, str, str, str, str]


@dataclass
class Sample:
    ms: float
    rows: int | None = None
    checksum: str | None = None
    figures: dict[str, float] = field(default_factory=dict)


@dataclass
class Record:
    """One engine's work on one query, or on a data set if `query` is empty. Times are in milliseconds."""
    dataset: str
    query: str
    engine: str
    form: str  # count, tsv, cells (a checksum of the ids), answer (a checksum of the text, not timed) or load.
    variant: str = ""  # What differs from the defaults, as in "1 thread".
    version: str = ""  # Of the query.
    run: str = ""  # When the run began.
    first: float | None = None
    warm: float | None = None
    rows: int | None = None
    checksum: str | None = None
    error: str | None = None
    first_figures: dict[str, float] = field(default_factory=dict)
    figures: dict[str, float] = field(default_factory=dict)
    # The time in each round of a race. Those of the records that raced each other belong together by position.
    first_rounds: list[float] = field(default_factory=list)
    warm_rounds: list[float] = field(default_factory=list)

    @property
    def key(self) -> Key:
        return self.dataset, self.query, self.engine, self.form, self.variant

    @property
    def title(self) -> str:
        return " ".join(filter(None, self.key))


@dataclass
class Pairing:
    """A time of this build and the time that it is held against, in each round of a race, in milliseconds."""
    group: str
    name: str
    times: list[float] = field(default_factory=list)
    against: list[float] = field(default_factory=list)  # Is empty if there was no rival.
    rows: int | None = None
    error: str | None = None
    answers: dict[str, int] = field(default_factory=dict)  # How many were found to agree in each way.
    figures: dict[str, float] = field(default_factory=dict)

    @property
    def title(self) -> str:
        return f"{self.group}/{self.name}"

    def note_agreement(self, way: str) -> None:
        self.answers[way] = self.answers.get(way, 0) + 1


@dataclass
class Series:
    """One query's warm runs under mpiexec, by the number of workers, or on the slow network by the delay."""
    kind: str  # pair (one worker and two), strong, weak, paper or network.
    workload: str
    name: str
    samples: dict[int, Sample] = field(default_factory=dict)
    is_long: bool = True
    error: str | None = None

    def busiest(self, workers: int) -> float:
        """The processor time of the busiest rank, the master included and polling left out."""
        figures = self.samples[workers].figures
        return max(figures["worker_ms"], figures["master_ms"])


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"


def sharded(shards: int, partitioner: str) -> str:
    return f"{counted(shards, 'shard')}, {partitioner}"


def read_records(file: Path) -> list[Record]:
    return [Record(**members) for members in json.loads(file.read_text())["records"]] if file.exists() else []


def write_records(file: Path, records: Iterable[Record], **more: object) -> None:
    unfinished = file.with_suffix(".part")
    unfinished.write_text(json.dumps({**more, "records": [asdict(record) for record in records]}, indent=1) + "\n")
    unfinished.rename(file)


def latest(*lists: Iterable[Record]) -> list[Record]:
    return list({record.key: record for records in lists for record in records}.values())
