"""Queries: a SPARQL file, and beside it perhaps the same question in SQL."""
import hashlib
import re
from dataclasses import dataclass
from pathlib import Path

from ..programs import Failure

PROLOGUE = re.compile(r"(?:\s|#[^\n]*\n|PREFIX\s+[^\s:]*:\s*<[^>]*>|BASE\s*<[^>]*>)*", re.IGNORECASE)
PLAIN_SELECT = re.compile(r"SELECT\s*\*(.*\})\s*", re.IGNORECASE | re.DOTALL)
TRAILING_CLAUSE = re.compile(r"\}\s*(ORDER|LIMIT|OFFSET|VALUES)\b", re.IGNORECASE)


@dataclass(frozen=True)
class Query:
    name: str
    text: str
    sql: str | None = None

    @property
    def version(self) -> str:
        """Tells a record of this query from that of an earlier wording."""
        return hashlib.sha256(f"{self.text}\0{self.sql}".encode()).hexdigest()[:12]

    def lists_all_matches(self) -> bool:
        """Whether it is a `SELECT *` without modifiers."""
        prologue = PROLOGUE.match(self.text)
        assert prologue
        body = self.text[prologue.end():]
        return bool(PLAIN_SELECT.fullmatch(body)) and not TRAILING_CLAUSE.search(body)

    def in_form(self, form: str) -> str:
        """The form `count` asks only for the number of rows."""
        if form != "count":
            return self.text
        prologue = PROLOGUE.match(self.text)
        assert prologue
        body = self.text[prologue.end():]
        if body[:6].upper() != "SELECT":
            raise Failure("only SELECT queries can be measured")
        plain = PLAIN_SELECT.fullmatch(body)
        # Some engines plan a subquery worse, so there is one only where it is needed.
        pattern = plain[1] if plain and self.lists_all_matches() else f" WHERE {{ {{\n{body}\n}} }}"
        return f"{prologue[0]}SELECT (COUNT(*) AS ?row_count){pattern}\n"


def read_queries(folder: Path) -> list[Query]:
    def read(file: Path) -> Query:
        sql = file.with_suffix(".sql")
        return Query(file.stem, file.read_text("utf-8-sig"), sql.read_text("utf-8") if sql.exists() else None)

    return [read(file) for file in sorted(folder.iterdir()) if file.suffix in (".rq", ".sparql")]
