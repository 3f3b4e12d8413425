"""Getting a commit's sources, and the sections that race a baseline, at a tiny size. No speed is checked."""
import json
import lzma
import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from suite.engines import baseline
from suite.programs import Failure

BUILD = Path(os.environ["ASTERISM_BUILD"])
B = "http://www4.wiwiss.fu-berlin.de/bizer/bsbm/v01/vocabulary/"
PRODUCTS = "".join(f"<urn:product{n}> <http://www.w3.org/1999/02/22-rdf-syntax-ns#type> <urn:type{n.bit_length()}> .\n"
                   f"<urn:product{n}> <{B}producer> <urn:producer{n % 2}> .\n"
                   f"<urn:product{n}> <{B}productFeature> <urn:feature{n % 3}> .\n" for n in range(16))


class Sources(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.repository, self.source = self.folder / "repository", self.folder / "source"
        (self.repository / "bench").mkdir(parents=True)
        self.git("init")
        for version in ("old", "new"):
            for name in ("engine.txt", "bench/measure.txt"):
                (self.repository / name).write_text(version)
            self.git("add", ".")
            self.git("-c", "user.name=Test", "-c", "user.email=test@example.org", "commit", "-m", version)

    def git(self, *arguments):
        subprocess.run(["git", "-C", self.repository, *arguments], check=True, capture_output=True)

    def prepare(self):
        baseline.export(self.repository, baseline.resolve(self.repository, "HEAD~"), self.source)
        baseline.add_driver(self.source)

    def test_the_old_engine_gets_todays_driver(self):
        self.prepare()
        self.assertEqual((self.source / "engine.txt").read_text(), "old")
        self.assertEqual({file.name for file in (self.source / "bench").iterdir()},
                         {"CMakeLists.txt", "main.cpp", "driver"})

    def test_a_second_time_only_a_changed_file_of_the_driver_is_written(self):
        self.prepare()
        stale = self.source / "bench" / "driver" / "driver.h"
        stale.write_text("stale")
        files = [file for file in self.source.rglob("*") if file.is_file()]
        for file in files:
            os.utime(file, (0, 0))
        self.prepare()
        self.assertEqual([file for file in files if file.stat().st_mtime], [stale])

    def test_an_unknown_commit_is_refused(self):
        self.assertRaisesRegex(Failure, "neither a commit", baseline.resolve, self.repository, "--nothing")


class Sections(unittest.TestCase):
    def setUp(self):
        self.work = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.write("bsbm/data.nt.xz", lzma.compress(PRODUCTS.encode()))

    def write(self, name, content):
        file = self.work / "shared" / name
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_bytes(content if isinstance(content, bytes) else content.encode())
        return file

    def bench(self, *options, rival=BUILD, status=0):
        done = subprocess.run([sys.executable, "-B", "-m", "suite", "--build", BUILD, "--work", self.work, "--shared",
                               self.work / "shared", "--universities", "1", "--rounds", "1",
                               *(["--baseline", rival] if rival else []), *options], capture_output=True, text=True)
        self.assertEqual(done.returncode, status, done.stderr)
        self.markdown, self.messages = done.stdout, done.stderr
        self.report = json.loads((self.work / "report" / "report.json").read_text())
        return {f"{each['group']}/{each['name']}": each for each in self.report["pairings"]}

    def test_each_section_gives_its_figures_and_a_missing_set_is_skipped(self):
        self.write("bsbm/cliffs/all.rq", "SELECT * { ?s ?p ?o }")
        self.write("bsbm/explore.txt", "ASK { <urn:product1> ?p ?o }\n\nDESCRIBE <urn:product1>\nASK { <urn:a> ?p ?o }")
        pairings = self.bench("--only", "L6|all|explore|type-and-feature|band-join")
        self.assertEqual(pairings["cliffs/all"]["rows"], 48)
        self.assertEqual(pairings["streams/explore"]["answers"], {"Same terms": 3})
        self.assertEqual([pairings[f"shapes/explore line {line}"]["figures"]["queries"] for line in (1, 3)], [2, 1])
        self.assertEqual(pairings["hubs/type-and-feature"]["answers"],
                         {"Same terms": sum(title.startswith("hubs/type-and-feature:") for title in pairings)})
        measured = " ".join(target["measure"] for target in self.report["targets"] if target["value"] is not None)
        for words in ("whole stream", "Optimizing", "Hubs", "cliffs", "Joins on values", "Every built-in"):
            self.assertIn(words, measured)
        self.assertIn("Skipping paths", self.messages)
        self.assertIn("lacks them: bsbm/bi, bsbm/operators, paths.", self.markdown)

    def test_stores_and_closures_give_their_figures(self):
        pairings = self.bench("--sections", "stores,closures", "--only", "bsbm|W3|cited-twice")
        self.assertEqual(pairings["bytes/bsbm"]["rows"], 48)
        self.assertEqual(pairings["bytes/bsbm"]["times"], pairings["bytes/bsbm"]["against"])
        self.assertGreater(pairings["shared-graph/W3 count"]["rows"], 0)
        self.assertEqual(pairings["graph/W3 cells"]["rows"], pairings["shared-graph/W3 count"]["rows"])
        self.assertEqual(pairings["citations/cited-twice"]["answers"], {"Same terms": 1})

    def test_a_failing_query_fails_the_run_but_not_the_queries_after_it(self):
        self.write("bsbm/bi/bad.rq", "SELECT * { ?s }")
        self.write("bsbm/bi/good.rq", "SELECT * { ?s ?p ?o }")
        pairings = self.bench("--sections", "bsbm", status=1)
        self.assertEqual([title for title, pairing in pairings.items() if pairing["error"]], ["bi/bad"])
        self.assertEqual(pairings["bi/good"]["answers"], {"Same terms": 1})

    def test_a_baseline_with_other_answers_fails_the_run(self):
        other = self.write("other/data.nt", PRODUCTS.replace("feature2", "feature3"))
        self.write("other/asterism", f'#!/bin/sh\nexec "{BUILD}/asterism" load "$2" "{other}"\n').chmod(0o755)
        (other.parent / "asterism-measure").symlink_to(BUILD / "asterism-measure")
        queries = [f"SELECT * {{ ?s <{B}{name}> ?o }}" for name in ("producer", "productFeature")]
        self.write("bsbm/bi/features.rq", queries[1])
        self.write("bsbm/explore.txt", "\n".join(queries))
        self.bench("--sections", "bsbm,streams", rival=other.parent, status=1)
        self.assertIn("bi/features: the answers differ: both have 16 rows", self.messages)
        self.assertIn("streams/explore: line 2: the answers differ", self.messages)

    def test_a_users_stream_needs_no_baseline(self):
        pairings = self.bench("--stream", self.write("mine.nt", PRODUCTS), self.write("log.txt", "ASK { ?s ?p 1 }"),
                              rival=None)
        self.assertEqual(list(pairings), ["streams/log", "shapes/log line 1"])
        self.assertIn("| log | 1 |", self.markdown)
