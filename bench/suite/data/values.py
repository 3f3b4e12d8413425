"""Two lists of things with numbers and names, for joins on values whose output grows only with their input."""
import random
from collections.abc import Iterator

from .ntriples import quoted

INTEGER = "<http://www.w3.org/2001/XMLSchema#integer>"
DECIMAL = "<http://www.w3.org/2001/XMLSchema#decimal>"


def lines(size: int) -> Iterator[str]:
    """Each side has every number below `size` once, in an order of its own. The right side has it as a decimal too, and
    its names in upper case, so that equal values are not always the same terms."""
    for side in ("left", "right"):
        for index, number in enumerate(random.Random(side).sample(range(size), size)):
            name = f"Name {number}" if side == "left" else f"NAME {number}"
            facts = {"Integer": f'"{number}"^^{INTEGER}', "Name": quoted(name)}
            if side == "right":
                facts["Decimal"] = f'"{number}.0"^^{DECIMAL}'
            for kind, value in facts.items():
                yield f"<http://example.org/{side}{index}> <http://example.org/{side}{kind}> {value} .\n"


def expected_rows(query: str, size: int) -> int:
    """The band holds a number and its two neighbours, of which the first and the last number lack one."""
    return 3 * size - 2 if query == "band-join" else size
