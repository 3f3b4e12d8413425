"""A plot in SVG: one row for each case, with a mark for each series on a logarithmic axis."""
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from xml.sax.saxutils import escape

WIDTH, LEFT, TOP, ROW = 860, 120, 78, 19
NOTE_WIDTH, MARGIN = 250, 40
# Told apart by shape too, and by readers who are colour-blind.
COLOURS = ("#0072b2", "#56b4e9", "#e69f00", "#d55e00", "#009e73", "#cc79a7")
SHAPES = ("m-5 0a5 5 0 1 0 10 0a5 5 0 1 0 -10 0z", "m0 -6l6 6l-6 6l-6 -6z", "m-4.5 -4.5h9v9h-9z", "m0 -6l6 11h-12z")


@dataclass
class Row:
    name: str
    values: Sequence[float | None]  # One for each series.
    note: str = ""


def text(x: float, y: float, words: str, style: str = "") -> str:
    return f'<text x="{x:.0f}" y="{y + 4:.0f}" {style}>{escape(words)}</text>'


def line(x1: float, y1: float, x2: float, y2: float, colour: str) -> str:
    return f'<path d="M{x1:.0f} {y1:.0f}L{x2:.0f} {y2:.0f}" stroke="{colour}"/>'


def mark(x: float, y: float, series: int) -> str:
    return f'<path d="M{x:.1f} {y:.0f}{SHAPES[series % len(SHAPES)]}" fill="{COLOURS[series % len(COLOURS)]}"/>'


def legend(series: Sequence[str], rows: Sequence[Row]) -> Iterator[str]:
    x = LEFT
    for index, name in enumerate(series):
        if any(row.values[index] for row in rows):
            yield mark(x + 5, 46, index) + text(x + 16, 46, name)
            x += 40 + 7 * len(name)


def dot_plot(title: str, unit: str, series: Sequence[str], rows: Sequence[Row]) -> str | None:
    rows = [row for row in rows if any(row.values)]
    if not rows:
        return None
    powers = [math.log10(value) for row in rows for value in row.values if value]
    low, high = math.floor(min(powers)), math.floor(max(powers)) + 1
    right = WIDTH - (NOTE_WIDTH if any(row.note for row in rows) else MARGIN)
    bottom = TOP + ROW * len(rows)

    def place(power: float) -> float:
        return LEFT + (right - LEFT) * (power - low) / (high - low)

    parts = [f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{bottom + 44}" '
             f'viewBox="0 0 {WIDTH} {bottom + 44}" font-family="sans-serif" font-size="12" fill="#222">',
             f"<title>{escape(title)}</title>", '<rect width="100%" height="100%" fill="#fff"/>',
             text(LEFT, 20, title, 'font-size="15" font-weight="bold"'), *legend(series, rows),
             text((LEFT + right) / 2, bottom + 26, f"{unit}, on a logarithmic scale", 'text-anchor="middle"')]
    for power in range(low, high + 1):
        parts += [line(place(power), TOP - 12, place(power), bottom - 6, "#ddd"),
                  text(place(power), bottom + 6, f"{10.0 ** power:,.{max(-power, 0)}f}", 'text-anchor="middle"')]
    for index, row in enumerate(rows):
        y = TOP + ROW * index
        marks = {which: place(math.log10(value)) for which, value in enumerate(row.values) if value}
        parts += [text(LEFT - 12, y, row.name, 'text-anchor="end"'),
                  line(min(marks.values()), y, max(marks.values()), y, "#999"),
                  *(mark(x, y, which) for which, x in marks.items())]
        parts += [text(right + 12, y, row.note, 'fill="#666" font-size="11"')] if row.note else []
    return "\n".join(parts) + "\n</svg>\n"
