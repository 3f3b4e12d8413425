"""What queries do on the disk when their memory is short."""
import os
import resource
import signal
from pathlib import Path

from harness import HOARDING, CommandTest, job, wait_until

SORTED = "SELECT ?a ?c { ?a <x:p> ?b . ?c <x:p> ?d } ORDER BY DESC(?c) ?a"


class Spilling(CommandTest):
    def setUp(self):
        super().setUp()
        self.spill = self.folder / "spill"
        self.spill.mkdir()

    def files_open_in_the_folder(self, pid):
        links = [os.path.realpath(link) for link in Path(f"/proc/{pid}/fd").iterdir()]
        return [link for link in links if link.startswith(str(self.spill))]

    def test_workers_spill_and_give_the_same_answer(self):
        store = self.chain("--shards", 2)
        expected = self.output("query", store, "-q", SORTED)
        tight = (store, "-q", SORTED, "--memory-limit", "8M", "--spill-dir", self.spill)
        self.assertTrue(self.output("query", *tight, launcher=job(3)) == expected)
        self.assertRegex(self.output("explain", *tight, "--analyze", launcher=job(3)), r"\d+ bytes spilled")

    def test_a_kill_leaves_no_file(self):
        process = self.start("query", self.chain(), "-q", HOARDING, "--memory-limit", "8M", "--spill-dir", self.spill)
        wait_until(lambda: self.files_open_in_the_folder(process.pid), "it spills")
        process.kill()
        self.finish(process, -signal.SIGKILL)
        self.assertEqual(list(self.spill.iterdir()), [])

    def test_the_spill_limit_has_status_3_and_names_the_operator(self):
        self.refused(3, "the spill limit of 16 MiB was reached in Sort",
                     "query", self.chain(), "-q", HOARDING, "--memory-limit", "8M", "--spill-limit", "16M")

    def test_a_disk_without_room_is_an_error_that_names_the_folder(self):
        def allow_small_files():
            resource.setrlimit(resource.RLIMIT_FSIZE, (8 << 20, 8 << 20))
        self.refused(3, f"Sort cannot spill more than .* to {self.spill}: File too large", "query", self.chain(), "-q",
                     HOARDING, "--memory-limit", "8M", "--spill-dir", self.spill, preexec_fn=allow_small_files)

    def test_a_missing_folder_is_refused_at_once(self):
        _, err = self.asterism("query", self.chain(), "-q", "ASK {}", "--spill-dir", "nowhere", status=4)
        self.assertIn("nowhere: No such file", err)

    def test_a_streamed_expression_needs_neither_memory_nor_disk(self):
        query = "SELECT (CONCAT(STR(?a), '-', STR(?c)) AS ?both) { ?a <x:p> ?b . ?c <x:p> ?d }"
        store = self.chain("--shards", 2)
        for launcher in ((), job(3)):
            out = self.output("query", store, "-q", query, "--memory-limit", "8M", "--spill-limit", 0,
                              launcher=launcher)
            self.assertEqual(len(set(out.splitlines()[1:])), 1000 * 1000)
