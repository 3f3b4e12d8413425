"""Rows of a result in TSV, without what their query leaves open."""
import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from .openness import Openness

FLOATING = re.compile(r'"([-+.\deE]+)"\^\^<http://www\.w3\.org/2001/XMLSchema#(float|double)>|([-+.\d]+[eE][-+]?\d+)')
# Adding in another order changes a sum by far less than this share of it.
TOLERANCES = {"float": 1e-4, "double": 1e-9}


class Row(NamedTuple):
    exact: str
    numbers: tuple[tuple[float, float], ...] = ()  # The floating-point values, each with its tolerance.

    def has_close_numbers(self, other: "Row") -> bool:
        return len(self.numbers) == len(other.numbers) and all(
            math.isclose(value, others, rel_tol=tolerance)
            for (value, tolerance), (others, _) in zip(self.numbers, other.numbers))


def loosened(cells: Iterable[tuple[str, str]], openness: Openness) -> Row:
    exact, numbers = [], []
    for column, cell in cells:
        if column in openness.arbitrary_columns:
            cell = "bound" if cell else ""
        elif column in openness.concatenated_columns:
            cell = "".join(sorted(cell))
        elif cell.startswith("_:"):
            cell = "_:"
        elif openness.has_sums and (match := FLOATING.fullmatch(cell)):
            cell = match[2] or "double"
            numbers.append((float(match[1] or match[3]), TOLERANCES[cell]))
        exact.append(cell)
    return Row("\t".join(exact), tuple(numbers))


def read_rows(file: Path, openness: Openness) -> Iterator[Row]:
    """The columns are in the order of their names. A result that is no table has one cell a line."""
    with open(file, encoding="utf-8", newline="\n") as lines:
        header = lines.readline()
        columns = header.rstrip("\n").split("\t")
        if header.strip() and not header.startswith("?"):
            lines.seek(0)
            columns = [""]
        order = sorted(range(len(columns)), key=columns.__getitem__)
        is_plain = not (openness.arbitrary_columns or openness.concatenated_columns or openness.has_sums)
        for line in lines:
            cells = line.rstrip("\n").split("\t", len(columns) - 1)
            if is_plain and "_:" not in line:
                yield Row("\t".join([cells[index] for index in order]))
            else:
                yield loosened(((columns[index], cells[index]) for index in order), openness)


def are_among(rows: Sequence[Row], candidates: Iterable[Row]) -> bool:
    """Whether each row has a candidate of its own."""
    wanted: dict[str, list[Row]] = defaultdict(list)
    for row in rows:
        wanted[row.exact].append(row)
    for candidate in candidates:
        if not wanted:
            break
        alike = wanted.get(candidate.exact, [])
        if (match := next((row for row in alike if row.has_close_numbers(candidate)), None)) is not None:
            alike.remove(match)
            if not alike:
                del wanted[candidate.exact]
    return not wanted


def tie_groups(ascending: Iterable[Row], descending: Iterable[Row]) -> Iterator[list[Row]]:
    """The runs of rows that an ORDER BY cannot tell apart, from its result with ties broken one way and the other.

    A run ends where both results have had the same rows. It goes on if the next row's floating-point values are the
    same but for their last digits, since those digits may have decided the order.
    """
    group: list[Row] = []
    surplus: Counter[str] = Counter()
    for up, down in zip(ascending, descending):
        if group and not surplus and not (up.numbers and up.has_close_numbers(group[-1])):
            yield group
            group = []
        group.append(up)
        for row, step in ((up, 1), (down, -1)):
            surplus[row.exact] += step
            if not surplus[row.exact]:
                del surplus[row.exact]
    yield group


def fit_their_places(rows: Sequence[Row], offset: int, groups: Iterable[list[Row]]) -> bool:
    """Whether each row of a slice comes from the run of tied rows that its place lies in."""
    place = -offset
    for group in groups:
        if not are_among(rows[max(place, 0):max(place + len(group), 0)], group):
            return False
        place += len(group)
        if place >= len(rows):
            return True
    return False
