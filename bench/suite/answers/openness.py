"""What a query leaves open about its answer, read from its text, and the rewordings that close it."""
from dataclasses import dataclass

from ..data.tokens import Token, tokenize

FORMS = ("SELECT", "CONSTRUCT", "DESCRIBE", "ASK")
SLICING = ("LIMIT", "OFFSET")
ARBITRARY = {"SAMPLE", "RAND", "NOW", "UUID", "STRUUID"}


@dataclass(frozen=True)
class Slice:
    """The LIMIT and OFFSET of a query or subquery."""
    start: int
    end: int
    offset: int
    is_ordered: bool
    is_of_result: bool  # Whether its rows are the rows of the answer.
    variables: list[str]  # They tell its rows apart.

    def tie_breakers(self, direction: str, without: set[str]) -> str:
        keys = "".join(f" {direction}({name})" for name in self.variables if name not in without)
        return f"{' ORDER BY' if keys and not self.is_ordered else ''}{keys} "


def variable(token: Token) -> str:
    return f"?{token.text[1:]}"


def slice_at(tokens: list[Token], index: int) -> Slice:
    braces = tokens[index].braces
    begin = max((at for at in range(index) if tokens[at].text in FORMS and tokens[at].braces == braces), default=0)
    query = tokens[begin:index]
    head = query[:next((at for at, token in enumerate(query) if token.text == "{" and not token.parentheses), 0)]
    projected = [token for before, token in zip(head, head[1:])
                 if token.kind == "variable" and token.braces == braces
                 and (not token.parentheses or before.text == "AS")]
    is_select = tokens[begin].text == "SELECT"
    named = projected if projected and is_select else [token for token in query if token.kind == "variable"]
    is_double = [token.text in SLICING for token in tokens[index + 2:index + 3]] == [True]
    clause = tokens[index:index + (4 if is_double else 2)]
    numbers = {word.text: int(number.text) for word, number in zip(clause[::2], clause[1::2]) if number.text.isdigit()}
    return Slice(clause[0].start, clause[-1].end, numbers.get("OFFSET", 0),
                 any(token.text == "ORDER" and token.braces == braces for token in query), is_select and not braces,
                 list(dict.fromkeys(map(variable, named))))


def columns_from(tokens: list[Token], functions: set[str]) -> set[str]:
    """The variables that are named after an expression with one of those functions."""
    names = set()
    for index, token in enumerate(tokens[:-1]):
        if token.text == "AS":
            begin = max((at for at in range(index) if tokens[at].braces == token.braces
                         and tokens[at].parentheses < token.parentheses), default=index)
            if functions & {each.text for each in tokens[begin:index]}:
                names.add(variable(tokens[index + 1]))
    return names


class Openness:
    def __init__(self, text: str) -> None:
        self.text = text
        tokens = tokenize(text)
        self.slices = [slice_at(tokens, index) for index, token in enumerate(tokens)
                       if token.text in SLICING and tokens[index - 2].text not in SLICING]
        self.samples = [token for token in tokens if token.text == "SAMPLE"]
        self.arbitrary_columns = columns_from(tokens, ARBITRARY)
        self.concatenated_columns = columns_from(tokens, {"GROUP_CONCAT"})
        self.has_sums = any(token.text in ("SUM", "AVG") for token in tokens)

    @property
    def is_open(self) -> bool:
        return bool(self.slices or self.samples or self.arbitrary_columns or self.concatenated_columns or self.has_sums)

    @property
    def result_slice(self) -> Slice | None:
        return next((each for each in self.slices if each.is_of_result), None)

    @property
    def chooses_inside(self) -> bool:
        """Whether the rest of the query works on from an open choice, so that not even the number of rows is fixed."""
        return any(not each.is_of_result for each in self.slices) or any(token.braces for token in self.samples)

    def with_choices_fixed(self) -> str:
        """Each slice gets a total order, and SAMPLE becomes MIN."""
        edits = [*((each.start, each.start, each.tie_breakers("ASC", self.concatenated_columns))
                   for each in self.slices), *((token.start, token.end, "MIN") for token in self.samples)]
        text = self.text
        for start, end, replacement in sorted(edits, reverse=True):
            text = text[:start] + replacement + text[end:]
        return text

    def without_slice(self, whole: Slice, direction: str, most_rows: int) -> str:
        """The rows that the slice chooses from. If they are ordered, ties are broken in that direction."""
        keys = whole.tie_breakers(direction, self.arbitrary_columns | self.concatenated_columns)
        return f"{self.text[:whole.start]}{keys if whole.is_ordered else ''}LIMIT {most_rows}{self.text[whole.end:]}"
