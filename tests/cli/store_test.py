"""load, info and dump."""
import json
import re
import resource
import shutil
import signal

from harness import ALL, AWARDS, CHAIN, COLLEAGUES, COLLEAGUES_TSV, COUNT, CommandTest, rows, wait_until

ONE = "<x:a> <x:p> <x:b> .\n"


class Load(CommandTest):
    def test_a_load_sums_up_unless_it_is_quiet(self):
        out, err = self.asterism("load", "store", "-", text=CHAIN)
        self.assertEqual(out, "")
        self.assertRegex(err, r"^Loaded 1,000 triples and 1,002 terms into store \(.*B\) in [\d.]+ s\n$")
        self.assertEqual(self.asterism("load", "other", "-", "--quiet", text=CHAIN), ("", ""))

    def test_only_replace_replaces_a_store(self):
        store = self.chain()
        self.refused(1, "--replace", "load", store, "-", text=ONE)
        self.refused(1, "<stdin>:1:", "load", store, "-", "--replace", "--input-format", "nt", text="<x:a> oops")
        self.assertEqual(rows(self.output("query", store, "-q", COUNT)), ["1000"])
        self.asterism("load", store, "-", "--replace", text=ONE)
        self.assertEqual(self.output("dump", store), ONE)

    def test_forgetting_the_store_costs_no_data(self):
        self.write("first.nt", ONE)
        self.write("work/notes.txt", "mine")
        for target in ["first.nt", "work"]:
            self.refused(1, target + " exists and is not a store", "load", target, AWARDS, "--replace")
        self.assertEqual((self.read("first.nt"), self.read("work/notes.txt")), (ONE, "mine"))

    def test_bad_data_is_shown_with_a_caret_and_leaves_nothing(self):
        self.write("bad.ttl", ONE + "<x:a> ex:p <x:b> .\n")
        err = self.refused(1, "bad.ttl:2:7: .*'ex:'", "load", "store", "bad.ttl")
        self.assertEqual(err.splitlines()[-2:], ["  <x:a> ex:p <x:b> .", "        ^"])
        self.assertEqual(self.files(), ["bad.ttl"])

    def test_a_missing_file_is_an_io_failure(self):
        self.refused(4, "absent.nt: .*No such file", "load", "store", "absent.nt")

    def test_deep_nesting_is_a_limit(self):
        self.refused(3, "nest", "load", "store", self.write("deep.ttl", "<x:a> <x:p> " + "[ <x:p> " * 5000))

    def test_skip_invalid_reports_each_and_ends_with_their_count(self):
        data = self.write("data.nt", "<x:a> oops\n" + ONE + "<x:c> <x:p> .\n")
        err = self.asterism("load", "store", data, "--skip-invalid")[1]
        self.assertEqual(re.findall(r"warning: data.nt:(\d+)", err), ["1", "3"])
        self.assertEqual(err.splitlines()[-1], "Skipped 2 invalid statements")
        self.assertEqual(self.output("dump", "store"), ONE)
        self.assertEqual(self.asterism("query", data, "--skip-invalid", "--quiet", "-q", COUNT),
                         ("?n\n1\n", "Skipped 2 invalid statements\n"))

    def test_strict_refuses_what_otherwise_warns(self):
        data = self.write("data.nt", "<a> <x:p> <x:b> .\n")
        self.refused(1, "relative", "load", "store", data, "--strict")
        self.assertRegex(self.asterism("load", "store", data, "--base", "http://b/")[1], "warning: .*relative")
        self.assertEqual(self.output("dump", "store"), "<http://b/a> <x:p> <x:b> .\n")

    def test_input_format_overrules_the_name(self):
        data = self.write("data.nt", "<x:a> <x:p> 1, 2 .")
        self.assertEqual(self.asterism("query", data, "--input-format", "ttl", "-q", COUNT), ("?n\n2\n", ""))
        self.refused(1, "data.nt:1:", "query", data, "--input-format", "nt", "-q", COUNT)

    def test_named_allows_an_equals_sign_on_either_side(self):
        self.write("a.nt", ONE)
        self.write("year=2020/b.nt", ONE)
        self.asterism("load", "store", "--named", "http://g/?id=1=a.nt", "--named", "<x:g>=year=2020/b.nt", "a.nt")
        self.assertEqual(sorted(self.output("dump", "store").splitlines()),
                         [f"<x:a> <x:p> <x:b> {graph}." for graph in ["", "<http://g/?id=1> ", "<x:g> "]])

    def test_every_layout_gives_the_same_answer(self):
        for partitioner in ["hash", "metis"]:
            self.asterism("load", partitioner, AWARDS, "--shards", 3, "--partitioner", partitioner, "--threads", 2)
            info = json.loads(self.output("info", partitioner, "--format", "json"))
            self.assertEqual((len(info["shards"]), info["partitioner"]), (3, partitioner))
            self.assertEqual(self.output("query", partitioner, "-f", COLLEAGUES), COLLEAGUES_TSV)

    def start_load(self, store, *words):
        """A load that waits for the rest of its input."""
        process = self.start("load", store, "-", *words)
        process.stdin.write(CHAIN.encode())
        process.stdin.flush()
        wait_until((self.folder / f".{store}.loading/store").exists, "the load has begun")
        return process

    def test_a_second_load_is_refused_while_the_first_runs(self):
        first = self.start_load("store")
        self.refused(1, "another load", "load", "store", "-", "--replace", text=ONE)
        self.finish(first)
        self.assertEqual(rows(self.output("query", "store", "-q", COUNT)), ["1000"])

    def test_a_killed_load_keeps_the_old_store_and_the_next_clears_up(self):
        self.asterism("load", "store", "-", text=ONE)
        process = self.start_load("store", "--replace")
        process.kill()
        process.wait()
        self.assertEqual(self.output("dump", "store"), ONE)
        self.asterism("load", "store", AWARDS, "--replace")
        self.assertEqual(self.files(), ["store"])

    def test_a_failed_write_keeps_the_old_store(self):
        self.asterism("load", "store", "-", text=ONE)
        self.refused(4, "File too large", "load", "store", "-", "--replace", text=CHAIN,
                     preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096)))
        self.assertEqual((self.files(), self.output("dump", "store")), (["store"], ONE))

    def test_ctrl_c_cancels_a_load_and_leaves_nothing(self):
        process = self.start_load("store")
        process.send_signal(signal.SIGINT)
        process.wait(60)
        self.assertIn("cancelled", self.finish(process, -signal.SIGINT)[1])
        self.assertEqual(self.files(), [])


