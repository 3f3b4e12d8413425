"""One property of a data set as a graph in memory, to choose questions from."""
import random
from collections import Counter, defaultdict

from .datasets import Dataset

HUBS_TRIED = 3


class Graph:
    def __init__(self, dataset: Dataset, property_iri: str) -> None:
        self.numbers: dict[str, int] = {}  # By the term as N-Triples writes it.
        self.edges: list[tuple[int, int]] = []
        with open(dataset.file(), encoding="utf-8") as lines:
            for line in lines:
                subject, predicate, rest = line.split(" ", 2)
                if predicate == f"<{property_iri}>":
                    self.edges.append((self.number(subject), self.number(rest.split(" ", 1)[0])))
        self.terms = list(self.numbers)
        self.successors: dict[int, list[int]] = defaultdict(list)
        self.predecessors: dict[int, list[int]] = defaultdict(list)
        for start, end in self.edges:
            self.successors[start].append(end)
            self.predecessors[end].append(start)

    def number(self, term: str) -> int:
        return self.numbers.setdefault(term, len(self.numbers))

    @staticmethod
    def reached(start: int, neighbours: dict[int, list[int]]) -> list[int]:
        """The start first, and the farthest last."""
        found, seen = [start], {start}
        for vertex in found:
            new = [other for other in neighbours.get(vertex, ()) if other not in seen]
            seen.update(new)
            found += new
        return found

    def hub(self) -> int:
        """A vertex that very many reach: one with the most edges, or the farthest that such a one reaches."""
        busiest = [vertex for vertex, _ in Counter(end for _, end in self.edges).most_common(HUBS_TRIED)]
        candidates = sorted({*busiest, *(self.reached(vertex, self.successors)[-1] for vertex in busiest)})
        return max(candidates, key=lambda vertex: len(self.reached(vertex, self.predecessors)))

    def pairs(self, count: int) -> list[tuple[int, int]]:
        """Of distinct vertices. Every other pair has a path, and the rest are drawn blindly."""
        dice, starts = random.Random(1), sorted(self.successors)
        chosen: dict[tuple[int, int], None] = {}
        while len(chosen) < count:
            start = dice.choice(starts)
            end = dice.choice(self.reached(start, self.successors) if len(chosen) % 2 else starts)
            if start != end:
                chosen[start, end] = None
        return list(chosen)
