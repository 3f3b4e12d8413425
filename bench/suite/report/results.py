"""The records of a report, with a verdict on each answer."""
import re
from collections import defaultdict

from ..data.datasets import Dataset
from ..data.queries import Query
from ..records import ASTERISM, DUCKDB, LOOP, OURS, OVER_HTTP, Record, counted
from ..run import Run

TEXT_FORMS = ("tsv", "answer")
KINDS_OF_FAILURE = {"memory": "out of memory", "transitive start not given": "refuses"}


def brief(fault: str) -> str:
    """A fault in a few words."""
    if re.fullmatch(r"over \S+ s|(wrong|other) \w+|differs .*", fault):
        return fault
    return next((kind for sign, kind in KINDS_OF_FAILURE.items() if sign in fault.lower()), "fails")


def difference(record: Record, others: list[Record]) -> str | None:
    """Checksums of cells depend on a store's ids, so only those of text are compared."""
    if record.rows is not None and any(other.rows not in (None, record.rows) for other in others):
        return "count"
    checksums = {other.checksum for other in others if other.form in TEXT_FORMS and other.checksum}
    return "rows" if record.form in TEXT_FORMS and record.checksum and checksums - {record.checksum} else None


class Results:
    def __init__(self, run: Run, records: list[Record]) -> None:
        self.run = run
        versions = {(query.name, query.version) for _, query in run.queries()}
        self.records = {record.key: record for record in records
                        if not record.query or (record.query, record.version) in versions}
        self.answers: dict[tuple[str, str], list[Record]] = defaultdict(list)
        for record in self.records.values():
            if record.query and not record.error:
                self.answers[record.dataset, record.query].append(record)
        self.used: dict[tuple[str, ...], Record] = {record.key: record for record in run.records}

    def get(self, dataset: Dataset, query: Query | None, engine: str, form: str, variant: str = "") -> Record | None:
        """What has been asked for is in the report."""
        record = self.records.get((dataset.name, query.name if query else "", engine, form, variant))
        if record:
            self.used[record.key] = record
        return record

    def outcome(self, dataset: Dataset, query: Query, engine: str, form: str) -> Record | None:
        """An endpoint whose count fails is not asked for the rows, and that failure stands for both."""
        if (record := self.get(dataset, query, engine, form)) or engine == DUCKDB:
            return record
        count = self.get(dataset, query, engine, "count")
        return count if count and count.error else None

    def answers_of(self, record: Record, *engines: str) -> list[Record]:
        return [other for other in self.answers[record.dataset, record.query] if other.engine in engines]

    def fault(self, record: Record) -> str | None:
        """Why the record's time does not count. An endpoint is wrong if DuckDB says so, and otherwise just differs."""
        if record.error:
            return record.error
        ours, duckdb = self.answers_of(record, ASTERISM, OVER_HTTP), self.answers_of(record, DUCKDB)
        if record.engine == LOOP:
            generated = self.records.get((record.dataset, record.query, ASTERISM, "cells", counted(1, "thread")))
            differs = generated and not generated.error and generated.checksum != record.checksum
            return "differs from the generated code" if differs else None
        if record.engine in OURS:
            if difference(record, ours):
                return "differs between runs"
            return "differs from DuckDB" if difference(record, duckdb) else None
        if record.engine == DUCKDB:
            return "differs from Asterism" if difference(record, ours) else None
        if what := difference(record, duckdb):
            return f"wrong {what}"
        return f"other {what}" if (what := difference(record, ours)) else None

    def confirmed_by(self, dataset: Dataset, query: Query) -> list[str]:
        """The peers that gave Asterism's answer: row by row, or else only as a count."""
        answers = self.answers[dataset.name, query.name]
        if not any(record.engine in OURS for record in answers):
            return []
        our_text = any(record.engine in OURS and record.form in TEXT_FORMS and record.checksum for record in answers)
        names = []
        for peer in dict.fromkeys(record.engine for record in answers if record.engine not in OURS):
            right = [record for record in answers if record.engine == peer and not self.fault(record)]
            if right:
                names.append(peer if our_text and any(record.checksum for record in right) else f"{peer} (count)")
        return names

    def problems(self) -> list[str]:
        """Asterism's failures and doubtful answers."""
        return [*(f"the section {name}: {cause}" for name, cause in self.run.failed_sections.items()),
                *(f"{record.title}: {fault}" for record in self.used.values()
                  if record.engine in OURS and (fault := self.fault(record))),
                *(f"{pairing.title}: {pairing.error}" for pairing in self.run.pairings if pairing.error),
                *(f"{each.workload} {each.name}, {each.kind}: {each.error}" for each in self.run.series if each.error)]

    def peers(self) -> list[str]:
        """The endpoints."""
        return list(dict.fromkeys(record.engine for record in self.records.values()
                                  if record.engine not in (*OURS, DUCKDB)))

    def time(self, record: Record | None, first: bool = False) -> float | None:
        if not record or self.fault(record):
            return None
        return record.first if first else record.warm
