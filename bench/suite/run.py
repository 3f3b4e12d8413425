"""One run: its options, its data sets, and the records so far."""
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from datetime import datetime, timezone
from pathlib import Path

from .data import datasets
from .data.datasets import Dataset
from .data.queries import Query, read_queries
from .engines.asterism import Asterism
from .engines.baseline import Baseline
from .options import Options
from .programs import Failure
from .records import Pairing, Record, Series

# Asterism's slow runs are worth knowing, and so are not cut off as early as a peer's.
ASTERISM_SECONDS = 60


class Run:
    def __init__(self, options: Options) -> None:
        self.options = options
        self.began = datetime.now(timezone.utc).isoformat(timespec="milliseconds")
        self.records: list[Record] = []
        self.pairings: list[Pairing] = []
        self.series: list[Series] = []
        self.shard_shares: dict[str, float] = {}  # The largest of several shards over the only one, by workload.
        self.skipped: list[str] = []
        self.failed_sections: dict[str, str] = {}  # With the cause.
        self.baseline: Baseline | None = None
        self.asterism = Asterism(options.build, options.work, options.threads,
                                 max(options.time_limit, ASTERISM_SECONDS), options.keep_stores)
        everything = ([datasets.given(Path(file), read_queries(Path(folder))) for file, folder in options.workload]
                      or datasets.built_in(options.universities, options.build, options.work))
        self.datasets = [chosen for chosen in map(self.narrowed, everything) if chosen.queries]

    def wants(self, *names: str) -> bool:
        """Whether `--only` asks for something that has these names."""
        return any(re.fullmatch(self.options.only, name) for name in names)

    def has_shared(self, name: str) -> bool:
        """Says so once, if that part of the shared folder is missing."""
        exists = (self.options.shared / name).exists()
        if not exists and name not in self.skipped:
            self.skipped.append(name)
            print(f"Skipping {name}, which is not in {self.options.shared}.", file=sys.stderr)
        return exists

    def narrowed(self, dataset: Dataset, names: str = ".*") -> Dataset:
        """With only those of the queries that `--only` asks for."""
        return replace(dataset, queries=[query for query in dataset.queries if re.fullmatch(names, query.name)
                                         and self.wants(dataset.workload, query.name)])

    def queries(self, names: str = ".*") -> list[tuple[Dataset, Query]]:
        return [(dataset, query) for dataset in self.datasets for query in self.narrowed(dataset, names).queries]

    def lubm(self, universities: int, names: str = ".*") -> Dataset:
        """It has no queries if the run leaves LUBM out."""
        dataset = datasets.generated("lubm", max(universities, 1), self.options.build, self.options.work)
        return replace(dataset, queries=[]) if self.options.workload else self.narrowed(dataset, names)

    def query_file(self, query: Query, form: str) -> Path:
        file = self.options.work / "queries" / f"{query.name}-{query.version}-{form}.rq"
        if not file.exists():
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_text(query.in_form(form), encoding="utf-8")
        return file

    def find(self, dataset: Dataset, query: Query, engine: str, form: str, variant: str) -> Record | None:
        key = dataset.name, query.name, engine, form, variant
        return next((record for record in self.records if record.key == key), None)

    @contextmanager
    def pairing(self, group: str, name: str) -> Iterator[Pairing]:
        """Gives a pairing to fill in. A failure goes into it, and the run goes on."""
        pairing = Pairing(group, name)
        self.pairings.append(pairing)
        try:
            yield pairing
        except Failure as failure:
            pairing.error = " ".join(str(failure).split())

    @contextmanager
    def measuring(self, dataset: Dataset, query: Query | None, engine: str, form: str,
                  variant: str = "") -> Iterator[Record]:
        """Gives a record to fill in. A failure goes into it, and the run goes on."""
        record = Record(dataset.name, query.name if query else "", engine, form, variant,
                        query.version if query else "", self.began)
        try:
            yield record
        except Failure as failure:
            record.error = " ".join(str(failure).split())
        self.records.append(record)
        facts = [f"{name} {ms:,.3f} ms" for name, ms in (("first", record.first), ("warm", record.warm)) if ms]
        facts += [] if record.rows is None else [f"{record.rows:,} rows"]
        print(f"{record.title}:", record.error or ", ".join(facts) or "done", file=sys.stderr)
