"""compact, --index-path, and the stores of format 1."""
import hashlib
import json
import shutil
from pathlib import Path

from harness import COUNT, CommandTest, job, rows

FORMAT_1 = Path(__file__).resolve().parent.parent / "index/store/format-1"
CLOSURE = "PREFIX : <http://example.org/> SELECT * { ?x :p2+ ?y . ?y ?p ?z } ORDER BY ?x ?y ?p ?z"
EITHER = "PREFIX : <http://example.org/> SELECT * { ?x (:p2|:p3)+ ?y } ORDER BY ?x ?y"


class OldStores(CommandTest):
    def copy_of(self, shards):
        shutil.copytree(FORMAT_1 / f"shards-{shards}", self.folder / f"old-{shards}")
        return f"old-{shards}"

    def info(self, store):
        return json.loads(self.output("info", store, "--verify", "--format", "json"))

    def digests(self, store):
        return {file: hashlib.sha256(file.read_bytes()).digest()
                for file in (self.folder / store).rglob("*") if file.is_file()}

    def test_format_1_is_queried_in_place_and_unchanged(self):
        self.asterism("load", "new", FORMAT_1 / "data.trig")
        store = self.copy_of(3)
        before = self.digests(store)
        for query in (CLOSURE, EITHER):
            expected = len(rows(self.output("query", "new", "-q", query)))
            self.assertGreater(expected, 10)
            answer = self.output("query", store, "-q", query)
            self.assertEqual(len(rows(answer)), expected)
            self.assertEqual(self.output("query", store, "-q", query, launcher=job(3)), answer)
        self.assertEqual((self.digests(store), self.files()), (before, ["new", store]))

    def test_compact_keeps_everything_but_the_format(self):
        for shards, launcher in ((1, ()), (3, job(3))):
            store = self.copy_of(shards)
            old, statements = self.info(store), sorted(self.output("dump", store).splitlines())
            answer = self.output("query", store, "-q", CLOSURE)
            self.assertRegex(self.asterism("compact", store, launcher=launcher)[1], r"^Compacted \d+ triples in old")
            new = self.info(store)
            self.assertEqual((old["format_version"], new["format_version"]), (1, 2))
            for kept in ("triples", "terms", "prefixes", "partitioner", "named_graphs"):
                self.assertEqual(new[kept], old[kept])
            self.assertEqual(len(new["shards"]), shards)
            self.assertEqual(sorted(self.output("dump", store).splitlines()), statements)
            self.assertEqual(self.output("query", store, "-q", CLOSURE), answer)

    def test_compact_leaves_a_damaged_or_partial_store_as_it_is(self):
        store = self.copy_of(3)
        victim = self.folder / store / "shard-1/objects"
        victim.write_bytes(b"?" + victim.read_bytes()[1:])
        before = self.digests(store)
        self.refused(1, "objects.*checksum", "compact", store)
        self.assertEqual((self.digests(store), self.files()), (before, [store]))
        shutil.rmtree(victim.parent)
        self.refused(1, "shard 1 is not on this disk", "compact", store)
        self.refused(1, "not a store", "compact", "nothing")

    def test_an_indexed_path_is_used_and_outlives_compaction(self):
        store = self.copy_of(3)
        answer = self.output("query", store, "-q", EITHER)
        self.assertIn("searched", self.output("explain", store, "-q", EITHER))
        self.asterism("compact", store, "--index-path", ":p3|:p2")
        self.asterism("compact", store, "--index-path", "(:p3|:p2)+", "--index-path", "^:p2/:p2")
        self.assertEqual([entry["path"].replace("http://example.org/", "").replace(" ", "")
                          for entry in self.info(store)["indexed_paths"]], ["<p3>|<p2>", "^<p2>/<p2>"])
        self.assertNotIn("searched", self.output("explain", store, "-q", EITHER))
        self.assertEqual(self.output("query", store, "-q", EITHER), answer)

    def test_a_bad_path_is_refused_and_costs_nothing(self):
        store = self.chain()
        for path, message in (("<x:a>|", "indexed path:1:7"), ("<x:a> <x:b>", "nothing after the path"),
                              ("", "a property path"), ("unknown:p", "unknown:")):
            self.refused(2, message, "load", store, "-", "--replace", "--index-path", path, text="<x:a> <x:p> <x:b> .")
        self.assertEqual(rows(self.output("query", store, "-q", COUNT)), ["1000"])
