"""The whole suite at a tiny size. It checks that every section works, and no speed."""
import json
import os
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

from suite.data import datasets
from suite.engines.asterism import Asterism

BUILD = Path(os.environ["ASTERISM_BUILD"])
TINY = ["--universities", "1", "--paper-universities", "1", "--threads", "2", "--runs", "1", "--rounds", "1",
        "--shards", "4"]


class Suite(unittest.TestCase):
    def setUp(self):
        self.work = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def bench(self, *options, status=0):
        done = subprocess.run([sys.executable, "-B", "-m", "suite", "--build", BUILD, "--work", self.work, *TINY,
                               *options], capture_output=True, text=True)
        self.assertEqual(done.returncode, status, done.stderr)
        self.markdown = done.stdout
        return json.loads((self.work / "report" / "report.json").read_text())

    def test_asterisms_sections_give_their_ratios_and_plots(self):
        report = self.bench("--sections", "load,queries,http,tiers,threads,loops,shipping,scale,paper", "--only", "L3")
        self.assertEqual(report["faults"], {})
        measured = " ".join(target["measure"] for target in report["targets"] if target["value"] is not None)
        for words in ("hand-written", "--jit auto", "serd", "Store size", ": load", ": queries",
                      "against hash", "against the mean"):
            self.assertIn(words, measured)
        self.assertIn("### Beside the paper", self.markdown)
        for name in ("counts", "tsv", "shipping"):
            ElementTree.parse(self.work / "report" / "plots" / f"{name}.svg")
        self.assertEqual(self.bench("--sections", "none", "--reuse", "all", "--only", "L3")["targets"],
                         report["targets"])

    def test_updates_are_timed_and_their_stores_answer_as_compacted_ones(self):
        report = self.bench("--sections", "updates", "--only", "L4|W1", "--shared", self.work)
        measured = " ".join(target["measure"] for target in report["targets"] if target["value"] is not None)
        for words in ("durable commit", "did not change", "1% of the triples", "first run after", "warm"):
            self.assertIn(words, measured)

    def test_lubm_has_the_same_triples_as_json_ld(self):
        report = self.bench("--sections", "jsonld", "--only", "context-last")
        self.assertEqual([len(pairing["times"]) for pairing in report["pairings"]], [1])
        self.assertIn("Loading JSON-LD", self.markdown)

    def test_a_query_under_a_limit_is_held_against_itself_without_one(self):
        report = self.bench("--sections", "spill")
        self.assertEqual({pairing["name"]: pairing["rows"] for pairing in report["pairings"]},
                         {"sort": 180_000, "group": 180_300, "distinct": 270_300, "join": 360_000})
        # So small a run needs less than the least limit, and must not pass for a measurement of spilling.
        need = next(target for target in report["targets"] if "memory needed" in target["measure"])
        self.assertEqual(need["verdict"], "missed")
        self.assertGreater(need["value"], 0)

    def test_a_kept_store_that_does_not_open_is_loaded_again(self):
        dataset = datasets.generated("chain", 10, BUILD, self.work)
        store = Asterism(BUILD, self.work, 1, 60, True).store(dataset)
        mark, manifest = store.with_suffix(".mark"), (store / "manifest").read_bytes()
        mark.write_text("an older build")
        Asterism(BUILD, self.work, 1, 60, True).store(dataset)
        self.assertEqual(mark.read_text(), "an older build")
        (store / "manifest").write_bytes(manifest[:-1])
        Asterism(BUILD, self.work, 1, 60, True).store(dataset)
        self.assertEqual((store / "manifest").read_bytes(), manifest)

    def test_a_failed_section_loses_no_other_and_a_resumed_run_repeats_only_it(self):
        stream = self.work / "stream.txt"
        (self.work / "mine.nt").write_text("<urn:a> <urn:p> <urn:b> .\n")
        stream.write_bytes(b"not UTF-8: \xff")
        options = ["--sections", "queries,streams,spill", "--only", "L6|streams|sort", "--stream",
                   self.work / "mine.nt", stream]
        failed = self.bench(*options, status=1)
        self.assertIn("These sections failed: streams.", self.markdown)
        stream.write_text("SELECT * { ?s ?p ?o }")
        resumed = self.bench(*options, "--resume")
        self.assertEqual(resumed["records"], failed["records"])
        self.assertEqual((resumed["pairings"][-1], failed["pairings"][-1]["name"]), (failed["pairings"][-1], "sort"))
        self.assertEqual(len(resumed["pairings"][0]["times"]), 1)
        self.bench(*options, "--resume", "--runs", "2", status=2)

    def test_scale_out_has_each_ranks_time_and_a_model(self):
        report = self.bench("--sections", "workers", "--only", "L3", "--shared", self.work)
        measured = " ".join(target["measure"] for target in report["targets"] if target["value"] is not None)
        for words in ("8 workers against 1", "by wall time", "times the data", "Any query", "L1 to L3", "largest of 8"):
            self.assertIn(words, measured)
        strong = next(each for each in report["series"] if each["kind"] == "strong")
        self.assertEqual(list(strong["samples"]), ["1", "4", "8", "16"])
        self.assertGreater(strong["samples"]["16"]["figures"]["worker_ms"], 0)
        self.assertIn("| 64, model |", self.markdown)
        ElementTree.parse(self.work / "report" / "plots" / "scaling.svg")

    def test_an_endpoint_with_other_data_is_shown_to_differ(self):
        asterism = Asterism(BUILD, self.work, 1, 60, False)
        same, other = (asterism.store(datasets.generated("lubm", size, BUILD, self.work)) for size in (1, 2))
        with asterism.server(same) as first, asterism.server(other) as second:
            report = self.bench("--sections", "loops,endpoints", "--only", "L5", "--endpoint", "Same", "lubm",
                                first.url, "--endpoint", "Other", "lubm", second.url)
        self.assertEqual(report["faults"], {f"lubm1 L5 Other {form}": "other count" for form in ("count", "tsv")})

    def test_a_users_workload_runs_and_its_bad_query_fails_the_run(self):
        (self.work / "mine.ttl").write_text("<urn:a> <urn:p> <urn:b> . <urn:b> <urn:p> <urn:c> .")
        (self.work / "good.rq").write_text("SELECT * { ?x <urn:p>+ ?y }")
        (self.work / "bad.rq").write_text("SELECT * { ?x }")
        report = self.bench("--sections", "queries", "--workload", self.work / "mine.ttl", self.work, status=1)
        self.assertEqual({record["rows"] for record in report["records"] if record["query"] == "good"}, {3})
        self.assertEqual([title.split()[1] for title in report["faults"]], ["bad"])

    @unittest.skipUnless(shutil.which("virtuoso-t"), "Virtuoso is not installed")
    def test_virtuoso_gives_the_same_rows(self):
        report = self.bench("--sections", "http,virtuoso,uncached", "--only", "L6")
        self.assertEqual(report["faults"], {})
        self.assertRegex(self.markdown, r"\| L6 .*\| Virtuoso \|\n")
        self.assertEqual(len(next(each for each in report["targets"] if "Uncached" in each["measure"])["cases"]), 1)

    @unittest.skipUnless(os.environ.get("CI") and shutil.which("npm"), "it downloads DuckDB, so only with CI set")
    def test_duckdb_gives_the_same_rows(self):
        report = self.bench("--sections", "queries,duckdb", "--only", "L[27]|aggregate")
        self.assertEqual(report["faults"], {})
        self.assertEqual(self.markdown.count("× | DuckDB |\n"), 3)
