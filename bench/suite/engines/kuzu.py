"""Kuzu in a Node.js process, with one graph whose vertices are numbers."""
import json
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ..programs import Program
from .npm import node_shell

PACKAGE = Path(__file__).resolve().parents[2] / "kuzu"
PATIENCE_SECONDS = 600
# Kuzu needs a bound on a path's length, and by default allows 30.
LONGEST = 255
SHORTEST = f"-[e:E* SHORTEST 1..{LONGEST}]-"

Distances = set[tuple[int, int, int]]  # From, to, and the number of edges.


class Kuzu:
    def __init__(self, shell: Program) -> None:
        self.shell = shell

    def ask(self, cypher: str, each: list[dict[str, int]] | None = None) -> dict[str, Any]:
        return self.shell.ask(json.dumps({"cypher": cypher, "each": each}), PATIENCE_SECONDS)

    def distances(self, pattern: str, each: list[dict[str, int]]) -> tuple[float, Distances]:
        """The time leaves out preparing the statement, and turning its rows into JavaScript's."""
        answer = self.ask(f"MATCH {pattern} RETURN a.id, b.id, length(e)", each)
        return answer["ms"], {(start, end, length) for start, end, length in answer["rows"]}

    def of_pairs(self, pairs: list[tuple[int, int]]) -> tuple[float, Distances]:
        return self.distances(f"(a:V {{id: $a}}){SHORTEST}>(b:V {{id: $b}})", [{"a": a, "b": b} for a, b in pairs])

    def to_one(self, target: int) -> tuple[float, Distances]:
        return self.distances(f"(b:V {{id: $b}})<{SHORTEST}(a:V)", [{"b": target}])


@contextmanager
def opened(vertices: int, edges: list[tuple[int, int]], work: Path, threads: int) -> Iterator[Kuzu]:
    folder = work / "kuzu"
    with node_shell(PACKAGE, folder, threads) as shell:
        kuzu = Kuzu(shell)
        kuzu.ask(f"CALL var_length_extend_max_depth = {LONGEST}")
        for table, declaration, lines in (("V", "NODE TABLE V(id INT64 PRIMARY KEY)", map(str, range(vertices))),
                                          ("E", "REL TABLE E(FROM V TO V)", (f"{a},{b}" for a, b in edges))):
            file = folder / f"{table}.csv"
            file.write_text("\n".join(lines) + "\n")
            kuzu.ask(f"CREATE {declaration}")
            kuzu.ask(f"COPY {table} FROM {json.dumps(str(file))} (header = false)")
            file.unlink()
        yield kuzu
