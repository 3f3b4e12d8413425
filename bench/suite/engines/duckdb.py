"""DuckDB in a Node.js process, over one table of integer ids for each property.

A property's table has its IRI's last part as its name, and the columns `s` and `o`; `value` too if all its objects
are integers. Ids are in the order of the terms' text. In a query, `id('ub:Course')` stands for that term's id.
"""
import json
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ..data.datasets import Dataset
from ..data.queries import Query
from ..programs import Failure, Program
from ..records import Sample
from .npm import node_shell

PACKAGE = Path(__file__).resolve().parents[2] / "duckdb"
SET_UP_SECONDS = 3600
INTEGER = r"""'^"(-?\d+)"\^\^<http://www.w3.org/2001/XMLSchema#integer>$'"""
LINES = "header = false, delim = '\x01', quote = '', escape = '', auto_detect = false, columns = {'line': 'VARCHAR'}"


def version() -> str:
    return str(json.loads((PACKAGE / "package.json").read_text())["dependencies"]["@duckdb/node-api"]).split("-")[0]


def string(text: object) -> str:
    return "'" + str(text).replace("'", "''") + "'"


class DuckDb:
    def __init__(self, shell: Program) -> None:
        self.shell = shell

    def ask(self, sql: str, seconds: float = SET_UP_SECONDS) -> dict[str, Any]:
        return self.shell.ask(json.dumps({"sql": sql, "seconds": seconds}), seconds + 30)

    def rows(self, sql: str) -> list[list[Any]]:
        return list(self.ask(sql)["rows"])

    def load(self, file: Path, database: Path) -> None:
        """The file is N-Triples with single spaces between its terms."""
        unfinished = database.with_suffix(".part")
        unfinished.unlink(missing_ok=True)
        self.ask(f"""
            ATTACH {string(unfinished)} AS disk;
            CREATE VIEW statements AS
              SELECT split_part(line, ' ', 1) AS s, split_part(line, ' ', 2) AS p, line[len(s) + len(p) + 3:-3] AS o
              FROM read_csv({string(file)}, {LINES});
            CREATE TABLE disk.terms AS SELECT (row_number() OVER (ORDER BY trim(term, '<>'), term))::INTEGER AS id, term
              FROM (SELECT DISTINCT unnest([s, p, o]) AS term FROM statements) ORDER BY id;
            CREATE TABLE triples AS SELECT DISTINCT a.id AS s, b.id AS p, c.id AS o
              FROM statements JOIN disk.terms a ON a.term = s JOIN disk.terms b ON b.term = p
              JOIN disk.terms c ON c.term = o;
            CREATE TABLE integers AS SELECT id AS o, TRY_CAST(regexp_extract(term, {INTEGER}, 1) AS BIGINT) AS value
              FROM disk.terms WHERE regexp_matches(term, {INTEGER})""")
        for number, iri, all_integers in self.rows("""
                SELECT p, term, all_integers FROM disk.terms JOIN (
                  SELECT p, bool_and(value IS NOT NULL) AS all_integers FROM triples LEFT JOIN integers USING (o)
                  GROUP BY p) ON p = id"""):
            name = re.split("[/#]", iri.strip("<>"))[-1]
            columns = "value FROM triples JOIN integers USING (o)" if all_integers else "FROM triples"
            # Sorted by what queries fix, so that zone maps skip most of the table.
            self.ask(f"""CREATE TABLE disk."{name}" AS SELECT s, o, {columns} WHERE p = {number}
                         ORDER BY {'o, s' if name == 'type' else 's, o'}""")
        self.ask("DROP VIEW statements; DROP TABLE triples; DROP TABLE integers; DETACH disk")
        unfinished.rename(database)

    def open(self, database: Path) -> None:
        self.ask(f"ATTACH {string(database)} AS disk (READ_ONLY)")
        for name, in self.rows("SELECT table_name FROM duckdb_tables() WHERE database_name = 'disk'"):
            if name != "terms":
                self.ask(f'CREATE TABLE "{name}" AS FROM disk."{name}"')

    def with_ids(self, query: Query) -> str:
        """Looking up the constants is left out of DuckDB's time."""
        prefixes = dict(re.findall(r"PREFIX\s+(\w*):\s*<([^>]*)>", query.text, re.IGNORECASE))

        def look_up(found: "re.Match[str]") -> str:
            prefix, _, name = found[1].partition(":")
            term = f"<{prefixes[prefix]}{name}>" if prefix in prefixes else found[1]
            ids = self.rows(f"SELECT id FROM disk.terms WHERE term = {string(term)}")
            if not ids:
                raise Failure(f"the data lacks {term}")
            return f"{ids[0][0]}::INTEGER"

        return re.sub(r"\bid\('([^']*)'\)", look_up, query.sql or "")

    def count(self, sql: str, seconds: float) -> Sample:
        answer = self.ask(f"SELECT count(*) FROM ({sql})", seconds)
        return Sample(answer["ms"], int(answer["rows"][0][0]))

    def write_tsv(self, sql: str, file: Path) -> None:
        """Columns of type INTEGER hold ids, and others values."""
        cells, joins = [], []
        for number, (name, kind, *_) in enumerate(self.rows(f"DESCRIBE {sql}")):
            if kind == "INTEGER":
                joins.append(f'LEFT JOIN disk.terms t{number} ON t{number}.id = answer."{name}"')
            cells.append(f't{number}.term AS "{name}"' if kind == "INTEGER" else f'answer."{name}"')
        self.ask(f"COPY (SELECT {', '.join(cells)} FROM ({sql}) answer {' '.join(joins)}) TO {string(file)} "
                 "(FORMAT csv, DELIMITER '\t', QUOTE '', ESCAPE '')")


@contextmanager
def opened(dataset: Dataset, work: Path, threads: int) -> Iterator[DuckDb]:
    folder = work / "duckdb"
    with node_shell(PACKAGE, folder) as shell:
        engine = DuckDb(shell)
        engine.ask(f"SET threads = {threads}; SET preserve_insertion_order = true; "
                   f"SET temp_directory = {string(folder / 'spill')}")
        database = folder / f"{dataset.name}.db"
        if not database.exists():
            engine.load(dataset.file(), database)
        engine.open(database)
        engine.ask("SET preserve_insertion_order = false")
        yield engine
