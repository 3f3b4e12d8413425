"""Numbers and tables as Markdown."""
import math
import re
import textwrap
from collections.abc import Iterable, Sequence

ABSENT = "–"


def number(value: float | None, unit: str = "") -> str:
    """With three significant digits, or all that stand before the point."""
    if value is None:
        return ABSENT
    decimals = min(max(2 - math.floor(math.log10(value)), 0), 3) if value > 0 else 0
    return f"{value:,.{decimals}f}{unit}"


def mebibytes(size: float | None) -> str:
    return number(None if size is None else size / 2**20)


def whole(value: float | None) -> str:
    return ABSENT if value is None else f"{value:,.0f}"


def plain(text: str) -> str:
    """Keeps another program's words from becoming markup."""
    return re.sub(r"([\\`*_<\[])", r"\\\1", text)


def filled(text: str, indent: str = "") -> str:
    """In lines as wide as the manual's."""
    return textwrap.fill(text, 120, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False)


def table(head: Sequence[str], rows: Iterable[Sequence[str]], left: int = 1, prune: bool = True) -> str:
    """Its first `left` columns name a row. Pruning drops rows with nothing else. Empty columns and tables go too."""
    body = [row for row in rows if not prune or any(cell != ABSENT for cell in row[left:])]
    if not body:
        return ""
    columns = [index for index in range(len(head)) if index < left or any(row[index] != ABSENT for row in body)]
    rule = ["---" if index < left else "---:" for index in range(len(head))]
    return "\n".join("| " + " | ".join(row[index].replace("|", "\\|") for index in columns) + " |"
                     for row in (head, rule, *body))


def part(title: str, introduction: str, *blocks: str) -> str:
    """Nothing, if the blocks are all empty."""
    return "\n\n".join(filter(None, (f"### {title}", introduction, *blocks))) if any(blocks) else ""


def folded(summary: str, block: str) -> str:
    return f"<details><summary>{summary}</summary>\n\n{block}\n\n</details>" if block else ""
