"""A query's plan, as text and as a picture."""
import html
import json
import re
import textwrap
from dataclasses import dataclass
from typing import Any

# In pixels, for a monospace font of 12.
CHARACTER, LINE, PADDING, GAP = 7.3, 16, 8, 22
LINE_CHARACTERS = 44


@dataclass
class Box:
    lines: list[str]  # The first is the operator's name, and the last has its rows.
    inputs: list["Box"]

    def __post_init__(self) -> None:
        self.width = CHARACTER * max(map(len, self.lines)) + 2 * PADDING
        self.height = LINE * len(self.lines) + 2 * PADDING
        self.inputs_width: float = sum(each.tree_width + GAP for each in self.inputs) - GAP
        self.tree_width: float = max(self.width, self.inputs_width)
        self.tree_height: float = self.height + max((each.tree_height + GAP for each in self.inputs), default=0)


def box_of(operator: dict[str, Any]) -> Box:
    rows = f"estimated rows: {operator['estimated_rows']:,.0f}"
    if "actual_rows" in operator:
        rows = f"rows: {operator['actual_rows']:,}, estimated {operator['estimated_rows']:,.0f}"
    # XML has no way to write these characters.
    detail = re.sub("[\x00-\x1f\ufffe\uffff]", "\ufffd", operator["detail"])
    return Box([operator["operator"], *textwrap.wrap(detail, LINE_CHARACTERS, max_lines=6), rows],
               [box_of(each) for each in operator["inputs"]])


def draw(box: Box, middle: float, top: float, shapes: list[str]) -> None:
    shapes.append(f'<rect x="{middle - box.width / 2:.0f}" y="{top:.0f}" width="{box.width:.0f}" height="{box.height}" '
                  'rx="6" fill="#f4f6fa" stroke="#8792a6"/>')
    for number, line in enumerate(box.lines, 1):
        style = 'font-weight="bold"' if number == 1 else 'opacity="0.65"' if number == len(box.lines) else ""
        shapes.append(f'<text x="{middle:.0f}" y="{top + PADDING + number * LINE - 4:.0f}" {style}>'
                      f"{html.escape(line)}</text>")
    bottom, left = top + box.height, middle - box.inputs_width / 2
    for each in box.inputs:
        its_middle = left + each.tree_width / 2
        shapes.append(f'<path d="M{middle:.0f} {bottom:.0f} v{GAP / 2} H{its_middle:.0f} v{GAP / 2}" fill="none" '
                      'stroke="#8792a6"/>')
        draw(each, its_middle, bottom + GAP, shapes)
        left += each.tree_width + GAP


class Plan:
    """`str` gives an outline of the operators, and a notebook shows a picture."""

    def __init__(self, explanation: str) -> None:
        self.details: dict[str, Any] = json.loads(explanation)  # What `asterism explain --format json` prints.

    def __str__(self) -> str:
        def outline(operator: dict[str, Any], indent: str) -> list[str]:
            actual = f"{operator['actual_rows']:,} rows, " if "actual_rows" in operator else ""
            title = f"{operator['operator']} {operator['detail']}".strip()
            return [f"{indent}{title}  ({actual}estimated {operator['estimated_rows']:,.0f})",
                    *(line for each in operator["inputs"] for line in outline(each, indent + "  "))]
        return "\n".join([*outline(self.details["plan"], ""), *self.details["notes"]])

    __repr__ = __str__

    def to_svg(self) -> str:
        root = box_of(self.details["plan"])
        shapes: list[str] = []
        draw(root, root.tree_width / 2 + 1, 1, shapes)
        width, height = round(root.tree_width + 2), round(root.tree_height + 2)
        return (f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
                f'viewBox="0 0 {width} {height}" font-family="monospace" font-size="12" text-anchor="middle" '
                f'fill="#1c2330">{"".join(shapes)}</svg>')

    _repr_svg_ = to_svg
