"""update, load --append, updates in the shell, and the first write to a store of format 1."""
import json
import shutil

from compact_test import FORMAT_1
from harness import COUNT, CommandTest, job, rows

REACHED = "SELECT (COUNT(*) AS ?n) { <x:0> <x:p>+ ?x }"
CUT = "DELETE DATA { <x:10> <x:p> <x:11> }"


class Updates(CommandTest):
    def count(self, store, query=COUNT, **options):
        return int(rows(self.output("query", store, "-q", query, **options))[0])

    def info(self, store):
        return json.loads(self.output("info", store, "--verify", "--format", "json"))

    def test_a_request_comes_from_an_operand_an_option_a_file_or_standard_input(self):
        store = self.chain()
        self.assertEqual(self.asterism("update", store, CUT), ("", "Inserted 0 triples and deleted 1\n"))
        self.asterism("update", store, "-q", "INSERT { <x:a> <x:v> ?v } WHERE {}", "--param", "v='text'")
        self.asterism("update", store, "-f", self.write("change.ru", "INSERT DATA { <x:b> <x:v> <relative> }"))
        self.asterism("update", store, text="INSERT DATA { GRAPH <x:g> { <x:c> <x:v> 1 } }")
        self.assertEqual(self.count(store, REACHED), 10)
        self.assertEqual([line for line in self.output("dump", store).splitlines() if "<x:v>" in line],
                         ['<x:a> <x:v> "text" .', f"<x:b> <x:v> <{self.folder.as_uri()}/relative> .",
                          '<x:c> <x:v> "1"^^<http://www.w3.org/2001/XMLSchema#integer> <x:g> .'])
        info = self.info(store)
        self.assertEqual((info["triples"], info["named_graphs"], info["log"]["inserted"], info["log"]["deleted"]),
                         (1002, 1, 3, 1))
        self.asterism("compact", store)
        self.assertEqual((self.info(store)["log"]["bytes"], self.count(store, REACHED)), (0, 10))

    def test_a_bad_request_changes_nothing(self):
        store = self.chain()
        for request, message in ((CUT + " ; INSERT DATA { ?x <x:p> 1 }", r"update:1:\d+: .*cannot hold a variable"),
                                 (CUT + " ; COPY <x:typo> TO DEFAULT", "no graph <x:typo>"),
                                 (CUT + " ; LOAD <http://example.invalid/data>",
                                  "LOAD may not reach .* --allow-service"),
                                 ("DELETE DATA { [] <x:p> 1 }", "blank node"),
                                 ("INSERT DATA { 1 <x:p> 1 }", "literal cannot be a subject"),
                                 (COUNT, "a query")):
            self.refused(1, message, "update", store, request)
        self.refused(1, "SPARQL Update", "query", store, "-q", CUT)
        self.refused(1, "not a store", "update", self.write("data.nt", ""), CUT)
        self.assertEqual(self.count(store), 1000)

    def test_load_reads_files_and_append_gives_them_new_blank_nodes(self):
        store = self.chain()
        data = self.write("more data.ttl", "@prefix m: <x:more/> . _:b m:p 1 . <x:0> <x:p> <x:1> .")
        self.assertRegex(self.asterism("load", "--append", store, data)[1], "^Added 1 triple to chain")
        self.asterism("update", store, f"LOAD <{(self.folder / data).as_uri()}>")
        self.assertEqual((self.count(store), self.info(store)["prefixes"]), (1002, {"m": "x:more/"}))
        self.refused(1, "bad.nt:1", "load", "--append", store, data, self.write("bad.nt", "<x:a> <x:b> ."))
        self.refused(2, "--shards applies to a new store", "load", "--append", store, data, "--shards", 2)
        self.refused(1, "not a store", "load", "--append", "nothing", data)
        self.assertEqual(self.count(store), 1002)
        self.asterism("load", "--replace", store, data)
        self.assertEqual(self.count(store), 2)

    def test_the_shell_runs_updates_between_queries(self):
        store = self.chain()
        script = f"PREFIX x: <x:> DELETE WHERE {{ x:5 ?p ?o }}; {REACHED}; INSERT DATA {{ x:5 x:p x:999 }}; {REACHED};"
        self.assertEqual(self.output("shell", store, text=script).split(), ["?n", "5", "?n", "7"])
        self.assertEqual(self.count(store, REACHED), 7)

    def test_a_job_and_a_single_process_see_each_others_changes(self):
        store = self.chain("--shards", 3, "--partitioner", "hash")
        self.asterism("update", store, CUT + " ; INSERT DATA { <x:10> <x:p> <x:new> }", launcher=job(3))
        self.asterism("update", store, "INSERT { ?x <x:p> <x:990> } WHERE { <x:9> <x:p>/<x:p> ?x }")
        self.assertEqual([self.count(store, REACHED, launcher=launcher) for launcher in ((), job(4))], [22, 22])

    def test_the_first_write_upgrades_format_1_and_says_so(self):
        for shards, launcher in ((1, ()), (3, job(3))):
            store = shutil.copytree(FORMAT_1 / f"shards-{shards}", self.folder / f"old-{shards}")
            before = self.output("dump", store).splitlines()
            self.refused(1, "expected", "update", store, "INSERT DATA {")
            self.assertEqual(self.info(store)["format_version"], 1)
            request = "INSERT DATA { <x:a> <x:b> <x:c> }"
            self.assertIn("Upgrading", self.asterism("update", store, request, "--quiet", launcher=launcher)[1])
            self.assertEqual(self.info(store)["format_version"], 2)
            self.assertCountEqual(self.output("dump", store).splitlines(), [*before, "<x:a> <x:b> <x:c> ."])
