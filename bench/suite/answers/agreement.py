"""Compares two processes' answers to a query, in the strictest way that the query allows."""
from pathlib import Path
from tempfile import TemporaryDirectory

from ..engines.asterism import Session
from ..programs import Failure
from .openness import Openness, Slice
from .rows import Row, are_among, fit_their_places, read_rows, tie_groups

SAME_TERMS = "Same terms"
SAME_BUT_OPEN_CELLS = "Same but for open cells"
VALID_SLICE = "A valid slice"
SAME_WITH_CHOICES_FIXED = "Same with choices fixed"
SAME_ROW_COUNT = "Same number of rows"
WAYS = (SAME_TERMS, SAME_BUT_OPEN_CELLS, VALID_SLICE, SAME_WITH_CHOICES_FIXED, SAME_ROW_COUNT)

MOST_UNSLICED_ROWS = 5_000_000


def ask(session: Session, text: str, copy: Path, keep_rows: bool = True) -> tuple[int, str]:
    query = copy.with_suffix(".rq")
    query.write_text(text, encoding="utf-8")
    return session.answer(query, copy if keep_rows else None)


def check_slice(rows: list[Row], openness: Openness, whole: Slice, reference: Session, folder: Path) -> str | None:
    """Holds the rows against the reference's result without the slice."""
    results = []
    for direction in ("ASC", "DESC") if whole.is_ordered else ("ASC",):
        copy = folder / f"{direction}.tsv"
        if ask(reference, openness.without_slice(whole, direction, MOST_UNSLICED_ROWS), copy)[0] == MOST_UNSLICED_ROWS:
            return SAME_ROW_COUNT
        results.append(read_rows(copy, openness))
    is_valid = (fit_their_places(rows, whole.offset, tie_groups(*results)) if whole.is_ordered
                else are_among(rows, results[0]))
    return VALID_SLICE if is_valid else None


def agreement(text: str, ours: Session, reference: Session, folder: Path, is_fixed: bool = False) -> str:
    openness = Openness(text)
    our_copy, their_copy = folder / "ours.tsv", folder / "reference.tsv"
    our_answer = ask(ours, text, our_copy, openness.is_open)
    their_answer = ask(reference, text, their_copy, openness.is_open)
    if our_answer == their_answer:
        return SAME_TERMS
    is_as_long = our_answer[0] == their_answer[0]
    rows = list(read_rows(our_copy, openness)) if openness.is_open and is_as_long else []
    if rows and are_among(rows, read_rows(their_copy, openness)):
        return SAME_BUT_OPEN_CELLS
    if openness.chooses_inside and not is_fixed:
        agreement(openness.with_choices_fixed(), ours, reference, folder, is_fixed=True)
        return SAME_WITH_CHOICES_FIXED
    whole = openness.result_slice
    if rows and whole and (way := check_slice(rows, openness, whole, reference, folder)):
        return way
    raise Failure(f"the answers differ{' with their choices fixed' if is_fixed else ''}: "
                  + (f"both have {our_answer[0]:,} rows" if is_as_long
                     else f"{our_answer[0]:,} rows against {their_answer[0]:,}"))


def compare_answers(text: str, ours: Session, reference: Session, work: Path) -> str:
    """Returns the way in which they agree. It is a Failure if they do not."""
    with TemporaryDirectory(dir=work) as folder:
        return agreement(text, ours, reference, Path(folder))
