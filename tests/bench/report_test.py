"""Verdicts on answers and targets, from made-up records."""
import io
import shutil
import tempfile
import unittest
from contextlib import redirect_stderr
from pathlib import Path

from suite.options import ROOT, parse_options
from suite.records import ASTERISM, DUCKDB, LOOP, OVER_HTTP, VIRTUOSO, Record
from suite.report import manual, summaries
from suite.report.results import Results
from suite.report.targets import targets
from suite.run import Run

COUNTS = "Warm counts against the closest peer, LUBM"


class Report(unittest.TestCase):
    def setUp(self):
        self.suite = Run(parse_options(["--only", "L[12]"]))
        self.records = self.suite.records

    def add(self, name, engine, warm, rows=5, form="count", **more):
        dataset, query = self.suite.queries(name)[0]
        self.records.append(Record(dataset.name, name, engine, form, version=query.version, warm=warm, rows=rows,
                                   **more))
        return self.records[-1]

    def add_counts(self, name, duckdb, virtuoso, **more):
        self.add(name, ASTERISM, 1)
        self.add(name, OVER_HTTP, 2)
        self.add(name, DUCKDB, duckdb)
        return self.add(name, VIRTUOSO, virtuoso, **more)

    def results(self):
        return Results(self.suite, self.records)

    def target(self, measure):
        return next(target for target in targets(self.results()) if target.measure == measure)

    def test_each_peer_is_held_against_its_like_and_the_closest_counts(self):
        self.add_counts("L1", duckdb=4, virtuoso=100)
        self.add_counts("L2", duckdb=100, virtuoso=32)
        self.assertAlmostEqual(self.target(COUNTS).value, 8)
        self.assertEqual(self.target(COUNTS).verdict, "missed")
        self.assertEqual(self.target("No count slower than a peer's").verdict, "met")

    def test_a_wrong_or_failing_peer_is_outside_the_mean(self):
        wrong = self.add_counts("L1", duckdb=20, virtuoso=1, rows=6)
        self.add_counts("L2", duckdb=20, virtuoso=1, error="over 10 s")
        self.assertEqual(self.results().fault(wrong), "wrong count")
        self.assertAlmostEqual(self.target(COUNTS).value, 20)
        self.assertEqual(self.target(COUNTS).verdict, "met")
        self.assertEqual(self.results().problems(), [])

    def test_a_target_is_not_simply_met_while_a_query_is_unmeasured(self):
        self.add_counts("L1", duckdb=20, virtuoso=100)
        self.assertEqual(self.target(COUNTS).verdict, "met so far")

    def test_a_failure_of_asterism_misses_the_target(self):
        self.add_counts("L1", duckdb=20, virtuoso=100)
        self.add("L2", ASTERISM, None, None, error="exit 1")
        self.assertEqual(self.target(COUNTS).verdict, "missed")
        self.assertEqual(len(self.results().problems()), 1)

    def test_other_rows_than_duckdbs_are_a_problem(self):
        self.add("L1", ASTERISM, None, form="answer", checksum="aa")
        self.add("L1", DUCKDB, None, form="answer", checksum="ab")
        self.assertEqual(self.results().problems(), ["lubm100 L1 Asterism answer: differs from DuckDB"])

    def test_tiers_must_agree(self):
        self.add("L1", ASTERISM, 1)
        self.add("L1", ASTERISM, 1, rows=6, variant="fast")
        self.assertEqual(len(self.results().problems()), 2)

    def test_a_loop_must_give_the_cells_of_the_generated_code(self):
        self.add("L1", ASTERISM, 1, form="cells", variant="1 thread", checksum="aa")
        loop = self.add("L1", LOOP, 1, form="cells", variant="1 thread", checksum="ab")
        self.assertEqual(self.results().fault(loop), "differs from the generated code")

    def test_a_record_of_an_older_wording_is_dropped(self):
        self.add("L1", DUCKDB, 1).version = "older"
        self.assertIsNone(self.results().get(*self.suite.queries("L1")[0], DUCKDB, "count"))

    def test_a_mean_in_the_manual_covers_all_queries_or_is_left_out(self):
        self.add_counts("L1", duckdb=4, virtuoso=100)
        self.add("L2", ASTERISM, 16)
        self.assertEqual(summaries.query_table(self.results()).splitlines()[::2],
                         ["| Data | Warm |", "| LUBM | 4.00 |"])

    def test_writing_the_manual_replaces_every_figure_and_nothing_else(self):
        root = Path(self.enterContext(tempfile.TemporaryDirectory()))
        (root / "docs").mkdir()
        names = ("README.md", "docs/benchmarks.md")
        for name in names:
            shutil.copy(ROOT / name, root / name)
            manual.refresh(root / name, "older \\1")
        manual.write_plots(root / "docs", {"tsv": "<svg/>"})
        self.add_counts("L1", duckdb=4, virtuoso=100)
        self.add_counts("L2", duckdb=100, virtuoso=32)
        manual.write_manual(root, self.results(), targets(self.results()), {"counts": "<svg/>"})
        for name in names:
            text = (root / name).read_text()
            self.assertEqual(manual.FIGURES.sub("", text), manual.FIGURES.sub("", (ROOT / name).read_text()))
            self.assertNotIn("older", text)
            self.assertIn("| LUBM | 1.00 | 20.0 |", text)
        self.assertEqual([plot.name for plot in root.glob("docs/plots/*")], ["counts.svg"])

    def test_the_manual_is_not_written_from_a_part_of_a_run_or_from_several(self):
        for options in (["--sections", "queries"], ["--reuse", "peers"]):
            with self.subTest(options), self.assertRaises(SystemExit), redirect_stderr(io.StringIO()):
                parse_options(["--write-docs", "--pyoxigraph", "python", *options])
        self.assertIn("spill", parse_options(["--write-docs", "--pyoxigraph", "python"]).sections)
