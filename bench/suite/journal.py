"""Runs the sections one by one and saves what each has measured, so that a late failure loses none of the others."""
import pickle
import sys
import time
import traceback
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

from .options import Options
from .programs import Failure
from .records import Pairing, Record, Series
from .run import Run


@dataclass
class Entry:
    """What one section has added to the run."""
    records: list[Record]
    pairings: list[Pairing]
    series: list[Series]
    shard_shares: dict[str, float]
    skipped: list[str]

    def add_to(self, run: Run) -> None:
        run.records += self.records
        run.pairings += self.pairings
        run.series += self.series
        run.shard_shares.update(self.shard_shares)
        run.skipped += self.skipped


@dataclass
class Journal:
    began: str
    conditions: Options
    program: str  # The mark of the build.
    entries: dict[str, Entry] = field(default_factory=dict)


def conditions_of(options: Options) -> Options:
    """Without the options that change no measurement."""
    return replace(options, sections=[], resume=False, write_docs=False, reuse="none")


def open_journal(run: Run) -> Journal:
    """A new one, or with `--resume` that of the last run."""
    if not run.options.resume:
        return Journal(run.began, conditions_of(run.options), run.asterism.program_mark())
    try:
        journal: Journal = pickle.loads((run.options.work / "journal.pickle").read_bytes())
    except OSError as error:
        raise Failure(f"there is no run to resume: {error}") from None
    if journal.conditions != conditions_of(run.options):
        raise Failure("the run to resume had other options")
    if journal.program != run.asterism.program_mark() and set(run.options.sections) - set(journal.entries):
        raise Failure("the run to resume measured another build")
    run.began = journal.began
    return journal


def save(run: Run, journal: Journal) -> None:
    unfinished = run.options.work / "journal.part"
    unfinished.write_bytes(pickle.dumps(journal))
    unfinished.rename(unfinished.with_suffix(".pickle"))


def measure(run: Run, section: Callable[[Run], None]) -> Entry:
    records, pairings, series, skipped = len(run.records), len(run.pairings), len(run.series), len(run.skipped)
    section(run)
    return Entry(run.records[records:], run.pairings[pairings:], run.series[series:], dict(run.shard_shares),
                 run.skipped[skipped:])


def run_sections(run: Run, sections: Mapping[str, Callable[[Run], None]], journal: Journal) -> None:
    """What a failed section has measured so far is reported, but it is not saved, so `--resume` begins it anew."""
    for name in run.options.sections:
        if name in journal.entries:
            journal.entries[name].add_to(run)
            continue
        start = time.monotonic()
        try:
            journal.entries[name] = measure(run, sections[name])
        except Exception as error:
            traceback.print_exc()
            run.failed_sections[name] = " ".join(str(error).split()) or type(error).__name__
        save(run, journal)
        print(f"The section {name} took {time.monotonic() - start:.0f} s.", file=sys.stderr)