class Info(CommandTest):
    def test_text_and_json_show_the_shards_the_cut_and_the_index(self):
        store = self.chain("--shards", 2, "--partitioner", "hash")
        info = json.loads(self.output("info", store, "--format", "json"))
        self.assertEqual((info["triples"], info["terms"], info["verified"]), (1000, 1002, False))
        self.assertEqual(sum(shard["subject_triples"] for shard in info["shards"]), 1000)
        self.assertEqual(info["bytes"], sum(f.stat().st_size for f in (self.folder / store).rglob("*") if f.is_file()))
        [described] = info["properties"]
        index = described["reachability"]["default_graph"]
        self.assertEqual((described["iri"], index["vertices"], index["cut_edges"]), ("x:p", 1001, info["cut_edges"]))
        self.assertGreater(info["cut_edges"], 0)
        text = self.output("info", store)
        for line in [r"Triples +1,000", r"Shards +2, by hash", rf"Cut edges +{info['cut_edges']:,} ",
                     rf"1 +{info['shards'][1]['subject_triples']:,} ", r"Reachability of <x:p>",
                     rf"  Boundaries +{index['in_boundaries']:,} in, {index['out_boundaries']:,} out",
                     rf"  Equivalence sets +{index['forward']['equivalence_sets']:,} forward",
                     rf"  Compound graph +{index['compound_vertices']:,} vertices",
                     rf"  Backward DAG +{index['backward']['dag_vertices']:,} components"]:
            self.assertRegex(text, "(?m)^" + line)

    def test_a_replica_is_shown_and_outlives_compaction(self):
        store = self.chain("--shards", 2, "--partitioner", "hash", "--replicate", 0.5)
        self.asterism("compact", store)
        info = json.loads(self.output("info", store, "--format", "json"))
        self.assertEqual((info["replica"]["subject_triples"], info["properties"][0]["replicated"]), (1000, True))
        self.assertRegex(self.output("info", store), r"(?m)^Replica +1,000 (.|\n)*^<x:p> \(replicated\) ")

    def test_an_empty_store_has_a_report(self):
        self.asterism("load", "store", self.write("empty.nt", ""))
        self.assertRegex(self.output("info", "store"), "Triples +0")
        self.assertEqual(json.loads(self.output("info", "store", "--format", "json"))["properties"], [])

    def test_verify_finds_a_flipped_bit(self):
        store = self.chain()
        self.assertRegex(self.output("info", store, "--verify"), "Checksums +all match")
        victim = max((self.folder / store / "shard-0").iterdir(), key=lambda path: path.stat().st_size)
        content = bytearray(victim.read_bytes())
        content[len(content) // 2] ^= 1
        victim.write_bytes(content)
        self.refused(1, victim.name, "info", store, "--verify")

    def test_a_truncated_store_is_refused_by_every_command(self):
        store = self.chain()
        self.write(store + "/dictionary", "short")
        for words in [["info"], ["dump"], ["query", "-q", ALL], ["explain", "-q", ALL], ["shell"]]:
            self.refused(1, "dictionary", *words, store)

    def test_files_that_are_cut_short_while_in_use_end_the_process_with_a_message(self):
        store = self.chain()
        process = self.start("shell", store, "--format", "tsv")
        process.stdin.write(b"ASK {};\n")
        process.stdin.flush()
        self.assertEqual(process.stdout.readline(), b"true\n")
        for file in (self.folder / store).rglob("*"):
            if file.is_file() and file.stat().st_size > 4096:
                file.write_bytes(b"")
        self.assertRegex(self.finish(process, 4, "SELECT * { ?s ?p ?o };")[1], "cut short or overwritten")

    def test_a_disk_with_some_shards_says_which_it_lacks(self):
        store = self.chain("--shards", 2)
        shutil.rmtree(self.folder / store / "shard-1")
        self.assertRegex(self.output("info", store, "--verify"), "not on this disk: shard-1")
        self.assertEqual(json.loads(self.output("info", store, "--verify", "--format", "json"))["absent"], ["shard-1"])
        self.refused(1, "shard.1", "dump", store)
        self.refused(1, "shard.1", "query", store, "-q", ALL)


class Dump(CommandTest):
    def test_dump_then_load_gives_the_same_dataset(self):
        quads = sorted([
            r'<x:a> <x:p> "tab\t line\n quote\" slash\\ nul\u0000 é 😀" .',
            '<x:a> <x:p> "007"^^<http://www.w3.org/2001/XMLSchema#integer> .',
            '<x:a> <x:p> "chat"@fr <x:g> .',
            '<x:a> <x:p> _:b .',
            '_:b <x:p> "" <x:g> .',
        ])
        self.asterism("load", "first", self.write("data.nq", "\n".join(quads)), "--shards", 3)
        self.asterism("dump", "first", "-o", "dump.nq")
        self.asterism("load", "second", "dump.nq", "--strict")
        dumped = self.output("dump", "second")
        self.assertEqual(len(set(re.findall(r"_:\w+", dumped))), 1)
        self.assertEqual(sorted(re.sub(r"_:\w+", "_:b", dumped).splitlines()), quads)
